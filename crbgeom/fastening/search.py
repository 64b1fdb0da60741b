"""Finding every fastening among some parts."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from crbgeom.catalog import ScrewSize, Side
from crbgeom.fastening.drawn import follow
from crbgeom.fastening.hole_lines import HoleIndex, Link
from crbgeom.fastening.hole_sizes import SAME_REAMER, is_tight, passes
from crbgeom.fastening.model import Fastening, Screw
from crbgeom.fastening.undrawn import read_stack
from crbgeom.geometry.body import Body
from crbgeom.geometry.precision import HOLE_POSITION, HOLE_ROUNDING


def find_fastenings(
    bodies: Sequence[Body],
    screws: Sequence[Screw] = (),
    required: Mapping[Body, ScrewSize] | None = None,
    side: Side = "outer",
) -> tuple[Fastening, ...]:
    """One fastening for each screw, and one for each stack of holes that has no screw in it.

    `required` gives the screw size of a part whose holes are known, such as a bolted ring.
    `side` is given to the screws that are assumed.
    """
    index = HoleIndex(bodies)
    drawn = [follow(screw, index) for screw in screws]
    users: dict[Link, list[Fastening]] = defaultdict(list)
    for fastening in drawn:
        for link in fastening.links:
            users[link].append(fastening)

    undrawn = []
    for centre, line in index.lines():
        # A long slot may have a screw in it at another place.
        known = {
            fastening: None
            for link in line
            for fastening in users[link]
            if math.dist(fastening.centre, centre) < link.diameter
        }
        if all(any(link in fastening.links for fastening in known) for link in line):
            continue
        for stack in index.stacks(centre, line):
            undrawn += read_stack(centre, stack, list(known), required or {}, side)
    return (*drawn, *_with_dowels(undrawn, drawn, required or {}))


def _with_dowels(
    undrawn: list[Fastening], drawn: list[Fastening], required: Mapping[Body, ScrewSize]
) -> list[Fastening]:
    """Tell dowel holes and stray holes from screw holes, by what else joins the same parts.

    Two Ø4 holes in line could be for a dowel, or for an M4 screw drawn at its nominal size. They
    are for a dowel if screws in holes of another size join those parts already.
    """
    by_part: dict[Body, list[Fastening]] = defaultdict(list)
    for fastening in (*drawn, *undrawn):
        for body in fastening.bodies:
            by_part[body].append(fastening)

    def settled(fastening: Fastening) -> Fastening:
        is_sound = _is_sound(fastening)
        has_ring = any(body in required for body in fastening.bodies)
        is_central = fastening.r <= HOLE_POSITION
        if has_ring or (is_sound and fastening.anchor and not is_central):
            return fastening
        first, last = fastening.bodies[0], fastening.bodies[-1]
        if is_central and _has_bolt_circle(fastening, by_part[first]):
            return Fastening("none", fastening.centre, fastening.links)
        others = [each for each in by_part[first] if each is not fastening and last in each.bodies]
        alike = [each for each in others if _same_hole(each, fastening, first)]
        is_screwed = any(_is_sound(each) and each not in alike for each in others)
        diameters = [link.diameter for link in fastening.links]
        is_reamed = max(diameters) - min(diameters) <= SAME_REAMER
        if is_sound and fastening.anchor and not is_screwed:
            return fastening  # the one screw, on the axis
        if is_screwed and is_reamed and not (is_sound or is_central):
            return Fastening("dowel", fastening.centre, fastening.links)
        # A bore on the axis, or a single plain hole through both parts, is for a cable.
        if is_central or (fastening.kind == "nut" and not alike):
            return Fastening("none", fastening.centre, fastening.links)
        return fastening

    return [settled(fastening) for fastening in undrawn]


def _has_bolt_circle(central: Fastening, of_first_part: list[Fastening]) -> bool:
    """Whether screws round the axis already join its first part to another of its parts."""
    rest = set(central.bodies[1:])
    around = (each for each in of_first_part if each.r > HOLE_POSITION and _is_sound(each))
    return sum(bool(rest.intersection(each.bodies)) for each in around) > 1


def _is_sound(fastening: Fastening) -> bool:
    """Whether its screw or its nut is drawn, or its holes have the usual sizes for one."""
    size, under_head = fastening.size, fastening.under_head
    if not fastening.holds or size is None:
        return False
    if fastening.is_drawn or fastening.hardware or fastening.kind == "shoulder":
        return True
    if under_head is None:
        return False
    is_standard = not is_tight(under_head.diameter, size) and under_head.diameter <= size.coarse
    anchor = fastening.anchor
    if fastening.r <= HOLE_POSITION:
        # The bores of a cap and a hollow shaft can look like a clearance hole and a thread.
        is_bore = anchor is None or (anchor.hole.is_through and passes(anchor.hole, size))
        return is_standard and not is_bore and fastening.kind != "insert"
    return is_standard or (anchor is not None and not is_tight(under_head.diameter, size))


def _same_hole(a: Fastening, b: Fastening, body: Body) -> bool:
    diameters = a.hole_in(body).narrowest.diameter, b.hole_in(body).narrowest.diameter
    return abs(diameters[0] - diameters[1]) <= HOLE_ROUNDING
