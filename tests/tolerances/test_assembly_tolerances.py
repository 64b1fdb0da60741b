"""Each limit by which the solids of an assembly are read, from just inside and just outside it."""

import math

import cadquery as cq
import numpy as np
import pytest
import shapely
from assembly_shapes import checked, noted, tube
from own_shapes import block, circle_of, disc, spun, turned

from crbgeom.assembly.graph import Graph
from crbgeom.assembly.items import find_bridges, soft_item
from crbgeom.assembly.links import Links, find_guesses
from crbgeom.assembly.nuts import nut_fit
from crbgeom.assembly.overlaps import Overlaps
from crbgeom.assembly.screws import Screws
from crbgeom.assembly.selection import numbers
from crbgeom.assembly.solids import Original, Solid
from crbgeom.geometry.body import Body
from crbgeom.measure.step_reader import NamedSolid


def solid(shape, name="part", number=1):
    return Solid(name, number, Original(name, shape.solids().val().wrapped), np.eye(4))


def solids(*shapes):
    return [solid(shape, f"part {n}", n) for n, shape in enumerate(shapes, 1)]


def cube(side, at):
    return cq.Workplane(origin=at).box(side, side, side)


def no_screws(graph):
    return Screws(graph, is_part=lambda _: True)


# Items that rightly touch both sides


def bridges(inner, outer):
    """The kind and the evidence of each item that the `outer` shapes are taken for."""
    shaft, housing, *parts = solids(cube(1, (0, 0, 90)), cube(1, (0, 0, -90)), inner, *outer)
    graph = Graph([shaft, housing, *parts])
    fastened = [shaft, parts[0]], [housing, *parts[1:]]
    links = Links(graph, {shaft: "inner", housing: "outer"}, fastened, (), "outer")
    found = find_bridges(graph, links, parts)
    return [(each.kind, each.evidence) for each in found if each.bodies != (parts[0].name,)]


def on_shaft(ring):
    return bridges(disc(20, -5, 10), [ring])


@pytest.mark.parametrize(("gap", "found"), [(0.027, [("seal", "shape")]), (0.033, [])])
def test_a_lip_within_the_error_of_a_mesh_touches_its_shaft(gap, found):
    assert on_shaft(turned((10 + gap, 2), (14, 0), (14, 4))) == found


@pytest.mark.parametrize(("width", "found"), [(19, [("seal", "shape")]), (21, [])])
def test_a_seal_has_a_small_section(width, found):
    assert on_shaft(turned((10, 2), (10 + width, 0), (10 + width, 4))) == found


@pytest.mark.parametrize(("lip", "evidence"), [(2.3, "shape"), (2.6, None)])
def test_only_a_narrow_lip_shows_a_seal(lip, evidence):
    assert on_shaft(turned((10, 0), (14, -2), (14, 4), (10, lip))) == [("seal", evidence)]


def angle_ring(lip, wall):
    """An L of 4 by 4, with no slopes."""
    return turned((10, 0), (14, 0), (14, 4), (14 - wall, 4), (14 - wall, lip), (10, lip))


@pytest.mark.parametrize(("wall", "found"), [(1.8, [("seal", None)]), (2.2, [])])
def test_a_seal_without_slopes_has_a_hollow_section(wall, found):
    # These fill 72 % and 78 % of their outlines.
    assert on_shaft(angle_ring(0.8, wall)) == found


@pytest.mark.parametrize(("lip", "found"), [(0.9, [("seal", None)]), (1.1, [])])
def test_a_seal_without_slopes_narrows_to_an_edge(lip, found):
    assert on_shaft(angle_ring(lip, 1)) == found


@pytest.mark.parametrize(("chamfer", "item"), [(2.3, ("seal", "name")), (1.9, None)])
def test_a_ring_that_is_named_a_seal_needs_slopes_to_be_soft(chamfer, item):
    # The chamfers are 21 % and 17 % of the area.
    ring = turned((20, 0), (24, 0), (24, 4), (20 + chamfer, 4), (20, 4 - chamfer))
    assert soft_item(solid(ring, "seal")) == item


@pytest.mark.parametrize(("flat_at", "item"), [(0.64, ("seal", "shape")), (0.25, None)])
def test_an_o_ring_is_round_nearly_all_over(flat_at, item):
    # The flats leave 75 % and 65 % of the area round.
    half = math.sqrt(1 - flat_at**2)
    section = cq.Workplane("XZ").moveTo(4 - half, flat_at)
    ring = section.threePointArc((4, -1), (4 + half, flat_at)).close().revolve(360, (0, 0), (0, 1))
    assert soft_item(solid(ring)) == item


def loop(thickness):
    """100 mm from corner to corner."""
    return block(80, 60, 0, 10).cut(block(80 - 2 * thickness, 60 - 2 * thickness, 0, 10))


@pytest.mark.parametrize(("thickness", "item"), [(4, ("belt", "name")), (4.7, None)])
def test_a_belt_is_thin_for_its_length(thickness, item):
    assert soft_item(solid(loop(thickness), "belt")) == item


def is_roller_bearing(count=5, play=0):
    rollers = [spun(disc(4, 1, 7, at=(10, 0)), 360 * n / count) for n in range(count)]
    found = bridges(tube(12, 16 - 2 * play, 0, 8), [tube(24 + 2 * play, 28, 0, 8), *rollers])
    return ("second bearing", "shape") in found


@pytest.mark.parametrize(("play", "is_bearing"), [(0.45, True), (0.55, False)])
def test_rollers_may_be_drawn_with_play(play, is_bearing):
    assert is_roller_bearing(play=play) == is_bearing


@pytest.mark.parametrize(("count", "is_bearing"), [(5, True), (4, False)])
def test_a_bearing_has_more_than_a_few_rollers(count, is_bearing):
    assert is_roller_bearing(count=count) == is_bearing


@pytest.mark.parametrize(("thickness", "found"), [(10.5, [("motor", None)]), (9.5, [])])
def test_a_motor_is_thicker_than_a_lid(thickness, found):
    assert bridges(disc(6, -5, 20), [tube(6, 60, 0, thickness)]) == found


@pytest.mark.parametrize(("reach", "found"), [(7.2, [("motor", None)]), (7.8, [])])
def test_a_key_in_a_motor_stays_near_the_bore(reach, found):
    keyed = disc(10, -5, 25).union(block(reach, 1, 5, 15, at=(reach / 2, 0)))
    assert bridges(keyed, [tube(10, 60, 0, 20)]) == found


def is_gear(radii):
    """Whether a pinion is known as one, if its teeth are pegs at these radii."""
    step = 2 * math.pi / len(radii)
    places = [(r * math.cos(n * step), r * math.sin(n * step)) for n, r in enumerate(radii)]
    pegs = cq.Workplane(origin=(0, 0, 2)).pushPoints(places).circle(0.5).extrude(2)
    pinion = disc(12, 0, 2).union(pegs, clean=False).translate((26, 0, 0))
    wheel = cq.Workplane().polygon(24, 40).extrude(2)
    return ("gear", "shape") in bridges(wheel, [pinion])


@pytest.mark.parametrize(("count", "is_known"), [(12, True), (11, False)])
def test_a_gear_has_many_like_flanks(count, is_known):
    assert is_gear([5] * count) == is_known


@pytest.mark.parametrize(("nearest", "is_known"), [(4.1, True), (3.9, False)])
def test_the_flanks_of_a_gear_lie_on_a_circle(nearest, is_known):
    assert is_gear([5, nearest] * 6) == is_known


@pytest.mark.parametrize(("depth", "kind"), [(3.8, "named soft"), (4.2, "clash")])
def test_a_seal_is_squeezed_by_only_a_part_of_its_volume(depth, kind):
    seal = turned((20, 0), (23, 0), (26, 10), (23, 10))
    graph = Graph([solid(block(90, 70, -5, depth)), solid(seal, "seal", 2)])
    overlaps = Overlaps(graph, no_screws(graph), (), {}, ())
    overlaps.find((), ())
    assert [each.kind for each in overlaps.found] == [kind]


# The side that a part is on


def side_of(part, inner, outer, *others, is_item=False):
    part, inner, outer, *others = solids(part, inner, outer, *others)
    graph, known = Graph([part, inner, outer, *others]), {inner: "inner", outer: "outer"}
    return Links(graph, known, (), [part] if is_item else [], "outer").sides[part]


@pytest.mark.parametrize(("width", "side"), [(4.2, "inner"), (3.8, "outer")])
def test_a_part_that_bears_on_both_sides_waits_unless_one_bears_far_more(width, side):
    # A strip 1 mm wide lies on the outer part. The wall beside it gets its side only later.
    inner, outer = block(width, 10, -1, 0, at=(-2, 0)), block(3, 10, -1, 0, at=(5.5, 0))
    wall = block(2, 10, 0, 10, at=(6, 0))
    assert side_of(block(10, 10, 0, 10), inner, outer, wall) == side


@pytest.mark.parametrize(("length", "side"), [(7.2, "outer"), (8.8, "inner")])
def test_the_flat_that_a_motor_stands_on_outweighs_the_fit_of_its_spindle(length, side):
    # 1 mm² of flat, against 90 or 111 mm² of sleeve.
    hub, mount = tube(4, 8, 1, 1 + length), block(1, 1, -1, 0)
    assert side_of(disc(4, 0, 12), hub, mount, is_item=True) == side


@pytest.mark.parametrize(("gap", "side"), [(24, "inner"), (26, "outer")])
def test_a_loose_part_goes_with_a_part_that_is_near_enough(gap, side):
    assert side_of(cube(2, (2 + gap, 0, 0)), cube(2, (0, 0, 0)), cube(2, (0, 0, 90))) == side


def guesses(gap, count=1):
    """For blocks that lie on the outer part, that far from the inner part."""
    blocks = [block(2, 2, 3 * n, 3 * n + 2, at=(6 + gap, 0)) for n in range(count)]
    parts = solids(disc(10, 0, 27), block(2, 2, 0, 27, at=(8 + gap, 0)), *blocks)
    graph = Graph(parts)
    links = Links(graph, {parts[0]: "inner", parts[1]: "outer"}, (), (), "outer")
    return find_guesses(graph, links, no_screws(graph), parts, ())


@pytest.mark.parametrize(("gap", "count"), [(1.9, 1), (2.1, 0)])
def test_an_unfastened_part_close_to_the_other_side_might_be_held_by_it(gap, count):
    assert len(guesses(gap)) == count


def test_only_the_first_few_guesses_are_listed():
    assert len(guesses(1, count=9)) == 8


# Lock nuts


def fit_of(ring, diameter=50, name="part", top=30, shoulder=-5):
    """How a ring that begins at z = 0 is held on a shaft."""
    radius = diameter / 2
    section = shapely.box(0, -10, radius, top) | shapely.box(0, -10, radius + 5, shoulder)
    fit = nut_fit(solid(ring, name), Body("shaft", section, section), "inner", on_holder=True)
    return fit and fit.kind


def with_flat(bore=50, outside=66, depth=2):
    return tube(bore, outside, 0, 8).cut(block(10, 100, 0, 8, at=(outside / 2 - depth + 5, 0)))


@pytest.mark.parametrize(("sunk", "kind"), [(0.027, "snug fit"), (0.033, None)])
def test_a_ring_may_sink_into_its_shoulder_by_the_error_of_a_mesh(sunk, kind):
    assert fit_of(tube(50, 66, 0, 8), shoulder=sunk) == kind


@pytest.mark.parametrize(("length", "kind"), [(1.1, "snug fit"), (0.9, None)])
def test_too_short_a_fit_holds_nothing(length, kind):
    assert fit_of(tube(50, 66, 0, 8), top=length) == kind


@pytest.mark.parametrize(("bore", "kind"), [(49.67, "possible thread"), (49.73, None)])
def test_a_slight_overlap_is_no_thread(bore, kind):
    assert fit_of(tube(bore, 66, 0, 8), name="lock nut") == kind


@pytest.mark.parametrize(("depth", "kind"), [(0.55, "thread"), (0.45, "snug fit")])
def test_a_shallow_flat_takes_no_spanner(depth, kind):
    assert fit_of(with_flat(depth=depth)) == kind


@pytest.mark.parametrize(("outside", "kind"), [(70.13, "thread"), (70.17, "snug fit")])
def test_a_plain_ring_with_the_sizes_of_a_standard_nut_is_one(outside, kind):
    # KM10 is 50 x 70 x 11.
    assert fit_of(tube(50, outside, 0, 11)) == kind


@pytest.mark.parametrize(("bore", "kind"), [(50.5, "thread"), (50.58, None)])
def test_a_nut_may_be_drawn_with_clearance(bore, kind):
    assert fit_of(with_flat(bore)) == kind


@pytest.mark.parametrize(("bore", "kind"), [(6.4, "thread"), (5.6, None)])
def test_a_nut_on_a_thin_stud_is_no_lock_nut(bore, kind):
    assert fit_of(with_flat(bore, 16), bore) == kind


@pytest.mark.parametrize(
    ("bore", "wall", "kind"),
    [(20, 11.5, "thread"), (20, 12.5, "snug fit"), (50, 14.5, "thread"), (50, 15.5, "snug fit")],
)
def test_a_nut_has_a_slim_wall(bore, wall, kind):
    assert fit_of(with_flat(bore, bore + 2 * wall), bore) == kind


@pytest.mark.parametrize(("sides", "kind"), [(30, "thread"), (31, "snug fit")])
def test_a_ring_with_very_many_flats_is_no_nut(sides, kind):
    # Its two faces are flats too.
    ring = cq.Workplane().polygon(sides, 260).circle(120).extrude(8)
    assert fit_of(ring, 240) == kind


@pytest.mark.slow
@pytest.mark.parametrize("gap", [2.8, 3.2, 12])
def test_a_cap_over_a_long_spacer_is_the_flange_however_far_it_is_from_the_shaft(gap):
    end = gap - 24
    spindle = turned((10, end), (25, end), (25, 19), (28.5, 19), (28.5, 39), (10, 39))
    report = checked(
        spindle=spindle.cut(circle_of(8, 38, 3.242, end, end + 11)),
        spacer=tube(50, 56, -24, 6),
        cap=tube(20, 56, -32, -24).cut(circle_of(8, 38, 4.5, -32, -24)),
    )
    assert noted(report, "inner_flange", "'cap'")


# The solids themselves


@pytest.mark.parametrize(("degrees", "is_round"), [(168, True), (156, False)])
def test_half_a_ring_less_its_gap_reaches_round_the_axis(degrees, is_round):
    half = cq.Workplane("XZ").center(10, 0).rect(2, 2).revolve(degrees, (-10, 0), (-10, 1))
    assert solid(half).reaches_round == is_round


def numbered(*shapes):
    """The numbers of these shapes, in a file that also has a heavy block at its middle."""
    shapes = cube(100, (0, 0, 0)), *shapes
    named = [NamedSolid("", each.val().wrapped, instance=n) for n, each in enumerate(shapes)]
    return numbers(named)[1:]


@pytest.mark.parametrize(("more", "order"), [(0.00009, [2, 3]), (0.00011, [3, 2])])
def test_solids_of_all_but_equal_volume_are_numbered_by_their_place(more, order):
    assert numbered(block(1, 1, 0, 1, at=(60, 0)), block(1, 1, 0, 1 + more, at=(90, 0))) == order


@pytest.mark.parametrize(("further", "order"), [(0.009, [3, 4]), (0.011, [4, 3])])
def test_twins_all_but_equally_far_out_are_numbered_by_the_solids_near_them(further, order):
    twins = cube(1, (80 + further, 0, 0)), cube(1, (-80, 0, 0))
    assert numbered(*twins, cube(2, (20, 80, 0)))[:2] == order


@pytest.mark.parametrize(("aside", "order"), [(1.1, [6, 5]), (0.9, [5, 6])])
def test_mirrored_twins_are_told_apart_by_the_largest_solid_clearly_off_the_line(aside, order):
    twins = cube(1, (-80, 0, 0)), cube(1, (80, 0, 0))
    others = cube(4, (0, 0, 80)), cube(3, (0, aside, -80)), cube(2, (0, -80, 0))
    assert numbered(*twins, *others)[:2] == order
