"""What a housing and a shaft share: the seat, its corner and its shoulder."""

from dataclasses import dataclass
from typing import TypedDict

from crbgeom.catalog import Ring, ScrewSize, Side, recommended_fits, width_tolerance
from crbgeom.catalog.relief_grooves import ReliefGroove, relief_grooves
from crbgeom.catalog.robot_flanges import robot_flange
from crbgeom.errors import InputError
from crbgeom.geometry.materials import STRUCTURAL, Material
from crbgeom.geometry.practice import PRINTED_PLAY, either, round_down, round_up, running_gap
from crbgeom.ring.design.choices import Choices, HolderChoices
from crbgeom.ring.design.ring_figures import advised_shoulder
from crbgeom.ring.design.sides import HOLDER, other, outward
from crbgeom.ring.design.tapping import Tapping

# The corner is smaller than the ring's own radius, so that it still clears when the tool is worn.
_CORNER_SHARE = 0.8
# Added to a clearance that the maker or a nipple asks for.
_SPARE = 0.5
# The lead-in, as a share of the bearing's width, and its limits.
_CHAMFER_SHARE = 0.04
_SHORTEST_CHAMFER, _LONGEST_CHAMFER = 0.2, 2.0
# The most of a seat's depth that the lead-in or a relief groove may take.
_CHAMFER_DEPTH_SHARE = 0.25
_GROOVE_DEPTH_SHARE = 0.4


class SeatFields(TypedDict):
    """The fields of `HolderDimensions` that come straight from a `Seat`."""

    ring: Ring
    holds: Side
    material: Material
    tapping: Tapping
    face: float
    side: int
    seat: float
    fit: str | None
    seat_depth: float
    corner: float
    groove: ReliefGroove | None
    chamfer: float
    shoulder: float
    relief: float


@dataclass(frozen=True)
class Seat:
    """The sizes that follow from the ring and the user's choices alone."""

    ring: Ring
    holds: Side
    tapping: Tapping
    is_light: bool
    face: float
    side: int
    diameter: float
    fit: str | None
    depth: float
    corner: float
    groove: ReliefGroove | None
    chamfer: float
    shoulder: float
    relief: float  # as given, or the least that clears the other ring

    @property
    def material(self) -> Material:
        """What the housing or shaft is made of."""
        return self.tapping.material

    @property
    def fields(self) -> SeatFields:
        """The keyword arguments for this seat's housing or shaft."""
        return SeatFields(
            ring=self.ring,
            holds=self.holds,
            material=self.material,
            tapping=self.tapping,
            face=self.face,
            side=self.side,
            seat=self.diameter,
            fit=self.fit,
            seat_depth=self.depth,
            corner=self.corner,
            groove=self.groove,
            chamfer=self.chamfer,
            shoulder=self.shoulder,
            relief=self.relief,
        )


def size_seat(ring: Ring, holds: Side, side: int, choices: Choices) -> Seat:
    """Size the seat of one ring. `side` is +1 if its shoulder lies on the ring's +Z face."""
    given = choices.holder(holds)
    material = STRUCTURAL[either(given.material, "steel")]
    low, high = ring.faces(holds)
    away = outward(holds)
    is_printed = material.is_plastic and given.fit is None
    play = either(given.play, PRINTED_PLAY if is_printed else 0.0)
    diameter = either(given.seat, round(ring.diameter(holds) + away * play, 6))
    shoulder = either(given.shoulder, advised_shoulder(ring, holds))
    depth = either(
        given.seat_depth, high - low if ring.mounting == "clamped" else _bolted_depth(ring)
    )
    ledge = away * (diameter - shoulder) / 2
    return Seat(
        ring=ring,
        holds=holds,
        tapping=Tapping(material, either(given.threads, "tapped"), given.insert_hole),
        is_light=choices.is_light,
        face=_face(ring, holds, side),
        side=side,
        diameter=diameter,
        fit=None if play or is_printed else either(given.fit, _makers_fit(ring, holds, choices)),
        depth=depth,
        corner=_corner(ring, given, min(ledge, depth)),
        groove=_groove(ring, holds, depth) if given.corner == "groove" else None,
        chamfer=either(given.chamfer, _chamfer(ring, depth)) if depth else 0.0,
        shoulder=shoulder,
        relief=either(given.relief, _relief(ring, holds, side)),
    )


def require_thread(tapping: Tapping, size: ScrewSize, holds: Side) -> None:
    """Refuse a screw for which the part can have no insert."""
    if tapping.takes(size):
        return
    part = HOLDER[holds]
    if tapping.insert_hole:
        raise InputError(
            f"{part}.insert_hole = {tapping.insert_hole:g} is too small for an {size.name} insert. "
            "Give the diameter that the insert's maker states, or choose smaller screws."
        )
    raise InputError(
        f'{part}.threads = "inserts" needs an {size.name} insert, and none is on file. '
        f'Set {part}.insert_hole, or threads = "nuts".'
    )


def _face(ring: Ring, which: Side, side: int) -> float:
    """z of one ring's upper face if `side` is +1, or of its lower face if it is -1."""
    low, high = ring.faces(which)
    return high if side > 0 else low


def _makers_fit(ring: Ring, holds: Side, choices: Choices) -> str:
    fits = recommended_fits(ring, choices.turning_ring(ring), choices.load)
    return (fits.housing if holds == "outer" else fits.shaft)[0]


def _corner(ring: Ring, given: HolderChoices, room: float) -> float:
    if given.corner == "groove":
        return 0.0
    radius = round_down(min(_CORNER_SHARE * either(ring.r, 0), room), 0.05)
    return either(given.corner, max(0.0, radius))


def _groove(ring: Ring, holds: Side, depth: float) -> ReliefGroove:
    """The largest that clears the ring's corner and leaves most of the seat."""
    grooves = relief_grooves(ring.diameter(holds))
    for groove in grooves:
        clears_ring = ring.r is None or groove.on_shoulder <= ring.r
        if clears_ring and groove.width <= _GROOVE_DEPTH_SHARE * depth:
            return groove
    part = HOLDER[holds]
    raise InputError(
        f'{part}.corner = "groove" does not fit: no DIN 509 groove suits the corner of {ring.name} '
        f"in a seat that is {depth:g} deep. Raise {part}.seat_depth, or give the corner a radius."
    )


def _chamfer(ring: Ring, depth: float) -> float:
    usual = min(max(_CHAMFER_SHARE * ring.B, _SHORTEST_CHAMFER), _LONGEST_CHAMFER)
    return round_down(min(usual, _CHAMFER_DEPTH_SHARE * depth), 0.1)


def _bolted_depth(ring: Ring) -> float:
    """The depth of a bolted ring's seat, which centres it past its corner and clears the nipple."""
    depth = round_up(max(ring.B / 4, either(ring.r, 0) + 1))
    if ring.nipple:
        depth = min(depth, round_down((ring.B - ring.nipple.head_diameter - _SPARE) / 2))
    return max(0.0, depth)


def _relief(ring: Ring, holds: Side, side: int) -> float:
    """The maker's 2A with some to spare, beyond any offset between the two rings."""
    offset = _face(ring, other(holds), side) - _face(ring, holds, side)
    proud = max(0.0, side * offset)
    return round_up(proud + 2 * width_tolerance(ring) + _SPARE)


def head_diameter(ring: Ring, choices: Choices) -> float:
    """The robot flange's, or as given, or else the widest that passes the fixed parts."""
    given = choices.shaft
    if given.flange:
        return robot_flange(given.flange).outside
    shoulder = either(given.shoulder, advised_shoulder(ring, "inner"))
    return either(given.head, max(shoulder, widest_head(ring)))


def widest_head(ring: Ring) -> float:
    """The widest head that passes through the housing's shoulder and the outer flange."""
    return advised_shoulder(ring, "outer") - 2 * running_gap(ring)
