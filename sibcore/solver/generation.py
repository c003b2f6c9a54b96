"""Constraint generation: solve for a few targets, add those still missed, and repeat.

At most m + 1 targets decide the answer (chapter 8), so the working set stays small.
"""

from dataclasses import dataclass

import numpy as np

from ..conic import Program
from ..objective import Objective
from ..validate import Array, Indices
from .sweep import Sweep

_SAMPLE = 1024
_MISS = 1e-11  # relative to the extent; a smaller miss is left to the polish


@dataclass(frozen=True)
class Round:
    """The conic solution for a working set: its centre, its radius and a dual vector for each."""

    working: Indices
    center: Array
    radius: float
    duals: Array
    extent: float


def generate(sweep: Sweep, working: Indices, center: Array, zoom: float = 1.0) -> Round:
    """Grow ``working`` until its smallest ball meets every target.

    Each round adds a target and none is ever dropped, so the loop ends.
    """
    objective = sweep.objective
    while True:
        found = solve_directly(objective.subset(working), working, center, zoom)
        center = found.center
        if len(working) == len(objective):
            return found
        missed = sweep.missed(
            center, found.radius + _MISS * found.extent, batch_size(objective), working
        )
        if len(missed) == 0:
            return found
        working = np.union1d(working, missed)


def solve_directly(few: Objective, working: Indices, start: Array, zoom: float) -> Round:
    """One call of Clarabel, in coordinates centred at ``start`` and scaled to the data."""
    radius, extent = few.value(start), few.extent(start)
    stay = Round(working, start, radius, np.zeros((len(few), few.dimension)), extent)
    if radius == 0:
        return stay
    program = Program(start, zoom * max(radius, 1e-3 * extent), few.p)
    for piece in few.pieces:
        program.reach(piece._member(program))
    answer = program.solve()
    if not (np.abs(answer.center).max() < 1e120 and np.isfinite(answer.duals).all()):
        return stay
    extent = extent if few.bounded else few.extent(answer.center)
    return Round(working, answer.center, few.value(answer.center), answer.duals, extent)


def batch_size(objective: Objective) -> int:
    """How many targets join the working set at once."""
    return objective.dimension + 6


def first_guess(objective: Objective) -> tuple[Indices, Array]:
    """A working set and a centre, from a sample: the targets that lie farthest along each axis."""
    count, m = len(objective), objective.dimension
    sample = np.arange(0, count, max(1, count // _SAMPLE))
    few = objective.subset(sample)
    lowers, uppers = few.boxes(np.zeros(m))
    bounded = np.concatenate([np.full(len(each), each._pieces()[0].bounded) for each in few.groups])
    located = bounded if bounded.any() else ~bounded
    center = lowers[located].max(axis=0) / 2 + uppers[located].min(axis=0) / 2
    if count <= 2 * batch_size(objective):
        return sample, center
    return sample[np.union1d(lowers.argmax(axis=0), uppers.argmin(axis=0))], center
