"""Vectorised CVXPY models on Clarabel, each built afresh. They return the radius."""

from collections.abc import Sequence
from typing import Any

import cvxpy
import numpy as np
from scipy import sparse

from sibcore.validate import Array

cp: Any = cvxpy


def _least(radius: Any, constraints: list[Any]) -> float:
    return float(cp.Problem(cp.Minimize(radius), constraints).solve(solver="CLARABEL"))


def _center_in_rows(count: int, dimension: int) -> Any:
    return np.ones((count, 1)) @ cp.Variable((1, dimension))


def balls(centers: Array, radii: Array, p: float) -> float:
    x, t = _center_in_rows(*centers.shape), cp.Variable(nonneg=True)
    if p == 2:
        return _least(t, [cp.SOC(t + radii, x - centers, axis=1)])
    steps = cp.Variable(centers.shape)
    return _least(t, [cp.SOC(radii, steps, axis=1), cp.norm(x - centers - steps, p, axis=1) <= t])


def boxes(lowers: Array, uppers: Array, p: float) -> float:
    x, t = _center_in_rows(*lowers.shape), cp.Variable(nonneg=True)
    if p == np.inf:
        return _least(t, [lowers - x <= t, x - uppers <= t])
    gaps = cp.Variable(lowers.shape, nonneg=True)
    sizes = cp.sum(gaps, axis=1) if p == 1 else cp.norm(gaps, 2, axis=1)
    return _least(t, [lowers - x <= gaps, x - uppers <= gaps, sizes <= t])


def polygons(vertex_lists: Sequence[Array], p: float) -> float:
    vertices = np.concatenate(vertex_lists)
    owners = np.repeat(np.arange(len(vertex_lists)), list(map(len, vertex_lists)))
    shares, t = cp.Variable(len(vertices), nonneg=True), cp.Variable()

    def summed(weights: Array) -> Any:
        return sparse.csr_array((weights, (owners, np.arange(len(vertices))))) @ shares

    inside = cp.vstack([summed(column) for column in vertices.T]).T
    gaps = _center_in_rows(len(vertex_lists), 2) - inside
    return _least(t, [summed(np.ones(len(vertices))) == 1, cp.norm(gaps, p, axis=1) <= t])
