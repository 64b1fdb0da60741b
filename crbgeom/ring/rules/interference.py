"""The rule that no two parts share volume."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

from shapely import MultiPolygon
from shapely.affinity import translate

from crbgeom.assembly.facts import Overlap, OverlapKind
from crbgeom.catalog import Side
from crbgeom.fastening import Screw
from crbgeom.fastening.model import screws_name
from crbgeom.findings import Finding, skipped
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import clash, pieces, shared, strikes
from crbgeom.geometry.precision import CONTACT
from crbgeom.geometry.section import Point
from crbgeom.geometry.turned import polar
from crbgeom.ring.design.sides import outward
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.load_path import ring_fastenings
from crbgeom.ring.phrases import by_body_at_fault, called, finding, listed, place, the
from crbgeom.ring.rules.rotation import nipple_bodies
from crbgeom.ring.rules.seats import corner, designed_squeeze, seat
from crbgeom.ring.rules.threads import thread_engagement
from crbgeom.wording import number

_RULE = "interference"
# The overlaps that may be meant, each with what the user should know of it.
_DOUBTS: dict[OverlapKind, str] = {
    "press fit": (
        "That was taken for a press fit. If it is one, model the nominal diameter and leave the "
        "fit to the drawing. If it is not, make room."
    ),
    "possible thread": (
        "That may be a thread, but the shape does not show one. If it is one, draw both parts at "
        "one diameter, or draw the hexagon or the slots that turn it. If it is not, make room."
    ),
    "named soft": (
        "By its name, one of them was taken for a seal or a belt that is squeezed. "
        "If both are rigid, make room."
    ),
    "named unit": (
        "By the name of their sub-assembly, both were taken to be inside one bought item. "
        "If they are your own parts, make room."
    ),
    "assumed head": (
        "Cap screws were assumed, and button heads would clear. Draw the screws to settle it."
    ),
}


def interference(joint: Joint) -> Iterator[Finding]:
    """No two parts share volume. An overlap that may be meant is a warning."""
    # The plates of one housing share a name, so one pair of names may have overlaps of two kinds.
    overlaps = list({each[:3]: each for each in _overlaps(joint)}.values())
    clashes = [each for each in overlaps if each.kind == "clash"]
    rubs = [each for each in clashes if _is_rub(joint, each)]
    for name, group, more in by_body_at_fault(
        joint,
        [each for each in clashes if each not in rubs],
        lambda each: (each.first, each.second),
    ):
        names = [name, *(body for each in group for body in (each.first, each.second))]
        bodies = _as_parts(joint, names)
        cause = None if more else _cause(joint, group[0])
        fix = f"Fix the failure under {cause} first." if cause else "Make room there."
        message = f"{_pair(joint, group[0])} overlap at {place(group[0].where)}.{more} {fix}"
        yield finding(_RULE, "fail", bodies[0], message, where=group[0].where, bodies=bodies)
    for name, _, _ in by_body_at_fault(joint, rubs, lambda each: (each.first, each.second)):
        reason = f"For the overlap of {called(joint, name)} with the other side, see rotation."
        yield skipped(_RULE, reason, name)
    for kind, text in _DOUBTS.items():
        if alike := [each for each in overlaps if each.kind == kind]:
            yield _doubt(joint, alike, text)
    if not overlaps:
        among = " that were given" if joint.missing() else ""
        yield finding(_RULE, "pass", None, f"No two parts{among} overlap.")


def _is_rub(joint: Joint, overlap: Overlap) -> bool:
    """Whether `rotation` fails this overlap, because a part with no role locks the two sides."""
    names, travel = _as_parts(joint, [overlap.first, overlap.second]), joint.choices.travel
    sides = {body.name: side for side in OUTER_FIRST for body in joint.parts(side)}
    sides |= {screws_name(side): side for side in OUTER_FIRST}
    return (
        {sides.get(name) for name in names} == set(OUTER_FIRST)
        and any(name in joint.connections.arguments for name in names)
        and not joint.connections.may_touch(*names)
        and (travel is None or travel[0] <= 0 <= travel[1])
    )


def _as_parts(joint: Joint, names: list[str]) -> list[str]:
    """A piece of a housing is reported as the housing, unless it overlaps only other pieces."""
    parts = [(joint.bodies[name].role if name in joint.bodies else None) or name for name in names]
    return parts if len(set(parts)) > 1 else names


def _pair(joint: Joint, each: Overlap) -> str:
    second = the(each.screw) if each.screw else called(joint, each.second, each.where)
    return f"{called(joint, each.first, each.where)} and {second}"


def _cause(joint: Joint, overlap: Overlap) -> str | None:
    """The rule whose failure on a part accounts for its overlap with its ring or its screws."""
    part, side = overlap.first, joint.sides.get(overlap.first)
    if side is None or joint.is_sized(part):  # A sized part is told which key causes it.
        return None
    judges = {joint.rings[side].name: (seat, corner), screws_name(side): (thread_engagement,)}
    findings = (each for judge in judges.get(overlap.second, ()) for each in judge(joint))
    return next((f.rule for f in findings if (f.status, f.part) == ("fail", part)), None)


def _doubt(joint: Joint, alike: list[Overlap], text: str) -> Finding:
    first, *rest = alike
    depth = first.pin - first.bore
    how = f"by {number(depth)} on the diameter, Ø{number(first.pin)} in Ø{number(first.bore)}"
    message = (
        f"{_pair(joint, first)} overlap {how if depth else f'at {place(first.where)}'}. {text}"
    )
    if rest:
        message += f" The same goes for {listed(joint, (each.second for each in rest))}."
    bodies = _as_parts(joint, [name for each in alike for name in (each.second, each.first)])
    measured, limit = (depth, 0) if depth else (None, None)
    return finding(_RULE, "warn", bodies[0], message, measured, limit, first.where, bodies=bodies)


def _overlaps(joint: Joint) -> Iterator[Overlap]:
    yield from joint.connections.overlaps
    bearing = (*joint.rings.values(), *nipple_bodies(joint.ring))
    for part, ring in product((*joint.outer, *joint.inner), bearing):
        if where := clash(part, _less_squeeze(joint, ring, part)):
            yield Overlap("clash", part.name, ring.name, where)
    for screw, side in product(joint.screws, OUTER_FIRST):
        centre, name = _as_in_file(joint, screw, side), screws_name(screw.side)
        # A user's thread may be drawn narrower than ours, down to the bolt's root.
        root = screw.shank._replace(diameter=screw.size.minor - screw.size.pitch / 4)
        head = screw.with_lowest_head.head
        for body in (*joint.parts(side), joint.rings[side]):
            shank = root if body.probe or screw.name else screw.shank
            if where := strikes(body, centre, shank) or strikes(body, centre, head):
                of_ring = [each.screw for each in ring_fastenings(joint, screw.side)]
                own_name = None if screw in of_ring else screw.name
                yield Overlap("clash", body.name, name, where, screw=own_name)
            elif screw.assumed and (where := strikes(body, centre, screw.head)):
                yield Overlap("assumed head", name, body.name, where)
    for one, another in combinations(joint.screws, 2):
        if where := _screws_clash(one, another, _as_in_file(joint, another, one.side)):
            neighbour = f"neighbouring_{screws_name(another.side)}"
            yield Overlap("clash", screws_name(one.side), neighbour, where)


def _less_squeeze(joint: Joint, ring: Body, part: Body) -> Body:
    """A ring without the skin that its plastic seat is meant to yield to."""
    side = joint.sides[part.name]
    if ring is not joint.rings[side] or part is not joint.holder(side):
        return ring
    if not (squeeze := designed_squeeze(joint, side)):
        return ring
    inwards = translate(ring.swept, xoff=-outward(side) * squeeze / 2)
    return replace(ring, swept=MultiPolygon(list(pieces(ring.swept & inwards))))


def _as_in_file(joint: Joint, screw: Screw, side: Side) -> Point:
    """Where a screw lies among one side's parts, since each side was turned by itself."""
    if side == screw.side or not joint.turned:
        return screw.centre
    x, y = screw.centre
    turn = joint.turned if side == "inner" else -joint.turned
    return polar(math.hypot(x, y), math.degrees(math.atan2(y, x)) + turn)


def _screws_clash(a: Screw, b: Screw, centre_of_b: Point) -> Point | None:
    apart = math.dist(a.centre, centre_of_b)
    if apart < a.size.head + b.size.head:
        for one, another in product((a.head, a.shank), (b.head, b.shank)):
            beside = shared(one[1:], another[1:]) > CONTACT
            if beside and apart < (one.diameter + another.diameter) / 2 - CONTACT:
                return math.hypot(*a.centre), (one.low + one.high) / 2
    return None
