"""The checks of chapter 7's exercises."""

from typing import Any

import numpy as np

import sibcore as sib
from sibcore.exercises import Wrong, as_number, as_targets, as_vector, call, exercise
from sibcore.pictures import Picture, Plane, name_of, names_of, number, pair
from sibcore.pictures.drawing import window_around
from sibcore.validate import Array

from .construction import Disks, from_inside, gap_opposite, kind_of, meeting_pair, widest_angle

CORNERS = np.array([[-1.0, 1], [7, 7], [4, 0]])
ROUNDING = 1e-3  # lets four decimals pass


def _picture(disks: Disks, circle: sib.Ball, message: str, letter: str = "Ω") -> Picture:
    outlines = np.vstack([each.outline() for each in (*disks, circle)])
    plane = Plane(*window_around(outlines))
    plane.ball(circle.center, circle.radius)
    plane.line([disks[i].center for i in (0, 1, 2, 0)], width=1)
    plane.targets(disks, labels=[name_of(i, letter) for i in range(3)])
    plane.point(circle.center)
    return Picture(plane, alt=message)


def _judge_circle(corners: Array, circle: sib.Ball) -> None:
    """Refuse a circle that is not the smallest around three points."""
    points = sib.points(corners)
    distances, best = sib.distances(points, circle.center), sib.solve(points)
    # The centre is compared too: a slack of ε in the radius alone lets it slide by about √ε.
    centered = sib.length(circle.center - best.center) <= ROUNDING
    if centered and abs(circle.radius - best.radius) <= ROUNDING:
        return
    through_all = np.abs(distances - circle.radius).max() <= ROUNDING
    if through_all and not centered and circle.radius > best.radius + ROUNDING:
        fault = "is about the circumcentre, but a smaller one holds them too. Look at the angles."
    elif distances.max() > circle.radius:
        fault = f"misses {name_of(int(distances.argmax()), 'a')}."
    else:
        fault = "holds them all, but so does a smaller one."
    message = (
        f"For the points {corners.tolist()}, your circle of radius {number(circle.radius, 3)} "
        f"about {pair(circle.center)} {fault}"
    )
    raise Wrong(message, _picture([sib.Ball(each, 0) for each in corners], circle, message, "a"))


@exercise
def three_villages(center: Any, radius: Any) -> str:
    """Is this the smallest circle around the three given points?"""
    circle = sib.Ball(as_vector(center, "center"), as_number(radius, "radius"))
    _judge_circle(CORNERS, circle)
    return "The triangle is obtuse, and its longest side is a diameter of your circle."


@exercise
def smallest_circle(function: Any) -> str:
    """Does ``function(a1, a2, a3)`` give the centre and radius of the smallest circle?"""
    shapes = [
        [[1, 6], [-2, 1], [5, 2]],
        [[2, 2], [-3, 0], [6, 1]],
        [[1, 1], [4, 5], [9, -5]],
        [[2, 3], [0, 1], [7, 8]],
    ]
    trials = [np.roll(shape, turn, axis=0) * 1.0 for shape in shapes for turn in range(3)]
    trials += list(np.random.default_rng(7).uniform(-9, 9, (8, 3, 2)).round(1))
    for corners in trials:
        result = call(function, *corners)
        if not isinstance(result, (tuple, list)) or len(result) != 2:
            raise TypeError("your function should return two things, the centre and the radius")
        center, radius = as_vector(result[0], "your centre"), as_number(result[1], "your radius")
        _judge_circle(corners, sib.Ball(center, radius))
    return f"It is right on {len(trials)} triangles: acute, right, obtuse and flat."


def _three_disjoint(answer: Any) -> list[sib.Ball]:
    sets = as_targets(answer)
    disks = [each for each in sets if isinstance(each, sib.Ball)]
    if not len(sets) == len(disks) == 3:
        raise TypeError("give a list of three disks, each a sib.Ball")
    if meeting := meeting_pair(disks):
        raise Wrong(f"{names_of(meeting)} share a point, and the disks must be disjoint.")
    return disks


@exercise
def centers_mislead(disks: Any) -> str:
    """Do the centres form an acute triangle, while only two disks are active?"""
    three = _three_disjoint(disks)
    _, angle = widest_angle(np.array([disk.center for disk in three]))
    widest = max(gap_opposite(three, i).angle for i in range(3))
    if kind_of(angle) != "acute":
        message = f"The triangle of your centres has an angle of {number(angle, 1)}°: not acute."
    elif kind_of(widest) != "obtuse":
        message = f"All three disks are active: the largest θ is only {number(widest, 1)}°."
    else:
        return (
            f"No angle between the centres exceeds {number(angle, 1)}°, yet one disk sees a gap "
            f"at an angle of {number(widest, 1)}° and is not active."
        )
    ball = sib.solve(three)
    raise Wrong(message, _picture(three, sib.Ball(ball.center, ball.radius), message))


@exercise
def none_from_outside(disks: Any) -> str:
    """Does no circle touch all three disjoint disks from outside?"""
    three = _three_disjoint(disks)
    circles = sib.apollonius(*three)
    for circle in circles:
        if not from_inside(circle, three):
            message = (
                f"The circle of radius {number(circle.radius)} about {pair(circle.center)} "
                "touches all three from outside."
            )
            raise Wrong(message, _picture(three, circle, message))
    return f"Of the {len(circles)} tangent circles, none touches all three disks from outside."
