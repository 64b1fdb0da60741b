"""What the housing and the shaft have in common."""

import math

from crbgeom.geometry.part import (
    Bound,
    CornerLimit,
    Depth,
    Fit,
    PlainSeat,
    Tolerance,
    Undercut,
)
from crbgeom.geometry.turned import PortPattern
from crbgeom.ring.design.dimensions import FlangeDimensions, HolderDimensions, bed_note, features_of
from crbgeom.ring.design.sides import outward

Points = list[tuple[float, ...]]

# The makers' tolerance on the seat's depth H, so that the ring never sits below the face.
SEAT_DEPTH_LIMITS = (0.0, -0.1)
# A lead-in lies at 30° to the axis, which guides a ring better than 45° and takes less of the face.
LEAD_IN_SLOPE = math.tan(math.radians(30))


def seat_outline(dims: HolderDimensions) -> Points:
    """From the lead-in at the seat's open end, past any grease groove, to the shoulder."""
    seat = dims.seat / 2
    points: Points = [
        (seat + outward(dims.holds) * LEAD_IN_SLOPE * dims.chamfer, dims.front),
        (seat, dims.front + dims.side * dims.chamfer),
    ]
    points += [point for feature in features_of(dims) for point in feature.in_seat(dims)]
    return [*points, *_seat_corner(dims)]


def _seat_corner(dims: HolderDimensions) -> Points:
    seat, groove = dims.seat / 2, dims.groove
    if groove is None:
        return [(seat, dims.face, dims.corner)]
    floor = seat + outward(dims.holds) * groove.depth
    return [
        (seat, dims.face - dims.side * groove.width),
        (floor, dims.face - dims.side * groove.floor),
        (floor, dims.face, groove.radius),
    ]


def pilot_outline(dims: HolderDimensions) -> Points:
    """From the bore, through the centring recess, to the mounting face."""
    bore, pilot = dims.bore / 2, dims.pilot
    if pilot is None:
        return [(bore, dims.back)]
    wall, chamfer = pilot.diameter / 2, pilot.chamfer(dims)
    floor = dims.back - dims.side * pilot.depth
    return [
        (bore, floor),
        (wall, floor),
        (wall, dims.back - dims.side * chamfer),
        (wall + LEAD_IN_SLOPE * chamfer, dims.back),
    ]


def grease_port(dims: HolderDimensions, far_side: float) -> tuple[PortPattern, ...]:
    """The radial holes from the cylinder of diameter `far_side` to the seat."""
    return tuple(port for feature in features_of(dims) for port in feature.ports(dims, far_side))


def tolerances(dims: HolderDimensions) -> tuple[Tolerance, ...]:
    """The sizes that have a tolerance of their own."""
    found: list[Tolerance] = [Bound(dims.shoulder, "min" if dims.holds == "outer" else "max")]
    if dims.seat_depth:
        play = round(outward(dims.holds) * (dims.seat - dims.ring.diameter(dims.holds)), 6)
        found.append(Fit(dims.seat, dims.fit) if dims.fit else PlainSeat(dims.seat, play))
        found.append(_corner_limit(dims))
    if dims.seat_depth and dims.ring.mounting == "clamped" and not dims.material.is_plastic:
        found.append(Depth(dims.face, dims.front, *SEAT_DEPTH_LIMITS))
    return (*found, *(each for feature in features_of(dims) for each in feature.tolerances(dims)))


def _corner_limit(dims: HolderDimensions) -> Tolerance:
    if dims.groove:
        corners = tuple((r, z) for r, z, *_ in _seat_corner(dims))
        return Undercut(dims.seat / 2, dims.face, dims.groove.designation, corners)
    largest = dims.corner if dims.ring.r is None else dims.ring.r
    return CornerLimit(dims.seat / 2, dims.face, dims.corner, largest)


def handling_notes(dims: HolderDimensions | FlangeDimensions) -> tuple[str, ...]:
    """The sheet's notes on lifting or printing the part."""
    if dims.material.is_plastic:
        return (bed_note(dims),)
    return tuple(note for feature in features_of(dims) for note in feature.notes())
