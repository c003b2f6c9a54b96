"""A solution in the terms of the file that it came from."""

import json
import math

from ..norms import NAMES
from ..solver import Solution
from .target_file import TargetFile

_MOST_LISTED = 20


def shown_name(name: str, longest: int = 40) -> str:
    """A name from a file, on one short line and with nothing that a terminal would act on."""
    plain = "".join(character if character.isprintable() else " " for character in name)
    return plain if len(plain) <= longest else plain[: longest - 1] + "…"


def _center(targets: TargetFile, ball: Solution) -> list[float]:
    return (
        targets.projection.to_lonlat(ball.center) if targets.projection else ball.center
    ).tolist()


def as_json(targets: TargetFile, ball: Solution) -> str:
    """The result for programs."""
    rest = {key: getattr(ball, key) for key in ("radius", "lower_bound", "status", "active")}
    return json.dumps({"center": _center(targets, ball), **rest})


def describe(targets: TargetFile, ball: Solution) -> str:
    """The result in plain words."""
    center, unit = _center(targets, ball), f" {shown_name(targets.unit)}" if targets.unit else ""
    if targets.projection:
        where = f"longitude {center[0]:z.6f}, latitude {center[1]:z.6f}"
    else:
        decimals = 9 - math.floor(math.log10(ball.radius or max(map(abs, center)) or 1))
        where = f"({', '.join(f'{round(value, decimals):z.15g}' for value in center)}){unit}"
    lines = [
        f"Targets:     {len(targets):,}, under the {NAMES[ball.norm]} norm",
        f"Centre:      {where}",
        f"Radius:      {ball.radius:.9g}{unit}",
        f"Lower bound: {ball.lower_bound:.9g}{unit}",
        f"Status:      {ball.status}",
    ]
    if ball.status == "common_point":
        return "\n".join([*lines, "The centre lies in every target."])
    lines += [
        "Deciding targets:",
        *(f"  {shown_name(targets.names[i], 200)}" for i in ball.active[:_MOST_LISTED]),
    ]
    if len(ball.active) > _MOST_LISTED:
        lines.append(f"  and {len(ball.active) - _MOST_LISTED:,} more, which --json lists")
    return "\n".join(lines)
