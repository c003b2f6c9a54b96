"""Reading and solving a large table: time and memory should grow in proportion to it."""

import tempfile
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import sibcore as sib

from .report import Row, timed


def _cost(count: int) -> tuple[float, float]:
    """Milliseconds and peak megabytes for a file of named places."""
    places = np.random.default_rng(0).uniform((5, 45), (10, 50), (count, 2)).tolist()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "places.csv")
        path.write_text(
            "name,lon,lat\n" + "".join(f"P{i},{a:.6f},{b:.6f}\n" for i, (a, b) in enumerate(places))
        )
        milliseconds, _ = timed(lambda: sib.solve(sib.read_targets(path)))
        tracemalloc.start()
        sib.solve(sib.read_targets(path))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return milliseconds, peak / 1e6


def rows() -> Iterator[Row]:
    (time, memory), (less_time, less_memory) = _cost(10**6), _cost(10**5)
    yield Row("a CSV file of 10⁶ places", time, "ourselves on 10⁵", less_time, at_most=15)
    yield Row(
        "the same file, memory", memory, "ourselves on 10⁵", less_memory, at_most=12, unit="MB"
    )
