"""Checks that a catalogue row describes a bearing that could be made, in the right units."""

import math
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from crbgeom.catalog.record import SIDES, Side
from crbgeom.catalog.row import HOLE_COLUMNS, Row
from crbgeom.catalog.screws import screw_for_hole, screw_size, screw_sizes
from crbgeom.text.units import MM_PER_INCH, factor

# The column at fault, and what is wrong with it.
Fault = tuple[str, str]

_hole_columns = attrgetter(*(f"{side}_{column}" for side in SIDES for column in HOLE_COLUMNS))

_STEEL_KG_PER_MM3 = 7.85e-6
# The thinnest ring on file is 4.2 mm wide. Below the first figure a ring is refused.
_THINNEST_MM, _THIN_MM = 2.0, 4.0
# A rating divided by the mean diameter and the section's smaller side, in N/mm². These ranges
# are those of the makers' rings on file, with about half as much again at each end.
_USUAL_STRESS = {"C": (2.5, 35.0), "C0": (4.0, 50.0)}
# The makers' rings weigh 0.67 to 0.99 of a solid steel ring. One in aluminium is lighter.
_USUAL_FILL = (0.2, 1.1)
_OTHER_UNITS = {"kN": ("N", "kgf"), "kg": ("g",)}
# C0 grows faster than C with the number of rollers. On file it is at least 0.72 of C, and it is
# the larger of the two above a mean diameter of 33 mm, except on some of INA's slewing rings.
_LEAST_STATIC_SHARE = 0.7
_STATIC_IS_LARGER_FROM_MM = 40
_MAKER_WITH_LOW_C0 = "INA"
# This far outside the usual range, no design explains a figure. A wrong unit is 100 times or more.
_IMPOSSIBLY_HIGH, _IMPOSSIBLY_LOW = 6, 25


def first_fault(row: Row) -> Fault | None:
    """Each check may rely on those before it, so only the first fault is meaningful."""
    checks = (_missing_columns, _diameters, _widths, _oil, _bolt_circles)
    return next((fault for check in checks for fault in check(row)), None)


def _missing_columns(row: Row) -> Iterator[Fault]:
    for column in ("ds", "Dh", "r"):
        if getattr(row, column) is None and not row.envelope:
            yield column, "is missing. Give it, or set envelope to yes to model the outline alone"
    for column in ("inner_width", "outer_width"):
        if getattr(row, column) is not None and not row.envelope:
            yield column, "is only for an envelope. Leave it empty, or set envelope to yes"
    for column in ("ds", "Dh", "r", "ds_advised", "Dh_advised"):
        if getattr(row, column) is not None and row.envelope:
            yield column, "is not for an envelope. Leave it empty, or set envelope to no"


def _diameters(row: Row) -> Iterator[Fault]:
    given = [(c, v) for c in ("d", "ds", "dp", "Dh", "D") if (v := getattr(row, c)) is not None]
    # d and D first: if those two are swapped, every other pair is out of order too.
    for (lesser, low), (greater, high) in ((given[0], given[-1]), *pairwise(given)):
        if low >= high:
            fault = f"{lesser} ({low:g}) must be less than {greater} ({high:g})"
            column = greater if lesser == "d" or greater == "dp" else lesser
            yield column, f"{fault}: the order is d < ds < dp < Dh < D"
    if row.ds and row.ds_advised and not row.d < row.ds_advised <= row.ds:
        yield "ds_advised", f"must be over d ({row.d:g}) and at most ds ({row.ds:g})"
    if row.Dh and row.Dh_advised and not row.Dh <= row.Dh_advised < row.D:
        yield "Dh_advised", f"must be at least Dh ({row.Dh:g}) and under D ({row.D:g})"


def _widths(row: Row) -> Iterator[Fault]:
    if row.r and row.ds and row.Dh:
        faces = ((row.ds_advised or row.ds) - row.d, row.D - (row.Dh_advised or row.Dh))
        if row.r >= (limit := min(*faces, row.B) / 2):
            yield "r", f"must be under {limit:g}, or the corner leaves no flat face to bear on"
    for column in ("inner_width", "outer_width"):
        if not row.B / 2 < (getattr(row, column) or row.B) <= row.B:
            yield column, f"must be over half of B ({row.B:g}) and at most B"


def _oil(row: Row) -> Iterator[Fault]:
    if row.oil_holes and not row.oil_diameter:
        yield "oil_diameter", "is missing. Give it, or leave oil_holes empty"
    if (row.oil_diameter or row.oil_groove_width or row.nipple) and not row.oil_holes:
        yield "oil_holes", "is missing. Say how many oil holes there are"
    flat = row.B - 2 * (row.r or 0)
    for column in ("oil_diameter", "oil_groove_width"):
        if (getattr(row, column) or 0) >= flat:
            yield column, f"must be under {flat:g}, the ring's width between its corners"


def _bolt_circles(row: Row) -> Iterator[Fault]:
    if any(_hole_columns(row)):
        for side in SIDES:
            for column, fault in _bolt_circle(row, side):
                yield f"{side}_{column}", fault


def _bolt_circle(row: Row, side: Side) -> Iterator[Fault]:
    holes = row.holes(side)
    if not (holes.pcd and holes.number):
        yield "count" if holes.pcd else "pcd", "is missing. A bolted bearing has two bolt circles"
        return
    yield from _hole_sizes(row, side)
    thread = screw_size(holes.thread).diameter if holes.thread else 0
    widest = max(thread, holes.hole or 0, holes.counterbore or 0)
    rollers = row.dp or (row.d + row.D) / 2  # an envelope has no shoulders
    low, high = (row.d, row.ds or rollers) if side == "inner" else (row.Dh or rollers, row.D)
    if not (low < holes.pcd - widest and holes.pcd + widest <= high):
        span = f"Ø{holes.pcd - widest:g} to Ø{holes.pcd + widest:g}"
        yield "pcd", f"puts the holes from {span}, outside the ring's face (Ø{low:g} to Ø{high:g})"
    if holes.number > 1 and holes.pcd * math.sin(math.pi / holes.number) <= widest:
        yield "count", f"is too many: holes of Ø{widest:g} on Ø{holes.pcd:g} run into each other"


def _hole_sizes(row: Row, side: Side) -> Iterator[Fault]:
    _, _, thread, hole, counterbore, depth = row.holes(side)
    if not (thread or hole):
        yield "hole", f"is missing. Give it for clearance holes, or {side}_thread for tapped ones"
    if thread and hole and side == "outer":
        yield "thread", "cannot be given with outer_hole. The outer ring has one or the other"
    if hole and screw_for_hole(hole) is None:
        smallest = screw_sizes()[0]
        yield "hole", f"must be at least {smallest.fine:g}, to pass an {smallest.name} screw"
    if counterbore or depth:
        for column, value in zip(HOLE_COLUMNS[3:], (hole, counterbore, depth), strict=True):
            if value is None:
                yield column, "is missing. A counterbore needs a hole, a diameter and a depth"
    if hole and counterbore and (screw := screw_for_hole(hole)) and counterbore <= screw.head:
        yield "counterbore", f"must be over {screw.head:g}, the head of an {screw.name} screw"
    if depth and depth >= row.B:
        yield "counterbore_depth", f"must be under B ({row.B:g})"


class Doubt(NamedTuple):
    """A figure that is unusual for the ring's size, or impossible."""

    column: str
    problem: str
    is_impossible: bool


def doubts(row: Row) -> Iterator[Doubt]:
    """The row's doubtful figures. The outline comes first, because the others depend on it."""
    section = (row.D - row.d) / 2
    if section <= 0:
        return
    thinnest = min(section, row.B)
    if thinnest < _THIN_MM:
        yield Doubt(
            "B" if thinnest == row.B else "D",
            f"a section of {section:.3g} × {row.B:g} mm is thinner than any ring on file. The "
            f"lengths look like inches: if so, multiply them by {MM_PER_INCH}, or head each "
            "column with its unit, as in B (in)",
            thinnest < _THINNEST_MM,
        )
    area = (row.d + row.D) / 2 * thinnest
    for column, (least, most) in _USUAL_STRESS.items():
        usual = (least * area / 1000, most * area / 1000)
        yield from _outside(row, column, usual, "kN")
    yield from _swapped_ratings(row)
    solid = math.pi / 4 * (row.D**2 - row.d**2) * row.B * _STEEL_KG_PER_MM3
    yield from _outside(row, "mass", (_USUAL_FILL[0] * solid, _USUAL_FILL[1] * solid), "kg")


def _swapped_ratings(row: Row) -> Iterator[Doubt]:
    if row.C is None or row.C0 is None:
        return
    is_small = (row.d + row.D) / 2 < _STATIC_IS_LARGER_FROM_MM
    least_share = _LEAST_STATIC_SHARE if is_small or row.maker == _MAKER_WITH_LOW_C0 else 1
    if least_share > row.C0 / row.C:
        problem = (
            f"C0 ({row.C0:g} kN) is less than C ({row.C:g} kN), which is unusual for a ring of "
            "this size. They may be swapped: C is the dynamic rating, and C0 the static one"
        )
        yield Doubt("C0", problem, is_impossible=False)


def _outside(row: Row, column: str, usual: tuple[float, float], unit: str) -> Iterator[Doubt]:
    value, (least, most) = getattr(row, column), usual
    if value is None or least <= value <= most:
        return
    fix = "Check the figure and its unit"
    converted = {other: value * factor(other, unit) for other in _OTHER_UNITS[unit]}
    middle = math.sqrt(least * most)
    other = min(converted, key=lambda each: abs(math.log(converted[each] / middle)))
    if least / 2 <= converted[other] <= most * 2:
        fix = (
            f"It looks like {other}: write {converted[other]:.4g}, "
            f"or head the column {column} ({other})"
        )
    yield Doubt(
        column,
        f"{value:g} {unit} is too {'much' if value > most else 'little'} for a ring of {row.d:g} × "
        f"{row.D:g} × {row.B:g} mm, which has {_rounded(least)} to {_rounded(most)} {unit}. {fix}",
        not least / _IMPOSSIBLY_LOW <= value <= most * _IMPOSSIBLY_HIGH,
    )


def _rounded(value: float) -> str:
    """Two significant digits."""
    return f"{float(f'{value:.2g}'):g}"
