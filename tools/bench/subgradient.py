"""The paper's million-step run, against a plain loop written for its seven squares."""

import math
from collections.abc import Iterator

from sibcore import paper, subgradient_method

from .report import Row, timed

STEPS = 1_000_000


def plain_loop() -> tuple[float, float]:
    """The same steps with nothing checked and nothing recorded."""
    squares = [(*each.lower.tolist(), *each.upper.tolist()) for each in paper.EUCLIDEAN.targets]
    x, y = map(float, paper.EUCLIDEAN.start)
    for k in range(1, STEPS + 1):
        far = gx = gy = 0.0
        for left, bottom, right, top in squares:
            dx = x - right if x > right else x - left if x < left else 0.0
            dy = y - top if y > top else y - bottom if y < bottom else 0.0
            distance = math.hypot(dx, dy)
            if distance > far:
                far, gx, gy = distance, dx, dy
        x, y = x - gx / far / k, y - gy / far / k
    return x, y


def rows() -> Iterator[Row]:
    example = paper.EUCLIDEAN
    ours, run = timed(
        lambda: subgradient_method(example.targets, example.start, steps=STEPS, progress=False)
    )
    theirs, last = timed(plain_loop)
    if math.dist(last, run.iterates[-1]) > 1e-5:
        raise SystemExit("The two subgradient runs disagree.")
    yield Row("10⁶ subgradient steps, seven squares", ours, "a plain loop", theirs, at_most=3)
