"""Exercises that check themselves. A check judges by the mathematics, and never raises."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from functools import wraps
from html import escape
from typing import Any, Literal

import numpy as np

from . import validate
from .objective import one_by_one
from .pictures import Picture
from .pictures.svg import panels_html, styled
from .sets import Collection, ConvexSet, Point
from .validate import Array

Outcome = Literal["right", "wrong", "unanswered", "unreadable"]
_OPENINGS = {
    "right": "Right.",
    "wrong": "Not yet.",
    "unanswered": "No answer yet.",
    "unreadable": "The check could not use this answer.",
}


@dataclass(frozen=True)
class Verdict:
    """What a check says of an answer. It is true when the answer is right."""

    outcome: Outcome
    message: str
    picture: Picture | None = None

    def __bool__(self) -> bool:
        return self.outcome == "right"

    def __repr__(self) -> str:
        return f"{_OPENINGS[self.outcome]} {self.message}"

    def _repr_html_(self) -> str:
        text = f"<p><strong>{_OPENINGS[self.outcome]}</strong> {escape(self.message)}</p>"
        return styled(
            text + (panels_html(self.picture) if self.picture else ""),
            f"sib-verdict is-{self.outcome}",
        )


class Wrong(Exception):
    """Raised in a check to refuse an answer, with a diagnosis and perhaps a picture."""

    def __init__(self, message: str, picture: Picture | None = None) -> None:
        super().__init__(message)
        self.picture = picture


class _Unanswered(Exception):
    pass


def exercise(judge: Callable[..., str]) -> Callable[..., Verdict]:
    """Make a check of a function that returns a sentence for a right answer, or raises `Wrong`.

    >>> @exercise
    ... def root(answer):
    ...     if as_number(answer, "root") ** 2 != 4:
    ...         raise Wrong("Its square is not 4.")
    ...     return "Its square is 4."
    >>> root(-2), root(3)
    (Right. Its square is 4., Not yet. Its square is not 4.)
    """

    @wraps(judge)
    def check(*answers: Any, **named: Any) -> Verdict:
        try:
            if any(map(_is_blank, (*answers, *named.values()))):
                raise _Unanswered
            with np.errstate(all="ignore"):
                return Verdict("right", judge(*answers, **named))
        except _Unanswered:
            return Verdict(
                "unanswered",
                "When you are ready, put your answer in place of the dots and run the cell again.",
            )
        except Wrong as refusal:
            return Verdict("wrong", str(refusal), refusal.picture)
        except Exception as error:  # whatever the answer is, "Run All" must go on
            message = str(error).rstrip(".")
            return Verdict("unreadable", f"The trouble: {message}.")

    return check


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, dict):
        answer = list(answer.values())
    if isinstance(answer, (list, tuple)):
        return any(map(_is_blank, answer))
    return answer is ... or answer is None


def as_number(answer: Any, name: str) -> float:
    """An answer that should be one finite number."""
    return validate.scalar(answer, name)


def as_vector(answer: Any, name: str, dimension: int = 2) -> Array:
    """An answer that should be a point or a vector."""
    return validate.vectors(validate.numbers(answer, name, 1), name, dimension)


def as_rows(answer: Any, name: str, dimension: int = 2) -> Array:
    """An answer that should be some points: rows of numbers, or `Point` targets."""
    if isinstance(answer, (list, tuple, set, Collection)):
        answer = [each.p if isinstance(each, Point) else each for each in answer]
    return validate.vectors(validate.numbers(answer, name, 2), name, dimension)


def as_targets(answer: Any, dimension: int | None = 2) -> list[ConvexSet]:
    """An answer that should be a list of sets."""
    sets = one_by_one(answer)
    if not all(isinstance(each, ConvexSet) for each in sets):
        raise TypeError("use the sets of sibcore, such as sib.Ball")
    if dimension is not None and sets[0].dimension != dimension:
        raise ValueError(f"the targets have dimension {sets[0].dimension}, not {dimension}")
    return sets


def call(function: Any, *arguments: Any) -> Any:
    """Call a student's function on copies of the arguments, and explain any failure."""
    if not callable(function):
        raise TypeError(f"the answer should be a function, not {function!r:.60}")
    try:
        result = function(*deepcopy(arguments))
    except NotImplementedError:
        raise _Unanswered from None
    except Exception as error:
        shown = ", ".join(
            f"{a.tolist() if isinstance(a, np.ndarray) else a!r:.70}" for a in arguments
        )
        raise ValueError(
            f"called with ({shown}), your function raised {type(error).__name__}: {error}"
        ) from None
    if result is None:
        raise ValueError("your function returned None; it needs a return statement")
    if _is_blank(result):
        raise _Unanswered
    return result
