"""A ring's tolerances, runout and clearance, from its maker's tables. Figures are in µm."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from crbgeom.catalog.data import read_table, row_for
from crbgeom.catalog.order import family_of
from crbgeom.catalog.record import SIDES, Side
from crbgeom.catalog.ring_record import Ring
from crbgeom.unit_factors import MICRONS_PER_MM

# For a ring whose maker prints no width tolerance: the widest column of the fullest table.
_BORROWED_WIDTHS = "thk/accuracy/width.csv"

ClearanceKind = Literal["radial_clearance", "axial_clearance", "starting_torque"]


class Runout(NamedTuple):
    """The running accuracy of one ring."""

    radial: float
    axial: float
    special_order: bool


class RadialClearance(NamedTuple):
    """The range of internal clearance that one code stands for. A preload is negative."""

    kind: ClearanceKind
    least: float
    most: float
    """In N·m for a starting torque."""


def effective_grade(ring: Ring) -> str | None:
    """The grade ordered if the maker lists it, or else the standard one, or else the coarsest."""
    kind = family_of(ring)
    coarsest = next(iter(kind.offers.get("grade", ())), None) if kind.tables else None
    ordered = None if ring.grade in kind.unlisted.get("grade", ()) else ring.grade
    return ordered or kind.standard_grade or coarsest


def graded_sides(ring: Ring) -> tuple[Side, ...]:
    """The rings that the ordered grade applies to. The other keeps the standard grade."""
    if "grade_ring" not in family_of(ring).offers:
        return SIDES
    sides: dict[str | None, tuple[Side, ...]] = {None: ("inner",), "R": ("outer",), "B": SIDES}
    return sides[dict(ring.codes).get("grade_ring")]


def diameter_tolerance(ring: Ring, side: Side) -> tuple[float, float] | None:
    """The lower and upper deviation of the bore or of the outside diameter."""
    cell = _for_grade(ring, "bore" if side == "inner" else "outside", effective_grade(ring))
    return (float(cell), 0.0) if cell else None


def ring_width_tolerance(ring: Ring, side: Side) -> tuple[float, float] | None:
    """The lower and upper deviation of one ring's width."""
    if (cells := table_row(ring, "width")) is None:
        return None
    wider = side == (family_of(ring).b1_ring or ring.split)
    return float(cells["B1" if wider and "B1" in cells else "B"]), 0.0


def width_tolerance(ring: Ring) -> float:
    """A, in mm: the larger of the two rings' width tolerances. Borrowed where none is printed."""
    printed = [limits[0] for side in SIDES if (limits := ring_width_tolerance(ring, side))]
    if not printed:
        rows = read_table(_BORROWED_WIDTHS)
        nearest = next((row for row in rows if ring.d <= float(row["d_up_to"])), rows[-1])
        printed = [float(nearest["B1"])]
    return -min(printed) / MICRONS_PER_MM


def width_tolerance_is_borrowed(ring: Ring) -> bool:
    """Whether A is not the figure of the ring's own maker."""
    return family_of(ring).maker.name != ring.maker or table_row(ring, "width") is None


def runout(ring: Ring, side: Side) -> Runout | None:
    """The runout of one ring in its grade, if the maker prints it."""
    graded = side in graded_sides(ring)
    grade = effective_grade(ring) if graded else family_of(ring).standard_grade
    if not (cell := _for_grade(ring, f"{side}_runout", grade)):
        return None
    figures = [float(figure) for figure in cell.strip("()").split()]
    return Runout(figures[0], figures[-1], special_order=cell.startswith("("))


def possible_clearances(ring: Ring) -> tuple[str, ...]:
    """The clearance that the designation stands for, or else each one that can be ordered."""
    kind = family_of(ring)
    code = ring.clearance or kind.unmarked_clearance
    return (code,) if code else kind.offers.get("clearance", ())


def clearance(ring: Ring, code: str) -> RadialClearance | None:
    """The range that a clearance code stands for on this size, if the maker prints it."""
    kinds: tuple[ClearanceKind, ...] = ("radial_clearance", "axial_clearance", "starting_torque")
    for kind in kinds:
        if cell := (table_row(ring, kind) or {}).get(code):
            least, most = map(float, cell.split())
            return RadialClearance(kind, least, most)
    return None


def _for_grade(ring: Ring, table: str, grade: str | None) -> str | None:
    """Columns run from coarse to fine, and an empty cell takes the figure before it."""
    figure = None
    for grades, cell in (table_row(ring, table) or {}).items():
        figure = cell or figure
        if grade in grades.split():
            return figure
    return None


def table_row(ring: Ring, table: str) -> Mapping[str, str] | None:
    """The ring's row in one of its family's tables, by column."""
    kind = family_of(ring)
    if ring.row.listed_family is None or not (name := kind.tables.get(table)):
        return None
    return row_for(f"{kind.maker.name.lower()}/accuracy/{name}.csv", ring)
