import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sibcore as sib
from tests.samples import KINDS, generators, norms, random_targets

SQUARE, ORIGIN = sib.Square([0, 0], 1), sib.Point([0, 0])


@pytest.mark.parametrize(
    ("targets", "x", "norm", "corners"),
    [
        (ORIGIN, [0, 0], "sum", [[-1, -1], [1, -1], [1, 1], [-1, 1]]),
        (ORIGIN, [0, 2], "sum", [[-1, 1], [1, 1]]),
        (ORIGIN, [2, -2], "max", [[0, -1], [1, 0]]),
        (ORIGIN, [3, 4], 2, [[0.6, 0.8]]),
        (SQUARE, [0.5, 0], 2, [[0, 0]]),
        (SQUARE, [1, 0], 2, [[0, 0], [1, 0]]),
        (SQUARE, [1, 1], "max", [[0, 0], [1, 0], [0, 1]]),
        (sib.Ball([0, 0], 5), [3, 4], "sum", [[0, 0], [0.75, 1]]),
        (sib.Ellipsoid([0, 0], [[10, 0], [0, 5]]), [6, 4], "max", [[0, 0], [3 / 11, 8 / 11]]),
        (sib.HyperbolaRegion(), [2, 0.5], "sum", [[-0.25, -1], [0, 0]]),
        (sib.Line([0, 0], [4, 3]), [4, 3], 2, [[-0.6, 0.8], [0.6, -0.8]]),
        (sib.points([[-1, 0], [1, 0], [0, 0.5]]), [0, 0], 2, [[-1, 0], [1, 0]]),
    ],
)
def test_known_sets(targets, x, norm, corners):
    assert sib.subdifferential(targets, x, norm) == pytest.approx(np.array(corners), abs=1e-12)


@settings(max_examples=300)
@given(generators, norms, st.integers(1, 3), st.booleans())
def test_its_support_function_is_the_directional_derivative(rng, p, count, on_boundary):
    targets = random_targets(rng, 2, count, (*KINDS, "hyperbola"), whole=True)
    x = rng.integers(-5, 6, 2)
    x = targets[0].project(x) if on_boundary else x
    directions, h = rng.normal(size=(24, 2)), 1e-8
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    slopes = (
        sib.max_distance(targets, x + h * directions, p) - sib.max_distance(targets, x, p)
    ) / h
    found = (directions @ sib.subdifferential(targets, x, p).T).max(axis=1)
    assert found == pytest.approx(slopes, abs=4e-4)  # 1 - cos(1.5°), for the arcs
