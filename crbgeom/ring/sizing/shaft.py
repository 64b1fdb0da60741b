"""Sizing the shaft, which for a bolted ring is a hub, and the end face that takes the load."""

import math
from dataclasses import dataclass, replace

from crbgeom.catalog import ScrewSize, robot_flanges, screw_size
from crbgeom.errors import InputError
from crbgeom.geometry.drilling import Circle, centre_distance, counterbore
from crbgeom.geometry.practice import LEAST_WEB, either, round_down, round_up, running_gap
from crbgeom.ring.design.choices import Choices, ShaftChoices
from crbgeom.ring.design.dimensions import ShaftDimensions
from crbgeom.ring.design.hole_patterns import (
    between_screws,
    face_for_nuts,
    has_room,
    load_holes,
    ring_holes,
)
from crbgeom.ring.design.screw_circles import load_screws
from crbgeom.ring.design.seat import Seat, head_diameter, require_thread
from crbgeom.ring.design.tapping import Tapping
from crbgeom.ring.features import robot_flange
from crbgeom.ring.retainers.retainer import SizedRetainer
from crbgeom.ring.sizing.more_screws import with_enough_screws

_FEWEST_LOAD_SCREWS = 4

# The least metal between a load hole and a counterbore, below which the hole is turned aside.
_BESIDE_COUNTERBORE = 0.5


@dataclass(frozen=True)
class ShaftPlan:
    """What the bearing and the fixed parts ask of the shaft. Its length follows from the load."""

    seat: Seat
    choices: Choices
    retainer: SizedRetainer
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
        seat, given, retainer = self.seat, self.choices.shaft, self.retainer
        head = head_diameter(seat.ring, self.choices)
        clear = max(self.clear, retainer.least_thickness)
        if given.flange and given.relief is None:
            relief = robot_flange.relief(
                seat, head, self.clear, retainer.holes_reach, retainer.least_thickness
            )
            seat = replace(seat, relief=relief)
        load = load_size(given, size)
        recess = robot_flange.CENTRING_DEPTH if given.flange else 0
        load_reach = max(seat.tapping.depth_for_any_screw(load), recess) + seat.tapping.ligament(
            load
        )
        # The load's holes and the ring's must not meet.
        needed = max(clear, self.least_behind, max(seat.relief, retainer.holes_reach) + load_reach)
        behind = either(given.length, round_up(needed + seat.depth, 1)) - seat.depth
        widest = min(retainer.widest_bore, self.widest_bore, robot_flange.widest_bore(given))
        shaft = ShaftDimensions(
            **seat.fields,
            back=seat.face + seat.side * behind,
            bore=either(given.bore, widest),
            fastening=retainer.fastening(self._thickness_for_screws(seat, head, behind)),
            head=head,
            load_tapping=seat.tapping,
        )
        return with_load_face(shaft, given, size, count)

    def _thickness_for_screws(self, seat: Seat, head: float, behind: float) -> float:
        """The thickness in which the heads of the screws into a tapped ring must lie."""
        screws = self.retainer.circle
        reach = screws.pcd + counterbore(screws.size)
        if reach < robot_flange.centring_bore(self.choices.shaft):
            return behind - robot_flange.CENTRING_DEPTH
        # Beside a narrow head, they lie in the plate under it.
        return min(seat.relief, behind) if head < min(reach, seat.shoulder) else behind


def past_housing(seat: Seat, given: ShaftChoices, base: float) -> Seat:
    """On the housing's side, the head lies beyond the housing instead of beside the bearing."""
    return replace(seat, relief=either(given.relief, base + running_gap(seat.ring)))


def load_size(given: ShaftChoices, usual: ScrewSize) -> ScrewSize:
    """The size of the load's screws."""
    if given.flange:
        return robot_flanges.robot_flange(given.flange).screw
    return screw_size(either(given.load_screw, usual.name))


def with_load_face(
    shaft: ShaftDimensions, given: ShaftChoices, size: ScrewSize, count: int
) -> ShaftDimensions:
    """The shaft with the load's holes. `size` and `count` count only if the user gave none."""
    size = load_size(given, size)
    require_thread(shaft.tapping, size, "inner")
    if given.flange:
        return robot_flange.with_robot_flange(shaft, given.flange)
    count = either(given.load_screws, count)
    if shaft.tapping.kind == "nuts":
        pcds = [_at_rim(shaft, shaft.tapping, size), shaft.fastening.circle.pcd]
        for pcd in [given.load_pcd] if given.load_pcd else pcds:
            if with_nuts := _with_nuts(shaft, between_screws(shaft, Circle(size, count, pcd))):
                return with_nuts
        shaft = replace(shaft, load_tapping=Tapping(shaft.material))
    return _with_blind_holes(shaft, given, size, count)


def _at_rim(shaft: ShaftDimensions, tapping: Tapping, size: ScrewSize) -> float:
    """The widest pitch circle in the head."""
    return max(0.0, round_down(shaft.head - 2 * tapping.edge_distance(size)))


def _with_blind_holes(
    shaft: ShaftDimensions, given: ShaftChoices, size: ScrewSize, count: int
) -> ShaftDimensions:
    tapping = shaft.load_tapping
    width, depth = tapping.width(size), tapping.depth_for_any_screw(size)
    circle = Circle(size, count, either(given.load_pcd, _at_rim(shaft, tapping, size)))
    load = _clear_of_openings(shaft, circle)
    if given.load_screws or given.load_screw or given.load_pcd:
        _refuse_off_the_end(circle, shaft.bore, shaft.head)
        load = either(load, circle)
    elif circle.pcd - width <= shaft.bore or circle.spacing <= width:
        load = None
    elif given.length is not None:
        # In a short shaft the load's holes are made shallower, or are left to the user.
        room = shaft.behind - max(shaft.relief, shaft.holes_reach) - tapping.ligament(size)
        depth = min(depth, round_down(room))
        load = load if depth >= tapping.engagement(size) else None
    return replace(shaft, load=load, load_depth=depth)


def _clear_of_openings(shaft: ShaftDimensions, circle: Circle) -> Circle | None:
    """Turn the circle, if need be, to miss the counterbores or nut pockets in the end face."""
    screws = shaft.fastening.circle
    if shaft.fastening.hole_depth is None:
        opening = counterbore(screws.size)
    elif shaft.tapping.kind == "nuts":
        opening = shaft.tapping.width(screws.size)
    else:
        return circle
    width = max(circle.size.medium, shaft.load_tapping.width(circle.size))
    web = LEAST_WEB if shaft.material.is_plastic else _BESIDE_COUNTERBORE
    least = (width + opening) / 2 + web
    options = (circle, replace(circle, phase=180 / screws.count), between_screws(shaft, circle))
    return next((each for each in options if centre_distance(each, screws) >= least), None)


def _with_nuts(shaft: ShaftDimensions, circle: Circle) -> ShaftDimensions | None:
    shaft = replace(shaft, load=circle, load_depth=shaft.tapping.depth_for_any_screw(circle.size))
    far = face_for_nuts(shaft)
    if far is None or abs(far - shaft.back) < shaft.tapping.engagement(circle.size):
        return None
    holes = load_holes(shaft)
    is_spaced = circle.spacing >= 2 * shaft.tapping.edge_distance(circle.size)
    return shaft if holes and is_spaced and has_room(shaft, holes, [ring_holes(shaft)]) else None


def _refuse_off_the_end(load: Circle, bore: float, head: float) -> None:
    """The check judges holes that graze an edge, but cannot see those that miss the part."""
    if not bore < load.pcd < head:
        raise InputError(
            f"The {load.size.name} load holes on PCD {load.pcd:g} miss the shaft, whose end runs "
            f"from Ø{bore:g} to Ø{head:g}. Set shaft.load_pcd between the two, or widen shaft.head."
        )
