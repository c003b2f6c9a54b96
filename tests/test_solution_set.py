"""The whole solution set, against the paper, exact cases and CVXPY."""

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sibcore as sib
from sibcore import paper
from tests.oracles import optimum, point_of
from tests.samples import NORMS, generators, norms, random_targets

WINDOW = (-9, 9), (-7, 7)
BANKS = [sib.HalfSpace([0, -1], -1), sib.HalfSpace([0, 1], -1)]
SQUARES = [sib.Square([-3, 0], 1), sib.Square([3, 1], 1)]


def turn(angle):
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


@pytest.mark.parametrize(
    ("targets", "norm", "expected"),
    [
        (paper.MAX.targets, "max", [[0, 1], [2.5, 1]]),
        (paper.MAX_AS_PRINTED.targets, "max", [[0.5, 1.5], [2, 1.5]]),
        (paper.SUM.targets, "sum", [[0.5, -0.25]]),
        (paper.EUCLIDEAN.targets, 2, [[-19 / 18, 55 / 18]]),
        (BANKS, 2, [[-9, 0], [9, 0]]),
        ([*BANKS, sib.HalfSpace([1, 0], 0)], 2, [[-9, 0], [1, 0]]),
        ([*BANKS, sib.HyperbolaRegion(), sib.Point([1, 0])], "max", [[0, 0], [2, 0]]),
        (SQUARES, 2, [[0, 0], [0, 1]]),
        ([sib.Square([-3, 0], 1), sib.Square([3, 2], 1)], 2, [[0, 1]]),
        (sib.points([[0, 0], [4, 2]]), "sum", [[1, 2], [3, 0]]),
        (sib.points([[0, 0], [4, 4]]), "max", [[2, 2]]),
        (sib.balls([[-3, 0], [3, 0]], 1), "max", [[0, -2], [0, 2]]),
        (sib.balls([[-3, 0], [3, 0]], 1), "sum", [[0, 0]]),
        # From here on the targets meet.
        ([sib.Point([1, 2])], 2, [[1, 2]]),
        (sib.balls([[0, 0], [3, 4]], [2, 3]), 2, [[1.2, 1.6]]),
        ([sib.Square([0, 0], 1), sib.Square([2, 1], 1)], 1, [[1, 0], [1, 1]]),
        ([sib.Ball([0, 0], 5), sib.Line([0, 3], [1, 0])], 2, [[-4, 3], [4, 3]]),
        ([sib.Line([0, 3], [1, 0]), sib.Line([0, 0], [1, 1])], 2, [[3, 3]]),
        ([sib.HalfSpace([0, 1], 0), sib.HalfSpace([0, -1], 0)], 2, [[-9, 0], [9, 0]]),
        ([sib.HyperbolaRegion(), sib.HalfSpace([1, 1], 2)], 2, [[1, 1]]),
    ],
)
def test_points_and_segments(targets, norm, expected):
    found = sib.solution_set(targets, norm, WINDOW)
    assert found == pytest.approx(np.array(expected), abs=1e-6)


@pytest.mark.parametrize("norm", NORMS)
def test_overlapping_targets_give_their_intersection(norm):
    found = sib.solution_set([sib.Square([0, 0], 2), sib.Polytope([[0, 0], [3, 0], [0, 3]])], norm)
    found = np.roll(found, -found.sum(axis=1).argmin(), axis=0)
    assert found == pytest.approx(np.array([[0, 0], [2, 0], [2, 1], [1, 2], [0, 2]]), abs=1e-9)


@pytest.mark.parametrize("apart", [0, 1, 1.9, 2 - 1e-5])
def test_a_lens_has_the_right_area_however_thin(apart):
    x, y = sib.solution_set(sib.balls([[0, 0], [apart, 0]], 1)).T
    exact = 2 * np.arccos(apart / 2) - apart / 2 * np.sqrt(4 - apart**2)
    assert (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 == pytest.approx(exact, rel=2e-3)


@given(generators, st.sampled_from([0, 1e-3, 3]))
def test_a_curved_boundary_gives_one_point(rng, gap):
    rotation, (a, b) = turn(rng.uniform(0, 7)), rng.uniform(0.2, 3, 2)
    ellipse = sib.Ellipsoid(rotation @ [-a, 0], rotation * [a, b])
    wall = sib.Polytope(np.array([[gap, -2], [gap, 3], [5, 0]]) @ rotation.T)
    for other in (wall, sib.Ball(rotation @ [gap + 2, 0], 2)):
        found = sib.solution_set([ellipse, other])
        assert found == pytest.approx(np.array([rotation @ [gap / 2, 0]]), abs=1e-4)


@given(generators, st.sampled_from([1e-6, 1, 1e6]))
def test_a_segment_moves_with_its_targets(rng, scale):
    rotation, shift = scale * turn(rng.uniform(0, 7)), scale * rng.normal(size=2) * 100
    moved = [sib.Polytope(each.outline() @ rotation.T + shift) for each in SQUARES]
    found = (sib.solution_set(moved) - shift) @ np.linalg.inv(rotation).T
    assert found[found[:, 1].argsort()] == pytest.approx(np.array([[0, 0], [0, 1]]), abs=1e-6)


@settings(max_examples=60)
@given(generators, norms, st.integers(1, 4))
def test_reaches_as_far_as_cvxpy_does(rng, p, count):
    targets = random_targets(rng, 2, count, whole=True)
    found, radius = sib.solution_set(targets, p, [(-99, 99)] * 2), sib.solve(targets, p).radius
    accuracy = 1e-3 * np.ptp(found, axis=0).max() if len(found) > 2 else 1e-7
    assert sib.max_distance(targets, found, p).max() <= radius + accuracy
    x = cp.Variable(2)
    constraints = [cp.abs(x) <= 99]
    for w, inside in map(point_of, targets):
        constraints += [*inside, cp.norm(x - w, p) <= radius + 1e-8]
    way = rng.normal(size=2)
    for u in (way, -way):
        reach = optimum(cp.Maximize(u @ x), constraints)
        assert (found @ u).max() == pytest.approx(reach, abs=3e-3 + 5 * accuracy)


def test_the_window_cuts():
    found = sib.solution_set(SQUARES, window=((-1, 1), (0.75, 5)))
    assert found == pytest.approx(np.array([[0, 0.75], [0, 1]]), abs=1e-6)
    for targets in (SQUARES, SQUARES[:1], sib.points([[0, 0], [1, 1]])):
        assert sib.solution_set(targets, window=((20, 30), (0, 1))).shape == (0, 2)
    (left, _), (right, _) = sib.solution_set(iter(BANKS))
    assert left < -1 and right > 1


def test_many_targets():
    cloud = np.random.default_rng(0).uniform((-5, -1), (5, 1), (20_000, 2))
    (left, bottom), (right, top) = cloud.min(axis=0), cloud.max(axis=0)
    middle, radius = (left + right) / 2, (right - left) / 2
    expected = np.array([[middle, top - radius], [middle, bottom + radius]])
    assert sib.solution_set(sib.points(cloud), "max") == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("targets", "window", "cause"),
    [
        ([sib.Point([0, 0, 0])], None, "dimension 3"),
        ([sib.Line([0, 0], [0, 1]), sib.HyperbolaRegion()], None, "may have no solution"),
        (SQUARES, (0, 1), "window must be"),
        (SQUARES, ((1, 0), (0, 1)), "increasing"),
        (SQUARES, ((0, np.nan), (0, 1)), "NaN"),
    ],
)
def test_refusals_name_the_cause(targets, window, cause):
    with pytest.raises(ValueError, match=cause):
        sib.solution_set(targets, window=window)
