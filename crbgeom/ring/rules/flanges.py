"""The rules on a presser flange: its thickness, its gap, its room to float, and its screws."""

import math
from collections.abc import Iterable, Iterator
from statistics import median

import numpy as np

from crbgeom.catalog import ScrewSize, Side, width_tolerance
from crbgeom.catalog.flange_screws import flange_screw_rule
from crbgeom.fastening.hole_sizes import clearance_size, drilled_for, thread_sizes
from crbgeom.findings import Finding, Status, skipped, worst_first
from crbgeom.geometry.body import Body, Hole
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.plane import along_z, as_gap, distinct, edges, slack, travel, widest_gap
from crbgeom.geometry.practice import round_up
from crbgeom.geometry.precision import CONTACT, HOLE_POSITION, OFF_FACE
from crbgeom.rating.dishing import rim_drop
from crbgeom.rating.tightening import preload
from crbgeom.ring.design.clamping import (
    FLANGE_GAP,
    LEAST_PINCH,
    MOST_PINCH,
    THICKEST_FLANGE,
    THINNEST_FLANGE,
)
from crbgeom.ring.design.sides import FLANGE, HOLDER, outward
from crbgeom.ring.interface import FACES, FaceContact
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import (
    commonest_size,
    flange_holes,
    holes_beside_seat,
    is_floating,
    load_path,
    ring_fastenings,
    ring_screws,
    ring_torque,
)
from crbgeom.ring.phrases import called, change, finding, the, whose
from crbgeom.ring.retainers.flange import segments_of
from crbgeom.ring.retainers.flange.play import gaps
from crbgeom.ring.retainers.flange.strength import pivot_diameter
from crbgeom.ring.retainers.nut import is_screwed_on
from crbgeom.wording import number

# Where the torque is not known, a flange may dish until its rim lands if this share of the screws'
# force is on the ring by then. The ring keeps that force, and shares the rest with the rim.
_LEAST_PRESSING = 1 / 3

# Screws are bunched if they leave a gap of more than this many of the maker's even steps.
_WIDEST_GAP = 2.5


def flange_thickness(joint: Joint) -> Iterator[Finding]:
    """Each flange, and each segment of one, must be 0.5 to 1.2 B thick, and should be steel."""
    for side, flange in joint.flanges():
        yield _worst(_thickness(joint, side, each) for each in segments_of(flange))


def _worst(findings: Iterable[Finding]) -> Finding:
    return worst_first(sorted(findings, key=lambda each: each.measured or 0))[0]


def _thickness(joint: Joint, side: Side, body: Body) -> Finding:
    part, material = FLANGE[side], body.material
    least, most = THINNEST_FLANGE * joint.ring.B, THICKEST_FLANGE * joint.ring.B
    if (thinnest := _thinnest(joint, side, body)) is None:
        reason = f"The {side} flange has no metal between the ring's face and its screws."
        return skipped("flange-thickness", reason, part)
    thickness, where = thinnest
    message = (
        f"{the(body, where)} is {number(thickness)} thick; "
        f"0.5 to 1.2 B = {number(least)} to {number(most)}, in steel, is {whose(joint)}."
    )
    status: Status = "pass"
    limit, fix = least, None
    # A flange that was not sized as one is often an arm or a table too, and as thick as that needs.
    may_be_thick = not joint.is_sized(part) or (material and material.is_plastic)
    if thickness < least - slack(body):
        status = "fail"
        fix = change(joint, body.name, "thickness", f"at least {number(least)}", where)
    elif thickness > most + slack(body) and not may_be_thick:
        status, limit = "warn", most
        fix = change(joint, part, "thickness", f"at most {number(most)}")
    elif material is None:
        message += " Its material is not known."
    elif material.is_plastic:
        status = "warn"
        message += f" It is {material.name}, so it presses the ring less evenly."
    elif not material.is_steel:
        status, fix = "warn", change(joint, part, "material", "steel")
        message += f" It is {material.name}."
    return finding("flange-thickness", status, part, message, thickness, limit, where, fix=fix)


def _thinnest(joint: Joint, side: Side, body: Body) -> tuple[float, tuple[float, float]] | None:
    """The least thickness between the middle of the pressing face and the screws, and its place."""
    ring, out = joint.ring, outward(side)
    seat = ring.diameter(side) / 2
    contact = joint.interface[side].contact(body)
    face_ends = [r for span in contact.spans for r in span] if contact else [seat]
    towards_rollers = min(face_ends, key=lambda r: out * r)
    # One screw on the axis bears on the edge of its hole.
    screws = [
        max(hole.r, max(max(hole.bores).diameter, *hole.countersinks) / 2 + 0.01)
        for hole in flange_holes(joint, side)
    ]
    # If there are no screws, measure to just past the ring's edge.
    end = median(screws) if screws else seat + out * FLANGE_GAP
    low, high = sorted(((towards_rollers + seat) / 2, max(end, 2 * OFF_FACE)))
    corners = edges(body.core)[:, 0]
    beside_corners = np.concatenate([corners - 2 * OFF_FACE, corners + 2 * OFF_FACE, [low, high]])
    measured = []
    for r in map(float, distinct(beside_corners.clip(low, high))):
        if spans := along_z(body.core, r) or along_z(body.swept, r):
            bottom, top = max(spans, key=lambda span: span[1] - span[0])
            measured.append((top - bottom, (r, (bottom + top) / 2)))
    return min(measured, default=None)


def flange_gap(joint: Joint) -> Iterator[Finding]:
    """Each flange must press its ring, and not the housing or shaft, however thin the ring is."""
    for side, flange in joint.flanges():
        if holder := joint.holder(side):
            yield _worst(_gap(joint, side, each, holder) for each in segments_of(flange))


def _gap(joint: Joint, side: Side, body: Body, holder: Body) -> Finding:
    part, interface = FLANGE[side], joint.interface[side]
    contact = interface.contact(body)
    face = contact.face if contact else load_path(joint, side).face_behind(body)
    if contact is None and is_floating(joint, side):
        return skipped("flange-gap", f"The {side} ring floats.", part)
    if face is None:
        off = min(filter(None, (interface.gap(body, each) for each in FACES)), default=None)
        message = f"{the(body)} does not reach the {side} ring. Give it a step that does."
        if off:
            message = (
                f"{the(body)} does not touch the {side} ring: the gap is {number(off)} mm. "
                f"Give it a step that reaches the ring, or shorten {the(holder)}'s seat."
            )
        return finding("flange-gap", "fail", part, message, off, 0)
    if contact is None and load_path(joint, side).stacks[face].play:
        return skipped("flange-gap", f"The {side} flange presses nothing: see retention.", part)
    if is_screwed_on(joint, body, holder):
        reason = f"The {side} flange is screwed on by a thread of its own: see retention."
        return skipped("flange-gap", reason, part)
    under_width = _under_width(joint, side)
    landing = travel(body.swept, holder.swept, -face, 2 * slack(body, holder))
    if landing is None:
        message = f"{the(body)} cannot land on {the(holder)}."
        return finding("flange-gap", "pass", part, message, None, under_width)
    gap, r = as_gap(landing[0]) if landing[0] > -CONTACT else landing[0], landing[1]
    stands = f"{the(body)} stands {number(gap)} off" if gap else f"{the(body)} lies on"
    if joint.choices.flange(side).ground_step:
        status, rest, limit = _ground_step(gap, slack(body, holder))
    else:
        drop = _drop(joint, side, body, contact) if contact else 0.0
        status, rest, limit = _free_gap(joint, side, gap + slack(body, holder), drop)
    where = r, interface.level(face)
    return finding("flange-gap", status, part, f"{stands} {the(holder)}{rest}", gap, limit, where)


def _under_width(joint: Joint, side: Side) -> float:
    """How much narrower than drawn the ring may be, with any other that the flange presses."""
    others = joint.other_rings.get(side, ())
    count = sum(body in others for body in load_path(joint, side).bodies) if others else 0
    return (1 + count) * width_tolerance(joint.ring)


def _ground_step(gap: float, slack: float) -> tuple[Status, str, float]:
    """The status, the rest of the message and the limit, for a flange that closes its gap."""
    rule = f"HIWIN gives {LEAST_PINCH} to {MOST_PINCH} of pinch for a step that is ground to suit"
    if gap < LEAST_PINCH - slack:
        return "fail", f", but {rule}. Make the step higher.", LEAST_PINCH
    if gap > MOST_PINCH + slack:
        return "warn", f", but {rule}. Grind the step to that at assembly.", MOST_PINCH
    return "pass", f"; {rule}.", LEAST_PINCH


def _free_gap(joint: Joint, side: Side, gap: float, drop: float) -> tuple[Status, str, float]:
    """The status, the rest of the message and the limit, for a gap that must stay open."""
    part, under_width = FLANGE[side], _under_width(joint, side)
    knows_torque = joint.dimensions is not None  # if not, the usual one was assumed
    least = under_width + drop * (1 if knows_torque else _LEAST_PRESSING)
    text = f", and the ring may be {number(under_width)} under width."
    if round(drop, 2):
        text += f" Its screws dish its rim by {number(round(drop, 2))} (our estimate)."
    if gap >= least:
        if gap < under_width + drop:
            text += " The rim may land, but the ring is pressed by then."
        return "pass", text, least
    wider = number(max(FLANGE_GAP if knows_torque else 0, round_up(least, 0.1)))
    if gap < under_width:
        text += f" It would then not press the ring. S = {FLANGE_GAP} is {whose(joint)}. "
        text += str(change(joint, part, "gap", wider if knows_torque else f"at least {wider}"))
        if gap >= LEAST_PINCH:
            text += f" If its step is ground to suit the ring, set {part}.ground_step = true."
        return "fail", text, least
    text += " The rim would then land, and take the screws' force off the ring. "
    if not knows_torque:
        fix = "Make it thicker, or leave" if gap > under_width + LEAST_PINCH else "Leave"
        why = "the rim may land once a third of that force is on the ring"
        return "warn", f"{text}{fix} a gap of at least {wider}: {why}.", least
    text += f"Raise {part}.thickness, use smaller screws, or set {part}.gap to at least {wider}."
    return "fail", text, least


def _drop(joint: Joint, side: Side, flange: Body, contact: FaceContact) -> float:
    """How far the flange's rim dishes under its screws. It is 0 if no screws are known."""
    screws, thinnest = ring_screws(joint, side), _thinnest(joint, side, flange)
    if screws is None or thinnest is None:
        return 0.0
    out = outward(side)
    far_edge = 2 * flange.core.bounds[2 if out > 0 else 0]
    face = sorted((2 * r for span in contact.spans for r in span), key=lambda each: out * each)
    pivot = pivot_diameter(joint.ring, side, face[-1])
    # Screws through the corners of a square flange lie beyond its round core.
    rim = out * max(out * far_edge, out * screws.pcd)
    if flange.core.is_empty or out * (screws.pcd - pivot) <= 0:
        return 0.0
    return rim_drop(
        screws.count * preload(screws.size, ring_torque(joint, side, screws.size)),
        pcd=screws.pcd,
        pivot=pivot,
        shoulder=face[0],
        rim=rim,
        thickness=thinnest[0],
        material=flange.material or STEEL,
    )


def flange_float(joint: Joint) -> Iterator[Finding]:
    """A generated flange must touch nothing when it has moved as far as its screws allow."""
    if joint.dimensions is None:
        return
    all_gaps = list(gaps(joint.dimensions))
    for flange in joint.dimensions.flanges:
        own = (gap for gap in all_gaps if gap.flange is flange)
        gap = min(own, key=lambda gap: gap.nominal - gap.closes_by)
        part, holds = FLANGE[flange.holds], gap.nominal > gap.closes_by
        message = (
            f"{the(part)} clears {gap.beside} by {number(gap.nominal)}. Its float on its screws "
            f"and the tolerances can take {number(round(gap.closes_by, 2))} of that."
        )
        if not holds:
            message += f" Centre it with care, or change {part}.shoulder or {part}.screw."
        status: Status = "pass" if holds else "warn"
        where = (gap.diameter / 2, flange.face)
        yield finding("flange-float", status, part, message, gap.nominal, gap.closes_by, where)


def _clamping_holes(joint: Joint, side: Side) -> tuple[str, list[Hole]]:
    """The part that has the holes that clamp a ring, and those holes. There may be none."""
    if joint.flange(side):
        return FLANGE[side], flange_holes(joint, side)
    # A ring that has no flange is held in some other way, or not at all.
    return HOLDER[side], holes_beside_seat(joint, side) if FLANGE[side] in joint.not_given else []


def screw_count(joint: Joint) -> Iterator[Finding]:
    """Each flange has as many screws as the maker's table asks, spread round the ring."""
    for side in joint.readable("holes"):
        part, holes = _clamping_holes(joint, side)
        if not holes:
            continue
        rule, count = flange_screw_rule(joint.ring, side), len(holes)
        message = (
            f"{called(joint, part)} has {count} {'screw' if count == 1 else 'screws'}; "
            f"{rule.source} asks {rule.count} or more for a ring of Ø{number(rule.diameter)}."
        )
        gap = widest_gap([math.degrees(math.atan2(*hole.centre[::-1])) for hole in holes])
        status: Status = "warn"
        fix = None
        if count < rule.count:
            fix = change(joint, part, "screws", f"{rule.count}, if there is room")
        elif gap > _WIDEST_GAP * 360 / rule.count:
            message += f" They leave {gap:.0f}° unclamped: space them evenly."
        else:
            status = "pass"
        where = _where(holes)
        yield finding("screw-count", status, part, message, count, rule.count, where, "", fix=fix)


def screw_size_rule(joint: Joint) -> Iterator[Finding]:
    """Each flange's screws are of a size that the maker's table asks."""
    for side in joint.readable("holes"):
        part, holes = _clamping_holes(joint, side)
        sizes = _possible_sizes(joint, side, holes[0]) if holes else []
        rule = flange_screw_rule(joint.ring, side)
        verdicts = {rule.smallest <= _metric(size) <= (rule.largest or math.inf) for size in sizes}
        if len(verdicts) != 1:
            continue
        asked = f"M{rule.smallest:g} " + (f"to M{rule.largest:g}" if rule.largest else "or larger")
        names = " or ".join(size.name for size in sizes)
        message = f"{called(joint, part)}'s screws are {names}; {rule.source} asks {asked}."
        measured, holds = sizes[0].diameter, verdicts.pop()
        limit = rule.largest if rule.largest and measured > rule.largest else rule.smallest
        fix = None
        if not holds and measured > limit and all(hole.r <= HOLE_POSITION for hole in holes):
            message += " That is for a circle of screws. Keep this size for one on the axis."
        elif not holds:
            fix = change(joint, part, "screw", f"M{limit:g}, if there is room")
        status: Status = "pass" if holds else "warn"
        yield finding("screw-size", status, part, message, measured, limit, _where(holes), fix=fix)


def _metric(size: ScrewSize) -> float:
    """The diameter to hold against a metric table: an inch screw's is rounded to a whole mm."""
    return round(size.diameter) if size.is_inch else size.diameter


def _possible_sizes(joint: Joint, side: Side, hole: Hole) -> list[ScrewSize]:
    """One size, unless there is only a tapped hole to go by, and it could be either of two."""
    if size := commonest_size(ring_fastenings(joint, side)):
        return [size]
    if joint.flange(side):
        size = drilled_for(hole) or clearance_size(hole.narrowest.diameter)
        return [size] if size else []
    return thread_sizes(hole)


def _where(holes: list[Hole]) -> tuple[float, float]:
    return min((hole.r, hole.middle) for hole in holes)
