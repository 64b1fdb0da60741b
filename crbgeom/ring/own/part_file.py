"""One part's file: its bodies, and the places on them where the bearing could sit."""

import os
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from crbgeom.assembly.selection import Selected, Selection
from crbgeom.assembly.solids import Original, Solid
from crbgeom.catalog import Ring, Side
from crbgeom.errors import InputError
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.measure.fasteners import as_fastener
from crbgeom.measure.listing import NOT_SOLID, about, ambiguous, pick
from crbgeom.measure.mesh_files import is_mesh_file
from crbgeom.measure.space import Axis
from crbgeom.measure.step_reader import NamedSolid, read_contents
from crbgeom.measure.survey import Survey, fused, survey_all
from crbgeom.ring.design.sides import HOLDER
from crbgeom.ring.own.find_bearing import find_bearings, find_lone_ring
from crbgeom.ring.own.find_seats import NEAR, SeatFinder, Seating
from crbgeom.ring.own.no_seat import no_pressing_face, no_seat

# Bodies this close, in mm, belong together: the halves of a split clamp, say.
TOGETHER = 2.0

# Two files put the bearing in the same place if they agree this closely, in mm.
_AGREE = 0.01


@dataclass(frozen=True)
class Pieces:
    """The separate bodies in one part's file, with notes on how it was read."""

    label: str  # what messages call the file
    pieces: list[Survey]  # the bodies that may be the part
    stated: dict[Survey, Side]  # the bodies that the user put with a ring
    solids: dict[Survey, list[Solid]]  # of each of those bodies
    notes: list[str]
    is_mesh: bool
    rings: tuple[Axis, ...] = ()  # the middle of each ring of this side that the file has too


def read_pieces(source: object, role: str, side: Side, ring: Ring, selection: Selection) -> Pieces:
    """Read the file or object that was given for one role, less what the user left out."""
    if is_mesh_file(source):
        return _mesh_pieces(source, side, ring, selection)
    contents = read_contents(source, role)
    selected = _select(contents.solids, contents.label, side, selection)
    surveys = survey_all([_labelled(each, len(contents.solids)) for each in selected])
    sides = {solid: each.side for solid, each in zip(surveys, selected, strict=True)}
    solids = [solid for solid in surveys if sides[solid] in (None, side)]
    notes = contents.notes + about(contents.surfaces, NOT_SOLID)
    rings: list[Axis] = []
    if len(solids) > 1:
        bearings = find_bearings(solids, ring)
        bought = {solid for bearing in bearings for solid in bearing.solids}
        middle = sum(ring.faces(side)) / 2
        rings = [Axis(each.axis.at(middle), each.axis.direction) for each in bearings]
        if not bearings and (lone := find_lone_ring(solids, ring, side)):
            bought, rings = {lone[0]}, [lone[1]]
        bought |= {solid for solid in solids if as_fastener(solid)}
        bought = {solid for solid in bought if sides[solid] is None}
        if bought and len(bought) < len(solids):
            solids = [solid for solid in solids if solid not in bought]
            notes.append(
                f"{contents.label}: {len(bought)} of its solids are screws or the bearing, "
                "and were left out. Check the file as an assembly to have them judged."
            )
    groups = {fused(group): group for group in _neighbourhoods(solids)}
    stated = {solid: its for solid, its in sides.items() if its and its != side}
    stated |= {piece: side for piece, group in groups.items() if any(map(sides.get, group))}
    by_survey = {s: _solid(s, each) for s, each in zip(surveys, selected, strict=True)}
    members = {
        piece: [by_survey[s] for s in groups.get(piece, [piece])] for piece in {*groups, *stated}
    }
    return Pieces(contents.label, list(groups), stated, members, notes, False, tuple(rings))


def _solid(part: Survey, selected: Selected) -> Solid:
    return selected.as_solid(Original(part.name, part.shape, surveyed=part), np.eye(4))


def _mesh_pieces(
    source: str | os.PathLike[str], side: Side, ring: Ring, selection: Selection
) -> Pieces:
    # The mesh libraries are slow to load, and a STEP file does not need them.
    from crbgeom.measure.mesh_bodies import read_mesh_bodies

    bodies = read_mesh_bodies(source, TOGETHER, least_size=ring.diameter(side) / 2)
    solids = [NamedSolid(body.name, body.shape, instance=i) for i, body in enumerate(bodies)]
    selected = _select(solids, str(source), side, selection)
    sides: dict[Survey, Side | None] = {bodies[s.solid.instance]: s.side for s in selected}
    pieces = [body for body, its in sides.items() if its in (None, side)]
    stated = {body: its for body, its in sides.items() if its}
    members = {body: [_solid(body, each)] for body, each in zip(sides, selected, strict=True)}
    return Pieces(str(source), pieces, stated, members, [], is_mesh=True)


def _select(
    solids: list[NamedSolid], label: str, side: Side, selection: Selection
) -> list[Selected]:
    selected = selection.select(solids)
    if not any(each.side in (None, side) for each in selected):
        raise InputError(
            f"{label} has no body left for the {side} ring: all are ignored or put with the "
            "other ring. Name fewer bodies, or leave this file out."
        )
    return selected


def _labelled(selected: Selected, count: int) -> NamedSolid:
    """In a file of several solids, each goes by the label that --ignore accepts."""
    return replace(selected.solid, name=selected.label) if count > 1 else selected.solid


def _neighbourhoods(solids: list[Survey]) -> list[list[Survey]]:
    groups: list[list[Survey]] = []
    for solid in solids:
        near = [group for group in groups if any(solid.is_near(s, TOGETHER) for s in group)]
        groups = [group for group in groups if group not in near]
        groups.append([*(member for group in near for member in group), solid])
    return groups


class Stance(NamedTuple):
    """One way for a part to lie against its ring."""

    seating: Seating
    lies: int  # -1 on the ring's -Z face, +1 on its +Z face
    bearing: Axis  # the bearing's centre and +Z, in the part's own file

    def agrees(self, other: "Stance") -> bool:
        """Whether both put the bearing in the same place, the same way up."""
        a, b = self.bearing, other.bearing
        is_same_way = a.is_parallel(b) and a.direction @ b.direction > 0
        return bool(is_same_way and np.linalg.norm(a.point - b.point) < _AGREE)


@dataclass(frozen=True, eq=False)
class PartFile:
    """The file that was given as the housing, the shaft or a flange."""

    role: str
    side: Side
    ring: Ring
    contents: Pieces
    finders: list[SeatFinder]
    seatings: list[Seating]  # likeliest first
    chosen: Seating | None  # by the user, with --seat

    @classmethod
    def of(
        cls, role: str, side: Side, ring: Ring, contents: Pieces, number: int | None
    ) -> "PartFile":
        """Search the file for seats. `number` is the user's choice among them."""
        finders = [SeatFinder(piece, ring, side) for piece in contents.pieces]
        find = SeatFinder.for_holder if role == HOLDER[side] else SeatFinder.for_flange
        seatings = _in_order([seating for finder in finders for seating in find(finder)])
        if at_rings := [each for each in seatings if _is_at_ring(each, contents, ring, side)]:
            seatings = [replace(each, far_fetched=False) for each in at_rings]
        elif contents.rings:
            seatings = [_beside_ring(contents.pieces, each, ring, side) for each in contents.rings]
        listed = [seating for seating in seatings if not seating.far_fetched]
        chosen = pick(listed, role, number) if listed and number is not None else None
        return cls(role, side, ring, contents, finders, seatings, chosen)

    @property
    def is_holder(self) -> bool:
        """Whether it is the housing or the shaft, and not a flange."""
        return self.role == HOLDER[self.side]

    @property
    def listed(self) -> list[Seating]:
        """The places that --seat can choose, in the order of their numbers."""
        return [seating for seating in self.seatings if not seating.far_fetched]

    @property
    def likeliest(self) -> list[Seating]:
        """The user's choice, or else the places that tie for first."""
        listed = self.listed
        return [self.chosen] if self.chosen else [s for s in listed if s.rank == listed[0].rank]

    @property
    def plausible(self) -> list[Seating]:
        """The likeliest places, and those that only a hint ranks below them."""
        if self.chosen or not self.listed:
            return self.likeliest
        best = self.listed[0]
        return [seating for seating in self.listed if seating.evidence <= best.evidence]

    def number(self, seating: Seating) -> int:
        """The place's number for --seat."""
        return self.listed.index(seating) + 1

    def face_of_ring(self, holder_lies: int) -> int:
        """The face of the ring that this part lies on, given the face that the holder lies on."""
        return holder_lies if self.is_holder else -holder_lies

    def stance(self, seating: Seating, lies: int) -> Stance:
        """The part with that place against that face of its ring."""
        up = -lies * seating.face.direction
        face_z = self.ring.faces(self.side)[lies > 0]
        return Stance(seating, lies, Axis(seating.face.point - face_z * up, up))

    def no_place(self) -> InputError:
        """The error for a file that has no place for the bearing."""
        if self.is_holder:
            return no_seat(self.contents.label, self.finders)
        return no_pressing_face(self.contents.label, self.ring, self.side)

    def several_places(self) -> InputError:
        """The error that asks the user to choose a place."""
        problem = f"{self.contents.label} has more than one place for {self.ring.name}"
        return ambiguous(" ".join([*self.contents.notes, problem]), self.role, self.listed)


def _is_at_ring(seating: Seating, contents: Pieces, ring: Ring, side: Side) -> bool:
    middle = seating.face.at(float(np.ptp(ring.faces(side))) / 2)
    return any(np.linalg.norm(each.point - middle) < _AGREE for each in contents.rings)


def _beside_ring(pieces: list[Survey], middle: Axis, ring: Ring, side: Side) -> Seating:
    """The place of a ring that the file shows, where the part itself suggests no such place."""
    part = min(
        pieces, key=lambda piece: float(np.linalg.norm(piece.box.mean(axis=0) - middle.point))
    )
    way = -1 if middle.along(part.points).mean() > 0 else 1
    face = Axis(middle.at(-way * float(np.ptp(ring.faces(side))) / 2), way * middle.direction)
    return Seating(part, face, (), (), "the face of the ring in the file")


def _in_order(seatings: list[Seating]) -> list[Seating]:
    """Likeliest first, and numbered the same on every run."""

    def key(seating: Seating) -> tuple[object, ...]:
        place = [*seating.face.point.round(2), *-seating.face.direction.round(2)]
        return seating.far_fetched, seating.rank, place

    kept: list[Seating] = []
    for seating in sorted(seatings, key=key):
        if not any(
            better.rank < seating.rank and _is_duplicate(seating, better) for better in kept
        ):
            kept.append(seating)
    return kept


def _is_duplicate(seating: Seating, of: Seating) -> bool:
    """A hole out of place suggests a second centre, just beside the true one on the same face."""
    face = of.face
    is_level = abs(face.along(seating.face.point)) < CAD_ACCURACY
    is_beside = face.away(seating.face.point) < NEAR
    is_same_way = face.direction @ seating.face.direction > 0
    return bool(seating.part is of.part and is_level and is_beside and is_same_way)
