"""Many sets at once, so that one NumPy call serves them all."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .. import validate
from ..norms import row_distances
from ..validate import Array, ArrayLike, Indices
from .ball import Ball
from .base import ConvexSet, at_least
from .box import Box, Point, check_corners

_NUMBERS_AT_ONCE = 1 << 17  # a block and its temporaries stay in the cache


class Many(Sequence[Any]):
    """A sequence of sets of one dimension that are already gathered by kind."""

    dimension: int

    @abstractmethod
    def _gathered(self) -> list[tuple["Group", Indices | None]]:
        """Each group, and its sets' positions in this sequence; None if they are all of it."""


class Collection(Many):
    """Sets of one kind, backed by arrays. Made by `points`, `balls` and `boxes`.

    It is a sequence: an index gives one set, and a slice or an array of indices a collection.
    """

    def __init__(self, stack: ConvexSet) -> None:
        self._stack = stack  # one object whose fields have a leading axis, one entry for each set
        self._arrays = [getattr(stack, field) for field in stack._fields]
        self.dimension = stack.dimension

    def __len__(self) -> int:
        return len(self._arrays[0])

    def __getitem__(self, which: Any) -> Any:
        fields = [array[which] for array in self._arrays]
        if fields[0].ndim == 2:
            return Collection(self._stack._from_fields(*fields))
        return self._stack._from_fields(*(f if f.ndim else float(f) for f in fields))

    def __repr__(self) -> str:
        return (
            f"<{len(self)} sets of kind {type(self._stack).__name__} in dimension {self.dimension}>"
        )

    def _take(self, indices: Indices) -> "Collection":
        # For short rows `take` is quicker than indexing, but it copies a strided array whole.
        rows = (
            a.take(indices, axis=0) if a.flags.c_contiguous else a[indices] for a in self._arrays
        )
        return Collection(self._stack._from_fields(*rows))

    def _gathered(self) -> list[tuple["Group", Indices | None]]:
        return [(self, None)]

    def _pieces(self) -> Sequence[ConvexSet]:
        return [self._stack]

    def _blocks(self) -> Iterator["Collection"]:
        rows = max(1, _NUMBERS_AT_ONCE // self.dimension)
        if len(self) <= rows:
            return iter([self])
        return (self[start : start + rows] for start in range(0, len(self), rows))

    def _distances(self, x: Array, p: float) -> Array:
        x = x if x.ndim == 1 else x[..., None, :]
        return joined([block._stack._distance(x, p) for block in self._blocks()])

    def _upper_bounds(self, x: Array, p: float) -> Array:
        return self._stack._upper_bound(x, p)

    def _reaching(self, x: Array, p: float, least: float) -> Iterator[tuple[int, Indices, Array]]:
        for block in self._blocks():
            yield len(block), *block._stack._reaching(x, p, least)

    def _anchors(self) -> Array:
        lower, upper = self._stack._box(np.zeros(self.dimension))
        return lower if lower is upper else lower / 2 + upper / 2


class Assortment:
    """Sets whose formulas take one set at a time. Only the upper bounds are vectorised."""

    def __init__(self, sets: Sequence[ConvexSet]) -> None:
        self._sets = sets

    def __len__(self) -> int:
        return len(self._sets)

    def __getitem__(self, index: int) -> ConvexSet:
        return self._sets[index]

    def _take(self, indices: Indices) -> "Assortment":
        return Assortment([self._sets[i] for i in indices.tolist()])

    def _pieces(self) -> Sequence[ConvexSet]:
        return self._sets

    def _distances(self, x: Array, p: float) -> Array:
        return np.stack([each._distance(x, p) for each in self._sets], axis=-1)

    @cached_property
    def _inner(self) -> tuple[Array, Indices]:
        inner = [each._inner_points() for each in self._sets]
        return np.concatenate(inner), np.cumsum([0, *map(len, inner[:-1])])

    def _upper_bounds(self, x: Array, p: float) -> Array:
        inner, starts = self._inner
        return np.minimum.reduceat(row_distances(inner, x, p), starts)

    def _reaching(self, x: Array, p: float, least: float) -> Iterator[tuple[int, Indices, Array]]:
        yield len(self), *at_least(self._upper_bounds(x, p), least)

    def _anchors(self) -> Array:
        inner, starts = self._inner
        return inner[starts]


Group = Collection | Assortment


def joined(parts: list[Array]) -> Array:
    """The parts end to end along their last axis."""
    return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=-1)


def group(sets: Sequence[ConvexSet]) -> Group:
    """Sets of one kind and one dimension, gathered."""
    kind = type(sets[0])
    if not kind._stackable:
        return Assortment(sets)
    fields = (np.array([getattr(each, field) for each in sets]) for field in kind._fields)
    return Collection(kind._from_fields(*fields))


def points(P: ArrayLike) -> Collection:
    """One `Point` for each row of ``P``.

    Like `balls` and `boxes`, this does not copy a float64 array: leave it unchanged while in use.

    >>> points([[0, 0], [4, 0], [0, 3]])[1]
    Point([4.0, 0.0])
    """
    return Collection(Point._from_fields(validate.frozen(P, "P", 2, copy=False)))


def balls(centers: ArrayLike, radii: ArrayLike) -> Collection:
    """One `Ball` for each row of ``centers``. ``radii`` has an entry for each, or one for all.

    >>> balls([[0, 0], [4, 0]], [1, 2])[1]
    Ball([4.0, 0.0], 2.0)
    """
    rows, sizes = (
        validate.frozen(centers, "centers", 2, copy=False),
        validate.numbers(radii, "radii"),
    )
    if sizes.shape not in ((), (len(rows),)):
        raise ValueError(f"radii has shape {sizes.shape}, but there are {len(rows)} centers")
    sizes = np.broadcast_to(sizes, len(rows))
    if sizes.min() < 0:
        raise ValueError(
            f"radii[{sizes.argmin()}] is negative ({sizes.min():g}); it must be at least 0"
        )
    return Collection(Ball._from_fields(rows, sizes))


def boxes(lowers: ArrayLike, uppers: ArrayLike) -> Collection:
    """One `Box` for each row of ``lowers`` and the same row of ``uppers``.

    >>> len(boxes([[0, 0], [4, 0]], [[1, 1], [5, 2]]))
    2
    """
    low = validate.frozen(lowers, "lowers", 2, copy=False)
    high = validate.frozen(uppers, "uppers", 2, copy=False)
    check_corners(low, "lowers", high, "uppers")
    return Collection(Box._from_fields(low, high))
