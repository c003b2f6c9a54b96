"""Distance, projection, subgradient and support function, for every kind of set in every norm."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sibcore as sib
from tests.oracles import cvxpy_distance, cvxpy_support
from tests.samples import BOUNDED, DUAL, KINDS, NORMS, generators, norms, random_set

CASES = [(kind, m) for kind in KINDS for m in (1, 2, 4)] + [("hyperbola", 2)]


@pytest.mark.parametrize(("kind", "m"), CASES)
def test_distance_agrees_with_cvxpy(kind, m):
    rng = np.random.default_rng(m)
    for p in NORMS:
        for whole in (False, True):
            target, x = random_set(kind, rng, m, whole), rng.integers(-5, 6, m)
            assert target.distance(x, p) == pytest.approx(cvxpy_distance(target, x, p), abs=1e-6)


@pytest.mark.parametrize(("kind", "m"), CASES)
@settings(max_examples=12)
@given(generators, norms, st.booleans())
def test_the_four_functions_prove_each_other(kind, m, rng, p, whole):
    """A point of the set bounds the distance from above, and a unit normal from below."""
    target, x = random_set(kind, rng, m, whole), 4 * rng.normal(size=(3 if m > 2 else 60, m))
    x = x.round() if whole else x
    d, w, u = target.distance(x, p), target.project(x, p), target.subgradient(x, p)
    tolerance = 1e-9 if m > 2 and p != 2 else 1e-12
    assert target.distance(w).max() <= tolerance
    assert np.linalg.norm(x - w, p, axis=1) == pytest.approx(d, abs=tolerance)
    assert np.linalg.norm(u, DUAL[p], axis=1).max() <= 1 + 1e-14
    assert (u * x).sum(axis=1) - target.support(u) == pytest.approx(d, abs=tolerance)
    assert (d[None] >= d[:, None] + ((x[None] - x[:, None]) * u[:, None]).sum(-1) - tolerance).all()


@pytest.mark.parametrize("kind", BOUNDED)
def test_support_agrees_with_cvxpy(kind):
    rng = np.random.default_rng(3)
    target, u = random_set(kind, rng, 3), rng.normal(size=3)
    assert target.support(u) == pytest.approx(cvxpy_support(target, u), abs=1e-6)


def test_support_of_unbounded_sets():
    u = [[2, 4], [-1, -2], [2, -1], [0, 0], [-1, -4]]
    assert sib.HalfSpace([1, 2], 3).support(u) == pytest.approx([6, np.inf, np.inf, 0, np.inf])
    assert sib.Line([3, 1], [1, 2]).support(u) == pytest.approx([np.inf, np.inf, 5, 0, np.inf])
    assert sib.HyperbolaRegion().support(u) == pytest.approx([np.inf, -(8**0.5), np.inf, 0, -4])


@pytest.mark.parametrize(("kind", "m"), CASES)
@pytest.mark.parametrize("shape", [(), (0,), (2, 3)])
def test_vectorised_over_any_leading_shape(kind, m, shape):
    rng = np.random.default_rng(0)
    target, x = random_set(kind, rng, m), 5 * rng.normal(size=(*shape, m))
    for p in NORMS:
        found = target.distance(x, p)
        assert found.shape == target.support(x).shape == shape
        assert target.project(x, p).shape == target.subgradient(x, p).shape == x.shape
        for at in list(np.ndindex(shape))[-1:]:
            assert found[at] == pytest.approx(target.distance(x[at], p), abs=1e-12)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("scale", [1e-9, 1e12])
def test_distance_scales_with_the_data(kind, scale):
    rng = np.random.default_rng(5)
    for m in (2, 3):
        target, x = random_set(kind, rng, m), 6 * rng.normal(size=(3, m))
        for p in NORMS:
            scaled = target.transformed(scale).distance(scale * x, p)
            assert scaled / scale == pytest.approx(target.distance(x, p), abs=1e-9)


def test_ellipse_where_two_sides_of_the_dual_ball_nearly_tie():
    disk = sib.Ellipsoid([0, 0], np.eye(2))
    x = np.array([[1 + 1e-9, 1e-8], [3, 1e-8], [3, 2 - 1e-8]])
    for p in NORMS:
        assert disk.distance(x, p) == pytest.approx(sib.Ball([0, 0], 1).distance(x, p), abs=1e-14)


def test_a_flat_polygon_has_no_inside_beyond_its_ends():
    sliver = sib.Polytope(np.outer([0, 0.1, 0.3, 1], [0.3, 0.7]))
    assert sliver.distance([0.6, 1.4]) == pytest.approx(math.hypot(0.3, 0.7))


def test_far_along_the_asymptote():
    for p in NORMS:
        assert sib.HyperbolaRegion().distance([0, 1e12], p) == pytest.approx(1e-12, rel=1e-9, abs=0)


def test_tie_rules():
    square = sib.Square([0, 0], 1)
    assert square.subgradient([3, -3], "max").tolist() == [1, 0]
    assert square.subgradient([1, -3], "sum").tolist() == [0, -1]
    assert square.subgradient([1, 0]).tolist() == [0, 0]


def test_a_set_does_not_change():
    center = np.zeros(2)
    ball = sib.Ball(center, 1)
    center[0] = 5
    assert ball.center.tolist() == [0, 0]
    with pytest.raises(AttributeError, match="immutable"):
        ball.radius = 2


def test_collections_are_sequences_of_sets():
    disks = sib.balls([[0, 0], [4, 0], [0, 5]], [1, 2, 3])
    assert [repr(each) for each in disks[1:]] == ["Ball([4.0, 0.0], 2.0)", "Ball([0.0, 5.0], 3.0)"]
    mixed = [sib.Point([9, 0]), disks, sib.Point([0, 7]), sib.boxes([[1, 0]], [[2, 1]])]
    assert sib.distances(mixed, [0, 0]).tolist() == [9, 0, 2, 2, 7, 1]
