"""Bolt circles among a part's holes, and the turn that lines two sets of holes up."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from crbgeom.geometry.body import Hole
from crbgeom.geometry.section import Point
from crbgeom.measure.holes import DrilledHole
from crbgeom.measure.space import Array, Axis, clusters, frame, transformed

# Holes this close to their place, in mm, were meant for it.
ON_PATTERN = 0.15
# A hole's neighbours on its circle are among this many nearest holes of its size.
_NEIGHBOURS = 8
# A turn is looked for by lining up each of at most this many holes in turn.
_TRIAL_HOLES = 12


def circle_axes(holes: Sequence[DrilledHole], least: float, greatest: float) -> Iterator[Axis]:
    """The axes of evenly spaced circles of like holes whose radius is in that range."""
    alike = defaultdict(list)
    for hole in holes:
        direction = hole.axis.direction
        heading = np.outer(direction, direction).round(3) + 0.0  # the same either way round
        alike[heading.tobytes(), round(hole.diameter, 2)].append(hole)
    for group in (group for group in alike.values() if len(group) >= 3):
        first = group[0].axis
        for x, y in _centres(plan_of(group, first), least, greatest):
            point = first.point + np.array([x, y]) @ frame(first)[:2, :3]
            yield Axis(point, first.direction)


def plan_of(holes: Sequence[DrilledHole], axis: Axis) -> Array:
    """The holes' centres, seen along an axis that they are parallel to."""
    points = np.array([hole.axis.point for hole in holes]).reshape(-1, 3)
    return transformed(points, frame(axis))[:, :2]


def _centres(plan: Array, least: float, greatest: float) -> list[Point]:
    """Each hole and two equally near neighbours give a trial circle. Full circles are kept."""
    tree = shapely.STRtree(np.asarray(shapely.points(plan)))
    centres: dict[Point, Point] = {}
    for here in plan:
        offsets = (
            plan[tree.query(shapely.box(*(here - 2 * greatest), *(here + 2 * greatest)))] - here
        )
        nearest = offsets[np.argsort(np.hypot(*offsets.T))[1 : _NEIGHBOURS + 1]].tolist()
        for (ax, ay), (bx, by) in combinations(nearest, 2):
            a, b, twice_area = math.hypot(ax, ay), math.hypot(bx, by), 2 * (ax * by - ay * bx)
            if abs(a - b) > ON_PATTERN or abs(twice_area) < 1e-6:
                continue
            x, y = (by * a * a - ay * b * b) / twice_area, (ax * b * b - bx * a * a) / twice_area
            radius, centre = math.hypot(x, y), (here[0] + x, here[1] + y)
            key = round(centre[0], 1), round(centre[1], 1)
            if least <= radius <= greatest and key not in centres:
                count = round(math.pi / math.asin(min(1, a / (2 * radius))))
                around = offsets - (x, y)
                if places_filled(around, count, radius) == count:
                    on_circle = np.abs(np.hypot(*around.T) - radius) < ON_PATTERN
                    mean = around[on_circle].mean(axis=0)  # better than three rounded holes
                    nudge = mean if np.hypot(*mean) < ON_PATTERN else np.zeros(2)
                    centres[key] = centre[0] + nudge[0], centre[1] + nudge[1]
    return list(centres.values())


def places_filled(plan: Array, count: int, radius: float) -> int:
    """How many of a circle's equally spaced places hold one of the holes, at the best turn."""
    on_circle = plan[np.abs(np.hypot(*plan.T) - radius) < ON_PATTERN]
    pitches = np.arctan2(on_circle[:, 1], on_circle[:, 0]) * count / math.tau
    best = 0
    for first in pitches[:_TRIAL_HOLES]:
        places = np.round(pitches - first)
        on_place = np.abs(pitches - first - places) * math.tau * radius / count < ON_PATTERN
        best = max(best, len(set(places[on_place] % count)))
    return best


def circles_about(plan: Array) -> list[tuple[int, float]]:
    """The count and the diameter of each circle of three or more holes round the origin."""
    groups = clusters(np.hypot(*plan.T).tolist(), float, ON_PATTERN)
    return [(len(radii), 2 * sum(radii) / len(radii)) for radii in groups if len(radii) >= 3]


def screw_places(holes: Sequence[Hole], others: Sequence[Point]) -> list[Point]:
    """Where screws can go through the holes, to meet the `others` once the part is turned.

    That is each hole's centre, and also where a slot crosses the pitch circle of one of the others.
    """
    radii = {round(math.hypot(*other), 3) for other in others}
    places = [hole.centre for hole in holes]
    for hole in (hole for hole in holes if hole.slot):
        line = shapely.LineString(hole.slot)
        for radius in sorted(r for r in radii if abs(r - hole.r) > ON_PATTERN):
            circle = shapely.Point(0, 0).buffer(radius, quad_segs=256).exterior
            places += [(x, y) for x, y in shapely.get_coordinates(line & circle).tolist()]
    return places


def clocking(holes: Sequence[Point], targets: Sequence[Point]) -> float:
    """The least turn about Z, in radians, that brings the most holes into line with targets.

    Where no circles agree the nearest two are lined up, so that a rule can say how they differ.
    """
    if not holes or not targets:
        return 0.0
    movers, fixed = (np.array([complex(*point) for point in each]) for each in (holes, targets))
    misfit = np.abs(np.abs(movers)[:, None] - np.abs(fixed))
    mover, target = np.nonzero(misfit <= misfit.min() + 3 * ON_PATTERN)
    turns = np.angle(fixed[target] * movers[mover].conj())
    trials = np.unique(turns[np.isin(mover, np.unique(mover)[:_TRIAL_HOLES])].round(10))

    def merit(angle: float) -> tuple[float, float]:
        misses = np.abs(np.angle(np.exp(1j * (turns - angle)))) * np.abs(movers[mover])
        return round(float(np.maximum(1 - misses, 0).sum()), 2), -abs(angle)

    return float(max([0.0, *trials.tolist()], key=merit))
