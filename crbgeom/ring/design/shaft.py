"""Sizing the shaft, which for a bolted ring is a hub."""

import math
from dataclasses import dataclass, replace

from crbgeom.catalog import ScrewSize
from crbgeom.catalog.robot_flanges import robot_flange
from crbgeom.geometry.drilling import Circle, counterbore
from crbgeom.geometry.practice import LEAST_WEB, either, ligament, round_up, running_gap
from crbgeom.ring.design import bolting
from crbgeom.ring.design.choices import Choices, ShaftChoices
from crbgeom.ring.design.clamping import bore_within
from crbgeom.ring.design.dimensions import FlangeDimensions, ShaftDimensions, SizedScrews
from crbgeom.ring.design.hole_patterns import has_room, load_holes, ring_holes
from crbgeom.ring.design.load_face import (
    CENTRING_DEPTH,
    head_diameter,
    load_size,
    widest_head,
    with_load_face,
)
from crbgeom.ring.design.more_screws import with_enough_screws
from crbgeom.ring.design.screw_circles import load_screws
from crbgeom.ring.design.seat import Seat

# The wall of a hub's seat, as a share of the bearing's width, and its least.
_SEAT_WALL_SHARE = 0.2
_THINNEST_SEAT_WALL = 2.0
_FEWEST_LOAD_SCREWS = 4
# The floor of a robot flange's centring bore is at least this wide.
_CENTRING_FLOOR = 2.0


@dataclass(frozen=True)
class ShaftPlan:
    """What the bearing and the fixed parts ask of the shaft. Its length follows from the load."""

    seat: Seat
    choices: Choices
    flange: FlangeDimensions | None
    clear: float  # how far behind the shoulder the fixed parts end, so that a load can pass them
    least_behind: float = 0.0  # the least distance from the shoulder to the load face
    widest_bore: float = math.inf

    def plain(self, like: Circle) -> ShaftDimensions:
        """The shaft with the size and about the count of load holes in `like`."""
        return self._shaft(like.size, max(_FEWEST_LOAD_SCREWS, like.count // 2 * 2))

    def strong(self, like: Circle) -> ShaftDimensions:
        """The plain shaft, with more or larger load holes if it needs them."""
        given, plain = self.choices.shaft, self.plain(like)
        return with_enough_screws(
            plain,
            plain.load,
            load_screws,
            self._if_it_fits,
            self.choices.loads,
            fixed_size=bool(given.load_screw or given.flange),
            fixed_count=bool(given.load_screws or given.flange),
        )

    def _if_it_fits(self, size: ScrewSize, count: int) -> ShaftDimensions | None:
        shaft = self._shaft(size, count)
        holes = load_holes(shaft)
        if not (shaft.load and holes and has_room(shaft, holes, [ring_holes(shaft)])):
            return None
        return shaft if shaft.load.spacing >= size.head + LEAST_WEB else None

    def _shaft(self, size: ScrewSize, count: int) -> ShaftDimensions:
        seat, given = self.seat, self.choices.shaft
        fastening, reach, clear = self._ring_screws()
        head = head_diameter(seat.ring, self.choices)
        if given.flange and given.relief is None:
            seat = replace(seat, relief=self._relief_for_robot_flange(head, reach))
        load = load_size(given, size)
        depth = max(seat.tapping.depth_for_any_screw(load), CENTRING_DEPTH if given.flange else 0)
        load_reach = depth + seat.tapping.ligament(load)
        # The load's holes and the ring's must not meet.
        needed = max(clear, self.least_behind, max(seat.relief, reach) + load_reach)
        behind = either(given.length, round_up(needed + seat.depth, 1)) - seat.depth
        if fastening is None:
            assert seat.ring.inner_holes
            through = self._thickness_for_screws(seat, head, behind)
            fastening = bolting.into_ring(seat, seat.ring.inner_holes, given, through)
        shaft = ShaftDimensions(
            **seat.fields,
            back=seat.face + seat.side * behind,
            bore=self._bore(fastening.circle.size),
            fastening=fastening,
            head=head,
            load_tapping=seat.tapping,
        )
        return with_load_face(shaft, given, size, count)

    def _ring_screws(self) -> tuple[SizedScrews | None, float, float]:
        """The screws, how far their tapped holes reach behind the shoulder, and the least length.

        Screws into a tapped ring are None here, since they depend on the shaft's length.
        """
        seat, given = self.seat, self.choices.shaft
        if self.flange:
            fastening = self.flange.fastening
            return fastening, either(fastening.hole_depth, 0) - seat.depth, self.clear
        holes = seat.ring.inner_holes
        assert holes, "completed() gives every bolted ring its holes"
        if holes.tapped:
            return None, 0.0, max(self.clear, bolting.least_thickness(holes, given))
        fastening = bolting.through_ring(seat, holes, given)
        return fastening, either(fastening.hole_depth, 0), self.clear

    def _thickness_for_screws(self, seat: Seat, head: float, behind: float) -> float:
        """The thickness in which the heads of the screws into a tapped ring must lie."""
        given = self.choices.shaft
        assert seat.ring.inner_holes
        screws = bolting.matching_circle(seat.ring.inner_holes, given)
        reach = screws.pcd + counterbore(screws.size)
        if given.flange and reach < robot_flange(given.flange).centring:
            return behind - CENTRING_DEPTH
        # Beside a narrow head, they lie in the plate under it.
        return min(seat.relief, behind) if head < min(reach, seat.shoulder) else behind

    def _relief_for_robot_flange(self, head: float, reach: float) -> float:
        """A wide head lies beyond the fixed parts. A narrow one stands on a plate."""
        seat = self.seat
        if head > widest_head(seat.ring):
            return max(seat.relief, round_up(self.clear))
        if head < seat.shoulder:
            plate = max(seat.ring.B / 2, reach + 2 * LEAST_WEB)
            if (holes := seat.ring.inner_holes) and holes.tapped:
                plate = max(plate, bolting.least_thickness(holes, self.choices.shaft))
            return max(seat.relief, round_up(plate))
        return seat.relief

    def _bore(self, size: ScrewSize) -> float:
        """As wide as the ring's screws and a robot flange's centring bore allow."""
        seat, given = self.seat, self.choices.shaft
        if self.flange:
            widest = self.flange.rim
        else:
            assert seat.ring.inner_holes
            wall = max(_THINNEST_SEAT_WALL, _SEAT_WALL_SHARE * seat.ring.B)
            opening = max(counterbore(size), seat.tapping.width(size))
            inside_screws = seat.ring.inner_holes.pcd - opening - 2 * ligament(size)
            widest = bore_within(min(seat.diameter - 2 * wall, inside_screws))
        if given.flange:
            inside_centring = robot_flange(given.flange).centring - 2 * _CENTRING_FLOOR
            widest = min(widest, bore_within(inside_centring))
        return either(given.bore, min(widest, self.widest_bore))


def past_housing(seat: Seat, given: ShaftChoices, base: float) -> Seat:
    """On the housing's side, the head lies beyond the housing instead of beside the bearing."""
    return replace(seat, relief=either(given.relief, base + running_gap(seat.ring)))
