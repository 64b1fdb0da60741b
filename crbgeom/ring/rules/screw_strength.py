"""The rule `screw-strength`: whether each circle of screws holds the load. See docs/strength.md."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from crbgeom.catalog import Side
from crbgeom.fastening.hole_lines import circles
from crbgeom.findings import Finding, Remedy, Status, skipped
from crbgeom.geometry.materials import ALUMINIUM, PLA, STEEL
from crbgeom.geometry.section import Point
from crbgeom.rating.screw_circle import (
    FEWEST_SCREWS,
    ScrewCircle,
    moment_to_hold,
)
from crbgeom.rating.tightening import PROOF_STRESS, SCREW_CLASS
from crbgeom.ring.design import screw_circles
from crbgeom.ring.design.dimensions import MountDimensions
from crbgeom.ring.design.screw_circles import CircleLoad, circle_load, opens
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.load_path import ring_screws
from crbgeom.ring.phrases import called, finding
from crbgeom.ring.retainers import retainer_of
from crbgeom.ring.retainers.retainer import MadeRetainer
from crbgeom.ring.rules.bolt_pattern import match_holes

_FOR_SQUARE_FOOT = 'Set a larger housing.foot_screw or foot_spacing, or housing.foot = "round".'
_FOR_ROBOT_FLANGE = "Choose a larger shaft.flange, or leave it out."

# VDI 2230's safety against slipping under a steady load.
_SLIP_SAFETY = 1.2


@dataclass(frozen=True)
class LoadedCircle:
    """One circle of screws, and what the rule needs in order to judge it and to name a fix."""

    screws: ScrewCircle
    title: str  # "the inner flange", "the foot"
    part: str
    where: Point
    is_centred: bool  # whether a seat or a pilot takes the radial load
    key: str = ""  # what the part's keys for these screws start with: "foot_"
    distance: float = 0.0  # along the axis from the bearing's centre, in mm
    ring_holes: int | None = None  # how many the bearing has, if the screws go through it
    if_soft: ScrewCircle | None = None  # where a material is not known: the same in a soft one
    fix: str | None = None  # how to hold more, where the number of screws cannot be set


def loaded_circles(joint: Joint) -> Iterator[LoadedCircle]:
    """The screws that hold each ring, and then a generated mount's foot and load face."""
    for side in OUTER_FIRST:
        if circle := _of_ring(joint, side):
            yield circle
    if joint.dimensions:
        yield from _to_the_machine(joint.dimensions)


def _of_ring(joint: Joint, side: Side) -> LoadedCircle | None:
    retainer, found = retainer_of(joint, side), ring_screws(joint, side)
    screws = retainer and retainer.screws(joint, side, STEEL)
    if not (retainer and screws):
        return None
    soft = retainer.screws(joint, side, PLA if found and found.kind == "insert" else ALUMINIUM)
    if_soft = None if soft == screws else soft
    holder, holes = joint.holder(side), joint.ring.holes(side)
    where = ((found.pcd if found else screws.diameter) / 2, 0.0)
    if holes is None:
        title = called(joint, FLANGE[side])
        return LoadedCircle(screws, title, FLANGE[side], where, is_centred=True, if_soft=if_soft)
    return LoadedCircle(
        screws,
        f"the {side} ring",
        HOLDER[side],
        where,
        is_centred=holder is not None and joint.interface[side].is_seated_in(holder),
        ring_holes=holes.count,
        if_soft=if_soft,
    )


def _to_the_machine(dims: MountDimensions) -> Iterator[LoadedCircle]:
    housing, shaft = dims.housing, dims.shaft
    foot_fix = _FOR_SQUARE_FOOT if housing.foot == "square" else None
    load_fix = _FOR_ROBOT_FLANGE if shaft.flange else None
    faces = (
        ("housing", "foot", housing, screw_circles.fixing_screws(housing), foot_fix),
        ("shaft", "load", shaft, screw_circles.load_screws(shaft), load_fix),
    )
    for part, key, holder, screws, fix in faces:
        if screws:
            yield LoadedCircle(
                screws,
                "the foot" if key == "foot" else "the load face",
                part,
                (screws.diameter / 2, holder.back),
                is_centred=holder.pilot is not None,
                key=f"{key}_",
                distance=abs(holder.back),
                fix=fix,
            )


def screw_strength(joint: Joint) -> Iterator[Finding]:
    """Judge each circle against the loads, or against a third of M0 if there are none."""
    loaded = list(loaded_circles(joint))
    for circle in loaded:
        if load := circle_load(joint.choices.loads, circle.distance):
            yield _under_loads(joint, circle, load)
        else:
            yield _without_loads(joint, circle)
    for side in OUTER_FIRST if loaded else ():
        is_whole = joint.parts(side) and not {HOLDER[side], FLANGE[side]} & {*joint.not_given}
        if is_whole and not any(each.part in (HOLDER[side], FLANGE[side]) for each in loaded):
            retainer = retainer_of(joint, side)
            reason = f"No circle of screws holds the {side} ring."
            if retainer and not isinstance(retainer, MadeRetainer):
                reason += f" The strength of {retainer.name} is not worked out."
            yield skipped("screw-strength", reason, HOLDER[side])


def _under_loads(joint: Joint, circle: LoadedCircle, load: CircleLoad) -> Finding:
    message = f"{_holds(circle, load.axial)}; the load is {_figure(load.moment)} N·m."
    status: Status = "pass"
    if fault := _fault(joint, circle, circle.screws, load):
        status, message = "fail", f"{message} {fault}"
    elif circle.if_soft and _fault(joint, circle, circle.if_soft, load):
        status = "warn"
        remedy = Remedy("housing.material", "steel")
        message += (
            " That is in steel, and a softer material would not hold it. "
            f"Say what the parts are made of, as with {remedy}."
        )
        return replace(_finding(circle, status, message, load), remedies=(remedy,))
    return _finding(circle, status, message, load)


def _without_loads(joint: Joint, circle: LoadedCircle) -> Finding:
    wanted = moment_to_hold(joint.ring)
    load, message = CircleLoad(wanted or 0.0), _holds(circle, 0.0)
    if wanted is None:
        message += ". M0 is not known: give loads.moment to have them judged."
    else:
        message += f"; a third of M0 is {_figure(wanted)} N·m."
    status: Status = "skipped" if wanted is None else "pass"
    if fault := _stripping(circle.screws, 0.0):
        status = "warn"
        message = f"{circle.title}'s screws cannot take their torque. {fault} Otherwise {message}"
    elif circle.screws.moment_held() < load.moment:
        message += f" Give your loads to have them judged. {_more(joint, circle, load)}"
        return replace(_finding(circle, "warn", message, load), is_advice=True)
    return _finding(circle, status, message, load)


def _fault(joint: Joint, circle: LoadedCircle, screws: ScrewCircle, load: CircleLoad) -> str | None:
    """The first way in which the screws fail under the load, and how to fix it."""
    if opens(screws, load):
        return f"The joint opens. {_more(joint, circle, load)}"
    pull = screws.pull(load.moment, load.axial)
    if stripping := _stripping(screws, pull):
        return stripping
    if (stress := screws.screw.stress(pull)) > PROOF_STRESS:
        return (
            f"The screws are stressed to {_figure(stress)} MPa, and class {SCREW_CLASS} yields at "
            f"{_figure(PROOF_STRESS)}. Use more screws."
        )
    by_friction = screws.radial_held(load.axial) / _SLIP_SAFETY
    if not circle.is_centred and load.radial > by_friction:
        return (
            f"It has no pilot and slips: friction holds {_figure(by_friction)} N of the radial "
            f"load of {_figure(load.radial)} N. Centre it on a pilot."
        )
    return None


def _stripping(screws: ScrewCircle, pull: float) -> str | None:
    screw = screws.screw
    if screw.tension(pull) <= screw.stripping_force:
        return None
    what = {
        "tapped": "The threads strip",
        "inserts": "The inserts pull out",
        "nuts": "The nuts sink in",
    }
    is_tapped = screw.threads == "tapped"
    fix = "Engage more thread" if is_tapped else "Use more or larger screws"
    return (
        f"{what[screw.threads]} at {_figure(screw.stripping_force)} N in {screw.tapped.name}, "
        f"and a screw pulls with up to {_figure(screw.tension(pull))} N. {fix}."
    )


def _holds(circle: LoadedCircle, axial: float) -> str:
    screws, screw = circle.screws, circle.screws.screw
    beside = f" beside the axial load of {_figure(axial)} N" if axial else ""
    material = ", with steel for any material that is not stated" if circle.if_soft else ""
    return (
        f"{circle.title}'s {screws.count} x {screw.size.name}, at {screw.torque:g} N·m{material}, "
        f"hold a moment of {_figure(screws.moment_held(axial))} N·m{beside}"
    )


def _more(joint: Joint, circle: LoadedCircle, load: CircleLoad) -> str:
    """The sentence that says what would hold the load."""
    screws = circle.screws
    if circle.fix:
        return circle.fix
    if circle.ring_holes:
        if screws.count < circle.ring_holes:
            if _has_misplaced_holes(joint, circle):
                return "Fix the failure under bolt-pattern first."
            return f"Use all {circle.ring_holes} of the ring's holes."
        if screws.screw.tapped.is_steel and screws.screw.clamped.is_steel:
            return "Choose a larger bearing."
        return f"Make the {circle.part} of steel, or choose a larger bearing."
    if screws.is_central or not screws.holds_moment:
        return f"Use at least {FEWEST_SCREWS} screws, on a circle."
    overload = screws.pull(load.moment, load.axial) / screws.screw.opening_load
    needed = math.ceil(screws.count * overload)
    is_crowded = needed * screws.screw.size.head > math.pi * 2 * circle.where[0]
    if joint.dimensions is None:
        if is_crowded:
            return "Enough of these would not fit: use larger screws, or a larger bearing."
        return f"It takes {needed} such screws, or larger ones."
    key = f"{circle.part}.{circle.key}screw"
    if is_crowded:
        return f"It takes {needed} such screws, which do not fit. Set a larger {key}."
    return f"Set {key}s to {needed}, or a larger {key}."


def _has_misplaced_holes(joint: Joint, circle: LoadedCircle) -> bool:
    """Whether the part has as many holes as its ring, but they do not match the ring's."""
    side = joint.sides.get(circle.part)
    holder, match = (joint.holder(side), match_holes(joint, side)) if side else (None, None)
    if not (holder and match and match.status == "fail"):
        return False
    return any(len(holes) == circle.ring_holes for holes in circles(holder.holes))


def _finding(circle: LoadedCircle, status: Status, message: str, load: CircleLoad) -> Finding:
    held = circle.screws.moment_held(load.axial)
    limit = None if status == "skipped" else load.moment
    return finding("screw-strength", status, circle.part, message, held, limit, circle.where, "N·m")


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
