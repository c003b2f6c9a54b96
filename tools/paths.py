"""Where things are in the checkout."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS = ROOT / "notebooks"
BOOK = ROOT / "book"
BUILD = ROOT / "_build"


def chapters() -> list[str]:
    """The chapters' file names without their ending, in order."""
    files = [*NOTEBOOKS.glob("[0-9][0-9]_*.ipynb"), *BOOK.glob("[0-9][0-9]_*.md")]
    return sorted({file.stem for file in files if "-Copy" not in file.stem})
