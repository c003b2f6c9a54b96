"""A file's text, however it was saved, and the errors and notes that refer to it."""

import codecs
from pathlib import Path

MOST_BYTES = 500_000_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or a zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"\x1f\x8b": "compressed",
    b"\x00\x00\x27\x0a": "a shapefile",
}


class FileError(ValueError):
    """A file of targets cannot be read. The message names the file, the line and the cause."""


class Source:
    """The decoded text of a file, in which every line ends in a line feed."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path
        self.notes: list[str] = []
        text = self._decoded(self._bytes(), encoding).lstrip("\ufeff").rstrip("\x1a")
        self.text = text.replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in self.text:
            raise self.error("this is not a text file", self.line_at(self.text.index("\0")))
        if not self.text or self.text.isspace():
            raise self.error("the file is empty")

    def error(self, cause: str, line: int | None = None) -> FileError:
        """The error to raise for a cause at a line."""
        return FileError(f"{self.path}{f', line {line}' if line else ''}: {cause}")

    def note(self, text: str) -> None:
        """Record something that the user should know."""
        self.notes.append(f"{self.path.name}: {text}")

    def line_at(self, position: int) -> int:
        """The number of the line that holds a position in the text."""
        return self.text.count("\n", 0, position) + 1

    def _bytes(self) -> bytes:
        too_large = self.error(f"the file is larger than the limit of {MOST_BYTES // 10**6} MB")
        if self.path.stat().st_size > MOST_BYTES:
            raise too_large
        data = bytearray()
        with self.path.open("rb") as file:  # a pipe has no size in advance
            while chunk := file.read(1 << 24):
                data += chunk
                if len(data) > MOST_BYTES:
                    raise too_large
        for start, kind in _NOT_TEXT.items():
            if data.startswith(start):
                raise self.error(f"the file is {kind}; save it as CSV or GeoJSON")
        return bytes(data)

    def _decoded(self, data: bytes, encoding: str | None) -> str:
        known = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), encoding)
        if known is None and data[:200].count(0) > len(data[:200]) / 4:
            known = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
        try:
            return data.decode(known or "utf-8")
        except LookupError:
            raise self.error(f"the encoding {known!r} is unknown") from None
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            if known:
                raise self.error(f"this is not valid {known} text", line) from None
        self.note(
            f"line {line} is not UTF-8, so the file was read as Windows-1252. "
            "If names look wrong, give its code page with the option encoding."
        )
        return data.decode("cp1252", errors="replace")
