"""Sizing the housing: its base, its bore, and the foot or the holes that fix it to the machine."""

import math
from dataclasses import replace

from crbgeom.catalog import ScrewSize, screw_size
from crbgeom.catalog.screws import washer_for
from crbgeom.errors import InputError
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.practice import (
    LEAST_WEB,
    OFF_CENTRE,
    bearing_play,
    either,
    round_down,
    round_up,
    running_gap,
    wander,
)
from crbgeom.rating.loads import Loads
from crbgeom.ring.design.choices import SQUARE_FOOT_SCREWS, HousingChoices
from crbgeom.ring.design.dimensions import HousingDimensions
from crbgeom.ring.design.hole_patterns import fixing_holes, has_room, ring_holes
from crbgeom.ring.design.screw_circles import fixing_screws
from crbgeom.ring.design.seat import Seat, require_thread
from crbgeom.ring.retainers.retainer import SizedRetainer
from crbgeom.ring.sizing.more_screws import with_enough_screws

# The least thickness of the lip that shields the inner ring.
_THINNEST_LIP = 2.0
# The least base, as a share of the bearing's width: as stiff as the thinnest presser flange.
_BASE_SHARE = 0.5

# The room round the head of a fixing screw, and that between its washer and the wall.
_HEAD_ROOM = 1.0
_WASHER_ROOM = 0.5
# The foot's thickness, in screw diameters.
_FOOT_DIAMETERS = 1.5
_PRINTED_FOOT_DIAMETERS = 2.5
# A square foot stands this far out from the wall at the middle of each side.
_SQUARE_MARGIN = 1.0


def bare_housing(retainer: SizedRetainer, least_base: float) -> HousingDimensions:
    """The housing that this retainer needs, with no foot yet."""
    seat, given = retainer.seat, retainer.choices.housing
    under_holes = retainer.holes_reach + seat.tapping.ligament(retainer.circle.size)
    needed = least_base, under_holes, retainer.least_thickness, seat.relief + _THINNEST_LIP
    base = either(given.base, round_up(max(*needed, _BASE_SHARE * seat.ring.B), 1))
    outside = seat.diameter + 2 * retainer.wall
    return HousingDimensions(
        **seat.fields,
        back=seat.face - base,
        bore=either(given.bore, seat.shoulder),
        fastening=retainer.fastening(base),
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


def with_foot(
    housing: HousingDimensions, given: HousingChoices, size: ScrewSize, count: int
) -> HousingDimensions:
    """The housing with its fixing holes. `size` and `count` count only if the user gave none."""
    size = screw_size(either(given.foot_screw, size.name))
    count = either(given.foot_screws, count)
    if given.foot == "none":
        return _with_tapped_underside(housing, given, size, count)
    diameters = _PRINTED_FOOT_DIAMETERS if housing.material.is_plastic else _FOOT_DIAMETERS
    usual = min(housing.behind, round_up(diameters * size.diameter, 1))
    housing = replace(housing, foot=given.foot, foot_thickness=either(given.foot_thickness, usual))
    if given.foot == "square":
        return _with_square_foot(housing, given, size)
    return _with_round_foot(housing, given, size, count)


def _with_round_foot(
    housing: HousingDimensions, given: HousingChoices, size: ScrewSize, count: int
) -> HousingDimensions:
    outside = housing.outside
    # The keys for the fixing screws pass outside the wall and the flange.
    pcd = round_up(outside + size.head + 2 * _HEAD_ROOM, 1)
    if given.foot_diameter:
        pcd = max(outside + size.head, min(pcd, (outside + given.foot_diameter) / 2))
    fixing = Circle(size, count, either(given.foot_pcd, pcd))
    foot = either(given.foot_diameter, round_up(fixing.pcd + size.head + 2 * _HEAD_ROOM, 1))
    problem = _round_foot_problem(fixing, outside, foot)
    if problem and (given.foot_pcd or given.foot_screw or given.foot_screws):
        raise InputError(f"The housing's foot cannot take its screws: {problem}.")
    return replace(housing, foot_diameter=foot, fixing=None if problem else fixing)


def _round_foot_problem(fixing: Circle, outside: float, foot: float) -> str | None:
    size, circle = fixing.size, f"{fixing.size.name} on PCD {fixing.pcd:g}"
    if fixing.pcd < (least := round(outside + size.head, 3)):
        return f"the heads of {circle} meet the wall. Set housing.foot_pcd to at least {least:g}"
    if foot < (least := round(fixing.pcd + size.head, 3)):
        return f"{circle} overhang it. Set housing.foot_diameter to at least {least:g}"
    if fixing.spacing < size.head:
        return f"the heads of {fixing.count} x {circle} touch. Set fewer housing.foot_screws"
    return None


def _with_square_foot(
    housing: HousingDimensions, given: HousingChoices, size: ScrewSize
) -> HousingDimensions:
    outside, washer = housing.outside, washer_for(size).diameter
    edges = round_up(washer + 2 * _HEAD_ROOM, 1)  # the two of them together
    nearest = round_up((outside + washer + 2 * _WASHER_ROOM) / math.sqrt(2), 1)
    least_width = round_up(outside + 2 * _SQUARE_MARGIN, 1)
    width = either(given.foot_width, max(least_width, either(given.foot_spacing, nearest) + edges))
    # The screws lie as far out in the corners as they can, where they hold the most.
    spacing = either(given.foot_spacing, max(nearest, width - edges))
    if width < outside:
        raise InputError(
            f"housing.foot_width = {width:g} is less than the housing's wall, Ø{outside:g}. "
            f"Set it to at least {outside:g}, or set a thinner housing.wall."
        )
    if spacing < (least := round_up((outside + size.head) / math.sqrt(2), 0.1)):
        raise InputError(
            f"At housing.foot_spacing = {spacing:g} the heads of the {size.name} screws meet the "
            f"wall. Set it to at least {least:g}, or set a smaller housing.foot_screw."
        )
    if width < spacing + size.head:
        raise InputError(
            f"{size.name} screws at housing.foot_spacing = {spacing:g} overhang housing.foot_width "
            f"= {width:g}. Set the width to at least {spacing + size.head:g}."
        )
    return replace(
        housing,
        foot_width=width,
        # The blank is turned first, a little under the diagonal, which takes off the sharp corners.
        foot_diameter=round_down(math.sqrt(2) * width - _HEAD_ROOM),
        fixing=Circle(size, SQUARE_FOOT_SCREWS, math.sqrt(2) * spacing, 45),
    )


def _with_tapped_underside(
    housing: HousingDimensions, given: HousingChoices, size: ScrewSize, count: int
) -> HousingDimensions:
    """The holes lie between the ring's screws. The base is made deeper if they need it."""
    tapping, screws = housing.tapping, housing.fastening.circle
    require_thread(tapping, size, "outer")
    depth = tapping.depth_for_any_screw(size)
    pcd = either(given.foot_pcd, round_down(housing.outside - 2 * tapping.edge_distance(size)))
    fixing = Circle(size, count, pcd, 180 / math.lcm(count, screws.count))
    bases = [housing.behind]
    if given.base is None and housing.fastening.hole_depth is not None:
        # First clear of the seat, and then clear of the ring's holes as well.
        under_seat = depth + tapping.ligament(size)
        needed = under_seat, under_seat + housing.holes_reach
        bases = [max(housing.behind, round_up(each, 1)) for each in needed]
    for base in bases:
        tapped = replace(housing, back=housing.face - base, fixing=fixing, fixing_depth=depth)
        holes = fixing_holes(tapped)
        is_spaced = fixing.spacing >= size.head + _HEAD_ROOM
        if holes and is_spaced and has_room(tapped, holes, [ring_holes(tapped)]):
            return tapped
    raise InputError(
        f'With housing.foot = "none", {fixing} have no room in the underside, {depth:g} deep. '
        "Raise housing.base or housing.wall, or change housing.foot_screw, foot_screws or foot_pcd."
    )


def with_washers(housing: HousingDimensions, given: HousingChoices) -> HousingDimensions:
    """Make room for a washer under each fixing screw, and leave the screws where they are."""
    fixing = housing.fixing
    if fixing is None or housing.foot == "none":
        return housing
    washer = washer_for(fixing.size)
    foot = housing.foot_diameter
    if housing.foot_width:
        has_seating = fixing.pcd / math.sqrt(2) + washer.diameter <= housing.foot_width
    else:
        foot = either(given.foot_diameter, max(foot, round_up(fixing.pcd + washer.diameter, 1)))
        has_seating = fixing.pcd + washer.diameter <= foot
    to_wall = (fixing.pcd - washer.diameter - housing.outside) / 2
    depth = round_up(max(0.0, _WASHER_ROOM - to_wall))
    height = round_up(washer.thickness + _WASHER_ROOM, 1) if depth else 0.0
    # The neck must not thin the wall beside the ring, nor the metal beside the ring's screws.
    is_under_seat = housing.foot_thickness + height <= housing.behind
    screws = housing.fastening.circle
    beside_screws = (housing.outside - screws.pcd - ring_holes(housing).steps[0].diameter) / 2
    has_neck = is_under_seat and beside_screws - depth >= 2 * LEAST_WEB
    if not has_seating or fixing.spacing < washer.diameter or (to_wall < 0 and not has_neck):
        return housing
    housing = replace(housing, has_washers=True, foot_diameter=foot)
    return replace(housing, neck_depth=depth, neck_height=height) if has_neck else housing
