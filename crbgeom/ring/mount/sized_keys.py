"""The design keys that apply to a ring, and the value that each came to in a sized mount."""

import math
from collections.abc import Iterator

from crbgeom.catalog import Ring
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.sized_key import SizedKey
from crbgeom.ring.design.choices import ScrewChoices
from crbgeom.ring.design.dimensions import (
    FlangeDimensions,
    HolderDimensions,
    HousingDimensions,
    MountDimensions,
    ShaftDimensions,
    SizedScrews,
)
from crbgeom.ring.design.sides import FLANGE, outward

Keys = Iterator[tuple[str, SizedKey]]


def applies_to(ring: Ring, key: str) -> bool:
    """Whether a key such as "housing.wall" has a meaning for this ring."""
    group, _, name = key.rpartition(".")
    if group in ("outer_ring", "inner_ring"):
        return ring.envelope_only
    if group in ("outer_flange", "inner_flange"):
        return ring.mounting == "clamped"
    if group in ("housing", "shaft") and name in ScrewChoices.model_fields:
        return ring.mounting == "bolted"
    return True


def sized_keys(dims: MountDimensions) -> dict[str, SizedKey]:
    """By key. A key that has no value in this mount, such as a round foot's width, is left out."""
    parts = {"housing": _housing(dims.housing), "shaft": _shaft(dims.shaft)}
    for flange in dims.flanges:
        parts[FLANGE[flange.holds]] = _flange(flange, dims.holder(flange.holds))
    sized = {f"{part}.{name}": key for part, keys in parts.items() for name, key in keys}
    sized["arrangement"] = SizedKey("opposed" if dims.shaft.side > 0 else "same-side")
    # A top-level key has a value where the housing and the shaft agree.
    for name in ("material", "play", "threads", "insert_hole"):
        housing, shaft = (sized.get(f"{part}.{name}") for part in ("housing", "shaft"))
        if housing and housing == shaft:
            sized[name] = housing
    return sized


def _diameter(diameter: float, z_from: float, z_to: float) -> SizedKey:
    return SizedKey(diameter, ((diameter / 2, z_from), (diameter / 2, z_to)), is_diameter=True)


def _height(diameter: float, z_from: float, z_to: float) -> SizedKey:
    return SizedKey(abs(z_to - z_from), ((diameter / 2, z_from), (diameter / 2, z_to)))


def _holder(dims: HolderDimensions) -> Keys:
    relieved = dims.face + dims.side * dims.relief
    corner = "groove" if dims.groove else dims.corner
    yield "seat", _diameter(dims.seat, dims.face, dims.front)
    yield "seat_depth", _height(dims.seat, dims.face, dims.front)
    yield "shoulder", _diameter(dims.shoulder, dims.face, relieved)
    yield "relief", _height(dims.shoulder, dims.face, relieved)
    yield "bore", _diameter(dims.bore, relieved, dims.back)
    yield "corner", SizedKey(corner, ((dims.seat / 2, dims.face),) * 2)
    if dims.fit:
        yield "fit", _diameter(dims.seat, dims.face, dims.front)._replace(value=dims.fit)
    yield "chamfer", _height(dims.seat, dims.front, dims.front + dims.side * dims.chamfer)
    yield "material", SizedKey(dims.material.name)
    play = (
        0.0
        if dims.fit
        else round(outward(dims.holds) * (dims.seat - dims.ring.diameter(dims.holds)), 6)
    )
    yield "play", SizedKey(play)
    yield "threads", SizedKey(dims.tapping.kind)
    if dims.tapping.kind == "inserts":
        yield "insert_hole", SizedKey(dims.tapping.width(dims.fastening.circle.size))
    if pilot := dims.pilot:
        floor = dims.back - dims.side * pilot.depth
        yield "pilot", _diameter(pilot.diameter, floor, dims.back)
        yield "pilot_depth", _height(pilot.diameter, floor, dims.back)
    else:
        yield "pilot", SizedKey(0.0)
    if dims.ring.mounting == "bolted":
        yield from _screws(dims.fastening, dims.face)


def _housing(dims: HousingDimensions) -> Keys:
    yield from _holder(dims)
    middle, foot_top = (dims.face + dims.front) / 2, dims.back + dims.foot_thickness
    across_wall = (dims.seat / 2, middle), (dims.outside / 2, middle)
    yield "wall", SizedKey(dims.wall, across_wall)
    yield "base", _height(dims.outside, dims.back, dims.face)
    yield "foot", SizedKey(dims.foot)
    if dims.foot == "round":
        yield "foot_diameter", _diameter(dims.foot_diameter, dims.back, foot_top)
    if dims.foot != "none":
        yield "foot_thickness", _height(dims.foot_diameter, dims.back, foot_top)
    if dims.fixing and dims.foot_width:
        yield "foot_width", SizedKey(dims.foot_width)
        yield "foot_spacing", SizedKey(round(dims.fixing.pcd / math.sqrt(2), 6))
        yield "foot_screws", SizedKey(f"{dims.fixing.count}")
        yield "foot_screw", SizedKey(dims.fixing.size.name)
    elif dims.fixing:
        yield from _circle("foot_", dims.fixing, dims.back, foot_top + dims.fixing_depth)


def _shaft(dims: ShaftDimensions) -> Keys:
    yield from _holder(dims)
    yield "length", _height(dims.bore, dims.front, dims.back)
    yield "head", _diameter(dims.head, dims.face + dims.side * dims.relief, dims.back)
    if dims.flange:
        yield "flange", SizedKey(dims.flange)
    if dims.load:
        yield from _circle("load_", dims.load, dims.back, dims.back - dims.side * dims.load_depth)


def _flange(dims: FlangeDimensions, holder: HolderDimensions) -> Keys:
    yield "thickness", _height(dims.rim, dims.underside, dims.top)
    yield "gap", _height(dims.rim, holder.front, dims.underside)
    yield "shoulder", _diameter(dims.shoulder, dims.face, dims.top)
    yield "material", SizedKey(dims.material.name)
    yield from _screws(dims.fastening, holder.front)


def _screws(screws: SizedScrews, holes_start: float) -> Keys:
    pcd, tip = screws.circle.pcd, screws.z + screws.direction * screws.length
    yield from _circle("", screws.circle, screws.z, tip)
    yield "screw_length", _height(pcd, screws.z, tip)
    if screws.hole_depth:
        bottom = holes_start + screws.direction * screws.hole_depth
        yield "hole_depth", _height(pcd, holes_start, bottom)


def _circle(prefix: str, circle: Circle, z_from: float, z_to: float) -> Keys:
    axis = _diameter(circle.pcd, z_from, z_to)
    yield f"{prefix}pcd", axis
    yield f"{prefix}screws", SizedKey(f"{circle.count}", axis.span)
    yield f"{prefix}screw", SizedKey(circle.size.name, axis.span)
