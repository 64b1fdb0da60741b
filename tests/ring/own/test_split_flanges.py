"""A flange in segments is one flange, and each of its segments must meet the rules."""

import cadquery as cq
import pytest
from assembly_shapes import checked, clamped_parts, outcome, tube
from own_shapes import block, check, circle_of, disc, failed, spun, verdict

slow = pytest.mark.slow

# RB5013 is 13 wide, so a flange must be 6.5 thick. The housing's face is at z = 19.
FAULTS = {
    "flange-thickness": lambda segment: segment.cut(disc(120, 24, 30)),
    "flange-gap": lambda segment: segment.translate((0, 0, 0.3)),
    "retention": lambda segment: segment.union(
        circle_of(8, 92, 4.5, 19.5, 27.5).intersect(sector(2, 1, 1))
    ),
}


def sector(count, index, gap):
    """One of `count` equal sectors, whose edges lie midway between two of the eight screws."""
    left = block(200, 100, 0, 40, at=(0, 50 + gap / 2))
    right = spun(left.mirror("XZ"), 360 / count)
    return spun(left if count == 2 else left.intersect(right), 22.5 + 360 * index / count)


def segments(count, gap=1, lift=0):
    cover = clamped_parts()["cover"].translate((0, 0, lift))
    return {f"piece{i}": cover.intersect(sector(count, i, gap)) for i in range(count)}


@pytest.mark.parametrize(("count", "gap"), [(2, 1), (4, 3), pytest.param(2, 0, marks=slow)])
def test_all_the_segments_and_their_screws_count(count, gap):
    report = checked(cover=None, **segments(count, gap))
    assert (failed(report), outcome(report)) == (set(), [])
    assert verdict(report, "screw-count", "outer_flange") == ("pass", 8)
    assert verdict(report, "flange-thickness", "outer_flange") == ("pass", 8)


@pytest.mark.parametrize("rule", FAULTS)
def test_a_fault_in_one_half_fails_and_names_it(rule):
    halves = segments(2)
    halves["piece1"] = FAULTS[rule](halves["piece1"])
    (failure,) = checked(cover=None, **halves).failures
    assert failure.rule == rule
    assert ('"piece1"' in failure.message, "piece0" in failure.message) == (True, False)


@pytest.mark.parametrize("rule", FAULTS)
def test_a_fault_in_one_half_fails_in_a_file_of_its_own(rule):
    sound, faulty = segments(2).values()
    both = cq.Compound.makeCompound([sound.val(), FAULTS[rule](faulty).val()])
    assert failed(check(housing=clamped_parts()["base"], outer_flange=both)) == {rule}


def test_segments_may_lie_on_a_shim():
    report = checked(cover=None, shim=tube(73, 79, 19, 19.2), **segments(4, lift=0.2))
    assert failed(report) == set()
    assert verdict(report, "flange-thickness", "outer_flange") == ("pass", 8)


def test_toe_clamps_are_no_flange():
    report = checked(cover=None, **segments(8, gap=20))
    assert verdict(report, "retention")[0] == "warn"


def test_a_cap_whose_spigot_lands_first_is_a_flange_that_stands_off():
    # The spigot is 2.1 long where there is room for 2.
    cap = tube(20, 56, -2, 5.9).union(tube(20, 49.8, 5.9, 8)).cut(circle_of(8, 38, 4.5, -2, 8))
    spindle = clamped_parts()["spindle"].cut(disc(60, 0, 8))
    (failure,) = checked(cap=cap, spindle=spindle).failures
    assert (failure.rule, failure.part, failure.measured) == ("flange-gap", "inner_flange", 0.1)


def test_half_a_flange_fails():
    report = checked(cover=segments(2)["piece0"])
    assert verdict(report, "shoulder-contact", "outer_flange")[0] == "fail"


@pytest.mark.parametrize(("kept", "status"), [(3, "warn"), (4, "pass")])
def test_a_missing_segment_is_reported_in_a_file_of_its_own(kept, status):
    flange = cq.Compound.makeCompound([each.val() for each in segments(4).values()][:kept])
    report = check(housing=clamped_parts()["base"], outer_flange=flange)
    assert verdict(report, "shoulder-contact", "outer_flange")[0] == status
