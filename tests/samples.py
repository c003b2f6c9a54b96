"""Seeded random sets, and the properties that every solution must have."""

import math

import numpy as np
from hypothesis import strategies as st

import sibcore as sib

NORMS = (1, 2, math.inf)
DUAL = {1: math.inf, 2: 2, math.inf: 1}
BOUNDED = ("point", "ball", "box", "square", "polytope", "segment", "ellipsoid", "flat ellipsoid")
KINDS = (*BOUNDED, "half-space", "line")

norms = st.sampled_from(NORMS)
generators = st.integers(0, 2**32).map(np.random.default_rng)


def random_set(kind, rng, m, whole=False):
    """With ``whole``, the data are small integers, which makes ties and flat sets common."""

    def numbers(*shape, size=1.5):
        drawn = size * rng.normal(size=shape)
        return drawn.round() if whole else drawn

    at, direction = numbers(m, size=4), numbers(m)
    direction[0] += not direction.any()
    return {
        "point": lambda: sib.Point(at),
        "ball": lambda: sib.Ball(at, abs(numbers())),
        "box": lambda: sib.Box(at, at + abs(numbers(m))),
        "square": lambda: sib.Square(at, abs(numbers())),
        "polytope": lambda: sib.Polytope(at + numbers(rng.integers(1, 9), m)),
        "segment": lambda: sib.Polytope(at + np.outer([0, 2, 1], direction)),
        "ellipsoid": lambda: sib.Ellipsoid(at, numbers(m, m)),
        "flat ellipsoid": lambda: sib.Ellipsoid(at, numbers(m, max(1, m - 1))),
        "half-space": lambda: sib.HalfSpace(direction, direction @ at),
        "line": lambda: sib.Line(at, direction),
        "hyperbola": sib.HyperbolaRegion,
    }[kind]()


def random_targets(rng, m, count, kinds=KINDS, whole=False):
    return [random_set(rng.choice(kinds), rng, m, whole) for _ in range(count)]


def assert_certified(targets, ball, extent, rounding=0.0):
    """Check the ball and its certificate as a student would."""
    p, proof = ball.norm, ball.certificate
    found = np.array([target.distance(ball.center, p) for target in targets])
    assert abs(found.max() - ball.radius) <= 1e-10 * extent + rounding
    assert 0 <= ball.radius - ball.lower_bound <= 1e-8 * extent + rounding
    assert np.abs(sum(proof.values())).max() <= 1e-14
    assert sum(np.linalg.norm(u, DUAL[p]) for u in proof.values()) <= 1 + 1e-15
    proved = -sum(targets[i].support(u) for i, u in proof.items())
    assert abs(proved - ball.lower_bound) <= 1e-12 * extent + rounding
    assert set(np.flatnonzero(found >= found.max() - 1e-13 * extent)) <= set(ball.active)
    assert (found[list(ball.active)] >= ball.radius - 1e-8 * extent - rounding).all()
    assert (ball.status == "common_point") == (ball.radius == 0)
