"""The rule on how screws sit in their threads."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from crbgeom.assembly.facts import OtherScrew
from crbgeom.catalog import Side, screw_size
from crbgeom.fastening import Fastening, Screw
from crbgeom.fastening.break_out import break_out
from crbgeom.fastening.drawn import WASHER
from crbgeom.fastening.hole_sizes import described_thread, drilled_for, is_hardware, thread_sizes
from crbgeom.findings import Finding, Remedy, Resize, Status, worst_first
from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.plane import slack
from crbgeom.geometry.practice import ENGAGEMENT_IN_LIGHT_ALLOY, least_engagement
from crbgeom.geometry.precision import HOLE_POSITION, SAME_LENGTH
from crbgeom.geometry.section import Point
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import holes_beside_seat, ring_fastenings
from crbgeom.ring.phrases import called, finding, the
from crbgeom.ring.rules.bolt_pattern import match_holes
from crbgeom.wording import number

_RULE = "thread-engagement"
# In screw diameters. A standard nut or insert is as strong as its screw at the first length.
# A thin nut, which has the second, is accepted if the screw goes right through it.
_NUT_HEIGHT, _THIN_NUT_HEIGHT = 0.8, 0.5


def thread_engagement(joint: Joint) -> Iterator[Finding]:
    """For each ring: its worst screw, threads that break out, and screws that hold nothing."""
    for side in joint.readable("holes"):
        threaded = [each for each in ring_fastenings(joint, side) if each.thread]
        faults = [*_idle_screws(joint, side), *_broken_threads(joint, side, threaded)]
        faults += _others_that_bottom(joint, side, threaded)
        yield from faults
        judged = [_engagement(joint, side, fastening) for fastening in threaded]
        judged.sort(key=lambda each: (each.measured or 0, each.message))
        has_failed = any(fault.status == "fail" for fault in faults)
        for worst in worst_first(judged)[:1]:
            if worst.status != "pass" or not has_failed:
                yield worst


def _engagement(joint: Joint, side: Side, fastening: Fastening) -> Finding:
    screw, anchor, thread = fastening.screw, fastening.anchor, fastening.thread
    assert screw and anchor and thread, "a fastening with a thread has a screw in it"
    size, body, hole = screw.size, anchor.body, anchor.hole
    # The design key that sets this side's screws is under the name of this part.
    owner = FLANGE[side] if joint.ring.mounting == "clamped" else HOLDER[side]
    held = called(joint, owner) if joint.flange(side) else f"the {side} ring"
    screws = f"{held}'s {size.name} x {number(screw.length)} screws"
    screws += " (assumed from the holes)" if screw.assumed else ""
    where = (hole.r, screw.tip)
    if fastening.overrun:
        return _bottoms(joint, fastening, screws, "fail", where, owner)

    engaged, grip = fastening.engaged or 0.0, fastening.grip or 0.0
    is_tapped = fastening.kind in ("thread", "shoulder")
    if is_tapped:
        least = least_engagement(size, body.material)
        material = body.material.name if body.material else "steel"
    else:
        height = max(thread.length, _THIN_NUT_HEIGHT * size.diameter)
        least = min(_NUT_HEIGHT * size.diameter, height)
        material = "a nut" if fastening.kind == "nut" else "an insert"
    message = (
        f"{screws} engage {number(engaged)} in {the(body)}; {material} needs {number(least)} "
        "(common practice, not the maker's figure)."
    )
    in_alloy = ENGAGEMENT_IN_LIGHT_ALLOY * size.diameter
    status: Status = "pass"
    fix, offers = None, []
    if engaged < least - slack(body):
        status = "fail"
        is_stated = joint.choices.screws(side, joint.ring).screw_length is not None
        if (screw.assumed and not is_stated) or thread.length < least:
            message += " Give the thread more depth."
        elif joint.dimensions is None:
            message += " " + _longer_screw(fastening, least)
        else:
            length = f"at least {number(grip + least)}"
            fix = Resize(f"{owner}.screw_length", length, f"Set {owner}.screw_length to {length}.")
    elif fastening.head_gap > WASHER * size.diameter:
        status = "warn"
        message += (
            f" Their heads rest {number(fastening.head_gap)} above the seats of their holes. If "
            "what they rest on is not really there, they go that much deeper."
        )
    elif screw.lift > WASHER * size.diameter:
        status = "warn"
        message = (
            f"{screws} stand {number(screw.lift)} off their seats in the file. Once tight, they "
            f"engage {number(engaged)}. Draw them seated, or draw what lies under them."
        )
    elif is_tapped and body.material is None and engaged < in_alloy - slack(body):
        status, least = "warn", in_alloy
        message += f" Light alloy needs {number(in_alloy)}"
        offers = [Remedy(f"{body.role}.material", "steel")] if body.role else []
        message += f": say which with {offers[0]}." if offers else "."
    elif is_tapped and body in joint.parts(side) and (proud := _proud(screw, body)) > slack(body):
        status = "warn"
        message += f" Their tips stand {number(proud)} out of its far face: leave room for them."
    return finding(_RULE, status, body.name, message, engaged, least, where, fix=fix, offers=offers)


def _bottoms(
    joint: Joint, fastening: Fastening, screws: str, status: Status, where: Point, owner: str = ""
) -> Finding:
    """The finding on screws that reach the bottoms of their holes before their heads seat."""
    screw, anchor, overrun = fastening.screw, fastening.anchor, fastening.overrun
    assert screw and anchor, "only a screw in a thread can bottom"
    part = joint.bodies.get(anchor.body.name, anchor.body)
    depth = screw.depth(anchor.hole.end(screw.direction)) - (fastening.grip or 0)
    message = f"{screws} bottom in {the(part)}, {number(overrun)} before they are tight."
    if screw.lift:
        message += f" Their heads stand {number(screw.lift)} off their seats in the file."
    deeper = f"over {number(depth + overrun)}"
    sentence = f"Set {owner}.hole_depth to {deeper}."
    if joint.dimensions is None:
        shorter = _stock_lengths(fastening, least_engagement(screw.size, part.material))
        sentence = f"Make the holes {deeper} deep"
        sentence += f", or use {screw.size.name} x {number(shorter[-1])}." if shorter else "."
    fix = Resize(f"{owner or part.name}.hole_depth", deeper, sentence)
    name = part.role or part.name
    return finding(_RULE, status, name, message, depth, depth + overrun, where, fix=fix)


def _others_that_bottom(joint: Joint, side: Side, of_ring: list[Fastening]) -> list[Finding]:
    """The worst screw of another joint that would bottom as it is tightened, if there is one."""
    near = (each for each in joint.fastenings[side] if each.screw and each not in of_ring)
    others = [OtherScrew(each, (each.r, each.screw.tip), True) for each in near if each.screw]
    found = [
        _bottoms(joint, fastening, _like(screw), "fail" if is_in_joint else "warn", where)
        for fastening, where, is_in_joint in (*others, *joint.connections.other_screws)
        if (screw := fastening.screw) and screw.side == side and screw.lift and fastening.overrun
    ]
    return worst_first(sorted(found, key=lambda each: each.message))[:1]


def _like(screw: Screw) -> str:
    return f"the {screw.size.name} x {number(screw.length)} screws such as {the(screw.name or '')}"


def _stock_lengths(fastening: Fastening, least: float) -> list[float]:
    """The stock lengths that engage at least that far, and do not bottom."""
    screw, anchor = fastening.screw, fastening.anchor
    assert screw and anchor, "a fastening with a thread has a screw in it"
    is_open = anchor.hole.is_open(screw.direction)
    room = math.inf if is_open else screw.depth(anchor.hole.end(screw.direction))
    shortest = (fastening.grip or 0) + least - SAME_LENGTH
    return [length for length in screw.size.lengths if shortest <= length < room]


def _longer_screw(fastening: Fastening, least: float) -> str:
    if fastening.size and (lengths := _stock_lengths(fastening, least)):
        return f"Use {fastening.size.name} x {number(lengths[0])}."
    needed = number((fastening.grip or 0) + least)
    return f"No stock length suits: use screws of {needed} or more, in holes deep enough for them."


def _proud(screw: Screw, body: Body) -> float:
    """How far the screw's tip stands out of the far face of the part."""
    _, bottom, _, top = body.swept.bounds
    return screw.tip - top if screw.direction > 0 else bottom - screw.tip


def _broken_threads(joint: Joint, side: Side, threaded: list[Fastening]) -> Iterator[Finding]:
    """One finding for each part in which a thread, an insert or a nut has no metal beside it."""
    nominal: dict[tuple[Body, Hole], float] = {
        (each.anchor.body, each.anchor.hole): each.size.diameter
        for each in threaded
        if each.anchor and each.size and not each.awaits_insert
    }
    nominal |= {} if threaded else _awaiting_screws(joint, side)
    for body in joint.parts(side):
        if is_hardware(body):
            continue
        for hole in sorted(body.holes, key=lambda hole: hole.r):
            if fault := _break_out(body, hole, nominal.get((body, hole))):
                yield fault
                break


def _awaiting_screws(joint: Joint, side: Side) -> dict[tuple[Body, Hole], float]:
    """A seat's holes for a flange that was not given, each as the least thread that it may be."""
    holder = joint.holder(side)
    if holder is None or joint.ring.mounting != "clamped":
        return {}
    return {
        (holder, hole): min(size.diameter for size in sizes)
        for hole in holes_beside_seat(joint, side)
        if (sizes := thread_sizes(hole))
    }


def _break_out(body: Body, hole: Hole, nominal: float | None) -> Finding | None:
    """`nominal` is the diameter of the thread that a user's hole is taken to have."""
    if fitting := hole.fitting:
        what = f"{fitting.thread} {fitting.kind}s"
        needed = Bore(fitting.diameter, fitting.low, fitting.high)
    elif diameter := screw_size(hole.thread).diameter if hole.thread else nominal:
        what = f"M{diameter:g} threads" if (2 * diameter).is_integer() else "threads"
        needed = hole.narrowest._replace(diameter=diameter)
    else:
        return None
    if not (into := break_out(body, hole, needed)):
        return None
    place = f"on PCD {number(2 * hole.r)}" if hole.r > HOLE_POSITION else "on the axis"
    message = (
        f"the {what} {place} in {the(body)} break out {into}. "
        "Give them more metal, or use smaller or fewer screws "
        "(common practice, not the maker's rule)."
    )
    return finding(
        _RULE, "fail", body.name, message, where=(hole.r, (needed.low + needed.high) / 2)
    )


class _Idle(NamedTuple):
    fastening: Fastening
    is_own: bool  # whether it is meant to hold the ring
    status: Status
    where: Point


def _idle_screws(joint: Joint, side: Side) -> Iterator[Finding]:
    """One `thread-engagement` finding for the idle screws that fail, and one for those that warn.

    A screw of another joint only warns if it may go into a part that is not in the file.
    """
    groups: dict[tuple[bool, Status], list[_Idle]] = defaultdict(list)
    for idle in (*_near_bearing(joint, side), *_elsewhere(joint, side)):
        groups[idle.is_own, idle.status].append(idle)
    for _, group in sorted(groups.items(), reverse=True):
        yield _idle_finding(joint, side, group)


def _near_bearing(joint: Joint, side: Side) -> Iterator[_Idle]:
    idle = [each for each in joint.fastenings[side] if each.is_drawn and not each.holds]
    if not idle:
        return
    own = ring_fastenings(joint, side)
    holes = match_holes(joint, side)
    holes_are_wrong = holes is not None and holes.status == "fail"
    presser = joint.flange(side) or joint.rings[side]
    for fastening in idle:
        is_own = fastening in own or (holes_are_wrong and presser in fastening.bodies)
        if is_own and holes_are_wrong:
            continue  # `bolt-pattern` has reported the cause
        has_both_parts = is_own and joint.holder(side) is not None
        is_fault = has_both_parts or _ends_inside(fastening)
        where = fastening.r, fastening.screw.tip if fastening.screw else 0.0
        yield _Idle(fastening, is_own, "fail" if is_fault else "warn", where)


def _elsewhere(joint: Joint, side: Side) -> Iterator[_Idle]:
    """A screw that touches none of the joint's own parts does not fail the joint."""
    for each in joint.connections.other_screws:
        screw = each.fastening.screw
        if screw and screw.side == side and not each.fastening.holds:
            is_fault = each.is_in_joint and _ends_inside(each.fastening)
            yield _Idle(each.fastening, False, "fail" if is_fault else "warn", each.where)


def _ends_inside(fastening: Fastening) -> bool:
    """Whether the tip is inside a second part, where no nut or missing part can reach it."""
    screw = fastening.screw
    parts = [link for link in fastening.passed if not is_hardware(link.body)]
    if screw is None or len(parts) < 2:
        return False
    return screw.depth(parts[-1].hole.end(screw.direction)) > screw.length - HOLE_POSITION


def _idle_finding(joint: Joint, side: Side, group: list[_Idle]) -> Finding:
    first, is_own, status, where = min(group, key=lambda e: (round(e.where[0], 3), e.where[1]))
    screw, last = first.screw, first.passed[-1] if first.passed else None
    assert screw, "an idle screw is drawn"
    count, size = len(group), screw.size
    screws = f"{count} screws" if count > 1 else "one screw"
    whose = f"of the {side} ring" if is_own else f"of another joint on the {side} ring's parts"
    message = (
        f"{screws} {whose} ({size.name} x {number(screw.length)}, {number(where[0])} from the "
        f"axis) {'meet' if count > 1 else 'meets'} no thread or nut. "
    )
    if status == "warn" and not _ends_inside(first):
        message += "To settle it, add the part or the nut that has the thread."
    else:
        message += _cause(joint, first)
    part = last.body.name if last else None
    return finding("thread-engagement", status, part, message, 0, size.diameter, where)


def _cause(joint: Joint, fastening: Fastening) -> str:
    """What the screw's last hole is, and how to fix it."""
    if not fastening.passed:
        return "Put it in a hole."
    size, last = fastening.size, fastening.passed[-1]
    assert size, "a drawn screw has a size"
    tapped_as = drilled_for(last.hole)
    thread = described_thread(last.hole) or (tapped_as.name if tapped_as else None)
    if thread and thread != size.name:
        return (
            f"The hole in {called(joint, last.body.name)} is for an {thread} thread. "
            "Make the screw and the thread the same size."
        )
    return (
        f"The last hole, in {called(joint, last.body.name)}, is Ø{number(last.diameter)}. "
        f"Draw a thread between Ø{number(size.minor)} and Ø{number(size.diameter)}, "
        "an insert or a nut."
    )
