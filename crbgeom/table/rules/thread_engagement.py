"""thread-engagement: each screw holds by enough thread, and its tip ends inside that thread."""

from collections.abc import Iterator

from crbgeom.findings import Finding, skipped
from crbgeom.geometry.body import Bore
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.table.rules.stand import PART, BaseScrew, Stand, finding, worst
from crbgeom.wording import number

RULE = "thread-engagement"
_PRACTICE = "(common practice, not THK's figure)"


def thread_engagement(stand: Stand) -> Finding:
    """The finding for the worst of the base's screws."""
    # A screw that goes down through a slot ends in a nut, which `bolt-pattern` warns of.
    screws = [screw for screw in stand.screws if not (stand.tapped and screw.hole.slot)]
    if not screws:
        return skipped(RULE, "No hole of the housing takes a screw.", PART)
    screws.sort(key=lambda screw: screw.engagement)
    faults = [fault for screw in screws for fault in _faults(stand, screw)]
    holds = finding(
        RULE,
        "pass",
        screws[0].engagement,
        stand.least_engagement,
        f"{_name(stand, screws[0])} engages {number(screws[0].engagement)}, and "
        f"{stand.thread_material.name} needs {number(stand.least_engagement)} {_PRACTICE}.",
    )
    return worst([*faults, holds])


def _faults(stand: Stand, screw: BaseScrew) -> Iterator[Finding]:
    said = f"{_name(stand, screw)} at {screw.place}"
    tip = (screw.centre[1], -screw.reach if stand.tapped else screw.reach)
    least, room = stand.least_engagement, stand.room(screw.thread[1], screw.blind)
    if screw.engagement < least - CAD_ACCURACY:
        short_hole = room - screw.thread[0] < least - CAD_ACCURACY
        fix = _deepen(stand, screw) if short_hole else "Set housing.screw_length to a longer one."
        message = (
            f"{said} engages {number(screw.engagement)}, but {stand.thread_material.name} needs "
            f"{number(least)} {_PRACTICE}. {fix}"
        )
        yield finding(RULE, "fail", screw.engagement, least, message, tip)
    if screw.reach > room + CAD_ACCURACY:
        message = (
            f"{said} reaches {number(screw.reach)} deep, and "
            f"{_overrun(stand, screw)} at {number(room)}. "
            "Set housing.screw_length to a shorter one."
        )
        yield finding(RULE, "fail", screw.reach, room, message, tip)
    bore = _holding_bore(stand, screw)
    # Half a pitch outside the crest is the thinnest wall that a tap leaves whole.
    wall = max(stand.size.diameter, bore.diameter) + stand.size.pitch
    is_round = bore.length > 0 and not screw.hole.slot
    if is_round and not stand.support.fills_tube(screw.hole.centre, bore, wall):
        message = (
            f"The hole at {screw.place} breaks out of the housing's side, or into another hole. "
            f"Leave metal round it to Ø{number(wall)} or more."
        )
        yield finding(RULE, "fail", None, wall, message, (screw.centre[1], bore.high))
    if screw.length not in stand.size.lengths:
        message = (
            f"{said} is not an ISO 4762 length, so it may have to be cut. If you cannot buy it, "
            "change the housing's thickness or housing.screw_length to suit a stock one."
        )
        yield finding(RULE, "warn", screw.engagement, least, message, tip)


def _name(stand: Stand, screw: BaseScrew) -> str:
    return f"{stand.size.name} x {screw.length:g}"


def _deepen(stand: Stand, screw: BaseScrew) -> str:
    depth = screw.thread[0] + stand.least_engagement
    if screw.blind:
        return f"Make the hole at least {number(depth + stand.size.pitch)} deep."
    return f"Make the housing at least {number(depth)} thick there."


def _overrun(stand: Stand, screw: BaseScrew) -> str:
    if not stand.tapped:
        return "comes out of the base under the moving table"
    return "runs out of thread in its blind hole" if screw.blind else "comes out of the housing"


def _holding_bore(stand: Stand, screw: BaseScrew) -> Bore:
    """The part of the support's hole that the screw pulls on."""
    if not stand.tapped:
        return screw.hole.narrowest
    bore = stand.threaded_bore(screw.hole)
    return bore._replace(low=bore.high - screw.engagement)
