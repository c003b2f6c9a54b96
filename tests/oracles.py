"""Answers that share no code with sibcore: CVXPY models, and exact arithmetic."""

import warnings
from fractions import Fraction
from itertools import combinations

import cvxpy as cp
import mpmath
import numpy as np

import sibcore as sib


def point_of(target):
    """A CVXPY expression that ranges over the target, and its constraints."""
    w = cp.Variable(target.dimension)
    match target:
        case sib.Point():
            return w, [w == target.p]
        case sib.Ball():
            return w, [cp.norm(w - target.center) <= target.radius]
        case sib.Box():
            return w, [w >= target.lower, w <= target.upper]
        case sib.Polytope():
            shares = cp.Variable(len(target.vertices), nonneg=True)
            return shares @ target.vertices, [cp.sum(shares) == 1]
        case sib.Ellipsoid():
            u = cp.Variable(target.axes.shape[1])
            return target.center + target.axes @ u, [cp.norm(u) <= 1]
        case sib.HalfSpace():
            return w, [target.normal @ w <= target.offset]
        case sib.Line():
            return target.point + cp.Variable() * target.direction, []
        case sib.HyperbolaRegion():
            return w, [w[1] >= cp.inv_pos(w[0])]


def optimum(objective, constraints):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return cp.Problem(objective, constraints).solve(solver="CLARABEL")


def cvxpy_distance(target, x, p):
    w, constraints = point_of(target)
    return optimum(cp.Minimize(cp.norm(x - w, p)), constraints)


def cvxpy_support(target, u):
    w, constraints = point_of(target)
    return optimum(cp.Maximize(u @ w), constraints)


def cvxpy_radius(targets, p):
    x, t, constraints = cp.Variable(targets[0].dimension), cp.Variable(), []
    for target in targets:
        w, inside = point_of(target)
        constraints += [*inside, cp.norm(x - w, p) <= t]
    return optimum(cp.Minimize(t), constraints)


def exact_enclosing_circle(points):
    """The smallest circle through two or three of the points that holds all, in rationals."""
    points = sorted({tuple(map(Fraction, point)) for point in np.asarray(points, float).tolist()})
    centers = [
        points[0],
        *(((a + c) / 2, (b + d) / 2) for (a, b), (c, d) in combinations(points, 2)),
    ]
    for (ax, ay), (bx, by), (cx, cy) in combinations(points, 3):
        bx, by, cx, cy = bx - ax, by - ay, cx - ax, cy - ay
        if det := 2 * (bx * cy - by * cx):
            b, c = bx**2 + by**2, cx**2 + cy**2
            centers.append((ax + (cy * b - by * c) / det, ay + (bx * c - cx * b) / det))
    square, center = min(
        (max((x - a) ** 2 + (y - b) ** 2 for x, y in points), (a, b)) for a, b in centers
    )
    return np.array(center, dtype=float), float(square) ** 0.5


def ball_touching(centers, radii, x, radius):
    """The ball centred in the centres' affine hull that touches all these, to 50 digits.

    Also the weights of its centre. If they are positive, it is the smallest that meets them.
    """
    with mpmath.workdps(50):
        rows = [mpmath.matrix(row) for row in np.asarray(centers).tolist()]

        def center(weights):
            return sum(
                (w * (row - rows[0]) for w, row in zip(weights, rows[1:], strict=True)), rows[0]
            )

        def misses(r, *weights):
            return [
                mpmath.norm(center(weights) - row) - size - r
                for row, size in zip(rows, radii, strict=True)
            ]

        guess = np.linalg.lstsq((centers[1:] - centers[0]).T, x - centers[0])[0]
        r, *weights = mpmath.findroot(misses, [radius, *guess])
        return np.array(list(center(weights)), dtype=float), float(r), [1 - sum(weights), *weights]
