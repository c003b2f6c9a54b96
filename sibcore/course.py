"""Copy the notebooks to a student's folder. Nothing that is already there is ever replaced."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_SOLUTION = re.compile(r"\s*<details>\s*<summary>Solution</summary>.*?</details>", re.S)


def notebooks() -> list[Path]:
    """The chapters: inside the installed package, or beside it in a checkout."""
    folder = (
        _PACKAGE / "notebooks"
        if (_PACKAGE / "notebooks").is_dir()
        else _PACKAGE.parent / "notebooks"
    )
    return sorted(folder.glob("[0-9][0-9]_*.ipynb"))


def without_solutions(notebook: bytes) -> bytes:
    """The notebook with its folded solutions taken out. Hints and checks stay."""
    document = json.loads(notebook)
    for cell in document["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = _SOLUTION.sub("", "".join(cell["source"])).splitlines(keepends=True)
    return (json.dumps(document, indent=1, ensure_ascii=False) + "\n").encode()


def copy_course(folder: Path, solutions: bool = True) -> Iterator[str]:
    """Copy each chapter that the folder lacks, and yield a line on what was done with it."""
    folder.mkdir(parents=True, exist_ok=True)
    for source in notebooks():
        content = source.read_bytes() if solutions else without_solutions(source.read_bytes())
        copy = folder / source.name
        try:
            file = copy.open("xb")
        except FileExistsError:
            yield f"kept    {copy.name}{_difference(copy.read_bytes(), content, solutions)}"
            continue
        try:
            with file:
                file.write(content)
        except BaseException:
            copy.unlink()  # or the next run would keep half a notebook as the student's work
            raise
        yield f"copied  {copy.name}"


def _difference(present: bytes, fresh: bytes, solutions: bool) -> str:
    if present == fresh:
        return ""
    if not solutions and b"<summary>Solution</summary>" in present:
        return " (IT HAS SOLUTIONS: for a handout, use an empty folder)"
    return " (yours differs; move it away to get a fresh copy)"
