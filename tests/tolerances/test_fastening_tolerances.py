"""Each limit by which holes are read as fastenings, from just inside and just outside it."""

import pytest
from shapely import Polygon, box

from crbgeom.catalog.screws import screw_size
from crbgeom.fastening import Screw, find_fastenings, hole_sizes
from crbgeom.fastening.break_out import break_out
from crbgeom.fastening.undrawn import has_head_seat
from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.plane import strikes

M4, M5, M10 = map(screw_size, ("M4", "M5", "M10"))
PLACE = (40, 0)


def hole(diameter, low=0, high=10, at=PLACE, blind=False, **more):
    """A blind hole is open at its low end, where the screws come from."""
    return Hole(at, (Bore(diameter, low, high),), True, not blind, **more)


def plate(name, *sizes, **more):
    return plate_with(name, hole(*sizes, **more))


def plate_with(name, drilled):
    section = box(0, drilled.end(-1), 100, drilled.end(1))
    return Body(name, section, section, (drilled,))


def hardware(name, outside, bore, low, high):
    section = box(PLACE[0] - outside / 2, low, PLACE[0] + outside / 2, high)
    return Body(name, section, Polygon(), (hole(bore, low, high),))


def sleeve(bore, outside):
    """On the bearing's axis."""
    section = box(bore / 2, 0, outside / 2, 10)
    return Body("sleeve", section, section, (hole(bore, at=(0, 0)),))


def followed(size, *bodies):
    """The fastening of a screw that is drawn with its head on z = 0 and its tip upwards."""
    return find_fastenings(bodies, [Screw("outer", size, 20, PLACE, 0, 1)])[0]


def assumed(*bodies):
    """The likeliest fastening of holes with no screw drawn in them."""
    return find_fastenings(bodies)[0]


@pytest.mark.parametrize(("gap", "tapped"), [(1.4, "base"), (1.6, "cover")])
def test_a_hole_close_under_the_head_is_not_the_thread(gap, tapped):
    parts = plate("cover", 4.2, gap, 8), plate("base", 4.2, 8, 25)
    assert followed(M5, *parts).tapped.name == tapped


@pytest.mark.parametrize(("opening", "is_held"), [(9.8, True), (10.2, False)])
def test_a_screw_does_not_hold_a_part_whose_opening_is_wide(opening, is_held):
    spacer = plate("spacer", opening, 5, 10)
    found = followed(M4, plate("cover", 4.5, 0, 5), spacer, plate("base", 3.3, 10, 25))
    assert (spacer in found.bodies) == is_held


@pytest.mark.parametrize(("pocket", "kind"), [(6.18, "insert"), (6.22, "nut")])
def test_an_insert_fills_its_hole_and_a_sunk_nut_does_not(pocket, kind):
    parts = plate("cover", 4.5, 0, 10), plate("base", pocket, 10, 25)
    assert followed(M4, *parts, hardware("fitting", 6, 3.3, 10, 16)).kind == kind


@pytest.mark.parametrize(("offset", "count"), [(0.45, 1), (0.55, 0)])
def test_holes_a_little_out_of_line_are_for_one_screw(offset, count):
    parts = plate("cover", 4.5, 0, 5, at=(40, offset)), plate("base", 3.3, 5, 20)
    assert len(find_fastenings(parts)) == count


@pytest.mark.parametrize(("gap", "count"), [(145, 1), (155, 0)])
def test_no_screw_is_assumed_across_a_long_gap(gap, count):
    parts = plate("cover", 4.5, -5, 0), plate("base", 3.3, gap, gap + 15)
    assert len(find_fastenings(parts)) == count


@pytest.mark.parametrize(("diameter", "is_too_wide"), [(13.9, False), (14.1, True)])
def test_a_clearance_hole_must_leave_the_head_a_seat(diameter, is_too_wide):
    assert hole_sizes.is_too_wide(diameter, M10) == is_too_wide


@pytest.mark.parametrize(("diameter", "is_thread"), [(8.05, True), (7.98, False)])
def test_a_thread_may_be_drawn_as_narrow_as_the_root_of_its_screw(diameter, is_thread):
    assert hole_sizes.takes_thread(hole(diameter), M10) == is_thread


@pytest.mark.parametrize(("diameter", "size"), [(4.2045, M5), (4.2055, None)])
def test_a_tap_drill_is_known_by_its_tabled_diameter(diameter, size):
    assert hole_sizes.drilled_for(hole(diameter)) == size


@pytest.mark.parametrize(("diameter", "name"), [(5.1072, "1/4-20"), (5.1078, "M6")])
def test_an_inch_thread_must_match_its_table_more_closely(diameter, name):
    assert [size.name for size in hole_sizes.thread_sizes(hole(diameter))] == [name]


def awaits_insert(size, clearance, diameter, depth=8):
    base = plate("base", diameter, 0, depth, blind=True)
    return hole_sizes.insert_seat(base, base.holes[0], size, clearance) is not None


@pytest.mark.parametrize(("clearance", "is_seat"), [(5.27, True), (5.33, False)])
def test_the_hole_for_an_insert_is_wider_than_the_clearance_hole(clearance, is_seat):
    assert awaits_insert(M4, clearance, 5.6) == is_seat


@pytest.mark.parametrize(("diameter", "is_seat"), [(6.647, True), (6.651, False)])
def test_a_larger_thread_near_the_usual_insert_hole_is_taken_for_one(diameter, is_seat):
    # Both are the minor diameter of M8, and an M5 insert usually takes Ø6.4.
    assert awaits_insert(M5, 5.5, diameter) == is_seat


@pytest.mark.parametrize(("height", "has_room"), [(2.9, True), (2.7, False)])
def test_an_insert_or_a_trapped_nut_needs_room_along_the_hole(height, has_room):
    assert awaits_insert(M4, 4.5, 5.6, depth=height) == has_room
    crossed = Hole(PLACE, (Bore(4.5, -5, 0), Bore(4.5, height, 10)), True, False)
    assert hole_sizes.has_nut_trap(crossed, M4) == has_room


def reamed(mouth):
    """An M5 thread under a wider mouth."""
    return Hole(PLACE, (Bore(mouth, 0, 4), Bore(4.2, 4, 14)), True, False)


@pytest.mark.parametrize(("mouth", "is_seat"), [(8.4, True), (8.6, False)])
def test_a_shoulder_is_not_much_wider_than_its_thread(mouth, is_seat):
    assert bool(hole_sizes.shoulder_seat(reamed(mouth), M5, mouth, 1)) == is_seat


@pytest.mark.parametrize(("clearance", "is_seat"), [(8.23, True), (8.27, False)])
def test_the_holes_for_a_shoulder_have_one_diameter(clearance, is_seat):
    assert bool(hole_sizes.shoulder_seat(reamed(8), M5, clearance, 1)) == is_seat


@pytest.mark.parametrize(("outside", "is_hardware"), [(13, True), (13.4, False)])
def test_a_washer_is_not_much_wider_than_its_hole(outside, is_hardware):
    assert hole_sizes.is_hardware(hardware("washer", outside, 4, 0, 1)) == is_hardware


@pytest.mark.parametrize(("outside", "is_hardware"), [(24, True), (26, False)])
def test_a_wide_ring_on_the_axis_is_no_washer(outside, is_hardware):
    assert hole_sizes.is_hardware(sleeve(10, outside)) == is_hardware


@pytest.mark.parametrize(("wall", "fault"), [(0.044, None), (0.036, "through its side")])
def test_a_mere_skin_round_a_thread_is_no_wall(wall, fault):
    part = sleeve(5, 5 + 2 * wall)
    assert break_out(part, part.holes[0], Bore(5, 0, 10)) == fault


def is_struck(head, aside=-20, above=0):
    """Whether a head under z = 0 meets a part that begins so far from its centre and its seat."""
    section = box(PLACE[0] + aside, -30, 100, -above)
    return bool(strikes(Body("lid", section, section), PLACE, head))


@pytest.mark.parametrize(("room", "is_too_low"), [(5.7, False), (5.3, True)])
def test_an_assumed_screw_needs_only_the_room_of_a_button_head(room, is_too_low):
    screw = assumed(plate("cover", 11, 0, 10), plate("base", 8.5, 10, 40)).screw
    assert is_struck(screw.with_lowest_head.head, above=room) == is_too_low


@pytest.mark.parametrize(
    ("aside", "above", "is_too_close"),
    [(6.2, 0, False), (5.8, 0, True), (0, 5.8, False), (0, 5.4, True)],
)
def test_an_assumed_shoulder_screw_needs_room_for_its_head(aside, above, is_too_close):
    tapped = Hole(PLACE, (Bore(8, 5, 9), Bore(5, 9, 20)), True, False)
    found = assumed(plate("cover", 8, 0, 5), plate_with("base", tapped))
    assert found.kind == "shoulder"
    assert is_struck(found.screw.head, aside, above) == is_too_close


@pytest.mark.parametrize(("height", "kind"), [(2.1, "nut"), (1.9, "thread")])
def test_a_nut_in_place_of_the_head_is_thicker_than_a_washer(height, kind):
    nut = hardware("nut", 8, 4.2, -height, 0)
    assert assumed(nut, plate("cover", 5.5, 0, 5), plate("base", 4.2, 5, 20)).kind == kind


@pytest.mark.parametrize(("cone", "is_seat"), [(8.6, True), (8.4, False)])
def test_a_countersink_is_wider_than_a_chamfer(cone, is_seat):
    assert has_head_seat(hole(5.5, countersinks=(cone, 0)), M5, 1) == is_seat


# Where a line of holes can be read in two ways, each oddity is weighed against another.


@pytest.mark.parametrize(("drilled", "tapped"), [(4.38, "base"), (4.42, "middle")])
def test_a_hole_near_the_tap_drill_is_a_likelier_thread_than_a_nominal_one(drilled, tapped):
    parts = plate("cover", 5.5, 0, 5), plate("middle", 5, 5, 10), plate("base", drilled, 10, 20)
    assert assumed(*parts).tapped.name == tapped


@pytest.mark.parametrize(("wide", "under_head"), [(27.1, "wide"), (27.8, "tight")])
def test_a_wide_clearance_hole_is_likelier_than_a_tight_one(wide, under_head):
    # The M20 thread is too short to take a screw from each end.
    parts = plate("tight", 20.9, 0, 10), plate("base", 17.5, 10, 25), plate("wide", wide, 25, 35)
    assert assumed(*parts).under_head.body.name == under_head


@pytest.mark.parametrize(("wide", "kind"), [(17, "thread"), (17.7, "insert")])
def test_an_insert_is_assumed_only_where_a_thread_suits_badly(wide, kind):
    # Ø9.6 is an odd M10 thread from below, or the seat of an M8 insert from above.
    below = hardware("washer", 24, 11, -2, 0), plate("wide", wide, 0, 10)
    parts = *below, plate("base", 9.6, 10, 18), plate("cover", 9, 18, 28)
    assert find_fastenings(parts, required=dict.fromkeys(below, M10))[0].kind == kind


@pytest.mark.parametrize(("bore", "tapped"), [(18.6, "insert"), (18.74, "middle")])
def test_a_drawn_insert_is_the_thread_unless_its_bore_is_far_off(bore, tapped):
    parts = plate("cover", 22, 0, 10), plate("middle", 20, 10, 20)
    base = plate("base", 26, 20, 50, blind=True)
    assert assumed(*parts, base, hardware("insert", 26, bore, 20, 45)).tapped.name == tapped
