"""One row of the benchmark's table, and the way that everything is timed."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")
HEADER = "| Work | Ours | Against | Theirs | Ratio | Target | Met |\n|---|---|---|---|---|---|---|"


@dataclass(frozen=True)
class Row:
    """Our cost and another's. The target is a least speed-up, or a most for ours over theirs."""

    work: str
    ours: float
    against: str
    theirs: float
    faster: float | None = None
    at_most: float | None = None
    unit: str = "ms"

    def __str__(self) -> str:
        speedup = self.theirs / self.ours
        ratio = f"{speedup:.1f}× faster" if speedup >= 1 else f"{1 / speedup:.1f}× slower"
        target, met = "none", ""
        if self.faster:
            target, met = f"{self.faster:g}× faster", "yes" if speedup >= self.faster else "**no**"
        elif self.at_most:
            ratio, target = f"{1 / speedup:.2f}×", f"at most {self.at_most:g}×"
            met = "yes" if 1 / speedup <= self.at_most else "**no**"
        ours, theirs = (
            f"{cost:,.{0 if cost >= 100 else 1 if cost >= 1 else 3}f} {self.unit}"
            for cost in (self.ours, self.theirs)
        )
        return f"| {self.work} | {ours} | {self.against} | {theirs} | {ratio} | {target} | {met} |"


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """The least milliseconds in two seconds' runs, or in three slow ones, and the result."""
    times: list[float] = []
    gc.collect()
    while sum(times) < 2000 or (len(times) < 3 and sum(times) < 12_000):
        start = time.perf_counter()
        result = work()
        times.append(1000 * (time.perf_counter() - start))
    return min(times), result


def require_agreement(work: str, ours: float, theirs: float, tolerance: float) -> None:
    """Stop the benchmark if two radii differ, since their times then mean nothing."""
    if not abs(ours - theirs) <= tolerance * ours:
        raise SystemExit(f"{work}: our radius is {ours!r}, and theirs is {theirs!r}.")
