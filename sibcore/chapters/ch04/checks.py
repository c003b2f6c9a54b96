"""The checks of chapter 4's exercises."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

import sibcore as sib
from sibcore.exercises import Wrong, as_targets, as_vector, call, exercise
from sibcore.pictures import Picture, Plane, name_of, names_of, number, pair
from sibcore.pictures.drawing import window_around
from sibcore.validate import Array

SHORES = [sib.Line([-1, 0], [0, 1]), sib.HyperbolaRegion()]
WEDGE = [sib.HyperbolaRegion(), sib.HalfSpace([1, -1], -1), sib.HalfSpace([-2, 1], -2)]

_FAR = 1e12
_ANGLE = 1e-9  # a ray that leaves a set at a smaller angle counts as staying in it
_TYPED_ANGLE = 2e-4  # room for a direction that was rounded to four decimals
# Within this reach of the origin a runaway ball is still too large by far more than the slack.
_REACH, _SLACK = 100, 1e-4


def recedes(target: sib.ConvexSet, directions: Array, angle: float = _ANGLE) -> Any:
    """Whether a ray in each unit direction stays in a plane target."""
    ends = target.project(np.zeros(2)) + _FAR * directions
    return (target.distance(ends) <= angle * _FAR) & (not target.bounded)


def escape_direction(targets: Sequence[sib.ConvexSet]) -> Array | None:
    """A unit vector along which all these plane targets recede, if there is one."""
    # If any direction serves, so does one along an edge of some target's outline.
    edges = np.vstack(
        [np.diff(each.outline(), axis=0, append=each.outline()[:1]) for each in targets]
    )
    edges = edges[edges.any(axis=1)]
    directions = np.vstack([edges, -edges])
    directions /= np.hypot(*directions.T)[:, None]
    shared = directions[np.all([recedes(each, directions) for each in targets], axis=0)]
    return shared[0] if len(shared) else None


@exercise
def nearly_best(function: Any) -> str:
    """Does ``function(epsilon)`` give a centre at which D is at most 1/2 + epsilon?"""
    for epsilon in (1.0, 0.3, 0.1, 0.01, 1e-4, 1e-7):
        x = as_vector(call(function, epsilon), "your function's result")
        distances, radius = sib.distances(SHORES, x), 0.5 + epsilon
        if distances.max() > radius + 1e-6 * epsilon:
            i = int(distances.argmax())
            nearest = SHORES[i].project(x)
            message = (
                f"For ε = {epsilon:g} your centre is {pair(x)}. The ball of radius 1/2 + ε "
                f"about it misses {name_of(i)} by {distances[i] - radius:.2g}."
            )
            plane = Plane(*window_around(np.array([x - radius, x + radius, nearest]), 0.5))
            plane.targets(SHORES)
            plane.ball(x, radius)
            plane.line([x, nearest], "wrong", dashed=True)
            plane.point(x, "your centre", side=(0, -1))
            raise Wrong(message, Picture(plane, alt=message))
    return f"Every order was met. The last one took the centre to height {x[1]:,.0f}."


@exercise
def way_out(direction: Any) -> str:
    """Is this an escape direction of the region and the two half-planes?"""
    v = as_vector(direction, "direction")
    if not v.any():
        raise Wrong("The zero vector goes nowhere. An escape direction is not zero.")
    v = v / np.hypot(*v)
    for i, target in enumerate(WEDGE):
        if not recedes(target, v, _TYPED_ANGLE):
            start = target.project([2, 3])
            plane = Plane((-4, 10), (-3, 9))
            plane.set(target, name_of(i))
            plane.arrow(start, start + 4 * v, "your direction", "wrong")
            message = (
                f"A ray in your direction, from a point of {name_of(i)}, leaves it sooner or later."
            )
            raise Wrong(message, Picture(plane, alt=message))
    return "No ray in this direction leaves any of the three targets."


@exercise
def only_together(targets: Any) -> str:
    """Do every two of three targets have an escape direction, while all three have none?"""
    sets = as_targets(targets)
    if len(sets) != 3:
        raise Wrong(f"Give exactly three targets, not {len(sets)}.")
    for two in combinations(range(3), 2):
        if escape_direction([sets[i] for i in two]) is None:
            raise Wrong(f"There is no direction in which both {names_of(two)} recede.")
    if (v := escape_direction(sets)) is not None:
        nearest = np.array([each.project(np.zeros(2)) for each in sets])
        plane = Plane(*window_around(np.vstack([nearest - 3, nearest + 3])))
        plane.targets(sets)
        for start in nearest:
            plane.arrow(start, start + 2 * v, role="wrong")
        message = f"All three targets recede in the direction {pair(v)}."
        raise Wrong(message, Picture(plane, alt=message))
    ball = sib.solve(sets)
    if ball.status == "common_point":
        raise Wrong(
            f"The directions are right, but the targets share the point {pair(ball.center)}."
        )
    return (
        f"No target is bounded, and yet {pair(ball.center)} is a solution, with radius "
        f"{number(ball.radius, 3)}."
    )


@exercise
def solution_despite_escape(targets: Any, center: Any) -> str:
    """Is ``center`` a solution for targets that include H, do not meet, and can be escaped?"""
    sets, x = as_targets(targets), as_vector(center, "center")
    if not any(isinstance(each, sib.HyperbolaRegion) for each in sets):
        raise Wrong("One of the targets must be H, which is sib.HyperbolaRegion().")
    if escape_direction(sets) is None:
        raise Wrong("There is no direction in which all these targets recede.")
    ball = sib.solve(sets)
    if ball.status == "common_point":
        raise Wrong(f"Your targets have the common point {pair(ball.center)}.")
    if np.abs(x).max() > _REACH:
        raise Wrong(
            f"Keep the coordinates between −{_REACH} and {_REACH}. Far out, rounding "
            "hides the difference between a solution and a near miss."
        )
    value = float(sib.max_distance(sets, x))
    if value > ball.radius + _SLACK:
        message = (
            f"At your centre D = {number(value, 4)}, but r* = {number(ball.radius, 4)}. "
            "Either a solution lies elsewhere, or there is none."
        )
        plane = Plane(*window_around(np.array([x - value, x + value]), 0.5))
        plane.targets(sets, sib.active_set(sets, x))
        plane.ball(x, value, role="wrong", dashed=True)
        plane.point(x, "your centre")
        raise Wrong(message, Picture(plane, alt=message))
    return f"Your centre attains r* = {number(value, 3)}, in spite of the escape direction."
