"""The rule that the holes of a ring, or of its flange, meet holes that suit the same screws."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crbgeom.catalog import ScrewSize, Side, screw_size
from crbgeom.fastening import Fastening, Link
from crbgeom.fastening.break_out import break_out
from crbgeom.fastening.hole_lines import SAME_LINE, circles, in_line, is_on_circle
from crbgeom.fastening.hole_sizes import (
    clearance_size,
    described_thread,
    drilled_for,
    is_hardware,
    is_tight,
    is_too_wide,
    passes,
    takes_thread,
)
from crbgeom.findings import Finding, Status, skipped
from crbgeom.geometry.body import Body, Hole
from crbgeom.geometry.precision import HOLE_POSITION, HOLE_ROUNDING
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import commonest_size, flange_holes, is_clamped_instead, ring_fastenings
from crbgeom.ring.phrases import bearing, finding, the
from crbgeom.wording import number

# An inch screw this near to a bolted ring's metric size, in mm, may stand in for it.
_SAME_SIZE = 0.4
# A head that is drawn wider than a cap head may cover a hole of up to this share of its diameter.
_COVERED = 0.75

_RULE = "bolt-pattern"
# When looking for the circle that was meant, a wrong count matters less than a wrong diameter.
_COUNT_WEIGHT = 0.2
# A circle whose diameter is further off than this share is for something else.
_SAME_PURPOSE = 0.25
# In hole diameters: two holes this near to each other were meant to line up.
_NEAR_MISS = 2.0


class HoleFault(NamedTuple):
    """`problem` ends a sentence that begins "The housing meets the 8 holes, but"."""

    status: Status
    diameter: float
    limit: float | None
    problem: str

    @property
    def rank(self) -> tuple[bool, str]:
        """Failures come first. The order does not depend on that of the holes."""
        return self.status != "fail", self.problem


def faults_of_screw(fastening: Fastening, required: ScrewSize | None) -> Iterator[HoleFault]:
    """The faults in the holes of a screw. `required` is the size that a bolted ring takes."""
    size, screw = fastening.size, fastening.screw
    assert size, "only a screw has faults"
    if required and abs(size.diameter - required.diameter) > _SAME_SIZE:
        problem = f"the screws are {size.name}, and the ring takes {required.name}. Use that size."
        yield HoleFault("fail", size.diameter, required.diameter, problem)
        return
    if not fastening.holds:
        return  # `thread-engagement` reports a screw that meets no thread
    is_shoulder_screw = screw is not None and screw.shoulder is not None
    for link in _clearance_holes(fastening):
        if not passes(link.hole, size):
            yield _cannot_pass(link.hole, size)
        elif is_tight(link.diameter, size):
            yield _tight(link.diameter, size)
    if not is_shoulder_screw:
        yield from _wide_holes(fastening, size)
    if fastening.awaits_insert and fastening.anchor and fastening.thread:
        diameter = fastening.thread.diameter
        problem = (
            f"Ø{number(diameter)} in {the(fastening.anchor.body)} is too wide to tap "
            f"{size.name}, so heat-set inserts are assumed there. To settle it, draw the inserts, "
            f"or draw a tapped hole at Ø{number(size.tap_drill)}."
        )
        yield HoleFault("warn", diameter, size.diameter, problem)


def _clearance_holes(fastening: Fastening) -> Iterator[Link]:
    """The holes that the screw must slide through: not a washer's, nor the one round an insert."""
    thread = fastening.thread if fastening.kind == "insert" else None
    for link in fastening.passed:
        low, high = link.hole.end(-1), link.hole.end(1)
        holds_insert = thread is not None and low < (thread.low + thread.high) / 2 < high
        if not (holds_insert or is_hardware(link.body)):
            yield link


def _wide_holes(fastening: Fastening, size: ScrewSize) -> Iterator[HoleFault]:
    """The holes that a head or a nut bears on must be narrow enough. A washer covers a wide one."""
    passed = fastening.passed
    ends = (*passed[:1], *(passed[-1:] if fastening.kind == "nut" else ()))
    for link in (link for link in ends if not is_hardware(link.body)):
        if is_too_wide(link.diameter, size) and link.diameter > _COVERED * size.head:
            yield _too_wide(link.diameter, size)


def why_no_screw(hole: Hole, mate: Hole, size: ScrewSize | None) -> HoleFault:
    """Why two holes in line take no screw. `size` is that of the other screws, if there are any.

    One of the two holes must pass the screw. The other must be tapped, or pass it on to a nut.
    """
    size = size or _size_meant(hole, mate)
    if size is None:
        problem = "no ISO 4762 screw suits them. Use M2 or up."
        return HoleFault("fail", hole.narrowest.diameter, None, problem)
    # A thread drawn at its nominal size would pass the screw too, but it may be blind.
    leads = passes(hole, size) and (hole.is_through or not passes(mate, size))
    clearance, far = (hole, mate) if leads else (mate, hole)
    if not passes(clearance, size):
        return _cannot_pass(hole if described_thread(hole) is None else mate, size)
    is_tapped = takes_thread(far, size)
    if not (is_tapped or passes(far, size)):
        found = described_thread(far) or f"Ø{number(far.narrowest.diameter)}"
        problem = f"{found} does not take the {size.name} screws. Tap them {size.name}."
        return HoleFault("fail", far.narrowest.diameter, size.minor, problem)
    plain = (clearance,) if is_tapped else (clearance, far)
    for blind in (each.narrowest.diameter for each in plain if not each.is_through):
        problem = (
            f"a blind Ø{number(blind)} has no thread for {size.name}, and no way through. "
            f"Draw a thread, or a threaded insert, between Ø{number(size.minor)} and "
            f"Ø{size.diameter:g}."
        )
        return HoleFault("fail", blind, size.diameter, problem)
    widest = max(each.narrowest.diameter for each in plain)
    if is_too_wide(widest, size):
        return _too_wide(widest, size)
    problem = "no screw can join them. Give any part between them the same holes."
    return HoleFault("fail", widest, None, problem)


def _size_meant(hole: Hole, mate: Hole) -> ScrewSize | None:
    """The size that a flange's hole is for: that of a tap drill, or else by its own clearance."""
    narrower = min(hole, mate, key=lambda each: each.narrowest.diameter)
    return drilled_for(narrower) or clearance_size(hole.narrowest.diameter)


def _cannot_pass(hole: Hole, size: ScrewSize) -> HoleFault:
    diameter = hole.narrowest.diameter
    problem = f"at Ø{number(diameter)} {size.name} cannot pass. {_make_them(size)}"
    return HoleFault("fail", diameter, size.fine, problem)


def _too_wide(diameter: float, size: ScrewSize) -> HoleFault:
    problem = f"Ø{number(diameter)} is too wide for {size.name}. {_make_them(size)}"
    return HoleFault("fail", diameter, size.coarse, problem)


def _tight(diameter: float, size: ScrewSize) -> HoleFault:
    finest = "close fit" if size.is_inch else "ISO 273 fine"
    problem = (
        f"Ø{number(diameter)} is tight for {size.name} ({finest}: Ø{number(size.fine)}). "
        f"{_make_them(size)}"
    )
    return HoleFault("warn", diameter, size.fine, problem)


def _make_them(size: ScrewSize) -> str:
    return f"Make them Ø{number(size.medium)}."


def bolt_pattern(joint: Joint) -> Iterator[Finding]:
    """One finding for each ring's holes, and one for each part whose holes break out."""
    broken = dict(_broken_clearance_holes(joint))
    yield from broken.values()
    for side in joint.readable("holes"):
        match = match_holes(joint, side)
        if match and (match.status != "pass" or not broken):
            yield match


def _broken_clearance_holes(joint: Joint) -> Iterator[tuple[str, Finding]]:
    for side, body in joint.named():
        if body.probe:  # a measured hole that breaks out for most of its length is not found
            continue
        used = (each for each in ring_fastenings(joint, side) if body in each.bodies)
        for hole in (fastening.hole_in(body) for fastening in used):
            diameter = hole.narrowest.diameter
            if not described_thread(hole) and (into := break_out(body, hole, hole.narrowest)):
                message = (
                    f"the Ø{number(diameter)} holes on PCD {number(2 * hole.r)} "
                    f"in {the(body)} break out {into}. "
                    "Give them more metal, or use smaller or fewer screws."
                )
                where = (hole.r, hole.middle)
                yield body.name, finding(_RULE, "fail", body.name, message, where=where)
                break


def match_holes(joint: Joint, side: Side) -> Finding | None:
    """Whether the housing or the shaft has the holes that its ring or its flange needs."""
    holder, flange = joint.holder(side), joint.flange(side)
    if holder is None:
        return None
    if joint.ring.holes(side):
        if is_clamped_instead(joint, side):
            return skipped(_RULE, f"The {side} ring is clamped, and its holes are not used.")
        ring_body = joint.rings[side]
        owner = f"the {side} ring of {bearing(joint)}"
        return _match(joint, side, holder, ring_body, list(ring_body.holes), owner)
    if flange is None:
        return None
    if holes := flange_holes(joint, side):
        wanted = [*holes, *_missed(flange, holder, holes, joint.fastenings[side])]
        return _match(joint, side, holder, flange, wanted, the(flange))
    return skipped(_RULE, f"The {side} flange has no screw holes: see retention.", flange.name)


def has_holes_for_ring(joint: Joint, side: Side) -> bool:
    """Whether the holder has a circle of holes that was meant for a bolted ring's screws."""
    holder, pattern = joint.holder(side), joint.ring.holes(side)
    return bool(holder and pattern and _circles_near(holder, pattern.pcd))


def _circles_near(part: Body, pcd: float) -> list[list[Hole]]:
    patterns = (holes for holes in circles(part.holes) if len(holes) > 1)
    return [holes for holes in patterns if abs(2 * holes[0].r - pcd) <= _SAME_PURPOSE * pcd]


def _missed(
    flange: Body, holder: Body, used: list[Hole], fastenings: Iterable[Fastening]
) -> list[Hole]:
    """The flange's other holes that were meant for screws, but are out of place or the wrong size.

    Any other hole near the circle is a stray, which is for something else.
    """
    in_use = (each for each in fastenings if each.holds or each.kind == "dowel")
    taken = {*used, *(each.hole_in(flange) for each in in_use if flange in each.bodies)}
    spare = [hole for hole in flange.holes if hole not in taken and hole.r > HOLE_POSITION]
    if not spare:
        return []
    usual = circles(used)[0][0]
    mates = [mate for hole in used for mate in in_line(holder, hole, SAME_LINE)]
    unmatched = [hole for hole in holder.holes if hole not in mates]

    def has_near_miss(hole: Hole) -> bool:
        """Whether the holder has an unused hole of the screws' kind at about the same place."""
        is_like = abs(hole.narrowest.diameter - usual.narrowest.diameter) <= HOLE_ROUNDING
        reach = _NEAR_MISS * hole.narrowest.diameter if is_like else SAME_LINE
        return any(
            other.distance(hole) <= reach and any(_is_alike(other, mate) for mate in mates)
            for other in unmatched
        )

    on_circle = [hole for hole in spare if is_on_circle(hole, usual)]
    members = [hole for hole in used if is_on_circle(hole, usual)]
    # An unused hole belongs to the pattern if it fills a gap in an even spacing.
    is_pattern = _is_even([*members, *on_circle]) or len(on_circle) > len(members)
    return [
        hole
        for hole in spare
        if has_near_miss(hole)
        or (hole in on_circle and (is_pattern or in_line(holder, hole, SAME_LINE)))
    ]


def _is_alike(a: Hole, b: Hole) -> bool:
    """Whether two holes of one part have the same size, and open in the same face."""
    shares_face = any(
        a.is_open(way) and b.is_open(way) and abs(a.end(way) - b.end(way)) <= HOLE_POSITION
        for way in (-1, 1)
    )
    return shares_face and abs(a.narrowest.diameter - b.narrowest.diameter) <= HOLE_ROUNDING


def _is_even(holes: list[Hole]) -> bool:
    """Whether the holes of one circle are equally spaced."""
    angles = sorted(math.atan2(hole.centre[1], hole.centre[0]) for hole in holes)
    step = math.tau / len(holes)
    errors = (abs(angle - angles[0] - place * step) for place, angle in enumerate(angles))
    return max(errors) * holes[0].r <= SAME_LINE


def _match(
    joint: Joint, side: Side, holder: Body, owner: Body, wanted: list[Hole], owner_name: str
) -> Finding:
    """Judge the holes of `owner`, a ring or a flange, against the holder's."""
    fastenings = ring_fastenings(joint, side)
    screwed = {each.hole_in(owner): each for each in fastenings}
    pairs = []
    for hole in wanted:
        part = _screwed_to(screwed.get(hole), owner, holder)
        if mate := _facing(part, hole):
            pairs.append((hole, mate))

    count, asked = len(wanted), _described(wanted)
    where = (wanted[0].r, (pairs[0][1] if pairs else wanted[0]).middle)
    if len(pairs) < count:
        message = f"{the(holder)} meets {len(pairs)} of the {asked} in {owner_name}"
        message += _mismatch(holder, wanted)
        return finding(_RULE, "fail", holder.name, message, len(pairs), count, where, "")

    pattern = joint.ring.holes(side)
    required = screw_size(pattern.screw) if pattern else None
    size = required or commonest_size(fastenings)
    faults = [
        fault
        for hole, mate in pairs
        for fault in (
            faults_of_screw(screwed[hole], required)
            if hole in screwed
            else [why_no_screw(hole, mate, size)]
        )
    ]
    meets = f"{the(holder)} meets the {asked} in {owner_name}"
    if faults:
        status, diameter, limit, problem = min(faults, key=lambda fault: fault.rank)
        return finding(
            _RULE, status, holder.name, f"{meets}, but {problem}", diameter, limit, where
        )
    assert size, "holes that suit no screw are a fault"
    message = f"{meets}, for {size.name}" if all(each.holds for each in fastenings) else meets
    if all(each.kind == "shoulder" for each in fastenings):
        message += " shoulder screws"
    elif all(each.kind == "nut" for each in fastenings):
        message += " with nuts"
        message += "" if any(each.anchor for each in fastenings) else ": neither part has a thread"
    return finding(_RULE, "pass", holder.name, f"{message}.", count, count, where, "")


def _screwed_to(fastening: Fastening | None, owner: Body, holder: Body) -> Body:
    """The part that must have the matching hole: the holder, unless the screw goes elsewhere."""
    if fastening is None or not fastening.holds or holder in fastening.bodies:
        return holder
    others = [body for body in fastening.bodies if body not in (owner, *fastening.hardware)]
    return others[-1] if others else holder


def _facing(part: Body, hole: Hole) -> Hole | None:
    """The part's nearest hole in line with this one, if it opens towards it."""
    mate = min(
        in_line(part, hole),
        key=lambda each: min(abs(each.end(way) - hole.middle) for way in (-1, 1)),
        default=None,
    )
    return mate if mate and mate.is_open(1 if hole.middle > mate.middle else -1) else None


def _described(holes: list[Hole]) -> str:
    """Such as "8 holes on PCD 94". Holes that are on no one circle are only counted."""
    if len(holes) == 1:
        return "central screw hole" if holes[0].r <= HOLE_POSITION else "one screw hole"
    main = circles(holes)[0]
    if len(main) <= len(holes) / 2 and not _has_one_radius(holes):
        return f"{len(holes)} screw holes"
    return f"{len(holes)} holes on PCD {number(2 * main[0].r)}"


def _has_one_radius(holes: list[Hole]) -> bool:
    radii = [hole.r for hole in holes]
    return max(radii) - min(radii) <= HOLE_POSITION


def _mismatch(part: Body, wanted: list[Hole]) -> str:
    """How the part's most similar circle of holes differs, and how to fix it."""
    count, pcd = len(wanted), 2 * circles(wanted)[0][0].r
    if count == 1 or pcd <= HOLE_POSITION or not (_has_one_radius(wanted) and _is_even(wanted)):
        return ". Give each of them a hole in line with it."

    def unlikeness(holes: list[Hole]) -> float:
        return abs(2 * holes[0].r - pcd) / pcd + _COUNT_WEIGHT * abs(len(holes) - count) / count

    nearest = min(_circles_near(part, pcd), key=unlikeness, default=[])
    if len(nearest) == count and abs(nearest[0].r - pcd / 2) <= HOLE_POSITION:
        return ", though it has as many on that PCD. Turn or respace them to line up, on that face."
    fix = f"Give it {count}, equally spaced, on PCD {number(pcd)}."
    if not nearest:
        return f"; it has no circle of holes near there. {fix}"
    return f"; its nearest pattern has {len(nearest)} on PCD {number(2 * nearest[0].r)}. {fix}"
