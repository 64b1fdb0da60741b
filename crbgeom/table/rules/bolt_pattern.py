"""bolt-pattern: the support has a hole of the right size under each of the base's."""

from collections.abc import Iterator

from crbgeom.findings import Finding, Status
from crbgeom.geometry.body import Bore
from crbgeom.geometry.precision import CAD_ACCURACY, CONTACT
from crbgeom.table.design.plate import THINNEST_FLOOR
from crbgeom.table.rules.stand import PART, BaseScrew, Stand, finding, place, worst
from crbgeom.wording import number

RULE = "bolt-pattern"
# In mm. A hole drawn further off than this uses up play that the workshop needs.
_TRUE_POSITION = 0.05
# In pitches over the usual tap drill: about the top of a minor diameter's tolerance.
_WIDEST_DRILL = 0.25
# In screw diameters: the housing must meet the base within a circle of this size round each hole.
_WIDEST_RELIEF = 4


def bolt_pattern(stand: Stand) -> Finding:
    """The finding for the worst of the support's holes, or for those that are missing."""
    table, wanted = stand.table, stand.table.base_holes.centres
    if missing := [centre for centre in wanted if centre not in stand.matches]:
        message = (
            f"The housing has {len(stand.matches)} of the {len(wanted)} holes of {table.name}'s "
            f"base. Add the one at {place(missing[0])} from the table's middle"
            + (f", and {len(missing) - 1} more." if missing[1:] else ".")
        )
        count = len(stand.matches), len(wanted)
        return Finding(RULE, "fail", PART, *count, message, "holes", (missing[0][1], 0))
    screws = sorted(stand.screws, key=_offset, reverse=True)
    faults = [fault for screw in screws for fault in _faults(stand, screw)]
    message = f"All {len(wanted)} holes for {stand.size.name} match the base of {table.name}."
    fits = finding(RULE, "pass", _offset(screws[0]), _play(stand, screws[0]), message)
    return worst([*faults, fits])


def _faults(stand: Stand, screw: BaseScrew) -> Iterator[Finding]:
    yield from _thread_size(stand, screw) if stand.tapped else _clearance_size(stand, screw)
    yield from _unsupported(stand, screw)
    offset, play = _offset(screw), _play(stand, screw)
    if offset > min(play, _TRUE_POSITION) + CAD_ACCURACY:
        message = (
            f"The hole for {screw.place} is {number(offset)} off, and the screw has "
            f"{number(play)} of play. Move the hole."
        )
        status: Status = "fail" if offset > play + CAD_ACCURACY else "warn"
        yield finding(RULE, status, offset, play, message, (screw.centre[1], 0))


def _unsupported(stand: Stand, screw: BaseScrew) -> Iterator[Finding]:
    """A hole may start below the face, in a chamfer or a relief, but not on a lower step."""
    drop = -screw.hole.end(+1)
    # A rod is measured a little inside its ends, so this one reaches just past a face that touches.
    under_base = Bore(_WIDEST_RELIEF * stand.size.diameter, -2 * CONTACT, CONTACT)
    if drop > CONTACT and stand.support.in_rod(screw.centre, under_base) is None:
        message = (
            f"The housing is {number(drop)} below the table's base at the hole for {screw.place}, "
            "so that screw would bend the base. Bring the face there up to the base."
        )
        yield finding(RULE, "fail", drop, 0, message, (screw.centre[1], -drop))


def _thread_size(stand: Stand, screw: BaseScrew) -> Iterator[Finding]:
    size, drawn = stand.size, stand.threaded_bore(screw.hole).diameter
    smallest = stand.smallest_thread
    if screw.hole.slot:
        yield from _slot_for_nut(stand, screw)
    elif not smallest <= drawn <= size.diameter + CAD_ACCURACY:
        message = (
            f"The hole at {screw.place} is Ø{number(drawn)}, but "
            f"{stand.table.name} needs it tapped "
            f"{size.name}. Draw it between Ø{number(size.minor)} and Ø{size.diameter:g}."
        )
        limit = size.minor if drawn < smallest else size.diameter
        yield finding(RULE, "fail", drawn, limit, message, (screw.centre[1], 0))
    elif size.tap_drill + _WIDEST_DRILL * size.pitch < drawn < size.diameter - CAD_ACCURACY:
        message = (
            f"The hole at {screw.place} is Ø{number(drawn)}, which is neither "
            f"{size.name}'s tap drill, "
            f"Ø{size.tap_drill:g}, nor its nominal size. Make sure that it is tapped {size.name}."
        )
        yield finding(RULE, "warn", drawn, size.tap_drill, message, (screw.centre[1], 0))


def _slot_for_nut(stand: Stand, screw: BaseScrew) -> Iterator[Finding]:
    """A slot cannot be tapped, so a screw from the table's base must go on through it to a nut."""
    size, width, where = stand.size, screw.hole.narrowest.diameter, (screw.centre[1], 0)
    said = f"The slot at {screw.place} cannot be tapped"
    if screw.hole.is_through and size.diameter - CAD_ACCURACY <= width < size.head:
        message = f"{said}, so its {size.name} screw is taken to have a nut. Leave room for it."
        yield finding(RULE, "warn", width, size.diameter, message, where)
    else:
        message = (
            f"{said}, and it takes no {size.name} screw with a nut. "
            f"Make it {size.medium:g} wide and right through, or use a tapped hole."
        )
        yield finding(RULE, "fail", width, size.medium, message, where)


def _clearance_size(stand: Stand, screw: BaseScrew) -> Iterator[Finding]:
    size, drawn = stand.size, screw.hole.narrowest.diameter
    said = f"The hole at {screw.place} is Ø{number(drawn)}"
    fix, where = f"Make it Ø{size.medium:g}.", (screw.centre[1], 0)
    if drawn < size.diameter - CAD_ACCURACY:
        message = f"{said}, but an {size.name} screw must pass through it into the base. {fix}"
        yield finding(RULE, "fail", drawn, size.diameter, message, where)
    elif drawn < size.fine - CAD_ACCURACY:
        message = f"{said}, which leaves an {size.name} screw too little play. {fix}"
        yield finding(RULE, "warn", drawn, size.fine, message, where)
    elif drawn >= size.head - CAD_ACCURACY:
        message = f"{said}, so the Ø{size.head:g} head of an {size.name} screw falls through. {fix}"
        yield finding(RULE, "fail", drawn, size.head, message, where)
    elif drawn > size.coarse + CAD_ACCURACY:
        message = f"{said}, which leaves little under an {size.name} screw's head. {fix}"
        yield finding(RULE, "warn", drawn, size.coarse, message, where)
    floor = screw.hole.narrowest.high - screw.hole.narrowest.low
    least = THINNEST_FLOOR * size.diameter
    if len(screw.hole.bores) > 1 and floor < least - CAD_ACCURACY:
        message = (
            f"The counterbore at {screw.place} leaves {number(floor)} under the head, which may "
            f"pull through. Leave {number(least)} or more (common practice, not THK's figure)."
        )
        yield finding(RULE, "warn", floor, least, message, where)


def _offset(screw: BaseScrew) -> float:
    return screw.hole.offset(screw.centre)


def _play(stand: Stand, screw: BaseScrew) -> float:
    """How far the screw can stand off the middle of its clearance hole."""
    bore = stand.table.counterbore
    clearance = bore.d if bore else screw.hole.narrowest.diameter
    return max(0.0, clearance - stand.size.diameter) / 2
