"""Euclidean balls, measured in any of the three norms."""

import math

import numpy as np

from .. import validate
from ..conic import Member, Program
from ..norms import dot, norm_subgradient, p_length, ratio, row_distances, unit_ball
from ..validate import Array, ArrayLike
from .base import ConvexSet, PlaneOracle


class Ball(ConvexSet):
    """The Euclidean ball with this centre and radius, whatever norm measures the distance to it.

    >>> float(Ball([0, 0], 5).distance([5, 6], norm="max"))
    2.0
    """

    _fields = ("center", "radius")
    _stackable = True
    center: Array
    radius: float

    def __init__(self, center: ArrayLike, radius: float) -> None:
        self._set(
            center=validate.frozen(center, "center", 1),
            radius=validate.nonnegative(radius, "radius"),
        )

    def outline(self, lower: ArrayLike = (-10, -10), upper: ArrayLike = (10, 10)) -> Array:
        return self.center + self.radius * unit_ball(2)

    def _transformed(self, factor: float, shift: Array) -> ConvexSet:
        return Ball(factor * self.center + shift, factor * self.radius)

    def _nearest(self, x: Array, p: float) -> tuple[Array, Array]:
        y, radius = x - self.center, np.asarray(self.radius)[..., None]
        beyond = np.maximum(p_length(y, 2)[..., None] - radius, 0.0)
        toward = norm_subgradient(y, p)
        if p == 2:
            return beyond * toward, toward
        gap, normal = (_nearest_in_sum_norm if p == 1 else _nearest_in_max_norm)(y, radius)
        return np.where(beyond > 0, gap, 0.0), np.where(
            normal.any(-1, keepdims=True), normal, toward
        )

    def _distance(self, x: Array, p: float) -> Array:
        if p != 2:
            return super()._distance(x, p)
        return np.maximum(p_length(np.subtract(x, self.center, order="F"), 2) - self.radius, 0.0)

    def _upper_bound(self, x: Array, p: float) -> Array:
        """The distance to the point that is nearest in the Euclidean norm."""
        to_center = row_distances(self.center, x, 2)
        beyond = np.maximum(to_center - self.radius, 0.0)
        return beyond if p == 2 else ratio(beyond, to_center) * row_distances(self.center, x, p)

    def _support(self, u: Array, origin: Array) -> Array:
        return dot(u, self.center - origin) + self.radius * p_length(u, 2)

    def _member(self, program: Program) -> Member:
        centers, radii = np.atleast_2d(self.center), np.reshape(self.radius, (-1, 1))
        if program.p == 2:
            return Member(centers, allowance=radii)
        directions = program.unit_ball_variables(*centers.shape)
        return Member(centers, radii[..., None], directions[..., None])

    def _box(self, near: Array) -> tuple[Array, Array]:
        radius = np.asarray(self.radius)[..., None]
        return self.center - radius, self.center + radius

    def _inner_ball(self, x: Array) -> tuple[Array, Array]:
        return self.center, np.asarray(self.radius)

    def _plane_oracle(self, p: float) -> PlaneOracle:
        if p != 2:
            return super()._plane_oracle(p)
        (a, b), radius = self.center.tolist(), self.radius

        def subgradient(x: float, y: float) -> tuple[float, float]:
            size = math.hypot(x - a, y - b)
            return ((x - a) / size, (y - b) / size) if size > radius else (0.0, 0.0)

        return lambda x, y: max(math.hypot(x - a, y - b) - radius, 0.0), subgradient


def _nearest_in_sum_norm(y: Array, radius: Array) -> tuple[Array, Array]:
    """The nearest point is y clipped to [-level, level], so that it lies on the sphere."""
    squares = np.sort(y * y, axis=-1)
    smaller = np.cumsum(squares, axis=-1) - squares
    clipped_count = np.arange(y.shape[-1], 0, -1)
    level = np.sqrt(((radius**2 - smaller) / clipped_count).max(axis=-1, keepdims=True))
    nearest = np.clip(y, -level, level)
    return y - nearest, ratio(nearest, level)


def _nearest_in_max_norm(y: Array, radius: Array) -> tuple[Array, Array]:
    """The nearest point is y with each coordinate moved toward 0 by the distance, or to 0."""
    largest = np.abs(y).max(axis=-1, keepdims=True)
    shortfall = largest - np.abs(y)
    ordered, k = np.sort(shortfall, axis=-1), np.arange(1, y.shape[-1] + 1)
    mean = np.cumsum(ordered, axis=-1) / k
    spread = np.cumsum(ordered**2, axis=-1) / k - mean**2
    # If k coordinates stay nonzero, the largest ends at `heights`; it must clear the k-th
    # shortfall.
    room = radius**2 / k - spread
    heights = mean + np.sqrt(np.maximum(room, 0.0))
    height = np.where((room >= 0) & (heights >= ordered), heights, np.inf).min(-1, keepdims=True)
    nearest = np.sign(y) * np.maximum(height - shortfall, 0.0)
    distance = np.maximum(largest - height, 0.0)
    return np.clip(y, -distance, distance), ratio(nearest, p_length(nearest, 1)[..., None])
