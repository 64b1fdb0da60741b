"""A presser flange and its screws, in the makers' proportions."""

from crbgeom.catalog import ScrewRule, ScrewSize, screw_rule, screw_size
from crbgeom.catalog.flange_screws import flange_screw_rule
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.materials import STRUCTURAL, Material
from crbgeom.geometry.practice import (
    LEAST_WEB,
    STOCK_SIZES,
    bearing_play,
    either,
    round_down,
    round_up,
    stock_length,
    wander,
)
from crbgeom.rating.tightening import screw_torque
from crbgeom.ring.design.choices import Choices, FlangeChoices
from crbgeom.ring.design.clamping import (
    FLANGE_GAP,
    THINNEST_FLANGE,
    bore_within,
    least_wall,
    stiff_wall,
)
from crbgeom.ring.design.dimensions import FlangeDimensions, SizedScrews
from crbgeom.ring.design.ring_figures import advised_shoulder
from crbgeom.ring.design.seat import Seat, head_diameter, require_thread
from crbgeom.ring.design.sides import outward
from crbgeom.ring.retainers.flange.play import flange_float, step_clearance

# The pinch with which a ground step is modelled.
_PINCH = 0.04
# The usual thickness, which is stiff without being heavy.
_THICKNESS_SHARE = 0.7
# A printed wall over the makers' wall.
_PRINTED_WALL = 1.5
# A screw a third of the bearing's width spans the makers' table from its first row to its last.
_SCREW_SHARE = 1 / 3
# A hole may have this share of its usual edge distance before a smaller screw is the better fix.
_CRAMPED = 0.8
# The narrowest pressing face, and the least that is left of a gap in the worst case.
_NARROWEST_FACE = 0.3
_LEAST_GAP = 0.01
# The step never comes nearer to the seat than this.
_TIGHTEST_STEP = 0.1
_HEAD_GAP = 0.3
_FEWEST_SCREWS = 3


def outer_circle(seat: Seat, choices: Choices) -> tuple[Circle, float]:
    """The maker's count of screws in a size that suits the bearing, and the housing's wall."""
    given, given_wall = choices.outer_flange, choices.housing.wall
    rule, edge_distance = flange_screw_rule(seat.ring, "outer"), seat.tapping.edge_distance
    sizes = _sizes(seat, given, rule)
    suited = (s for s in sizes if not given_wall or 2 * _CRAMPED * edge_distance(s) <= given_wall)
    size = next(suited, sizes[-1])
    edge, thinnest = edge_distance(size), _thinnest_wall(seat)
    wall = either(given_wall, round_up(max(thinnest, 2 * edge)))
    if given.pcd and not given_wall:
        wall = round_up(max(thinnest, (given.pcd - seat.diameter) / 2 + edge))
    # A light flange is narrow, so its screws lie beside the seat and not in the middle of the wall.
    pcd = seat.diameter + (min(wall, 2 * edge) if seat.is_light else wall)
    return Circle(size, either(given.screws, rule.count), either(given.pcd, pcd)), wall


def _thinnest_wall(seat: Seat) -> float:
    if seat.material.is_plastic:
        return _PRINTED_WALL * least_wall(seat.ring)
    if seat.is_light and seat.ring.rules == "HIWIN":
        return stiff_wall(seat.ring, seat.material)  # HIWIN gives its wall for steel
    return least_wall(seat.ring)


def inner_circle(seat: Seat, choices: Choices) -> Circle:
    """The screws that the maker's table gives for the bore, in a smaller size if need be.

    On a small bore it is the most that fit.
    """
    given, rule = choices.inner_flange, screw_rule(seat.ring, seat.ring.d)
    for size in _sizes(seat, given, rule):
        pcd, has_room = inner_pcd(seat, size, choices)
        counts = [given.screws] if given.screws else range(rule.count, 0, -1)
        options = [Circle(size, count, pcd) for count in counts]
        circle = next((each for each in options if is_spaced(seat, each)), options[-1])
        enough = rule.count if size.diameter > rule.smallest else _FEWEST_SCREWS
        if has_room and is_spaced(seat, circle) and circle.count >= min(enough, counts[0]):
            break
    return circle


def inner_pcd(seat: Seat, size: ScrewSize, choices: Choices) -> tuple[float, bool]:
    """The pitch circle in the shaft's end, and whether a given bore leaves the screws room."""
    edge, bore = seat.tapping.edge_distance(size), choices.shaft.bore
    pcd = max(0.0, seat.diameter - 2 * edge)
    if not bore or pcd - bore >= 2 * edge:
        return either(choices.inner_flange.pcd, pcd), True
    pcd = either(choices.inner_flange.pcd, (seat.diameter + bore) / 2)
    return pcd, seat.diameter - pcd >= 2 * _CRAMPED * edge


def is_spaced(seat: Seat, circle: Circle) -> bool:
    """Whether the heads clear each other, with a web between the holes."""
    size = circle.size
    return circle.spacing >= max(size.head + _HEAD_GAP, seat.tapping.width(size) + LEAST_WEB)


def _sizes(seat: Seat, given: FlangeChoices, rule: ScrewRule) -> list[ScrewSize]:
    """The preferred size, then each smaller one."""
    if given.screw:
        sizes = [screw_size(given.screw)]
    else:
        usual = min(_SCREW_SHARE * seat.ring.B, either(rule.largest, seat.ring.B))
        wanted = rule.smallest if seat.is_light else max(rule.smallest, usual)
        sizes = [size for size in map(screw_size, reversed(STOCK_SIZES)) if size.diameter <= wanted]
    require_thread(seat.tapping, sizes[-1], seat.holds)
    return [size for size in sizes if seat.tapping.takes(size)]


def size_flange(
    seat: Seat,
    circle: Circle,
    choices: Choices,
    wall: float = 0.0,
    *,
    thickness: float | None = None,
    gap: float | None = None,
) -> FlangeDimensions:
    """The flange for these screws. `thickness` and `gap` count only if the user gave none."""
    ring, side, given = seat.ring, -seat.side, choices.flange(seat.holds)
    material = STRUCTURAL[either(given.material, "steel")]
    gap = either(given.gap, _PINCH if given.ground_step else either(gap, FLANGE_GAP))
    face = side * ring.B / 2
    underside = seat.face + side * (seat.depth + gap)
    # Over a shallow seat the flange reaches down past the ring's face, and must clear its edge.
    recess = max(0.0, round(side * (face - underside), 6))
    size, tapping = circle.size, seat.tapping
    thickness = either(thickness, _usual_thickness(seat, material))
    if material.is_plastic:
        # A printed flange is thick, but the longest stock screw must still engage.
        reached = round_down(size.lengths[-1] - tapping.engagement(size) - gap - recess)
        thickness = max(min(thickness, reached), round_up(THINNEST_FLANGE * ring.B))
    thickness = either(given.thickness, thickness) + recess
    grip = thickness + gap
    length = either(given.screw_length, stock_length(size, grip + tapping.engagement(size)))
    depth = either(given.hole_depth, tapping.depth(size, length - grip))
    torque = screw_torque(ring, size, seat.material, material, tapping.kind)
    shoulder, step = _pressing_face(seat, size, choices, recess > 0)
    return FlangeDimensions(
        ring=ring,
        holds=seat.holds,
        material=material,
        face=face,
        side=side,
        shoulder=shoulder,
        step=step,
        rim=_rim(seat, circle, choices, wall),
        underside=underside,
        gap=gap,
        thickness=thickness,
        ground_step=given.ground_step,
        fastening=SizedScrews(circle, length, underside + side * thickness, -side, depth, torque),
    )


def _usual_thickness(seat: Seat, material: Material) -> float:
    if material.is_plastic:
        return seat.ring.B
    return round_up((THINNEST_FLANGE if seat.is_light else _THICKNESS_SHARE) * seat.ring.B)


def _rim(seat: Seat, circle: Circle, choices: Choices, wall: float) -> float:
    size = circle.size
    if seat.holds == "inner":
        # A clearance hole is wider than a thread, and keeps its web too.
        edge = max(seat.tapping.edge_distance(size), size.medium / 2 + LEAST_WEB)
        return either(choices.shaft.bore, bore_within(circle.pcd - 2 * edge))
    outside = seat.diameter + 2 * wall
    under_heads = round_up(circle.pcd + max(size.head, size.medium + 2 * LEAST_WEB))
    return min(outside, under_heads) if seat.is_light else outside


def _pressing_face(
    seat: Seat, size: ScrewSize, choices: Choices, is_recessed: bool
) -> tuple[float, float]:
    """The face's edge towards the rollers, and its other edge. Both leave room for the float."""
    ring, holds = seat.ring, seat.holds
    away = outward(holds)
    edge, advised = ring.diameter(holds), advised_shoulder(ring, holds)
    clearance = round_up(2 * (step_clearance(size) + _LEAST_GAP), 0.1)
    step = edge + away * (clearance if is_recessed else -clearance)

    # Work in diameters that grow away from the rollers, so that both flanges are alike.
    wanted = away * ring.pitch + 2 * (flange_float(size) + _LEAST_GAP)
    head = head_diameter(ring, choices)
    # A head that is wider than the maker's limit for the shoulder is not meant to pass this flange.
    if holds == "outer" and choices.arrangement != "same-side" and head < advised:
        closes_by = flange_float(size) + wander(head) + bearing_play(ring)
        wanted = max(wanted, head + 2 * (closes_by + _LEAST_GAP))
    flat_ends = min(away * step, away * edge - 2 * either(ring.r, 0))
    widest = round_down(flat_ends - 2 * _NARROWEST_FACE, 0.1)
    usual = max(away * advised, min(round_up(wanted, 0.1), widest))
    shoulder = either(choices.flange(holds).shoulder, away * usual)
    # A shoulder that the user set near the seat must still leave a face, though it may then rub.
    least_step = min(away * shoulder + 2 * _NARROWEST_FACE, away * edge - 2 * _TIGHTEST_STEP)
    return shoulder, round(away * max(away * step, least_step), 6)
