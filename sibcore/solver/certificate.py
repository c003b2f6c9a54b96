"""Turn approximate dual vectors into an exact proof of a lower bound (chapter 6)."""

from dataclasses import dataclass

import numpy as np

from ..norms import dual, p_length
from ..objective import Objective
from ..validate import Array, Indices

_BALANCE = 1e-14  # the most that the vectors may fail to sum to zero
_REPAIRS = 4


@dataclass(frozen=True)
class Certificate:
    """A vector for each of some targets, and the bound that they prove."""

    indices: Indices
    vectors: Array
    bound: float


NO_PROOF = Certificate(np.empty(0, np.intp), np.empty((0, 0)), 0.0)


def stronger(first: Certificate, second: Certificate) -> Certificate:
    """The one that proves more."""
    return second if second.bound > first.bound else first


def certify(objective: Objective, indices: Indices, duals: Array, origin: Array) -> Certificate:
    """Make the duals sum to 0, with dual norms that sum to 1 and finite supports."""
    if len(indices) < 2:
        return NO_PROOF
    few = objective.subset(indices)
    u = _balanced(few, duals)
    total = p_length(u, dual(objective.p)).sum()
    if not total > 0:
        return NO_PROOF
    u = u / (total * (1 + np.finfo(float).eps))
    bound = -float(few.supports(u, origin).sum())
    if not (bound > 0 and np.abs(u.sum(axis=0)).max() <= _BALANCE):
        return NO_PROOF
    used = u.any(axis=1)
    return Certificate(indices[used], u[used], bound)


def _balanced(few: Objective, u: Array) -> Array:
    """Share out the imbalance in proportion to length, so that small vectors stay small."""
    if few.bounded:
        shares = p_length(u, 2)
        return u - np.outer(shares / (shares.sum() or 1.0), u.sum(axis=0))
    sets = list(few)

    def allowed(u: Array) -> tuple[Array, Array]:
        spaces = np.array([each._normal_space(row) for each, row in zip(sets, u, strict=True)])
        return np.einsum("kij,kj->ki", spaces, u), spaces

    for _ in range(_REPAIRS):
        u, spaces = allowed(u)
        spaces *= p_length(u, 2)[:, None, None]
        u = u - spaces @ np.linalg.lstsq(spaces.sum(axis=0), u.sum(axis=0))[0]
    return allowed(allowed(u)[0])[0]
