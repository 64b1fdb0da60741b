"""Following a screw that is drawn, from its head through its holes to its thread."""

from collections.abc import Sequence
from dataclasses import replace

from crbgeom.fastening.hole_lines import HoleIndex, Link
from crbgeom.fastening.hole_sizes import (
    drilled_for,
    insert_seat,
    is_hardware,
    is_tight,
    outside_diameter,
    passes,
    thread_in,
)
from crbgeom.fastening.model import Fastening, Kind, Screw
from crbgeom.geometry.body import Bore
from crbgeom.geometry.plane import strikes
from crbgeom.geometry.precision import CONTACT, HOLE_POSITION

# In screw diameters. A wider gap under a head is more than a washer that was not drawn.
WASHER = 0.3
# In screw diameters. A screw only runs through a wider opening: it does not hold that part.
_WIDEST_HOLE = 2.5
# An insert fills its hole to within this, in mm. A sunk nut has room round it.
_SNUG = 0.2


def follow(screw: Screw, index: HoleIndex) -> Fastening:
    """What the screw passes through, and the thread that it ends in, if there is one."""
    path = _holes_ahead(screw, index)
    entered = [link for link in path if _start(screw, link) < screw.length - CONTACT]
    clamped = _under_head(screw, entered)
    beyond = [link for link in path if link not in clamped]
    clearance = clamped[-1].diameter if clamped else screw.size.medium
    threads = {link: bore for link in beyond if (bore := _thread(screw, link, clearance))}

    # A hole at the nominal diameter may be a thread or a tight clearance hole, so an insert or a
    # narrower hole counts first. Of the others, only the last can be the thread.
    starts = {link: screw.depth(bore.end(-screw.direction)) for link, bore in threads.items()}
    reached = sorted(
        (link for link in threads if starts[link] < screw.length - CONTACT), key=starts.__getitem__
    )
    firm = [link for link in reached if not passes(link.hole, screw.size) or is_insert(link, path)]
    if reached:
        anchor = firm[0] if firm else reached[-1]
        return _threaded(screw, path, anchor, threads[anchor])
    for link in (link for link in beyond if link in entered and not is_hardware(link.body)):
        if seat := insert_seat(link.body, link.hole, screw.size, clearance):
            passed = tuple(path[: path.index(link)])
            return Fastening("insert", screw.centre, passed, screw.size, screw, link, seat)
    for link, thread in threads.items():  # a thread that the screw is too short to reach
        if all(each.hole.is_open(screw.direction) for each in path[: path.index(link)]):
            return _threaded(screw, path, link, thread)
    # A jacking screw, or one that holds only its washer, has its thread right under the head.
    if entered and (own := _thread(screw, entered[-1], clearance)):
        return _threaded(screw, path, entered[-1], own)
    return Fastening("none", screw.centre, tuple(entered), screw.size, screw)


def tightened(screw: Screw, index: HoleIndex) -> Screw:
    """The screw where it sits once its head is seated, even if its hole is too short for that."""
    gap = follow(screw, index).head_gap
    seat = screw.z + screw.direction * gap
    under_head = Bore(screw.size.head, *sorted((screw.z, seat)))
    # A spring or a split washer has no closed hole, so it is not on the screw's line.
    if not gap or any(strikes(body, screw.centre, under_head) for body in index.bodies):
        return screw
    return replace(screw, z=seat, lift=gap)


def _holes_ahead(screw: Screw, index: HoleIndex) -> list[Link]:
    """The holes on the screw's line past its head, in the order in which it would enter them."""
    ahead = [
        link
        for link in index.near(screw.centre, screw.size.diameter / 2)
        if link.diameter <= _WIDEST_HOLE * screw.body_diameter
        if screw.depth(link.hole.end(screw.direction)) > HOLE_POSITION
    ]
    return sorted(ahead, key=lambda link: (round(_start(screw, link), 3), -link.diameter))


def _start(screw: Screw, link: Link) -> float:
    """How far from under the head the hole begins."""
    return max(0.0, screw.depth(link.hole.end(-screw.direction)))


def _under_head(screw: Screw, entered: list[Link]) -> list[Link]:
    """Any washers under the head, and the part that they lie on."""
    found, level = [], 0.0
    # By the far end, so that a washer comes before the counterbored hole that it lies in.
    for link in sorted(entered, key=lambda link: screw.depth(link.hole.end(screw.direction))):
        if _start(screw, link) > level + WASHER * screw.size.diameter:
            break
        found.append(link)
        if not is_hardware(link.body):
            break
        level = screw.depth(link.hole.end(screw.direction))
    return found


def _thread(screw: Screw, link: Link, clearance: float) -> Bore | None:
    """The thread that the hole has for this screw.

    One size's nominal diameter can be the next size's tap drill, as with M5 and M6 at Ø5. If the
    clearance hole is for the larger size too, then the screw is a size too small.
    """
    larger = drilled_for(link.hole)
    is_at_nominal = passes(link.hole, screw.size) and not screw.shoulder
    if larger and is_at_nominal and not is_tight(clearance, larger):
        return None
    return thread_in(link.hole, screw.size)


def _threaded(screw: Screw, path: list[Link], anchor: Link, thread: Bore) -> Fastening:
    thread_end = screw.depth(thread.end(screw.direction))
    passed = tuple(
        link
        for link in path
        if link is not anchor and _start(screw, link) < thread_end - HOLE_POSITION
    )
    kind = thread_kind(passed, anchor)
    if kind == "thread" and screw.shoulder:
        kind = "shoulder"
    return Fastening(kind, screw.centre, passed, screw.size, screw, anchor, thread)


def thread_kind(passed: tuple[Link, ...], anchor: Link) -> Kind:
    """Whether the thread is tapped in a part, or is in an insert or a nut."""
    if anchor.hole.fitting:
        return anchor.hole.fitting.kind
    if not is_hardware(anchor.body):
        return "thread"
    return "insert" if is_insert(anchor, passed) else "nut"


def is_insert(link: Link, line: Sequence[Link]) -> bool:
    """Whether the hole is that of a small part which fills another hole on the same line."""
    if not is_hardware(link.body):
        return False
    widest, middle = outside_diameter(link.body) + _SNUG, link.hole.middle
    bores = (bore for other in line if other is not link for bore in other.hole.bores)
    return any(bore.low < middle < bore.high and bore.diameter <= widest for bore in bores)
