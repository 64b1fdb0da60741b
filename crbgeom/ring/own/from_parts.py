"""Parts that come one to a file, brought together round the bearing.

A file does not say which face takes the bearing. Where the shapes leave a choice, every choice is
judged, and the user is asked or warned only if the faults differ.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from crbgeom.assembly.graph import Graph
from crbgeom.assembly.selection import Selection
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import Ring, Side
from crbgeom.findings import Finding, Remedy
from crbgeom.kinds import OwnParts
from crbgeom.measure.bolt_circles import clocking, screw_places
from crbgeom.measure.holes import holes_along_z
from crbgeom.measure.listing import about
from crbgeom.measure.space import frame, turn
from crbgeom.measure.survey import Survey
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.joint import OUTER_FIRST, Joint, Topic
from crbgeom.ring.own.find_bearing import HEIGHTS, whereabouts
from crbgeom.ring.own.find_seats import Seating, turn_to_ring
from crbgeom.ring.own.joint_reader import JointReader, Reading
from crbgeom.ring.own.layout import Layout, Role
from crbgeom.ring.own.mesh_limits import mesh_note, narrowed_seat, unreadable_in
from crbgeom.ring.own.part_file import PartFile, Stance, read_pieces
from crbgeom.ring.own.part_layouts import PartLayout, likeliest_layouts
from crbgeom.ring.own.roles import is_flange
from crbgeom.ring.phrases import finding, the
from crbgeom.ring.rules.rule_table import check_joint
from crbgeom.wording import Aside, with_and

Fault = tuple[str, str | None]  # a rule that fails, and the part

_OTHER_ARRANGEMENT = {"opposed": "same-side", "same-side": "opposed"}
_MOST_PLACES_NOTED = 3


def read_parts(ring: Ring, choices: Choices, own: OwnParts, selection: Selection) -> Reading:
    """The joint that the files make, placed round the bearing."""
    roles = [(names[side], side) for names, side in product((HOLDER, FLANGE), OUTER_FIRST)]
    files = {
        (role, side): read_pieces(own.sources[role], role, side, ring, selection)
        for role, side in roles
        if role in own.sources
    }
    selection.refuse_unmatched()
    parts = [
        PartFile.of(role, side, ring, contents, own.seats.get(role))
        for (role, side), contents in files.items()
    ]
    trials = _Trials(ring, choices)
    layout = _settle(list(likeliest_layouts(ring, parts, choices.arrangement)), trials)

    doubts = list(_seat_doubts(layout, trials))
    notes = [note for part in parts for note in _part_notes(part, layout, trials)]
    notes += map(Aside, _frame_notes(layout))
    if taken := layout.arrangement:
        if ring.inner_holes and ring.inner_holes.counterbore:
            notes.append(Aside(f"The ring's counterbores make the arrangement {taken}."))
        elif choices.arrangement is None:
            remedy = Remedy("arrangement", _OTHER_ARRANGEMENT[taken])
            note = f"The arrangement was taken as {taken}. If not, add {remedy}."
            notes.append(trials.as_guess(note, layout, [layout.with_inner_parts_reversed()]))
            doubts += _arrangement_doubts(layout, taken, trials)
    reading = trials.read(layout)
    joint = replace(reading.joint, doubts=(*reading.joint.doubts, *doubts))
    return Reading(joint, reading.parts, (*notes, *reading.notes), selectors={})


class _Trials:
    """Places and judges layouts. A part that lies as it did before is not measured again."""

    def __init__(self, ring: Ring, choices: Choices) -> None:
        self._ring, self._choices = ring, choices
        self._placed: dict[tuple[object, ...], Solid] = {}
        self._readings: dict[tuple[object, ...], Reading] = {}
        self._findings: dict[Joint, Sequence[Finding]] = {}

    def findings(self, layout: PartLayout) -> Sequence[Finding]:
        joint = self.read(layout).joint
        if joint not in self._findings:
            self._findings[joint] = check_joint(joint)
        return self._findings[joint]

    def faults(self, layout: PartLayout) -> set[Fault]:
        return {(each.rule, each.part) for each in self.findings(layout) if each.status == "fail"}

    def hidden_faults(self, taken: PartLayout, other: PartLayout) -> str:
        """The rules that fail only in the other layout, as words; empty if there are none."""
        faults = self.faults(other)
        hidden = faults and faults - self.faults(taken)
        return with_and(sorted({rule for rule, _ in hidden}))

    def as_guess(self, note: str, taken: PartLayout, others: Iterable[PartLayout]) -> str:
        """A note on a guess is always shown if another guess would be rid of a failure."""
        could_change = any(self.faults(taken) - self.faults(other) for other in others)
        return note if could_change else Aside(note)

    def read(self, layout: PartLayout) -> Reading:
        key = tuple((stance.seating, stance.lies) for stance in layout.stances.values())
        if key not in self._readings:
            self._readings[key] = self._read(layout)
        return self._readings[key]

    def _read(self, layout: PartLayout) -> Reading:
        ring, turns = self._ring, {}
        roles: dict[Solid, Role] = {}
        stated: dict[Solid, Side] = {}
        unreadable: dict[tuple[Topic, Side], str] = {}
        doubts: list[Finding] = []
        for part, stance in layout.stances.items():
            side, piece = part.side, stance.seating.part
            holders = [solid for solid, role in roles.items() if role.name == HOLDER[side]]
            turns[part.role] = angle = self._turn(part, stance, holders)
            solids = self._place(part, piece, stance, angle)
            # What is given as a flange may be a nut, with its spacer.
            plays_role = (
                part.is_holder or not holders or _is_flange(solids, holders, side, stance.lies)
            )
            roles |= dict.fromkeys(
                solids, Role(part.role if plays_role else None, side, stance.lies)
            )
            stated |= dict.fromkeys(solids, side)
            for other, its_side in part.contents.stated.items():
                if other is not piece:
                    stated |= dict.fromkeys(self._place(part, other, stance, angle), its_side)
            if part.contents.is_mesh:
                mesh = solids[0].survey
                unreadable |= {
                    (t, side): why for t, why in unreadable_in(ring, side, mesh, part.role)
                }
                doubts += narrowed_seat(ring, mesh) if part.role == "housing" else ()

        placed = Layout(ring, Graph(sorted(stated, key=lambda solid: solid.number)), stated, roles)
        reading = JointReader(placed, self._choices, is_one_part_each=True).read(
            turn_to_holes=False
        )
        needed = (*HOLDER.values(), *(FLANGE.values() if ring.mounting == "clamped" else ()))
        has_pose = {*HOLDER.values()} <= {part.role for part in layout.shared}
        joint = replace(
            reading.joint,
            not_given=tuple(role for role in needed if role not in turns),
            unreadable=unreadable,
            doubts=(*reading.joint.doubts, *doubts),
            turned=math.degrees(turns["shaft"] - turns["housing"]) if has_pose else None,
        )
        return reading._replace(joint=joint)

    def _turn(self, part: PartFile, stance: Stance, holders: list[Solid]) -> float:
        """The turn about Z, in radians, that lines the part's holes up with its neighbour's."""
        if part.is_holder and self._ring.holes(part.side) is None:
            return 0.0
        solid = stance.seating.part.moved(frame(stance.bearing))
        if part.is_holder:
            return turn_to_ring(solid, self._ring, part.side)
        holes = (hole for holder in holders for hole in holder.body.holes)
        targets = list(dict.fromkeys(hole.centre for hole in holes if hole.is_open(stance.lies)))
        return clocking(screw_places(holes_along_z(solid), targets), targets)

    def _place(self, part: PartFile, piece: Survey, stance: Stance, angle: float) -> list[Solid]:
        """The solids of one body of a file, in the bearing's frame."""
        solids, matrix = part.contents.solids[piece], turn(angle) @ frame(stance.bearing)
        keys = [(solid, stance.seating, stance.lies, angle) for solid in solids]
        for solid, key in zip(solids, keys, strict=True):
            if key not in self._placed:
                if piece is stance.seating.part:  # The user knows it by the flag that gave it.
                    solid = replace(
                        solid, name=solid.name if solids[1:] else part.role, own_name=""
                    )
                self._placed[key] = solid.moved(matrix).squared_up()
        return [self._placed[key] for key in keys]


def _is_flange(solids: list[Solid], holders: list[Solid], side: Side, face: int) -> bool:
    return any(is_flange(solid, holders, side, face) for solid in solids)


def _settle(layouts: list[PartLayout], trials: _Trials) -> PartLayout:
    """One of equally likely layouts, if they have the same faults. Otherwise ask the user."""
    first, *rest = layouts
    for other in rest:
        if trials.faults(other) != trials.faults(first):
            raise next(
                part.several_places()
                for part, stance in first.stances.items()
                if other.stances[part].seating is not stance.seating
            )

    def worst_first(layout: PartLayout) -> tuple[object, ...]:
        findings = trials.findings(layout)
        warnings = sorted((f.rule, f.part or "") for f in findings if f.status == "warn")
        # The figures break a tie, because the order of the places depends on the file's pose.
        return -len(warnings), warnings, sorted((f.rule, f.measured or 0) for f in findings)

    return min(layouts, key=worst_first) if rest else first


def _rivals(part: PartFile, layout: PartLayout) -> list[Seating]:
    """The places on a part that only a hint ranks below the one that was taken."""
    return [] if part in layout.shared else part.plausible[len(part.likeliest) :]


def _seat_doubts(layout: PartLayout, trials: _Trials) -> Iterator[Finding]:
    """A warning for each part whose face was chosen on a hint, if another face has a fault."""
    for part, stance in layout.stances.items():
        for rival in _rivals(part, layout):
            if hidden := trials.hidden_faults(layout, layout.with_seating(part, rival)):
                places = (stance.seating, rival)
                offers = [Remedy(f"seats.{part.role}", str(part.number(each))) for each in places]
                message = (
                    f"the bearing's place on {the(part.role)} is a guess: {stance.seating}. "
                    f"On {rival}, {hidden} would fail. To settle it, add {offers[0]} for the "
                    f"first, or {offers[1]} for the second."
                )
                yield finding("seat", "warn", part.role, message, offers=offers)
                break


def _arrangement_doubts(layout: PartLayout, taken: str, trials: _Trials) -> Iterator[Finding]:
    if hidden := trials.hidden_faults(layout, layout.with_inner_parts_reversed()):
        other = _OTHER_ARRANGEMENT[taken]
        offers = [Remedy("arrangement", each) for each in (taken, other)]
        message = (
            f"the files do not show which side the shaft comes from, so the arrangement was taken "
            f"as {taken}. If it is {other}, {hidden} would fail. To settle it, add "
            f"{offers[0]} or {offers[1]}."
        )
        yield finding("rotation", "warn", None, message, offers=offers)


def _part_notes(part: PartFile, layout: PartLayout, trials: _Trials) -> list[str]:
    stance, is_shared = layout.stances[part], part in layout.shared
    where = "" if is_shared else f" That puts {whereabouts(stance.bearing)}."
    notes: list[str] = [Aside(f"{part.role}: the bearing sits on {stance.seating}.{where}")]
    others = [seating for seating in part.listed if seating is not stance.seating]
    if others and not part.chosen and not is_shared:
        kind = "that give the same verdict" if len(part.likeliest) > 1 else "that are less likely"
        listed = "; ".join(f"{part.number(each)}: {each}" for each in others[:_MOST_PLACES_NOTED])
        note = f"{part.role}: there are other places {kind} ({listed})."
        note += f" Choose with --seat {part.role}=N."
        rivals = (layout.with_seating(part, rival) for rival in _rivals(part, layout))
        notes.append(trials.as_guess(note, layout, rivals))
    judged = {stance.seating.part, *part.contents.stated}
    apart = (piece.name for piece in part.contents.pieces if piece not in judged)
    notes += about(apart, f"These lie apart from the {part.role}, and were not judged: {{}}.")
    if part.contents.is_mesh:
        notes.append(mesh_note(part.role, part.contents.label))
    return notes + part.contents.notes


def _frame_notes(layout: PartLayout) -> list[str]:
    if not layout.shared:
        return [HEIGHTS]
    return [
        f"The files of the {with_and([part.role for part in layout.shared])} share one frame. "
        "They were judged as they lie in it, except for a turn about the axis to line up their "
        f"holes. There the bearing has {whereabouts(layout.stances[layout.shared[0]].bearing)}. "
        + HEIGHTS
    ]
