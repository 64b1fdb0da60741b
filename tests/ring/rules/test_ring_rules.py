"""Each rule has a design that trips it, and passes exactly at its limit.

The limits are THK's for RB5013 (50 x 80 x 13, ds 57, Dh 72, r 0.6, A 0.1) and RU124.
"""
# ruff: noqa: E501 (a case is a line)

from dataclasses import replace

import pytest

import crbgeom
from crbgeom.designation.lookup import lookup
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.rules.retention import retention
from crbgeom.ring.rules.rule_table import RULES
from crbgeom.settings import parse_assignments

# rule, bearing, settings at the limit, settings just past it, what that gives
CASES = [
    ("housing-shoulder", "RB5013", "housing.shoulder=72", "housing.shoulder=71.99", "fail"),
    ("housing-shoulder", "RB5013", "outer_flange.shoulder=72", "outer_flange.shoulder=71", "fail"),
    ("housing-shoulder", "RU124", "housing.shoulder=134", "housing.shoulder=133.9", "fail"),
    ("housing-shoulder", "CRBA05013", "housing.shoulder=74.2", "housing.shoulder=72", "warn"),
    ("housing-shoulder", "CRBA05013", "housing.shoulder=74.2", "housing.shoulder=71.9", "fail"),
    ("housing-shoulder", "RB5013", "housing.relief=0.2", "housing.relief=0", "fail"),
    ("shaft-shoulder", "RB5013", "shaft.shoulder=57", "shaft.shoulder=57.01", "fail"),
    ("shaft-shoulder", "RB5013", "inner_flange.shoulder=57", "inner_flange.shoulder=58", "fail"),
    ("shaft-shoulder", "CRBB05013", "shaft.shoulder=55.6", "shaft.shoulder=57.2", "warn"),
    ("shoulder-contact", "RB5013", "housing.shoulder=78.6", "housing.shoulder=78.8", "fail"),
    ("shoulder-contact", "RB5013", "shaft.shoulder=51.4", "shaft.shoulder=51.2", "fail"),
    ("shoulder-contact", "RB5013", "", "housing.shoulder=85", "fail"),
    ("seat", "RB5013", "housing.seat=80", "housing.seat=79.99", "fail"),
    ("seat", "RB5013", "housing.seat=80", "housing.seat=80.5", "warn"),
    ("seat", "RB5013", "housing.seat=80", "housing.seat=80.51", "fail"),
    ("seat", "RB5013", "shaft.seat=50", "shaft.seat=50.01", "fail"),
    ("seat", "RB5013", "shaft.seat=50", "shaft.seat=49.8", "warn"),
    ("seat", "RU124", "housing.seat_depth=2", "housing.seat_depth=0", "warn"),
    ("corner", "RB5013", "housing.corner=0.6", "housing.corner=0.61", "fail"),
    ("corner", "RB5013", "shaft.corner=0.6", "shaft.corner=0.61", "fail"),
    ("corner", "RB5013", "shaft.corner=0", "shaft.corner=3", "fail"),
    ("ring-clearance", "RB5013", "housing.relief=0.2", "housing.relief=0.19", "fail"),
    ("ring-clearance", "RB5013", "shaft.relief=0.2", "shaft.relief=0.19", "fail"),
    ("ring-clearance", "RA8008", "shaft.relief=0.24", "shaft.relief=0.23", "fail"),
    ("ring-clearance", "RU124G", "shaft.relief=0.15", "shaft.relief=0.14", "fail"),
    ("interference", "RB5013", "housing.seat=80", "housing.seat=79.99", "fail"),
    ("interference", "RB5013", "shaft.head=72", "shaft.head=72.01", "fail"),
    # 23 heads of Ø7 fit on PCD 52, where 24 do not.
    ("interference", "RB6013", "inner_flange.screw=M4 inner_flange.screws=23", "inner_flange.screw=M4 inner_flange.screws=24", "fail"),
    ("interference", "RU124 -N", "housing.seat_depth=7.25", "housing.seat_depth=8", "fail"),
    ("rotation", "RB5013", "shaft.head=71.98", "shaft.head=72", "fail"),
    # The heads of the outer flange's screws end 14 above the ring.
    ("rotation", "RB5013", "shaft.head=100 shaft.relief=14.01", "shaft.head=100 shaft.relief=14", "fail"),
    ("housing-wall", "RB5013", "housing.wall=9", "housing.wall=8.99", "fail"),
    ("housing-wall", "RAU8008", "housing.wall=4.8", "housing.wall=4.79", "fail"),
    # HIWIN's 9 is for steel, which is three times as stiff: 9 x 3^(1/3) = 12.98.
    ("housing-wall", "CRBA05013", "material=aluminium housing.wall=13", "material=aluminium housing.wall=12.9", "warn"),
    # A seat may stop short by a tenth of the ring's width, or by S = 0.5 if that is more.
    ("seat-depth", "RB5013", "housing.seat_depth=11.7", "housing.seat_depth=11.69", "warn"),
    ("seat-depth", "RAU5005", "shaft.seat_depth=4.5", "shaft.seat_depth=4.49", "warn"),
    ("flange-thickness", "RB5013", "outer_flange.thickness=6.5", "outer_flange.thickness=6.49", "fail"),
    ("flange-thickness", "RB5013", "inner_flange.thickness=6.5", "inner_flange.thickness=6.49", "fail"),
    ("flange-thickness", "RB5013", "outer_flange.thickness=15.6", "outer_flange.thickness=15.7", "warn"),
    ("flange-thickness", "RB5013", "outer_flange.material=stainless", "outer_flange.material=aluminum", "warn"),
    # A gap of A leaves nothing for the flange to dish into. With a little more, it is made stiffer.
    ("flange-gap", "RB5013", "outer_flange.gap=0.12", "outer_flange.gap=0.1", "fail"),
    ("flange-gap", "RB5013", "inner_flange.gap=0.12", "inner_flange.gap=0", "fail"),
    ("flange-gap", "RB5013", "outer_flange.ground_step=true outer_flange.gap=0.02", "outer_flange.gap=0.02", "fail"),
    ("flange-gap", "RB50040", "", "outer_flange.thickness=20 outer_flange.gap=0.5", "fail"),
    # M4 in Ø4.5: 0.25 of play, 0.25 off position, 0.05 of hole size. The pitch circle is Ø64.
    ("flange-float", "RB5013", "inner_flange.shoulder=57", "inner_flange.shoulder=62.92", "warn"),
    ("screw-count", "RB5013", "outer_flange.screws=8", "outer_flange.screws=7", "warn"),
    ("screw-count", "RB8016", "outer_flange.screws=12", "outer_flange.screws=11", "warn"),
    ("screw-size", "RB5013", "outer_flange.screw=M5", "outer_flange.screw=M6", "warn"),
    ("screw-size", "RB5013", "inner_flange.screw=M3", "inner_flange.screw=M2.5", "warn"),
    # M4 through a 9.5 flange and the 0.5 gap: 14 long leaves one diameter in the thread.
    ("thread-engagement", "RB5013", "outer_flange.screw=M4 outer_flange.screw_length=14", "outer_flange.screw=M4 outer_flange.screw_length=13.9", "fail"),
    (
        "thread-engagement",
        "RB5013",
        "housing.material=aluminium outer_flange.screw=M4 outer_flange.screw_length=16",
        "housing.material=aluminium outer_flange.screw=M4 outer_flange.screw_length=15.9",
        "fail",
    ),
    ("thread-engagement", "RB5013", "outer_flange.hole_depth=6", "outer_flange.hole_depth=5.9", "fail"),
    ("thread-engagement", "RB5013", "housing.chamfer=0 outer_flange.pcd=84", "housing.chamfer=0 outer_flange.pcd=83.9", "fail"),
    ("thread-engagement", "RB5013", "shaft.chamfer=0 inner_flange.pcd=46", "shaft.chamfer=0 inner_flange.pcd=46.1", "fail"),
    # A screw 25 long passes 22 - 5.4 of the ring, and so 8.4 of the housing.
    ("thread-engagement", "RU124", "housing.base=8.4", "housing.base=8.3", "warn"),
    ("bolt-pattern", "RU124", "housing.pcd=148", "housing.pcd=148.2", "fail"),
    ("bolt-pattern", "RU124", "housing.screws=10", "housing.screws=5", "fail"),
    ("bolt-pattern", "RU124", "shaft.screw=M5", "shaft.screw=M4", "fail"),
    ("bolt-pattern", "RU124X", "shaft.screw=M5", "shaft.screw=M4", "fail"),
    # A wall of 12 ends at Ø104, and M4 needs a hole of Ø4.5.
    ("bolt-pattern", "RB5013", "housing.wall=12 outer_flange.pcd=99.5", "housing.wall=12 outer_flange.pcd=99.6", "fail"),
    # The outer heads begin at Ø139.5 and the inner ones end at Ø105.5.
    ("screw-access", "RU124G", "housing.bore=60 shaft.head=139.5", "housing.bore=60 shaft.head=140", "fail"),
    ("screw-access", "RU124G", "shaft.head=160 housing.bore=105.5", "shaft.head=160 housing.bore=105", "fail"),
    ("fit", "RB5013 C0", "shaft.fit=h5", "shaft.fit=g5", "warn"),
    ("fit", "RB5013 C0", "rotating=outer housing.fit=Js7", "rotating=outer housing.fit=H7", "warn"),
    ("fit", "RB5013 C1", "load=shock shaft.fit=k5", "load=normal shaft.fit=k5", "warn"),
    ("lubrication", "RB5013", "", "housing.grease_port=false", "warn"),
    ("lubrication", "RAU8008", "", "housing.grease_port=false", "warn"),
    ("lubrication", "RE8016", "shaft.bore=40", "shaft.bore=39.9", "warn"),
    ("lubrication", "RE8016", "shaft.bore=40", "shaft.bore=0", "warn"),
    ("lubrication", "RU124", "housing.seat_depth=22", "housing.seat_depth=22 housing.grease_port=no", "warn"),
    ("removal", "RB5013", "", "shaft.removal_holes=false", "warn"),
    # An M4 thread on PCD 86 leaves 1 beside the Ø80 seat.
    ("web", "RB5013", "outer_flange.pcd=86", "outer_flange.pcd=85.9", "warn"),
    ("web", "RB5013", "outer_flange.pcd=86", "outer_flange.pcd=84.9", "fail"),
    ("web", "RB5013", "", "housing.base=0.01", "fail"),
    # test_screw_strength.py and test_working_clearance.py find the exact limits of these two.
    ("screw-strength", "RB20035", "loads.moment=10000", "loads.moment=15000", "fail"),
    ("screw-strength", "RB20035", "", "inner_flange.screws=12 inner_flange.screw=M8", "warn"),
    ("working-clearance", "RB25025CC0", "loads.temperature=-20", "loads.temperature=-20 housing.material=aluminium", "warn"),
]  # fmt: skip

# These rules give no finding unless they warn: a bearing and its settings without, and with.
WARNINGS = [
    ("split-ring", "RE5013", "", "RE5013", "rotating=inner"),
    ("split-ring", "RB5013", "", "RB5013", "rotating=outer"),
    ("plastic", "RB5013", "material=aluminium", "RB5013", "shaft.material=PLA"),
    ("order-code", "IKO CRBS608", "", "IKO CRBS608 P5", ""),
]


def findings(rule, designation, settings):
    report = crbgeom.mount(designation, **parse_assignments(settings.split())).check()
    return report, [finding for finding in report.findings if finding.rule == rule]


@pytest.mark.parametrize(("rule", "designation", "at_limit", "past", "verdict"), CASES)
def test_passes_at_the_limit_and_trips_past_it(rule, designation, at_limit, past, verdict):
    _, found = findings(rule, designation, at_limit)
    assert {finding.status for finding in found} == {"pass"}, found
    report, found = findings(rule, designation, past)
    assert found[0].status == verdict, found
    assert verdict == "warn" or not report.ok


@pytest.mark.parametrize(("rule", "good", "good_settings", "bad", "bad_settings"), WARNINGS)
def test_a_warning_appears_only_for_its_fault(rule, good, good_settings, bad, bad_settings):
    assert findings(rule, good, good_settings)[1] == []
    report, found = findings(rule, bad, bad_settings)
    assert (report.ok, [each.status for each in found]) == (True, ["warn"])


def test_a_flange_with_no_screws_does_not_retain_its_ring():
    joint, _ = generated_joint(lookup("RB5013"), Choices(), {})
    assert [each.status for each in retention(joint)] == ["pass", "pass"]
    undrilled = tuple(replace(body, holes=()) for body in joint.outer)
    screws = tuple(each for each in joint.screws if each.side == "inner")
    loose = replace(joint, outer=undrilled, screws=screws)
    assert [each.status for each in retention(loose)] == ["fail", "pass"]


def test_every_rule_has_a_case():
    # No design key can leave a ring loose, so retention has the test above.
    with_cases = {case[0] for case in CASES + WARNINGS} | {"retention"}
    assert with_cases == {rule.name for rule in RULES}


def test_a_failure_gives_the_value_the_limit_the_maker_and_the_mend():
    report, (failure, *_) = findings("housing-shoulder", "RB5013", "housing.shoulder=70")
    assert (failure.part, failure.measured, failure.limit) == ("housing", 70, 72)
    assert "THK RB5013" in failure.message
    assert "Set housing.shoulder to at least 72" in failure.message
    assert report.failures == (failure,)


def test_a_clash_names_the_value_that_causes_it():
    _, (clash,) = findings("interference", "RB5013", "shaft.head=78 housing.wall=12")
    assert "Change shaft.head, or" in clash.message


def test_a_wide_head_is_told_which_relief_clears_it():
    # The heads of the outer flange's screws end 14 above the ring.
    _, found = findings("rotation", "RB5013", "shaft.head=100")
    assert "set shaft.relief to 15" in found[0].message


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ("shaft.bore=52 housing.wall=12", "Change shaft.bore, or"),
        ("shaft.bore=52 housing.wall=12 housing.corner=9", "housing.corner and shaft.bore, or"),
    ],
)
def test_a_part_that_cannot_be_made_names_the_values_that_cause_it(settings, says):
    with pytest.raises(crbgeom.InputError, match=f"cannot be made.*{says}"):
        findings("seat", "RB5013", settings)


def test_a_flange_over_a_shallow_seat_keeps_its_thickness():
    settings = "housing.seat_depth=8 outer_flange.thickness=6.5"
    report, (outer, _) = findings("flange-thickness", "RB5013", settings)
    assert (report.ok, outer.measured) == (True, 6.5)


def test_the_fit_reports_its_range():
    # H7 on Ø80 is +30/0 and the ring is 0/-13.
    _, (housing, _) = findings("fit", "RB5013 C0", "")
    assert "0 to 43 µm of clearance" in housing.message


def test_a_part_with_no_pilot_has_no_fit_to_pass():
    _, found = findings("fit", "RU124", "housing.seat_depth=0 housing.fit=H7")
    assert {each.part: each.status for each in found} == {"housing": "skipped", "shaft": "pass"}


def test_strict_makes_a_warning_fail():
    mount = crbgeom.mount("RB5013", outer_flange={"screws": 6})
    assert mount.check().ok
    assert not mount.check(strict=True).ok


def test_borrowed_rules_say_so():
    _, (wall,) = findings("housing-wall", "IKO CRBS608", "")
    assert "borrowed for IKO" in wall.message
