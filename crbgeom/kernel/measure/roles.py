"""Which of an assembly's parts hold which ring, and which go with those."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from crbgeom.catalog import SIDES, Ring, Side
from crbgeom.checks.joint import FLANGE, HOLDER, outward
from crbgeom.geometry.body import Body
from crbgeom.kernel.measure.circles import places_filled
from crbgeom.kernel.measure.contact import TOUCHING, Surfaces
from crbgeom.kernel.measure.seats import NEAR
from crbgeom.kernel.measure.survey import Survey

# A flange that stands off its ring by up to this, in mm, is a flange with a fault.
_STAND_OFF = 1.5
# A part goes with a ring if it bears on that side this many times more than on the other.
_DECISIVE = 4.0
_LEAST_CONTACT = 0.5  # mm²


class Role(NamedTuple):
    name: str | None  # None for a further part that bears on the ring, such as a spacer
    side: Side
    lies: int  # the face of the ring that it bears on most


class _Hold(NamedTuple):
    """How a part meets one ring. Compared in this order, the greatest is the ring's holder."""

    bolts: int
    grip: float  # the length of seat beside the ring
    press: float  # the width of face that it bears on
    lies: int


def find_roles(bodies: Mapping[Survey, Body], ring: Ring) -> dict[Survey, Role]:
    """Of the parts that meet the bearing itself."""
    holds = [
        (_hold(body, ring, side), side, part) for part, body in bodies.items() for side in SIDES
    ]
    roles: dict[Survey, Role] = {}
    held: dict[Side, int] = {}
    for hold, side, part in sorted(holds, key=lambda each: each[0], reverse=True):
        can_hold = hold.grip > 0 or (ring.mounting == "bolted" and hold.press > 0)
        if can_hold and part not in roles and side not in held:
            roles[part], held[side] = Role(HOLDER[side], side, hold.lies), hold.lies
    for reach in (TOUCHING, _STAND_OFF) if ring.mounting == "clamped" else ():
        presses = [
            (_press(body, ring, side, face, reach), side, face, part)
            for part, body in bodies.items()
            for side in SIDES
            for face in ((-held[side],) if side in held else (1, -1))
        ]
        for press, side, face, part in sorted(presses, key=lambda each: each[0], reverse=True):
            is_open = all(role.name != FLANGE[side] for role in roles.values())
            # A part that only passes near a ring is its flange if it shares screws with the holder.
            is_flange = reach == TOUCHING or _shares_holes(bodies, part, roles, side)
            if press > 0 and is_open and part not in roles and is_flange:
                roles[part] = Role(FLANGE[side], side, face)
    for hold, side, part in sorted(holds, key=lambda each: each[0], reverse=True):
        if hold.press > 0 and part not in roles:
            roles[part] = Role(None, side, hold.lies)
    return roles


def _hold(body: Body, ring: Ring, side: Side) -> _Hold:
    low, high = ring.faces(side)
    seat, pattern = ring.diameter(side) / 2, ring.holes(side)
    slack = max(NEAR, 0.05 * ring.diameter(side))
    least, greatest = sorted((seat, seat + outward(side) * slack))
    beside = body.swept.intersection(shapely.box(least, low + TOUCHING, greatest, high - TOUCHING))
    grip = beside.bounds[3] - beside.bounds[1] if beside.area > 0 else 0.0
    press, _, lies = max(
        (_press(body, ring, side, face, TOUCHING), -face * body.swept.centroid.y < 0, face)
        for face in (1, -1)
    )
    plan = np.array([hole.centre for hole in body.holes]).reshape(-1, 2)
    bolts = places_filled(plan, pattern.count, pattern.pcd / 2) if pattern and press else 0
    return _Hold(bolts, grip, press, lies)


def _press(body: Body, ring: Ring, side: Side, face: int, reach: float) -> float:
    z = ring.faces(side)[face > 0] + face * reach
    across = shapely.LineString([(ring.pitch / 2, z), (ring.diameter(side) / 2, z)])
    length = body.swept.intersection(across).length
    return length if length > 2 * TOUCHING else 0.0


def _shares_holes(
    bodies: Mapping[Survey, Body], part: Survey, roles: Mapping[Survey, Role], side: Side
) -> bool:
    holders = [bodies[other] for other, role in roles.items() if role.name == HOLDER[side]]
    centres = [hole.centre for holder in holders for hole in holder.holes]
    return any(math.dist(hole.centre, c) < 0.5 for hole in bodies[part].holes for c in centres)


def spread_sides(
    parts: Sequence[Survey], known: Mapping[Survey, Side], screwed: Sequence[set[Survey]]
) -> dict[Survey, Side]:
    """Sides for as many parts as screws and contact settle. Each set shares one screw."""
    sides = dict(known)
    surfaces = cache(Surfaces)
    bearing_on = {part: dict.fromkeys(SIDES, 0.0) for part in parts if part not in sides}
    newcomers = list(sides)
    while newcomers:
        for part in newcomers:  # grows as it goes: a screw outranks any contact
            for joined in (joined for joined in screwed if part in joined):
                for other in joined - sides.keys():
                    sides[other] = sides[part]
                    newcomers.append(other)
        waiting = [part for part in bearing_on if part not in sides]
        for part in waiting:
            for other in newcomers:
                if part.is_near(other, TOUCHING):
                    bearing_on[part][sides[other]] += surfaces(part).contact(surfaces(other))
        newcomers = []
        for part in waiting:
            less, more = sorted(SIDES, key=bearing_on[part].__getitem__)
            if bearing_on[part][more] > max(_LEAST_CONTACT, _DECISIVE * bearing_on[part][less]):
                sides[part] = more
                newcomers.append(part)
    return sides
