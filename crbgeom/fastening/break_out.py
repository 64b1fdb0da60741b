"""Whether a hole has metal all the way round it."""

import math

from shapely import Point

from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.plane import shadow, shared, slack
from crbgeom.geometry.precision import HOLE_POSITION
from crbgeom.geometry.turned import polar, spaced

# A part that is not round is probed for metal round a hole with this many rods, of this diameter.
_PROBES, _PROBE_DIAMETER = 12, 0.02


def break_out(body: Body, hole: Hole, needed: Bore) -> str | None:
    """Where the cylinder that a hole's thread or screw needs leaves the metal, if it does."""
    margin = slack(body)
    rod = Bore(needed.diameter - 2 * margin, needed.low + margin, needed.high - margin)
    if not _walled(body, hole, rod):
        return "through its side"
    if _meets_hole(body, hole, rod) or _meets_passage(body, hole, rod):
        return "into another hole"
    return None


def _walled(body: Body, hole: Hole, rod: Bore) -> bool:
    if hole.r <= HOLE_POSITION:  # a hole on the axis is not filled in, so only its wall is metal
        r = max(rod.diameter, hole.narrowest.diameter + 4 * _PROBE_DIAMETER) / 2
        return bool(body.core.intersects(Point(r, (rod.low + rod.high) / 2)))
    region = shadow(hole.centre, rod)
    if body.core.covers(region):
        return True
    if body.probe is None or not body.swept.covers(region):
        return False
    # A thread drawn at its nominal size has its wall just outside that.
    radius = max(rod.diameter, hole.narrowest.diameter + 4 * _PROBE_DIAMETER) / 2
    thin_rod = rod._replace(diameter=_PROBE_DIAMETER)
    x, y = hole.centre
    offsets = (polar(radius, angle) for angle in spaced(_PROBES))
    return all(body.probe.meets_rod((x + dx, y + dy), thin_rod) for dx, dy in offsets)


def _meets_hole(body: Body, hole: Hole, rod: Bore) -> bool:
    for neighbour in body.holes:
        apart = neighbour.offset(hole.centre)
        if apart <= HOLE_POSITION:  # the hole itself, or another on its line
            continue
        for bore in neighbour.bores:
            if apart < (rod.diameter + bore.diameter) / 2 and shared(rod[1:], bore[1:]) > 0:
                return True
    return False


def _meets_passage(body: Body, hole: Hole, rod: Bore) -> bool:
    bearing = math.atan2(hole.centre[1], hole.centre[0])
    for passage in body.passages:
        turn = bearing - math.radians(passage.angle)
        along, aside = hole.r * math.cos(turn), abs(hole.r * math.sin(turn))
        above = max(0.0, -shared(rod[1:], (passage.z, passage.z)))
        apart = math.hypot(max(0.0, aside - rod.diameter / 2), above)
        if passage.r_low < along < passage.r_high and apart < passage.diameter / 2:
            return True
    return False
