"""Shape decides every verdict. A name, CAD round-off, the order and the pose decide none."""

import properties
import pytest
from assembly_shapes import checked, clamped_parts, faults, joint, outcome, screw, tube
from own_shapes import block, check, circle_of, disc, failed, turned, verdict

import crbgeom

slow = pytest.mark.slow


def with_arm():
    """The shaft has an arm at z = 40 to 46, which passes over the cover."""
    return clamped_parts()["spindle"].union(block(70, 10, 39, 45, at=(45, 0)))


def idler(name):
    """A roller on a screw in the housing's corner, which stands in the arm's way."""
    at = (-48, 48)
    return {
        "spindle": with_arm(),
        "base": clamped_parts()["base"].cut(disc(4.134, 5, 19, at)),
        name: disc(12, 19, 44, at).cut(disc(5.5, 19, 44, at)),
        "axle screw": screw(5, 35, 8.5, 5, 44).translate((*at, 0)),
    }


@pytest.mark.parametrize("name", ["TB-1001-02-3", "seal", "belt", "lock nut"])
def test_a_block_that_is_sunk_in_the_housing_fails_under_any_name(name):
    assert "interference" in failed(checked(**{name: block(8, 8, -4, 4, at=(48, 48))}))


@pytest.mark.parametrize("name", ["nut_spacer", "lock nut", "KM10"])
def test_a_loose_collar_is_no_nut_under_any_name(name):
    spindle = tube(20, 57, 19, 39).union(tube(20, 50, -14, 19))
    report = checked(spindle=spindle, cap=None, **{name: tube(51, 57, -2, 6)})
    assert failed(report) == {"retention"}


@pytest.mark.parametrize("name", ["pinion", "encoder", "6001-2RS"])
def test_a_part_that_is_screwed_to_one_side_and_struck_by_the_other_fails(name):
    (failure,) = checked(**idler(name)).failures[:1]
    assert failure.rule == "rotation"
    assert "--ignore" not in failure.message


def test_a_rigid_ring_that_fouls_is_no_seal():
    assert failed(checked(seal=tube(56, 80, 27.5, 31.5))) & {"rotation", "interference"}


def test_a_lid_that_rubs_is_not_offered_for_ignoring():
    lid = turned((0, 39), (46, 39), (46, 27.5), (52, 27.5), (52, 42), (0, 42))
    (failure,) = checked(lid=lid.cut(circle_of(8, 92, 7.5, 27.5, 38))).failures
    assert "The lid and the cover meet" in failure.message
    assert "--ignore" not in failure.message


@pytest.mark.parametrize("name", ["stud", "body"])
def test_an_overlap_with_no_sign_of_a_thread_is_reported(name):
    base = clamped_parts()["base"].cut(disc(5, 0, 10, (48, 48)))
    report = checked(base=base, **{name: disc(6, -10, 8, (48, 48))})
    assert outcome(report) == [("interference", "warn")]


def with_cover_lifted(lift):
    """Not through `check`: at the tolerance itself, more round-off may change the verdict."""
    cover = clamped_parts()["cover"].translate((0, 0, lift))
    return crbgeom.mount("RB5013").check(assembly=joint(cover=cover, upper=None, lower=None))


# The manual says that bodies touch within 0.004.
@pytest.mark.parametrize(
    ("lift", "is_sound"), [(0.0005, True), (0.0035, True), (-0.0035, True), (0.005, False)]
)
def test_a_flange_touches_its_ring_within_the_contact_tolerance(lift, is_sound):
    assert with_cover_lifted(lift).ok == is_sound


def test_a_flange_that_is_sunk_past_the_contact_tolerance_overlaps_its_ring():
    assert "interference" in failed(with_cover_lifted(-0.006))


# The tapped holes end at z = 8, and the heads seat at z = 27.5.
@pytest.mark.parametrize(("length", "status"), [(16, "warn"), (20, "fail")])
def test_a_screw_that_stands_proud_is_judged_where_it_sits_once_tight(length, status):
    report = checked(upper=(screw(4, length, 7, 4, 29.5), 8, 92))
    assert verdict(report, "thread-engagement")[0] == status


def test_a_lip_that_rubs_is_not_blamed_on_the_shoulder():
    lipped = clamped_parts()["spindle"].union(tube(56, 80, 27.5, 30))
    assert [f.rule for f in faults(checked(spindle=lipped))] == ["rotation"]


@pytest.mark.parametrize(
    "changes",
    [
        lambda: {},
        lambda: {"cap": None},
        lambda: {"block": block(8, 8, -4, 4, at=(48, 48))},
        pytest.param(lambda: idler("roller"), marks=slow),
    ],
    ids=["sound", "no cap", "sunk block", "idler"],
)
def test_the_properties_hold(changes):
    parts = {"assembly": joint(**{"upper": None, "lower": None} | changes())}
    properties.assert_all("RB5013", {}, parts, check(**parts), seed=1)
