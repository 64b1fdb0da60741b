"""Tapped holes for screws that push a ring out of its seat, and the rule `removal`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from crbgeom.catalog import ScrewSize, Side, screw_sizes
from crbgeom.findings import Finding
from crbgeom.geometry.body import Body
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.model import BoughtItem
from crbgeom.geometry.plane import FAR, pieces, rectangle, shared, slack
from crbgeom.geometry.practice import LEAST_WEB, either, round_down, round_up, stock_length
from crbgeom.geometry.precision import SAME_LENGTH
from crbgeom.geometry.turned import HolePattern
from crbgeom.ring.design.choices import HolderChoices
from crbgeom.ring.design.dimensions import Feature, Holder, HolderDimensions, MountDimensions
from crbgeom.ring.design.hole_patterns import has_room, hole_patterns, opening_level
from crbgeom.ring.design.ring_figures import advised_shoulder
from crbgeom.ring.design.sides import HOLDER, outward
from crbgeom.ring.interface import FaceContact
from crbgeom.ring.joint import Joint
from crbgeom.ring.phrases import finding, the
from crbgeom.wording import number

# A removal hole keeps this far from the seat's corner.
_BESIDE_CORNER = 0.05
# The least thread under the counterbore of a removal hole, in screw diameters.
_REMOVAL_THREAD = 2.0
# The least width of a ring's face that a drift can bear on.
_DRIFT = 1.0
# A bolted ring lifts off a pilot by hand, if that is no longer than this, or than a third of B.
_SHORT_PILOT = 5.0


@dataclass(frozen=True)
class Removal(Feature):
    """Tapped holes through the shoulder, for screws that push the ring out of its seat."""

    circle: Circle
    length: float  # of a stock screw that pushes it all the way
    counterbore_depth: float  # from the holder's back; 0 if the screw reaches without one

    def holes(self, dims: HolderDimensions) -> tuple[HolePattern, ...]:
        back = opening_level(dims, self.circle)
        counterbore_depth = self.counterbore_depth - abs(dims.back - back)
        return (self.circle.tapped_through("removal", back, dims.face, counterbore_depth),)

    def bought(self, dims: HolderDimensions) -> tuple[BoughtItem, ...]:
        name = f"Removal screws, {HOLDER[dims.holds]} (a tool)"
        kind = f"Cap screw {self.circle.size.name} × {number(self.length)}, fully threaded"
        return (BoughtItem(name, kind, self.circle.count, "steel"),)


def add(dims: Holder, given: HolderChoices, mount: MountDimensions) -> Holder:
    """The part with its holes, for screws no larger than those that fix it."""
    if not given.removal_holes:
        return dims
    fixing = mount.housing.fixing if dims.holds == "outer" else mount.shaft.load
    return replace(dims, removal=_sized(dims, either(fixing, dims.fastening.circle).size.diameter))


def _sized(dims: HolderDimensions, largest: float) -> Removal | None:
    """Tapped holes that land on the flat of the ring, for a stock screw that is long enough.

    They are left out where they would leave too thin a web.
    """
    others = hole_patterns(dims)
    for size in reversed([each for each in screw_sizes() if each.diameter <= largest]):
        pcd, through = _removal_pcd(dims, size), _removal_thread(dims, size)
        if pcd is None or through is None:
            continue
        length = stock_length(size, through + dims.seat_depth)
        for count in (4, 2):
            for circle in _turned_among(Circle(size, count, pcd), others):
                removal = Removal(circle, length, dims.behind - through)
                if has_room(dims, removal.holes(dims)[0], others):
                    return removal
    return None


def _removal_thread(dims: HolderDimensions, size: ScrewSize) -> float | None:
    """The length of the tapped hole. It is counterbored if no stock screw is long enough."""
    # The screw goes through the holder, and then pushes the ring over the seat's whole depth.
    longest = size.lengths[-1] - dims.seat_depth
    if dims.behind <= longest + SAME_LENGTH:
        return dims.behind
    thread = round_down(longest, 1)
    return thread if thread >= _REMOVAL_THREAD * size.diameter else None


def _removal_pcd(dims: HolderDimensions, size: ScrewSize) -> float | None:
    """Midway in the room between the shoulder's edge and the seat's corner."""
    ring, holds = dims.ring, dims.holds
    # Work in diameters that grow away from the rollers, so that the housing and shaft are alike.
    away = outward(holds)
    corner = dims.groove.on_shoulder if dims.groove else dims.corner
    nearest = size.diameter + max(
        away * dims.shoulder + 2 * LEAST_WEB, away * advised_shoulder(ring, holds)
    )
    farthest = min(
        away * dims.seat - 2 * (corner + _BESIDE_CORNER) - size.diameter,
        away * ring.diameter(holds) - 2 * either(ring.r, 0) - size.minor,
    )
    pcd = round_up((nearest + farthest) / 2 - 0.05, 0.1)
    return away * pcd if nearest - SAME_LENGTH <= pcd <= farthest + SAME_LENGTH else None


def _turned_among(circle: Circle, others: tuple[HolePattern, ...]) -> Iterator[Circle]:
    """The circle with its first hole on +X, then at each angle that lies between other holes."""
    phases = {0.0}
    for other in others:
        between = 180 / other.count, 180 / math.lcm(other.count, circle.count)
        phases |= {round(other.phase + angle, 6) for angle in between}
    return (replace(circle, phase=phase) for phase in sorted(phases))


def removal(joint: Joint) -> Iterator[Finding]:
    """Each ring should come out of its seat without a load on the rollers."""
    ring = joint.ring
    for side, body in joint.holders():
        if (contact := joint.interface[side].contact(body)) is None:
            continue
        seat = ring.diameter(side) / 2
        limit = (ring.shoulder(side) or ring.pitch) / 2
        face = (min(limit, seat), max(limit, seat))
        pushing = [
            hole
            for hole in body.holes
            if hole.is_through and abs(hole.end(-contact.face) - contact.z) < 1
            if face[0] - slack(body) <= hole.r - hole.narrowest.diameter / 2
            if hole.r + hole.narrowest.diameter / 2 <= face[1] + slack(body)
            if not _under_ring_hole(joint, side, hole.centre)
        ]
        where = ((limit + seat) / 2, contact.z)
        if not joint.interface[side].is_seated_in(body):
            way = "lifts off: no seat grips it"
        elif len(pushing) > 1:
            way = f"is pushed out through {len(pushing)} holes in {the(body)}"
        elif (bare := _bare_width(body, contact, face)) >= _DRIFT - slack(body):
            way = f"can be driven out: {the(body)} leaves {number(bare)} mm of its face bare"
        elif _is_on_short_pilot(joint, side, body):
            way = "lifts off its short pilot"
        else:
            away = "out of" if side == "outer" else "off"
            fix = "Add tapped holes through the shoulder, if it is wide enough, or notches."
            message = f"nothing can push the {side} ring {away} {the(body)} but the rollers. {fix}"
            yield finding("removal", "warn", body.name, message, where=where, is_advice=True)
            continue
        yield finding("removal", "pass", body.name, f"the {side} ring {way}.", where=where)


def _is_on_short_pilot(joint: Joint, side: Side, body: Body) -> bool:
    ring, wall = joint.ring, joint.interface[side].seat(body)
    if ring.mounting != "bolted" or wall is None:
        return False
    length = shared((wall.low, wall.high), ring.faces(side))
    return length <= max(_SHORT_PILOT, ring.B / 3) + slack(body)


def _under_ring_hole(joint: Joint, side: Side, centre: tuple[float, float]) -> bool:
    holes = joint.rings[side].holes
    return any(math.dist(hole.centre, centre) < hole.narrowest.diameter / 2 for hole in holes)


def _bare_width(body: Body, contact: FaceContact, face: tuple[float, float]) -> float:
    """How much of the ring's face can be seen from behind the shoulder, at the best angle."""
    behind = body.core.intersection(rectangle(face, (contact.z, contact.face * FAR)))
    hidden = [(piece.bounds[0], piece.bounds[2]) for piece in pieces(behind)]
    if not hidden:
        return face[1] - face[0]
    return max(min(low for low, _ in hidden) - face[0], face[1] - max(high for _, high in hidden))
