"""Sizing the housing's wall, base and bore."""

from crbgeom.catalog import ScrewSize
from crbgeom.catalog.screws import washer_for
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.practice import OFF_CENTRE, either, round_up, running_gap
from crbgeom.rating.loads import Loads
from crbgeom.ring.design import bolting
from crbgeom.ring.design.choices import HousingChoices
from crbgeom.ring.design.dimensions import FlangeDimensions, HousingDimensions, SizedScrews
from crbgeom.ring.design.flange_float import bearing_play, wander
from crbgeom.ring.design.foot import with_foot, with_washers
from crbgeom.ring.design.more_screws import with_enough_screws
from crbgeom.ring.design.screw_circles import fixing_screws
from crbgeom.ring.design.seat import Seat

# The least thickness of the lip that shields the inner ring, and of a bolted ring's seat.
_THINNEST = 2.0
_THINNEST_PRINTED = 4.0
# The least base, as a share of the bearing's width: as stiff as the thinnest presser flange.
_BASE_SHARE = 0.5


def clamped_housing(
    seat: Seat, given: HousingChoices, flange: FlangeDimensions, wall: float, least_base: float
) -> HousingDimensions:
    """The housing under a presser flange, with no foot yet."""
    screws = flange.fastening
    holes = either(screws.hole_depth, 0) + seat.tapping.ligament(screws.circle.size) - seat.depth
    return _housing(seat, given, screws, wall, _base(seat, given, max(least_base, holes)))


def bolted_housing(seat: Seat, given: HousingChoices) -> HousingDimensions:
    """The housing of a ring with mounting holes, with no foot yet."""
    holes, tapping = seat.ring.outer_holes, seat.tapping
    assert holes, "completed() gives every bolted ring its holes"
    circle = bolting.matching_circle(holes, given)
    if holes.tapped:
        base = _base(seat, given, bolting.least_thickness(holes, given))
        fastening = bolting.into_ring(seat, holes, given, base)
    else:
        fastening = bolting.through_ring(seat, holes, given)
        base = _base(seat, given, either(fastening.hole_depth, 0) + tapping.ligament(circle.size))
    thinnest = _THINNEST_PRINTED if seat.material.is_plastic else _THINNEST
    wall = thinnest if seat.is_light else max(thinnest, round_up(seat.ring.B / 4))
    return _housing(seat, given, fastening, either(given.wall, wall), base)


def _base(seat: Seat, given: HousingChoices, needed: float) -> float:
    stiff = _BASE_SHARE * seat.ring.B
    return either(given.base, round_up(max(needed, stiff, seat.relief + _THINNEST), 1))


def _housing(
    seat: Seat, given: HousingChoices, fastening: SizedScrews, wall: float, base: float
) -> HousingDimensions:
    outside = seat.diameter + 2 * wall
    return HousingDimensions(
        **seat.fields,
        back=seat.face - base,
        bore=either(given.bore, seat.shoulder),
        fastening=fastening,
        outside=outside,
        foot_diameter=outside,
    )


def lip_bore(seat: Seat, given: HousingChoices, passes: float, floats: float = 0.0) -> float:
    """The bore of the lip that shields the bearing. A light housing has no lip.

    `passes` is the diameter that turns inside it, which can lie `floats` off its own axis.
    """
    closes_by = max(floats, OFF_CENTRE) + wander(passes + 2) + bearing_play(seat.ring)
    closes_by += abs(seat.diameter - seat.ring.D)  # the play of two printed seats
    gap = max(running_gap(seat.ring), round_up(closes_by + 0.01, 0.25))
    with_lip = min(seat.shoulder, passes + 2 * gap)
    return either(given.bore, seat.shoulder if seat.is_light else with_lip)


def with_strong_foot(
    housing: HousingDimensions, given: HousingChoices, like: Circle, loads: Loads | None
) -> HousingDimensions:
    """The housing with the size and count of fixing screws in `like`, or more if they need it."""

    def remade(size: ScrewSize, count: int) -> HousingDimensions | None:
        other = with_foot(housing, given, size, count)
        has_room = other.fixing and other.fixing.spacing > washer_for(size).diameter
        return other if has_room else None

    plain = with_foot(housing, given, like.size, like.count)
    strong = with_enough_screws(
        plain,
        plain.fixing,
        fixing_screws,
        remade,
        loads,
        fixed_size=given.foot_screw is not None,
        fixed_count=given.foot_screws is not None or given.foot == "square",
        or_strongest=given.foot == "square",
    )
    return with_washers(strong, given)
