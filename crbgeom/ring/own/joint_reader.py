"""Solids that lie round a bearing, read into a `Joint`. Separate files and assemblies meet here."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, get_args

import numpy as np

from crbgeom.assembly.facts import Connections, OtherScrew, Overlap, Tie, TieKind
from crbgeom.assembly.file import PlacedBearing
from crbgeom.assembly.items import find_bridges, has_shape_of_item, suggested_kind
from crbgeom.assembly.links import MIGHT_BE_HELD, Links, find_guesses
from crbgeom.assembly.nuts import THREAD_GAP, NutFit, nut_fit
from crbgeom.assembly.overlaps import Overlaps
from crbgeom.assembly.screws import place_of
from crbgeom.assembly.solids import Solid, passing_close, sweep_gap
from crbgeom.catalog import SIDES, Side
from crbgeom.fastening import Fastening, Screw
from crbgeom.fastening.drawn import tightened
from crbgeom.fastening.hole_lines import SAME_LINE, HoleIndex
from crbgeom.findings import Finding
from crbgeom.geometry.body import Body
from crbgeom.geometry.materials import STEEL, STRUCTURAL
from crbgeom.geometry.part import Part
from crbgeom.geometry.plane import strikes
from crbgeom.geometry.precision import CONTACT, HOLE_POSITION
from crbgeom.kernel.topology import Foreign
from crbgeom.measure.bodies import measure
from crbgeom.measure.bolt_circles import clocking
from crbgeom.measure.listing import about
from crbgeom.measure.progress import counted
from crbgeom.measure.space import Axis, transformed, turn
from crbgeom.measure.survey import Survey, fused
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.ring_figures import mounting_holes
from crbgeom.ring.design.sides import HOLDER, other
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.load_path import piece_fastenings, ring_fastenings
from crbgeom.ring.own.find_seats import turn_to_ring
from crbgeom.ring.own.layout import Layout
from crbgeom.ring.phrases import finding, listed
from crbgeom.wording import Aside

_COLOURS = {
    "housing": (0.36, 0.5, 0.68),
    "shaft": (0.85, 0.62, 0.25),
    "outer_flange": (0.45, 0.68, 0.62),
    "inner_flange": (0.8, 0.42, 0.3),
}
_GREY = (0.55, 0.55, 0.58)

_THREADED = "These overlap as a thread does, and were taken as screwed together: {}."
_LOOSE = "These bear on nothing, and go with the nearest part, or else with the fixed ring: {}."


class Reading(NamedTuple):
    """A joint that was read from the user's files."""

    joint: Joint
    parts: tuple[Part, ...]  # to be shown, in the bearing's frame
    notes: tuple[str, ...]
    # For each body of an assembly, the names by which `ignore` takes its solids.
    selectors: Mapping[str, tuple[str, ...]]
    partners: tuple[PlacedBearing, ...] = ()  # the other bearings between the same two links
    axis: Axis | None = None  # the bearing's centre and +Z in an assembly


class JointReader:
    """Works from the roles outwards: the sides first, then all that depends on the sides."""

    def __init__(self, layout: Layout, choices: Choices, *, is_one_part_each: bool) -> None:
        """`is_one_part_each` says that the user gave each holder as a part, in one file."""
        self._layout, self._graph, self._choices = layout, layout.graph, choices
        self._is_one_part_each = is_one_part_each
        self._links = self._find_links()
        self._sides = self._links.sides

    def sides_on(self, bearing: Sequence[Solid]) -> set[Side]:
        """The sides that bear on solids which are not in the layout, where that is no guess."""
        loose = {solid for group in self._links.loose for solid in group}
        placed = [solid for solid in self._graph.solids if solid not in loose]
        return {
            self._sides[solid]
            for solid, _ in passing_close(placed, bearing, CONTACT)
            if any(self._graph.contact(solid, ring) for ring in bearing)
        }

    @cached_property
    def _groups(self) -> dict[str, list[Solid]]:
        groups: dict[str, list[Solid]] = {}
        for solid in sorted(self._measured, key=lambda each: self._layout.role_of(each) is None):
            groups.setdefault(self._name(solid), []).append(solid)
        return groups

    def read(self, *, turn_to_holes: bool) -> Reading:
        """`turn_to_holes` turns each side about Z until it meets a bolted ring's holes."""
        layout, sides = self._layout, self._sides
        wholes = {name: fused([s.survey for s in group]) for name, group in self._groups.items()}
        angles = {s: self._angle(s, wholes.get(HOLDER[s])) if turn_to_holes else 0.0 for s in SIDES}

        bodies: dict[Side, list[Body]] = {side: [] for side in SIDES}
        parts = []
        for name, group in counted(self._groups.items(), "measuring"):
            side = sides[group[0]]
            whole = wholes[name].moved(turn(angles[side])) if angles[side] else wholes[name]
            bodies[side].append(self._body(name, whole, angles[side]))
            parts.append(_shown(name, whole))
        near = {*self._measured, *layout.axial_screws}
        far = [solid for solid in self._graph.solids if solid not in near]
        parts += [_shown(s.name, s.moved(turn(angles[sides[s]]))) for s in far]

        joint = Joint(
            layout.ring,
            tuple(bodies["outer"]),
            tuple(bodies["inner"]),
            choices=self._choices,
            far_sides={solid.name: sides[solid] for solid in far},
            turned=math.degrees(angles["inner"] - angles["outer"]),
        )
        joint, notes = self._connected(_with_assumed_screws(self._with_drawn_screws(joint, angles)))
        own_names = {name: tuple(s.name for s in group) for name, group in self._groups.items()}
        selectors = {name: own_names.get(name, (name,)) for name in joint.sides}
        return Reading(joint, tuple(parts), notes, selectors)

    def _angle(self, side: Side, holder: Survey | None) -> float:
        """The turn that brings one side's holder, or else its screws, to its ring's holes."""
        layout = self._layout
        if holder:
            return turn_to_ring(holder, layout.ring, side)
        screws = (solid for solid in layout.axial_screws if layout.ring_entered(solid) == side)
        centres = [layout.screw(solid, side).centre for solid in screws]
        return clocking(
            centres, [c for holes in mounting_holes(layout.ring, side) for c in holes.centres]
        )

    def _name(self, solid: Solid) -> str:
        """The name of the body that a solid is, or is a piece of."""
        return self._layout.role_of(solid) or solid.name

    def _piece_name(self, solid: Solid) -> str:
        """As `_name`, but a solid that is one of several pieces keeps its own."""
        name = self._name(solid)
        return solid.name if self._groups.get(name, [])[1:] else name

    def _find_links(self) -> Links:
        layout, solids = self._layout, self._graph.solids
        known = {
            screw: side for screw in layout.axial_screws if (side := layout.ring_entered(screw))
        }
        known |= {part: role.side for part, role in layout.roles.items()}
        known |= layout.stated
        near = set(layout.parts)
        between = {
            solid
            for solid in counted(solids, "measuring")
            if solid not in known
            if (suggested_kind(solid) and solid not in layout.screws)
            or (solid in near and has_shape_of_item(solid))
        }
        screws = [layout.screw(screw, "outer") for screw in layout.axial_screws]
        joined = layout.screws.joined_sets(layout.parts, screws) if len(known) < len(solids) else ()
        still = other(self._choices.turning_ring(layout.ring))
        locked = map(list, layout.other_bearings)
        between.difference_update(*layout.other_bearings)
        return Links(self._graph, known, [*joined, *locked], between, still)

    @cached_property
    def _measured(self) -> list[Solid]:
        """The near parts, and the far ones that pass close to the other side.

        No rule could find fault with the sections of the others.
        """
        inner, outer = ([s for s in self._graph.solids if self._sides[s] == side] for side in SIDES)
        chosen = set(self._layout.near)
        for a, b in counted(passing_close(inner, outer, MIGHT_BE_HELD), "comparing sides"):
            if not (a in chosen and b in chosen) and sweep_gap(a, b) < MIGHT_BE_HELD:
                chosen |= {a, b}
        return sorted(chosen - set(self._layout.axial_screws), key=lambda solid: solid.number)

    def _body(self, name: str, whole: Survey, angle: float) -> Body:
        """One body for the rules, with what the design says of it that a file cannot."""
        group = self._groups[name]
        role, side = self._layout.role_of(group[0]), self._sides[group[0]]
        pieces = [(solid.moved(turn(angle)) if angle else solid).body for solid in group]
        body = replace(pieces[0], name=name) if len(group) == 1 else measure(name, whole)
        if role is None:
            return body
        keys = self._choices.holder(side) if role == HOLDER[side] else self._choices.flange(side)
        # A solid that is named after its role needs no number to tell it from another.
        is_own_name = group[0].own_name.partition(" #")[0] != role
        return replace(
            body,
            role=role,
            label=group[0].own_name if is_own_name else "",
            pieces=tuple(replace(piece, role=role) for piece in pieces if len(pieces) > 1),
            material=STRUCTURAL.get(keys.material or ""),
            fit=self._choices.holder(side).fit if role == HOLDER[side] else None,
        )

    def _with_drawn_screws(self, joint: Joint, angles: Mapping[Side, float]) -> Joint:
        """The joint with its screws where they sit once they are tight."""
        layout, screws = self._layout, []
        for side in OUTER_FIRST if layout.axial_screws else ():
            index = HoleIndex((joint.rings[side], *joint.parts(side)))
            for solid in (solid for solid in layout.axial_screws if self._sides[solid] == side):
                drawn = _turned(layout.screw(solid, side), angles[side])
                tight = tightened(drawn, index)
                screws.append(drawn if tight.lift and layout.rests_on_bearing(solid) else tight)
        return replace(joint, screws=tuple(screws))

    def _connected(self, joint: Joint) -> tuple[Joint, tuple[str, ...]]:
        """The joint with how its bodies meet, and the notes on that."""
        layout, links, solids = self._layout, self._links, self._graph.solids
        names = {solid.name: self._name(solid) for solid in solids}
        pieces = {solid.name: self._piece_name(solid) for solid in solids}
        bridges = list(find_bridges(self._graph, links, self._measured))
        nuts = dict(self._nuts())
        overlaps = Overlaps(self._graph, layout.screws, layout.parts, nuts, bridges)
        overlaps.find(self._inserts(joint), layout.roles, layout.is_judged_here)
        items = {name for bridge in bridges if bridge.evidence for name in bridge.bodies}
        guesses = find_guesses(self._graph, links, layout.screws, self._measured, items)
        # Where two bodies rub, the one that is not fastened, or the smaller, is the suspect.
        suspects = [solid for solid in reversed(solids) if layout.role_of(solid) is None]
        suspects.sort(key=lambda solid: bool(links.fastened_to(solid)))

        def renamed(each: Overlap) -> Iterator[Overlap]:
            # The solids of one part may be drawn into each other.
            if not (self._is_one_part_each and names[each.first] == names[each.second]):
                yield each._replace(first=pieces[each.first], second=pieces[each.second])

        connections = Connections(
            overlaps=tuple(each for found in overlaps.found for each in renamed(found)),
            ties=tuple(self._ties(nuts, overlaps)),
            bridges=tuple(
                b._replace(touches=frozenset(map(names.__getitem__, b.touches))) for b in bridges
            ),
            guesses=tuple(each._replace(would_rub=names[each.would_rub]) for each in guesses),
            other_screws=tuple(self._other_screws()),
            arguments={solid.name: solid.argument for solid in suspects},
        )
        # A second bearing that is one solid is on one side, but in the stacks of both.
        bearings = [b.bodies[0] for b in bridges if b.kind == "second bearing" and not b.bodies[1:]]
        other_rings = {
            side: (
                *layout.other_rings.get(side, ()),
                *(b for b in joint.parts(other(side)) if b.name in bearings),
            )
            for side in SIDES
        }
        threads = (" and ".join(names[name] for name in pair) for pair in overlaps.threads)
        loose = (f"{group[0].name} ({self._sides[group[0]]} ring)" for group in links.loose)
        notes = tuple(map(Aside, (*about(threads, _THREADED), *about(loose, _LOOSE))))
        doubts = tuple(self._pin_doubts(joint))
        return replace(
            joint, connections=connections, other_rings=other_rings, doubts=doubts
        ), notes

    def _nuts(self) -> Iterator[tuple[frozenset[Solid], NutFit]]:
        """Each two rings of one side that may be screwed into each other. The surest comes last."""
        rings = dict.fromkeys(part for part in self._layout.parts if part.reaches_round)
        found = []
        for nut in rings:
            side = self._sides[nut]
            for mate in self._graph.near(nut, THREAD_GAP):
                is_possible = mate in rings and self._sides[mate] == side
                on_holder = self._name(mate) == HOLDER[side] != self._name(nut)
                if is_possible and (fit := nut_fit(nut, mate.body, side, on_holder=on_holder)):
                    found.append((frozenset((nut, mate)), fit))
        yield from sorted(found, key=lambda each: -get_args(TieKind).index(each[1].kind))

    def _ties(self, nuts: Mapping[frozenset[Solid], NutFit], overlaps: Overlaps) -> Iterator[Tie]:
        for pair, fit in nuts.items():
            yield Tie(fit.kind, tuple(sorted(map(self._piece_name, pair))), fit.too_short)
        near = {solid.name: self._piece_name(solid) for solid in self._layout.parts}
        for each in (each for each in overlaps.found if each.first in near and each.second in near):
            if each.kind in ("press fit", "possible thread"):
                yield Tie(each.kind, (near[each.first], near[each.second]))
        for first, second in overlaps.threads:
            if first in near and second in near:
                yield Tie("thread", (near[first], near[second]))
        for role in HOLDER.values():
            for a, b in combinations(self._groups.get(role, ()), 2):
                if self._is_one_part_each:
                    yield Tie("one part", (a.name, b.name))
                elif self._graph.contact(a, b):
                    yield Tie("contact", (a.name, b.name))

    def _inserts(self, joint: Joint) -> set[frozenset[str]]:
        """Each heat-set insert that takes a screw, with each part on that screw's line."""
        solids = {self._piece_name(solid): solid.name for solid in self._measured}
        return {
            frozenset((each.tapped.name, solids.get(body.name, body.name)))
            for side in SIDES
            for each in piece_fastenings(joint, side)
            if each.kind == "insert" and each.tapped and each.tapped in each.hardware
            # With no screw, and no second part to hold, it may as well be a bush or a dowel.
            if each.is_drawn or len({*each.bodies} - {*each.hardware}) > 1
            for body in each.bodies
        }

    def _other_screws(self) -> Iterator[OtherScrew]:
        """The far and the slanting screws that lie in a hole, but would not pull it tight."""
        layout, followed = self._layout, set(self._layout.axial_screws)
        for solid in (solid for solid in self._graph.solids if solid not in followed):
            if layout.is_judged_here(solid) and (parts := layout.screws.parts_passed(solid)):
                fastening = layout.screws.followed(solid, self._sides[solid], self._name)
                if fastening.overrun or not fastening.holds:
                    is_in_joint = any(part in layout.roles for part in parts)
                    yield OtherScrew(fastening, place_of(solid), is_in_joint)

    def _pin_doubts(self, joint: Joint) -> Iterator[Finding]:
        """A name may keep a solid from being judged as a screw, but not without a word."""
        layout = self._layout
        pins = [s.name for s in layout.parts if s not in layout.roles and layout.is_pin(s)]
        if pins:
            message = (
                f"{listed(joint, pins)} may be {'screws' if pins[1:] else 'a screw'}, but by name "
                "that was taken for a pin, and its thread was not judged. If it is a screw, draw "
                "its hexagon."
            )
            yield finding("thread-engagement", "warn", pins[0], message, bodies=pins)


def _turned(screw: Screw, radians: float) -> Screw:
    x, y, _ = transformed(np.array([*screw.centre, 0]), turn(radians)).tolist()
    return replace(screw, centre=(x, y))


def _shown(name: str, part: Survey | Solid) -> Part:
    """A part for the 3D view. Its material is a placeholder: the rules read `Body.material`."""
    return Part(name, Foreign(part.shape), STEEL, _COLOURS.get(name, _GREY))


def _with_assumed_screws(joint: Joint) -> Joint:
    """The joint with the screws that its rings' holes call for, where the files have none."""
    assumed = [
        replace(screw, length=joint.choices.screws(side, joint.ring).screw_length or screw.length)
        for side in OUTER_FIRST
        for screw in _assumed(joint, side)
    ]
    return replace(joint, screws=(*joint.screws, *assumed)) if assumed else joint


def _assumed(joint: Joint, side: Side) -> Iterator[Screw]:
    fastenings = ring_fastenings(joint, side)
    drawn = [each for each in fastenings if each.is_drawn and each.holds]
    for fastening in fastenings:
        if not (fastening.screw and fastening.screw.assumed):
            continue
        # Where the screws are drawn, empty holes off their circle are for something else.
        is_spare = len(drawn) > 2 and all(abs(each.r - fastening.r) > SAME_LINE for each in drawn)
        # Holes that are out of line fail `bolt-pattern`. A screw in them would fail a second rule.
        offset = max(link.hole.offset(fastening.centre) for link in fastening.links)
        if offset <= HOLE_POSITION and not is_spare and not _is_filled(joint, side, fastening):
            yield fastening.screw


def _is_filled(joint: Joint, side: Side, fastening: Fastening) -> bool:
    """Whether another body lies in its holes already: a stud, a pin, or a screw of odd shape."""
    assert fastening.screw, "only assumed screws are given"
    hole = fastening.passed[-1].hole.narrowest
    middle = hole._replace(diameter=fastening.screw.size.minor / 2)
    others = (body for body in joint.parts(side) if body not in fastening.bodies)
    return any(strikes(body, fastening.centre, middle) for body in others)
