"""What every kind of set offers, and what a new kind has to supply."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Self

import numpy as np

from .. import validate
from ..conic import Member, Program
from ..norms import Norm, dot, dual, exponent, p_length, ratio
from ..validate import Array, ArrayLike, Indices

# The distance and a subgradient in the plane, as functions of two plain floats.
PlaneOracle = tuple[Callable[[float, float], float], Callable[[float, float], Any]]

# Relative to a set's size, a gap this small is rounding and the point counts as inside.
ROUNDING = 8 * np.finfo(float).eps
_SQUEEZED = 1e-12
_SHRINKINGS = (np.inf, 1e4, 1e3, 1e5)


class ConvexSet(ABC):
    """A nonempty closed convex set. Sets are immutable.

    In every method ``x`` or ``u`` has shape ``(..., m)``, and ``norm`` is 1, 2, ``math.inf``,
    ``"sum"``, ``"euclidean"`` or ``"max"``.
    """

    bounded: ClassVar[bool] = True
    # The attributes that define the set, in the order of the constructor. The first has shape
    # (..., m).
    _fields: ClassVar[tuple[str, ...]] = ()
    # Whether the formulas still hold when each field gains a leading axis, one entry for each set.
    _stackable: ClassVar[bool] = False
    # Directions in which the boundary nears a line that it never reaches.
    _asymptotes: ClassVar[tuple[tuple[float, ...], ...]] = ()

    @property
    def dimension(self) -> int:
        """The m of the space that holds the set."""
        return int(getattr(self, self._fields[0]).shape[-1])

    def distance(self, x: ArrayLike, norm: Norm = 2) -> Array:
        r"""The distance :math:`d(x;\Omega) = \min_{w\in\Omega} \|x - w\|`."""
        return self._distance(validate.vectors(x, "x", self.dimension), exponent(norm))

    def project(self, x: ArrayLike, norm: Norm = 2) -> Array:
        """A point of the set nearest to ``x``. The sum and max norms may allow many."""
        return self._project(validate.vectors(x, "x", self.dimension), exponent(norm))

    def subgradient(self, x: ArrayLike, norm: Norm = 2) -> Array:
        r"""One element of :math:`\partial d(x;\Omega)`, which is 0 where ``x`` is in the set."""
        gap, normal = self._nearest(validate.vectors(x, "x", self.dimension), exponent(norm))
        return np.where(gap.any(axis=-1, keepdims=True), normal, 0.0) + 0.0  # + 0.0 clears -0.0

    def support(self, u: ArrayLike) -> Array:
        r"""The support function :math:`\sigma(u) = \sup_{w\in\Omega} \langle u, w\rangle`."""
        u = validate.vectors(u, "u", self.dimension)
        return self._support(u, np.zeros(self.dimension))[()]

    @abstractmethod
    def outline(self, lower: ArrayLike = (-10, -10), upper: ArrayLike = (10, 10)) -> Array:
        """A plane set as a counterclockwise polygon, for drawing.

        An unbounded set is cut off somewhere outside the window from ``lower`` to ``upper``.
        """

    def transformed(self, factor: float = 1.0, shift: ArrayLike = 0.0) -> "ConvexSet":
        """The set ``factor * self + shift``, for a positive ``factor``."""
        if validate.scalar(factor, "factor") <= 0:
            raise ValueError(f"factor must be positive, not {factor}")
        offset = validate.numbers(shift, "shift")
        if offset.ndim:
            validate.vectors(offset, "shift", self.dimension)
        return self._transformed(factor, offset + np.zeros(self.dimension))

    def _transformed(self, factor: float, shift: Array) -> "ConvexSet":
        raise TypeError(f"a {type(self).__name__} cannot be moved or resized")

    @abstractmethod
    def _nearest(self, x: Array, p: float) -> tuple[Array, Array]:
        """The gap x - w to a nearest point w, and a normal at w of dual length 1.

        The normal is a subgradient. Where the gap is 0 it matters only on a curved boundary.
        """

    @abstractmethod
    def _support(self, u: Array, origin: Array) -> Array:
        """The supremum of <u, w - origin>. Subtracting first keeps the digits far from 0."""

    @abstractmethod
    def _member(self, program: Program) -> Member:
        """The conic form: add the variables and rows that describe a point of the set."""

    @abstractmethod
    def _box(self, near: Array) -> tuple[Array, Array]:
        """Corners of a box around the set or, if it is unbounded, around a telling part of it."""

    def _distance(self, x: Array, p: float) -> Array:
        return p_length(self._nearest(x, p)[0], p)

    def _upper_bound(self, x: Array, p: float) -> Array:
        """For a stack of sets and one point: the distances, or larger numbers that cost less."""
        return self._distance(x, p)

    def _reaching(self, x: Array, p: float, least: float) -> tuple[Indices, Array]:
        """For a stack: the sets whose `_upper_bound` is ``least`` or more, and those bounds."""
        return at_least(self._upper_bound(x, p), least)

    def _project(self, x: Array, p: float) -> Array:
        return x - self._nearest(x, p)[0]

    def _inner_points(self) -> Array:
        """Some points of the set: the distance to the nearest is a cheap upper bound."""
        return self._project(np.zeros((1, self.dimension)), 2)

    def _inner_ball(self, x: Array) -> tuple[Array, Array]:
        """The centre and radius of a Euclidean ball in the set that is as near to x as the set."""
        nearest = self._project(x, 2)
        return nearest, np.zeros(nearest.shape[:-1])

    def _normal_space(self, u: Array) -> Array:
        """The projector onto the directions in which u can move and keep a finite support."""
        return np.eye(self.dimension)

    def _recedes(self, direction: Array) -> bool:
        """Whether moving in ``direction`` never leaves the set."""
        return False

    def _plane_oracle(self, p: float) -> PlaneOracle:
        """Override with plain floats to spare the subgradient method NumPy's cost per call."""
        return (
            lambda x, y: float(self._distance(np.array([x, y]), p)),
            lambda x, y: self.subgradient((x, y), p).tolist(),
        )

    def _nearest_by_conic_form(self, x: Array, p: float) -> tuple[Array, Array]:
        """`_nearest` where no formula exists: a small conic program for each point outside."""
        gaps, normals = (np.array(part) for part in self._nearest(x, 2))
        for at in np.ndindex(x.shape[:-1]):
            if gaps[at].any():
                gaps[at], normals[at] = self._squeezed(x[at], gaps[at], p)
        return gaps, normals

    def _squeezed(self, x: Array, gap: Array, p: float) -> tuple[Array, Array]:
        """Improve the Euclidean gap and normal until the two give the same distance.

        Close to the boundary the set dwarfs the gap, so later attempts shrink it toward the gap.
        """
        lower, upper = self._box(x)
        size, normal = p_length(gap, p) + (upper - lower).max(), gap / p_length(gap, dual(p))
        for attempt, shrinking in enumerate(_SHRINKINGS):
            if p_length(gap, p) + self._support(normal, x) <= _SQUEEZED * size:
                break
            factor = min(1.0, shrinking * p_length(gap, p) / size)
            nearby = self._transformed(1.0, gap - x)._transformed(factor, -gap)
            program = Program(np.zeros_like(x), factor * size / 2**attempt, p)
            member = nearby._member(program)
            program.reach(member)
            program.fix_center()
            answer = program.solve()
            assert member.weights is not None
            found = -member.base[0] - dot(member.weights, answer.values[member.variables]).ravel()
            gap = min(gap, found + self._nearest(x - found, 2)[0], key=lambda g: p_length(g, p))
            other = ratio(answer.duals[0], p_length(answer.duals[0], dual(p)))
            normal = min(normal, other, key=lambda u: self._support(u, x))
        return gap, normal

    @classmethod
    def _from_fields(cls, *values: Any) -> Self:
        """Build without validation, from fields that are known to be good."""
        made = object.__new__(cls)
        made.__dict__.update(zip(cls._fields, values, strict=True))
        return made

    def _set(self, **fields: Any) -> None:
        self.__dict__.update(fields)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self._fields:
            raise AttributeError(f"sets are immutable: make a new {type(self).__name__} instead")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        shown = (repr(np.asarray(getattr(self, field)).tolist()) for field in self._fields)
        return f"{type(self).__name__}({', '.join(shown)})"


def at_least(values: Array, least: float) -> tuple[Indices, Array]:
    """Where the values are ``least`` or more, and the values there."""
    (kept,) = (values >= least).nonzero()
    return kept, values[kept]


def reach_of_window(point: Array, lower: ArrayLike, upper: ArrayLike) -> float:
    """A distance that takes one from ``point`` well beyond the window, in any direction."""
    return 2 * float(np.abs(np.array([lower, upper]) - point).max(axis=0).sum())
