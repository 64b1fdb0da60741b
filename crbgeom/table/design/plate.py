"""Every dimension of the plate that a linear table stands on."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from crbgeom.catalog import ScrewSize, screw_size
from crbgeom.catalog.table_record import Table, table_screw
from crbgeom.errors import InputError
from crbgeom.geometry.key_types import MetalName, ScrewName
from crbgeom.geometry.materials import STRUCTURAL, Material
from crbgeom.geometry.practice import least_engagement
from crbgeom.geometry.precision import SAME_LENGTH
from crbgeom.geometry.section import Point
from crbgeom.rating.loads import TableLoads
from crbgeom.settings import AnyCase, Length, LengthOrZero, Number, Strict

# A margin over the least engagement, for the chamfers of the screw and of its hole.
_PREFERRED = 1.25
# Screws are cut to tenths of a millimetre.
_CUTS_PER_MM = 10
# In mm: the room round a sunk head, on its diameter and over it.
_HEAD_PLAY = 1.0
_HEAD_SUNK = 0.5
# Smaller screws than this are a nuisance on a machine's frame.
_SMALLEST_FOOT_SCREW = "M3"
# In screw diameters: the widest pitch that keeps a long plate down, and the metal under a head.
_FOOT_PITCH = 25
_USUAL_FLOOR = 1.0
THINNEST_FLOOR = 0.5


class PlateChoices(Strict):
    """The keys under `[housing]`, which is the base plate."""

    length: Length | None = Field(default=None, description="The plate's length, along the stroke")
    width: Length | None = Field(default=None, description="The plate's width")
    thickness: Length | None = Field(default=None, description="The plate's thickness")
    material: MetalName | None = Field(default=None, description="What the plate is made of")
    screw_length: Length | None = Field(default=None, description="The length of the base's screws")
    foot_screw: ScrewName | None = Field(
        default=None, description="The size of the screws that fix the plate"
    )
    # Under a counterbored base:
    hole_depth: Length | None = Field(default=None, description="The depth of the tapped holes")
    # Under a tapped base:
    hole: Length | None = Field(
        default=None, description="The diameter of the holes for the base's screws"
    )
    counterbore: LengthOrZero | None = Field(
        default=None, description="The diameter of their counterbores; 0 for none"
    )
    counterbore_depth: LengthOrZero | None = Field(
        default=None, description="The depth of those counterbores"
    )


class TableChoices(Strict):
    """All the keys of a table's design file."""

    position: Number | None = Field(
        default=None, description="The table's travel from the middle of its stroke"
    )
    load: Annotated[Literal["normal", "shock"], AnyCase] = Field(
        default="normal", description="The kind of load"
    )
    housing: PlateChoices = Field(default_factory=PlateChoices, description="The base plate")
    loads: TableLoads | None = Field(
        default=None, description="The loads, which add life and safety to the check"
    )


@dataclass(frozen=True)
class Clearance:
    """A hole that a screw passes through. A counterbore of no depth is left out."""

    diameter: float
    counterbore: float
    depth: float


@dataclass(frozen=True)
class Tapped:
    """A tapped hole, for a screw that comes down through the table's base."""

    depth: float


@dataclass(frozen=True)
class Plate:
    """The base plate. Its top is at z = 0, under the table."""

    length: float
    width: float
    thickness: float
    material: Material
    screw: ScrewSize
    centres: tuple[Point, ...]
    hole: Clearance | Tapped
    foot_screw: ScrewSize
    foot_centres: tuple[Point, ...]  # none if the plate has no room for them beside the table
    foot_hole: Clearance


def screw_length(size: ScrewSize, grip: float, least: float, room: float = math.inf) -> float:
    """A length that passes `grip` and then enters the thread by `least` to `room`.

    It is a stock length if any will do.
    """
    wanted = grip + min(_PREFERRED * least, room)
    fitting = [
        each for each in size.lengths if least - SAME_LENGTH <= each - grip <= room + SAME_LENGTH
    ]
    if fitting:
        return next((each for each in fitting if each >= wanted - SAME_LENGTH), fitting[-1])
    return math.floor(wanted * _CUTS_PER_MM + SAME_LENGTH) / _CUTS_PER_MM


def size_plate(table: Table, given: PlateChoices) -> Plate:
    """The plate's dimensions: the user's where given, and the rest to suit the table."""
    _refuse_the_other_kind(table, given)
    screw = table_screw(table.base_screw)
    material = STRUCTURAL[given.material or "steel"]
    foot = _foot_screw(screw, given)
    thickness = given.thickness or _thickness(table, given, material, foot)
    length = given.length or table.L
    width = given.width or table.W + 2 * math.ceil(2 * _foot_margin(foot))
    hole: Clearance | Tapped
    if table.counterbore:
        hole = Tapped(min(given.hole_depth or thickness, thickness))
    else:
        hole = _from_below(table, given, thickness)
    return Plate(
        length=length,
        width=width,
        thickness=thickness,
        material=material,
        screw=screw,
        centres=table.base_holes.centres,
        hole=hole,
        foot_screw=foot,
        foot_centres=_foot_centres(table, foot, length, width),
        foot_hole=Clearance(foot.medium, foot.head + _HEAD_PLAY, _sunk_depth(foot, thickness)),
    )


def keys_of_the_other_base(table: Table) -> tuple[str, ...]:
    """A base is either counterbored or tapped, and some of the plate's keys are for only one."""
    return ("hole", "counterbore", "counterbore_depth") if table.counterbore else ("hole_depth",)


def _refuse_the_other_kind(table: Table, given: PlateChoices) -> None:
    holes = "tapped holes" if table.counterbore else "through holes"
    for key in keys_of_the_other_base(table):
        if getattr(given, key) is not None:
            raise InputError(
                f"housing.{key} does not apply to {table.name}, whose plate has {holes}. "
                "Leave it out."
            )


def _foot_screw(screw: ScrewSize, given: PlateChoices) -> ScrewSize:
    if given.foot_screw:
        return screw_size(given.foot_screw)
    return max(screw_size(_SMALLEST_FOOT_SCREW), screw, key=lambda size: size.diameter)


def _thickness(table: Table, given: PlateChoices, material: Material, foot: ScrewSize) -> float:
    """Enough to sink every screw's head, and to keep every tip inside the plate."""
    screw = table_screw(table.base_screw)
    needs = [foot.head_height + _HEAD_SUNK + _USUAL_FLOOR * foot.diameter]
    if table.counterbore:
        grip = table.H - table.counterbore.h
        length = screw_length(screw, grip, least_engagement(screw, material))
        needs += [(given.screw_length or length) - grip + screw.pitch]
        needs += [(given.hole_depth or 0) + screw.diameter / 2]
    else:
        needs += [(given.counterbore_depth or 0) + _USUAL_FLOOR * screw.diameter]
    return math.ceil(max(needs))


def _from_below(table: Table, given: PlateChoices, thickness: float) -> Clearance:
    screw = table_screw(table.base_screw)
    diameter = given.hole or screw.medium
    counterbore = screw.head + _HEAD_PLAY if given.counterbore is None else given.counterbore
    depth = given.counterbore_depth
    if depth is None:
        depth = _sunk_depth(screw, thickness)
        # The thread in the base is short, so the counterbore makes up the step between stock
        # lengths: the tip then ends about midway between too little thread and too much.
        reach = math.floor(screw.diameter + table.H) / 2
        thinnest, thickest = THINNEST_FLOOR * screw.diameter, thickness - depth
        floors = [each - reach for each in screw.lengths if thinnest <= each - reach <= thickest]
        if depth and floors and not given.screw_length:
            depth = thickness - floors[-1]
    return Clearance(diameter, counterbore, min(depth, thickness) if counterbore > diameter else 0)


def _sunk_depth(screw: ScrewSize, thickness: float) -> float:
    """The depth of a counterbore that hides the head; 0 if the plate is too thin for one."""
    depth = screw.head_height + _HEAD_SUNK
    return depth if thickness - depth >= THINNEST_FLOOR * screw.diameter else 0.0


def _foot_margin(foot: ScrewSize) -> float:
    """From a fixing hole to the plate's edge, and at least to the table's side."""
    return math.ceil((foot.head + _HEAD_PLAY + foot.diameter) / 2)


def _foot_centres(table: Table, foot: ScrewSize, length: float, width: float) -> tuple[Point, ...]:
    """A row along each side, where a key reaches them whatever the table's position."""
    margin = _foot_margin(foot)
    y, span = width / 2 - margin, length - 2 * margin
    if y - margin < table.W / 2 or span < 2 * margin:
        return ()
    pitches = math.ceil(span / (_FOOT_PITCH * foot.diameter))
    pitch = math.floor(span / pitches)
    along = [(i - pitches / 2) * pitch for i in range(pitches + 1)]
    return tuple((x, side * y) for side in (-1, 1) for x in along)
