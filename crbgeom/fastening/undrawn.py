"""Reading a stack of holes that has no screw drawn in it, for the screw that it was made for."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from crbgeom.catalog import ScrewSize, Side, screw_sizes
from crbgeom.fastening.drawn import thread_kind
from crbgeom.fastening.hole_lines import Link
from crbgeom.fastening.hole_sizes import (
    clearance_misfit,
    clearance_size,
    has_nut_trap,
    insert_seat,
    is_hardware,
    is_tight,
    passes,
    shoulder_seat,
    takes_thread,
    thread_in,
    thread_misfit,
    thread_sizes,
)
from crbgeom.fastening.model import Fastening, Kind, Screw
from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.practice import ENGAGEMENT_IN_LIGHT_ALLOY, least_engagement
from crbgeom.geometry.precision import HOLE_POSITION, HOLE_ROUNDING, SAME_LENGTH
from crbgeom.geometry.section import Point

# What makes one reading less likely than another, each as if a diameter were that many mm off.
_AT_NOMINAL, _TIGHT, _INSERT = 0.2, 1.0, 2.0
# An insert that is drawn is likelier than any other thread on its line, by this much.
_DRAWN_INSERT = 1.0
# Clearance holes are drawn more freely than threads, so their misfit counts for less.
_CLEARANCE_WEIGHT = 0.3
# In screw diameters: the height of a thin nut. A washer is thinner.
_THINNEST_NUT = 0.4

# In screw diameters. A cone this wide is a countersink for a head, and a narrower one a chamfer.
_COUNTERSINK = 1.7
# A countersunk head counts in the screw's length, so only this skin of it stands out, in mm.
_FLUSH = 0.001
# Estimated: the head of a shoulder screw, in diameters of its shoulder.
_SHOULDER_HEAD, _SHOULDER_HEAD_HEIGHT = 1.5, 0.7


class _Reading(NamedTuple):
    """One screw that the holes could be for."""

    doubt: float
    kind: Kind
    size: ScrewSize
    direction: int
    passed: tuple[Link, ...]
    anchor: Link
    thread: Bore

    @property
    def rank(self) -> tuple[float, float, str, int]:
        """The likeliest is the least. Ties do not depend on the order of the parts."""
        return round(self.doubt, 3), -self.thread.length, self.anchor.body.name, self.direction


def read_stack(
    centre: Point,
    stack: Sequence[Link],
    known: Sequence[Fastening],
    required: Mapping[Body, ScrewSize],
    side: Side,
) -> list[Fastening]:
    """The fastenings of a stack of holes, other than the `known` ones that it has already."""
    found = list(known)
    readings = (each for way in (1, -1) for each in _readings(stack[::way], way, required))
    for reading in sorted(readings, key=lambda each: each.rank):
        if _is_free(reading, found):
            found.append(_fastening(reading, stack, side))
    used = {link for fastening in found for link in fastening.links}
    unused = [link for link in stack if link not in used]
    is_one_run = bool(unused) and stack.index(unused[-1]) - stack.index(unused[0]) < len(unused)
    if is_one_run and len({link.body for link in unused}) > 1:
        found.append(_without_thread(centre, unused, required))
    return found[len(known) :]


def _readings(
    stack: Sequence[Link], direction: int, required: Mapping[Body, ScrewSize]
) -> Iterator[_Reading]:
    """Each screw that could enter the stack at its first hole and end in one of the later ones."""
    for place, anchor in enumerate(stack[1:], 1):
        # An insert or a sunk nut can come before the hole that it lies in.
        hosts = [link for link in stack[place + 1 :] if _lies_in(anchor, link)]
        inch_sizes = [size for size in thread_sizes(anchor.hole) if size.is_inch]
        for size in (*screw_sizes(), *inch_sizes):
            passed = _passed(stack[:place], anchor, size, direction)
            asked = {required.get(link.body, size).name for link in (*passed, anchor)}
            if passed and asked == {size.name}:
                yield from _reading(size, direction, (*passed, *hosts), anchor)


def _reading(
    size: ScrewSize, direction: int, passed: tuple[Link, ...], anchor: Link
) -> Iterator[_Reading]:
    """How a screw of this size would hold in the anchor, if it would."""
    clearance = next((link for link in passed if not is_hardware(link.body)), passed[0]).diameter
    doubt = _CLEARANCE_WEIGHT * clearance_misfit(clearance, size)
    doubt += _TIGHT if is_tight(clearance, size) else 0.0
    thread = thread_in(anchor.hole, size)
    seat = insert_seat(anchor.body, anchor.hole, size, clearance)
    # Under an insert's seat, a narrower hole may only give room to the screw's tip.
    is_relief = thread and (thread.length < size.diameter or passes(anchor.hole, size))
    if thread and not (seat and is_relief):
        kind = thread_kind(passed, anchor)
        if kind == "thread" and shoulder_seat(anchor.hole, size, clearance, direction):
            kind, doubt = "shoulder", 0.0
        doubt += thread_misfit(thread.diameter, size)
        if kind == "insert":
            doubt -= _DRAWN_INSERT
        elif passes(anchor.hole, size):
            doubt += _AT_NOMINAL
        yield _Reading(doubt, kind, size, direction, passed, anchor, thread)
    elif seat:
        yield _Reading(doubt + _INSERT, "insert", size, direction, passed, anchor, seat)


def _lies_in(inner: Link, outer: Link) -> bool:
    is_inside = outer.hole.end(-1) < inner.hole.middle < outer.hole.end(1)
    return is_inside and is_hardware(inner.body)


def _passed(before: Sequence[Link], anchor: Link, size: ScrewSize, direction: int) -> list[Link]:
    """The holes that a screw of this size passes, from its head to the anchor.

    The head goes on the furthest part that it can reach: on the table, and not on the spacer under
    it. A counterbore, or a gap that the head fits in, is where the head goes instead.
    """
    passed: list[Link] = []
    for link in reversed(before):
        is_host = _lies_in(anchor, link)
        if not (passes(link.hole, size) and (link.hole.is_through or is_host)):
            break
        if passed and not _lies_in(link, passed[0]):
            gap = direction * (passed[0].hole.end(-direction) - link.hole.end(direction))
            is_seated = has_head_seat(passed[0].hole, size, direction)
            if (is_seated and not _lies_in(anchor, passed[0])) or gap >= size.head_height:
                break
        passed.insert(0, link)
    # A hole that the head would fall through gives access to the screw. It is not held by it.
    while passed and passed[0].diameter >= size.head:
        del passed[0]
    return passed


def _is_free(reading: _Reading, found: list[Fastening]) -> bool:
    """Whether the screw's holes are not taken by another screw."""
    for other in found:
        if any(link in other.links for link in reading.passed) or reading.anchor in other.passed:
            return False
        if reading.anchor is other.anchor:
            # A thread that goes right through can take a screw of the same size from each end.
            taken = (other.engaged or 0.0) if other.is_drawn else 0.0
            has_room = reading.thread.length - taken >= reading.size.diameter
            if not (has_room and other.size and other.size.name == reading.size.name):
                return False
    return True


def _fastening(reading: _Reading, stack: Sequence[Link], side: Side) -> Fastening:
    _, kind, size, direction, passed, anchor, thread = reading
    # The thread gives the screw its place. Clearance holes and slots only let it through.
    centre = anchor.hole.centre
    if nut := _nut_in_place_of_head(reading, stack):
        clamped = tuple(link for link in passed if link is not nut)
        return Fastening("nut", centre, (nut, *clamped), size, anchor=anchor)
    first = min(passed, key=lambda link: direction * link.hole.narrowest.end(-direction))
    if kind == "shoulder":
        screw = shoulder_screw(side, size, centre, direction, first.hole, anchor.hole, thread)
    else:
        screw = stock_screw(side, size, centre, direction, first.hole, anchor, thread, kind)
    return Fastening(kind, centre, passed, size, screw, anchor, thread)


def _nut_in_place_of_head(reading: _Reading, stack: Sequence[Link]) -> Link | None:
    """The nut that lies where the screw's head would: the parts are then held by a stud."""
    first, size = reading.passed[0], reading.size
    seat = first.hole.narrowest.end(-reading.direction)
    for link in stack:
        is_there = link is first or abs(link.hole.end(reading.direction) - seat) <= HOLE_POSITION
        is_high = link.hole.narrowest.length >= _THINNEST_NUT * size.diameter
        if is_there and is_high and is_hardware(link.body) and takes_thread(link.hole, size):
            return link
    return None


def _without_thread(
    centre: Point, stack: list[Link], required: Mapping[Body, ScrewSize]
) -> Fastening:
    """Plain holes take a bolt and nut if the bolt can go right through. Otherwise nothing."""
    asked = [required[link.body] for link in stack if link.body in required]
    size = asked[0] if asked else clearance_size(min(link.diameter for link in stack))
    if size is None or math.hypot(*centre) <= HOLE_POSITION:  # a bore on the axis is for cables
        return Fastening("none", centre, tuple(stack))
    held = list(stack)
    for end in (0, -1):  # holes that only give access to the head or the nut
        while held and held[end].diameter >= size.head:
            del held[end]
    is_open = all(link.hole.is_through or has_nut_trap(link.hole, size) for link in held)
    if len(held) > 1 and is_open and all(passes(link.hole, size) for link in held):
        return Fastening("nut", centre, tuple(held), size)
    return Fastening("none", centre, tuple(stack))


def has_head_seat(hole: Hole, size: ScrewSize, direction: int) -> bool:
    """Whether the hole is counterbored or countersunk for a screw that points this way."""
    mouth = hole.bores[0] if direction > 0 else hole.bores[-1]
    is_counterbored = hole.narrowest.diameter < size.head <= mouth.diameter + HOLE_ROUNDING
    return is_counterbored or _is_countersunk(hole, size, direction)


def _is_countersunk(hole: Hole, size: ScrewSize, direction: int) -> bool:
    return hole.countersinks[direction < 0] >= _COUNTERSINK * size.diameter


def stock_screw(
    side: Side,
    size: ScrewSize,
    centre: Point,
    direction: int,
    first: Hole,
    anchor: Link,
    thread: Bore,
    kind: Kind,
) -> Screw:
    """The shortest stock screw that engages fully, or else the longest that stays in the thread.

    If that engages too little and the tip has room to stand out, the next longer one is taken.
    """
    z = first.narrowest.end(-direction)
    grip, room = (direction * (thread.end(way) - z) for way in (-direction, direction))
    fitting = [length for length in size.lengths if length <= room + SAME_LENGTH]
    fitting = fitting or [size.lengths[0]]
    needed = least_engagement(size, anchor.body.material)
    wanted = max(needed if kind == "thread" else 0, ENGAGEMENT_IN_LIGHT_ALLOY * size.diameter)
    enough = grip + wanted - SAME_LENGTH
    length = next((each for each in fitting if each >= enough), fitting[-1])
    if kind != "thread":  # A nut or an insert needs only to be filled.
        needed = min(needed, thread.length)
    # A tip may stand out of a plate or a nut, but not out of the bearing.
    may_stand_out = anchor.hole.is_open(direction) and anchor.hole.thread is None
    if may_stand_out and length < grip + needed - SAME_LENGTH:
        length = next((each for each in size.lengths if each > length), length)
    if length == size.lengths[-1] and length < grip + needed:
        length = min(room, enough)  # longer screws than the standard's are sold
    if _is_countersunk(first, size, direction):
        size = size.model_copy(update={"head_height": _FLUSH})
    return Screw(side, size, round(length, 3), centre, z, direction, assumed=True)


def shoulder_screw(
    side: Side,
    size: ScrewSize,
    centre: Point,
    direction: int,
    first: Hole,
    tapped: Hole,
    thread: Bore,
) -> Screw:
    """A shoulder screw whose shoulder fills the reamed holes, down to the thread."""
    z = first.narrowest.end(-direction)
    reamed = tapped.bores[0] if direction > 0 else tapped.bores[-1]
    grip = direction * (thread.end(-direction) - z)
    length = grip + min(thread.length, ENGAGEMENT_IN_LIGHT_ALLOY * size.diameter)
    head = {
        "head": _SHOULDER_HEAD * reamed.diameter,
        "head_height": _SHOULDER_HEAD_HEIGHT * reamed.diameter,
    }
    sized, shoulder = size.model_copy(update=head), (reamed.diameter, grip)
    return Screw(side, sized, round(length, 3), centre, z, direction, True, shoulder)
