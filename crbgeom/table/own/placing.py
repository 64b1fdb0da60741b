"""A user's plate or bracket under a linear table. Importing this loads the CAD kernel."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import cadquery as cq
import numpy as np
from OCP.TopAbs import TopAbs_SOLID
from shapely import Polygon

from crbgeom.catalog import Table
from crbgeom.findings import Finding
from crbgeom.geometry.body import Bore, Hole
from crbgeom.geometry.extruded import outline
from crbgeom.geometry.part import Part
from crbgeom.geometry.precision import CAD_ACCURACY, MESH_DEFLECTION
from crbgeom.geometry.section import Point
from crbgeom.kernel.prisms import prism
from crbgeom.kernel.solids import solid
from crbgeom.kernel.topology import Foreign, compound, subshapes
from crbgeom.measure.holes import DrilledHole, find_holes
from crbgeom.measure.listing import NOT_SOLID, about, ambiguous, pick
from crbgeom.measure.probe import SolidProbe
from crbgeom.measure.space import cut, nearest_to_origin
from crbgeom.measure.step_reader import Contents, read_contents
from crbgeom.measure.survey import Survey, damaged, survey
from crbgeom.table.design.plate import Plate
from crbgeom.table.own.find_seats import TableSeat, find_seats
from crbgeom.table.rules.rule_table import check_stand
from crbgeom.table.rules.stand import Stand
from crbgeom.table.support import Intrusion, Support
from crbgeom.templates import base_plate

# In mm: a hole's wall is sliced this often, which is finer than any cross hole or thread.
_SLICE = 0.25

StandOn = Callable[[Support], Stand]


@dataclass(frozen=True, eq=False)
class SolidSupport:
    """Each volume is made slightly smaller all round, so that touching does not count."""

    part: Survey  # in the table's frame

    @property
    def holes(self) -> tuple[Hole, ...]:
        return tuple(self._drillings)

    def in_prism(self, profile: Polygon, first: float, last: float) -> Intrusion | None:
        inset = profile.buffer(-CAD_ACCURACY, join_style="mitre")
        if self._is_plainly_clear(inset, first + CAD_ACCURACY, last - CAD_ACCURACY):
            return None
        pieces = self._inside(prism(outline(inset), first + CAD_ACCURACY, last - CAD_ACCURACY))
        if not pieces:
            return None
        box, middle = cq.Compound.makeCompound(pieces).BoundingBox(), pieces[0].Center()
        low, high = _snapped(box.xmin, first), _snapped(box.xmax, last)
        return Intrusion(low, high, (middle.y, middle.z))

    def in_rod(self, centre: Point, rod: Bore) -> tuple[float, float] | None:
        if not self._probe.meets_rod(centre, rod):
            return None
        height, foot = rod.high - rod.low - 2 * CAD_ACCURACY, (*centre, rod.low + CAD_ACCURACY)
        pieces = self._inside(cq.Solid.makeCylinder(rod.diameter / 2 - CAD_ACCURACY, height, foot))
        if not pieces:
            return None
        box = cq.Compound.makeCompound(pieces).BoundingBox()
        return _snapped(box.zmin, rod.low), _snapped(box.zmax, rod.high)

    def fills_tube(self, centre: Point, bore: Bore, outside: float) -> bool:
        """Whether there is material all round a bore: no face but the hole's own is in the tube."""
        own = {
            f for hole, each in self._drillings.items() if hole.centre == centre for f in each.faces
        }
        others = np.concatenate([face.triangles for face in self.part.faces if face not in own])
        others = others - (*centre, 0)
        plan = others[..., :2]
        near = others[((plan.min(axis=1) < outside) & (plan.max(axis=1) > -outside)).all(axis=1)]
        slices = int((bore.high - bore.low) / _SLICE) + 2
        for level in np.linspace(bore.low + MESH_DEFLECTION, bore.high - MESH_DEFLECTION, slices):
            starts, ends, _ = cut(near, 2, float(level))
            if (nearest_to_origin(starts[:, :2], ends[:, :2]) < outside / 2 - CAD_ACCURACY).any():
                return False
        return True

    @cached_property
    def _drillings(self) -> dict[Hole, DrilledHole]:
        return {hole: each for each in find_holes(self.part) if (hole := each.along_z())}

    @cached_property
    def _probe(self) -> SolidProbe:
        return SolidProbe(self.part)

    def _is_plainly_clear(self, profile: Polygon, first: float, last: float) -> bool:
        """Whether no face comes into the box round a prism, and that box is not buried."""
        left, bottom, right, top = profile.bounds
        lows, highs = self.part.triangles.min(axis=1), self.part.triangles.max(axis=1)
        enters = ((lows < (last, right, top)) & (highs > (first, left, bottom))).all(axis=1).any()
        middle = (first + last) / 2, (left + right) / 2
        return not enters and not self._probe.meets_rod(middle, Bore(CAD_ACCURACY, bottom, top))

    def _inside(self, volume: cq.Solid) -> list[cq.Solid]:
        """The part's material in a volume, largest piece first."""
        solids = cq.Shape.cast(self.part.shape).Solids()
        try:
            pieces = [piece for solid in solids for piece in solid.intersect(volume).Solids()]
        except ValueError:  # what the kernel cannot decide must not pass
            raise damaged(self.part.name) from None
        return sorted(pieces, key=lambda piece: -piece.Volume())


def _snapped(measured: float, face: float) -> float:
    """Material that reaches the shrunken volume's face reaches the true one."""
    return face if abs(measured - face) < 1.5 * CAD_ACCURACY else measured


@dataclass(frozen=True)
class PlacedSupport:
    """The table at one seat, and what the rules say of it there."""

    seat: TableSeat
    part: Survey  # in the table's frame
    stand: Stand
    findings: list[Finding]

    @property
    def parts(self) -> tuple[Part, ...]:
        solids = subshapes(self.part.shape, TopAbs_SOLID)
        names = ["housing", *(f"housing_{n}" for n in range(2, len(solids) + 1))]
        return tuple(
            Part(name, Foreign(each), self.stand.material, base_plate.PLATE_BLUE)
            for name, each in zip(names, solids, strict=True)
        )

    @property
    def faults(self) -> tuple[int, int]:
        statuses = [finding.status for finding in self.findings]
        return statuses.count("fail"), statuses.count("warn")

    @property
    def is_blocked(self) -> bool:
        """Whether the table cannot even be set down here."""
        return any(f.rule == "interference" and f.measured == 0 for f in self.findings)


def from_template(source: Any, generated: Part, plate: Plate) -> tuple[Part, Support]:
    from crbgeom.user_templates import apply_template

    part = apply_template(source, generated, plate)
    return part, SolidSupport(survey(part.name, solid(part.shape, part.name)))


def place_own(
    table: Table, source: Any, chosen: int | None, stand_on: StandOn
) -> tuple[PlacedSupport | None, list[str]]:
    """The table on the part, or None if no face has its holes; and notes that say where."""
    contents = read_contents(source, "housing")
    part = survey(contents.solids[0].name, compound(each.shape for each in contents.solids))
    seats, notes = find_seats(table, find_holes(part)), _reading_notes(contents)
    if not seats:
        return None, notes

    def placed(seat: TableSeat) -> PlacedSupport:
        moved = part.moved(seat.to_table)
        stand = stand_on(SolidSupport(moved))
        return PlacedSupport(seat, moved, stand, check_stand(stand))

    tried = [placed(seat) for seat in _candidates(table, contents.label, seats, chosen)]
    meant = _meant(tried)
    notes.append(
        f"housing: the table stands {meant.seat}. The findings measure x, y and z from there."
    )
    notes += [
        _other_face(seats.index(other.seat) + 1, other, meant)
        for other in tried
        if other is not meant
    ]
    return meant, notes


def _candidates(
    table: Table, label: str, seats: list[TableSeat], chosen: int | None
) -> list[TableSeat]:
    """One seat, or the two faces that one set of through holes opens on."""
    if chosen is not None:
        return [pick(seats, "housing", chosen)]
    same_holes = [seat for seat in seats if seat.holes == seats[0].holes]
    # Where the pattern is wrong, the check fails whichever was meant.
    is_whole = seats[0].likeness.sized == len(table.base_holes.centres)
    if is_whole and len(same_holes) < len(seats):
        raise ambiguous(f"{label} has {len(seats)} seats for {table.name}", "housing", seats)
    return same_holes


def _meant(tried: list[PlacedSupport]) -> PlacedSupport:
    """The face that fares worse: a bracket's bare back must not pass for its walled front."""
    first, *others = tried
    if first.seat.is_in_frame and all(other.is_blocked for other in others):
        return first
    return max(tried, key=lambda placement: placement.faults)


def _other_face(number: int, other: PlacedSupport, meant: PlacedSupport) -> str:
    if other.faults == meant.faults == (0, 0):
        return "The holes go right through, and the table passes on the opposite face too."
    verdict = "fails" if other.faults[0] else "passes"
    return (
        f"The holes go right through. On the opposite face, {other.seat}, the table {verdict}: "
        f"if that is the one meant, add --seat housing={number}."
    )


def _reading_notes(contents: Contents) -> list[str]:
    notes = []
    if len(contents.solids) > 1:
        notes.append(f"The housing's {len(contents.solids)} solids are taken as one part.")
    return notes + about(contents.surfaces, NOT_SOLID)
