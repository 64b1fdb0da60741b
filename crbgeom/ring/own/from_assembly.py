"""A whole joint in one file: the bearing is found, and every other solid is sorted round it."""

from collections.abc import Sequence
from dataclasses import replace

from crbgeom.assembly.graph import Graph
from crbgeom.assembly.selection import Selected, Selection, solids_of
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import SIDES, Ring, Side
from crbgeom.errors import InputError
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import rectangle
from crbgeom.geometry.precision import HOLE_POSITION
from crbgeom.measure.listing import NOT_SOLID, about, ambiguous, pick
from crbgeom.measure.progress import begin
from crbgeom.measure.space import Z_AXIS, Axis, frame
from crbgeom.measure.step_reader import read_contents
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.own.find_bearing import (
    HEIGHTS,
    FoundBearing,
    find_bearings,
    find_empty_seats,
    may_belong_to_bearing,
    whereabouts,
)
from crbgeom.ring.own.joint_reader import JointReader, Reading
from crbgeom.ring.own.layout import Layout, Role, squared_up
from crbgeom.ring.own.no_seat import no_bearing
from crbgeom.ring.own.roles import RoleFinder
from crbgeom.wording import Aside

_NO_BEARING = "The file holds no {}, so it was put in the empty seat, with {}."
_OTHER_BEARING = "The file's other {} was left out: check each with --seat."


def read_assembly(
    ring: Ring, choices: Choices, source: object, number: int | None, selection: Selection
) -> Reading:
    """The joint of one bearing in the file. `number` chooses among several."""
    contents = read_contents(source, "assembly")
    selected = selection.select(contents.solids)
    selection.refuse_unmatched()
    if not selected:
        raise InputError(f"--ignore leaves nothing of {contents.label} to check. Ignore less.")
    bearings, members, solids = _without_bearings(solids_of(selected), ring, contents.label)
    bearing = _chosen(bearings, number, ring, contents.label)
    others = [each.axis for each in bearings if each is not bearing and each.solids]
    stated = {each.number: each.side for each in selected if each.side}
    ignored = solids_of(selection.left_out)

    def laid_out(axis: Axis, same_file: Graph | None = None) -> Layout:
        matrix = frame(axis)
        graph = Graph(squared_up((solid.moved(matrix) for solid in solids), ring), same_file)
        sides = {solid: stated[solid.number] for solid in graph.solids if solid.number in stated}
        centres = [each.moved(matrix) for each in others]
        rings = _other_rings(ring, centres, [solid.moved(matrix) for solid in ignored])
        own = [solid.moved(matrix) for solid in members if solid.survey in bearing.solids]
        return Layout(ring, graph, sides, other_rings=rings, bearing=own)

    axis, layout = bearing.axis, laid_out(bearing.axis)
    roles = RoleFinder(layout).find()
    if not roles:
        raise InputError(
            f"Nothing in {contents.label} holds {bearing}. Export the joint with its housing "
            "or its shaft, or give those parts one by one."
        )
    if not bearing.is_oriented and _is_upside_down(list(roles.values()), ring):
        axis = Axis(axis.point, -axis.direction)
        layout = laid_out(axis, layout.graph)
        by_number = {solid.number: solid for solid in layout.graph.solids}
        roles = {by_number[s.number]: role._replace(lies=-role.lies) for s, role in roles.items()}
    layout = replace(layout, roles=roles)
    reading = JointReader(layout, choices, is_one_part_each=False).read(turn_to_holes=True)

    where = whereabouts(axis)
    notes = (
        Aside(f"The bearing was found with {where}. {HEIGHTS}")
        if bearing.solids
        else f"{_NO_BEARING.format(ring.name, where)} {HEIGHTS}",
        *map(Aside, _role_notes(layout, selected)),
        *([_OTHER_BEARING.format(ring.name)] if others else []),
        *reading.notes,
        *about(contents.surfaces, NOT_SOLID),
        *contents.notes,
    )
    begin("applying the rules")
    return reading._replace(notes=notes)


def _without_bearings(
    solids: list[Solid], ring: Ring, label: str
) -> tuple[list[FoundBearing], set[Solid], list[Solid]]:
    """The file's bearings, or else its empty seats; their solids; and all the others."""
    candidates = may_belong_to_bearing(solids, ring)
    bearings = find_bearings([solid.survey for solid in candidates], ring)
    members = {s for s in candidates if any(s.survey in each.solids for each in bearings)}
    bearings = bearings or find_empty_seats(solids, ring)
    if not bearings:
        originals = dict.fromkeys(solid.original for solid in solids)
        raise no_bearing(label, [original.survey for original in originals], ring)
    # A sub-assembly that holds the bearing is the joint itself, even if it is called "gearbox".
    joint = {group for s in members for group in s.path} or set.intersection(
        *({*s.path} for s in solids)
    )
    rest = (solid for solid in solids if solid not in members)
    return (
        bearings,
        members,
        [replace(s, path=tuple(g for g in s.path if g not in joint)) for s in rest],
    )


def _other_rings(
    ring: Ring, centres: Sequence[Axis], ignored: Sequence[Solid]
) -> dict[Side, tuple[Body, ...]]:
    """The bearings on the axis that are not judged: those of this size, and ignored ones."""
    heights = [float(each.point[2]) for each in centres if each.is_same(Z_AXIS, HOLE_POSITION)]
    close = (s for s in ignored if s.rough_sweep[0] == 0 and s.rough_sweep[2] < 2 * ring.D)
    bodies = (solid.squared_up().body for solid in close)
    across = [
        b for b in bodies if b.is_round and 0 < b.core.bounds[0] < ring.pitch / 2 < b.core.bounds[2]
    ]

    def twin(side: Side, z: float) -> Body:
        region = rectangle(
            (ring.diameter(side) / 2, ring.pitch / 2), (z - ring.B / 2, z + ring.B / 2)
        )
        return Body("other bearing", region, region)

    return {side: (*(twin(side, z) for z in heights), *across) for side in SIDES}


def _chosen(found: list[FoundBearing], number: int | None, ring: Ring, label: str) -> FoundBearing:
    if number is not None:
        return pick(found, "assembly", number)
    if len(found) > 1:
        what = ring.name if found[0].solids else f"seat for {ring.name}, and no bearing"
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
