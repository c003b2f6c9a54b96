"""Find a table's delimiter and header, and what each column means."""

import csv
import io
import re
from dataclasses import dataclass
from itertools import islice

from .numbers import looks_numeric
from .source import Source

_DELIMITERS = "\t;,| "
_LINES_SEARCHED = 200
_SPELLINGS = {
    "long": "lon",
    "lng": "lon",
    "longitude": "lon",
    "latitude": "lat",
    "decimallongitude": "lon",
    "decimallatitude": "lat",
}
_KNOWN = re.compile(r"[xyz]|x[1-9]\d{0,5}|lon|lat|name|radius|shape")
_WITH_UNIT = re.compile(r"(\w+?) ?(?:[(\[](.{1,20})[)\]]|[_ ](k?m|mi|ft|deg|dd))")


@dataclass(frozen=True)
class Header:
    """How to read the rows, which begin after line ``line``."""

    delimiter: str
    line: int
    width: int
    columns: dict[str, int]
    units: dict[str, str]
    coordinates: list[str]
    is_bare: bool = False


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one line."""
    line = line.strip() if delimiter == " " else line
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def find_header(source: Source) -> Header:
    """The first line that names coordinates or, before any does, the first that is all numbers."""
    skipped: list[tuple[int, str]] = []
    for number, line in enumerate(islice(io.StringIO(source.text), _LINES_SEARCHED), 1):
        if not line.strip(_DELIMITERS + '"\n\xa0') or re.fullmatch(r'"?sep=."?\s*', line, re.I):
            continue
        header = _named(source, line, number) or _bare(source, line, number, skipped)
        if header:
            if skipped:
                first, text = skipped[0]
                where = (
                    f"line {first} was"
                    if len(skipped) == 1
                    else f"lines {first} to {skipped[-1][0]} were"
                )
                source.note(f"{where} taken as a title: {text.strip(_DELIMITERS + chr(10))[:60]!r}")
            return header
        skipped.append((number, line))
    raise _no_coordinates(source, *skipped[0]) if skipped else source.error("the file has no rows")


def _no_coordinates(source: Source, number: int, line: str) -> Exception:
    return source.error(
        f"no coordinate columns are named in {line.strip()[:60]!r}; "
        "the header needs x and y, or x1, x2, ..., or lon and lat",
        number,
    )


def _meaning(cell: str) -> tuple[str, str]:
    """A column's standard name and its unit."""
    name, unit = cell.strip().lstrip("#").strip().lower(), ""
    if match := _WITH_UNIT.fullmatch(name):
        name, unit = match[1], match[2] or match[3]
    return _SPELLINGS.get(name, name), unit


def _named(source: Source, line: str, number: int) -> Header | None:
    options = []
    for delimiter in _DELIMITERS:
        meanings = [_meaning(cell) for cell in split(line.removeprefix("# "), delimiter)]
        names = [name for name, _ in meanings]
        has_coordinates = any(
            set(pair) <= set(names) for pair in (("x", "y"), ("lon", "lat"), ("x1",))
        )
        # A title may well mention x and y, so spaces separate a header only above rows to match.
        if has_coordinates and (delimiter != " " or _next_row_fits(source, number, len(names))):
            options.append((delimiter, meanings))
    if not options:
        return None
    delimiter, meanings = max(
        options, key=lambda each: sum(bool(_KNOWN.fullmatch(n)) for n, _ in each[1])
    )
    columns: dict[str, int] = {}
    for i, (name, _) in enumerate(meanings):
        if _KNOWN.fullmatch(name) and columns.setdefault(name, i) != i:
            raise source.error(f"columns {columns[name] + 1} and {i + 1} both give {name}", number)
    units = {name: unit for name, unit in meanings if unit and name in columns}
    return Header(
        delimiter, number, len(meanings), columns, units, _coordinates(source, columns, number)
    )


def _next_row_fits(source: Source, number: int, width: int) -> bool:
    rows = (
        split(line, " ") for line in islice(io.StringIO(source.text), number, None) if line.strip()
    )
    row = next(rows, [])
    return len(row) == width and any(map(looks_numeric, row))


def _coordinates(source: Source, columns: dict[str, int], number: int) -> list[str]:
    numbered = sorted(int(name[1:]) for name in columns if name[1:].isdigit())
    if {"lon", "lat"} <= columns.keys():
        if unused := [name for name in columns if name[0] in "xyz"]:
            source.note(f"lon and lat give the positions; {', '.join(unused)} is not used.")
        return ["lon", "lat"]
    if {"x", "y"} <= columns.keys():
        if {1, 2} <= set(numbered):
            raise source.error("there are both x, y and x1, x2 columns; rename one pair", number)
        return [name for name in "xyz" if name in columns]
    if missing := next((j for j, found in enumerate(numbered, 1) if j != found), None):
        raise source.error(f"there is a column x{numbered[-1]} but no x{missing}", number)
    return [f"x{j}" for j in numbered]


def _bare(source: Source, line: str, number: int, skipped: list[tuple[int, str]]) -> Header | None:
    for delimiter in (*(each for each in _DELIMITERS if each in line.strip()), ","):
        cells = split(line.rstrip().rstrip(delimiter), delimiter)
        if (
            not cells
            or not all(map(looks_numeric, cells))
            or any(" " in cell.strip() for cell in cells)
        ):
            continue
        if len(cells) == 1 and _header_follows(source, number):
            return None  # a title such as a year
        for earlier, text in skipped:
            _refuse_false_title(source, earlier, text, delimiter, len(cells))
        names = [f"x{j + 1}" for j in range(len(cells))]
        columns = {name: j for j, name in enumerate(names)}
        return Header(delimiter, number - 1, len(cells), columns, {}, names, True)
    return None


def _refuse_false_title(source: Source, number: int, line: str, delimiter: str, width: int) -> None:
    """Above bare numbers, a line of the same width is a damaged row or an unknown header."""
    cells = split(line, delimiter)
    if (
        line.startswith("# ")
        or len(cells) < max(width, 2)
        or (delimiter == " " and len(cells) > width)
    ):
        return
    if any(map(looks_numeric, cells)):
        bad = next((cell for cell in cells if not looks_numeric(cell)), cells[0])
        raise source.error(f"{bad.strip()[:40]!r} is not a number", number)
    if sum(bool(cell.strip()) for cell in cells) > 1:
        raise _no_coordinates(source, number, line)


def _header_follows(source: Source, number: int) -> bool:
    following = islice(io.StringIO(source.text), number, _LINES_SEARCHED)
    return any(re.search(r"\b(x1?|lat\w*)\b", line, re.I) for line in following)
