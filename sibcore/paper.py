"""The data and printed tables of the paper's three experiments.

The source is Nam, An and Salinas, *Applications of Convex Analysis to the Smallest Intersecting
Ball Problem*, arXiv:1105.2132, Examples 4.3, 4.5 and 4.7. Every run uses the step 1/k.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from .sets import Square
from .subgradient import Run, subgradient_method


class Row(NamedTuple):
    """A printed row: its label k, a point, a best value, and which iterate it ``shows``."""

    k: int
    x: float
    y: float
    value: float
    shows: int


@dataclass(frozen=True)
class Experiment:
    """Square targets, a norm and a start, with the table that the paper prints for them."""

    name: str
    norm: float
    centers: tuple[tuple[float, float], ...]
    radii: tuple[float, ...]
    start: tuple[float, float]
    table: tuple[Row, ...]

    @property
    def targets(self) -> list[Square]:
        """The squares, in the paper's order."""
        return [
            Square(center, radius) for center, radius in zip(self.centers, self.radii, strict=True)
        ]

    def run(self, steps: int | None = None) -> Run:
        """Run the subgradient method, by default as far as the table goes."""
        steps = self.table[-1].k if steps is None else steps
        return subgradient_method(self.targets, self.start, self.norm, steps)

    def computed_table(self, run: Run) -> list[Row]:
        """Our numbers for each printed row that ``run`` reaches."""
        rows = []
        for row in (each for each in self.table if each.shows <= len(run.values)):
            (x, y), value = run.iterates[row.shows - 1].tolist(), run.best_values[row.shows - 1]
            rows.append(row._replace(x=x, y=y, value=float(value)))
        return rows


EUCLIDEAN = Experiment(
    name="Example 4.3",
    norm=2,
    centers=((-8, 8), (-7, 0), (-4, -1), (2, 0), (2, -6), (7, 1), (6, 5)),
    radii=(1, 2, 3, 0.5, 2, 1, 1),
    start=(2, 2),
    table=(
        Row(1, 2.00000, 2.00000, 10.29563, shows=1),
        Row(1_000, -1.05477, 3.05560, 7.13408, shows=1_001),
        Row(10_000, -1.05562, 3.05553, 7.13408, shows=10_001),
        Row(100_000, -1.05555, 3.05555, 7.13408, shows=100_001),
        Row(400_000, -1.05556, 3.05556, 7.13408, shows=400_001),
        Row(800_000, -1.05556, 3.05556, 7.13408, shows=800_001),
        Row(1_000_000, -1.05556, 3.05556, 7.13408, shows=1_000_001),
    ),
)

SUM = Experiment(
    name="Example 4.5",
    norm=1,
    centers=((-5, 3), (-3, 0), (-2, -3), (0, -8), (4, -3), (3, 0), (5, 4)),
    radii=(1, 1, 1, 1, 1, 1, 1),
    start=(2, 0),
    table=(
        Row(1, 2.00000, 0.00000, 8.00000, shows=1),
        Row(10, 0.67500, -0.17897, 6.85397, shows=10),
        Row(100, 0.49999, -0.25853, 6.75040, shows=100),
        Row(1_000, 0.50000, -0.25049, 6.75040, shows=1_000),
        Row(10_000, 0.50000, -0.25004, 6.75004, shows=10_000),
        Row(100_000, 0.50000, -0.25000, 6.75000, shows=100_000),
        Row(200_000, 0.50000, -0.25000, 6.75000, shows=200_000),
    ),
)

# The table belongs to a third centre of (2, -6), though the paper's text lists (2, -5).
MAX = Experiment(
    name="Example 4.7",
    norm=math.inf,
    centers=((-5, 7), (-2, 0), (2, -6), (7, -2), (3, 2), (7, 8)),
    radii=(1, 1, 0.5, 1, 2, 0.5),
    start=(-2, 3),
    table=(
        Row(1, -2.00000, 3.00000, 8.50000, shows=1),
        Row(10, -0.52500, 1.54603, 7.04603, shows=11),
        Row(100, 0.02973, 1.00990, 6.50000, shows=101),
        Row(1_000, 0.02973, 1.00100, 6.50000, shows=1_001),
        Row(10_000, 0.02973, 1.00010, 6.50000, shows=10_001),
        Row(100_000, 0.02973, 1.00000, 6.50000, shows=100_000),
        Row(200_000, 0.02973, 1.00000, 6.50000, shows=200_001),
    ),
)

MAX_AS_PRINTED = replace(MAX, centers=(*MAX.centers[:2], (2, -5), *MAX.centers[3:]))

EXPERIMENTS = (EUCLIDEAN, SUM, MAX)
