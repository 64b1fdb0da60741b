"""Making a presser flange strong enough: screws that hold, and a plate that does not dish too far.

More screws are tried before larger ones. Against dishing the order is: screws nearer the seat or
smaller, a thicker plate, a lower torque, and last a wider gap.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from crbgeom.catalog import Ring, ScrewSize, Side, screw_size, width_tolerance
from crbgeom.catalog.flange_screws import flange_screw_rule
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.materials import Material
from crbgeom.geometry.practice import (
    LEAST_WEB,
    STOCK_SIZES,
    either,
    round_down,
    round_up,
)
from crbgeom.geometry.precision import SAME_LENGTH
from crbgeom.rating.dishing import rim_drop
from crbgeom.rating.screw_circle import ScrewCircle, moment_to_hold, presser_circle, tightened
from crbgeom.rating.tightening import Threads, preload, screw_torque
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.clamping import FLANGE_GAP, THICKEST_FLANGE
from crbgeom.ring.design.dimensions import FlangeDimensions
from crbgeom.ring.design.seat import Seat
from crbgeom.ring.design.sides import outward
from crbgeom.ring.retainers.flange.sizing import inner_pcd, is_spaced, size_flange
from crbgeom.settings import MOST_HOLES

# The general tolerance on the height of the step.
_STEP_TOLERANCE = 0.1
# A large flange may dish by this share of the bearing's width, and has its gap widened to suit.
_DROP_SHARE = 0.01
_THICKNESS_STEP = 0.5
# The makers' limit on the thickness is for steel. A printed flange may have this share of B.
_THICKEST_PRINTED = 2.5
# The lowest torque, as a share of the maker's. A screw that is tightened less may work loose.
_LOWEST_TORQUE_SHARE = 0.25
# Screws that are added keep this gap between their heads, and this room for a grease port.
_HEAD_GAP = 1.0
_PORT_ROOM = 3.0 + 2 * LEAST_WEB
# Smaller screws are worth having only if their number is at most this many times the maker's.
_MOST_SMALL_SCREWS = 2


def pivot_diameter(ring: Ring, side: Side, step: float) -> float:
    """Where a flange tips as it dishes: at the end of the ring's flat face, or of its own step."""
    corner = 2 * either(ring.r, 0)
    return min(step, ring.D - corner) if side == "outer" else max(step, ring.d + corner)


def dishing(flange: FlangeDimensions) -> float:
    """How far the rim drops when the screws are tightened."""
    screws = flange.fastening
    if outward(flange.holds) * (flange.rim - flange.shoulder) <= 0:
        return 0.0  # it has no width, and its template will refuse it
    return rim_drop(
        screws.circle.count * preload(screws.circle.size, screws.torque),
        pcd=screws.circle.pcd,
        pivot=pivot_diameter(flange.ring, flange.holds, flange.step),
        shoulder=flange.shoulder,
        rim=flange.rim,
        thickness=flange.thinnest,
        material=flange.material,
    )


def strengthened(
    seat: Seat, plain: FlangeDimensions, choices: Choices, wall: float = 0.0
) -> FlangeDimensions:
    """The flange that meets the rules with the least change to `plain`. The user's values stay."""
    search = _Search(seat, plain, choices, wall)
    options = []
    for circle in search.circles():
        flange = search.stiffened(search.with_enough_screws(circle))
        faults = search.faults(flange)
        if not any(faults):
            return flange
        options.append((faults, flange))
    return min(options, key=lambda option: option[0])[1]


def flange_screws(
    flange: FlangeDimensions, tapped: Material, threads: Threads = "tapped"
) -> ScrewCircle:
    """The screws that hold a presser flange to a housing or shaft made of `tapped`."""
    circle, grip = flange.fastening.circle, flange.thickness + flange.gap
    engaged = flange.entered
    screw = tightened(flange.ring, circle.size, grip, engaged, tapped, flange.material, threads)
    screw = replace(screw, torque=flange.fastening.torque)
    return presser_circle(screw, circle.count, circle.pcd, (flange.step + flange.shoulder) / 2)


class _Faults(NamedTuple):
    """What speaks against a flange, the worst first. The flange with the least is taken."""

    screws_do_not_fit: bool
    too_small_for_the_maker: bool
    moment_short: float
    dishes_too_far: bool
    has_larger_screws: bool
    has_lower_torque: bool
    added_height: float


@dataclass(frozen=True)
class _Search:
    seat: Seat
    plain: FlangeDimensions
    choices: Choices
    wall: float

    def circles(self) -> Iterator[Circle]:
        """The plain flange's screws, then each other size that fits, at the maker's count."""
        seat, plain = self.seat, self.plain.fastening.circle
        given, rule = self.choices.flange(seat.holds), flange_screw_rule(seat.ring, seat.holds)
        counts = [given.screws] if given.screws else range(rule.count, plain.count, -1)
        more = (replace(plain, count=count) for count in counts)
        yield next((each for each in more if is_spaced(seat, each)), plain)

        largest = either(rule.largest, math.inf)
        allowed = [
            s for s in map(screw_size, STOCK_SIZES) if rule.smallest <= s.diameter <= largest
        ]
        sizes = [plain.size] if given.screw else filter(seat.tapping.takes, allowed)
        for size in sorted(sizes, key=lambda size: abs(size.diameter - plain.size.diameter)):
            pcd = self._beside_seat(size)
            if pcd is None or (size, pcd) == (plain.size, plain.pcd):
                continue
            circle = Circle(size, either(given.screws, rule.count), pcd)
            if self._has_room(circle):
                yield circle

    def _beside_seat(self, size: ScrewSize) -> float | None:
        """The pitch circle that gives this size the shortest lever, if the holder has room."""
        seat = self.seat
        edge = seat.tapping.edge_distance(size)
        if seat.holds == "inner":
            pcd, has_room = inner_pcd(seat, size, self.choices)
            return pcd if has_room and seat.diameter - pcd >= 2 * edge - SAME_LENGTH else None
        pcd = either(self.choices.outer_flange.pcd, seat.diameter + 2 * edge)
        from_seat = (pcd - seat.diameter) / 2
        return pcd if min(from_seat, self.wall - from_seat) >= edge - SAME_LENGTH else None

    def _has_room(self, circle: Circle) -> bool:
        seat, size = self.seat, circle.size
        has_port = seat.ring.oil is not None and seat.ring.oil.ring == seat.holds
        between_holes = _PORT_ROOM if has_port else 2 * seat.tapping.ligament(size)
        return circle.spacing >= max(
            size.head + _HEAD_GAP, seat.tapping.width(size) + between_holes
        )

    def _flange(
        self, circle: Circle, thickness: float | None = None, gap: float | None = None
    ) -> FlangeDimensions:
        return size_flange(self.seat, circle, self.choices, self.wall, thickness=thickness, gap=gap)

    def _moment_short(self, flange: FlangeDimensions) -> float:
        """By how much the screws miss a third of M0. Plastic is not sized to hold it."""
        wanted = moment_to_hold(flange.ring)
        if wanted is None or self.seat.material.is_plastic or flange.material.is_plastic:
            return 0.0
        screws = flange_screws(flange, self.seat.material, self.seat.tapping.kind)
        return max(0.0, wanted - screws.moment_held())

    def with_enough_screws(self, circle: Circle) -> FlangeDimensions:
        """Add screws, to an even number, until they hold or there is no more room."""
        flange = self._flange(circle)
        if self.choices.flange(self.seat.holds).screws:
            return flange
        most = MOST_HOLES
        if circle.size.diameter < self.plain.fastening.circle.size.diameter:
            most = _MOST_SMALL_SCREWS * circle.count
        for count in range(circle.count // 2 * 2 + 2, most + 1, 2):
            more = replace(circle, count=count)
            if not self._moment_short(flange) or not self._has_room(more):
                break
            flange = replace(flange, fastening=replace(flange.fastening, circle=more))
        return flange

    def stiffened(self, flange: FlangeDimensions) -> FlangeDimensions:
        """Keep the rim off the housing or shaft, on the thinnest ring and with the lowest step."""
        allowed = self._allowed_drop()
        if flange.ground_step or allowed <= 0:
            return flange
        circle = flange.fastening.circle
        options = (self._with_thickness(circle, each) for each in self._thicknesses(flange))
        best = next(options)
        if self._screws_fit(best):
            return best
        # The user's length of screw, or depth of hole, may suit only a thinner flange.
        return next(filter(self._screws_fit, options), best)

    def _thicknesses(self, flange: FlangeDimensions) -> Iterator[float]:
        """The thickness that is stiff enough, and then each thinner one down to the flange's."""
        if (excess := dishing(flange) / self._allowed_drop()) > 1:
            share = _THICKEST_PRINTED if flange.material.is_plastic else THICKEST_FLANGE
            # The drop goes with the cube of the thickness.
            needed = round_up(flange.thinnest * excess ** (1 / 3))
            thickness = min(needed, round_down(share * flange.ring.B))
            while thickness > flange.thinnest:
                yield thickness
                thickness -= _THICKNESS_STEP
        yield flange.thinnest

    def _with_thickness(self, circle: Circle, thickness: float) -> FlangeDimensions:
        """The flange with the torque and the gap that keep its rim clear at this thickness."""
        flange, allowed = self._flange(circle, thickness), self._allowed_drop()
        torque = self._lower_torque(flange, allowed)
        drop = dishing(_tightened_to(flange, torque))
        # A flange that dishes further still would bend for good, so the check is left to fail it.
        taken = self._lost_gap() + min(drop, max(allowed, FLANGE_GAP))
        if taken > flange.gap:
            flange = self._flange(circle, thickness, round_up(taken, 0.1))
        return _tightened_to(flange, torque)

    def _screws_fit(self, flange: FlangeDimensions) -> bool:
        """Whether the screws engage enough thread, and do not bottom."""
        screws = flange.fastening
        least = self.seat.tapping.least_engagement(screws.circle.size)
        return least <= flange.entered <= either(screws.hole_depth, math.inf)

    def _lost_gap(self) -> float:
        """What the thinnest ring and the lowest step take from the gap."""
        return width_tolerance(self.seat.ring) + _STEP_TOLERANCE

    def _allowed_drop(self) -> float:
        """How far the rim may drop. In a very small gap, the step is taken to be exact."""
        ring, given_gap = self.seat.ring, self.choices.flange(self.seat.holds).gap
        if given_gap is None:
            return max(FLANGE_GAP - self._lost_gap(), _DROP_SHARE * ring.B)
        left = given_gap - self._lost_gap()
        return left if left > SAME_LENGTH else round(given_gap - width_tolerance(ring), 6)

    def _lower_torque(self, flange: FlangeDimensions, allowed: float) -> float:
        """The highest torque that dishes it no further than allowed, if the screws still hold."""
        full, drop = flange.fastening.torque, dishing(flange)
        if drop <= allowed:
            return full
        step = 10.0 ** (math.floor(math.log10(full)) - 1)
        torque = max(
            round_down(full * allowed / drop, step), round_up(_LOWEST_TORQUE_SHARE * full, step)
        )
        while torque < full and self._moment_short(_tightened_to(flange, torque)):
            torque = round(torque + step, 6)
        return min(torque, full)

    def faults(self, flange: FlangeDimensions) -> _Faults:
        """Compare a flange with the rules, and with the plain one."""
        seat, size = self.seat, flange.fastening.circle.size
        smallest = flange_screw_rule(seat.ring, seat.holds).smallest
        usual = max(smallest, self.plain.fastening.circle.size.diameter)
        full_torque = screw_torque(
            seat.ring, size, seat.material, flange.material, seat.tapping.kind
        )
        is_free = not flange.ground_step
        return _Faults(
            screws_do_not_fit=not self._screws_fit(flange),
            too_small_for_the_maker=size.diameter < smallest,
            moment_short=self._moment_short(flange),
            dishes_too_far=is_free
            and dishing(flange) > flange.gap - self._lost_gap() + SAME_LENGTH,
            has_larger_screws=size.diameter > usual,
            has_lower_torque=flange.fastening.torque < full_torque,
            added_height=max(0.0, round(flange.height - self.plain.height, 6)),
        )


def _tightened_to(flange: FlangeDimensions, torque: float) -> FlangeDimensions:
    return replace(flange, fastening=replace(flange.fastening, torque=torque))
