"""The checks of chapter 5's exercises."""

from typing import Any

import numpy as np

import sibcore as sib
from sibcore.exercises import Wrong, as_rows, as_targets, call, exercise
from sibcore.pictures import Picture, Plane, name_of, number, pair
from sibcore.pictures.drawing import window_around

THREE_POINTS = sib.points([[0, 0], [6, 1], [2, 4]])


@exercise
def segment_ends(ends: Any) -> str:
    """Are these the ends of the max-norm solution set of the three points, in either order?"""
    rows, best = as_rows(ends, "ends"), sib.solve(THREE_POINTS, "max")
    if len(rows) != 2:
        raise Wrong(f"A segment has two ends, and you gave {len(rows)}.")
    for x in rows:
        distances = sib.distances(THREE_POINTS, x, "max")
        if distances.max() > best.radius + 1e-3:
            i = int(distances.argmax())
            plane = Plane(
                *window_around(np.array([x - best.radius, x + best.radius, [0, 0], [6, 4]]))
            )
            plane.ball(x, best.radius, "max")
            plane.targets(THREE_POINTS)
            plane.line([x, THREE_POINTS[i].project(x)], "wrong", dashed=True)
            plane.point(x, "your end")
            message = f"A square of radius r* about {pair(x)} misses {name_of(i)}."
            raise Wrong(message, Picture(plane, alt=message))
    if sib.Polytope(rows).distance(sib.solution_set(THREE_POINTS, "max")).max() > 1e-3:
        raise Wrong("Both are solutions, but the square can slide farther than that.")
    return "Two points fix the first coordinate, and the square slides until a point stops it."


@exercise
def ray_of_solutions(targets: Any) -> str:
    """Is the Euclidean solution set a ray, for targets with no common point?"""
    sets = as_targets(targets)
    for i, target in enumerate(sets):
        if target.bounded:
            raise Wrong(f"{name_of(i)} is bounded, and that makes X* bounded.")
    ball = sib.solve(sets)
    if ball.status == "common_point":
        raise Wrong(f"Your targets have the common point {pair(ball.center)}.")
    far = 1e6 * (ball.radius + max(sib.length(each.project([0, 0])) for each in sets))
    corners = sib.solution_set(sets, window=[(-far, far)] * 2)
    ends = corners[np.abs(corners).max(axis=1) < 0.99 * far]
    if len(corners) == 2 and len(ends) == 1:
        return f"The solutions form a ray that starts at {pair(ends[0])}."
    shape = "a single point" if len(corners) == 1 else "a segment" if len(ends) else "a whole line"
    seen = np.vstack([ends, ball.center])
    plane = Plane(*window_around(np.vstack([seen - 3 * ball.radius, seen + 3 * ball.radius])))
    plane.solution(sets, ball, label="")
    plane.region(sib.solution_set(sets, window=(plane.x, plane.y)), "center")
    message = f"Your solution set is {shape}. A ray is stopped at one end and free at the other."
    raise Wrong(message, Picture(plane, alt=message))


@exercise
def box_of_solutions(function: Any) -> str:
    """Does ``function(lowers, uppers)`` give the corners of X* for boxes under the max norm?"""
    rng = np.random.default_rng(5)
    trials = [
        (low := rng.integers(-6, 6, shape), low + rng.integers(0, 3, shape))
        for shape in [(2, 2), (3, 2), (5, 3)] * 3
    ]
    trials.append((np.array([[0, 0], [1, -1]]), np.array([[4, 3], [5, 2]])))
    for lowers, uppers in trials:
        targets = sib.boxes(lowers, uppers)
        radius, m = sib.solve(targets, "max").radius, lowers.shape[1]
        box = as_rows(call(function, lowers * 1.0, uppers * 1.0), "your function's result", m)
        if len(box) != 2:
            raise Wrong("Return two rows: the lower corner and the upper corner.")
        case = f"For lowers {lowers.tolist()} and uppers {uppers.tolist()}"
        if (box[0] > box[1] + 1e-6).any():
            raise Wrong(
                f"{case}, your lower corner {pair(box[0])} exceeds your upper corner "
                f"{pair(box[1])} in some coordinate."
            )
        advice = " These boxes overlap." if radius == 0 else ""
        for corner, outward in zip(box, (-1, 1), strict=True):
            if (value := sib.max_distance(targets, corner, "max")) > radius + 1e-6:
                raise Wrong(
                    f"{case}, your corner {pair(corner)} has D = {number(value)}, "
                    f"but r* = {number(radius)}.{advice}"
                )
            beyond = sib.max_distance(targets, corner + 1e-3 * outward * np.eye(m), "max")
            if beyond.min() <= radius + 1e-6:
                raise Wrong(
                    f"{case}, there are solutions {'above' if outward > 0 else 'below'} your "
                    f"corner {pair(corner)} in coordinate {beyond.argmin() + 1}.{advice}"
                )
    return f"It finds all of X* in {len(trials)} problems, one with overlapping boxes."


@exercise
def plane_of_solutions(points: Any, solutions: Any) -> str:
    """Do these sum-norm solutions for point targets in space lie on no one line?"""
    targets, rows = sib.points(as_rows(points, "points", 3)), as_rows(solutions, "solutions", 3)
    radius = sib.solve(targets, "sum").radius
    for x, value in zip(rows, sib.max_distance(targets, rows, "sum"), strict=True):
        if value > radius * (1 + 2e-4):  # room for coordinates rounded to four decimals
            raise Wrong(
                f"{pair(x)} is no solution: D is {number(value, 4)} there, "
                f"but r* = {number(radius, 4)}."
            )
    if np.linalg.matrix_rank(rows - rows[0], tol=1e-3 * radius) < 2:
        raise Wrong("These are solutions, but they lie on one line.")
    return f"All have D = {number(radius, 3)}, so the whole polygon between them solves it too."
