"""Each ring is held on both faces or bolted, by parts that are themselves fastened."""

from functools import cache

import cadquery as cq
import pytest
from assembly_shapes import assembly, checked, clamped_parts, faults, joint, outcome, screw, tube
from own_shapes import block, check, circle_of, disc, failed, flange, plate, verdict

import crbgeom

slow = pytest.mark.slow


def spindle(thread=50):
    """Its seat is from z = 6 to 19, and its thread is under z = 3."""
    return tube(20, 57, 19, 39).union(tube(20, 50, 3, 19)).union(tube(20, thread, -14, 3))


def slotted_nut(bore, top=2):
    """Ø66 x 9, which is no KM size, so only its slots show that it is a nut."""
    slots = block(70, 6, -20, 20).union(block(6, 70, -20, 20)).cut(disc(61, -20, 20))
    return tube(bore, 66, top - 9, top).cut(slots)


@cache
def spacer():
    return tube(50.2, 57, 2, 6)


@pytest.mark.parametrize("name", ["RB5013", "RE3010", "RU66", "RU124X"])
def test_a_generated_mount_holds_both_rings(name):
    findings = crbgeom.mount(name).check().findings
    assert [f.status for f in findings if f.rule == "retention"] == ["pass", "pass"]


def test_separate_files_are_judged_as_far_as_they_go():
    parts = clamped_parts()
    report = check(housing=parts["base"], outer_flange=parts["cover"], shaft=parts["spindle"])
    assert [f.status for f in report.findings if f.rule == "retention"] == ["pass", "skipped"]


def test_a_ring_with_a_free_face_fails_once():
    report = checked(cap=None)
    assert [(f.rule, f.bodies) for f in report.failures] == [("retention", ("shaft",))]
    assert verdict(report, "rotation")[0] == "pass"


def test_a_flange_that_nothing_fastens_fails_once():
    plain = tube(51, 56, 5.5, 6).union(tube(20, 56, -2, 5.5))
    (failure,) = checked(cap=plain, spindle=spindle().cut(disc(60, -20, 6))).failures
    assert (failure.rule, failure.part) == ("retention", "inner_flange")


# M50 x 1.5 has a minor diameter of 48.376 (ISO 724), and its tap drill is 48.5.
@pytest.mark.parametrize(
    ("thread", "bore"),
    [
        (50, 50),
        (50, 48.376),
        pytest.param(48.376, 50, marks=slow),
        pytest.param(50, 48.5, marks=slow),
    ],
)
def test_a_lock_nut_holds_through_a_spacer_however_its_thread_is_drawn(thread, bore):
    report = checked(spindle=spindle(thread), cap=slotted_nut(bore), sleeve=spacer())
    assert report.ok
    assert outcome(report) == []
    assert verdict(report, "rotation")[0] == "pass"
    assert verdict(report, "seat-depth", "shaft")[0] == "skipped"
    assert verdict(report, "screw-strength", "shaft")[0] == "skipped"


@pytest.mark.parametrize(
    ("collar", "expected"),
    [
        (tube(50, 70, -9, 2), []),  # the size of a KM10
        (tube(50, 64, -6, 2), [("retention", "warn")]),
        (tube(50.4, 64, -6, 2), [("retention", "fail")]),
        pytest.param(slotted_nut(55), [("retention", "fail")], marks=slow),
    ],
    ids=["km size", "snug", "loose", "nut too large"],
)
def test_a_plain_ring_is_a_nut_only_with_some_sign_of_one(collar, expected):
    assert outcome(checked(spindle=spindle(), cap=collar, sleeve=spacer())) == expected


def test_a_lock_nut_on_the_ring_is_judged_as_a_shoulder():
    report = checked(spindle=spindle(), cap=slotted_nut(50, top=6).cut(tube(60, 70, 5, 6)))
    assert failed(report) == {"shaft-shoulder"}
    assert verdict(report, "retention")[0] == "pass"


def test_a_spacer_that_is_too_short_leaves_play():
    report = checked(spindle=spindle(), cap=slotted_nut(50), sleeve=tube(50.2, 57, 2, 5.8))
    assert verdict(report, "retention") == ("fail", 0.2)


def snug_spacer_under(presser, gap):
    """The changes to the joint. Each spacer fits so well that it could be taken for a nut."""
    if presser == "nut":
        return {
            "spindle": tube(20, 57, 19, 39).union(tube(20, 50, -60, 19)),
            "sleeve": tube(50, 57, 2, 6),
            "cap": slotted_nut(50).translate((0, 0, -gap)),
        }
    if presser == "nut over a shim":
        shim = {"sleeve": tube(50, 57, 2.2, 6), "shim": tube(50, 57, 2, 2.2)}
        return snug_spacer_under("nut", gap) | shim
    top = 23 + gap
    base = block(110, 110, 0, top - 0.05).cut(disc(80, 6, top)).cut(disc(73, 0, 6))
    return {
        "base": base.cut(circle_of(8, 92, 3.3, top - 11, top)),
        "sleeve": tube(73, 80, 19, 23),
        "cover": tube(73, 104, top, top + 8).cut(circle_of(8, 92, 4.5, top, top + 8)),
    }


def test_a_nut_that_stops_short_of_a_snug_spacer_fails():
    assert verdict(checked(**snug_spacer_under("nut", 2)), "retention") == ("fail", 2)


@slow
@pytest.mark.parametrize("presser", ["nut", "nut over a shim", "screwed cap"])
def test_the_verdict_never_gets_milder_as_the_gap_grows(presser):
    for gap in (0.1, 0.4, 5, 40):
        report = checked(**snug_spacer_under(presser, gap))
        assert [(f.status, f.measured) for f in faults(report, "retention")] == [("fail", gap)]


@pytest.mark.parametrize(
    ("step", "expected"), [(6, [("retention", "warn")]), pytest.param(6.5, [], marks=slow)]
)
def test_a_nut_that_lands_on_the_shaft_may_not_press_the_ring(step, expected):
    stepped = tube(20, 57, 19, 39).union(tube(20, 50, step, 19)).union(tube(20, 45, -14, 7))
    nut = tube(45, 56, -4, 6).cut(block(60, 5, -4, 0).cut(disc(52, -4, 0)))
    assert outcome(checked(spindle=stepped, cap=None, nut=nut)) == expected


@pytest.mark.parametrize(
    ("top", "expected"), [(19.5, [("retention", "warn")]), pytest.param(19.3, [], marks=slow)]
)
def test_a_shim_that_fills_the_gap_under_a_flange_is_a_warning(top, expected):
    shim = tube(81, 104, 19, top).cut(circle_of(8, 92, 4.5, 19, 20))
    assert outcome(checked(shim=shim)) == expected


def test_an_assembly_with_nothing_on_one_ring_is_a_warning():
    assert outcome(checked(spindle=None, cap=None)) == [("retention", "warn")]


def test_a_threaded_ring_holds_the_outer_ring():
    base = block(110, 110, 0, 27).cut(disc(82, 19, 27)).cut(disc(80, 6, 19)).cut(disc(73, 0, 6))
    ring = tube(73, 79.5, 19, 20).union(tube(73, 82, 20, 26)).cut(circle_of(2, 77.5, 2, 23, 26))
    report = checked(base=base, cover=ring)
    assert report.ok
    assert outcome(report) == []


@pytest.mark.parametrize("top", [6, pytest.param(5.9, marks=slow)])
def test_a_circlip_is_a_warning(top):
    grooved = spindle().cut(tube(47, 51, top - 2, 6))
    clip = tube(47, 56, top - 2, top).cut(block(20, 5, 0, 9, at=(25, 0)))
    report = checked(spindle=grooved, cap=clip)
    assert report.ok
    assert outcome(report) == [("retention", "warn")]
    assert "circlip" in faults(report)[0].message


@pytest.mark.parametrize("thickness", [0.05, pytest.param(0.1, marks=slow)])
def test_thin_shims_on_both_faces_pass(thickness):
    report = checked(
        base=clamped_parts()["base"].cut(disc(80, 6 - thickness, 7)),
        cover=flange().translate((0, 0, 19 + thickness)),
        under=tube(73, 79.8, 6 - thickness, 6),
        over=tube(73, 79.8, 19, 19 + thickness),
    )
    assert report.ok
    assert outcome(report) == []
    assert verdict(report, "housing-shoulder") == ("pass", 73)


@pytest.mark.parametrize(
    ("lowest", "expected"), [(-4, []), pytest.param(6, [("retention", "warn")], marks=slow)]
)
def test_a_housing_of_stacked_plates_is_held_by_the_screws_that_pass_through_it(lowest, expected):
    def sheet(bore, low, high, hole):
        blank = block(110, 110, low, high).cut(disc(bore, low, high))
        return blank.cut(circle_of(8, 92, hole, lowest, 19))

    plates = {"first": sheet(80, 6, 10, 4.5), "second": sheet(80, 10, 15, 4.5)}
    plates |= {"third": sheet(80, 15, 19, 4.5), "base": sheet(73, -4, 6, 3.3)}
    report = checked(**plates)
    assert outcome(report) == expected
    assert verdict(report, "seat-depth", "housing") == ("pass", 13)
    assert report.ok or expected


@slow
def test_a_plain_bore_between_two_covers_passes():
    base = block(110, 110, 6, 19).cut(disc(80, 6, 19)).cut(circle_of(8, 92, 4.5, 6, 19))
    under = flange(hole=3.3).mirror("XY", (0, 0, 3))
    report = checked(base=base, under=under)
    assert report.ok
    assert outcome(report) == []


@slow
def test_screw_heads_over_the_ring_hold_it_only_at_points():
    base = clamped_parts()["base"].cut(circle_of(4, 85, 3.3, 8, 19, 22.5))
    heads = {
        f"screw{k}": screw(4, 8, 9, 3, 19).translate((42.5, 0, 0)).rotate((0, 0, 0), (0, 0, 1), k)
        for k in (22.5, 112.5, 202.5, 292.5)
    }
    (fault,) = faults(checked(base=base, cover=None, **heads), "retention")
    assert (fault.status, "at points" in fault.message) == ("warn", True)


@slow
def test_a_second_bearing_of_a_pair_passes_on_the_clamping_force():
    parts = clamped_parts()
    whole = joint(
        twin=parts["vendor"].translate((0, 0, 13)),
        base=block(110, 110, 0, 32)
        .cut(disc(80, 6, 32), clean=True)
        .cut(disc(73, 0, 6))
        .cut(circle_of(8, 92, 3.3, 21, 32)),
        cover=parts["cover"].translate((0, 0, 13)),
        spindle=tube(20, 50, 6, 32).union(tube(20, 57, 32, 52)).cut(circle_of(8, 38, 3.3, 6, 17)),
        upper=None,
        lower=None,
    )
    for number in (1, 2):
        assert verdict(check(assembly=whole, seats={"assembly": number}), "retention")[0] == "pass"


@pytest.mark.parametrize(("has_cap", "status"), [(True, "warn"), (False, "fail")])
def test_a_bolted_ring_whose_holes_are_unused(has_cap, status):
    ring = tube(80, 165, 10, 32).cut(circle_of(10, 148, 5.5, 10, 32))
    hub = disc(112, 32, 44).union(disc(80, 11, 32)).cut(circle_of(6, 50, 5, 11, 26))
    cap = {"cap": disc(112, 0, 10).cut(circle_of(6, 50, 6.6, 0, 10))} if has_cap else {}
    report = check("RU124", assembly=assembly({"ring": ring, "frame": plate(), "hub": hub} | cap))
    assert outcome(report) == [("retention", status)]
    assert report.ok == has_cap


def test_a_ring_that_is_pressed_but_has_no_seat_fails():
    thin = tube(20, 57, 19, 39).union(tube(20, 44, 6, 19)).cut(circle_of(8, 34, 3.3, 6, 17))
    cap = tube(20, 56, -2, 5.5).union(tube(51, 56, 5.5, 6)).cut(circle_of(8, 34, 4.5, -2, 6))
    (failure,) = checked(spindle=thin, cap=cap).failures
    assert (failure.rule, "seat of Ø50" in failure.message) == ("retention", True)


def test_a_hub_that_is_screwed_to_a_ring_across_a_gap_fails():
    parts = {
        "ring": tube(80, 165, 10, 32),
        "frame": plate(),
        "hub": disc(112, 35, 47).cut(circle_of(10, 97, 4.2, 35, 47)),
        "screw": (screw(5, 30, 8.5, 5, -15.4).mirror("XY"), 10, 97),
    }
    (failure,) = check("RU124G", assembly=assembly(parts)).failures
    assert (failure.rule, failure.part) == ("retention", "hub")


def test_a_lock_nut_is_judged_alike_as_a_separate_file():
    parts = clamped_parts()
    nut = slotted_nut(50).union(tube(50, 57, 2, 6))
    separate = check(
        housing=parts["base"], outer_flange=parts["cover"], shaft=spindle(), inner_flange=nut
    )
    whole = checked(spindle=spindle(), cap=nut)
    assert whole.ok
    assert [(f.rule, f.status) for f in separate.faults] == [
        (f.rule, f.status) for f in whole.faults
    ]


def test_a_tab_washer_with_a_bent_tab_passes_on_the_force():
    tab = block(1, 5, -3, 2, at=(31.5, 0)).union(block(4, 5, 1, 2, at=(30, 0)))
    washer = tube(50.2, 60, 1, 2).union(tab)
    nut = slotted_nut(50, top=1)
    assert checked(spindle=spindle(), cap=nut, spacer=spacer(), washer=washer).ok


def test_play_at_a_circlip_is_named_with_its_size():
    grooved = spindle().cut(tube(47, 51, 3, 5))
    (failure,) = checked(spindle=grooved, cap=None, clip=tube(47, 56, 3, 5)).failures
    assert (failure.rule, failure.measured) == ("retention", 1)
    assert "inner ring has 1 mm of axial play at the circlip" in failure.message


def central_cap(thickness=8, depth=20, length=20):
    """One M10 screw, which is drawn, in the end of a solid shaft."""
    solid = disc(57, 19, 39).union(disc(50, 6.5, 19)).cut(disc(8.5, 6.5, 6.5 + depth))
    bolt = screw(10, length, 16, 10, thickness - 6).mirror("XY")
    return checked(spindle=solid, cap=tube(11, 56, 6 - thickness, 6), bolt=bolt)


def test_a_cap_on_one_central_screw_is_judged_as_a_flange():
    assert central_cap().ok
    assert failed(central_cap(length=10)) == {"thread-engagement"}
    assert failed(central_cap(thickness=1)) == {"flange-thickness"}


@pytest.mark.parametrize(
    "cutter",
    [block(8, 8, -20, 20, at=(24, 0)), block(80, 14, -7, -3)],
    ids=["keyway", "jaws"],
)
def test_a_hub_with_flats_is_no_sure_nut(cutter):
    hub = slotted_nut(50).cut(cutter)
    report = checked(spindle=spindle(), cap=hub, spacer=spacer())
    assert outcome(report) == [("retention", "warn")]


def test_an_open_ring_with_no_groove_holds_nothing():
    clip = tube(50, 56, 4, 6).cut(block(20, 6, 0, 9, at=(25, 0)))
    assert failed(checked(spindle=spindle(), cap=None, clip=clip)) == {"retention"}


# M50 x 1.5: three turns are 4.5 long.
@pytest.mark.parametrize(("engaged", "is_held"), [(4, False), (5, True)])
def test_a_nut_needs_three_turns_of_thread(engaged, is_held):
    short = spindle().cut(disc(60, -20, 2 - engaged))
    report = checked(spindle=short, cap=slotted_nut(48.376), spacer=spacer())
    assert report.ok == is_held
    assert is_held or "share only 4 mm of thread" in report.failures[0].message


def test_a_wave_spring_in_a_stack_is_a_warning():
    low, high = tube(50.2, 56, 2, 3), tube(50.2, 56, 5, 6)
    half = block(60, 60, 0, 9, at=(30, 0))
    risers = tube(50.2, 56, 2, 6).intersect(block(2, 60, 0, 9))
    spring = low.intersect(half).union(high.cut(half)).union(risers)
    report = checked(spindle=spindle(), cap=slotted_nut(50), spring=spring)
    assert "the spring presses only at points" in faults(report)[0].message


def test_a_ball_bearing_with_its_balls_passes_on_the_force():
    track = cq.Solid.makeTorus(32.5, 4, (0, 0, -20))
    report = checked(
        base=clamped_parts()["base"].union(tube(80, 90, -30, 0)),
        spindle=tube(20, 57, 19, 39).union(tube(20, 50, -42, 19)),
        spacer=tube(50.2, 57, -12, 6),
        inner_race=tube(50, 60, -28, -12).cut(track),
        outer_race=tube(70, 80, -28, -12).cut(track),
        ball=(cq.Workplane(origin=(0, 0, -20)).sphere(4), 6, 65),
        cap=slotted_nut(50).translate((0, 0, -30)),
    )
    assert outcome(report) == [("rotation", "warn")]
