"""Socket head cap screws (ISO 4762) and their holes (ISO 273), in mm."""

from functools import cache

from crbgeom.catalog.data import read_table
from crbgeom.catalog.record import Record
from crbgeom.errors import InputError

# ISO 724: the basic minor diameter lies this many pitches below the nominal one.
_MINOR_PITCHES = 1.0825


class ScrewSize(Record):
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


@cache
def screw_sizes() -> tuple[ScrewSize, ...]:
    """Every size, smallest first."""
    return tuple(_screw(row) for row in read_table("standards/screws.csv"))


def _screw(row: dict[str, str]) -> ScrewSize:
    diameter = float(row["name"].removeprefix("M"))
    minor = round(diameter - _MINOR_PITCHES * float(row["pitch"]), 3)
    derived = {"diameter": diameter, "minor": minor, "lengths": row["lengths"].split()}
    return ScrewSize.model_validate(row | derived)


def screw_size(name: str) -> ScrewSize:
    """The size called `name`, such as "M5"."""
    wanted = "".join(name.split()).upper().replace(",", ".")
    for size in screw_sizes():
        if size.name == wanted:
            return size
    known = ", ".join(size.name for size in screw_sizes())
    raise InputError(f"{name!r} is not a screw size. Use one of: {known}.")


def screw_for_hole(hole: float) -> ScrewSize | None:
    """The largest screw that a clearance hole passes."""
    return next((size for size in reversed(screw_sizes()) if size.fine <= hole), None)
