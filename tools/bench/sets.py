"""Balls, boxes and polygons as targets, against CVXPY."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import sibcore as sib
from sibcore import paper
from sibcore.norms import NAMES
from sibcore.validate import Array

from . import models
from .report import Row, require_agreement, timed

# The work, its norm, the least speed-up, how we build the targets, and how CVXPY solves it.
Case = tuple[str, float, float, Callable[[], Any], Callable[[float], float]]


def _polygon(rng: np.random.Generator) -> Array:
    angles = np.sort(rng.uniform(0, 2 * np.pi, rng.integers(4, 41)))
    return 10 * rng.normal(size=2) + rng.uniform(0.2, 2) * np.column_stack(
        [np.cos(angles), np.sin(angles)]
    )


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    for m in (2, 10):
        centers, sizes = 10 * rng.normal(size=(10**4, m)), rng.uniform(0, 1, (10**4, m))
        disks, corners = (centers, sizes[:, 0].copy()), (centers - sizes, centers + sizes)
        for p in NAMES:
            yield (
                f"10⁴ balls, m = {m}",
                p,
                50,
                partial(sib.balls, *disks),
                partial(models.balls, *disks),
            )
        for p in NAMES:
            yield (
                f"10⁴ boxes, m = {m}",
                p,
                50,
                partial(sib.boxes, *corners),
                partial(models.boxes, *corners),
            )
    disks = 10 * rng.normal(size=(2000, 100)), rng.uniform(0, 1, 2000)
    yield "2,000 balls, m = 100", 2, 10, partial(sib.balls, *disks), partial(models.balls, *disks)
    shapes = [_polygon(rng) for _ in range(3000)]
    for p in NAMES:
        yield (
            "3,000 polygons",
            p,
            20,
            lambda: list(map(sib.Polytope, shapes)),
            partial(models.polygons, shapes),
        )
    middles, halves = (
        np.array(paper.EUCLIDEAN.centers, float),
        np.array(paper.EUCLIDEAN.radii)[:, None],
    )
    corners = middles - halves, middles + halves
    for p in NAMES:
        yield (
            "the seven squares",
            p,
            3,
            partial(sib.boxes, *corners),
            partial(models.boxes, *corners),
        )


def _radius(build: Callable[[], Any], p: float) -> float:
    return sib.solve(build(), p).radius


def rows() -> Iterator[Row]:
    for work, p, faster, build, model in cases():
        name = f"{work}, {NAMES[p]} norm"
        (ours, radius), (theirs, their_radius) = (
            timed(partial(_radius, build, p)),
            timed(partial(model, p)),
        )
        require_agreement(name, radius, their_radius, 1e-6)
        yield Row(name, ours, "CVXPY", theirs, faster=faster)
