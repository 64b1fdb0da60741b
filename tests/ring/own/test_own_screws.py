"""Screws, nuts, inserts, slots and dowels in a user's own parts, as designers draw them.

The clamped joint is RB5013's outer side, with eight M4 on PCD 92. The flange's top is at z = 27.5,
and the housing's at z = 19. The bolted one is RU85: M5 on PCD 105 and, tapped, on PCD 65.
"""

import cadquery as cq
import pytest
from own_shapes import askew, block, check, circle_of, disc, failed, flange, housing, spun, turned

from crbgeom.geometry.turned import polar, spaced
from crbgeom.measure.fasteners import as_fastener
from crbgeom.measure.holes import holes_along_z
from crbgeom.measure.survey import survey

SCREW_RULES = {"bolt-pattern", "thread-engagement", "screw-count", "screw-size", "screw-access"}


def tapped_housing(hole=3.3, low=8, count=8):
    return housing().cut(circle_of(count, 92, hole, low, 19))


def cap_screw(diameter, length, head=None):
    head = disc(head or 1.7 * diameter, 0, diameter)
    return head.union(disc(diameter, -length, 0))


def hexagon(flats, low, high):
    return cq.Workplane(origin=(0, 0, low)).polygon(6, flats / 0.866025).extrude(high - low)


def placed(part, z, pcd=92, count=8):
    return [part.val().translate((*polar(pcd / 2, angle), z)) for angle in spaced(count)]


def assembly(designation, *parts):
    solids = [part.val() if isinstance(part, cq.Workplane) else part for part in parts]
    return check(designation, assembly=askew(cq.Workplane(obj=cq.Compound.makeCompound(solids))))


def clamped(seat, *more, hole=4.5):
    ring = disc(80, 6, 19).cut(disc(50, 6, 19))
    return assembly("RB5013", ring, seat, flange(hole=hole).translate((0, 0, 19)), *more)


def faults(report):
    """What the screw rules and `interference` find wrong, as (rule, status)."""
    rules = SCREW_RULES | {"interference"}
    found = (f for f in report.findings if f.rule in rules and f.status in ("fail", "warn"))
    return [(f.rule, f.status) for f in found]


def said(report, rule):
    return " ".join(finding.message for finding in report.findings if finding.rule == rule)


def slots(count, pcd, angle, low=-8, length=10):
    slot = cq.Workplane(origin=(pcd / 2, 0, low)).slot2D(length, 5.5, angle).extrude(-low)
    return cq.Workplane(obj=cq.Compound.makeCompound([spun(slot, a).val() for a in spaced(count)]))


def ru_plate():
    return disc(140, -8, 0).cut(disc(95, -8, 0))


@pytest.mark.parametrize(
    ("part", "size", "length", "shoulder"),
    [
        (cap_screw(4, 16), "M4", 16, None),
        (cap_screw(0.19 * 25.4, 12.7, head=7.92), "#10-24", 12.7, None),
        (cap_screw(6.35, 19.05, head=9.525), "1/4-20", 19.05, None),
        (hexagon(10, 0, 4).union(disc(6, -20, 0)), "M6", 20, None),
        (turned((0, 0), (4.48, 0), (2, -2.48), (2, -12), (0, -12)), "M4", 12, None),
        (disc(7.6, 0, 2.2).faces(">Z").fillet(1.8).union(disc(4, -10, 0)), "M4", 10, None),
        (cap_screw(6, 12).union(disc(4.917, -30, 0)), "M6", 30, None),
        (disc(10, 0, 4.5).union(disc(6, -12, 0)).union(disc(4, -20, 0)), "M4", 20, (6, 12)),
        (disc(10, 0, 4.5).union(disc(6, -12, 0)).union(disc(5, -21, 0)), "M5", 21, (6, 12)),
    ],
    ids=["cap", "inch", "quarter", "hex", "flat", "button", "plain shank", "6 on M4", "6 on M5"],
)
def test_screws_are_known_by_their_shape(part, size, length, shoulder):
    found = as_fastener(survey("screw", askew(part).wrapped))
    assert (found.size.name, found.shoulder) == (size, shoulder)
    assert found.length == pytest.approx(length, abs=0.001)


def test_straight_curved_and_blind_slots_are_measured():
    start, middle, end = (polar(30, angle) for angle in (80, 100, 120))
    path = cq.Workplane().moveTo(*start).threePointArc(middle, end).offset2D(2.25)
    straight = cq.Workplane(origin=(-20, -20, 4)).slot2D(12, 6.6).extrude(6)
    part = block(100, 100, 0, 10).cut(path.extrude(10)).cut(straight)
    found = holes_along_z(survey("plate", part.val().wrapped))
    curved, blind = sorted(found, key=lambda hole: hole.narrowest)
    assert (curved.narrowest, curved.is_through) == ((4.5, 0, 10), True)
    assert curved.offset(polar(30, 87)) == pytest.approx(0, abs=0.001)
    assert (blind.narrowest, blind.open_low, blind.centre) == ((6.6, 4, 10), False, (-20, -20))
    assert blind.offset((-15, -20)) == pytest.approx(5 - (12 - 6.6) / 2)


@pytest.mark.parametrize(
    ("pcd", "angle", "failures"),
    [(105, 90, set()), (108, 0, set()), (109, 90, {"bolt-pattern"}), (111, 0, {"bolt-pattern"})],
)
def test_a_bolted_ring_may_lie_on_slots(pcd, angle, failures):
    piloted = ru_plate().union(disc(140, 0, 3).cut(disc(120, 0, 3)))
    report = check("RU85", housing=askew(spun(piloted.cut(slots(8, pcd, angle)), 11)))
    assert failed(report) == failures


def test_radial_slots_place_a_plate_that_has_no_pilot():
    assert not failed(check("RU85", housing=askew(ru_plate().cut(slots(8, 108, 0)))))


def test_holes_for_inserts_warn_that_the_inserts_are_assumed():
    report = check(housing=tapped_housing(5.6, 10), outer_flange=flange())
    assert faults(report) == [("bolt-pattern", "warn")]
    assert "heat-set inserts are assumed" in said(report, "bolt-pattern")


def test_drawn_inserts_settle_it():
    insert = disc(5.6, -8, 0).cut(disc(3.3, -8, 0))
    screws = placed(cap_screw(4, 16), 27.5)
    assert faults(clamped(tapped_housing(5.6, 10), *placed(insert, 19), *screws)) == []


@pytest.mark.parametrize(
    ("seat", "clearance", "cause"),
    [(tapped_housing(4.5, 0), 4.5, "is Ø4.5"), (tapped_housing(4.2), 5.5, "for an M5 thread")],
    ids=["drilled through", "a size too small"],
)
def test_screws_that_meet_no_thread_fail_once(seat, clearance, cause):
    report = clamped(seat, *placed(cap_screw(4, 16), 27.5), hole=clearance)
    assert faults(report) == [("thread-engagement", "fail")]
    assert cause in said(report, "thread-engagement")


def test_bolts_with_washers_and_nuts_hold():
    washer, nut = disc(9, 0, 0.8).cut(disc(4.3, 0, 1)), hexagon(7, -3.2, 0).cut(disc(3.3, -4, 0))
    bought = [*placed(washer, 27.5), *placed(nut, 0), *placed(cap_screw(4, 35), 28.3)]
    report = clamped(tapped_housing(4.5, 0), *bought)
    assert faults(report) == []
    assert "engage 3.2" in said(report, "thread-engagement")


def test_an_insert_is_the_thread_even_with_a_tap_drill_under_it():
    seat = tapped_housing(low=4).cut(circle_of(8, 92, 5.6, 10, 19))
    report = clamped(seat, *placed(disc(5.6, -8, 0).cut(disc(4, -8, 0)), 19))
    assert (faults(report), "an insert needs 3.2" in said(report, "thread-engagement")) == (
        [],
        True,
    )


def test_studs_with_nuts_stand_in_for_screws():
    nut = hexagon(7, 0, 3.2).cut(disc(3.3, 0, 4))
    report = clamped(tapped_housing(), *placed(nut, 27.5), *placed(disc(3.3, 0, 22), 10))
    assert faults(report) == []


@pytest.mark.parametrize(("length", "status"), [(19.5, "warn"), (19.51, "fail")])
def test_a_screw_is_judged_where_it_sits_once_it_is_tight(length, status):
    """The heads are drawn 3 above the flange. Its top is 19.5 above the bottoms of the holes."""
    report = clamped(tapped_housing(), *placed(cap_screw(4, length), 30.5))
    assert ("thread-engagement", status) in faults(report)
    assert "stand 3 off their seats" in said(report, "thread-engagement")
    assert report.ok == (status == "warn")


def test_a_split_washer_keeps_the_head_where_it_is_drawn():
    washer = disc(7.6, 0, 1).cut(disc(4.1, 0, 1)).cut(block(9, 9, 0, 1, at=(4.5, 4.5)))
    bought = *placed(washer, 27.5), *placed(cap_screw(4, 20), 28.5)
    assert faults(clamped(tapped_housing(), *bought)) == []


def test_one_central_screw_holds_a_cap_but_is_too_few():
    shaft = turned((0, 0), (28, 0), (28, 20), (25, 20), (25, 33), (0, 33)).cut(disc(4.2, 20, 33))
    cap = turned((2.75, 0.5), (25.5, 0.5), (25.5, 0), (28, 0), (28, 8), (2.75, 8))
    report = check(shaft=shaft, inner_flange=cap)
    assert faults(report) == [("screw-count", "warn")]
    assert "meets the central screw hole" in said(report, "bolt-pattern")


def test_inch_screws_are_judged_by_their_own_diameter():
    report = clamped(tapped_housing(0.136 * 25.4), *placed(cap_screw(4.166, 11.1, 6.86), 27.5))
    (finding,) = (f for f in report.failures if f.rule in SCREW_RULES)
    assert (finding.rule, finding.measured, finding.limit) == ("thread-engagement", 2.6, 4.166)


def test_an_assumed_screw_lies_flush_in_a_countersink():
    cone = turned((0, 0), (4.5, 0), (0, -4.5))
    sunk = flange().cut(cq.Compound.makeCompound(placed(cone, 8.5))).translate((0, 0, 19))
    ring = disc(80, 6, 19).cut(disc(50, 6, 19))
    wide = turned((10, 6), (25, 6), (25, 19), (28, 19), (28, 28.5), (55, 28.5), (55, 35), (10, 35))
    assert "rotation" not in failed(assembly("RB5013", ring, tapped_housing(), sunk, wide))


def test_shoulder_screws_pass_through_reamed_holes():
    seat = tapped_housing(low=4).cut(circle_of(8, 92, 6, 15, 19))
    report = check(housing=seat, outer_flange=flange(hole=6))
    assert (faults(report), "M4 shoulder screws" in said(report, "bolt-pattern")) == ([], True)


@pytest.mark.parametrize("pcd", [91, 92])
def test_a_stray_hole_near_the_circle_is_no_screw_hole(pcd):
    stray = flange().cut(disc(4.5, 0, 9, at=polar(pcd / 2, 20)))
    assert faults(check(housing=tapped_housing(), outer_flange=stray)) == []


@pytest.mark.slow
def test_holes_between_the_screws_may_hold_another_part():
    between = circle_of(8, 92, 4.5, 0, 40, phase=22.5)
    guard = disc(104, 27.5, 37).cut(disc(80, 0, 40)).cut(circle_of(8, 92, 8, 0, 40))
    guard = guard.cut(circle_of(8, 92, 3.3, 0, 40, phase=22.5))
    ring, plate = disc(80, 6, 19).cut(disc(50, 6, 19)), flange().translate((0, 0, 19)).cut(between)
    assert faults(assembly("RB5013", ring, tapped_housing(), plate, guard)) == []
    assert faults(assembly("RB5013", ring, tapped_housing(), plate)) == [("bolt-pattern", "fail")]


@pytest.mark.parametrize("moved_to", [None, polar(46, 1), polar(46.3, 0)])
def test_a_tapped_hole_that_is_missing_or_out_of_place_fails(moved_to):
    seat = tapped_housing().union(disc(3.3, 8, 19, at=(46, 0)))
    seat = seat.cut(disc(3.3, 8, 19, at=moved_to)) if moved_to else seat
    report = check(housing=seat, outer_flange=flange())
    assert [f for f in faults(report) if f[1] == "fail"] == [("bolt-pattern", "fail")]
    assert "7 of the 8" in said(report, "bolt-pattern")


@pytest.mark.parametrize("turn", [0, 45, 100])
def test_as_many_dowels_as_screws_do_not_count_as_screws(turn):
    pins = circle_of(4, 96, 5, 12, 30, phase=45)
    plate = disc(104, 19.5, 27.5).union(disc(79, 19, 20)).cut(disc(73, 19, 28))
    plate = plate.cut(circle_of(4, 92, 4.5, 19, 28)).cut(pins)
    seat = tapped_housing(count=4).cut(pins)
    report = check(housing=askew(seat), outer_flange=spun(plate, turn))
    assert faults(report) == [("screw-count", "warn")]
    assert "4 holes on PCD 92 in the outer flange, for M4." in said(report, "bolt-pattern")


def test_a_cap_with_only_a_cable_bore_has_no_screw_holes():
    shaft = turned((10, 0), (28, 0), (28, 20), (25, 20), (25, 33), (10, 33))
    cap = turned((10, 0.5), (25.5, 0.5), (25.5, 0), (28, 0), (28, 8), (10, 8))
    report = check(shaft=shaft, inner_flange=cap)
    assert failed(report) == {"retention"}
    assert said(report, "bolt-pattern").startswith("The inner flange has no screw holes")


def test_bores_on_the_axis_are_no_screw_holes_beside_a_circle_of_screws():
    """Ø17.5 and Ø22 are also the tap drill and the clearance hole of M20."""
    shaft = turned((8.75, 0), (28, 0), (28, 20), (25, 20), (25, 33), (8.75, 33))
    cap = turned((11, 0.5), (25.5, 0.5), (25.5, 0), (28, 0), (28, 8), (11, 8))
    report = check(
        shaft=shaft.cut(circle_of(8, 38, 3.3, 21, 33)),
        inner_flange=cap.cut(circle_of(8, 38, 4.5, 0, 8)),
    )
    assert faults(report) == []
    assert "the 8 holes on PCD 38" in said(report, "bolt-pattern")


def bolted(*more):
    ring = disc(120, 0, 15).cut(disc(55, 0, 15))
    ring = ring.cut(circle_of(8, 105, 5.5, 0, 15)).cut(circle_of(8, 65, 4.2, 0, 15))
    base = disc(140, -14, 0).cut(disc(95, -14, 0)).cut(circle_of(8, 105, 4.2, -13, 0))
    return assembly("RU85", ring, base, *more)


def test_undrawn_screws_pass_a_spacer_and_a_table():
    drills = circle_of(8, 65, 5.5, 15, 40)
    spacer, table = disc(76, 15, 21).cut(drills), disc(90, 21, 31).cut(drills)
    report = bolted(spacer, table)
    assert not failed(report)
    assert "M5 x 25 screws (assumed from the holes) engage 9" in said(report, "thread-engagement")


def test_a_tapped_ring_may_have_a_plate_screwed_to_each_face():
    drills = circle_of(8, 65, 5.5, -10, 30)
    report = bolted(disc(76, 15, 23).cut(drills), disc(76, -6, 0).cut(drills))
    assert not failed(report)


def test_a_bolted_ring_that_is_clamped_instead_does_not_fail_its_pattern():
    top = disc(76, 15, 25).cut(circle_of(4, 30, 5.5, 15, 25))
    hub = disc(76, -10, 0).union(disc(55, 0, 14)).cut(circle_of(4, 30, 4.2, 0, 14))
    report = bolted(top, hub)
    assert not failed(report)
    assert "inner ring is clamped" in said(report, "bolt-pattern")


@pytest.mark.parametrize(
    ("hole", "length", "found"),
    [
        (2.5, 5, []),
        (3.4, 8, [("thread-engagement", "fail")]),
        (3.4, 20, [("thread-engagement", "warn")]),
    ],
    ids=["short", "ends in a plain hole", "goes on to a missing part"],
)
def test_a_screw_of_another_joint_need_only_meet_a_thread(hole, length, found):
    arm = disc(76, 15, 24).union(block(200, 80, 24, 34, at=(60, 0)))
    arm = arm.cut(circle_of(8, 65, 5.5, 15, 34)).cut(disc(hole, 24, 34, at=(140, 0)))
    tag = block(20, 20, 34, 38, at=(140, 0)).cut(disc(3.4, 34, 38, at=(140, 0)))
    screw = cap_screw(3, length).translate((140, 0, 38))
    assert faults(bolted(arm, tag, screw)) == found


@pytest.mark.parametrize(("hole", "found"), [(3.3, []), (4.5, [("thread-engagement", "fail")])])
def test_a_screw_across_the_axis_must_meet_a_thread_too(hole, found):
    def across(part):
        return part.rotate((0, 0, 0), (0, 1, 0), 90).translate((55, 30, 10))

    tag = block(12, 30, 0, 3).cut(disc(4.5, 0, 3))
    seat = tapped_housing().cut(across(disc(hole, -10, 0)))
    assert (
        faults(clamped(seat, across(tag), across(cap_screw(4, 10).translate((0, 0, 3))))) == found
    )


def test_the_real_hip_joint_has_shoulder_screws(samples):
    roles = ("housing", "shaft", "outer_flange", "inner_flange")
    parts = {role: samples / f"rb2508-{role.replace('_', '-')}.stp" for role in roles}
    report = check("RB2508", **parts)
    assert not failed(report) & SCREW_RULES
    assert "shoulder screws" in said(report, "bolt-pattern")
