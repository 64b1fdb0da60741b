"""Whether each circle of screws holds the load."""

from dataclasses import replace

import pytest
from pytest import approx

import crbgeom
from crbgeom.designation.lookup import lookup
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.joint import Joint
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.rules.screw_strength import screw_strength
from crbgeom.settings import parse_assignments, validated

# RB20035 with the twelve M8 that THK's table gives for its bore.
TWELVE_M8 = "inner_flange.screws=12 inner_flange.screw=M8 inner_flange.pcd=184"


def joint_of(name, settings=""):
    choices = validated(Choices, parse_assignments(settings.split()))
    return generated_joint(lookup(name), choices, {})[0]


def as_own(joint, keep_materials=True, screws=None):
    """The same parts, as if they had come from a user's files."""

    def bodies(side):
        parts = joint.parts(side)
        return parts if keep_materials else tuple(replace(each, material=None) for each in parts)

    screws = joint.screws if screws is None else tuple(screws)
    return Joint(joint.ring, bodies("outer"), bodies("inner"), screws, joint.choices)


def about(joint, title):
    (found,) = (each for each in screw_strength(joint) if each.message.startswith(f"The {title}"))
    assert "hold a moment of" in found.message
    return found


def test_the_moment_held_is_that_of_a_calculation_by_hand():
    # 30 N·m gives 22.6 kN at most. A scatter of 1.6 leaves 14.1, and settling takes about 1.9.
    found = about(joint_of("RB20035", TWELVE_M8), "inner flange")
    assert found.measured == approx(12 * (14.1 - 1.9) * 184 / 4, rel=0.03)
    assert (found.status, found.limit) == ("warn", approx(252 * 247.7 / 6))
    assert "Set inner_flange.screws to 19" in found.message


def test_a_moment_that_the_bearing_carries_can_open_the_default_flange():
    report = crbgeom.mount("RB20035", loads={"moment": 15_000, "safety": 2}).check()
    assert "static-safety" not in {each.rule for each in report.failures}
    found = about(joint_of("RB20035", "loads.moment=15000"), "inner flange")
    assert (found.status, found.limit, found.unit) == ("fail", 15_000, "N·m")
    assert "opens" in found.message


@pytest.mark.parametrize(
    ("name", "titles"),
    [
        ("RB5013", ("outer flange", "inner flange", "foot", "load face")),
        ("RU124", ("outer ring", "inner ring", "foot", "load face")),
    ],
)
def test_every_circle_fails_just_past_the_moment_that_it_holds(name, titles):
    for title in titles:
        unloaded = about(joint_of(name), title)
        assert unloaded.status == "pass"
        for share, status in ((0.999, "pass"), (1.001, "fail")):
            loaded = joint_of(name, f"loads.moment={share * unloaded.measured}")
            assert about(loaded, title).status == status


def test_an_axial_load_takes_from_the_moment():
    alone = about(joint_of("RB20035", TWELVE_M8), "inner flange").measured
    beside = about(joint_of("RB20035", f"{TWELVE_M8} loads.axial=50000"), "inner flange").measured
    assert alone - beside == approx(50_000 * 0.184 / 4)
    assert about(joint_of("RB20035", "loads.axial=1e6"), "inner flange").status == "fail"


def test_a_radial_load_tips_the_foot():
    joint = joint_of("RB5013", "loads.radial=1000")
    assert about(joint, "foot").limit == approx(-joint.dimensions.housing.back)


def test_a_ring_slips_only_without_a_pilot():
    # Ten M5 leave about 55 kN of clamping force, so friction holds about 5 kN.
    assert about(joint_of("RU124", "loads.radial=8000"), "outer ring").status == "pass"
    flat = "housing.seat_depth=0 loads.radial="
    assert about(joint_of("RU124", flat + "3000"), "outer ring").status == "pass"
    found = about(joint_of("RU124", flat + "8000"), "outer ring")
    assert (found.status, "slips" in found.message) == ("fail", True)


def test_a_short_thread_strips_in_aluminium():
    short = "outer_flange.screw=M5 outer_flange.thickness=12 outer_flange.screw_length=16"
    steel = about(joint_of("RB5013", f"{short} loads.moment=50"), "outer flange")
    soft = f"{short} housing.material=aluminium"
    found = about(joint_of("RB5013", f"{soft} loads.moment=50"), "outer flange")
    assert (steel.status, found.status, "strip" in found.message) == ("pass", "fail", True)
    assert about(joint_of("RB5013", soft), "outer flange").status == "warn"


@pytest.mark.parametrize(("name", "title"), [("RB5013", "inner flange"), ("RU124", "outer ring")])
def test_own_parts_hold_what_the_same_generated_parts_do(name, title):
    joint = joint_of(name)
    assert len(list(screw_strength(as_own(joint)))) == 2
    assert about(as_own(joint), title).measured == approx(about(joint, title).measured, rel=0.05)


def test_own_parts_of_no_stated_material_warn_if_it_matters():
    held = about(joint_of("RU124"), "outer ring").measured
    for share, status in ((0.5, "pass"), (0.9, "warn"), (1.1, "fail")):
        own = as_own(joint_of("RU124", f"loads.moment={share * held}"), keep_materials=False)
        assert about(own, "outer ring").status == status


def test_screws_on_one_side_hold_less_than_their_number_suggests():
    joint = joint_of("RU124")
    holes = {
        side: tuple(
            replace(b, holes=tuple(h for h in b.holes if h.centre[0] > 0))
            for b in joint.parts(side)
        )
        for side in ("outer", "inner")
    }
    half = as_own(replace(joint, **holes), screws=(s for s in joint.screws if s.centre[0] > 0))
    assert about(half, "outer ring").measured < 0.3 * about(joint, "outer ring").measured
    assert "Use all 10 of the ring's holes" in about(half, "outer ring").message
