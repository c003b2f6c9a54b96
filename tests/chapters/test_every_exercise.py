"""Every exercise has a hint and a solution, and each printed solution passes its own check."""

import ast
import inspect
import re
from functools import cache

import matplotlib.pyplot as plt
import pytest

from sibcore.exercises import Verdict
from tools.paths import NOTEBOOKS, chapters
from tools.twins import cells

every_chapter = pytest.mark.parametrize("chapter", chapters())


@cache
def exercises(chapter):
    """The code before the exercises, and for each exercise its text and its code cells."""
    lecture, found = [], []
    for kind, text in cells(NOTEBOOKS / f"{chapter}.ipynb"):
        if kind == "code":
            (found[-1]["code"] if found else lecture).append(text)
            continue
        before, *new = re.split(r"^(?=### Exercise )", text, flags=re.M)
        if found:
            found[-1]["text"] += "\n" + before
        found += [{"text": each, "code": []} for each in new]
    return lecture, found


def run(code, names):
    """Run a cell, and return the value of its last line."""
    *body, last = ast.parse(code).body
    is_value = isinstance(last, ast.Expr)
    exec(compile(ast.Module(body if is_value else [*body, last], []), "<cell>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<cell>", "eval"), names) if is_value else None


@every_chapter
def test_five_graded_exercises_with_hints_and_solutions(chapter):
    _, found = exercises(chapter)
    assert len(found) >= 5
    assert sum(any("checks." in code for code in each["code"]) for each in found) >= 3
    stars = set()
    for i, each in enumerate(found, 1):
        heading = re.match(rf"### Exercise {int(chapter[:2])}\.{i} \((★+)\) \w", each["text"])
        assert heading, each["text"][:60]
        stars.add(heading[1])
        assert re.findall(r"<summary>(Hint|Solution)</summary>\n\n", each["text"]) == [
            "Hint",
            "Solution",
        ]
    assert len(stars) == 3


@every_chapter
def test_printed_solutions_pass_and_nonsense_does_not(chapter, monkeypatch):
    monkeypatch.chdir(NOTEBOOKS)
    plt.switch_backend("Agg")
    (lecture, found), names = exercises(chapter), {}
    for code in lecture:
        run(code, names)

    def raising(*_):
        raise RuntimeError("a student's slip")

    for each in found:
        title, own = each["text"].splitlines()[0], dict(names)
        solution = re.search(r"<summary>Solution</summary>(.*?)</details>", each["text"], re.S)[1]
        blanks = [run(code, own) for code in each["code"] if "checks." in code]
        assert [verdict.outcome for verdict in blanks] in ([], ["unanswered"]), title
        for code in re.findall(r"```python\n(.*?)```", solution, re.S):
            run(code, own)
        if not blanks:
            continue
        call = ast.parse(next(code for code in each["code"] if "checks." in code)).body[-1]
        verdict = run(ast.unparse(call), own)
        assert isinstance(verdict, Verdict) and verdict.outcome == "right", (title, verdict)
        check = run(ast.unparse(call.value.func), own)
        for nonsense in (
            "text",
            float("nan"),
            [float("nan")] * 2,
            [],
            raising,
            lambda *_: float("nan"),
        ):
            assert not check(*[nonsense] * len(inspect.signature(check).parameters)), (
                title,
                nonsense,
            )
    plt.close("all")
