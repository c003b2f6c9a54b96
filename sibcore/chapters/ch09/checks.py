"""The checks of chapter 9's exercises."""

import math
from itertools import product
from typing import Any

import numpy as np

import sibcore as sib
from sibcore import validate
from sibcore.exercises import Wrong, as_number, as_rows, as_vector, call, exercise
from sibcore.norms import NAMES
from sibcore.pictures import Picture, Plane, name_of, number, pair
from sibcore.pictures.drawing import window_around

DISKS = [sib.Ball([-6, -8], 7), sib.Ball([8, -6], 1), sib.Ball([-8, 2], 2)]


@exercise
def two_steps(second: Any, third: Any) -> str:
    """Are these x_2 and x_3 for the three disks, from the origin with steps 5/k?"""
    given = np.array([[0, 0], as_vector(second, "second"), as_vector(third, "third")])
    run = sib.subgradient_method(DISKS, given[0], steps=2, step_size=lambda k: 5 / k)
    for k in (1, 2):
        x, move = run.iterates[k - 1], given[k] - run.iterates[k - 1]
        if sib.length(given[k] - run.iterates[k]) <= 1e-2:
            continue
        if abs(sib.length(move) - 5 / k) > 1e-2:
            message = (
                f"Your step {k} has length {number(sib.length(move))}. What are "
                f"{name_of(k - 1, 'α')} and the length of a Euclidean subgradient?"
            )
        elif sib.length(move + run.iterates[k] - x) <= 1e-2:
            message = f"Your step {k} has the right length, but goes along g and not against it."
        else:
            message = (
                f"Your step {k} has the right length, but does not head for the disk that is "
                f"farthest from {name_of(k - 1, 'x')}."
            )
        plane = Plane(*window_around(np.vstack([given, [[-13, -15], [9, 5]]])))
        plane.targets(DISKS)
        plane.arrow(x, given[k], "your step", "wrong")
        plane.point(x, name_of(k - 1, "x"))
        raise Wrong(message, Picture(plane, alt=message))
    return f"The values of D are {pair(run.values)}: the first step overshoots."


@exercise
def budget(function: Any) -> str:
    """Does ``function(R, G, error)`` give a constant step and the fewest iterates it needs?"""
    trials = [(3.0, 1.0, 0.25), (1.0, 2.0, 0.125), (5.0, math.sqrt(2), 0.3), (0.7, 3.0, 0.013)]
    for away, bound, error in trials:
        step, count = as_vector(call(function, away, bound, error), "the pair (step, count)")
        case = f"For R = {away:g}, G = {bound:.4g} and error {error:g}"
        if step <= 0 or count < 1 or count != round(count):
            raise Wrong(
                f"{case}, you give the step {step:g} and the count {count:g}. The step must be "
                "positive, and the count a whole number from 1 up."
            )
        promised = (away**2 + bound**2 * count * step**2) / (2 * count * step)
        if promised > error * (1 + 1e-9):
            raise Wrong(f"{case}, your step and count make the estimate {promised:.6g}: too large.")
        if count > math.ceil((away * bound / error) ** 2):
            raise Wrong(f"{case}, your {count:,.0f} iterates are enough, but fewer would do.")
    return "Each further decimal of guaranteed accuracy costs a hundred times as many steps."


@exercise
def hyperplane(kind: Any) -> str:
    """Does ``kind(normal, offset)`` know the distance to a hyperplane, and a subgradient of it?"""
    planes = [([3.0, 4.0], 2.0), ([1.0, -2.0], -1.0), ([2.0, 0.0, -1.0], 2.0)]
    rng = np.random.default_rng(9)
    for (coefficients, offset), norm in product(planes, (2, 1, math.inf)):
        normal = np.array(coefficients)
        target, unit = call(kind, normal, offset), normal / sib.length(normal, sib.dual_norm(norm))
        sides = [sib.HalfSpace(normal, offset), sib.HalfSpace(-normal, -offset)]
        spot = rng.integers(-4, 5, len(normal)) * 1.0
        on_it = np.linalg.lstsq(normal[None], [offset])[0]
        for x in (spot + 4 * normal, spot - 4 * normal, on_it):
            case = (
                f"For normal {coefficients}, offset {offset:g}, x = {pair(x)} and the "
                f"{NAMES[norm]} norm"
            )
            right = sib.max_distance(sides, x, norm)
            given = as_number(call(target.distance, x, norm), "the distance")
            if abs(given - right) > 1e-9:
                raise Wrong(f"{case}, your distance is {number(given, 4)}, not {number(right, 4)}.")
            g = as_vector(call(target.subgradient, x, norm), "the subgradient", len(x))
            # These moves expose a wrong sign, a wrong length, and a part along the hyperplane.
            along = g - (g @ normal) / (normal @ normal) * normal
            for y in (x + unit, x - unit, x + along):
                promised, found = right + g @ (y - x), sib.max_distance(sides, y, norm)
                if promised > found + 1e-9:
                    raise Wrong(
                        f"{case}, your g = {pair(g)} is no subgradient. It promises a distance "
                        f"of at least {number(promised, 4)} at {pair(y)}, but that is "
                        f"{number(found, 4)}."
                    )
    return "Distances and subgradients hold on both sides and on the hyperplane, in three norms."


@exercise
def estimate_fails(points: Any, start: Any, solution: Any) -> str:
    """Is D(x_1) - r* at least twice what the estimate without G allows, under the sum norm?"""
    m = len(validate.numbers(start, "start", 1))
    targets = sib.points(as_rows(points, "points", m))
    x, best = as_vector(start, "start", m), as_vector(solution, "solution", m)
    radius, claimed = sib.solve(targets, 1).radius, sib.max_distance(targets, best, 1)
    if claimed > radius * (1 + 1e-7) + 1e-9:
        raise Wrong(
            f"Your solution is not one: D is {number(claimed, 4)} there, but r* = "
            f"{number(radius, 4)}."
        )
    error = sib.max_distance(targets, x, 1) - radius
    allowed = (sib.length(x - best) ** 2 + math.pi**2 / 6) / 2
    finding = f"The error is {number(error, 3)}, and the printed estimate {number(allowed, 3)}."
    # Over all R, the error √m R is at most √(6m)/π times the printed estimate.
    if error < 2 * allowed and math.sqrt(6 * m) / math.pi >= 2:
        raise Wrong(
            f"{finding} Your space has enough dimensions. The error grows at most like R, and "
            "the estimate like R² plus a constant: try another distance or direction for the start."
        )
    if error < 2 * allowed:
        raise Wrong(
            f"{finding} The error cannot exceed G times the distance from the start to the "
            f"solution, and in your space G = {number(math.sqrt(m))}."
        )
    return finding
