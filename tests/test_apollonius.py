import math
from itertools import combinations, permutations, product

import mpmath
import numpy as np
import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

import sibcore as sib

SPREAD = [(0, 0, 1), (6, 0, 2), (0, 8, 3)]
KISSING = [(0, 0, 1), (3, 0, 2), (0, 4, 3)]
COUNTS = {
    "apart": (SPREAD, 8),
    "equal radii": ([(0, 0, 1), (6, 0, 1), (1, 5, 1)], 8),
    "collinear centres": ([(-5, 0, 2), (0, 0, 1), (6, 0, 2)], 8),
    "equal and in a row, two lines": ([(-4, 0, 1), (0, 0, 1), (5, 0, 1)], 6),
    "in a cone, two lines": ([(4, 0, 1), (8, 0, 2), (16, 0, 4)], 6),
    "on one tangent line": ([(0, 1, 1), (5, 2, 2), (13, 3, 3)], 7),
    "two inside the third": ([(0, 0, 10), (-4, 1, 2), (3, 2, 1)], 8),
    "one separates the others": ([(0, 0, 4), (1, 0, 1), (8, 1, 2)], 0),
    "two cross": ([(0, 0, 2), (3, 0, 2), (1, 7, 1)], 4),
    "all cross": ([(0, 0, 3), (4, 0, 3), (2, 3, 3)], 8),
    "two touch": ([(0, 0, 1), (3, 0, 2), (1, 8, 3)], 6),
    "two touch, and so does their tangent line": ([(0, 0, 1), (3, 0, 2), (4, 8, 3)], 5),
    "all touch": (KISSING, 2),
    "all touch, and Descartes gives a line": ([(-4, 4, 4), (4, 4, 4), (0, 1, 1)], 1),
    "through one point": ([(3, 4, 5), (-5, 0, 5), (5, -12, 13)], 4),
    "in a ring": ([(0, 0, 1), (0, 0, 7), (4, 0, 1)], 8),
    "all concentric": ([(1, 1, 1), (1, 1, 2), (1, 1, 3)], 0),
    "three points": ([(0, 0, 0), (4, 0, 0), (1, 3, 0)], 1),
    "collinear points": ([(0, 1, 0), (1, 4, 0), (7, 22, 0)], 0),
    "two points": ([(0, 0, 0), (4, 0, 0), (1, 5, 2)], 2),
    "two points, one on the circle": ([(0, 0, 0), (1, 3, 0), (1, 5, 2)], 1),
    "two points, both on the circle": ([(3, 4, 0), (5, 0, 0), (0, 0, 5)], 0),
    "one point": ([(0, 0, 0), (6, 0, 2), (0, 8, 3)], 4),
}


def balls(rows, scale=1.0, shift=0.0, turn=0.0):
    rotation = np.array([[math.cos(turn), -math.sin(turn)], [math.sin(turn), math.cos(turn)]])
    return [sib.Ball(scale * (rotation @ (x, y)) + shift, scale * r) for x, y, r in rows]


def table(circles):
    return np.array([[*each.center, each.radius] for each in circles]).reshape(-1, 3)


def misfit(circle, other):
    distance = math.dist(circle.center, other.center)
    return min(abs(distance - abs(circle.radius + s * other.radius)) for s in (1, -1))


@pytest.mark.parametrize("name", COUNTS)
@pytest.mark.parametrize(
    ("scale", "shift", "turn"), [(1, 0, 0), (1e-9, 0, 1), (1e12, 0, 2), (0.1, 70.3, 3)]
)
def test_known_counts_survive_rounding(name, scale, shift, turn):
    rows, count = COUNTS[name]
    three = balls(rows, scale, shift, turn)
    found = sib.apollonius(*three)
    assert len(found) == count
    for circle, other in product(found, three):
        assert misfit(circle, other) <= 1e-12 * (circle.radius + scale)


@pytest.mark.parametrize(
    ("rows", "circles"),
    [
        ([(0, 0, 2), (1, 0, 1), (-1, 0, 1)], [(0, -4 / 3, 2 / 3), (0, 4 / 3, 2 / 3)]),  # arbelos
        ([(-2, 0, 1), (0, 0, 1), (2, 0, 1)], [(-1, 0, 2), (1, 0, 2)]),  # a chain
        ([(0, 0, 1), (0, 0, 3), (1, 0, 0)], [(2, 0, 1), (-1, 0, 2)]),  # a point on a ring's rim
        ([(0, 0, 1), (0, 0, 3), (0, 0, 0)], []),  # a point in its hole
    ],
)
def test_degenerate_triples_with_known_circles(rows, circles):
    assert table(sib.apollonius(*balls(rows))).tolist() == [list(each) for each in circles]


@pytest.mark.parametrize("name", COUNTS)
def test_a_tiny_cluster_far_away_is_solved_as_at_home(name):
    rows, scale, shift = COUNTS[name][0], 2.0**-10, 2.0**40  # the entries stay exact
    home, away = (table(sib.apollonius(*balls(rows, scale, by))) for by in (0, shift))
    assert away[:, 2].tolist() == home[:, 2].tolist()
    assert np.sort(away[:, :2], axis=0) - shift == pytest.approx(
        np.sort(home[:, :2], axis=0), abs=np.spacing(shift)
    )


@pytest.mark.parametrize("scale", [2.0**-600, 2.0**300])
def test_powers_of_two_change_no_digit(scale):
    scaled, plain = (table(sib.apollonius(*balls(SPREAD, by))) for by in (scale, 1))
    assert np.array_equal(scaled, scale * plain)


def test_a_narrow_gap_is_not_taken_for_touching():
    for gap, count in [(1e-12, 8), (0, 6), (-1e-12, 4)]:
        assert len(sib.apollonius(*balls([(0, 0, 1), (3 + gap, 0, 2), (1, 8, 3)]))) == count


def test_nearly_collinear_points_keep_their_huge_circle():
    (circle,) = sib.apollonius(*balls([(-1, 0, 0), (1, 0, 0), (0, 1e-12, 0)]))
    assert circle.radius == pytest.approx(5e11, rel=1e-15)


@given(st.lists(st.floats(0.01, 100), min_size=3, max_size=3))
def test_descartes_theorem(radii):
    with mpmath.workdps(50):
        p, q, r = map(mpmath.mpf, radii)
        x = ((p + q) ** 2 + (p + r) ** 2 - (q + r) ** 2) / (2 * (p + q))
        rows = [(0, 0, p), (p + q, 0, q), (x, mpmath.sqrt((p + r) ** 2 - x**2), r)]
        total, root = 1 / p + 1 / q + 1 / r, 2 * mpmath.sqrt((p + q + r) / (p * q * r))
        curvatures = [float(total + root), float(abs(total - root))]
    assume(curvatures[1] > 1e-4 * curvatures[0])
    found = sib.apollonius(*balls(np.array(rows, dtype=float)))
    assert [1 / circle.radius for circle in found] == pytest.approx(curvatures, rel=1e-8)


def by_elimination(rows):
    """The textbook method in 120 digits, for circles in general position."""
    found = []
    with mpmath.workdps(120):
        (x0, y0, r0), *others = [[mpmath.mpf(float(entry)) for entry in row] for row in rows]
        inverse = mpmath.matrix([[x - x0, y - y0] for x, y, _ in others]) ** -1
        p = inverse * mpmath.matrix(
            [((x - x0) ** 2 + (y - y0) ** 2 + r0**2 - r**2) / 2 for x, y, r in others]
        )
        for s0, *signs in product((1, -1), repeat=3):
            q = inverse * mpmath.matrix(
                [s0 * r0 - s * r for s, (_, _, r) in zip(signs, others, strict=True)]
            )
            a, b, c = (q.T * q)[0] - 1, (p.T * q)[0] - s0 * r0, (p.T * p)[0] - r0**2
            roots = [(s * mpmath.sqrt(b * b - a * c) - b) / a for s in (1, -1) if b * b > a * c]
            found += [(r, x0 + p[0] + r * q[0], y0 + p[1] + r * q[1]) for r in roots if r > 0]
    return [[float(x), float(y), float(r)] for r, x, y in sorted(found)]


@pytest.mark.parametrize("seed", range(24))
def test_agrees_with_high_precision_to_the_last_digit(seed):
    rng = np.random.default_rng(seed)
    sizes = 10.0 ** rng.uniform(-9, 12, (3 if seed % 2 else 1, 1))  # mixed scales, or one
    rows = sizes * np.column_stack([rng.normal(size=(3, 2)), rng.uniform(0, 1, 3)])
    assert table(sib.apollonius(*balls(rows))).tolist() == by_elimination(rows)


small = st.tuples(st.integers(-3, 3), st.integers(-3, 3), st.integers(0, 3))


@given(st.lists(small, min_size=3, max_size=3, unique=True))
def test_tangent_distinct_sorted_and_blind_to_the_order(rows):
    three = balls(rows)
    try:
        found = sib.apollonius(*three)
    except ValueError:
        assert all(misfit(p, q) == 0 for p, q in combinations(three, 2))
        return
    assert len(found) <= 8
    assert all(misfit(circle, other) < 1e-10 for circle, other in product(found, three))
    assert all(np.abs(p - q).max() > 1e-6 for p, q in combinations(table([*found, *three]), 2))
    assert np.all(np.diff(table(found)[:, 2]) >= 0)
    for order in permutations(three):
        assert np.array_equal(table(sib.apollonius(*order)), table(found))


def construct(disks):
    """The paper's construction: a gap with a wide angle, or else a circle of Apollonius."""
    for i, third in enumerate(disks):
        p, q = disks[i - 2], disks[i - 1]
        u, v = p.project(q.center), q.project(p.center)
        nearest = third.project((u + v) / 2)
        if (u - nearest) @ (v - nearest) <= 0:
            return sib.Ball((u + v) / 2, math.dist(u, v) / 2)
    return next(
        circle
        for circle in sib.apollonius(*disks)
        if np.allclose(sib.distances(disks, circle.center), circle.radius)
    )


disk = st.tuples(st.integers(-12, 12), st.integers(-12, 12), st.integers(0, 8).map(lambda r: r / 2))


@given(st.lists(disk, min_size=3, max_size=3))
@example([(0, 2.5, 0.5), (-5, 0, 4), (5, 0, 4)])  # two circles touch all three from outside
@example([(0, 4, 1), (-4, 0, 1), (5, 0, 2)])  # a right angle
def test_the_construction_gives_the_smallest_intersecting_ball(rows):
    assume(all(math.dist(p[:2], q[:2]) > p[2] + q[2] for p, q in combinations(rows, 2)))
    built, solved = construct(balls(rows)), sib.solve(balls(rows))
    assert built.radius == pytest.approx(solved.radius, rel=1e-9)
    assert built.center == pytest.approx(solved.center, abs=1e-6)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(0, 0, 1), (5, 0, 2), (0, 0, 1)], "a and c are the same"),
        ([(0, 0, 1), (5, 0, 0), (5, 0, 0)], "b and c are the same"),
        ([(1, 0, 1), (2, 0, 2), (-3, 0, 3)], "at one point"),
        ([(1, 0, 1), (0, 0, 0), (-3, 0, 3)], "at one point"),
    ],
)
@pytest.mark.parametrize("turn", [0, 1])
def test_infinitely_many_circles_are_refused(rows, message, turn):
    with pytest.raises(ValueError, match=f"{message}.*infinitely many"):
        sib.apollonius(*balls(rows, 0.1, 0.3, turn))


@pytest.mark.parametrize("name", "abc")
@pytest.mark.parametrize(
    ("wrong", "error", "message"),
    [
        (sib.Point([0, 0]), TypeError, "must be a Ball, not Point"),
        ((0, 0, 1), TypeError, "must be a Ball, not tuple"),
        (sib.balls([[0, 0]], [1]), TypeError, "must be a Ball"),
        (sib.Ball([0, 0, 0], 1), ValueError, "has dimension 3"),
        (sib.Ball([0], 1), ValueError, "has dimension 1"),
    ],
)
def test_a_bad_argument_is_named(name, wrong, error, message):
    with pytest.raises(error, match=f"^{name} {message}"):
        sib.apollonius(**dict(zip("abc", balls(SPREAD), strict=True)) | {name: wrong})
