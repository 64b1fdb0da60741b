"""How far a housing or a shaft lets its ring tilt, with its flange and the flange's screws.

The ring is rigid, and the screws keep every joint closed. The part is held at the end face
behind its shoulder: the housing's foot, or the shaft's load face.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from shapely import Point as ShapelyPoint
from shapely import Polygon

from crbgeom.catalog import Side
from crbgeom.geometry.body import Body
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.plane import FAR, Span, along_r, along_z, pieces, rectangle, shared
from crbgeom.geometry.section import Point
from crbgeom.rating.formulas import Array
from crbgeom.ring.design.sides import HOLDER
from crbgeom.ring.interface import Interface
from crbgeom.ring.joint import Joint
from crbgeom.ring.stiffness.elements import (
    AXIAL,
    BONDED,
    RADIAL,
    SAME_GRID_LINE,
    SCREWS,
    SHIFT,
    TILT,
    Restraint,
    RoundPart,
    part_stiffness,
)
from crbgeom.unit_factors import MM_PER_METRE

# A hole that ends this near to the shoulder, in mm, is for the ring and not for the machine.
_AT_SHOULDER = 0.1
# A part this many times softer than a solid block has a wall that the elements did not find.
_SOFTEST = 1e5
_TOO_THIN = "it has a wall that is too thin for the estimate"


class NotKnown(Exception):
    """A part's share of the tilt cannot be worked out. The message is the reason."""


class Compliance(NamedTuple):
    """The tilt in rad for each N·m of moment, and for each N of radial load on the bearing."""

    per_moment: float
    per_radial: float

    def tilt(self, moment: float, radial: float) -> float:
        """The tilt in rad, when the two loads act in the sense that adds."""
        return self.per_moment * moment + self.per_radial * radial


class Clamp(NamedTuple):
    """A presser flange, and the screws that tie it to its housing or shaft."""

    flange: RoundPart
    thread: Point  # where the screws pull on the housing or shaft
    stiffness: float  # of all the screws, in N/mm


class Holding(NamedTuple):
    """One side of a mount as it is modelled."""

    holder: RoundPart
    clamp: Clamp | None
    doubts: tuple[str, ...]


# A designer changes one value at a time, and that leaves at least one side as it was.
@lru_cache(maxsize=64)
def compliance(holding: Holding) -> Compliance:
    """How much one side of the mount gives way. Raises `NotKnown`."""
    try:
        flexibility = np.linalg.inv(_stiffness(holding))[TILT]
    except np.linalg.LinAlgError:
        raise NotKnown(_TOO_THIN) from None
    solid = holding.holder.material.modulus * holding.holder.region.bounds[2] ** 3
    if not 0 < flexibility[TILT] * solid < _SOFTEST:
        raise NotKnown(_TOO_THIN)
    return Compliance(float(flexibility[TILT]) * MM_PER_METRE, abs(float(flexibility[SHIFT])))


def _stiffness(holding: Holding) -> Array:
    """The matrix for SHIFT and TILT, and with a clamp for the screws' threads and heads too."""
    holder, clamp = holding.holder, holding.clamp
    if clamp is None:
        return part_stiffness(holder)[:SCREWS, :SCREWS]
    heads = SCREWS + 1
    of_flange = [SHIFT, TILT, heads]
    stiffness = np.zeros((4, 4))
    stiffness[:heads, :heads] = part_stiffness(holder._replace(screws=clamp.thread))
    stiffness[np.ix_(of_flange, of_flange)] += part_stiffness(clamp.flange)
    # A screw's stretch goes with cos(φ), and the mean of cos² is a half.
    stiffness[SCREWS:, SCREWS:] += clamp.stiffness / 2 * np.array([[1, -1], [-1, 1]])
    return stiffness


def holding(joint: Joint, side: Side) -> Holding:
    """The sections and the supports of the parts on one ring. Raises `NotKnown`."""
    interface, body, name = joint.interface[side], joint.holder(side), HOLDER[side]
    if body is None:
        raise NotKnown(f"no {name} was given")
    contact = interface.contact(body)
    if contact is None:
        raise NotKnown("it has no shoulder of its own against the ring")
    face = interface.flat
    section = _piece_on(body, face, contact.z, contact.face)
    if section is None:
        raise NotKnown("its shoulder does not run all the way round")
    end = body.swept.bounds[2 + contact.face]
    if abs(section.bounds[2 + contact.face] - end) > SAME_GRID_LINE + body.accuracy:
        raise NotKnown("it is too far from round between its shoulder and its end face")

    end = section.bounds[2 + contact.face]
    band = _screw_band(body, end, contact.face, face, contact.z)
    under_end = end - contact.face * 2 * SAME_GRID_LINE
    corners = None
    if band and not _reaches(section, band, under_end):
        corners = _square_corners(body, section, under_end)
        whole = section.union(corners)
        if not (isinstance(whole, Polygon) and _reaches(whole, band, under_end)):
            raise NotKnown("its fixing holes are outside the round or square part of its end face")
        section = whole
    supports = [
        Restraint(band or (section.bounds[0], section.bounds[2]), (end, end), BONDED, "ground"),
        *_ring_supports(interface, body, contact.z),
    ]
    part = RoundPart(section, body.holes, body.material or STEEL, tuple(supports), corners=corners)
    doubts = []
    if body.material is None:
        doubts.append(f"The {name} is taken as steel: set {name}.material.")
    if band is None and joint.dimensions is None:
        doubts.append(f"The {name} has no fixing holes in its end face, which is taken as held.")
    if corners and not joint.is_sized(name):
        doubts.append(f"The {name}'s end is not round, and is taken as a square plate.")
    return Holding(part, _clamp(joint, side, section), tuple(doubts))


def _piece_on(body: Body, face: Span, z: float, way: int) -> Polygon | None:
    """The part of the body that is round, and that bears on this face of the ring."""
    for piece in pieces(body.core):
        if any(
            shared(span, face) > SAME_GRID_LINE for span in along_r(piece, z + way * SAME_GRID_LINE)
        ):
            return piece
    return None


def _reaches(section: Polygon, band: Span, z: float) -> bool:
    """Whether there is metal under the middle of the band."""
    return any(low < sum(band) / 2 < high for low, high in along_r(section, z))


def _square_corners(body: Body, section: Polygon, z: float) -> Polygon:
    """The section of the corners of a square plate whose sides touch the round part at `z`."""
    half = max((high for _, high in along_r(section, z)), default=0)
    reach = rectangle((half, half * math.sqrt(2)), (-FAR, FAR))
    beyond = pieces(body.swept.difference(section).intersection(reach))
    return next((piece for piece in beyond if along_r(piece, z)), Polygon())


def _screw_band(body: Body, end: float, way: int, face: Span, z_shoulder: float) -> Span | None:
    """The radii between which the machine's screws press the end face."""
    holes = [
        hole
        for hole in body.holes
        if hole.is_open(way) and abs(hole.end(way) - end) < hole.narrowest.diameter / 2
        if abs(hole.end(-way) - z_shoulder) > _AT_SHOULDER or not face[0] < hole.r < face[1]
    ]
    if not holes:
        return None
    return (
        min(hole.r - hole.narrowest.diameter for hole in holes),
        max(hole.r + hole.narrowest.diameter for hole in holes),
    )


def _ring_supports(interface: Interface, body: Body, z: float) -> list[Restraint]:
    """A seat holds the ring radially. A shoulder holds it axially, and by friction if bolted."""
    face = interface.flat
    wall = interface.seat(body) if interface.is_seated_in(body) else None
    if wall and interface.ring.mounting == "clamped":
        low, high = interface.levels
        beside = max(low, wall.low), min(high, wall.high)
        seat = Restraint((wall.r, wall.r), beside, (RADIAL,), "ring")
        return [Restraint(face, (z, z), (AXIAL,), "ring"), seat]
    return [Restraint(face, (z, z), BONDED, "ring")]


def _clamp(joint: Joint, side: Side, holder: Polygon) -> Clamp | None:
    """None if no screwed flange presses the ring. The shoulder then takes the moment alone."""
    body, face = joint.flange(side), joint.interface[side].flat
    if body is None or (contact := joint.interface[side].contact(body)) is None:
        return None
    if (section := _piece_on(body, face, contact.z, contact.face)) is None:
        return None
    heads, threads, stiffness = [], [], 0.0
    for screw in joint.screws_of(side):
        r, shank = math.hypot(*screw.centre), (screw.shank.low, screw.shank.high)
        engaged = next((span for span in along_z(holder, r) if shared(span, shank) > 0), None)
        if engaged and section.distance(ShapelyPoint(r, screw.z)) < screw.size.diameter:
            middle = (max(engaged[0], shank[0]) + min(engaged[1], shank[1])) / 2
            heads.append((r, screw.z))
            threads.append((r, middle))
            stiffness += STEEL.modulus * math.pi * screw.size.minor**2 / 4 / abs(middle - screw.z)
    if not heads:
        return None
    pressing = Restraint(face, (contact.z, contact.z), BONDED, "ring")
    flange = RoundPart(section, body.holes, body.material or STEEL, (pressing,), max(heads))
    return Clamp(flange, max(threads), stiffness)
