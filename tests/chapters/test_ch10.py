import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sibcore as sib
from sibcore import paper
from sibcore.chapters.ch10 import checks, labs
from tests.oracles import cvxpy_radius
from tests.samples import generators, norms, random_set, random_targets

UNIT = [-0.707, 0.707]


def printed_centers_with(index, center):
    centers = list(paper.MAX_AS_PRINTED.centers)
    centers[index] = center
    return centers


@pytest.mark.parametrize(
    ("check", "answer", "diagnosis"),
    [
        (checks.three_subgradients, ([1, -1], UNIT, [0, 1]), "g_sum is not"),
        (checks.three_subgradients, ([-0.5, 0.5], UNIT, [0, 1]), "g_sum is not"),
        (checks.three_subgradients, ([-1, 1], [-3, 3], [0, 1]), "g_euclidean is not"),
        (checks.three_subgradients, ([-1, 1], [-0.6, 0.8], [0, 1]), "g_euclidean is not"),
        (checks.three_subgradients, ([-1, 1], UNIT, [-1, 1]), "g_max is not"),
        (checks.diamond_certificate, ({0: [0.5, -0.5]},), "must cancel"),
        (checks.diamond_certificate, ({0: [1, -1], 4: [-1, 1]},), "more than 1"),
        (checks.diamond_certificate, ({0: [0.25, -0.25], 4: [-0.25, 0.25]},), "only r* ≥ 4.5"),
        (checks.diamond_certificate, ({0: [-0.5, 0.5], 4: [0.5, -0.5]},), "toward the centre"),
        (checks.rule_fails, ([-1, -1], [1, 1], [3, 2]), "is a subgradient here"),
        (checks.rule_fails, ([-4, -1], [4, 1], [9, 2]), "is a subgradient here"),
        (checks.rule_fails, ([-4, -1], [4, 1], [3, 0]), "in the box"),
        (checks.another_suspect, (paper.MAX.centers,), "Leave the third"),
        (checks.another_suspect, (paper.MAX_AS_PRINTED.centers,), "exactly one"),
        (checks.another_suspect, (printed_centers_with(3, (7, -6)),), "Your row 10 "),
    ],
)
def test_typical_mistakes_are_diagnosed(check, answer, diagnosis):
    verdict = check(*answer)
    assert verdict.outcome == "wrong" and diagnosis in verdict.message


def test_other_right_answers_are_accepted():
    assert checks.three_subgradients([-1, 1], UNIT, [-0.3, 0.7])
    assert checks.diamond_certificate({0: [0.5, -0.5], 5: [-0.5, 0.5]})
    assert checks.diamond_certificate(sib.solve(paper.EUCLIDEAN.targets, "sum").certificate)
    assert checks.rule_fails([0, 0], [1, 10], [4, 11])
    assert checks.another_suspect(printed_centers_with(1, (-2, -6.5)))


@given(generators, norms, st.integers(1, 4))
def test_the_gap_gives_the_distance_and_a_subgradient(rng, norm, m):
    square, x = random_set("square", rng, m, whole=True), rng.integers(-6, 7, m)
    v, others = x - np.clip(x, square.lower, square.upper), 6 * rng.normal(size=(200, m))
    formulas = {
        1: [np.sign(v)],
        2: [v / (np.linalg.norm(v) or 1)],
        math.inf: np.diag(np.sign(v))[np.abs(v) == np.abs(v).max()],
    }
    distance = np.linalg.norm(v, norm)
    assert square.distance(x, norm) == pytest.approx(distance)
    for g in formulas[norm]:
        assert (square.distance(others, norm) >= distance + (others - x) @ g - 1e-9).all()


@settings(max_examples=15)
@given(generators, st.integers(1, 4), st.integers(1, 6))
def test_the_solutions_under_the_max_norm_fill_a_box(rng, m, n):
    squares = random_targets(rng, m, n, kinds=["square"])
    box, radius = labs.solution_box(squares), cvxpy_radius(squares, math.inf)
    inside = [box.lower, box.upper, box.project(5 * rng.normal(size=m))]
    outside = np.vstack([box.lower - 0.1 * np.eye(m), box.upper + 0.1 * np.eye(m)])
    assert sib.max_distance(squares, inside, "max") == pytest.approx(radius, abs=1e-6)
    assert (sib.max_distance(squares, outside, "max") > radius + 0.09).all()


@settings(max_examples=15)
@given(st.floats(0.001, 2.499), st.floats(-3, 5))
def test_a_start_in_the_strip_keeps_its_first_coordinate(s, t):
    path = replace(paper.MAX, start=(s, t)).run(500).iterates
    assert (path[:, 0] == s).all() and abs(path[-1, 1] - 1) < 0.01


def test_the_remarks_on_single_rows():
    assert paper.MAX.run(100_000).iterates[-2:, 1].round(5).tolist() == [1, 0.99999]
    record = paper.SUM.run(1000).best_values
    assert record[99] == record[999]
    shifted = paper.MAX_AS_PRINTED.computed_table(paper.MAX_AS_PRINTED.run(1000))
    for ours, theirs in zip(shifted[1:], paper.MAX.table[1:], strict=False):
        assert (ours.x - theirs.x, ours.y - theirs.y) == pytest.approx((0.5, 0.5), abs=1e-5)


def test_the_regions_lab_says_where_there_is_a_choice():
    borders = {("in line with a side", 1), ("on a diagonal", math.inf)}
    for preset in labs.regions.controls["x"].names:
        for norm in (1, 2, math.inf):
            readout = labs.regions.picture(x=preset, norm=norm).readout
            assert ("one of many" in readout) == ((preset, norm) in borders)


def test_one_height_of_the_suspect_fits():
    heights = labs.suspect.controls["height"].values
    assert [h for h in heights if "agree" in labs.suspect.picture(height=h).readout] == [-6]


@pytest.mark.parametrize(
    ("start", "finding"),
    [
        ("the paper's", "since k = 32, so the limit is (0.02973, 1.00000)"),
        ("above", "since k = 1, so the limit is (1.00000, 1.00000)"),
        ("right", "the limit is (2.45456, 1.00000)"),
        ("far", "No iterate"),
    ],
)
def test_the_limits_are_those_of_the_text(start, finding):
    assert finding in labs.many_limits.picture(start=start, k=300).readout


def test_the_norm_changes_the_active_targets():
    for norm in (1, 2, math.inf):
        readout = labs.every_norm.picture(data="4.5", norm=norm).readout
        assert ("Ω₁" in readout) == (norm != math.inf)
    for data in labs.every_norm.controls["data"].values:
        box = labs.solution_box(data.targets)
        assert np.count_nonzero(box.upper - box.lower) == 1


def test_segments_of_solutions_are_shown_in_every_norm():
    names = labs.every_norm.controls["data"].names
    for norm, with_segment in ((1, ["4.3", "4.7 as printed"]), (2, []), (math.inf, names)):
        for name in names:
            readout = labs.every_norm.picture(data=name, norm=norm).readout
            assert ("Every point" in readout) == (name in with_segment)
            assert ("no other solution" in readout) == (name not in with_segment)
    readout = labs.every_norm.picture(data="4.3", norm=1).readout.replace("−", "-")
    assert "from (-2.50, 2.50) to (0.00, 5.00)" in readout
    ends_and_beyond = [(-2.5, 2.5), (0, 5), (-2.6, 2.4), (0.1, 5.1)]
    values = sib.max_distance(paper.EUCLIDEAN.targets, ends_and_beyond, "sum")
    assert values[:2] == pytest.approx(9) and (values[2:] > 9.05).all()


def test_a_tie_in_the_rule_may_fail_in_either_coordinate():
    assert checks.rule_fails([-5, -1], [5, 1], [2, 2])
    assert checks.rule_fails([-1, -5], [1, 5], [2, 2])
    assert not checks.rule_fails([-1, -1], [1, 1], [2, 2])
