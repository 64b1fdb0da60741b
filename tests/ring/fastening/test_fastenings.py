"""What a line of holes is for, on plates that are described without the CAD kernel.

The diameters are the tap drills and ISO 273 clearance holes: M4 is 3.3 and 4.5, M5 is 4.2 and 5.5,
and M6 is 5 and 6.6.
"""

import random
from dataclasses import replace

import pytest
from shapely import box

from crbgeom.catalog import screw_size
from crbgeom.catalog.screws import known_screw_sizes
from crbgeom.fastening import Screw, find_fastenings, joined_to
from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.turned import Fitting, polar, spaced

CIRCLE = [polar(40, angle) for angle in spaced(4)]
BETWEEN = [polar(40, angle) for angle in spaced(2, 45)]


def holes(*bores, at=CIRCLE, blind=False, **more):
    """Drilled from above. Each bore is (diameter, low, high), the lowest first."""
    return [Hole(centre, tuple(Bore(*b) for b in bores), not blind, True, **more) for centre in at]


def plate(name, low, high, drilled=()):
    return Body(name, box(0, low, 60, high), box(0, low, 60, high), tuple(drilled))


def cover(diameter, *more):
    return plate("cover", 0, 8, [*holes((diameter, 0, 8)), *more])


def base(diameter, *more, blind=True):
    drilled = holes((diameter, -12 if blind else -20, 0), blind=blind)
    return plate("base", -20, 0, [*drilled, *more])


def hardware(name, outside, bore, low, high):
    region = box(40 - outside / 2, low, 40 + outside / 2, high)
    return Body(name, region, region, tuple(holes((bore, low, high), at=CIRCLE[:1])))


def screw(size="M4", length=16, z=8):
    return Screw("outer", screw_size(size), length, CIRCLE[0], z, -1)


def readings(*bodies):
    return {(each.kind, each.size and each.size.name) for each in find_fastenings(bodies)}


def drawn(one_screw, *bodies):
    return find_fastenings(bodies, [one_screw])[0]


@pytest.mark.parametrize(
    ("clearance", "below", "blind", "kind", "size"),
    [
        (4.5, 3.3, True, "thread", "M4"),
        (4.5, 4, True, "thread", "M4"),
        (5.5, 5, True, "thread", "M5"),
        (6.6, 5, True, "thread", "M6"),
        (4.5, 4.5, False, "nut", "M4"),
        (4.5, 5.6, True, "insert", "M4"),
        (3.4, 4.2, True, "insert", "M3"),
        (0.177 * 25.4, 0.136 * 25.4, True, "thread", "#8-32"),
        (0.266 * 25.4, 0.213 * 25.4, True, "thread", "1/4-28"),
        (4.5, 4.5, True, "none", None),
        (4.5, 4.2, True, "none", None),
        (6.6, 6.6, True, "none", None),
        (3.3, 3.3, True, "none", None),
    ],
)
def test_two_holes_say_which_screw_they_are_for(clearance, below, blind, kind, size):
    assert readings(cover(clearance), base(below, blind=blind)) == {(kind, size)}


def test_no_insert_is_assumed_in_steel():
    assert readings(cover(4.5), replace(base(5.6), material=STEEL)) == {("none", None)}


def test_a_reamed_mouth_calls_for_a_shoulder_screw():
    stepped = plate("base", -20, 0, holes((3.3, -16, -4), (6, -4, 0), blind=True))
    found = find_fastenings([cover(6), stepped])[0]
    assert (found.kind, found.size.name, found.screw.shoulder) == ("shoulder", "M4", (6, 12))


def test_an_undrawn_screw_passes_the_whole_stack():
    table = plate("table", 8, 20, holes((4.5, 8, 20)))
    found = find_fastenings([base(3.3), table, cover(4.5)])[0]
    assert [body.name for body in found.bodies] == ["table", "cover", "base"]
    assert (found.grip, found.screw.length, found.engaged) == (20, 30, 10)


def test_the_head_stays_in_a_counterbore_under_a_further_plate():
    sunk = plate("cover", 0, 8, holes((4.5, 0, 3), (8, 3, 8)))
    found = find_fastenings([base(3.3), sunk, plate("table", 8, 20, holes((4.5, 8, 20)))])[0]
    assert ([body.name for body in found.bodies], found.grip) == (["cover", "base"], 3)


def test_a_plate_without_holes_stops_the_screw():
    lifted = plate("table", 8, 20, holes((4.5, 8, 20)))
    assert readings(base(3.3), plate("spacer", 0, 8), lifted) == set()


@pytest.mark.parametrize(("pin", "blind"), [(4, True), (6, True), (6.2, True), (5, False)])
def test_equal_holes_beside_screws_are_for_dowels(pin, blind):
    above = holes((pin, 0, 8), at=BETWEEN)
    below = holes((pin, -8 if blind else -20, 0), at=BETWEEN, blind=blind)
    assert readings(cover(4.5, *above), base(3.3, *below)) == {("thread", "M4"), ("dowel", None)}


@pytest.mark.parametrize(
    ("at", "above", "below"), [((0, 0), 22, 20), ((0, 0), 9, 9), ((20, 0), 9, 9)]
)
def test_a_cable_bore_is_no_screw_hole(at, above, below):
    top = plate("cover", 0, 8, holes((above, 0, 8), at=[at]))
    bottom = plate("base", -20, 0, holes((below, -20, 0), at=[at]))
    assert readings(top, bottom) == {("none", None)}


def test_one_central_screw_holds_a_cap():
    top = plate("cover", 0, 8, holes((9, 0, 8), at=[(0, 0)]))
    bottom = plate("base", -20, 0, holes((6.8, -18, 0), at=[(0, 0)], blind=True))
    assert readings(top, bottom) == {("thread", "M8")}


@pytest.mark.parametrize(("shift", "count"), [(2.5, 1), (4, 0)])
def test_a_screw_may_lie_anywhere_along_a_slot(shift, count):
    slot = holes((4.5, 0, 8), at=[(40, shift)], slot=((40, shift - 3), (40, shift + 3)))
    assert len(find_fastenings([plate("cover", 0, 8, slot), base(3.3)])) == count


@pytest.mark.parametrize(
    ("size", "clearance", "below", "blind", "kind"),
    [
        ("M4", 4.5, 3.3, True, "thread"),
        ("M5", 5.5, 5, True, "thread"),
        ("M4", 4.5, 5.6, True, "insert"),
        ("M4", 4.5, 4.5, False, "none"),
        ("M4", 4.5, 5.5, False, "none"),
        ("M4", 5.5, 4.2, True, "none"),
        ("M3", 4.5, 3.3, True, "none"),
        ("M3", 4.5, 4, True, "none"),
        ("M5", 6.6, 5, True, "none"),
    ],
)
def test_a_drawn_screw_must_meet_a_thread_of_its_size(size, clearance, below, blind, kind):
    assert drawn(screw(size), cover(clearance), base(below, blind=blind)).kind == kind


def test_a_screw_that_is_too_short_engages_nothing():
    found = drawn(screw(length=6), cover(4.5), base(3.3))
    assert (found.tapped.name, found.engaged) == ("base", 0)


def test_a_washer_at_the_nominal_size_is_not_the_thread():
    washer, nut = hardware("washer", 9, 4, 8, 8.8), hardware("nut", 8.1, 4, -23.2, -20)
    found = drawn(screw(length=35, z=8.8), nut, cover(4.5), washer, base(4.5, blind=False))
    assert (found.kind, found.hardware, found.under_head.body.name) == (
        "nut",
        (washer, nut),
        "cover",
    )
    assert found.engaged == pytest.approx(3.2)


def test_a_drawn_insert_joins_the_part_that_it_is_in():
    top, bottom, insert = cover(4.5), base(5.6), hardware("insert", 6.3, 3.3, -8.2, 0)
    for found in (drawn(screw(), top, bottom, insert), find_fastenings([insert, top, bottom])[-1]):
        assert (found.kind, found.tapped, found.awaits_insert) == ("insert", insert, False)
        assert joined_to(top, [found]) == {top, bottom, insert}


def test_a_described_insert_is_not_assumed():
    fitting = Fitting("insert", "M4", 6.3, -6, 0)
    bottom = plate("base", -20, 0, holes((5.6, -12, 0), blind=True, fitting=fitting))
    found = drawn(screw(), cover(4.5), bottom)
    assert (found.kind, found.engaged, found.awaits_insert) == ("insert", 6, False)


def test_dowels_join_nothing():
    top = plate("cover", 0, 8, holes((6, 0, 8), at=BETWEEN))
    bottom = base(3.3, *holes((6.1, -8, 0), at=BETWEEN, blind=True))
    assert joined_to(top, find_fastenings([top, bottom])) == {top}


def test_inch_sizes_agree_with_the_formula_for_numbered_screws():
    numbered = [size for size in known_screw_sizes() if size.name.startswith("#")]
    assert len(numbered) == 10
    for size in numbered:
        number, threads = map(int, size.name[1:].split("-"))
        assert size.diameter == pytest.approx((0.06 + 0.013 * number) * 25.4, abs=0.001)
        assert size.tap_drill == pytest.approx(size.diameter - 25.4 / threads, abs=0.1)
        assert size.diameter < size.fine < size.medium < size.coarse < size.head


@pytest.mark.parametrize("seed", range(20))
def test_the_order_of_parts_and_holes_and_their_turn_change_nothing(seed):
    rng = random.Random(seed)
    sizes = [3.3, 4, 4.2, 4.5, 5, 5.5, 5.6, 6, 6.6]
    layers = [(f"plate {i}", -8 * i - 8, -8 * i) for i in range(3)]
    bores = [(rng.choice(sizes), rng.choice(sizes)) for _ in layers]

    def read(turn):
        bodies = []
        for (name, low, high), pair in zip(layers, bores, strict=True):
            places = [spaced(4, turn), spaced(2, turn + 45)]
            drilled = [
                hole
                for diameter, angles in zip(pair, places, strict=True)
                for hole in holes((diameter, low, high), at=[polar(40, a) for a in angles])
            ]
            bodies.append(plate(name, low, high, rng.sample(drilled, len(drilled))))
        found = find_fastenings(rng.sample(bodies, len(bodies)))
        return sorted(
            (f.kind, (f.size and f.size.name) or "", [b.name for b in f.bodies]) for f in found
        )

    assert read(0) == read(rng.uniform(0, 360)) != []
