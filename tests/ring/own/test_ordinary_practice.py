"""Ordinary practice raises no alarm, and one fault is told once, with its figure and its cure."""

import pytest
from assembly_shapes import checked, clamped_parts, faults, noted, outcome, screw, tube
from own_shapes import block, check, circle_of, disc, verdict

slow = pytest.mark.slow


def flat_capped(end):
    """The ring's free face is at z = 6, and the shaft's end is at z = `end`."""
    shaft = tube(20, 57, 19, 39).union(tube(20, 50, end, 19)).cut(circle_of(8, 38, 3.3, 0, 17))
    top = min(end, 6)
    cap = tube(20, 56, top - 8, top).cut(circle_of(8, 38, 4.5, -9, 6))
    return {"spindle": shaft, "cap": cap}


@pytest.mark.parametrize(("short", "status"), [(0.5, "pass"), pytest.param(3, "warn", marks=slow)])
def test_a_shaft_may_end_a_clamping_gap_short_of_the_ring(short, status):
    report = checked(**flat_capped(6 + short))
    assert verdict(report, "seat-depth", "shaft") == (status, 13 - short)
    assert noted(report, "was found", "measured from the bearing's centre")


def test_a_loose_cap_is_one_finding_with_its_gap():
    report = checked(**flat_capped(5.6))
    (fault,) = faults(report, "flange-gap", "shoulder-contact", "seat-depth", "retention")
    assert (fault.status, fault.measured) == ("fail", 0.4)
    assert fault.message.startswith("The cap does not touch the inner ring: the gap is 0.4 mm.")


@pytest.mark.parametrize(("gap", "fails"), [pytest.param(0, [], marks=slow), (1, ["retention"])])
def test_a_spacer_is_no_flange(gap, fails):
    report = checked(
        spindle=tube(20, 57, 19, 39).union(tube(20, 50, -30, 19)),
        cap=None,
        spacer=tube(50.2, 56, -4 if gap == 0 else 3, 6),
        nut=tube(50, 70, -15, -4) if gap == 0 else tube(50, 70, -9, 2),
    )
    assert [each.rule for each in report.failures] == fails
    assert not faults(report, "seat-depth")


@pytest.mark.parametrize(("pilot", "status"), [(4, "pass"), pytest.param(15, "warn", marks=slow)])
def test_a_bolted_ring_lifts_off_a_short_pilot(pilot, status):
    base = tube(93, 140, -12, 0).union(tube(120, 140, 0, pilot))
    report = check("RU85", housing=base.cut(circle_of(8, 105, 4.2, -10, 0)))
    assert verdict(report, "removal")[0] == status


@pytest.mark.parametrize("length", [20, pytest.param(10, marks=slow)])
def test_a_screw_of_the_wrong_length_is_given_a_stock_one(length):
    """The grip is 8.5 and the hole is 11 deep, so only 16 both engages and does not bottom."""
    report = checked(upper=(screw(4, length, 7, 4, 27.5), 8, 92))
    assert "M4 x 16." in faults(report, "thread-engagement")[0].message
    assert all("thread-engagement" in each.message for each in faults(report, "interference"))


def test_a_body_on_both_sides_and_a_stop_are_two_findings():
    report = checked(
        spindle=clamped_parts()["spindle"].union(block(70, 10, 34, 39, at=(50, 0))),
        post=block(4, 4, 19, 42, at=(-45, 48)),
        M1=tube(57, 73, 21, 27),
    )
    lock, stop = sorted(report.failures, key=lambda each: each.part != "M1")
    assert lock.message.endswith("--ignore M1")
    assert 'Without "M1", the joint is free from' in stop.message
    assert "--ignore" not in stop.message


def test_a_belt_only_warns_though_its_sweep_meets_the_motor():
    loop = disc(60, 32, 38).union(block(60, 20, 32, 38, at=(40, 0)))
    belt = loop.cut(disc(57, 32, 38)).cut(block(58, 17, 32, 38, at=(39, 0)))
    report = checked(belt=belt, pin=disc(4, 19, 40, at=(-45, 45)))
    assert outcome(report) == [("rotation", "warn")]
    assert "clears the pin" in faults(report)[0].message


def test_a_stated_screw_length_that_is_too_short_is_given_a_longer_one():
    report = checked({"outer_flange": {"screw_length": 10}})
    assert faults(report, "thread-engagement")[0].message.endswith("Use M4 x 16.")
