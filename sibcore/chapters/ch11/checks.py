"""The checks of chapter 11's exercises."""

import math
from typing import Any

import numpy as np

import sibcore as sib
from sibcore.exercises import Wrong, as_number, as_rows, as_vector, call, exercise
from sibcore.pictures import Picture, Plane, number, pair
from sibcore.pictures.drawing import window_around

from . import methods

POINTS, START = sib.points([[-3, -1], [3, 1], [0, 2]]), np.array([2.0, 5.0])


@exercise
def polyak_step(following: Any) -> str:
    """Is this Polyak's next iterate for the three points, under the sum norm?"""
    x, radius = as_vector(following, "following"), sib.solve(POINTS, 1).radius
    right = methods.polyak(POINTS, START, radius, 1, steps=1)[1]
    if sib.length(x - right) <= 1e-2:
        return f"D falls to {number(sib.max_distance(POINTS, x, 1))}, and r* = {number(radius)}."
    move, wanted = x - START, right - START
    if move @ wanted <= 0.9999 * sib.length(move) * sib.length(wanted):
        message = (
            "Your step does not go against a sum-norm subgradient of the distance to the farthest "
            "point."
        )
    else:
        value = sib.max_distance(POINTS, START, 1) + POINTS[0].subgradient(START, 1) @ move
        message = (
            f"The direction is right. But at your point the linear lower bound on D is "
            f"{number(value)}, and Polyak's step makes it r*."
        )
    plane = Plane(*window_around(np.vstack([START, x, [[-4, -2], [4, 2]]])))
    plane.targets(POINTS)
    plane.arrow(START, x, "your step", "wrong")
    plane.point(START, "x₁")
    raise Wrong(message, Picture(plane, alt=message))


@exercise
def smooth_for_max_norm(function: Any) -> str:
    """Is the function close above the max norm's D, convex, and curved by at most 1/tau?"""
    rng = np.random.default_rng(11)
    cases = (3, 2, 3, 0.5), (4, 3, 3, 0.05), (1, 1, 0, 0.02), (5, 2, 3, 1e-3), (1, 2, 0, 2.0)
    for n, m, spread, tau in cases:
        centers, radii = spread * rng.normal(size=(n, m)), rng.uniform(0.5, 1, (n, m))
        lower, upper = centers - radii, centers + radii
        boxes, allowed = sib.boxes(lower, upper), tau * math.log(2 * m * n + 1)
        # D has kinks at the solution and on a lone box's boundary. A plain maximum over a box's
        # edges leaves one at its corner or its centre, which shows when τ is large.
        spots = [sib.solve(boxes, "max").center, upper[0], centers[0], *3 * rng.normal(size=(4, m))]
        for x in spots:
            case = f"For {n} box{'es' * (n > 1)}, τ = {tau:g} and x = {pair(x)}"
            step = rng.normal(size=m)
            step *= tau / 10 / sib.length(step)
            found = [call(function, y, lower, upper, tau) for y in (x - step, x, x + step)]
            if any(isinstance(each, float) and math.isinf(each) for each in found):
                raise Wrong(f"{case}, your value is infinite. Did an exponential overflow?")
            before, value, after = (as_number(each, "your value") for each in found)
            excess = value - sib.max_distance(boxes, x, "max")
            if not -1e-9 <= excess <= allowed + 1e-9:
                raise Wrong(
                    f"{case}, your value minus D is {number(excess, 4)}. It must lie between 0 "
                    f"and {number(allowed, 4)}."
                )
            bend = (before - 2 * value + after) / (step @ step)
            if not -1e-4 <= tau * bend <= 1 + 1e-4:
                raise Wrong(
                    f"{case}, a second difference of your function is {number(bend)}, outside "
                    f"the range from 0 to 1/τ = {1 / tau:g}. Is a kink left?"
                )
    return "At every point tried it is close above D, and bends by at most 1/τ."


@exercise
def every_point_joins(points: Any, start: Any) -> str:
    """Does constraint generation put all five of these plane points in its working set?"""
    rows, x = as_rows(points, "points"), as_vector(start, "start")
    if len(rows) != 5:
        raise Wrong(f"Give five points, not {len(rows)}.")
    targets = sib.points(rows)
    path, working, _ = methods.generation(targets, x, lambda few: (sib.solve(few).center, 0))
    # A point that is missed only through rounding would not join in exact arithmetic.
    found, rounding = sib.distances(targets, path), 1e-7 * np.ptp(rows, axis=0).max()
    joined = next(
        (
            k
            for k in range(1, len(working))
            if found[k].max() <= found[k, working[:k]].max() + rounding
        ),
        len(working),
    )
    if joined < 5:
        message = f"The ball of the first {joined} to join already holds all five points."
        center, radius = path[joined], found[joined].max()
        plane = Plane(*window_around(np.vstack([center - radius, center + radius])))
        plane.ball(center, radius)
        plane.targets(targets, working[:joined])
        raise Wrong(message, Picture(plane, alt=message))
    order = ", ".join(str(i + 1) for i in working)
    return f"The points join in the order {order}, although at most three are needed."
