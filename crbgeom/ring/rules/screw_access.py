"""The rule that a key can reach every screw that holds a ring."""

import math
from collections.abc import Iterator

from crbgeom.catalog import Side
from crbgeom.fastening import Screw
from crbgeom.findings import Finding, skipped
from crbgeom.geometry.body import Body, Bore
from crbgeom.geometry.plane import overlap, shadow, shared, slack, strikes
from crbgeom.geometry.section import Point
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.load_path import ring_fastenings
from crbgeom.ring.phrases import finding, the

_RULE = "screw-access"
# Above the head there must be room to put the screw in, and then for a key's short arm.
_KEY_ARM_DIAMETERS = 4


def screw_access(joint: Joint) -> Iterator[Finding]:
    """One side's screws go in first, with the other side's parts still on the bench."""
    covered: dict[str, tuple[Body, Point]] = {}
    buried = {}
    screws = {
        each.screw: each.bodies
        for side in joint.readable("holes")
        for each in ring_fastenings(joint, side)
        if each.screw
    }
    for screw, joined in screws.items():
        way = _way_in(screw)
        for body in dict.fromkeys((*joined, *joint.rings.values())):
            if where := strikes(body, screw.centre, way):
                buried[screw.side] = body, where
        for side, body in joint.named():
            if side != screw.side and (where := _covers(body, screw, way)):
                covered[screw.side] = body, where

    for side, (body, where) in buried.items():
        message = f"{the(body)} is in the way of its own screws. Open it up above their heads."
        yield finding(
            _RULE, "fail", body.name, f"{message} (They hold the {side} ring.)", where=where
        )
    if len(covered) == len(OUTER_FIRST):
        (first, where), (second, _) = covered["outer"], covered["inner"]
        message = (
            f"{the(first)} covers the outer ring's screws and {the(second)} the inner "
            "ring's, so neither can go on last. Make one of them smaller, or give it access holes."
        )
        yield finding(_RULE, "fail", first.name, message, where=where)
    elif not buried and {screw.side for screw in screws} == set(OUTER_FIRST):
        order = f", with the {next(iter(covered))} ring fastened first" if covered else ""
        yield finding(_RULE, "pass", None, f"A key reaches every screw{order}.")
    elif not buried:
        yield skipped(_RULE, "The order of assembly needs the screws, or holes, of both rings.")


def covered_side(joint: Joint) -> Side | None:
    """The ring that must be fastened first, because the other ring's parts cover its screws."""
    for side in OUTER_FIRST:
        others = [body for its_side, body in joint.named() if its_side != side]
        for screw in joint.screws_of(side)[:1]:
            if any(_covers(body, screw, _way_in(screw)) for body in others):
                return side
    return None


def _way_in(screw: Screw) -> Bore:
    """The room that the screw and its key need above the head."""
    reach = screw.length + _KEY_ARM_DIAMETERS * screw.size.diameter
    return Bore(screw.size.head, *sorted((screw.crown, screw.crown - screw.direction * reach)))


def _covers(body: Body, screw: Screw, way: Bore) -> Point | None:
    """A part on the other ring can be turned, until a gap or an access hole is over the screw."""
    where = overlap(body.core, shadow(screw.centre, way), slack(body))
    r = math.hypot(*screw.centre)
    through = (hole for hole in body.holes if hole.is_through)
    if where and any(
        hole.narrowest.diameter >= way.diameter + 2 * abs(hole.r - r)
        and shared((hole.end(-1), hole.end(1)), way[1:]) > 0
        for hole in through
    ):
        return None
    return where
