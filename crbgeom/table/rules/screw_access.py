"""screw-access: each base screw can be put in and tightened.

A tapped base takes its screws from under the support. A counterbored base takes them from above,
with the table slid to the end of its stroke that uncovers them.
"""

from collections.abc import Iterator

from crbgeom.findings import Finding, skipped
from crbgeom.geometry.body import Bore
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.settings import LONGEST
from crbgeom.table.rules.stand import PART, BaseScrew, Stand, finding, worst
from crbgeom.wording import number

RULE = "screw-access"
# In key sizes: about the short arm of a bent hexagon key, which is the least that turns a screw.
_SHORT_ARM = 7


def screw_access(stand: Stand) -> Finding:
    """The finding for the screw that is hardest to reach."""
    if not stand.screws:
        return skipped(RULE, "No hole of the housing takes a screw.", PART)
    faults = [fault for screw in stand.screws for fault in _obstacles(stand, screw)]
    if stand.tapped:
        return worst([*faults, _uncovered(stand)])
    message = "A key reaches every screw from under the housing, before that is fixed down."
    return worst([*faults, finding(RULE, "pass", None, None, message)])


def _uncovered(stand: Stand) -> Finding:
    table = stand.table
    inmost = min(stand.screws, key=lambda screw: abs(screw.centre[0]))
    slide, most = table.L / 2 - abs(inmost.centre[0]) + stand.size.head / 2, table.stroke / 2
    if slide > most + CAD_ACCURACY:
        message = (
            f"The table must slide {number(slide)} to uncover the screw at {inmost.place}, but it "
            f"stops at {number(most)}. Ask THK how that screw is reached."
        )
        return finding(RULE, "fail", slide, most, message, (inmost.centre[1], table.H))
    message = (
        f"A key reaches every screw from above, with the table slid {number(slide)} of its "
        f"{number(most)} to either side (inferred: THK prints no access holes)."
    )
    return finding(RULE, "pass", slide, most, message)


def _obstacles(stand: Stand, screw: BaseScrew) -> Iterator[Finding]:
    size, seat = stand.size, screw.head_z
    way = (seat, seat + LONGEST) if stand.tapped else (seat - LONGEST, seat)
    centre = screw.centre if stand.tapped or screw.hole.slot else screw.hole.centre
    met = stand.support.in_rod(centre, Bore(size.head, *way))
    if met is None:
        return
    z = met[0] if stand.tapped else met[1]
    free = abs(z - seat)
    needed = size.head_height + max(screw.length, _SHORT_ARM * size.key)
    side = "above" if stand.tapped else "below"
    said = f"The housing is in the way {number(free)} {side} the seat of the screw at {screw.place}"
    fix = f"Clear Ø{size.head:g} or more on the screw's axis."
    if free < needed - CAD_ACCURACY:
        message = f"{said}, and the screw and a key need {number(needed)}. {fix}"
        yield finding(RULE, "fail", free, needed, message, (centre[1], z))
    else:
        message = f"{said}, so only a bent key reaches it, from the side. {fix}"
        yield finding(RULE, "warn", free, needed, message, (centre[1], z))
