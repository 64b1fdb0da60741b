"""A load face to ISO 9409-1: its tapped holes, its centring bore and its dowel."""

import math
from dataclasses import dataclass, replace

from crbgeom.catalog.robot_flanges import robot_flange
from crbgeom.errors import InputError
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.practice import LEAST_WEB, round_up
from crbgeom.geometry.turned import HolePattern, Step
from crbgeom.ring.design.choices import ShaftChoices
from crbgeom.ring.design.clamping import bore_within
from crbgeom.ring.design.dimensions import Feature, HolderDimensions, ShaftDimensions
from crbgeom.ring.design.hole_patterns import between_screws, has_room, hole_patterns
from crbgeom.ring.design.seat import Seat, widest_head
from crbgeom.ring.design.tapping import Tapping
from crbgeom.ring.features.pilot import Recess, fits_in_face, pilot_fit

# Our depths: of the centring bore in mm, and of the dowel hole in diameters.
CENTRING_DEPTH = 6.0
_DOWEL_DIAMETERS = 1.5
# The floor of the centring bore is at least this wide.
_CENTRING_FLOOR = 2.0


@dataclass(frozen=True)
class Dowel(Feature):
    """The one hole that sets the load's angle."""

    diameter: float
    depth: float
    pcd: float
    phase: float

    def holes(self, dims: HolderDimensions) -> tuple[HolePattern, ...]:
        steps, fit = (Step(self.diameter, self.depth),), pilot_fit(dims)
        return (
            HolePattern(
                "dowel", 1, self.pcd, dims.back, -dims.side, steps, phase=self.phase, fit=fit
            ),
        )


def centring_bore(given: ShaftChoices) -> float:
    """The diameter of the centring bore; 0 if the shaft has no robot flange."""
    return robot_flange(given.flange).centring if given.flange else 0.0


def widest_bore(given: ShaftChoices) -> float:
    """The widest bore of the shaft that leaves the centring bore a floor."""
    return bore_within(centring_bore(given) - 2 * _CENTRING_FLOOR) if given.flange else math.inf


def relief(seat: Seat, head: float, clear: float, holes_reach: float, least_plate: float) -> float:
    """A wide head lies `clear` of the fixed parts. A narrow one stands on a plate."""
    if head > widest_head(seat.ring):
        return max(seat.relief, round_up(clear))
    if head < seat.shoulder:
        plate = max(seat.ring.B / 2, holes_reach + 2 * LEAST_WEB, least_plate)
        return max(seat.relief, round_up(plate))
    return seat.relief


def with_robot_flange(shaft: ShaftDimensions, name: str) -> ShaftDimensions:
    """The standard fixes every size, so the holes can only be turned to miss the ring's screws."""
    flange = robot_flange(name)
    tapping = Tapping(shaft.material) if shaft.tapping.kind == "nuts" else shaft.tapping
    pilot = Recess(flange.centring, CENTRING_DEPTH, pilot_fit(shaft))
    plain = Circle(flange.screw, flange.count, flange.pcd)
    between = between_screws(shaft, plain)
    for circle in (plain, between, replace(plain, phase=between.phase / 2)):
        midway = circle.phase + 180 / flange.count
        made = replace(
            shaft,
            flange=flange.name,
            load=circle,
            load_depth=tapping.depth_for_any_screw(flange.screw),
            load_tapping=tapping,
            dowel=Dowel(flange.dowel, _DOWEL_DIAMETERS * flange.dowel, flange.pcd, midway),
        )
        for_ring, *in_face = hole_patterns(made)
        holes_fit = all(has_room(made, holes, [for_ring]) for holes in in_face)
        if holes_fit and fits_in_face(made, pilot):
            return replace(made, pilot=pilot)
    raise InputError(
        f'shaft.flange = "{flange.name}" does not fit this shaft: its holes or its centring bore '
        f"leave no metal beside the bearing's screws, {shaft.fastening.circle}, or beside the "
        "shaft's faces. Choose another size, or leave out shaft.length, relief and bore."
    )
