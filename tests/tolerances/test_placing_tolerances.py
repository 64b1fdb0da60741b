"""Each tolerance in placing a bearing among a user's parts, with an input on either side of it.

RB5013 is 50 x 80 x 13. Where it is in place, it lies between z = -6.5 and 6.5.
"""

import cadquery as cq
import numpy as np
import pytest
from assembly_shapes import tube
from mesh_shapes import binary_stl, facets
from own_shapes import block, circle_of, disc, turned
from shapely import box

from crbgeom.assembly.graph import Graph
from crbgeom.assembly.selection import Selection
from crbgeom.assembly.solids import Original, Solid
from crbgeom.designation.lookup import lookup
from crbgeom.geometry.body import Body
from crbgeom.measure.space import Z_AXIS, Axis
from crbgeom.measure.survey import survey
from crbgeom.ring.interface import Interface
from crbgeom.ring.own.find_bearing import find_bearings, find_empty_seats
from crbgeom.ring.own.find_seats import SeatFinder, resting_places
from crbgeom.ring.own.layout import Layout
from crbgeom.ring.own.mesh_limits import narrowed_seat, unreadable_in
from crbgeom.ring.own.no_seat import no_seat
from crbgeom.ring.own.part_file import PartFile, Stance, read_pieces
from crbgeom.ring.own.roles import RoleFinder, hold_of

RING = lookup("RB5013")


def cases(names, *rows):
    return pytest.mark.parametrize(names, rows)


def surveyed(shape):
    return survey("part", shape.val().wrapped)


def solids(*shapes):
    originals = (Original(f"part{i}", shape.val().wrapped) for i, shape in enumerate(shapes))
    return [Solid(each.name, i, each, np.eye(4)) for i, each in enumerate(originals)]


def layout(*shapes, ring=RING):
    return Layout(ring, Graph(solids(*shapes)), {})


def cup(seat=80, depth=13):
    """A housing whose shoulder is under the bearing."""
    r, mouth = seat / 2, depth - 6.5
    return turned((36, -9), (56, -9), (56, mouth), (r, mouth), (r, -6.5), (36, -6.5))


def prism(sides, across_corners, low, high):
    return cq.Workplane(origin=(0, 0, low)).polygon(sides, across_corners).extrude(high - low)


def finder(shape, ring=RING):
    return SeatFinder(surveyed(shape), ring, "outer")


def pieces(source, role="housing"):
    return read_pieces(source, role, "outer", RING, Selection((), (), ()))


def likeliest(shape, role="housing"):
    return PartFile.of(role, "outer", RING, pieces(shape, role), None).likeliest


def beside_a_true_seat(shape):
    return cq.Compound.makeCompound([cup().val(), shape.translate((200, 0, 0)).val()])


# Finding the bearing


@cases("under, is_found", (0.115, True), (0.145, False))
def test_a_bearing_may_be_drawn_a_little_under_size(under, is_found):
    assert bool(find_bearings([surveyed(tube(50, 80 - under, 0, 13))], RING)) == is_found


@cases("size, is_found", (22, True), (28, False))
def test_a_small_lump_on_a_bearing_is_its_nipple(size, is_found):
    lumpy = tube(50, 80, 0, 13).union(block(10, size, 5, 8, at=(40, 0)))
    assert bool(find_bearings([surveyed(lumpy)], RING)) == is_found


@cases("share, is_empty", (0.22, True), (0.28, False))
def test_a_seat_that_is_largely_filled_is_not_empty(share, is_empty):
    places = find_empty_seats(solids(cup(), tube(50, 50 + 30 * share, -6.5, 6.5)), RING)
    assert bool(places) == is_empty


# Finding seats


@cases("diameter, far_fetched", (81.8, [False]), (82.2, [True]), (98, [True]), (102, []))
def test_a_bore_is_a_wrong_seat_then_a_far_fetched_one_then_none(diameter, far_fetched):
    seatings = finder(tube(diameter, 120, 0, 13)).for_holder()
    assert [each.far_fetched for each in seatings] == far_fetched


@cases("share, is_wall", (0.5, True), (0.4, False))
def test_a_seat_goes_nearly_half_way_round(share, is_wall):
    section = cq.Workplane("XZ").polyline([(40, 0), (50, 0), (50, 13), (40, 13)]).close()
    assert bool(finder(section.revolve(360 * share, (0, 0), (0, 1))).walls) == is_wall


@cases("diameter, places", (80.5018, 2), (80.5022, 1))
def test_the_loosest_seat_may_be_off_by_the_error_of_cad(diameter, places):
    assert len(likeliest(beside_a_true_seat(cup(diameter)))) == places


@cases("depth, places", (4.8, 2), (3.9, 1))
def test_a_shallow_bore_gives_way_to_a_deep_one(depth, places):
    assert len(likeliest(beside_a_true_seat(cup(depth=depth)))) == places


@cases("sides, is_round", (10, True), (9, False))
def test_an_opening_of_ten_sides_is_measured_at_its_corners(sides, is_round):
    plate = block(100, 100, 0, 5).cut(prism(sides, 72, 0, 5))
    land, _ = resting_places(surveyed(plate), Z_AXIS, (32, 40), 13)
    assert (land.r_low == pytest.approx(36)) == is_round


@cases(
    "recess, diameters, faces",
    ("counterbore", 1.2, 2),
    ("counterbore", 1.4, 1),
    ("countersink", 1.45, 2),
    ("countersink", 1.75, 1),
)
def test_a_recess_for_heads_marks_the_back_of_a_flange(recess, diameters, faces):
    places = tube(72, 104, -8, 0).copyWorkplane(cq.Workplane()).polarArray(46, 0, 360, 3)
    if recess == "counterbore":
        drilled = places.cboreHole(4.5, 4.5 * diameters, 3)
    else:
        drilled = places.cskHole(4.5, 4.5 * diameters, 90)
    assert len(likeliest(drilled, "outer_flange")) == faces


@cases("tight, fits", (0.045, True), (0.055, False))
def test_a_slightly_tight_bore_suggests_its_bearing(tight, fits):
    error = no_seat("housing.step", [finder(tube(80 - tight, 100, 0, 13), lookup("RB2008"))])
    assert ("RB5013" in str(error)) == fits


@cases("slope, was_meant", (0.22, True), (0.28, False))
def test_a_moderate_taper_was_meant_as_the_seat(slope, was_meant):
    funnel = turned((40, 0), (56, 0), (56, 13), (40 + 13 * slope, 13))
    assert ("too steep for a seat" in str(no_seat("housing.step", [finder(funnel)]))) == was_meant


# Separate files


@cases("gap, count", (1.8, 1), (2.2, 2))
def test_bodies_that_nearly_touch_are_one_part(gap, count):
    halves = [block(20, 20, 0, 5).val(), block(20, 20, 5 + gap, 12).val()]
    assert len(pieces(cq.Compound.makeCompound(halves)).pieces) == count


@cases("apart, agrees", (0.009, True), (0.011, False))
def test_two_files_share_a_frame_if_they_place_the_bearing_alike(apart, agrees):
    moved = Axis(Z_AXIS.at(apart), Z_AXIS.direction)
    assert Stance(None, -1, Z_AXIS).agrees(Stance(None, 1, moved)) == agrees


# Meshes


@cases("sides, warns", (42, False), (38, True))
def test_facets_may_narrow_a_seat_by_a_printers_error(sides, warns, tmp_path):
    """They take 0.22 and 0.27 from the diameter."""
    sleeve = block(100, 100, -6.5, 6.5).cut(prism(sides, 80, -6.5, 6.5))
    (mesh,) = pieces(binary_stl(tmp_path / "housing.stl", facets(sleeve))).pieces
    assert bool(list(narrowed_seat(RING, mesh))) == warns


@cases("count, width, is_coarse", (3, 11, True), (3, 13, False), (2, 11, False))
def test_several_small_polygons_are_coarse_screw_holes(count, width, is_coarse):
    plate = cq.Workplane().rect(100, 40).rarray(25, 1, count, 1).rect(width, width).extrude(5)
    assert bool(list(unreadable_in(RING, "outer", surveyed(plate), "outer_flange"))) == is_coarse


# Roles in an assembly


@cases(
    "name, distance, is_near",
    ("RB5013", 36, True),
    ("RB5013", 44, False),
    # Round a large bearing, the reach grows with its diameter of 260.
    ("RB20025", 94, True),
    ("RB20025", 114, False),
)
def test_only_solids_near_the_bearing_are_measured(name, distance, is_near):
    ring = lookup(name)
    low = ring.B / 2 + distance
    assert bool(layout(block(10, 10, low, low + 10), ring=ring).near) == is_near


@cases("shank, head, is_screw", (14, 21, True), (16, 24, False))
def test_a_screw_that_nearly_fills_the_bore_is_a_stub_shaft(shank, head, is_screw):
    cap = disc(head, 20, 20 + shank).cut(prism(6, shank, 20 + shank / 2, 20 + shank))
    placed = layout(cap.union(disc(shank, -20, 20)), ring=lookup("RB2008"))
    assert (placed.graph.solids[0] in placed.screws) == is_screw


def held_by(section, ring=RING):
    return hold_of(Interface(ring, "outer"), Body("part", section, section))


@cases(
    "name, gap, grips",
    ("RB2008", 1.85, True),
    ("RB2008", 2.2, False),
    # Round a larger ring, the reach grows with its diameter of 80.
    ("RB5013", 3.6, True),
    ("RB5013", 4.4, False),
)
def test_a_wall_near_the_ring_is_meant_as_its_seat(name, gap, grips):
    ring = lookup(name)
    assert bool(held_by(box(ring.D / 2 + gap, -9, 60, 9), ring).grip) == grips


@cases("gap, faces_ring", (1.35, True), (1.65, False))
def test_a_part_just_off_the_ring_is_meant_to_press_it(gap, faces_ring):
    assert held_by(box(36, 6.5 + gap, 50, 15)).faces_ring == faces_ring


def cover(low, high):
    return tube(72, 112, low, high).cut(circle_of(3, 92, 4.5, low, high))


def last_is_flange(*covers):
    placed = layout(cup(depth=12.5).cut(circle_of(3, 92, 3.3, -9, 6)), *covers)
    role = RoleFinder(placed).find().get(placed.graph.solids[-1])
    return role is not None and role.name == "outer_flange"


@cases("beyond, is_flange", (1.8, True), (2.2, False))
def test_a_cover_well_over_half_a_width_away_is_no_flange(beyond, is_flange):
    assert last_is_flange(cover(13 + beyond, 20)) == is_flange


@cases("thickness, is_shim", (0.9, True), (1.1, False))
def test_a_thin_drilled_ring_is_a_shim_under_the_flange(thickness, is_shim):
    assert last_is_flange(cover(6.5, 6.5 + thickness), cover(6.5 + thickness, 15)) == is_shim
