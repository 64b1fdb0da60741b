"""The circles of screws that a joint's load passes through, as the strength formulas see them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from crbgeom.catalog import Side
from crbgeom.geometry.body import Body
from crbgeom.geometry.materials import ALUMINIUM, PLA, STEEL, Material
from crbgeom.geometry.practice import least_engagement
from crbgeom.geometry.section import Point
from crbgeom.rating.screw_circle import ScrewCircle, presser_circle, tightened
from crbgeom.rating.tightening import Threads
from crbgeom.ring.design import screw_circles
from crbgeom.ring.design.dimensions import MountDimensions
from crbgeom.ring.design.ring_figures import advised_shoulder
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.fastening.hole_sizes import is_hardware
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.rules.ring_screws import RingScrews, ring_screws
from crbgeom.ring.rules.seat_faces import has_seat

_THREADS: dict[str, Threads] = {"nut": "nuts", "insert": "inserts"}
# Where the nuts are not drawn, the screws are taken to clamp this many diameters.
_USUAL_GRIP_DIAMETERS = 2.0
# The directions of the moment that are tried on an uneven pattern, in degrees.
_DIRECTIONS = range(0, 180, 5)
_FOR_SQUARE_FOOT = 'Set a larger housing.foot_screw or foot_spacing, or housing.foot = "round".'
_FOR_ROBOT_FLANGE = "Choose a larger shaft.flange, or leave it out."


@dataclass(frozen=True)
class LoadedCircle:
    """One circle of screws, and what the rule needs in order to judge it and to name a fix."""

    screws: ScrewCircle
    title: str  # "the inner flange", "the foot"
    part: str
    where: Point
    is_centred: bool  # whether a seat or a pilot takes the radial load
    key: str = ""  # what the part's keys for these screws start with: "foot_"
    distance: float = 0.0  # along the axis from the bearing's centre, in mm
    ring_holes: int | None = None  # how many the bearing has, if the screws go through it
    if_soft: ScrewCircle | None = None  # where a material is not known: the same in a soft one
    fix: str | None = None  # how to hold more, where the number of screws cannot be set


def loaded_circles(joint: Joint) -> Iterator[LoadedCircle]:
    """The screws that hold each ring, and then a generated mount's foot and load face."""
    for side in OUTER_FIRST:
        if circle := _of_ring(joint, side):
            yield circle
    if joint.dimensions:
        yield from _to_the_machine(joint.dimensions)


def _of_ring(joint: Joint, side: Side) -> LoadedCircle | None:
    if_soft = None
    if joint.dimensions:
        screws = _as_sized(joint.dimensions, side)
        pcd = joint.dimensions.holder(side).fastening.circle.pcd
    elif found := ring_screws(joint, side):
        screws, pcd = _as_measured(joint, side, found, STEEL), found.pcd
        soft = _as_measured(joint, side, found, PLA if found.kind == "insert" else ALUMINIUM)
        if_soft = None if soft == screws else soft
    else:
        return None
    holder, holes, where = joint.holder(side), joint.ring.holes(side), (pcd / 2, 0.0)
    if holes is None:
        title = f"the {side} flange"
        return LoadedCircle(screws, title, FLANGE[side], where, is_centred=True, if_soft=if_soft)
    return LoadedCircle(
        screws,
        f"the {side} ring",
        HOLDER[side],
        where,
        is_centred=holder is not None and has_seat(joint.ring, side, holder),
        ring_holes=holes.count,
        if_soft=if_soft,
    )


def _as_sized(dims: MountDimensions, side: Side) -> ScrewCircle:
    holder = dims.holder(side)
    flange = dims.outer_flange if side == "outer" else dims.inner_flange
    if flange is None:
        return screw_circles.bolted_ring_screws(holder, holder.tapping.kind)
    return screw_circles.flange_screws(flange, holder.material, holder.tapping.kind)


def _to_the_machine(dims: MountDimensions) -> Iterator[LoadedCircle]:
    housing, shaft = dims.housing, dims.shaft
    foot_fix = _FOR_SQUARE_FOOT if housing.foot == "square" else None
    load_fix = _FOR_ROBOT_FLANGE if shaft.flange else None
    faces = (
        ("housing", "foot", housing, screw_circles.fixing_screws(housing), foot_fix),
        ("shaft", "load", shaft, screw_circles.load_screws(shaft), load_fix),
    )
    for part, key, holder, screws, fix in faces:
        if screws:
            yield LoadedCircle(
                screws,
                "the foot" if key == "foot" else "the load face",
                part,
                (screws.diameter / 2, holder.back),
                is_centred=holder.pilot is not None,
                key=f"{key}_",
                distance=abs(holder.back),
                fix=fix,
            )


def _as_measured(joint: Joint, side: Side, found: RingScrews, unknown: Material) -> ScrewCircle:
    """The screws in a user's own parts. A part of no stated material is taken as `unknown`."""
    ring, size = joint.ring, found.size
    threads = _THREADS.get(found.kind, "tapped")
    tapped = _material(_anchor(joint, side, found), unknown)
    clamped = _material(found.under_head, STEEL if unknown.is_plastic else unknown)
    grip = found.grip or _USUAL_GRIP_DIAMETERS * size.diameter
    engaged = least_engagement(size, tapped) if found.engaged is None else found.engaged
    screw = tightened(ring, size, grip, engaged, tapped, clamped, threads)
    diameter = min(found.pcd, _even_diameter(found.centres)) if found.count > 1 else found.pcd
    if ring.mounting == "bolted":
        return ScrewCircle(screw, found.count, diameter)
    pressed = (ring.diameter(side) + advised_shoulder(ring, side)) / 2
    return presser_circle(screw, found.count, diameter, pressed)


def _anchor(joint: Joint, side: Side, found: RingScrews) -> Body | None:
    """The part that is tapped, or that holds the nuts or inserts."""
    if found.tapped is not None and not is_hardware(found.tapped):
        return found.tapped
    return joint.rings[side] if found.under_head is joint.holder(side) else joint.holder(side)


def _material(body: Body | None, unknown: Material) -> Material:
    return body.material if body and body.material else unknown


def _even_diameter(centres: Sequence[Point]) -> float:
    """The PCD on which as many evenly spaced screws would hold the same moment."""
    middle_x, middle_y = (fmean(each) for each in zip(*centres, strict=True))
    moduli = []
    for angle in map(math.radians, _DIRECTIONS):
        arms = [
            abs((x - middle_x) * math.cos(angle) + (y - middle_y) * math.sin(angle))
            for x, y in centres
        ]
        moduli.append(sum(arm**2 for arm in arms) / max(*arms, 1e-9))
    return 4 * min(moduli) / len(centres)
