"""The rules on a ring's faces: what may bear on them, and what must keep clear."""

from collections.abc import Iterator

import shapely
from shapely import get_coordinates

from crbgeom.catalog import Side, width_tolerance, width_tolerance_is_borrowed
from crbgeom.findings import Finding, Resize, skipped
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import (
    FAR,
    Span,
    edges,
    pieces,
    point_in,
    rectangle,
    shared,
    slack,
    slack_at,
    widest_bare_arc,
)
from crbgeom.geometry.precision import CONTACT, OFF_FACE
from crbgeom.geometry.section import Point
from crbgeom.ring.design.ring_figures import advised_shoulder
from crbgeom.ring.design.sides import HOLDER, other, outward
from crbgeom.ring.interface import FACES, LEAST_CONTACT, LEAST_COVER, Interface
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.load_path import is_floating, load_path
from crbgeom.ring.phrases import bearing, change, finding, the, whose
from crbgeom.ring.retainers.flange import segments_of
from crbgeom.wording import number

# A chamfer of 15° or a fillet of R2 has left the ring's face by 0.25 within this width, in mm.
_CHAMFER_WIDTH = 1.0
_CHAMFER_DROP = 0.25


def housing_shoulder(joint: Joint) -> Iterator[Finding]:
    """Whatever bears on the outer ring must stay outside Dh."""
    return _shoulder_limit(joint, "outer", "housing-shoulder")


def shaft_shoulder(joint: Joint) -> Iterator[Finding]:
    """Whatever bears on the inner ring must stay inside ds."""
    return _shoulder_limit(joint, "inner", "shaft-shoulder")


def _shoulder_limit(joint: Joint, side: Side, rule: str) -> Iterator[Finding]:
    ring, out = joint.ring, outward(side)
    limit, advised = ring.shoulder(side), advised_shoulder(ring, side)
    assert limit, "completed() gives every ring its shoulders"
    reach, bound, at = ("from", "more", "least") if out > 0 else ("up to", "less", "most")
    whose_figure = "your figure for it" if joint.choices.outer_ring else "its model in the file"
    source = whose_figure if ring.envelope_only else bearing(joint)
    for body in joint.parts(side):
        contacts = joint.interface[side].possible_contacts(body)
        ends = [(r, contact.z) for contact in contacts for span in contact.spans for r in span]
        if not ends:
            continue
        where = min(ends, key=lambda end: out * end[0])
        diameter, allowance = 2 * where[0], 2 * slack_at(body, where)
        bears = f"{the(body, where)} bears on the {side} ring {reach} Ø{number(diameter)}"
        fix = change(joint, body.name, "shoulder", f"at {at} {number(advised)}", where)
        if out * (diameter - limit) < -allowance:
            message = f"{bears}, but {source} needs Ø{number(limit)} or {bound}."
            yield finding(rule, "fail", body.name, message, diameter, limit, where, fix=fix)
        elif out * (diameter - advised) < -allowance:
            message = (
                f"{bears}: within Ø{number(limit)}, but {source} also lists Ø{number(advised)}."
            )
            yield finding(rule, "warn", body.name, message, diameter, advised, where, fix=fix)
        else:
            message = f"{bears}; {source} needs Ø{number(limit)} or {bound}."
            yield finding(rule, "pass", body.name, message, diameter, limit, where)


def shoulder_contact(joint: Joint) -> Iterator[Finding]:
    """What carries or presses a ring must meet its flat face, on more than one side."""
    for side, body in joint.named():
        interface = joint.interface[side]
        parts = segments_of(body) if body is joint.flange(side) else [body]
        is_off = any(interface.contact(each) is None for each in parts)
        if is_off and is_floating(joint, side):
            yield skipped("shoulder-contact", f"The {side} ring floats.", body.name)
        elif is_off and load_path(joint, side).face_behind(body):
            reason = f"A spacer lies between {the(body)} and the {side} ring."
            yield skipped("shoulder-contact", reason, body.name)
        elif is_off and body is joint.flange(side) and joint.holder(side):
            reason = f"The {side} flange does not touch its ring: see flange-gap."
            yield skipped("shoulder-contact", reason, body.name)
        else:
            yield _contact_width(joint, side, body)
    for side in OUTER_FIRST:
        spacers = (body for body in joint.parts(side) if body.role is None and body.is_round)
        for body in (body for body in spacers if joint.interface[side].contact(body)):
            yield _contact_width(joint, side, body)


def _contact_width(joint: Joint, side: Side, body: Body) -> Finding:
    interface, rule = joint.interface[side], "shoulder-contact"
    contact = interface.contact(body)
    width = interface.width(contact.spans) if contact else 0
    where = (interface.edge, contact.z if contact else interface.level(-1))
    if contact is None:
        gaps = (gap for face in FACES if (gap := interface.gap(body, face)))
        gap = min(gaps, default=None)
        message = f"{the(body)} does not touch the {side} ring's face"
        message += f": the gap is {number(gap)} mm." if gap else "."
        if joint.located_by and joint.ring.split == side:
            message += " That ring is split, so it must be pressed and cannot float."
        fix = change(joint, body.name, "shoulder", number(advised_shoulder(joint.ring, side)))
        if gap or not joint.is_sized(body.name):
            fix = Resize(fix.key, fix.value, "Bring a shoulder up to it.")
        return finding(rule, "fail", body.name, message, 0, LEAST_CONTACT, where, fix=fix)

    message = f"{the(body, where)} meets {number(width)} mm of the {side} ring's flat face"
    skin = contact.z, contact.z + contact.face * LEAST_CONTACT
    bare = widest_bare_arc(body, interface.flat, skin) if width else 0.0
    if bare > 180:
        message += ", but all to one side of the axis. Carry the ring all round."
        return finding(rule, "fail", body.name, message, 0, LEAST_CONTACT, where)
    if width < LEAST_CONTACT - slack(body):
        advised = number(advised_shoulder(joint.ring, side))
        fix = change(joint, body.name, "shoulder", advised, where)
        message += f", which ends at Ø{number(2 * interface.edge)} on {bearing(joint)}."
        return finding(rule, "fail", body.name, message, width, LEAST_CONTACT, where, fix=fix)
    if body is joint.flange(side) and bare > 360 * (1 - LEAST_COVER):
        message += (
            f", but does not press about {number(bare, 0)}° of the ring. "
            "Add the missing segment, or make the flange go all round."
        )
        return finding(rule, "warn", body.name, message, where=where)
    return finding(rule, "pass", body.name, f"{message}.", width, LEAST_CONTACT, where)


def ring_clearance(joint: Joint) -> Iterator[Finding]:
    """Each part keeps clear of the faces of the ring that it does not turn with."""
    for side in OUTER_FIRST:
        for body in joint.parts(side):
            found = _clearance(joint, side, body)
            if body.role or found.status != "pass":
                yield found


def _clearance(joint: Joint, side: Side, body: Body) -> Finding:
    rule, ring, least = "ring-clearance", other(side), 2 * width_tolerance(joint.ring)
    nearest = _nearest_to_faces(joint.interface[ring], body)
    if nearest is None or nearest[0] >= least - slack(body):
        nearest = _nearest_past_shoulder(joint, side, body, least) or nearest
    if nearest is None:
        message = f"{the(body)} does not reach over the {ring} ring."
        return finding(rule, "pass", body.name, message, None, least)
    gap, where = nearest
    message = f"{the(body, where)} clears the {ring} ring by {number(gap)}; "
    if not gap:
        message = f"{the(body, where)} touches the {ring} ring at Ø{number(2 * where[0], 1)}, and "
        message += "must clear it; "
    message += f"2A = {number(least)} is {whose(joint)}"
    if width_tolerance_is_borrowed(joint.ring):
        message += " (A is a like series' width tolerance)"
    if gap >= least - slack(body):
        return finding(rule, "pass", body.name, f"{message}.", gap, least, where)
    fix = change(joint, body.name, "relief", f"at least {number(least)}", where)
    if not (gap and body.role == HOLDER[side]):
        sentence = f"Keep it {number(least)} or more from that ring's faces."
        fix = Resize(fix.key, fix.value, sentence)
    return finding(rule, "fail", body.name, f"{message}.", gap, least, where, fix=fix)


def _nearest_to_faces(interface: Interface, body: Body) -> tuple[float, Point] | None:
    """The least gap between the body and either face of a ring, and where it is."""
    gaps = []
    for face in FACES:
        if (gap := interface.gap(body, face)) is not None:
            z = interface.level(face) + face * gap
            nearest = rectangle((0, FAR), (z, z + face * LEAST_CONTACT))
            over = shapely.union_all(interface.over(body, face)).intersection(nearest)
            gaps.append((gap, (point_in(over)[0], z)))
    return min(gaps, default=None)


def _nearest_past_shoulder(
    joint: Joint, side: Side, body: Body, least: float
) -> tuple[float, Point] | None:
    """The smallest gap under `least` between the shoulder's limit and the pitch circle.

    The other ring's face may begin anywhere in that band, so only a shoulder's chamfer belongs
    there. A shoulder that touches the ring in the band is left to the shoulder rules.
    """
    ring = joint.ring
    limit = ring.shoulder(side)
    assert limit, "completed() gives every ring its shoulders"
    inner, outer = sorted((limit / 2, ring.pitch / 2))
    faces = ring.faces(other(side))

    # Slopes and rounds count beyond the room that a chamfer needs.
    room = _CHAMFER_WIDTH * max(1.0, least / _CHAMFER_DROP)
    band = (inner, outer - room) if outward(side) > 0 else (inner + room, outer)
    touched = {
        contact.face
        for contact in joint.interface[side].possible_contacts(body)
        if any(shared(span, (inner, outer)) > slack(body) for span in contact.spans)
    }
    gaps: list[tuple[float, Point]] = []
    for way, face in zip((-1, 1), faces, strict=True):
        if way not in touched:
            gaps += _flats(body, (inner, outer), face, way)
            gaps += _corners(body, band, face, way, least) if band[0] < band[1] else ()
    return min((gap for gap in gaps if gap[0] < least - slack(body)), default=None)


def _flats(body: Body, band: Span, face: float, way: int) -> Iterator[tuple[float, Point]]:
    """The level edges in the band that stand off one face, each with its gap."""
    for r0, z0, r1, z1 in edges(body.swept).tolist():
        gap = way * (z0 - face)
        is_flat = abs(z0 - z1) < OFF_FACE
        is_in_band = shared((min(r0, r1), max(r0, r1)), band) > LEAST_CONTACT
        if is_flat and is_in_band and gap > CONTACT:
            yield gap, (min(max((r0 + r1) / 2, band[0]), band[1]), z0)


def _corners(
    body: Body, band: Span, face: float, way: int, least: float
) -> Iterator[tuple[float, Point]]:
    """The corners of what lies in the band within `least` of one face, each with its gap."""
    near = body.swept.intersection(rectangle(band, (face, face + way * least)))
    for piece in pieces(near):
        for r, z in get_coordinates(piece).tolist():
            yield abs(z - face), (r, z)
