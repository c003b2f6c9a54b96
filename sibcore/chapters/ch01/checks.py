"""The checks of chapter 1's exercises."""

from typing import Any

import numpy as np

import sibcore as sib
from sibcore.exercises import Wrong, as_number, as_rows, as_vector, call, exercise
from sibcore.norms import NAMES
from sibcore.pictures import Picture, Plane, name_of, number, pair
from sibcore.pictures.drawing import window_around

TWO_DISKS = [sib.Ball([0, 0], 1), sib.Ball([6, 8], 3)]


@exercise
def two_disks(center: Any, radius: Any) -> str:
    """Is this the smallest ball that meets the two disks?"""
    x, r = as_vector(center, "center"), as_number(radius, "radius")
    if r < 0:
        raise Wrong("A radius cannot be negative.")
    distances = sib.distances(TWO_DISKS, x)
    plane = Plane(*window_around(np.array([x - r, x + r, [-1, -1], [9, 11]])))
    plane.ball(x, r)
    plane.targets(TWO_DISKS)
    plane.point(x, "your centre")
    if distances.max() > r + 1e-3:
        i = int(distances.argmax())
        plane.line([x, TWO_DISKS[i].project(x)], "wrong", dashed=True)
        message = (
            f"Your ball misses {name_of(i)}, which is {number(distances[i], 3)} from your centre."
        )
        raise Wrong(message, Picture(plane, alt=message))
    if r > sib.solve(TWO_DISKS).radius + 1e-3:
        message = (
            "Your ball meets both disks, but a smaller one does too. Make it just touch each, "
            "from opposite sides."
        )
        raise Wrong(message, Picture(plane, alt=message))
    return "The ball spans the gap between the disks, and nothing smaller can."


@exercise
def objective_for_disks(function: Any) -> str:
    """Does ``function(x, centers, radii)`` compute D for Euclidean balls?"""
    rng = np.random.default_rng(1)
    trials = [
        (rng.integers(-5, 6, m), rng.integers(-5, 6, (n, m)), rng.integers(0, 3, n))
        for m, n in [(2, 3), (2, 2), (3, 5)] * 5
    ]
    trials.append((np.array([0, 0]), np.array([[1, 0], [0, 1]]), np.array([2, 3])))
    for x, centers, radii in trials:
        given = as_number(
            call(function, x * 1.0, centers * 1.0, radii * 1.0), "your function's result"
        )
        distances = sib.distances(sib.balls(centers, radii), x)
        right = distances.max()
        if abs(given - right) > 1e-4:  # a result rounded to four decimals is right
            advice = ""
            if given < 0:
                advice = " A distance is never negative."
            elif right == 0:
                advice = " Here x lies inside every ball."
            elif abs(given - distances.min()) <= 1e-4:
                advice = " You found the nearest ball, and D asks for the farthest."
            raise Wrong(
                f"For x = {x.tolist()}, centres {centers.tolist()} and radii {radii.tolist()}, "
                f"your function gives {given:.4f}, but D(x) = {right:.4f}.{advice}"
            )
    return f"It agrees with D on {len(trials)} problems, one with x inside every ball."


@exercise
def average_is_poor(points: Any) -> str:
    """Does the average of the points need at least 1.9 times the smallest radius?"""
    rows = as_rows(points, "points")
    targets, average = sib.points(rows), rows.mean(axis=0)
    best, needed = sib.solve(targets), float(sib.max_distance(targets, average))
    if best.radius == 0:
        raise Wrong("Your points are all the same, so there is no ratio to take.")
    finding = (
        f"From the average {pair(average)} the radius is {number(needed / best.radius, 3)} "
        "times the smallest."
    )
    if needed < (1.9 - 1e-9) * best.radius:
        plane = Plane(*window_around(np.array([average - needed, average + needed, *rows])))
        plane.solution(targets, best, labels=False)
        plane.ball(average, needed, role="wrong", dashed=True)
        plane.point(average, "average", "wrong", side=(-1, -1))
        raise Wrong(f"{finding} Pull the average toward the rim.", Picture(plane, alt=finding))
    return finding


@exercise
def norms_disagree(points: Any) -> str:
    """Is the Euclidean centre of these points a centre under neither of the other two norms?"""
    targets = sib.points(as_rows(points, "points"))
    center = sib.solve(targets).center
    for norm in (1, np.inf):
        best = sib.solve(targets, norm)
        if sib.max_distance(targets, center, norm) <= best.radius * (1 + 1e-7):
            plane = Plane(*window_around(np.array([center - best.radius, center + best.radius])))
            plane.ball(center, best.radius, norm)
            plane.targets(targets)
            plane.point(center, "Euclidean centre")
            message = (
                f"The Euclidean centre {pair(center)} is also the centre of a smallest ball "
                f"in the {NAMES[norm]} norm."
            )
            raise Wrong(message, Picture(plane, alt=message))
    return (
        f"The Euclidean centre {pair(center)} is beaten under the sum norm and under the max norm."
    )
