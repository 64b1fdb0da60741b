"""The rule that the joint turns freely: a full turn, or the travel that the design states."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely

from crbgeom.assembly.facts import BELT
from crbgeom.catalog import SIDES, Ring, Side
from crbgeom.fastening.model import screws_name
from crbgeom.findings import Finding, Remedy, Status, skipped
from crbgeom.geometry.body import Body, Bore
from crbgeom.geometry.plane import Span, nearest_between, rectangle, shadow, slack
from crbgeom.geometry.section import Point
from crbgeom.geometry.swing import FULL_TURN, Array, Swinging, blocked_arcs, free_arcs
from crbgeom.ring.design.sides import other
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import ring_fastenings
from crbgeom.ring.phrases import MOST_NAMED, by_body_at_fault, called, finding, listed, place, the
from crbgeom.wording import number

_RULE = "rotation"
# The free range is good to this many degrees, so a travel may end on its hard stop.
_ANGLE_ERROR = 0.2

_ROD_SIDES = 48


@dataclass(frozen=True, eq=False)
class _Rub:
    """A body of each side whose sweeps meet."""

    joint: Joint
    inner: Swinging
    outer: Swinging

    @property
    def names(self) -> tuple[str, str]:
        return self.inner.body.name, self.outer.body.name

    @property
    def is_assumed(self) -> bool:
        """Whether only the top of a cap head that is not drawn is in the way."""
        return self.inner.is_assumed or self.outer.is_assumed

    @cached_property
    def blocked(self) -> list[Span]:
        """The angles of the turning side, from the pose in the file, at which the two meet."""
        turned = self.joint.turned or 0.0
        arcs = [
            (start + turned, end + turned) for start, end in blocked_arcs(self.inner, self.outer)
        ]
        return arcs if self.joint.rotating == "inner" else [(-end, -start) for start, end in arcs]


def rotation(joint: Joint) -> Iterator[Finding]:
    """Nothing that turns with one ring may meet anything that turns with the other."""
    pairs = _pairs_by_gap(joint)
    rubs = [_Rub(joint, a, b) for gap, a, b in pairs if gap <= slack(a.body, b.body)]
    # A belt turns with neither ring, so its sweep proves no collision.
    items = (each for each in joint.connections.bridges if each.evidence)
    belts = {name for each in items if each.kind == BELT for name in each.bodies}
    of_belts = [rub for rub in rubs if belts.intersection(rub.names)]
    yield from _item_warnings(joint, [name for rub in of_belts for name in rub.names])
    sure = [rub for rub in rubs if rub not in of_belts and not rub.is_assumed]
    verdicts = list(_judge_rubs(joint, sure)) if sure else []
    failed = {name for each in verdicts if each.status == "fail" for name in each.bodies}
    assumed = [r for r in rubs if r.is_assumed and r not in of_belts and not failed >= {*r.names}]
    verdicts += _judge_swing(joint, assumed, "") if assumed else ()
    yield from _guess_warnings(joint, failed)
    if faults := [each for each in verdicts if each.status != "pass"]:
        yield from faults
    elif missing := joint.missing():
        also = f" {verdicts[0].message}" if verdicts else ""
        yield skipped(_RULE, f"Nothing given rubs, but {the(missing[0])} was not given.{also}")
    elif verdicts:
        yield verdicts[0]
    else:
        gap, a, b = next((g, a.body, b.body) for g, a, b in pairs if g > slack(a.body, b.body))
        message = f"the least gap in a turn is {number(gap)}, from {the(a)} to {the(b)}."
        yield finding(_RULE, "pass", None, message, gap, 0, nearest_between(a.swept, b.swept))


def _judge_rubs(joint: Joint, rubs: list[_Rub]) -> Iterator[Finding]:
    """A body that touches both sides is one fault, and what limits the swing without it another."""
    locking = _locking(joint, rubs)
    locks = [rub for rub in rubs if any(name in locking for name in rub.names)]
    if not locks:
        yield from _judge_swing(joint, rubs, "")
        return
    said = _free_range_text(joint, _free_ranges(rubs))
    yield from _failures(joint, locks, f"{said} Leave a gap there.")
    if others := [rub for rub in rubs if rub not in locks]:
        swing = _judge_swing(joint, others, f"Without {listed(joint, locking)}, ")
        yield from (each for each in swing if each.status != "pass")


def _locking(joint: Joint, rubs: list[_Rub]) -> list[str]:
    """The bodies without a role that touch the other side as they lie in the file."""
    suspects = joint.connections.arguments
    touching = [
        rub
        for rub in rubs
        if any(name in suspects for name in rub.names) and _blocks(rub.blocked, (0, 0))
    ]
    found = []
    for at_fault, group, _ in by_body_at_fault(joint, touching, lambda rub: rub.names):
        names = [at_fault] if at_fault in suspects else [n for rub in group for n in rub.names]
        found += [name for name in names if name in suspects]
    return found


def _judge_swing(joint: Joint, rubs: list[_Rub], condition: str) -> Iterator[Finding]:
    """`condition` starts the sentence on the free range, if that holds only under one."""
    travel = joint.choices.travel
    free = _free_ranges(rubs)
    said = _free_range_text(joint, free)
    if condition:
        said = condition + said[0].lower() + said[1:]
    if travel and joint.turned is None:
        if any(end - start > travel[1] - travel[0] - _ANGLE_ERROR for start, end in free):
            message = (
                f"{said} That is room for the travel, but separate files do not show where the "
                "travel starts. Check the joint as one assembly."
            )
            yield finding(_RULE, "warn", None, message, bodies=rubs[0].names)
            return
    elif travel:
        rubs = [rub for rub in rubs if _blocks(rub.blocked, travel)]
        if not rubs:
            message = f"the travel {_from_to(travel)} is free. {said}"
            width = max(end - start for start, end in free if _holds((start, end), travel))
            yield finding(_RULE, "pass", None, message, width, travel[1] - travel[0], unit="°")
            return

    if free and not travel:
        remedy = Remedy("travel", "[FROM,TO]")
        advice = f"{said} Leave a gap there, or state the joint's travel with {remedy}."
        yield from _failures(joint, rubs, advice, [remedy])
    else:
        yield from _failures(joint, rubs, f"{said} Leave a gap there.")


def _failures(
    joint: Joint, rubs: list[_Rub], advice: str, offers: Sequence[Remedy] = ()
) -> Iterator[Finding]:
    travel = joint.choices.travel
    when = f"within the travel {_from_to(travel)}" if travel else "as the joint turns"
    for at_fault, group, more in by_body_at_fault(joint, rubs, lambda rub: rub.names):
        a, b = group[0].inner.body, group[0].outer.body
        where = nearest_between(a.swept, b.swept)
        bodies = [at_fault, *(name for rub in group for name in rub.names)]
        pair = f"{_called(joint, 'inner', a, where)} and {_called(joint, 'outer', b, where)}"
        message = f"{pair} meet at {place(where)}, {when}.{more} {advice}"
        status: Status = "fail"
        remedies = list(offers)
        if group[0].is_assumed:
            status = "warn"
            message += " Cap screws were assumed, and button heads would clear. Draw the screws."
        elif name := _possible_item(joint, group):
            remedies.append(Remedy("ignore", joint.connections.arguments[name]))
            message += (
                f" If {the(name)} is meant to touch both sides, as a motor, a seal or a second "
                f"bearing does, add {remedies[-1]}"
            )
        yield finding(_RULE, status, at_fault, message, 0, 0, where, bodies=bodies, offers=remedies)


def _possible_item(joint: Joint, rubs: list[_Rub]) -> str | None:
    """The body that would account for all these rubs, if it is the item that it looks like."""
    bridges = (each for each in joint.connections.bridges if each.evidence is None)
    by_name = {each.bodies[0]: each for each in bridges}
    for name in (name for name in joint.connections.arguments if name in by_name):
        item = by_name[name]
        others = {other for rub in rubs for other in rub.names} - {name}
        if all(name in rub.names for rub in rubs) and (item.kind == BELT or others <= item.touches):
            return name
    return None


def _item_warnings(joint: Joint, near_belt: Collection[str]) -> Iterator[Finding]:
    """One warning for each kind of bought item that touches both sides.

    `near_belt` names the bodies that a belt would meet, if it turned with one ring.
    """
    items = [each for each in joint.connections.bridges if each.evidence]
    for kind in dict.fromkeys(item.kind for item in items):
        own = [item for item in items if item.kind == kind]
        names = [name for item in own for name in item.bodies]
        arguments = [joint.connections.arguments[name] for name in names[:MOST_NAMED]]
        ignore = [Remedy("ignore", argument) for argument in arguments]
        sides = [Remedy(f"with_{side}", arguments[0]) for side in SIDES]
        flags = " ".join(map(str, ignore))
        flags += " and so on, or ignore their sub-assembly" if names[MOST_NAMED:] else ""
        unsure = [name for name in near_belt if kind == BELT and name not in names]
        doubt = f"Check yourself that it clears {listed(joint, unsure)} in a turn. " * bool(unsure)
        evidence = "name" if any(item.evidence == "name" for item in own) else "shape"
        message = (
            f"{listed(joint, names)} {'join' if len(names) > 1 else 'joins'} the two sides. By its "
            f"{evidence}, that was taken for the {kind} at work, and not for rubbing. {doubt}"
            f"If that is right, add {flags}. If not, give its side with {sides[0]} or {sides[1]}"
        )
        bodies = [*names, *sorted(name for item in own for name in item.touches), *unsure]
        yield finding(_RULE, "warn", names[0], message, bodies=bodies, offers=[*ignore, *sides])


def _guess_warnings(joint: Joint, failed: Collection[str]) -> Iterator[Finding]:
    """One warning for all the guessed sides. Bodies in `failed` are already reported."""
    guesses = [guess for guess in joint.connections.guesses if guess.body not in failed]
    if not guesses:
        return
    first, *rest = guesses
    argument = joint.connections.arguments[first.body]
    sides = [Remedy(f"with_{side}", argument) for side in (first.side, other(first.side))]
    message = (
        f"{the(first.body)} was taken to go with the {first.side} ring, because {first.reason}. "
        f"If it goes with the {other(first.side)} ring, it rubs {called(joint, first.would_rub)}. "
    )
    if rest:
        others = ", ".join(f"{guess.body} ({guess.side})" for guess in rest)
        message += f"Other guessed sides include: {others}. "
    message += f"Settle it with {sides[0]} or {sides[1]}"
    bodies = (guess.body for guess in guesses)
    yield finding(
        _RULE, "warn", first.body, message, where=first.where, bodies=bodies, offers=sides
    )


def _called(joint: Joint, side: Side, body: Body, where: Point) -> str:
    """A body's name in a sentence. Screws that do not hold the ring go by a name of their own."""
    if body.name == screws_name(side):
        of_ring = [each.screw for each in ring_fastenings(joint, side)]
        for screw in sorted(joint.screws_of(side), key=lambda each: each.name or ""):
            centre = round(math.hypot(*screw.centre), 4), 0
            is_it = any(
                shadow(centre, rod) == body.swept for rod in (screw.head, screw.over_thread)
            )
            if is_it and screw.name and screw not in of_ring:
                return the(screw.name)
    return the(body, where)


def _free_ranges(rubs: list[_Rub]) -> list[Span]:
    """The ranges of angle that are free. The first holds the pose in the file, or is the widest."""
    blocked: list[Span] = []
    free: list[Span] = []
    for rub in rubs:
        blocked += rub.blocked
        free = [arc for arc in free_arcs(blocked) if arc[1] - arc[0] > 2 * _ANGLE_ERROR]
        if not free:
            return []
    # Each range is given by its angles nearest to zero.
    free = [(s - FULL_TURN, e - FULL_TURN) if s + e > FULL_TURN else (s, e) for s, e in free]
    return sorted(free, key=lambda arc: (not _holds(arc, (0, 0)), round(arc[0] - arc[1], 1)))


def _holds(arc: Span, travel: Span) -> bool:
    """Whether the travel lies within the arc, or within the same arc a turn later or earlier."""
    start = arc[0] - _ANGLE_ERROR
    first = start + (travel[0] - start) % FULL_TURN
    return first + travel[1] - travel[0] <= arc[1] + _ANGLE_ERROR


def _blocks(blocked: list[Span], travel: Span) -> bool:
    return not any(_holds(arc, travel) for arc in free_arcs(blocked))


def _from_to(arc: Span) -> str:
    return f"from {number(arc[0], 1)}° to {number(arc[1], 1)}°"


def _free_range_text(joint: Joint, free: list[Span]) -> str:
    if not free:
        return "No angle is free."
    if joint.turned is None:
        return f"The joint is free over {number(max(end - start for start, end in free), 1)}°."
    travel = joint.choices.travel
    shown = next((arc for arc in free if travel and _holds(arc, travel)), free[0])
    return (
        f"The joint is free {_from_to(shown)}: the {joint.rotating} ring's turn from the pose in "
        "the file, anticlockwise as seen from the bearing's +Z."
    )


def _pairs_by_gap(joint: Joint) -> list[tuple[float, Swinging, Swinging]]:
    """The pairs of bodies from the two sides that may rub, and the nearest that does not."""
    inner, outer = _swinging(joint, "inner"), _swinging(joint, "outer")
    rings = {ring.name for ring in joint.rings.values()}
    ours, theirs = (np.array([each.body.swept for each in side]) for side in (inner, outer))
    gaps = shapely.distance(ours[:, None], theirs)
    widest_slack = 2 * max(slack(each.body) for each in (*inner, *outer))
    pairs = []
    for index in np.argsort(gaps.round(6), axis=None, kind="stable").tolist():
        a, b, gap = inner[index // len(outer)], outer[index % len(outer)], float(gaps.flat[index])
        names = a.body.name, b.body.name
        if {*names} != rings and not joint.connections.may_touch(*names):
            pairs.append((gap, a, b))
            if gap > widest_slack:
                break
    return pairs


def _swinging(joint: Joint, side: Side) -> list[Swinging]:
    """All that turns with one ring."""
    centres: dict[tuple[float, Bore, bool], list[Point]] = defaultdict(list)
    for screw in joint.screws_of(side):
        rods = {screw.head: True, screw.with_lowest_head.head: False, screw.over_thread: False}
        for rod, is_assumed in rods.items():
            centres[round(math.hypot(*screw.centre), 4), rod, is_assumed].append(screw.centre)
    screws = [
        Swinging(
            Body(screws_name(side), shadow((r, 0), rod), shapely.Polygon()),
            partial(_rods_outline, places, rod),
            is_assumed,
        )
        for (r, rod, is_assumed), places in sorted(centres.items())
    ]
    # The angle of a nipple in the user's joint is not known, so it counts as a full ring.
    nipple = nipple_bodies(joint.ring) if side == "outer" else []
    bodies = (*joint.parts(side), joint.rings[side], *nipple)
    return [*(Swinging(b, b.probe.outline if b.probe else None) for b in bodies), *screws]


def _rods_outline(centres: list[Point], rod: Bore, z: float) -> Array:
    if not rod.low < z < rod.high:
        return np.empty((0, 2, 2))
    angles = np.linspace(0, math.tau, _ROD_SIDES + 1)
    circle = rod.diameter / 2 * np.column_stack([np.cos(angles), np.sin(angles)])
    sides = np.stack([circle[:-1], circle[1:]], axis=1)
    return np.concatenate([sides + centre for centre in centres])


def nipple_bodies(ring: Ring) -> list[Body]:
    """The room that the grease nipple takes, if the bearing has one."""
    if ring.nipple is None:
        return []
    height, radius = ring.nipple.length - ring.nipple.shank_length, ring.nipple.head_diameter / 2
    region = rectangle((ring.D / 2, ring.D / 2 + height), (-radius, radius))
    return [Body("grease_nipple", region, region)]
