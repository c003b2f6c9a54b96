"""The checks of chapter 8's exercises."""

from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from typing import Any

import numpy as np

import sibcore as sib
from sibcore import validate
from sibcore.exercises import Wrong, as_targets, as_vector, call, exercise
from sibcore.norms import NAMES
from sibcore.pictures import Picture, Plane, name_of, names_of, number
from sibcore.pictures.drawing import window_around

CLOSE = 1e-6  # radii that differ by less than this fraction count as equal
ON_A_CIRCLE = list(sib.points([[5, 0], [3, 4], [0, 5], [-4, 3], [-4, -3], [3, -4]]))


def _judge_choice(answer: Any, targets: Sequence[sib.ConvexSet], norm: float, case: str) -> None:
    """Refuse indices that are more than m + 1, or whose targets have a smaller radius."""
    given = validate.numbers(
        list(answer) if isinstance(answer, AbstractSet) else answer, "the indices", 1
    )
    if not len(given) or not np.isin(given, range(len(targets))).all():
        raise Wrong(f"{case}Give a list of indices, whole numbers from 0 to {len(targets) - 1}.")
    kept, m = sorted({int(i) for i in given}), targets[0].dimension
    if len(kept) > m + 1:
        raise Wrong(f"{case}You keep {len(kept)} targets, but at most {m + 1} are needed.")
    full, ball = sib.solve(targets, norm), sib.solve([targets[i] for i in kept], norm)
    if ball.radius >= (1 - CLOSE) * full.radius:
        return
    missed = int(sib.distances(targets, ball.center, norm).argmax())
    message = (
        f"{case}With only {names_of(kept)} the radius falls from {number(full.radius, 3)} to "
        f"{number(ball.radius, 3)}, and the ball misses {name_of(missed)}."
    )
    raise Wrong(message, _miss(targets, kept, ball, missed, message) if m == 2 else None)


def _miss(
    targets: Sequence[sib.ConvexSet], kept: list[int], ball: sib.Solution, missed: int, alt: str
) -> Picture:
    corners = [ball.center - ball.radius, ball.center + ball.radius]
    plane = Plane(*window_around(np.vstack([*corners, *(each.outline() for each in targets)])))
    plane.ball(ball.center, ball.radius, ball.norm)
    plane.targets(targets, kept)
    plane.line([ball.center, targets[missed].project(ball.center, ball.norm)], "wrong", dashed=True)
    plane.point(ball.center)
    return Picture(plane, alt=alt)


@exercise
def three_of_six(kept: Any) -> str:
    """Do at most three of the six points have the same smallest circle as all six?"""
    _judge_choice(kept, ON_A_CIRCLE, 2, "")
    return "Their triangle holds the centre, so these three decide."


@exercise
def finds_deciders(function: Any) -> str:
    """Does ``function(targets, norm)`` return the indices of at most m + 1 targets that decide?"""
    rng = np.random.default_rng(8)
    trials: list[tuple[list[sib.ConvexSet], float]] = [
        (ON_A_CIRCLE, 2),
        (list(sib.points([[1, 0], [1, 0.5], [0, 1], [0.5, 1], [-1, 0], [0, -1]])), np.inf),
        *(
            (list(sib.balls(rng.uniform(-6, 6, (7, m)), rng.uniform(0.3, 1, 7))), norm)
            for m, norm in [(2, 1), (2, np.inf), (3, 2), (3, 1)]
        ),
    ]
    for targets, norm in trials:
        case = (
            f"The check tried {len(targets)} targets in dimension {targets[0].dimension}, "
            f"under the {NAMES[norm]} norm. "
        )
        _judge_choice(call(function, targets, norm), targets, norm, case)
    return f"It finds few enough deciding targets in {len(trials)} problems, two with many ties."


@exercise
def slides_away(targets: Any, x: Any) -> str:
    """Do the first two of three targets decide, with a solution x that fails for all three?"""
    sets, center = as_targets(targets), as_vector(x, "x")
    if len(sets) != 3 or not all(each.bounded for each in sets):
        raise Wrong("Give exactly three targets, all of them bounded.")
    full, two = sib.solve(sets), sib.solve(sets[:2])
    if full.status == "common_point":
        raise Wrong("Your targets have a common point. Move the first two apart.")
    _judge_choice([0, 1], sets, 2, "The first two targets must decide. ")
    distances = sib.distances(sets, center)
    if distances[:2].max() > (1 + CLOSE) * two.radius:
        message = (
            f"Your x is not a solution for the first two targets: it needs the radius "
            f"{number(distances[:2].max(), 3)}, and {number(two.radius, 3)} is possible."
        )
        raise Wrong(message)
    if distances[2] <= (1 + CLOSE) * full.radius:
        raise Wrong(
            "The ball about x meets Ω₃ too, so x solves the whole problem. Can the ball slide "
            "between your first two targets?"
        )
    # Between curved targets, a slack of ε in the radius lets the centre slide by a multiple of √ε.
    slack = max(distances[:2].max() / two.radius - 1, 0)
    if distances[2] / full.radius - 1 < 100 * np.sqrt(slack):
        raise Wrong(
            "Your x is only nearly a solution for the first two targets. Can the ball slide "
            "between them without growing at all?"
        )
    return (
        f"Both problems have the radius {number(full.radius, 3)}, yet x is "
        f"{number(distances[2], 3)} from Ω₃."
    )
