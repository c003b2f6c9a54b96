"""Keep each notebook and its text twin in line: ``python run.py sync [CHAPTER ...]``.

Where the two differ the newer wins, and a copy of the other is kept.
"""

import shutil
import sys
import time
from pathlib import Path
from typing import Any

import jupytext
import nbformat

from .paths import BOOK, BUILD, NOTEBOOKS, chapters

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def cells(path: Path) -> list[tuple[str, str]]:
    """The kind and the text of each cell, which is what the two files must share."""
    if not path.exists():
        return []
    return [(cell.cell_type, cell.source.strip()) for cell in jupytext.read(path).cells]


def clean_notebook(source: Path) -> Any:
    """The cells of either file, with no outputs and with ids that do not change from run to run."""
    makers = {
        "code": nbformat.v4.new_code_cell,
        "markdown": nbformat.v4.new_markdown_cell,
        "raw": nbformat.v4.new_raw_cell,
    }
    made = [makers[kind](text, id=f"cell-{i}") for i, (kind, text) in enumerate(cells(source))]
    return nbformat.v4.new_notebook(
        cells=made, metadata={"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    )


def sync(notebook: Path, twin: Path, backups: Path) -> str:
    """Write the older file from the newer, and say what was done."""
    if cells(notebook) == cells(twin):
        return f"{notebook.stem}: in line"
    older, newer = sorted((notebook, twin), key=lambda f: f.stat().st_mtime if f.exists() else 0)
    note = ""
    if older.exists():
        backups.mkdir(parents=True, exist_ok=True)
        note = f" (the old one is {shutil.copy(older, backups / f'{time.time_ns()}_{older.name}')})"
    if older == notebook:
        nbformat.write(clean_notebook(newer), older)
    else:
        text = clean_notebook(newer)
        text.metadata.language_info.pygments_lexer = "ipython3"
        text.metadata.jupytext = {
            "notebook_metadata_filter": "-jupytext.text_representation.jupytext_version"
        }
        jupytext.write(text, older, fmt="md:myst")
    return f"{notebook.stem}: wrote {older.name} from {newer.name}{note}"


if __name__ == "__main__":
    for name in chapters():
        if name.startswith(tuple(sys.argv[1:]) or ""):
            print(sync(NOTEBOOKS / f"{name}.ipynb", BOOK / f"{name}.md", BUILD / "replaced"))
