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
from crbgeom.ring.design.dimensions import (
    HolderDimensions,
    HousingDimensions,
    MountDimensions,
    features_of,
)
from crbgeom.ring.design.hole_patterns import hole_patterns
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import ring_torque
from crbgeom.ring.mount.marked_face import as_mounted, marked_face
from crbgeom.ring.mount.steps import assembly_steps
from crbgeom.ring.mount.tolerancing import toleranced
from crbgeom.templates import flange, housing, shaft
from crbgeom.templates import screw as screw_template
from crbgeom.wording import number

Sized = TypeVar("Sized")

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


def bought_items(dims: MountDimensions) -> list[BoughtItem]:
    """What stays in the mount comes first, and then the screws that are only tools."""
    items = [*_washers(dims.housing)]
    items += [item for holder in dims.holders for item in _inserts_and_nuts(holder)]
    for holder in dims.holders:
        items += [item for feature in features_of(holder) for item in feature.bought(holder)]
    return sorted(items, key=lambda item: item.side is None)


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
