"""Find the targets that a ball misses, without measuring them all every time."""

import numpy as np

from ..norms import p_length
from ..objective import Objective
from ..validate import Array, Indices

_ALWAYS_MEASURE = 64  # so few targets that remembering saves nothing
_ROUNDING = 1e-12


class Sweep:
    """Remembers one full pass. Distances are 1-Lipschitz, so that pass rules most targets out."""

    def __init__(self, objective: Objective) -> None:
        self.objective = objective
        self._anchor: Array | None = None
        self._bounds = np.empty(0)

    def suspects(self, x: Array, radius: float) -> tuple[Indices, Array]:
        """Every target that may be ``radius`` or more from x, with an upper bound on its
        distance."""
        objective, radius = self.objective, radius * (1 - _ROUNDING)
        if self._anchor is not None and len(objective) > _ALWAYS_MEASURE:
            is_open = self._bounds >= radius - p_length(x - self._anchor, objective.p)
            if np.count_nonzero(is_open) <= len(objective) // 4:
                indices = np.flatnonzero(is_open)
                bounds = objective.subset(indices).upper_bounds(x) if len(indices) else np.empty(0)
                return indices[bounds >= radius], bounds[bounds >= radius]
        self._anchor, self._bounds = x, objective.upper_bounds(x)
        indices = np.flatnonzero(self._bounds >= radius)
        return indices, self._bounds[indices]

    def missed(self, x: Array, radius: float, wanted: int, known: Indices) -> Indices:
        """About ``wanted`` of the farthest targets beyond ``radius``, or none if there is none.

        The targets ``known`` are within the radius.
        """
        indices, bounds = self.suspects(x, radius)
        is_new = ~np.isin(indices, known, assume_unique=True, kind="sort")
        indices, bounds = indices[is_new], bounds[is_new]
        batch = wanted
        while len(indices):
            order = np.argpartition(-bounds, min(batch, len(bounds) - 1))
            farthest, rest = np.sort(indices[order[:batch]]), order[batch:]
            beyond = farthest[self.objective.subset(farthest).distances(x) > radius]
            if len(beyond):
                return beyond[:wanted]
            indices, bounds, batch = indices[rest], bounds[rest], 2 * batch
        return indices

    def at_least(self, x: Array, radius: float) -> tuple[Indices, Array]:
        """The targets at distance ``radius`` or more, and their exact distances."""
        count = len(self.objective)
        indices = self.suspects(x, radius)[0] if count > _ALWAYS_MEASURE else np.arange(count)
        found = self.objective.subset(indices).distances(x) if len(indices) else np.empty(0)
        return indices[found >= radius], found[found >= radius]
