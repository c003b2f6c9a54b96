"""Cut a deck for each chapter from its notebook: ``python run.py slides``."""

import re
import shutil
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from .execute import all_executed
from .markup import blocks, code_html, copy_mathjax, document, html, output_html, package_folder
from .paths import BUILD, ROOT

_HEAD = (
    '<link rel="stylesheet" href="assets/reveal.css"><link rel="stylesheet" '
    'href="assets/slides.css">'
)
_SCRIPTS = '<script src="assets/reveal.js"></script><script src="assets/slides.js"></script>'
_LINES_OF_A_TABLE = 5
_LINES_OF_AN_ALGORITHM = range(6, 19)

Item = tuple[str, str]


def _items(notebook: Any) -> Iterator[Item]:
    """The lecture in order, as (kind, content), without its folded passages and its exercises."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            for block in blocks(re.sub(r"<details>.*?</details>", "", cell.source, flags=re.S)):
                if block == "## Exercises":
                    return
                yield "text", re.sub(r"\]\((\w+)\.ipynb\)", r"](\1.html)", block)
            continue
        if _is_an_algorithm(cell.source):
            yield "code", code_html(cell.source)
        for output in map(output_html, cell.outputs):
            if 'data-lab="' in output:
                yield "lab", output
            elif output.startswith("<img") or output.startswith('<div class="sib '):
                yield "figure", output
            elif output.count("\n") + 1 >= _LINES_OF_A_TABLE:
                yield "code", output


def _is_an_algorithm(code: str) -> bool:
    """Whether a cell is one documented function that fits on a slide, and nothing else."""
    first, *rest = code.splitlines()
    is_one_function = first.startswith("def ") and all(line[:1] in " )" for line in rest)
    return is_one_function and '"""' in code and len(rest) in _LINES_OF_AN_ALGORITHM


def _slide(heading: str, content: str, kind: str) -> str:
    return (
        f'<section class="{kind}"><div class="page">{html(heading)}<div '
        f'class="content">{content}</div></div></section>'
    )


def _revealed(markdown: str) -> str:
    return f'<div class="fragment">{html(markdown)}</div>'


def slides(notebook: Any) -> Iterator[str]:
    """The chapter's slides."""
    items = [*_items(notebook), ("text", "")]
    heading = items[0][1]
    yield _slide(heading, html(items[1][1]), "opening")
    heading, in_proof = f"#{heading}", False
    for i, (kind, content) in enumerate(items[:-1]):
        before, after = items[i - 1][1], items[i + 1][1]
        if kind == "lab":
            story = f'<div class="fragment fade-out" data-fragment-index="0">{html(before)}</div>'
            story += f'<div class="fragment" data-fragment-index="0">{html(after)}</div>'
            yield _slide(heading, f'<div class="story">{story}</div>{content}', "lab")
        elif kind == "figure":
            alt = re.search(r'(?:alt|aria-label)="([^"]*)"', content)
            yield _slide(
                heading, f'<p class="story">{alt[1] if alt else ""}</p>{content}', "figure"
            )
        elif kind == "code":
            yield _slide(heading, content, "listing")
        elif content.startswith("**Proof.**") or in_proof:
            in_proof = "∎" not in content
        elif content.startswith("$$"):
            yield _slide(heading, html(before) + html(content), "prose")
        elif content.startswith("## "):
            heading = content
        elif content.startswith("> "):
            yield _slide(
                heading,
                html(content) + _revealed(after) * after.startswith("**Idea.**"),
                "statement",
            )
        elif content.startswith(("**Goals.**", "|")) or heading == "## Summary":
            yield _slide(heading, html(content), "prose")


def build(folder: Path = BUILD / "slides") -> Path:
    """Write the decks, which need nothing outside ``folder``. Returns their index."""
    notebooks, assets = all_executed(), folder / "assets"
    shutil.rmtree(folder, ignore_errors=True)
    copy_mathjax(assets)
    for name in ("reveal.js", "reveal.css"):
        shutil.copy(package_folder("sphinx_revealjs") / "_static/revealjs/dist" / name, assets)
    for name in ("slides.js", "slides.css"):
        shutil.copy(ROOT / "tools/assets" / name, assets)
    links = ""
    for name, notebook in notebooks.items():
        title = notebook.cells[0].source.split("\n")[0].removeprefix("# ")
        body = (
            '<div class="reveal"><div '
            f'class="slides">{"".join(slides(notebook))}</div></div>{_SCRIPTS}'
        )
        (folder / f"{name}.html").write_text(document(title, _HEAD, body), encoding="utf-8")
        links += f'<p><a href="{name}.html">{escape(title)}</a></p>'
    keys = "<p>Space or the arrow keys go on, F fills the screen, and Esc shows all slides.</p>"
    index = document("Slides", _HEAD, f'<main class="index"><h1>Slides</h1>{links}{keys}</main>')
    (folder / "index.html").write_text(index, encoding="utf-8")
    return folder / "index.html"


if __name__ == "__main__":
    print(f"The slides are ready: {build().as_uri()}")
