"""The checks of chapter 2's exercises."""

import math
from typing import Any

import numpy as np

import sibcore as sib
from sibcore.exercises import Wrong, as_number, as_rows, as_vector, call, exercise
from sibcore.pictures import Chart, Picture, Plane, number, pair
from sibcore.pictures.drawing import window_around

from .polygons import projection_set

TRIANGLE, TAXI = sib.Polytope([[0, 0], [4, 0], [0, 4]]), np.array([5.0, 2.0])
TWO_DISKS = [sib.Ball([-3, 0], 1), sib.Ball([3, 0], 2)]
LINE = sib.Line([0, 0], [2, 1])
_TYPED = 1e-3  # what an answer worked by hand may be off by


def _told_apart(first: float, second: float) -> tuple[str, str]:
    """Two numbers in print, with enough decimals to show a difference between them."""
    gap = abs(first - second)
    decimals = max(3, math.ceil(-math.log10(gap))) if gap > 1e-10 else 3
    return number(first, decimals), number(second, decimals)


@exercise
def whole_projection(ends: Any) -> str:
    """Are these the ends of the triangle's segment of nearest points, under the sum norm?"""
    rows, distance = as_rows(ends, "ends"), float(TRIANGLE.distance(TAXI, 1))
    if len(rows) != 2:
        raise Wrong(f"A segment has two ends, and you gave {len(rows)}.")
    reach = max(5.0, sib.length(TAXI - rows, 1).max())
    plane = Plane(*window_around(np.array([TAXI - reach, TAXI + reach])))
    plane.set(TRIANGLE, "Ω")
    plane.point(TAXI, "x")
    plane.region(rows, "wrong")
    for end in rows:
        length = float(sib.length(TAXI - end, 1))
        if TRIANGLE.distance(end) > _TYPED:
            message = f"The point {pair(end)} is not in the triangle."
        elif length > distance + 2 * _TYPED:
            plane.ball(TAXI, length, 1, dashed=True)
            message = (
                f"The diamond through {pair(end)} cuts into the triangle, so there are nearer "
                "points."
            )
        else:
            continue
        plane.point(end, role="wrong")
        raise Wrong(message, Picture(plane, alt=message))
    if sib.Polytope(rows).distance(projection_set(TRIANGLE, TAXI, 1)).max() > 2 * _TYPED:
        message = "All your points are nearest points, but there are more. Draw the diamond."
        raise Wrong(message, Picture(plane, alt=message))
    return (
        f"Every point between them is {number(distance, 0)} from x, and no other point is as near."
    )


@exercise
def chord_fails(x: Any, y: Any, weight: Any) -> str:
    """Does the distance to the nearer disk break the convexity inequality here?"""
    a, b, share = as_vector(x, "x"), as_vector(y, "y"), as_number(weight, "weight")
    if not 0 <= share <= 1:
        raise Wrong("The weight must lie between 0 and 1: convexity speaks only of the segment.")
    shares = np.append(np.linspace(0, 1, 101), share)
    values = sib.distances(TWO_DISKS, b + np.outer(shares, a - b)).min(axis=1)
    chord = shares * values[100] + (1 - shares) * values[0]
    value, height = _told_apart(values[-1], chord[-1])
    finding = (
        f"At λx + (1 − λ)y = {pair(b + share * (a - b))}, f is {value}, and the chord is at "
        f"{height}."
    )
    if values[-1] <= chord[-1] + 1e-9 * (1 + values.max()):
        chart = Chart((0, 1), (0, 1.2 * values.max() + 0.5), "f from y to x", xlabel="weight")
        chart.curve(shares[:-1], values[:-1], "f", label_at=0.3)
        chart.curve(shares[:-1], chord[:-1], "chord", "center", dashed=True, label_at=0.7)
        chart.dots([share, values[-1]], "wrong")
        advice = "You need f above the chord."
        if values[-1] <= 1e-9:
            advice = f"That point lies in a disk. {advice}"
        raise Wrong(f"{finding} {advice}", Picture(chart, alt=finding))
    return finding


@exercise
def segment_projection(function: Any) -> str:
    """Does ``function(x, a, b)`` pass the obtuse-angle test on the segment from a to b?"""
    rng = np.random.default_rng(2)
    trials = [rng.integers(-5, 6, (3, m)) for m in [2] * 15 + [3, 5] * 3]
    trials.append(np.array([[3, 1], [1, 2], [1, 2]]))
    for trial in trials:
        x, a, b = trial.astype(float)
        case = "For x = {}, a = {} and b = {}".format(*trial.tolist())
        result = call(function, x, a, b)
        if (a == b).all() and not np.isfinite(result).all():
            raise Wrong(f"{case}, your result is not finite. What is the segment when a = b?")
        w, segment = as_vector(result, "your function's result", len(x)), sib.Polytope([a, b])
        if sib.length(w - segment.project(x)) <= _TYPED:
            continue
        name, end = max(("a", a), ("b", b), key=lambda named: (x - w) @ named[1])
        if segment.distance(w) > 1e-6:
            fault = "is not on the segment"
        elif (x - w) @ (end - w) > 1e-6:
            fault = f"fails the test: the angle between x − w and {name} − w is acute"
        else:
            continue
        message = f"{case}, your point w = {pair(w)} {fault}."
        if len(x) > 2:
            raise Wrong(message)
        plane = Plane(*window_around(np.array([x, a, b, w]), 0.15))
        plane.set(segment)
        plane.line([x, w], "wrong", dashed=True)
        plane.point(a, "a", "target")
        plane.point(b, "b", "target")
        plane.point(x, "x")
        plane.point(w, "w", "wrong", side=(-1, -1))
        raise Wrong(message, Picture(plane, alt=message))
    return f"It passes the obtuse-angle test on {len(trials)} segments, one of them a single point."


@exercise
def projection_stretches(x: Any, y: Any) -> str:
    """Under the max norm, are the nearest points on the line farther apart than x and y?"""
    points = np.array([as_vector(x, "x"), as_vector(y, "y")])
    nearest = LINE.project(points, math.inf)
    before, after = (float(sib.length(two[0] - two[1], math.inf)) for two in (points, nearest))
    finding = (
        "Under the max norm x and y are {} apart, and their nearest points are {} apart."
    ).format(*_told_apart(before, after))
    if after <= before + 1e-12 * np.abs(points).max():
        radii = LINE.distance(points, math.inf)[:, None]
        plane = Plane(*window_around(np.vstack([points - radii, points + radii]), 0.4))
        plane.set(LINE, "Ω")
        for name, point, radius in zip("xy", points, radii.ravel(), strict=True):
            plane.ball(point, radius, math.inf)
            plane.point(point, name)
        plane.dots(nearest, "active")
        raise Wrong(
            f"{finding} See which corner of each square touches.", Picture(plane, alt=finding)
        )
    return finding
