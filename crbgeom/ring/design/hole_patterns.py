"""The holes of a housing or shaft as they are drilled, and whether more holes have room."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from crbgeom.catalog import screw_size
from crbgeom.geometry.drilling import Circle, centre_distance, counterbore
from crbgeom.geometry.practice import LEAST_WEB
from crbgeom.geometry.precision import SAME_LENGTH
from crbgeom.geometry.turned import HolePattern
from crbgeom.ring.design.dimensions import (
    HolderDimensions,
    HousingDimensions,
    ShaftDimensions,
    features_of,
)

# The sheets list the holes in this order.
_ORDER = {"removal": -1, "dowel": 1, "lifting": 2}
# A nut's pocket keeps this far from a step in the face that it opens in.
_BESIDE_STEP = 0.2


class Band(NamedTuple):
    """A ring of material or of holes: between two diameters, and between two levels."""

    inside: float
    outside: float
    low: float
    high: float


def hole_patterns(dims: HolderDimensions) -> tuple[HolePattern, ...]:
    """Every circle of holes along the axis. Those for the ring's screws come first."""
    patterns = [
        fixing_holes(dims) if isinstance(dims, HousingDimensions) else None,
        load_holes(dims) if isinstance(dims, ShaftDimensions) else None,
        *(holes for feature in features_of(dims) for holes in feature.holes(dims)),
    ]
    others = sorted(filter(None, patterns), key=lambda holes: _ORDER.get(holes.purpose, 0))
    return ring_holes(dims), *others


def ring_holes(dims: HolderDimensions) -> HolePattern:
    """The holes for the screws that hold the ring."""
    screws = dims.fastening
    back = opening_level(dims, screws.circle)
    if screws.hole_depth is None:
        return screws.circle.clearance("bearing", back, dims.face, abs(back - screws.z))
    if dims.ring.mounting == "bolted":
        return dims.tapping.holes(screws.circle, "bearing", dims.face, back, screws.hole_depth)
    return dims.tapping.holes(screws.circle, "clamp", dims.front, back, screws.hole_depth)


def opening_level(dims: HolderDimensions, circle: Circle) -> float:
    """z of the face that these holes open in, from which the sheet gives their depths."""
    width = max(counterbore(circle.size), dims.tapping.width(circle.size))
    if isinstance(dims, ShaftDimensions) and dims.head <= min(circle.pcd - width, dims.shoulder):
        return dims.relieved
    return dims.back_at(circle.pcd)


def fixing_holes(dims: HousingDimensions) -> HolePattern | None:
    """The holes for the screws between the housing and the machine."""
    if dims.fixing is None:
        return None
    if dims.foot == "none":
        return dims.tapping.holes(dims.fixing, "fixing", dims.back, dims.front, dims.fixing_depth)
    return dims.fixing.clearance("fixing", dims.back + dims.foot_thickness, dims.back)


def load_holes(dims: ShaftDimensions) -> HolePattern | None:
    """The holes for the screws between the shaft and the load."""
    if dims.load is None:
        return None
    far = dims.front if dims.load_tapping.kind != "nuts" else face_for_nuts(dims)
    assert far is not None, "nuts are chosen only where their pockets open in one face"
    return dims.load_tapping.holes(dims.load, "load", dims.back, far, dims.load_depth)


def load_thread(dims: ShaftDimensions) -> float | None:
    """The depth of full thread in the load's holes. None unless they are tapped."""
    holes = load_holes(dims)
    return holes.thread_depth if holes else None


def face_for_nuts(dims: ShaftDimensions) -> float | None:
    """z of the one face, on the bearing's side, in which the load's nuts can be put in."""
    assert dims.load
    reach = dims.load_tapping.width(dims.load.size) + 2 * _BESIDE_STEP
    faces = (
        (dims.bore, dims.seat, dims.front),
        (dims.seat + 2 * dims.corner, dims.shoulder, dims.face),
        (dims.shoulder, dims.head, dims.relieved),
    )
    pcd = dims.load.pcd
    return next(
        (z for inside, outside, z in faces if inside + reach <= pcd <= outside - reach), None
    )


def bands(dims: HolderDimensions) -> list[Band]:
    """The part before it is drilled: its seat, its shoulder and the rest, without a foot."""
    if isinstance(dims, ShaftDimensions):
        widths = [(dims.bore, outside) for outside in (dims.seat, dims.shoulder, dims.head)]
    else:
        assert isinstance(dims, HousingDimensions)
        widths = [(inside, dims.outside) for inside in (dims.seat, dims.shoulder, dims.bore)]
    levels = [dims.front, dims.face, dims.relieved, dims.back]
    return [
        Band(inside, outside, min(levels[i : i + 2]), max(levels[i : i + 2]))
        for i, (inside, outside) in enumerate(widths)
    ]


def footprint(holes: HolePattern) -> Iterator[Band]:
    """The ring that each step of the holes takes up. A thread counts at its full diameter."""
    least = screw_size(holes.thread).diameter if holes.thread else 0.0
    for diameter, low, high in holes.spans:
        width = max(diameter, least)
        yield Band(holes.pcd - width, holes.pcd + width, low, high)


def has_room(dims: HolderDimensions, holes: HolePattern, others: Iterable[HolePattern]) -> bool:
    """Whether the holes leave a web to the part's walls and to the other holes."""
    return is_walled(dims, holes) and all(are_apart(holes, other) for other in others)


def is_walled(dims: HolderDimensions, holes: HolePattern) -> bool:
    """Whether the holes leave a web to the part's walls, and under the floor of a blind hole."""
    walls = bands(dims)
    levels = {round(z, 6) for wall in walls for z in (wall.low, wall.high)}
    end = holes.z + holes.direction * holes.steps[-1].depth
    steps = list(footprint(holes))
    web = LEAST_WEB - SAME_LENGTH
    for i, step in enumerate(steps):
        low, high = step.low, step.high
        opens_out = i == len(steps) - 1 and round(end, 6) in levels
        if not opens_out:
            low, high = (low, high + web) if holes.direction > 0 else (low - web, high)
        if low < min(levels) - SAME_LENGTH or high > max(levels) + SAME_LENGTH:
            return False
        for wall in walls:
            is_beside = min(high, wall.high) - max(low, wall.low) > SAME_LENGTH
            thinnest = min(step.inside - wall.inside, wall.outside - step.outside) / 2
            if is_beside and thinnest < web:
                return False
    return True


def are_apart(one: HolePattern, other: HolePattern) -> bool:
    """Whether a web is left between every hole of one pattern and every hole of the other."""
    distance, web = centre_distance(one, other), LEAST_WEB - SAME_LENGTH
    for ours in footprint(one):
        for theirs in footprint(other):
            radii = (ours.outside - ours.inside + theirs.outside - theirs.inside) / 4
            along_axis = max(ours.low - theirs.high, theirs.low - ours.high)
            if max(distance - radii, along_axis) < web:
                return False
    return True


def between_screws(shaft: ShaftDimensions, circle: Circle) -> Circle:
    """Turn the circle so that its holes lie as far as they can from the ring's screws."""
    return replace(circle, phase=180 / math.lcm(circle.count, shaft.fastening.circle.count))
