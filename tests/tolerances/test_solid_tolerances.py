"""Each tolerance in the measuring of solids, with an input just inside it and one just outside.

The figures are written out, so that a change to a tolerance fails here.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from own_shapes import block, circle_of, disc, spun, turned

from crbgeom.catalog.screws import known_screw_sizes
from crbgeom.errors import InputError
from crbgeom.geometry.body import Bore
from crbgeom.measure.bodies import find_slits, measure
from crbgeom.measure.bolt_circles import circle_axes, places_filled
from crbgeom.measure.contact import Fitted, Surfaces, is_standard_thread, shared_volume
from crbgeom.measure.cylinders import find_cylinders
from crbgeom.measure.fasteners import Head, as_fastener, is_usual_head, possible_sizes
from crbgeom.measure.holes import DrilledHole, _is_half, find_holes
from crbgeom.measure.probe import SolidProbe
from crbgeom.measure.regions import half_section
from crbgeom.measure.space import Z_AXIS, Axis
from crbgeom.measure.survey import Face, Survey, survey, triangles_of

M10 = next(size for size in known_screw_sizes() if size.name == "M10")


def surveyed(part):
    return survey("part", part.val().wrapped)


def surfaces(part):
    return Surfaces(surveyed(part))


def measured(part):
    return measure("part", surveyed(part))


def ring(inner, outer, height=10):
    return turned((inner, 0), (outer, 0), (outer, height), (inner, height))


def along_x(part, y, z):
    """A part that was drawn along Z, laid along X."""
    return part.rotate((0, 0, 0), (0, 1, 0), 90).translate((0, y, z))


def polar(radius, degrees):
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


# Contact


def fit(pin, overlap):
    return Fitted(Z_AXIS, pin, pin - overlap, 0, 10)


def test_only_a_small_pin_is_a_thread_at_any_pitch():
    assert fit(13.9, 2.85).is_thread
    assert not fit(14.1, 2.85).is_thread


@pytest.mark.parametrize(("inside", "outside"), [(0.85, 0.75), (2.65, 2.75)])
def test_a_small_thread_overlaps_its_hole_by_a_share_of_its_diameter(inside, outside):
    assert fit(10, inside).is_thread
    assert not fit(10, outside).is_thread


@pytest.mark.parametrize("depth", [1.0825, 1.2269])
@pytest.mark.parametrize("pitch", [0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4])
def test_the_depth_of_a_large_thread_may_be_rounded(pitch, depth):
    assert is_standard_thread(40, 40 - depth * pitch - 0.027)
    assert not is_standard_thread(40, 40 - depth * pitch - 0.033)


@pytest.mark.parametrize("depth", [1.0825, 1.2269])
@pytest.mark.parametrize("pitch", [0.35, 0.5])
def test_the_depth_of_a_fine_thread_must_be_more_exact(pitch, depth):
    assert is_standard_thread(40, 40 - depth * pitch - 0.009)
    assert not is_standard_thread(40, 40 - depth * pitch - 0.011)


@pytest.mark.parametrize(("pin", "inside", "outside"), [(40, 0.19, 0.21), (240, 0.7, 0.74)])
def test_only_a_slight_overlap_is_a_press_fit(pin, inside, outside):
    assert fit(pin, inside).is_press_fit
    assert not fit(pin, outside).is_press_fit


@pytest.mark.parametrize(("inside", "outside"), [(10.055, 10.065), (7.2, 6.8)])
def test_a_pin_bears_on_a_bore_from_a_sliding_fit_to_a_deep_thread(inside, outside):
    pin = surfaces(disc(10, 0, 10))
    assert pin.contact(surfaces(ring(inside / 2, 10))).sleeve
    assert not pin.contact(surfaces(ring(outside / 2, 10))).sleeve


def test_a_tiny_shared_area_is_no_contact():
    base = surfaces(block(5, 5, -5, 0))
    assert base.contact(surfaces(block(1, 0.55, 0, 5)))
    assert not base.contact(surfaces(block(1, 0.45, 0, 5)))


def test_a_tiny_shared_volume_is_no_overlap():
    base = surfaces(block(5, 5, -5, 0))
    assert shared_volume(base, surfaces(block(0.1, 0.1, -0.11, 5)))
    assert not shared_volume(base, surfaces(block(0.1, 0.1, -0.09, 5)))


# Fasteners


def sizes(shank, width, height=None):
    return [size.name for size in possible_sizes(shank, Head(width, height))]


def stepped(*steps):
    """From the diameter and length of each step, with the crown at z = 0."""
    corners, z = [(0, 0)], 0
    for diameter, length in steps:
        corners += [(diameter / 2, z), (diameter / 2, z + length)]
        z += length
    return turned(*corners, (0, z))


def fastener(*steps):
    return as_fastener(surveyed(stepped(*steps)))


@pytest.mark.parametrize(("inside", "outside"), [(1.4, 1.3), (2.55, 2.65)])
def test_a_head_is_neither_too_narrow_nor_too_wide_for_its_shank(inside, outside):
    assert sizes(24, inside * 24, 24) == ["M24"]
    assert sizes(24, outside * 24, 24) == []


@pytest.mark.parametrize(("inside", "outside"), [(20.1, 19.8), (24.018, 24.022)])
def test_a_shank_lies_between_the_deepest_root_and_the_rounded_diameter(inside, outside):
    assert "M24" in sizes(inside, 36, 24)
    assert "M24" not in sizes(outside, 36, 24)


def test_an_inch_screw_at_its_root_must_be_drawn_exactly():
    # The root is 10.3028.
    assert "1/2-13" in sizes(10.301, 19.05, 12.7)
    assert "1/2-13" not in sizes(10.305, 19.05, 12.7)


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        (Head(13.8, 10), Head(13.4, 10)),
        (Head(16, 12.8), Head(16, 13.2)),
        (Head(16.2, None), Head(15.8, None)),
        (Head(25.5, None), Head(26, None)),
    ],
    ids=["narrow", "tall", "narrow countersunk", "wide countersunk"],
)
def test_a_usual_head_is_near_to_a_standard_one(inside, outside):
    assert is_usual_head(inside, M10)
    assert not is_usual_head(outside, M10)


def test_the_shank_outweighs_a_head_that_is_nearer_to_the_next_size():
    assert sizes(10, 17.5, 11.5) == ["M10", "M12"]
    assert sizes(10, 17.6, 11.6) == ["M12", "M10"]


def test_an_exact_head_leaves_only_a_very_near_second_size_open():
    # Countersunk, an M5 is 11.2 to its sharp edge and an M6 is 11.28 as it is made.
    assert sizes(5, 11.2) == ["M5"]
    assert sizes(5, 11.203) == ["M5", "M6"]


def test_a_rougher_head_leaves_a_farther_size_open():
    assert sizes(5, 8.33, 5) == ["M5"]
    assert sizes(5, 8.29, 5) == ["M5", "M6"]


def test_no_head_is_so_rough_that_it_leaves_a_far_size_open():
    assert sizes(10, 16.5, 10) == ["M10"]
    assert sizes(10, 16.7, 10) == ["M10", "M12"]


def test_only_a_standard_head_rules_out_the_size_that_the_shank_is_drawn_at():
    assert sizes(5, 13.8 * 1.027, 6.3) == ["M6"]
    assert sizes(5, 13.8 * 1.033, 6.3) == ["M6", "M5"]


def test_a_countersunk_head_of_two_diameters_settles_the_size():
    assert sizes(5, 12) == ["M6"]
    assert sizes(5, 12.1) == ["M6", "M5"]


def test_a_screw_has_no_very_tall_head():
    assert fastener((10, 9.2), (6, 20))
    assert not fastener((10, 10), (6, 20))


def test_a_screw_has_no_very_wide_head():
    assert fastener((63, 20), (40, 30), (24, 30))
    assert not fastener((67, 20), (40, 30), (24, 30))


def test_a_slight_step_in_a_shank_is_no_shoulder():
    assert fastener((14, 6), (9.4, 8), (8, 12)).shoulder == (9.4, 8)
    assert fastener((14, 6), (9, 8), (8, 12)).shoulder is None


def test_a_collar_that_is_nearly_as_wide_as_the_head_is_part_of_it():
    assert fastener((14.1, 5), (12, 3), (8, 20)).size.head_height == 8
    assert not fastener((14.7, 5), (12, 3), (8, 20))


def test_a_low_head_tells_a_shoulder_screw_from_a_screw_with_a_thin_thread():
    assert fastener((10, 5.2), (6, 10), (5, 10)).shoulder == (6, 10)
    assert fastener((10, 5.6), (6, 10), (5, 10)).shoulder is None


def test_a_shoulder_of_over_twice_the_thread_makes_a_stepped_shaft():
    assert fastener((24, 11), (16, 20), (8, 12))
    assert not fastener((24, 11), (16.4, 20), (8, 12))


@pytest.mark.parametrize(("depth", "is_drive"), [(0.33, True), (0.27, False)])
def test_a_scratch_in_an_odd_head_is_no_drive(depth, is_drive):
    part = stepped((15, 9), (6, 20)).cut(block(1, 8, 0, depth))
    assert as_fastener(surveyed(part)).is_plainly_screw == is_drive


# Holes and cylinders


def drilled(x, y, diameter=5):
    axis = Axis(np.array([x, y, 0.0]), Z_AXIS.direction)
    return DrilledHole(axis, (Bore(diameter, 0, 10),), True, True, frozenset())


def on_edge(share):
    """A plate with a hole so near its edge that the wall goes this share of the way round."""
    inset = 10 * math.sin(math.pi * (share - 0.5))
    return surveyed(block(40, 40, 0, 5, at=(20 - inset, 0)).cut(disc(20, 0, 5)))


def thread_crest(turns, width):
    """A helical strip of a Ø10 bore. Its width is a share of the pitch."""
    angles = np.linspace(0, turns * math.tau, 41)
    low = np.column_stack([5 * np.cos(angles), 5 * np.sin(angles), angles / math.tau])
    high = low + np.array([0, 0, width])
    halves = (low[:-1], high[:-1], low[1:]), (low[1:], high[:-1], high[1:])
    triangles = np.concatenate([np.stack(corners, axis=1) for corners in halves])
    return Survey("part", None, (Face("cylinder", Z_AXIS, 5, 0, triangles, frozenset()),))


def test_a_very_wide_bore_is_no_hole():
    assert find_holes(surveyed(ring(27.9 / 2, 20)))
    assert not find_holes(surveyed(ring(28.1 / 2, 20)))


def test_the_wall_of_a_hole_goes_over_half_way_round():
    assert find_holes(on_edge(0.52))
    assert not find_holes(on_edge(0.5))


def test_a_hole_that_breaks_far_out_of_an_edge_is_a_notch():
    assert find_holes(on_edge(0.88))[0].is_notch
    assert not find_holes(on_edge(0.92))[0].is_notch


@pytest.mark.parametrize(("inside", "outside"), [(0.46, 0.44), (0.54, 0.56)])
def test_the_end_of_a_slot_is_about_half_a_cylinder(inside, outside):
    assert _is_half(*find_cylinders(on_edge(inside)))
    assert not _is_half(*find_cylinders(on_edge(outside)))


@pytest.mark.parametrize(("miss", "is_slot"), [(0.009, True), (0.011, False)])
def test_the_walls_of_a_slot_touch_its_ends(miss, is_slot):
    part = block(70, 30, 0, 5).cut(block(30, 20 - 2 * miss, 0, 5)).cut(circle_of(2, 30, 20, 0, 5))
    assert any(hole.slot for hole in find_holes(surveyed(part))) == is_slot


def test_a_curved_slot_has_a_point_for_each_hundredth_of_a_radian():
    quarter = ring(18, 22).intersect(block(30, 30, 0, 10, at=(15, 15)))
    part = disc(60, 0, 10).cut(quarter).cut(disc(4, 0, 10, (20, 0))).cut(disc(4, 0, 10, (0, 20)))
    (hole,) = find_holes(surveyed(part))
    assert 0.009 < math.pi / 2 / (len(hole.slot) - 1) <= 0.01


@pytest.mark.parametrize(("width", "diameters"), [(13.5, [5, 13.5]), (14.5, [5])])
def test_a_very_wide_recess_is_no_counterbore(width, diameters):
    (hole,) = find_holes(surveyed(ring(2.5, 15).cut(disc(width, 6, 10))))
    assert sorted(bore.diameter for bore in hole.bores) == pytest.approx(diameters)


def test_the_crest_of_a_modelled_thread_goes_most_of_the_way_round():
    assert find_holes(thread_crest(turns=0.88, width=0.125))
    assert not find_holes(thread_crest(turns=0.82, width=0.125))


def test_the_crest_of_a_modelled_thread_is_more_than_a_line():
    assert find_holes(thread_crest(turns=1, width=0.055))
    assert not find_holes(thread_crest(turns=1, width=0.045))


def test_a_hole_is_measured_to_a_tenth_of_a_micrometre():
    assert drilled(0, 0, 5.00004).along_z().bores[0].diameter == 5
    assert drilled(0, 0, 5.00006).along_z().bores[0].diameter == 5.0001


@pytest.mark.parametrize(("lost", "lengths"), [(0.026, 1), (0.034, 2)])
def test_a_cylinder_that_has_lost_little_area_is_whole(lost, lengths):
    sawn_half_way = disc(40, 0, 10).cut(block(40, 40, 5, 5 + 20 * lost, at=(20, 0)))
    (cylinder,) = find_cylinders(surveyed(sawn_half_way))
    assert len(cylinder.walled(0.9)) == lengths


# Bolt circles


@pytest.mark.parametrize(("inside", "outside"), [((0.14, 0), (0.16, 0)), ((0, 0.14), (0, 0.16))])
def test_a_hole_near_to_its_place_is_on_the_pattern(inside, outside):
    others = [(0, 50), (-50, 0), (0, -50)]
    assert places_filled(np.array([*others, np.add((50, 0), inside)]), 4, 50) == 4
    assert places_filled(np.array([*others, np.add((50, 0), outside)]), 4, 50) == 3


@pytest.mark.parametrize(("strays", "filled"), [(11, 4), (12, 1)])
def test_a_pattern_is_looked_for_from_the_first_dozen_holes(strays, filled):
    angles = [*(5 + 3 * i for i in range(strays)), 0, 90, 180, 270]
    assert places_filled(np.array([polar(50, angle) for angle in angles]), 4, 50) == filled


@pytest.mark.parametrize(("nearer", "circles"), [(6, 1), (7, 0)])
def test_a_circle_is_found_if_few_like_holes_are_nearer_than_its_own(nearer, circles):
    rows = [(0, 1.0), (120, 1.3), (240, 1.7)]
    places = [polar(50 + i * step, angle) for angle, step in rows for i in range(nearer + 1)]
    assert len(list(circle_axes([drilled(*at, 0.5) for at in places], 49.5, 50.5))) == circles


# Bodies


@pytest.mark.parametrize(("radius", "inside", "outside"), [(15, 3.8, 4.2), (60, 5.7, 6.3)])
def test_only_a_narrow_gap_is_a_clamp_slit(radius, inside, outside):
    clamp = ring(radius, radius + 15).cut(along_x(disc(4, -8, 8), radius + 8, 5))
    assert find_slits(surveyed(clamp.cut(block(inside, 100, 0, 10, at=(0, 50)))))
    assert not find_slits(surveyed(clamp.cut(block(outside, 100, 0, 10, at=(0, 50)))))


@pytest.mark.parametrize(("radius", "inside", "outside"), [(15, 6.8, 7.2), (40, 9.6, 10.4)])
def test_a_hole_that_is_wide_for_its_place_is_not_for_a_screw(radius, inside, outside):
    plate = disc(2 * radius + 20, 0, 10)
    assert measured(plate.cut(disc(inside, 0, 10, (radius, 0)))).holes
    assert not measured(plate.cut(disc(outside, 0, 10, (radius, 0)))).holes


@pytest.mark.parametrize(("count", "radius"), [(3, 45), (1, 90)], ids=["circle", "stray"])
@pytest.mark.parametrize(("diameter", "is_wall"), [(8.6, True), (9.4, False)])
def test_a_wall_is_measured_across_small_holes_only(count, radius, diameter, is_wall):
    part = disc(2 * radius + 20, 0, 10).cut(circle_of(count, 2 * radius, diameter, 0, 10))
    assert measured(part).core.contains(shapely.Point(radius, 5)) == is_wall


@pytest.mark.parametrize(("diameter", "passages"), [(9.6, 1), (10.4, 0)])
def test_a_very_wide_radial_hole_is_no_grease_port(diameter, passages):
    part = block(10, 14, 0, 14, at=(20, 0)).cut(along_x(disc(diameter, 10, 30), 0, 7))
    assert len(measured(part).passages) == passages


# The probe


def test_a_rod_that_grazes_a_wall_does_not_meet_it():
    probe = SolidProbe(surveyed(block(10, 10, 0, 10, at=(-5, 0))))
    assert probe.meets_rod((2 - 0.033, 0), Bore(4, 0, 10))
    assert not probe.meets_rod((2 - 0.027, 0), Bore(4, 0, 10))


@pytest.mark.parametrize(
    ("degrees", "distance", "slides"), [(1, 1.6, True), (1, 1.9, False), (2, 1.9, True)]
)
def test_a_ring_is_pushed_every_second_degree(degrees, distance, slides):
    # One degree off the channel, a ring grazes its wall until it has gone 1.72.
    channel = spun(block(40, 40, 0, 8).cut(block(30, 10, 0, 8)), degrees)
    assert SolidProbe(surveyed(channel)).lets_slide(Bore(10, 0, 8), True, distance) == slides


@pytest.mark.parametrize(("low", "slides"), [(0.95, False), (1.05, True)])
def test_a_seat_is_tried_at_each_eighth_of_its_length(low, slides):
    land = ring(5, 10, 1.95 - low).translate((0, 0, low))
    assert SolidProbe(surveyed(land)).lets_slide(Bore(10, 0, 8), True, 1) == slides


# Sections and surveys


def test_a_wide_crack_between_faces_is_refused():
    def section(crack):
        part, lift = surveyed(block(10, 10, 0, 10)), np.eye(4)
        lift[2, 3] = crack
        faces = (face.moved(lift) if face.axis.direction[2] > 0.5 else face for face in part.faces)
        return half_section(replace(part, faces=tuple(faces)), set(), 0.1)

    assert section(0.09).area == pytest.approx(50, abs=1)
    with pytest.raises(InputError, match="gaps"):
        section(0.11)


def fillet_chords(radius):
    part = surveyed(disc(20, 0, 10).edges(">Z").fillet(radius))
    r, z = shapely.get_coordinates(half_section(part, set(part.faces), 0.1)).T
    return len(set(z[(r > 1) & (z > 10.000001 - radius)].round(6)))


def test_the_chords_of_a_fillet_stray_by_up_to_a_micrometre():
    assert 0.0008 < 5 * (1 - math.cos(math.pi / 4 / fillet_chords(5))) <= 0.001


def test_even_a_tiny_fillet_has_eight_chords():
    assert fillet_chords(0.05) == 8


def test_a_tiny_cylinder_is_meshed_with_eighteen_sides():
    (cylinder,) = find_cylinders(surveyed(disc(0.5, 0, 1)))
    assert len(cylinder.faces[0].triangles) == 2 * 18


def test_only_a_sliver_may_fail_to_mesh(monkeypatch):
    def without_the_end(face):
        triangles = triangles_of(face)
        return triangles if triangles[..., 2].max() > 1 else None

    monkeypatch.setattr("crbgeom.measure.survey.triangles_of", without_the_end)
    assert len(surveyed(block(0.1, 0.09, 0, 5)).faces) == 5
    with pytest.raises(InputError, match="broken faces"):
        surveyed(block(0.1, 0.11, 0, 5))


@pytest.mark.parametrize(("tilt", "is_parallel"), [(0.9e-4, True), (1.1e-4, False)])
def test_a_slightly_tilted_axis_is_parallel(tilt, is_parallel):
    axis = Axis(np.zeros(3), np.array([math.sin(tilt), 0, math.cos(tilt)]))
    assert axis.is_parallel(Z_AXIS) == is_parallel
