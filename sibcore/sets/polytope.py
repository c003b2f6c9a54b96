"""Convex hulls of finitely many points."""

from functools import cached_property

import numpy as np

from .. import validate
from ..conic import NONNEGATIVE, ZERO, Member, Program
from ..norms import dot, dual, norm_subgradient, p_length, ratio, unit_ball
from ..validate import Array, ArrayLike
from .base import ROUNDING, ConvexSet

_PAIRS_AT_ONCE = 1 << 15  # of a point and an edge, so that a grid of points stays in the cache


class Polytope(ConvexSet):
    """The convex hull of the rows of ``vertices``. It may be flat: two rows make a segment.

    >>> float(Polytope([[0, 0], [4, 0], [0, 2]]).distance([2, 3], norm="sum"))
    2.0
    """

    _fields = ("vertices",)
    vertices: Array

    def __init__(self, vertices: ArrayLike) -> None:
        self._set(vertices=validate.frozen(vertices, "vertices", 2))

    def outline(self, lower: ArrayLike = (-10, -10), upper: ArrayLike = (10, 10)) -> Array:
        return self._corners

    @cached_property
    def _corners(self) -> Array:
        """The vertices that matter: in the plane the hull's, counterclockwise; elsewhere all."""
        return plane_hull(self.vertices) if self.dimension == 2 else self.vertices

    def _transformed(self, factor: float, shift: Array) -> ConvexSet:
        return Polytope(factor * self.vertices + shift)

    def _nearest(self, x: Array, p: float) -> tuple[Array, Array]:
        if self.dimension == 1:
            gap = x - np.clip(x, self.vertices.min(), self.vertices.max())
            return gap, np.sign(gap)
        if self.dimension > 2 and p != 2:
            return self._nearest_by_conic_form(x, p)
        rows = x.reshape(-1, self.dimension)
        gaps, normals = np.empty_like(rows), np.empty_like(rows)
        if self.dimension == 2:
            step = max(1, _PAIRS_AT_ONCE // len(self._corners))
            for start in range(0, len(rows), step):
                part = slice(start, start + step)
                gaps[part], normals[part] = _nearest_in_polygon(self._corners, rows[part], p)
        else:
            for i, row in enumerate(rows):
                gaps[i] = _shortest_in_hull(row - self.vertices)
            normals = norm_subgradient(gaps, 2)
        return gaps.reshape(x.shape), normals.reshape(x.shape)

    def _support(self, u: Array, origin: Array) -> Array:
        return (u @ (self.vertices - origin).T).max(axis=-1)

    def _member(self, program: Program) -> Member:
        corners = self._corners
        shares, total = program.variables(len(corners)), program.rows(ZERO, 1, 1)
        program.add(program.rows(NONNEGATIVE, 1, len(corners)), 1.0, shares)
        program.add(total, 1.0, shares)
        program.add_constant(total, -1.0)
        return Member(corners[:1], (corners - corners[0]).T, shares)

    def _box(self, near: Array) -> tuple[Array, Array]:
        return self.vertices.min(axis=0), self.vertices.max(axis=0)

    def _inner_points(self) -> Array:
        return self.vertices


def plane_hull(points: Array) -> Array:
    """The hull's corners, counterclockwise. Unlike Qhull, this accepts points on one line."""
    ordered = sorted(set(map(tuple, points.tolist())))

    def chain(sweep: list[tuple[float, ...]]) -> list[tuple[float, ...]]:
        kept: list[tuple[float, ...]] = []
        for x, y in sweep:
            while len(kept) > 1:
                (ax, ay), (bx, by) = kept[-2:]
                if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                    break
                kept.pop()
            kept.append((x, y))
        return kept[:-1]

    return np.array(chain(ordered) + chain(ordered[::-1]) or ordered)


def _nearest_in_polygon(corners: Array, x: Array, p: float) -> tuple[Array, Array]:
    edges = np.concatenate([corners[1:], corners[:1]]) - corners
    (ex, ey), each = edges.T, np.arange(len(x))
    dx, dy = x[:, :1] - corners[:, 0], x[:, 1:] - corners[:, 1]
    # Along an edge the distance is least at the foot of the perpendicular, or at a kink of the
    # norm.
    if p == 2:
        ax, ay = ex, ey
    elif p == 1:
        ax, ay = 1.0 * (abs(ex) >= abs(ey)), 1.0 * (abs(ex) < abs(ey))
    else:
        ax, ay = np.copysign(1.0, ex), np.copysign(1.0, ey)
    along = np.clip(ratio(dx * ax + dy * ay, ex * ax + ey * ay), 0.0, 1.0)
    gaps = np.array([dx - along * ex, dy - along * ey]).transpose(1, 2, 0)
    gap = gaps[each, p_length(gaps, p).argmin(axis=1)]

    # The subgradient is the unit normal that separates best: an edge's, or one the norm favours.
    outward = np.column_stack([ey, -ex])[edges.any(axis=1)]
    normals = np.concatenate([unit_ball(np.inf if p == 1 else 1), norm_subgradient(outward, 2)])
    normals /= p_length(normals, dual(p))[:, None]
    y, shape = x - corners[0], corners - corners[0]
    bases = np.concatenate(
        [(normals[:4] @ shape.T).argmax(axis=1), np.flatnonzero(edges.any(axis=1))]
    )
    margins = y @ normals.T - dot(normals, shape[bases])
    best = margins.argmax(axis=1)
    normal, margin = normals[best], margins[each, best]
    if p == 2:
        toward = norm_subgradient(gap, 2)
        beats_edges = dot(toward, y) - (toward @ shape.T).max(axis=1) > margin
        normal = np.where(beats_edges[:, None], toward, normal)
    return np.where(margin[:, None] > 0, gap, 0.0), normal


def _shortest_in_hull(points: Array) -> Array:
    """The shortest vector in the hull of the rows, by nonnegative least squares."""
    from scipy.optimize import nnls  # slow to import, and the plane does without it

    size = np.abs(points).max() or 1.0
    system = np.vstack([points.T / size, np.ones(len(points))])
    shares, _ = nnls(
        system, np.append(np.zeros(points.shape[1]), 1.0), maxiter=30 * max(system.shape)
    )
    shortest = shares @ points / shares.sum()
    if np.abs(shortest).max() <= ROUNDING * size:
        return np.zeros_like(shortest)
    # Near the hull, rounding tilts the vector; it should be perpendicular to the face it leaves.
    face = points[shares > 0]
    along_face = np.linalg.qr((face[1:] - face[0]).T)[0]
    return shortest - along_face @ (shortest @ along_face)
