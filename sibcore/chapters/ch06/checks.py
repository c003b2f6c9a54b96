"""The checks of chapter 6's exercises."""

from typing import Any

import numpy as np

import sibcore as sib
from sibcore import validate
from sibcore.exercises import Wrong, as_number, as_rows, as_targets, as_vector, call, exercise
from sibcore.pictures import Picture, Plane, name_of, number, pair
from sibcore.pictures.drawing import window_around

TYPED = 1e-3  # room for fractions that were typed as decimals
FIVE_POINTS = np.array([[5, 0], [-3, 4], [0, -5], [-4, -3], [-1, 0]], dtype=float)
THREE_SQUARES = [sib.Square([0, 4], 1), sib.Square([-4, -2], 1), sib.Square([4, -2], 1)]


@exercise
def balancing_weights(weights: Any) -> str:
    """Do the weights put the origin in the hull of the points that are active there?"""
    shares = validate.numbers(weights, "weights", 1)
    if len(shares) != len(FIVE_POINTS):
        raise Wrong(f"Give {len(FIVE_POINTS)} weights, one for each point. Some may be 0.")
    if shares.min() < -TYPED:
        raise Wrong("A convex combination has no negative weights.")
    if abs(shares.sum() - 1) > TYPED:
        raise Wrong(f"Your weights add up to {number(shares.sum(), 3)}, and not to 1.")
    targets = sib.points(FIVE_POINTS)
    active, mean = sib.active_set(targets, [0, 0]), shares @ FIVE_POINTS
    for i in np.flatnonzero(shares > TYPED).tolist():
        if i not in active:
            raise Wrong(f"{name_of(i, 'a')} has weight, but it is not active at the origin.")
    if sib.length(mean) > 5 * TYPED:
        plane = Plane((-6.5, 6.5), (-6.5, 6.5))
        plane.ball([0, 0], float(sib.max_distance(targets, [0, 0])))
        plane.targets(targets, active, [name_of(i, "a") for i in range(len(shares))])
        plane.point([0, 0], "0")
        plane.point(mean, "your combination", "wrong")
        message = f"Your combination is {pair(mean, 3)}, and not the origin."
        raise Wrong(message, Picture(plane, alt=message))
    return "The origin is in the hull of the active points, so it is the solution."


@exercise
def support_of_a_box(function: Any) -> str:
    """Does ``function(u, lower, upper)`` compute the support function of a box?"""
    rng = np.random.default_rng(6)
    dimensions = [2, 2, 3, 5] * 5
    for m in dimensions:
        u, lower = rng.integers(-3, 4, (2, m))
        upper = lower + rng.integers(0, 4, m)
        result = call(function, u * 1.0, lower * 1.0, upper * 1.0)
        given = as_number(result, "your function's result")
        right = float(sib.Box(lower, upper).support(u))
        if abs(given - right) > 1e-9:
            fault = "A corner of the box gives more" if given < right else "No point gives so much"
            raise Wrong(
                f"For u = {u.tolist()} and the box from {lower.tolist()} to {upper.tolist()}, "
                f"your function gives {number(given)}. {fault}."
            )
    return f"It agrees with the support function on {len(dimensions)} boxes."


@exercise
def taxi_certificate(vectors: Any) -> str:
    """Is this a certificate, under the sum norm, that proves the three squares' optimal value?"""
    if isinstance(vectors, dict):  # the form of ball.certificate
        if not set(vectors) <= set(range(len(THREE_SQUARES))):
            raise Wrong("The keys of a certificate are indices of targets: here 0, 1 and 2.")
        vectors = [vectors.get(i, (0, 0)) for i in range(len(THREE_SQUARES))]
    rows = as_rows(vectors, "vectors")
    if len(rows) != len(THREE_SQUARES):
        raise Wrong("Give three vectors, one for each square.")
    if np.abs(rows.sum(axis=0)).max() > TYPED:
        raise Wrong(f"Your vectors add up to {pair(rows.sum(axis=0), 3)}, and not to 0.")
    total = sib.length(rows, "max").sum()
    if total > 1 + TYPED:
        raise Wrong(
            f"Their dual norms add up to {number(total, 3)}, which is more than 1. "
            "The dual of the sum norm is the max norm."
        )
    bound = -sum(float(each.support(u)) for each, u in zip(THREE_SQUARES, rows, strict=True))
    if bound < sib.solve(THREE_SQUARES, "sum").radius * (1 - TYPED):
        if bound < 0:
            advice = "Each vector should point from its square toward the centre."
        elif total < 1 - TYPED:
            advice = f"Their dual norms add up to only {number(total, 3)}."
        else:
            advice = "Take each vector along a subgradient at the solution."
        raise Wrong(f"That is a certificate, but it proves only r* ≥ {number(bound, 3)}. {advice}")
    return f"It proves r* ≥ {number(bound, 3)}, and an intersecting ball has that radius."


@exercise
def hull_test_fooled(targets: Any, w: Any) -> str:
    """Under the max norm, are w and -w nearest to the origin, which is yet no solution?"""
    sets, nearest = as_targets(targets), as_vector(w, "w")
    if len(sets) != 2:
        raise Wrong("Give exactly two targets.")
    radius = float(sib.length(nearest, "max"))
    if radius == 0:
        raise Wrong("With w = 0 the origin would be a common point, and so a solution.")
    plane = Plane(*window_around(3 * radius * np.array([[-1, -1], [1, 1]])))
    plane.ball([0, 0], radius, "max")
    plane.targets(sets)
    plane.point([0, 0], "0")
    plane.point(nearest, "w", "active")
    plane.point(-nearest, "−w", "active", side=(-1, -1))

    def refusal(message: str) -> Wrong:
        return Wrong(message, Picture(plane, alt=message))

    rounding = 0.0
    for i, (name, point) in enumerate([("w", nearest), ("−w", -nearest)]):
        outside = float(sets[i].distance(point))
        excess = radius - float(sets[i].distance([0, 0], "max"))
        rounding = max(rounding, outside, excess)
        if outside > TYPED * radius:
            raise refusal(f"{name} is not a point of {name_of(i)}.")
        if excess > TYPED * radius:
            nearer = sets[i].project([0, 0], "max")
            plane.point(nearer, "nearer", "wrong")
            raise refusal(f"The point {pair(nearer)} of {name_of(i)} is nearer to 0 than {name}.")
    best = sib.solve(sets, "max")
    # A gain that the rounding of w could explain is no gain.
    if best.radius >= radius * (1 - 1e-7) - 2 * rounding:
        raise refusal("The origin is a solution here: its two subgradients can be made to cancel.")
    return (
        f"The origin is midway between its nearest points, with D = {number(radius, 3)}, "
        f"but {pair(best.center)} has D = {number(best.radius, 3)}."
    )
