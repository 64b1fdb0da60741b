"""Shafts are not taken for screws, nor bores for screw holes, and a guess never fails a design."""

import pytest
from assembly_shapes import checked, clamped_parts, faults, outcome, screw, tube
from own_shapes import block, circle_of, disc, turned, verdict

from crbgeom.assembly.names import bought_item
from crbgeom.measure.fasteners import as_fastener
from crbgeom.measure.survey import survey

slow = pytest.mark.slow


def fastener(shape):
    return as_fastener(survey("body", shape.val().wrapped))


def test_a_solid_with_a_shafts_features_is_no_screw():
    plain = screw(12, 40, 30, 10, 0)
    assert fastener(plain)
    assert not fastener(plain.cut(circle_of(4, 22, 3.4, 0, 10)))
    assert not fastener(plain.cut(block(4, 4, -36, -16, at=(6, 0))))
    assert not fastener(screw(35, 10, 55, 17, 0).union(disc(12, -23, -10)))


def test_a_washer_in_one_with_the_head_leaves_the_nominal_size_open():
    fused = screw(4, 16, 7, 4, 1).union(disc(12, 0, 1))
    assert "M4" in [size.name for size in fastener(fused).sizes]


def test_a_plug_in_the_shafts_bore_is_no_screw():
    report = checked(B1=screw(20, 20, 30, 6, 39))
    assert not faults(report, "thread-engagement", "bolt-pattern", "interference")


def test_no_screw_is_assumed_in_the_bore_of_parts_that_a_circle_of_screws_joins():
    """Ø11 and Ø8.5 are the clearance hole and the tap drill of M10."""
    parts = clamped_parts()
    report = checked(
        cap=parts["cap"].union(tube(11, 22, -2, 5.5)),
        spindle=parts["spindle"].union(tube(8.5, 22, 6, 39)),
        rod=disc(8.5, -20, 39),
    )
    assert report.ok
    assert verdict(report, "screw-count", "inner_flange") == ("pass", 8)


@pytest.mark.parametrize(("room", "status"), [(2.5, "warn"), pytest.param(2, "fail", marks=slow)])
def test_an_assumed_head_fails_only_where_a_button_head_would(room, status):
    """An M4 cap head is 4 high, and a button head 2.2."""
    lid = tube(73, 104, 27.5 + room, 33).union(tube(100, 104, 27.5, 33))
    assert outcome(checked(lid=lid)) == [("interference", status)]


@pytest.mark.parametrize("name", ["TC55x70x7", "SC 20-35-7", "BAUM5X7", "Simmerring", "shaft_seal"])
def test_a_seal_is_known_by_its_trade_name(name):
    assert bought_item(name) == "seal"


@pytest.mark.parametrize("name", ["sc_3", "seal_holder", "plate 55x70x7", "TC55x70x7 holder"])
def test_a_like_name_is_no_seal(name):
    assert bought_item(name) is None


def test_a_lip_seal_is_known_by_its_shape():
    lip = (30, 28), (30, 26.5), (28.3, 23), (30, 23), (31, 26.5)
    seal = turned((36.5, 21), (36.5, 28), *lip, (35.5, 26.5), (35.5, 21))
    assert outcome(checked(B1=seal)) == [("rotation", "warn")]


def test_an_unknown_body_that_overlaps_the_other_side_fails_once():
    (failure,) = checked(B1=tube(56, 73, 21, 27)).failures
    assert (failure.rule, failure.message.endswith("--ignore B1")) == ("rotation", True)


@pytest.mark.parametrize("outside", [83, pytest.param(82.541, marks=slow)])
def test_a_ring_with_pin_holes_is_screwed_into_the_housing(outside):
    """The bore is Ø82. A pitch of 0.5 gives a thread 0.541 deep on the diameter (ISO 724)."""
    report = checked(
        base=tube(73, 104, 0, 6).union(tube(80, 104, 6, 18.5)).union(tube(82, 104, 18.5, 28)),
        cover=tube(73, outside, 19, 25).cut(circle_of(2, 77, 2, 23, 25)),
    )
    assert outcome(report) == []


def test_a_short_spacer_is_given_its_gap():
    report = checked(
        spindle=tube(20, 57, 19, 39).union(tube(20, 50, -30, 19)),
        cap=None,
        spacer=tube(50.2, 56, -3.4, 6),
        nut=tube(50, 70, -15, -4),
    )
    assert verdict(report, "retention") == ("fail", pytest.approx(0.6))


def test_a_thick_flange_that_has_half_of_the_seat_raises_no_alarm():
    holes = circle_of(8, 92, 4.5, 0, 40)
    report = checked(
        base=tube(73, 104, 0, 6).union(tube(80, 104, 6, 13.3)).cut(holes),
        cover=tube(80, 104, 13.7, 19).union(tube(73, 104, 19, 37)).cut(holes),
    )
    assert not faults(report, "seat-depth", "flange-thickness", "flange-gap")
