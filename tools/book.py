"""Build the website: ``python run.py book [--repository URL]``."""

import argparse
import shutil
import subprocess
import sys
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import nbformat
import yaml

from .execute import all_executed
from .paths import BOOK, BUILD, NOTEBOOKS
from .twins import clean_notebook


def binder_address(repository: str, chapter: str) -> str:
    """Where Binder opens a chapter of the repository at this public address."""
    parts = urlsplit(repository.rstrip("/").removesuffix(".git"))
    if parts.scheme not in ("http", "https") or not parts.path:
        raise SystemExit(f"The repository must be a web address with a path, not {repository!r}.")
    source = (
        f"gh{parts.path}" if parts.netloc == "github.com" else f"git/{quote(repository, safe='')}"
    )
    return f"https://mybinder.org/v2/{source}/HEAD?urlpath=lab/tree/notebooks/{chapter}.ipynb"


def chapter_links(chapter: str, repository: str) -> str:
    """The line under a chapter's title."""
    links = [
        f'<a href="notebooks/{chapter}.ipynb" download>Download this chapter as a notebook</a>'
    ]
    if repository:
        links.append(
            f'<a href="{escape(binder_address(repository, chapter))}">Run it on Binder</a>'
        )
    return f'<p class="chapter-links">{" · ".join(links)}</p>'


def _as_page(notebook: Any, links: str) -> Any:
    title, _, rest = notebook.cells[0].source.partition("\n")
    notebook.cells[0].source = f"{title}\n\n{links}\n{rest}"
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if "text/html" in output.get("data", ()):
                output.data = {"text/html": output.data["text/html"]}
    return notebook


def build(site: Path = BUILD / "book", repository: str | None = None) -> Path:
    """Run the chapters and write the site, with warnings as errors. Returns the front page."""
    config = yaml.safe_load((BOOK / "_config.yml").read_text(encoding="utf-8"))
    repository = config["repository"]["url"] if repository is None else repository
    source = site.with_name(f"{site.name}-source")
    for folder in (source, site):
        shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(BOOK, source, ignore=shutil.ignore_patterns("[0-9][0-9]_*.md", ".*"))
    notebooks = all_executed()
    for chapter, notebook in notebooks.items():
        nbformat.write(
            _as_page(notebook, chapter_links(chapter, repository)), source / f"{chapter}.ipynb"
        )
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    done = subprocess.run(
        [*command, "--warningiserror", "--keep-going", "--quiet", str(source)],
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise SystemExit(f"{done.stdout}{done.stderr}\nThe book did not build; the cause is above.")
    shutil.move(source / "_build" / "html", site)
    (site / "notebooks").mkdir()
    for chapter in notebooks:
        nbformat.write(
            clean_notebook(NOTEBOOKS / f"{chapter}.ipynb"), site / "notebooks" / f"{chapter}.ipynb"
        )
    shutil.rmtree(source)
    return site / "index.html"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python run.py book", description="Build the website.")
    parser.add_argument(
        "--repository", help="the public address, in place of the one in book/_config.yml"
    )
    print(f"The book is ready: {build(repository=parser.parse_args().repository).as_uri()}")
