"""The checks of chapter 12's exercises."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from pyproj import Geod

import sibcore as sib
from sibcore.exercises import Wrong, as_number, as_rows, as_vector, call, exercise
from sibcore.files.report import shown_name
from sibcore.pictures import Picture, Plane, number, pair
from sibcore.pictures.drawing import window_around
from sibcore.validate import Array

from .siting import counties, grid_axes

_TOWNS = [(32.6, 0.0), (-74.8, 40.2), (10.8, 59.9), (151.2, -33.9), (179.99, -16.8)]


@exercise
def local_map(function: Any) -> str:
    """Does ``function(place, center)`` keep distances to 1% within 10 km of the centre?"""
    earth, worst = Geod(ellps="WGS84"), 0.0
    first, second = np.triu_indices(8, 1)
    for center in np.array(_TOWNS):
        places = np.array(
            [earth.fwd(center[0], center[1], way, 10_000)[:2] for way in range(0, 360, 45)]
        )
        mapped = np.array(
            [as_vector(call(function, place, center), "your function's result") for place in places]
        )
        true = earth.inv(*places[first].T, *places[second].T)[2] / 1000
        drawn = np.linalg.norm(mapped[first] - mapped[second], axis=1)
        errors = np.abs(drawn / true - 1)
        k = errors.argmax()
        if errors[k] > 0.01:
            p, q = places[first[k]], places[second[k]]
            if abs(p[0] - q[0]) > 180:
                advice = "These two lie on either side of the 180th meridian."
            elif errors[k] > 100 and errors.min() < 0.01:
                advice = "Your map jumps between them. A difference of angles may be negative."
            elif center[1] == 0:
                advice = "This is at the equator, so check the length of a degree, in km."
            else:
                advice = "How long is a degree of longitude here? NumPy's angles are in radians."
            raise Wrong(
                f"The places {pair(p, 3)} and {pair(q, 3)} are {number(true[k])} km apart, but "
                f"{number(drawn[k])} km on your map. {advice}"
            )
        worst = max(worst, errors[k])
    return f"Around {len(_TOWNS)} centres, no distance is off by more than {worst:.2%}."


def _radius_without(excused: frozenset[int]) -> tuple[float, list[int]]:
    """The radius for the other counties, and those of them that are active."""
    kept = [i for i in range(len(counties())) if i not in excused]
    ball = sib.solve([counties()[i] for i in kept])
    return ball.radius, [kept[i] for i in ball.active]


def least_radius(count: int, excused: frozenset[int] = frozenset()) -> float:
    """The least radius when ``count`` more counties may be excused. Only an active one helps."""
    radius, active = _radius_without(excused)
    return min(least_radius(count - 1, excused | {i}) for i in active) if count else radius


@exercise
def two_excused(names: Any) -> str:
    """Does leaving out these two counties lower the radius as far as any two can?"""
    names = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else None
    if names is None or not all(isinstance(name, str) for name in names):
        raise TypeError('give a list of two names, such as ["Essex", "Ocean"]')
    known = {name.lower(): i for i, name in enumerate(counties().names)}
    excused = set()
    for name in names:
        if (key := name.lower().strip().removesuffix(" county")) not in known:
            raise Wrong(f"No county is called {shown_name(name)!r}: see counties.names.")
        excused.add(known[key])
    if len(excused) != 2:
        raise Wrong("Name two different counties.")
    radius, _ = _radius_without(frozenset(excused))
    finding = f"Without these two the radius is {number(radius)} km"
    if radius > least_radius(0) - 1e-6:
        raise Wrong(f"{finding}, as before: the counties that decide are all still there.")
    if (excess := radius - least_radius(2)) > 1e-6:
        raise Wrong(
            f"{finding}, and another pair does better by {number(excess, 3)} km. "
            "Who decides once one county has gone?"
        )
    return f"{finding}, and no other pair does better."


@exercise
def grid_radius(function: Any) -> str:
    """Does ``function(points, degrees)`` give the smallest radius on a turned street grid?"""
    rng = np.random.default_rng(12)
    angles = [0] * 8 + [45, 30, 10, 72, 90, 115, -20]  # a wrong formula should fail before a turn
    for trial, degrees in enumerate(angles):
        points = rng.integers(-9, 10, (3 + trial % 4, 2))
        given = as_number(call(function, points * 1.0, degrees), "your function's result")
        right, mirrored = (
            sib.solve(sib.points(points @ grid_axes(turn).T), 1).radius
            for turn in (degrees, -degrees)
        )
        if abs(given - right) > 1e-4:
            advice = ""
            if abs(given - mirrored) <= 1e-4:
                advice = " Your grid turns clockwise."
            elif abs(given - 2 * right) <= 1e-4:
                advice = " You found the diameter."
            elif degrees:
                advice = " It was right for the unturned grid. NumPy's angles are in radians."
            raise Wrong(
                f"For the points {points.tolist()} and a turn of {degrees}°, your function gives "
                f"{given:.4f}, but the radius is {right:.4f}.{advice}"
            )
    return f"It agrees with the solver on {len(angles)} problems."


@exercise
def hulls_mislead(first: Any, second: Any) -> str:
    """Does the hulls' only solution need ten times the best radius for these two finite sets?"""
    regions: list[Array] = [as_rows(first, "first"), as_rows(second, "second")]
    hulls = [sib.Polytope(region) for region in regions]
    gaps = np.linalg.norm(regions[0][:, None] - regions[1], axis=2)
    if gaps.min() == 0:
        raise Wrong("The regions share a point, so the best radius is 0. Keep them apart.")
    if len(sib.solution_set(hulls)) > 1:
        raise Wrong("The hulls have many solutions: they overlap, or face with parallel sides.")
    x = sib.solve(hulls).center
    trip = max(np.linalg.norm(region - x, axis=1).min() for region in regions)
    best = gaps.min() / 2
    finding = (
        f"From the hulls' solution {pair(x)} the longest trip is {number(trip, 3)}, which is "
        f"{number(trip / best)} times the best."
    )
    if trip < (10 - 1e-9) * best:
        plane = Plane(*window_around(np.vstack([*regions, x - trip, x + trip])))
        plane.ball(x, trip, role="wrong", dashed=True)
        for region, hull in zip(regions, hulls, strict=True):
            plane.region(hull.outline(), "target", fill=0.1, dashed=True, width=1)
            plane.dots(region, "target")
        i, j = np.unravel_index(gaps.argmin(), gaps.shape)
        plane.ball((regions[0][i] + regions[1][j]) / 2, best)
        plane.point(x, "x*")
        raise Wrong(
            f"{finding} Let the hulls come closest far from the points of one region.",
            Picture(plane, alt=finding),
        )
    return finding
