"""The rules on a seat: its size, its corner, its depth, and the wall round it."""

import math
from collections.abc import Iterator

import numpy as np
from shapely import LineString, Point, get_parts

from crbgeom.catalog import Side
from crbgeom.findings import Finding, Resize, Status, skipped
from crbgeom.geometry.body import Body, Bore
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.plane import (
    along_r,
    distinct,
    edges,
    overlap,
    rectangle,
    shared,
    slack,
    slack_at,
)
from crbgeom.geometry.practice import PRINTED_PLAY, either, round_up
from crbgeom.geometry.precision import CONTACT, OFF_FACE
from crbgeom.ring.design.choices import TIGHTEST_PLAY
from crbgeom.ring.design.clamping import FLANGE_GAP, least_wall, stiff_wall
from crbgeom.ring.design.sides import FLANGE, outward
from crbgeom.ring.interface import LOOSEST_SEAT, FaceContact, SeatWall
from crbgeom.ring.joint import Joint
from crbgeom.ring.phrases import bearing, change, finding, the, whose
from crbgeom.wording import number

# The least sideways play that a mesh tells from none, even in a seat of three pads.
_NOTICED_PLAY = 0.1

# The makers' lower deviation of the seat's depth H.
DEPTH_TOLERANCE = 0.1
# A seat may stop short of the ring's face to leave a flat cap its clamping gap: by the
# makers' gap S, or by this share of the ring's width.
_CLAMPING_SHARE = 0.1


def seat(joint: Joint) -> Iterator[Finding]:
    """Each seat must have its ring's diameter, let the ring in, and centre it."""
    ring = joint.ring
    for side, body in joint.holders():
        wanted, wall = ring.diameter(side), joint.interface[side].seat(body)
        status, message = _judge_seat(joint, side, body, wall)
        contact = joint.interface[side].contact(body)
        where = (wanted / 2, contact.z if contact and wall is None else 0.0)
        # A wall far from a bolted ring is some other feature, and no pilot.
        is_far = wall and ring.mounting == "bolted" and abs(2 * wall.r - wanted) > ring.B
        diameter = None if wall is None or is_far else 2 * wall.r
        resize = _resize(joint, side, body, number(wanted))
        offers = [resize] if str(resize) in message else []
        yield finding("seat", status, body.name, message, diameter, wanted, where, offers=offers)
        if wall:
            yield from _pinch_clamp(joint, side, body, wall)


def _judge_seat(joint: Joint, side: Side, body: Body, wall: SeatWall | None) -> tuple[Status, str]:
    wanted = joint.ring.diameter(side)
    fix = _resize(joint, side, body, number(wanted))
    if wall is None:
        return _not_centred(joint, side, body, f"{the(body)} has no seat")
    has = f"{the(body)}'s seat is Ø{number(2 * wall.r)}"
    if wall.draft:
        loosest = wall.r_low + wall.r_high - wall.r
        has += f" to Ø{number(2 * loosest)}, with {wall.draft:.2g}° of draft"
    middle = (wall.low + wall.high) / 2
    allowance = 2 * slack_at(body, (wall.r_at(middle), middle))
    loose = outward(side) * (2 * wall.r - wanted)

    squeeze = designed_squeeze(joint, side)
    if loose < -allowance and not squeeze:
        message = (
            f"{has}: {number(-loose)} tight on {bearing(joint)}. {fix} "
            "Model the nominal diameter, and leave the fit to the drawing."
        )
        if body.material and body.material.is_plastic and -loose <= TIGHTEST_PLAY:
            message += f" If the print is meant to yield, set {body.name}.play = {number(loose)}."
        elif body.probe and not wall.draft:
            message += " If it has that diameter, it is off centre or out of round."
        return "fail", message
    if not body.is_in_halves and _is_shut_in(joint, side, body, wall):
        return "fail", f"{has}, but a lip on each side keeps the {side} ring out. Open up one end."
    if loose > LOOSEST_SEAT + allowance:
        return _not_centred(joint, side, body, has)
    if play := _play(joint, side, body, wall):
        is_adrift = play == LOOSEST_SEAT and joint.ring.mounting == "clamped"
        return "fail" if is_adrift else "warn", (
            f"{has} at its tightest, but lets the {side} ring slide sideways by {number(play)} "
            "or more. Make it round, or hold the ring on all sides."
        )
    if wall.draft:
        return "warn", (
            f"{has}, so it holds the {side} ring only at one edge. "
            f"Machine it to a cylinder of Ø{number(wanted)} after moulding or casting."
        )
    if body.is_in_halves:
        return "warn", (
            f"{has}, and is in halves that close round the {side} ring. Bore them while they are "
            "bolted together, or tightening will press the ring out of round."
        )
    if squeeze:
        return "pass", f"{has}: the plastic yields by {number(-loose)}, as a designed fit."
    if loose <= allowance:
        return "pass", f"{has}, as is the ring."
    meant = _meant_play(joint, side, body)
    if loose <= meant + allowance:
        return "pass", f"{has}, which is within the play of {number(meant)} for a print."
    fix = _resize(joint, side, body, number(wanted + outward(side) * meant))
    if body.material and not body.material.is_plastic:
        return "warn", f"{has}: {number(loose)} loose on {bearing(joint)}. {fix}"
    return "warn", (
        f"{has}: {number(loose)} loose on {bearing(joint)}. {fix} "
        f"If the play is meant, as for a print, set {body.name}.play = {number(loose)}."
    )


def designed_squeeze(joint: Joint, side: Side) -> float:
    """By how much crush ribs, or a stated negative `play`, make a plastic seat tight; else 0."""
    body = joint.holder(side)
    wall = body and joint.interface[side].seat(body)
    if not (body and wall and body.material and body.material.is_plastic):
        return 0.0
    tight = outward(side) * (joint.ring.diameter(side) - 2 * wall.r)
    # Between its ribs, a ribbed seat is clear of the ring.
    interface = joint.interface[side]
    ring = rectangle(interface.radii, interface.levels)
    has_ribs = (
        not overlap(body.core, ring, slack(body)) and body.core.distance(ring) <= TIGHTEST_PLAY
    )
    most = TIGHTEST_PLAY if has_ribs else -either(joint.choices.holder(side).play, 0)
    return tight if 2 * CONTACT < tight <= most + 2 * slack(body) and most > 0 else 0.0


def _resize(joint: Joint, side: Side, body: Body, wanted: str) -> Resize:
    """The advice for a seat of the wrong size. It names `play` if the design sets that key."""
    if joint.is_sized(body.name) and joint.choices.holder(side).play:
        return change(joint, body.name, "play", number(_usual_play(body)))
    return change(joint, body.name, "seat", wanted, (joint.interface[side].seat_radius, 0))


def _meant_play(joint: Joint, side: Side, body: Body) -> float:
    """The play that the design states, or else a print's usual. A metal seat should have none."""
    if body.material and not body.material.is_plastic:
        return 0.0
    return max(0.0, either(joint.choices.holder(side).play, _usual_play(body)))


def _usual_play(body: Body) -> float:
    return PRINTED_PLAY if body.material and body.material.is_plastic else 0.0


def _not_centred(joint: Joint, side: Side, body: Body, has: str) -> tuple[Status, str]:
    """The verdict where no wall is near the ring. A bolted ring can do without one."""
    wanted = number(joint.ring.diameter(side))
    if joint.ring.mounting == "bolted":
        return "warn", (
            f"{the(body)} has no pilot, so only the screws centre the {side} ring. "
            f"For a true position, add one of Ø{wanted}."
        )
    fix = _resize(joint, side, body, wanted)
    return "fail", f"{has}, so it does not hold a ring of Ø{wanted}. {fix}"


def _pinch_clamp(joint: Joint, side: Side, body: Body, wall: SeatWall) -> Iterator[Finding]:
    """A warning if a slit with a bolt across it runs through the seat."""
    faces = joint.ring.faces(side)
    for slit in body.slits:
        is_through_seat = slit.r_low - LOOSEST_SEAT < wall.r < slit.r_high + LOOSEST_SEAT
        if is_through_seat and shared((slit.low, slit.high), faces) > slack(body):
            message = (
                f"{the(body)} is a pinch clamp, with a slit {number(slit.width)} wide. "
                f"Tightening it presses the {side} ring out of round, so the bearing may run "
                "rough. Use a closed seat and a presser flange, or tighten it lightly."
            )
            yield finding("seat", "warn", body.name, message, slit.width, None, (wall.r, 0.0))
            return


def _play(joint: Joint, side: Side, body: Body, wall: SeatWall) -> float:
    """The greater of two distances that an oval or open seat lets its ring slide; else 0."""
    bottom, top = joint.ring.faces(side)
    bore = Bore(2 * wall.r, max(wall.low, bottom), min(wall.high, top))
    middle = (bore.low + bore.high) / 2
    if body.probe is None or body.core.distance(Point(wall.r_at(middle), middle)) <= slack(body):
        return 0  # the seat is round
    steps = LOOSEST_SEAT, _NOTICED_PLAY
    return next((step for step in steps if body.probe.lets_slide(bore, side == "outer", step)), 0)


def _is_shut_in(joint: Joint, side: Side, body: Body, wall: SeatWall) -> bool:
    """A ring needs its own width beyond one end of the seat, to go in by."""
    ring = joint.ring
    low, high = ring.faces(side)
    across = (
        ring.pitch / 2,
        (ring.diameter(side) - outward(side) * designed_squeeze(joint, side)) / 2,
    )
    ways = (low, min(low, wall.low - ring.B)), (high, max(high, wall.high + ring.B))
    return all(overlap(body.swept, rectangle(across, way), 2 * slack(body)) for way in ways)


def corner(joint: Joint) -> Iterator[Finding]:
    """The fillet between a seat and its shoulder must be no larger than the ring's corner, r."""
    largest = joint.ring.r
    for side, body, wall, contact in _seated_holders(joint):
        if side not in joint.readable("corner"):
            continue
        out = outward(side)
        start = (wall.r_at(contact.z), contact.z)
        reach = joint.ring.B / 2
        diagonal = LineString([start, (start[0] - out * reach, contact.z - contact.face * reach)])
        runs = get_parts(body.swept.intersection(diagonal))
        filled = max(
            (run.length for run in runs if run.distance(Point(start)) < OFF_FACE), default=0
        )
        # What a round corner of this radius would fill of the diagonal; a chamfer counts so too.
        radius = filled / (math.sqrt(2) - 1)
        error = (4 * OFF_FACE + body.accuracy) / (math.sqrt(2) - 1)
        has = f"{the(body)}'s seat has a corner of R{number(round(radius, 2))}"
        if radius <= error:
            message = f"{the(body)}'s seat has a sharp or undercut corner."
            yield finding("corner", "pass", body.name, message, 0, largest, start)
        elif largest is None:
            yield skipped("corner", f"{joint.ring.maker} prints no corner radius.", body.name)
        elif radius <= largest + error:
            message = f"{has}; {bearing(joint)} allows R{number(largest)}."
            yield finding("corner", "pass", body.name, message, radius, largest, start)
        else:
            fix = change(joint, body.name, "corner", f"at most {number(largest)}")
            message = f"{has}, but {bearing(joint)} allows R{number(largest)}, or an undercut."
            yield finding("corner", "fail", body.name, message, radius, largest, start, fix=fix)


def seat_depth(joint: Joint) -> Iterator[Finding]:
    """A seat should be as deep as the ring is wide, or as near as still lets it be pressed."""
    width = joint.ring.B
    for side, body, wall, contact in _seated_holders(joint):
        interface, flange = joint.interface[side], joint.flange(side)
        mouth = _mouth(body, wall, interface.out, -contact.face, interface.small_feature)
        depth = abs(mouth - contact.z)
        is_pressed_directly = flange is not None and interface.contact(flange) is not None
        is_deep = depth > width + slack(body)
        if is_deep and not is_pressed_directly and FLANGE[side] not in joint.not_given:
            reason = f"The {body.name} runs on past the ring: see retention and flange-gap."
            yield skipped("seat-depth", reason, body.name)
            continue
        message = (
            f"{the(body)}'s seat is {number(depth)} deep; "
            f"H = {number(width)} 0/-{DEPTH_TOLERANCE} is {whose(joint)}."
        )
        fix = None
        if is_deep and is_pressed_directly:
            message += " The flange reaches the ring all the same."
        elif is_deep or depth < width - DEPTH_TOLERANCE - slack(body):
            practice = None if is_deep else _why_shallow(joint, side, body, depth)
            message += f" {practice}" if practice else ""
            fix = None if practice else change(joint, body.name, "seat_depth", number(width))
        status: Status = "warn" if fix else "pass"
        where = wall.r, mouth
        yield finding("seat-depth", status, body.name, message, depth, width, where, fix=fix)


def _why_shallow(joint: Joint, side: Side, holder: Body, depth: float) -> str | None:
    """Why a seat that stops short of the ring's face still carries the ring."""
    ring, interface, flange = joint.ring, joint.interface[side], joint.flange(side)
    widest_gap = max(FLANGE_GAP, _CLAMPING_SHARE * ring.B) + slack(holder)
    if ring.B - depth <= widest_gap:
        return "The rest is the gap that a flat flange needs (common practice)."
    wall = interface.seat(flange) if flange and interface.is_seated_in(flange) else None
    rest = shared((wall.low, wall.high), interface.levels) if wall else 0.0
    if wall and ring.B - depth - rest <= widest_gap + interface.small_feature:
        return "The flange has the rest of the seat, so the two must be concentric."
    return None


def _mouth(body: Body, wall: SeatWall, out: int, way: int, chamfer: float) -> float:
    """z of the face that the seat opens on, past any lead-in chamfer."""
    end = wall.high if way > 0 else wall.low
    r0, z0, r1, z1 = edges(body.swept).T
    beyond = way * (z0 - end)
    aside = np.minimum(out * (r0 - wall.r_at(end)), out * (r1 - wall.r_at(end)))
    faces = (np.abs(z0 - z1) < OFF_FACE) & (beyond > -OFF_FACE) & (beyond < 2 * chamfer)
    faces &= (aside > -OFF_FACE - body.accuracy) & (aside <= chamfer)
    return end + way * float(beyond[faces].min()) if faces.any() else end


def housing_wall(joint: Joint) -> Iterator[Finding]:
    """The wall round the outer ring must be thick enough to keep the ring round."""
    ring, body = joint.ring, joint.holder("outer")
    wall = body and joint.interface["outer"].seat(body)
    if not (body and wall):
        return
    bottom, top = ring.faces("outer")
    # The outside edge at the seat's mouth is usually chamfered, which is not a thin wall.
    low, high = max(wall.low, bottom), min(wall.high, top)
    margin = min(joint.interface["outer"].small_feature, (high - low) / 4)
    low, high = low + OFF_FACE, high - margin
    corners = edges(body.core)[:, 1]
    levels = np.concatenate([corners - 2 * OFF_FACE, corners + 2 * OFF_FACE, [low, high]])
    levels = levels.clip(low, high)
    thickness, z = min(
        (_thickness(body, wall.r_at(z), float(z), joint.interface["outer"].small_feature), float(z))
        for z in distinct(levels)
    )
    least = least_wall(ring)
    message = (
        f"{the(body)}'s wall is {number(thickness)} at its thinnest; "
        f"0.6 (D - d) / 2 = {number(least)} is {whose(joint)}."
    )
    status: Status = "pass" if thickness >= least - slack(body) else "fail"
    stiff = round_up(stiff_wall(ring, body.material or STEEL), 0.1)
    is_soft = body.material is not None and body.material.kind == "soft metal"
    if status == "pass" and is_soft and ring.rules == "HIWIN" and thickness < stiff - slack(body):
        status, least = "warn", stiff
        message += f" That is for steel: light alloy is as stiff at {number(stiff)} (our estimate)."
    fix = (
        None if status == "pass" else change(joint, "housing", "wall", f"at least {number(least)}")
    )
    where = (wall.r_at(z) + thickness, z)
    yield finding("housing-wall", status, "housing", message, thickness, least, where, fix=fix)


def _thickness(body: Body, seat: float, z: float, groove: float) -> float:
    """From the seat to the first break in the wall. A shallow groove in the seat is no break."""
    start, end = next((s for s in along_r(body.core, z) if s[1] > seat + OFF_FACE), (seat, seat))
    return end - (seat if start - seat <= groove + OFF_FACE else start)


def _seated_holders(joint: Joint) -> Iterator[tuple[Side, Body, SeatWall, FaceContact]]:
    """Each holder that has a seat and a shoulder."""
    for side, body in joint.holders():
        interface = joint.interface[side]
        wall, contact = interface.seat(body), interface.contact(body)
        if wall and contact and interface.out * (wall.r - interface.seat_radius) < joint.ring.B / 2:
            yield side, body, wall, contact
