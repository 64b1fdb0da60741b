"""A whole joint in one file: the bearing is found, and every other solid is sorted round it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from crbgeom.assembly.file import AssemblyFile, PlacedBearing
from crbgeom.assembly.graph import Graph
from crbgeom.assembly.selection import Selected, Selection
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import SIDES, Ring, Side
from crbgeom.errors import InputError
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import rectangle
from crbgeom.geometry.precision import HOLE_POSITION
from crbgeom.kinds import OwnParts
from crbgeom.measure.listing import NOT_SOLID, about, ambiguous, pick
from crbgeom.measure.progress import begin
from crbgeom.measure.space import Array, Axis, frame, spoken, transformed
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.own.find_bearing import (
    HEIGHTS,
    find_empty_seats,
    placed_bearings,
    whereabouts,
)
from crbgeom.ring.own.joint_reader import JointReader, Reading
from crbgeom.ring.own.layout import Layout, Role, squared_up
from crbgeom.ring.own.no_seat import no_bearing
from crbgeom.ring.own.recognise import recognise
from crbgeom.ring.own.roles import RoleFinder
from crbgeom.wording import Aside, number

_NO_BEARING = "The file holds no {}, so it was put in the empty seat, with {}."
_OTHER_BEARINGS = "These bearings were not judged: {}. Leave out the designation to judge them all."


class NothingHolds(InputError):
    """No part of the file bears on the bearing."""


def read_assembly(ring: Ring, choices: Choices, own: OwnParts, selection: Selection) -> Reading:
    """The joint of one bearing in the file: the one that `own` gives, or else this ring."""
    file = AssemblyFile.of(own.sources["assembly"])
    selected = file.select(selection)
    solids = file.solids(selected)
    if own.in_machine:
        bearing, others = replace(own.in_machine.bearing, ring=ring), own.in_machine.others
        left_out = list[str]()
    else:
        bearing, others, left_out = _search(solids, ring, own.seats.get("assembly"), file.label)
    stated = {each.number: each.side for each in selected if each.side}
    surroundings = _Surroundings(
        file, solids, bearing, others, stated, file.solids(selection.left_out), bool(own.in_machine)
    )

    # Another bearing on the axis is a partner, unless it proves to belong to the next joint.
    partners = [each for each in others if each.axis.is_same(bearing.axis, HOLE_POSITION)]
    axis, layout = surroundings.laid_out(partners)
    reader = JointReader(layout, choices, is_one_part_each=False)
    spanning = [
        each for each in partners if len(reader.sides_on(surroundings.solids_of(each, axis))) > 1
    ]
    if spanning != partners:
        axis, layout = surroundings.laid_out(spanning)
        reader = JointReader(layout, choices, is_one_part_each=False)
    reading = reader.read(turn_to_holes=True)

    where = whereabouts(axis)
    notes = (
        Aside(f"The bearing was found with {where}. {HEIGHTS}")
        if bearing.numbers
        else f"{_NO_BEARING.format(ring.name, where)} {HEIGHTS}",
        *_offset_note(ring, bearing.ring),
        *map(Aside, _role_notes(layout, selected)),
        *left_out,
        *reading.notes,
        *about(file.contents.surfaces, NOT_SOLID),
        *file.contents.notes,
    )
    begin("applying the rules")
    joint = replace(reading.joint, located_by=own.in_machine.located_by if own.in_machine else None)
    return reading._replace(joint=joint, notes=notes, partners=tuple(spanning), axis=axis)


def _search(
    solids: list[Solid], ring: Ring, number: int | None, label: str
) -> tuple[PlacedBearing, list[PlacedBearing], list[str]]:
    """The bearing or the empty seat that is meant, the other bearings, and a note on those."""
    found = placed_bearings(solids, ring) or find_empty_seats(solids, ring)
    if not found:
        originals = dict.fromkeys(solid.original for solid in solids)
        raise no_bearing(label, [original.survey for original in originals], ring)
    bearing = _chosen(found, number, ring, label)
    alike = [each for each in found if each is not bearing and each.numbers]
    taken = {solid_number for each in found for solid_number in each.numbers}
    rest = recognise([solid for solid in solids if solid.number not in taken]).bearings
    # With no name and no holes, a plain ring of a listed size may as well be a spacer.
    unlike = [each.placed for each in rest if not each.is_plain]
    named = (f"{each.ring.name} at {spoken(each.axis.point)}" for each in (*alike, *unlike))
    return bearing, [*alike, *unlike], about(named, _OTHER_BEARINGS)


def _offset_note(listed: Ring, drawn: Ring) -> list[str]:
    if listed.faces("inner") == drawn.faces("inner"):
        return []
    return [
        f"The model's rings are offset along the axis, over a width of {number(drawn.B)}. "
        "They were judged as drawn."
    ]


@dataclass(frozen=True)
class _Surroundings:
    """A file's solids, with the one bearing that is judged and all the others."""

    file: AssemblyFile
    solids: list[Solid]
    bearing: PlacedBearing
    others: Sequence[PlacedBearing]
    stated: Mapping[int, Side]
    ignored: Sequence[Solid]
    are_others_judged: bool

    def solids_of(self, bearing: PlacedBearing, axis: Axis) -> list[Solid]:
        """A bearing's solids in the frame of that axis."""
        return [s.moved(frame(axis)) for s in self.solids if s.number in bearing.numbers]

    def laid_out(self, partners: Sequence[PlacedBearing]) -> tuple[Axis, Layout]:
        """The solids with their roles, and the bearing's axis the usual way up."""
        axis = self.bearing.axis
        layout = self._about(axis, partners)
        roles = RoleFinder(layout).find()
        if not roles:
            raise NothingHolds(
                f"Nothing in {self.file.label} holds {self.bearing}. Export the joint with its "
                "housing or its shaft, or give those parts one by one."
            )
        if not self.bearing.is_oriented and _is_upside_down(list(roles.values()), layout.ring):
            axis = Axis(axis.point, -axis.direction)
            layout = self._about(axis, partners)
            by_number = {solid.number: solid for solid in layout.graph.solids}
            roles = {by_number[s.number]: r._replace(lies=-r.lies) for s, r in roles.items()}
        return axis, replace(layout, roles=roles)

    def _about(self, axis: Axis, partners: Sequence[PlacedBearing]) -> Layout:
        ring, matrix = self.bearing.ring, frame(axis)
        taken = self.bearing.numbers.union(*(each.numbers for each in partners))
        # A sub-assembly that holds the bearing is the joint itself, even if it is called "gearbox".
        joint = {group for s in self.solids if s.number in taken for group in s.path}
        joint = joint or set.intersection(*({*s.path} for s in self.solids))
        rest = (
            replace(s, path=tuple(g for g in s.path if g not in joint), matrix=matrix @ s.matrix)
            for s in self.solids
            if s.number not in taken
        )
        graph = Graph(squared_up(rest, ring), self.file.answers)
        locked = [each for each in self.others if each not in partners]
        judged = locked if self.are_others_judged else []
        return Layout(
            ring,
            graph,
            {s: self.stated[s.number] for s in graph.solids if s.number in self.stated},
            other_rings=_other_rings(ring, partners, matrix, self.ignored),
            bearing=self.solids_of(self.bearing, axis),
            other_bearings=[[s for s in graph.solids if s.number in e.numbers] for e in locked],
            other_joints=[transformed(each.axis.point, matrix) for each in judged],
        )


def _other_rings(
    ring: Ring, partners: Sequence[PlacedBearing], matrix: Array, ignored: Sequence[Solid]
) -> dict[Side, tuple[Body, ...]]:
    """The bearings on the axis that are no solids of the joint: partners, and ignored ones."""
    moved = (solid.moved(matrix) for solid in ignored)
    close = (s for s in moved if s.rough_sweep[0] == 0 and s.rough_sweep[2] < 2 * ring.D)
    bodies = (solid.squared_up().body for solid in close)
    across = [
        b for b in bodies if b.is_round and 0 < b.core.bounds[0] < ring.pitch / 2 < b.core.bounds[2]
    ]

    def twin(side: Side, partner: PlacedBearing) -> Body:
        other, z = partner.ring, float(transformed(partner.axis.point, matrix)[2])
        radii = other.diameter(side) / 2, other.pitch / 2
        region = rectangle(radii, (z - other.B / 2, z + other.B / 2))
        return Body("other bearing", region, region)

    return {side: (*(twin(side, each) for each in partners), *across) for side in SIDES}


def _chosen(
    found: list[PlacedBearing], number: int | None, ring: Ring, label: str
) -> PlacedBearing:
    if number is not None:
        return pick(found, "assembly", number)
    if len(found) > 1:
        what = ring.name if found[0].numbers else f"seat for {ring.name}, and no bearing"
        raise ambiguous(f"{label} holds more than one {what}", "assembly", found)
    return found[0]


def _is_upside_down(roles: Sequence[Role], ring: Ring) -> bool:
    """+Z points from the housing's shoulder into the bearing, or else towards the shaft's."""
    lies = {role.name: role.lies for role in reversed(roles)}
    if ring.inner_holes and ring.inner_holes.counterbore and "housing" not in lies:
        return lies.get("shaft") == ring.inner_holes.face
    usual = {"housing": -1, "outer_flange": 1, "shaft": 1, "inner_flange": -1}
    return next((lies[name] != face for name, face in usual.items() if name in lies), False)


def _role_notes(layout: Layout, selected: Sequence[Selected]) -> list[str]:
    in_file = {each.number: each.solid.name for each in selected}
    names: dict[str, list[str]] = {}
    for solid, role in layout.roles.items():
        if role.name:
            name = solid.argument if solid.argument == in_file[solid.number] else solid.name
            names.setdefault(role.name, []).append(repr(name))
    return [
        f"{role}: the {'solids' if len(each) > 1 else 'solid'} {' + '.join(each)}."
        for role, each in sorted(names.items())
    ]
