"""A whole joint in one file, with a vendor's bearing and screws at nominal size."""

import cadquery as cq
import pytest
from assembly_shapes import (
    assembly,
    checked,
    clamped_parts,
    faults,
    joint,
    noted,
    outcome,
    screw,
    tube,
)
from own_shapes import (
    block,
    check,
    circle_of,
    disc,
    failed,
    flange,
    plate,
    shaft,
    spun,
    turned,
    verdict,
)

from crbgeom import InputError


def test_roles_come_from_shape_and_nominal_threads_are_not_interference():
    report = check(assembly=joint())
    assert report.ok
    assert verdict(report, "interference")[0] == verdict(report, "rotation")[0] == "pass"
    assert verdict(report, "thread-engagement") == ("pass", 7.5)
    for role, name in [("housing", "base"), ("shaft", "spindle"), ("inner_flange", "cap")]:
        assert f"{role}: the solid '{name}'." in report.notes


def test_a_screw_that_is_too_long_bottoms():
    report = check(assembly=joint(upper=(screw(4, 20, 7, 4, 27.5), 8, 92)))
    assert "thread-engagement" in failed(report)


@pytest.mark.parametrize("lift", [1, 2, 6])
def test_a_flange_is_known_however_far_it_floats(lift):
    report = check(assembly=joint(cover=flange().translate((0, 0, 19 + lift)), upper=None))
    assert "flange-gap" in failed(report)


def test_a_hole_whose_screw_is_not_drawn_is_still_judged():
    shallow = clamped_parts()["base"].union(disc(4, 7, 17, at=(-46, 0)))
    whole = joint(base=shallow, upper=(screw(4, 16, 7, 4, 27.5), 1, 92))
    assert "thread-engagement" in failed(check(assembly=whole))


def test_an_arm_that_would_hit_a_post_half_a_turn_later_fails():
    arm = block(90, 10, 39, 44, at=(20, 0))
    report = check(assembly=joint(arm=arm, post=block(4, 4, 19, 42, at=(-40, 48))))
    assert failed(report) == {"rotation"}
    assert "arm and the post meet" in report.failures[0].message


@pytest.mark.parametrize(
    "stray", [block(10, 6, 5, 15, at=(56, 0)), disc(3, 0, 10, at=(32, 0))], ids=["wall", "bearing"]
)
def test_a_solid_that_is_buried_in_another_fails(stray):
    assert "interference" in failed(check(assembly=joint(stray=stray)))


def test_a_solid_that_touches_nothing_goes_with_the_nearest():
    arm = block(90, 10, 39, 44, at=(20, 0))
    report = check(assembly=joint(arm=arm, post=block(4, 4, 19.5, 42, at=(-40, 48))))
    assert failed(report) == {"rotation"}
    assert noted(report, "nearest", "post (outer ring)")


def test_a_solid_that_bears_on_both_sides_locks_the_joint():
    strap = block(30, 6, 39, 42, at=(41, 0)).union(block(2, 6, 19, 39, at=(54, 0)))
    report = check(assembly=joint(strap=strap))
    assert failed(report) == {"rotation"}
    (failure,) = report.failures
    assert failure.part == "strap"
    assert "No angle is free" in failure.message
    assert "--ignore" not in failure.message


@pytest.mark.parametrize(
    "half", [block(200, 200, 6, 19), spun(block(200, 100, 0, 19, (0, 50)), 20)], ids=["on", "by"]
)
def test_a_housing_may_be_two_solids_one_on_or_by_the_other(half):
    base = clamped_parts()["base"]
    report = check(assembly=joint(base=base.intersect(half), rest=base.cut(half)))
    assert report.ok
    assert verdict(report, "housing-wall") == ("pass", 15)


def test_a_shim_under_a_flange_is_not_the_flange():
    cover = disc(104, 19.5, 27.5).cut(disc(73, 19, 28)).cut(circle_of(8, 92, 4.5, 19, 28))
    report = check(assembly=joint(cover=cover, shim=disc(79, 19, 19.5).cut(disc(73, 19, 20))))
    assert report.ok
    assert verdict(report, "flange-gap", "outer_flange") == ("pass", 0.5)


def test_countersunk_screws_are_no_interference():
    sunk = turned((0, 11.5), (2, 11.5), (2, 25.5), (4, 27.5), (0, 27.5))
    cover = clamped_parts()["cover"]
    for angle in range(0, 360, 45):
        cover = cover.cut(spun(sunk.translate((46, 0, 0)), angle))
    report = check(assembly=joint(cover=cover, upper=(sunk, 8, 92)))
    assert report.ok
    assert verdict(report, "thread-engagement", "housing") == ("pass", 7.5)


@pytest.mark.parametrize(("length", "fails"), [(12, set()), (18, {"interference"})])
def test_an_inch_screw_is_a_thread_but_may_still_bottom(length, fails):
    base = clamped_parts()["base"].cut(disc(5.1, 0, 15, at=(46, 46)))  # 1/4-20
    bolt = screw(6.35, length, 9.5, 6.35, 0).mirror("XY").translate((46, 46, 0))
    assert failed(check(assembly=joint(base=base, bolt=bolt))) == fails


def test_washers_dowels_and_set_screws_are_no_faults():
    sideways = cq.Workplane("XZ", origin=(30, -55, 3))
    socket = cq.Workplane("XZ", origin=(30, -55, 3)).polygon(6, 2.3).extrude(-2)
    base = (
        clamped_parts()["base"].cut(disc(4, 0, 5, (45, 45))).cut(sideways.circle(1.65).extrude(-8))
    )
    whole = joint(
        base=base,
        washer=(disc(9, 27.5, 28.3).cut(disc(4.3, 27.5, 28.3)), 8, 92),
        upper=(screw(4, 16, 7, 4, 28.3), 8, 92),
        dowel=disc(4, -4, 5, (45, 45)),
        grub=sideways.circle(2).extrude(-6).cut(socket),
    )
    report = check(assembly=whole)
    assert report.ok
    assert noted(report, "screwed together", "housing and grub")
    assert outcome(report) == []
    assert not noted(report, "bear on nothing")


@pytest.mark.parametrize(("bore", "fails"), [(46.376, set()), (47, {"interference"})])
def test_a_lock_nut_at_nominal_size_is_told_from_a_collar_that_is_too_small(bore, fails):
    stub = disc(48, -3, 6.5).cut(disc(20, -3, 7))  # M48 x 1.5, whose minor diameter is 46.376
    spindle = shaft().cut(disc(60, 32.5, 33)).mirror("XY", (0, 0, 19.5)).union(stub)
    nut = turned((bore / 2, -2), (28, -2), (28, 6), (25.5, 6), (25.5, 5), (bore / 2, 5))
    report = check(assembly=joint(spindle=spindle, cap=nut, lower=None))
    assert failed(report) >= fails
    assert report.ok == (not fails)


def test_a_flange_that_stands_off_its_ring_fails():
    plain = disc(104, 19.5, 27.5).cut(disc(73, 19, 28)).cut(circle_of(8, 92, 4.5, 19, 28))
    assert "flange-gap" in failed(check(assembly=joint(cover=plain)))


def bolted(**parts):
    """A vendor's RU124, in one lump, between z = 10 and z = 32."""
    ring = disc(165, 10, 32).cut(disc(80, 10, 32)).cut(circle_of(10, 148, 5.5, 10, 32))
    vendor = ring.cut(circle_of(10, 148, 9.5, 26.6, 32))
    return check("RU124", assembly=assembly({"vendor": vendor, **parts}))


def test_through_bolts_with_nuts_hold_a_bolted_ring():
    nut = cq.Workplane(origin=(0, 0, -4)).polygon(6, 9.2).extrude(4).cut(disc(4.2, -4, 0))
    bolts = (screw(5, 35, 8.5, 5, 26.6), 10, 148)
    report = bolted(frame=plate(hole=5.5, phase=0), bolt=bolts, nut=(nut, 10, 148))
    assert report.ok
    assert verdict(report, "thread-engagement") == ("pass", 4)
    assert verdict(report, "rotation")[0] == "skipped"


def test_a_hub_that_stands_off_its_ring_fails():
    hub = disc(112, -5, 9.5).cut(circle_of(10, 97, 4.2, -5, 10))
    assert verdict(bolted(frame=plate(), hub=hub), "shoulder-contact", "shaft") == ("fail", 0)


def test_two_bearings_are_listed_for_the_user_to_choose():
    whole = joint(second=disc(80, 106, 119).cut(disc(50, 106, 119)))
    with pytest.raises(InputError, match=r"(?s)more than one RB5013.*--seat assembly=2"):
        check(assembly=whole)
    outcomes = []
    for number in (1, 2):
        try:
            outcomes.append(check(assembly=whole, seats={"assembly": number}).ok)
        except InputError as error:
            outcomes.append(str(error)[:10])
    assert set(outcomes) == {True, "Nothing in"}


def test_the_wrong_bearing_is_named():
    with pytest.raises(InputError, match=r"holds no RB6013.*50 × 80 × 13, such as RB5013"):
        check("RB6013", assembly=joint())
    with pytest.raises(InputError, match="holds no RB5013"):
        check(assembly=assembly({"brick": block(100, 100, 0, 20)}))


def test_without_its_bearing_the_seat_is_found_and_judged():
    lower = clamped_parts()["base"].cut(disc(80, 5.8, 7))
    report = checked(vendor=None, base=lower, shim=tube(70, 79.8, 5.8, 6))
    assert noted(report, "holds no RB5013", "empty seat")
    assert verdict(report, "housing-shoulder") == ("fail", 70)
    assert verdict(report, "retention")[0] == "pass"


def test_a_bolted_joint_without_its_bearing_is_found_by_its_holes():
    hub = disc(112, 32, 44).cut(circle_of(10, 97, 4.2, 32, 44))
    report = check("RU124", assembly=assembly({"frame": plate(), "hub": hub}))
    assert noted(report, "empty seat")
    assert verdict(report, "shaft-shoulder") == ("pass", 112)


@pytest.mark.parametrize(("bore", "status"), [(115.85, "warn"), (115, "fail")])
def test_a_slight_overlap_of_two_round_parts_is_a_press_fit(bore, status):
    base = clamped_parts()["base"].intersect(disc(116, 0, 19)).union(tube(100, 116, 0, 19))
    (fault,) = faults(checked(base=base, pulley=tube(bore, 130, 2, 12)))
    assert (fault.rule, fault.status) == ("interference", status)
    assert set(fault.bodies) == {"pulley", "housing"}


def test_a_press_fit_between_separate_parts_is_a_warning_too():
    cover = flange().union(tube(110, 116, -6, 8.5)).union(tube(100, 116, 0.5, 8.5))
    base = tube(73, 110.1, 0, 19).cut(disc(80, 6, 19)).cut(circle_of(8, 92, 3.3, 8, 19))
    report = check(housing=base, outer_flange=cover.translate((0, 0, 19)))
    assert verdict(report, "interference") == ("warn", 0.1)


@pytest.mark.parametrize("name", ["pin", "stud"])
def test_an_overlap_with_no_sign_of_a_thread_but_a_name_is_a_warning(name):
    base = clamped_parts()["base"].cut(disc(5, 0, 12, (45, 45)))
    report = checked(base=base, **{name: disc(6, -20, 8, (45, 45))})
    assert outcome(report) == [("interference", "warn")]


def test_one_part_that_overlaps_many_is_one_finding():
    report = checked(lid=tube(90, 104, -2, 0), peg=(disc(3, -6, -1), 12, 97))
    (fault,) = faults(report, "interference")
    assert (fault.status, fault.part, len(fault.bodies)) == ("fail", "lid", 13)


@pytest.mark.parametrize("tight", ["first", pytest.param("base", marks=pytest.mark.slow)])
def test_a_press_fit_in_one_plate_does_not_hide_a_clash_with_another(tight):
    def sheet(name, bore, low, high, hole):
        blank = block(110, 110, low, high).cut(disc(bore, low, high))
        for_pin = disc(3.9, low, high, (48, 48)) if name == tight else disc(2, low, high, (49, 49))
        return blank.cut(circle_of(8, 92, hole, -4, 19)).cut(for_pin)

    first, base = sheet("first", 80, 6, 19, 4.5), sheet("base", 73, -4, 6, 3.3)
    report = checked(first=first, base=base, pin=disc(4, 0, 15, (48, 48)))
    assert failed(report) == {"interference"}


def test_the_joint_is_no_bought_item_whatever_its_sub_assembly_is_called():
    unit = joint(
        upper=None,
        lower=None,
        lid=tube(90, 104, -2, 0),
        peg=disc(3, -6, -1, (48, 0)),
        collar=tube(57, 73, 21, 27),
    )
    unit.name = "bearing_unit"
    assert failed(check(assembly=cq.Assembly().add(unit))) == {"interference", "rotation"}


def test_a_fault_gives_the_name_that_its_part_has_in_the_file():
    narrow = clamped_parts()["base"].union(tube(70, 74, 0, 6))
    (failure,) = checked(base=narrow).failures
    assert failure.part == "housing"
    assert failure.message.startswith("The base bears on the outer ring from Ø70")
    (failure,) = checked(base=None, housing=narrow).failures
    assert failure.message.startswith("The housing bears")
