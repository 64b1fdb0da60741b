"""A ring's mount as a model: its made parts, its screws, and the small parts to buy."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from crbgeom.catalog import ScrewSize, Side, screw_size
from crbgeom.catalog.screws import NUT_STANDARD, WASHER_STANDARD, nut_for, washer_for
from crbgeom.errors import InputError
from crbgeom.geometry.detail import Detail
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.model import BoughtItem, Model, Pose, ScrewSet
from crbgeom.geometry.part import Part
from crbgeom.geometry.section import ImpossibleSection
from crbgeom.ring.bearing.model import bearing_model
from crbgeom.ring.design.dimensions import HolderDimensions, HousingDimensions, MountDimensions
from crbgeom.ring.design.hole_patterns import hole_patterns
from crbgeom.ring.design.service_holes import NARROWEST_BORE_FOR_GUN
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.joint import Joint
from crbgeom.ring.mount.marked_face import as_mounted, marked_face
from crbgeom.ring.mount.steps import assembly_steps
from crbgeom.ring.mount.tolerancing import toleranced
from crbgeom.ring.torques import ring_torque
from crbgeom.templates import flange, housing, shaft
from crbgeom.templates import screw as screw_template
from crbgeom.wording import number

Sized = TypeVar("Sized")

# Grease nipples are stocked in these threads. A smaller port is closed with a set screw.
_NIPPLE_THREADS = ("M3", "M5", "M6")
_USES = {"clamp": "flange", "bearing": "bearing", "fixing": "foot", "load": "end face"}


def made_parts(dims: MountDimensions) -> dict[str, Part]:
    """The parts that the workshop makes, by role."""
    parts = [_made("housing", housing.build, dims.housing), _made("shaft", shaft.build, dims.shaft)]
    for sized in dims.flanges:
        parts.append(_made(FLANGE[sized.holds], flange.build, sized))
    return {part.name: part for part in parts}


def _made(role: str, build: Callable[[Sized], Part], sized: Sized) -> Part:
    try:
        return build(sized)
    except ImpossibleSection as problem:
        name = role.replace("_", " ")
        raise InputError(f"The {name} cannot be made with these dimensions: {problem}.") from None


def mounted_model(joint: Joint, parts: tuple[Part, ...], detail: Detail) -> Model:
    """The bearing with these parts round it, their screws and the order of assembly."""
    return replace(
        bearing_model(as_mounted(joint), detail),
        parts=toleranced(parts, joint),
        screws=screw_sets(joint),
        steps=assembly_steps(joint),
        bought=tuple(bought_items(joint.dimensions)) if joint.dimensions else (),
        sides=joint.sides,
        rotating=joint.rotating,
        travel=joint.choices.travel,
        marked_face=marked_face(joint),
    )


def screw_sets(joint: Joint) -> tuple[ScrewSet, ...]:
    """Group the joint's screws by ring, size and length."""
    holders = FLANGE if joint.ring.mounting == "clamped" else HOLDER
    poses = defaultdict[tuple[Side, ScrewSize, float], list[Pose]](list)
    for screw in joint.screws:
        pose = Pose(*screw.centre, screw.z, 180 if screw.direction > 0 else 0)
        poses[screw.side, screw.size, screw.length].append(pose)
    parts: dict[tuple[str, float], Part] = {}
    sets = []
    for (side, size, length), placed in poses.items():
        part = parts.setdefault((size.name, length), screw_template.build(size, length))
        torque = ring_torque(joint, side, size)
        sets.append(ScrewSet(holders[side], size.name, length, torque, part, tuple(placed), side))
    return tuple(sets)


def bought_items(dims: MountDimensions) -> Iterator[BoughtItem]:
    """What stays in the mount comes first, and then the screws that are only tools."""
    yield from _washers(dims.housing)
    for items_of in (_inserts_and_nuts, _grease_fitting, _removal_screws):
        for holder in dims.holders:
            yield from items_of(holder)


def _washers(housing: HousingDimensions) -> Iterator[BoughtItem]:
    if housing.fixing and housing.has_washers:
        size = housing.fixing.size
        washer = washer_for(size)
        volume = math.pi / 4 * (washer.diameter**2 - size.fine**2) * washer.thickness
        kind = f"{WASHER_STANDARD} {size.name}"
        count, mass = housing.fixing.count, volume * STEEL.kg_per_mm3
        yield BoughtItem("Washers, foot", kind, count, "steel 300 HV", "outer", mass)


def _inserts_and_nuts(holder: HolderDimensions) -> Iterator[BoughtItem]:
    for holes in hole_patterns(holder):
        if holes.fitting is None:
            continue
        size = screw_size(holes.fitting.thread)
        place = f"{HOLDER[holder.holds]}, {_USES[holes.purpose]}"
        if holes.has_nut_pockets:
            nut = nut_for(size)
            area = math.sqrt(3) / 2 * nut.across_flats**2 - math.pi / 4 * size.minor**2
            kind, mass = f"{NUT_STANDARD} {size.name}", area * nut.height * STEEL.kg_per_mm3
            yield BoughtItem(f"Nuts, {place}", kind, holes.count, "steel", holder.holds, mass)
        else:
            diameter, depth = map(number, holes.steps[0])
            kind = f"Heat-set insert {size.name}, for a hole Ø{diameter} × {depth} deep"
            yield BoughtItem(f"Inserts, {place}", kind, holes.count, "brass", holder.holds)


def _grease_fitting(holder: HolderDimensions) -> Iterator[BoughtItem]:
    grease, side = holder.grease, holder.holds
    if grease is None:
        return
    has_room = side == "outer" or holder.bore >= NARROWEST_BORE_FOR_GUN
    if grease.thread in _NIPPLE_THREADS and has_room:
        # In the shaft's bore, an angled nipple points along the axis, where the gun comes from.
        shape = "Straight" if side == "outer" else "90°"
        yield BoughtItem("Grease nipple", f"{shape}, {grease.thread}", 1, "steel", side)
    elif grease.thread and side == "outer":
        kind = f"ISO 4026 {grease.thread} × 3; take it out to grease with a needle nozzle"
        yield BoughtItem("Grease plug", kind, 1, "steel", side)
    else:
        kind = f"Push-in plug for a hole Ø{number(grease.diameter, 1)}; grease with a needle nozzle"
        yield BoughtItem("Grease plug", kind, 1, "plastic", side)


def _removal_screws(holder: HolderDimensions) -> Iterator[BoughtItem]:
    if removal := holder.removal:
        name = f"Removal screws, {HOLDER[holder.holds]} (a tool)"
        kind = f"Cap screw {removal.circle.size.name} × {number(removal.length)}, fully threaded"
        yield BoughtItem(name, kind, removal.circle.count, "steel")
