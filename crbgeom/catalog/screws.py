"""Socket head cap screws, metric (ISO 4762) and inch (ASME B18.3), and their holes, in mm."""

from functools import cache
from typing import NamedTuple

from crbgeom.catalog.data import read_table
from crbgeom.catalog.record import Record
from crbgeom.errors import InputError
from crbgeom.text.units import MM_PER_INCH

# ISO 724: the basic minor diameter lies this many pitches below the nominal one.
_MINOR_PITCHES = 1.0825
# The inch chart has no coarse clearance hole. ISO 273's is about this many screw diameters.
_COARSE_DIAMETERS = 1.2
# Inch screws are taken to be stocked in eighths up to one inch, and then in quarters.
_INCH_LENGTHS = (*(eighths / 8 for eighths in range(2, 8)), *(n / 4 for n in range(4, 17)))

WASHER_STANDARD = "ISO 7092"
NUT_STANDARD = "ISO 4032"


class ScrewSize(Record):
    """One thread size with its cap head. `fine`, `medium` and `coarse` are clearance holes."""

    name: str
    diameter: float
    pitch: float
    minor: float
    tap_drill: float
    head: float
    head_height: float
    key: float
    socket_depth: float
    fine: float
    medium: float
    coarse: float
    lengths: tuple[float, ...]
    """Stock lengths under the head, ascending."""

    @property
    def is_inch(self) -> bool:
        """Whether it has a unified thread (UNC or UNF) and not a metric one."""
        return not self.name.startswith("M")


class InsertHole(NamedTuple):
    """The diameters of the holes that heat-set inserts of one thread size are pressed into."""

    usual: float
    narrowest: float
    widest: float


@cache
def screw_sizes() -> tuple[ScrewSize, ...]:
    """Every metric size, smallest first."""
    return tuple(_screw(row) for row in read_table("standards/screws.csv"))


def _screw(row: dict[str, str]) -> ScrewSize:
    diameter = float(row["name"].removeprefix("M"))
    minor = round(diameter - _MINOR_PITCHES * float(row["pitch"]), 3)
    derived = {"diameter": diameter, "minor": minor, "lengths": row["lengths"].split()}
    return ScrewSize.model_validate(row | derived)


@cache
def known_screw_sizes() -> tuple[ScrewSize, ...]:
    """The metric sizes and then the inch sizes: all that are recognised in a user's parts."""
    inch_sizes = (_inch_screw(row) for row in read_table("standards/inch_screws.csv"))
    return (*screw_sizes(), *inch_sizes)


def _inch_screw(row: dict[str, str]) -> ScrewSize:
    def in_mm(column: str) -> float:
        return round(float(row[column]) * MM_PER_INCH, 3)

    diameter, pitch = in_mm("diameter"), MM_PER_INCH / float(row["threads_per_inch"])
    return ScrewSize(
        name=row["name"],
        diameter=diameter,
        pitch=round(pitch, 4),
        minor=round(diameter - _MINOR_PITCHES * pitch, 3),
        tap_drill=in_mm("tap_drill"),
        head=in_mm("head"),
        head_height=diameter,
        key=in_mm("key"),
        socket_depth=in_mm("socket_depth"),
        fine=in_mm("close"),
        medium=in_mm("free"),
        coarse=round(_COARSE_DIAMETERS * diameter, 3),
        lengths=tuple(round(inches * MM_PER_INCH, 3) for inches in _INCH_LENGTHS),
    )


def insert_holes(size: ScrewSize) -> InsertHole | None:
    """The holes for heat-set inserts of this size, or None if no such insert is on file."""
    for row in read_table("standards/insert_holes.csv"):
        if row["thread"] == size.name:
            return InsertHole(*(float(row[column]) for column in InsertHole._fields))
    return None


def screw_size(name: str) -> ScrewSize:
    """The metric size called `name`, such as "M5", or "M5x0.8" with its coarse pitch."""
    typed = "".join(name.split()).upper().replace(",", ".").replace("×", "X")
    wanted, _, pitch = typed.partition("X")
    for size in screw_sizes():
        if size.name == wanted and pitch in ("", f"{size.pitch:g}"):
            return size
    known = ", ".join(size.name for size in screw_sizes())
    raise InputError(f"{name!r} is not a screw size. Use one of: {known}.")


def screw_for_hole(hole: float) -> ScrewSize | None:
    """The largest screw that a clearance hole passes."""
    return next((size for size in reversed(screw_sizes()) if size.fine <= hole), None)


class Washer(NamedTuple):
    """A plain washer of the small series, which is the one for socket head screws."""

    diameter: float
    thickness: float


class Nut(NamedTuple):
    """A hexagon nut."""

    across_flats: float
    height: float


@cache
def _rows() -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in read_table("standards/washers_and_nuts.csv")}


def washer_for(size: ScrewSize) -> Washer:
    """The washer for a metric screw."""
    row = _rows()[size.name]
    return Washer(float(row["washer_diameter"]), float(row["washer_thickness"]))


def nut_for(size: ScrewSize) -> Nut:
    """The nut for a metric screw."""
    row = _rows()[size.name]
    return Nut(float(row["nut_flats"]), float(row["nut_height"]))
