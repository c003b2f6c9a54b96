"""The smallest ball that meets each of several closed convex sets, in three norms."""

from .norms import dual as dual_norm
from .norms import length
from .objective import active_set, distances, max_distance
from .pictures import draw, show
from .sets import (
    Ball,
    Box,
    Collection,
    ConvexSet,
    Ellipsoid,
    HalfSpace,
    HyperbolaRegion,
    Line,
    Point,
    Polytope,
    Square,
    balls,
    boxes,
    points,
)
from .solver import AccuracyError, Solution, solve
from .subdifferentials import subdifferential
from .subgradient import Run, subgradient_method

__all__ = [
    "AccuracyError",
    "Ball",
    "Box",
    "Collection",
    "ConvexSet",
    "Ellipsoid",
    "HalfSpace",
    "HyperbolaRegion",
    "Line",
    "Point",
    "Polytope",
    "Run",
    "Solution",
    "Square",
    "active_set",
    "balls",
    "boxes",
    "distances",
    "draw",
    "dual_norm",
    "length",
    "max_distance",
    "points",
    "show",
    "solve",
    "subdifferential",
    "subgradient_method",
]
