"""Points, boxes and squares: the sets whose nearest point is the same in every norm."""

import math
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from scipy.spatial.distance import cdist

from .. import validate
from ..conic import NONNEGATIVE, Member, Program
from ..norms import dot, norm_subgradient, p_length, row_distances
from ..validate import Array, ArrayLike, Indices
from .base import ROUNDING, ConvexSet, PlaneOracle, at_least


class Point(ConvexSet):
    """The set that holds ``p`` alone.

    >>> float(Point([0, 0]).distance([3, 4], norm="sum"))
    7.0
    """

    _fields = ("p",)
    _stackable = True
    p: Array

    def __init__(self, p: ArrayLike) -> None:
        self._set(p=validate.frozen(p, "p", 1))

    def outline(self, lower: ArrayLike = (-10, -10), upper: ArrayLike = (10, 10)) -> Array:
        return self.p[None]

    def _transformed(self, factor: float, shift: Array) -> ConvexSet:
        return Point(factor * self.p + shift)

    def _nearest(self, x: Array, p: float) -> tuple[Array, Array]:
        gap = x - self.p
        return gap, norm_subgradient(gap, p)

    def _distance(self, x: Array, p: float) -> Array:
        # Column by column is several times quicker than row by row when the rows are short.
        return p_length(np.subtract(x, self.p, order="F"), p)

    def _upper_bound(self, x: Array, p: float) -> Array:
        return row_distances(self.p, x, p)

    def _reaching(self, x: Array, p: float, least: float) -> tuple[Indices, Array]:
        if p != 2:
            return super()._reaching(x, p, least)
        # The square roots would take as long as all the rest.
        kept, squares = at_least(
            cdist(x[None], self.p, "sqeuclidean")[0], least * abs(least) * (1 - ROUNDING)
        )
        return kept, np.sqrt(squares)

    def _project(self, x: Array, p: float) -> Array:
        return self.p + np.zeros_like(x)

    def _support(self, u: Array, origin: Array) -> Array:
        return dot(u, self.p - origin)

    def _member(self, program: Program) -> Member:
        return Member(np.atleast_2d(self.p))

    def _box(self, near: Array) -> tuple[Array, Array]:
        return self.p, self.p

    def _plane_oracle(self, p: float) -> PlaneOracle:
        return _rectangle_oracle(self.p, self.p, p)


class Box(ConvexSet):
    """The box of all ``x`` with ``lower <= x <= upper`` in each coordinate.

    >>> Box([0, 0], [2, 1]).project([3, 0.5]).tolist()
    [2.0, 0.5]
    """

    _fields: ClassVar[tuple[str, ...]] = ("lower", "upper")
    _stackable = True
    lower: Array
    upper: Array

    def __init__(self, lower: ArrayLike, upper: ArrayLike) -> None:
        self._set(
            lower=validate.frozen(lower, "lower", 1), upper=validate.frozen(upper, "upper", 1)
        )
        check_corners(self.lower, "lower", self.upper, "upper")

    def outline(self, lower: ArrayLike = (-10, -10), upper: ArrayLike = (10, 10)) -> Array:
        (left, bottom), (right, top) = self.lower, self.upper
        return np.array([[right, top], [left, top], [left, bottom], [right, bottom]])

    def _transformed(self, factor: float, shift: Array) -> ConvexSet:
        return Box(factor * self.lower + shift, factor * self.upper + shift)

    def _nearest(self, x: Array, p: float) -> tuple[Array, Array]:
        gap = x - self._project(x, p)
        return gap, norm_subgradient(gap, p)

    def _distance(self, x: Array, p: float) -> Array:
        below, above = np.subtract(self.lower, x, order="F"), np.subtract(x, self.upper, order="F")
        return p_length(np.maximum(np.maximum(below, above), 0.0), p)

    def _project(self, x: Array, p: float) -> Array:
        return np.minimum(np.maximum(x, self.lower), self.upper)

    def _support(self, u: Array, origin: Array) -> Array:
        return dot(u, np.where(u > 0, self.upper, self.lower) - origin)

    def _member(self, program: Program) -> Member:
        lower, widths = np.atleast_2d(self.lower, self.upper - self.lower)
        fractions = program.variables(*lower.shape)
        at_least_0, at_most_1 = program.rows(NONNEGATIVE, 2, lower.size)
        program.add(at_least_0, 1.0, fractions.ravel())
        program.add(at_most_1, -1.0, fractions.ravel())
        program.add_constant(at_most_1, 1.0)
        return Member(lower, widths[..., None], fractions[..., None])

    def _box(self, near: Array) -> tuple[Array, Array]:
        return self.lower, self.upper

    def _plane_oracle(self, p: float) -> PlaneOracle:
        return _rectangle_oracle(self.lower, self.upper, p)


class Square(Box):
    """The box that reaches ``radius`` from ``center`` along each axis; a cube beyond the plane.

    >>> float(Square([0, 0], 1).distance([4, 5], norm="max"))
    4.0
    """

    _fields = ("center", "radius", "lower", "upper")
    center: Array
    radius: float

    def __init__(self, center: ArrayLike, radius: float) -> None:
        middle, half = validate.frozen(center, "center", 1), validate.nonnegative(radius, "radius")
        self._set(center=middle, radius=half, lower=middle - half, upper=middle + half)
        self.lower.setflags(write=False)
        self.upper.setflags(write=False)

    def _transformed(self, factor: float, shift: Array) -> ConvexSet:
        return Square(factor * self.center + shift, factor * self.radius)

    def __repr__(self) -> str:
        return f"Square({self.center.tolist()}, {self.radius})"


def check_corners(lower: Array, lower_name: str, upper: Array, upper_name: str) -> None:
    """Refuse corners that describe no box."""
    validate.same_shape(lower, lower_name, upper, upper_name)
    if (lower > upper).any():
        where = np.argwhere(lower > upper)[0].tolist()
        raise ValueError(
            f"{lower_name}{where} = {lower[tuple(where)]:g} is above "
            f"{upper_name}{where} = {upper[tuple(where)]:g}"
        )


def _sign(a: float) -> float:
    return 1.0 if a > 0 else -1.0 if a < 0 else 0.0


def _unit(a: float, b: float) -> tuple[float, float]:
    size = math.hypot(a, b) or 1.0
    return a / size, b / size


_PLANE_NORMS: dict[float, tuple[Callable[..., float], Callable[..., Any]]] = {
    1: (lambda a, b: abs(a) + abs(b), lambda a, b: (_sign(a), _sign(b))),
    2: (math.hypot, _unit),
    math.inf: (
        lambda a, b: max(abs(a), abs(b)),
        lambda a, b: (_sign(a), 0.0) if abs(a) >= abs(b) else (0.0, _sign(b)),
    ),
}


def _rectangle_oracle(lower: Array, upper: Array, p: float) -> PlaneOracle:
    (left, bottom), (right, top) = lower.tolist(), upper.tolist()

    def of_gap(function: Callable[[float, float], Any]) -> Callable[[float, float], Any]:
        return lambda x, y: function(
            x - right if x > right else x - left if x < left else 0.0,
            y - top if y > top else y - bottom if y < bottom else 0.0,
        )

    size, direction = _PLANE_NORMS[p]
    return of_gap(size), of_gap(direction)
