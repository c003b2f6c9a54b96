"""Points as targets: against the enclosing-ball libraries, and against ourselves."""

import tracemalloc
from collections.abc import Callable, Iterator

import cv2
import numpy as np
import shapely

import sibcore as sib
from sibcore.validate import Array

from . import miniball
from .report import Row, require_agreement, timed

MILLION = 10**6
_TURNS = 3


def _ours(points: Array) -> tuple[float, float]:
    return timed(lambda: sib.solve(sib.points(points)).radius)


def _against_the_fastest(work: str, points: Array, faster: float | None = None) -> Iterator[Row]:
    """Each peer gets its input in the form that it wants, made before the clock starts."""
    runners: dict[str, Callable[[], tuple[float, float]]] = {"ours": lambda: _ours(points)}
    if miniball.is_available():
        runners["cyminiball"] = lambda: miniball.timed_radius(points)
    if points.shape[1] == 2:
        single, line = points.astype(np.float32), shapely.linestrings(points)
        runners["OpenCV"] = lambda: timed(lambda: cv2.minEnclosingCircle(single)[1])
        runners["Shapely"] = lambda: timed(lambda: shapely.minimum_bounding_radius(line))
    # These races are close, and a machine's speed drifts, so everyone takes several turns.
    turns = [{name: run() for name, run in runners.items()} for _ in range(_TURNS if faster else 1)]
    peers = {name: min(turn[name] for turn in turns) for name in runners}
    ours, radius = peers.pop("ours")
    for name, (_, theirs) in peers.items():
        # OpenCV works in single precision, and pads its radius.
        require_agreement(f"{work}, {name}", radius, theirs, 1e-3 if name == "OpenCV" else 1e-9)
    if peers:
        name = min(peers, key=lambda each: peers[each][0])
        yield Row(work, ours, name, peers[name][0], faster=faster)


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    gaussian = rng.normal(size=(MILLION, 2))
    yield from _against_the_fastest("10⁶ Gaussian points, m = 2", gaussian, 2)
    yield from _against_the_fastest("10⁶ uniform points, m = 2", rng.uniform(size=(MILLION, 2)), 2)
    for m in (3, 10):
        yield from _against_the_fastest(
            f"10⁶ Gaussian points, m = {m}", rng.normal(size=(MILLION, m)), 2
        )
    yield from _against_the_fastest("10⁴ Gaussian points, m = 2", gaussian[: 10**4])
    yield from _against_the_fastest("100 Gaussian points, m = 2", gaussian[:100])

    large, base = rng.normal(size=(10 * MILLION, 2)), _ours(gaussian)[0]
    yield Row("10⁷ Gaussian points", _ours(large)[0], "ourselves on 10⁶", base, at_most=12)
    tracemalloc.start()
    sib.solve(sib.points(large))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield Row(
        "10⁷ points, extra memory",
        peak / 1e6,
        "the input",
        large.nbytes / 1e6,
        at_most=2,
        unit="MB",
    )
    ordered = gaussian[gaussian[:, 0].argsort()]
    yield Row("10⁶ sorted points", _ours(ordered)[0], "ourselves, unsorted", base, at_most=2)
    angles, base = rng.uniform(0, 2 * np.pi, 10**5), _ours(gaussian[: 10**5])[0]
    for noise in (1e-3, 1e-9):
        ring = np.column_stack([np.cos(angles), np.sin(angles)]) * rng.normal(1, noise, (10**5, 1))
        yield Row(
            f"10⁵ points within about {noise:g} of a circle",
            _ours(ring)[0],
            "ourselves, Gaussian",
            base,
            at_most=20,
        )
