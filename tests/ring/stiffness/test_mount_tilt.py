"""The mount's share of the tilt, against beam and plate formulas, and the rule `tilt`."""

import math
from dataclasses import replace

import pytest
from shapely import Polygon, box

from crbgeom.designation.lookup import lookup
from crbgeom.geometry.materials import ALUMINIUM, STEEL
from crbgeom.rating.loads import Loads
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.product import RingProduct
from crbgeom.ring.stiffness.elements import BONDED, Restraint, RoundPart
from crbgeom.ring.stiffness.holders import Holding, NotKnown, compliance
from crbgeom.ring.stiffness.joint_tilt import joint_tilt, tilt_findings

LOADS = Loads(moment=100)


def joint_of(name, **settings):
    mounting = RingProduct(lookup(name, ())).mounting(settings)
    return generated_joint(mounting.ring, mounting.choices, {})[0]


def held_between(region, ring_face, ground_face):
    supports = Restraint(*ring_face, BONDED, "ring"), Restraint(*ground_face, BONDED, "ground")
    return compliance(Holding(RoundPart(region, (), STEEL, supports), None, ()))


@pytest.mark.parametrize("bore", [0, 20, 24.5])
def test_a_long_tube_bends_as_a_beam(bore):
    tube = held_between(box(bore, 0, 25, 400), ((0, 25), (0, 0)), ((0, 25), (400, 400)))
    rigidity = STEEL.modulus * math.pi / 4 * (25**4 - bore**4)
    assert tube.per_moment == pytest.approx(1000 * 400 / rigidity, rel=0.02)
    assert tube.per_radial == pytest.approx(400**2 / 2 / rigidity, rel=0.02)


def test_a_thin_plate_with_a_rigid_hub_tilts_as_plate_theory_says():
    """Kirchhoff's plate, clamped at both edges, with a moment on the hub."""
    plate = held_between(box(50, -0.5, 100, 0.5), ((50, 50), (-1, 1)), ((100, 100), (-1, 1)))
    rigidity, ratio = STEEL.modulus / (12 * (1 - STEEL.poisson**2)), 0.5
    shape = math.log(1 / ratio) - (1 - ratio**2) / (1 + ratio**2)
    assert plate.per_moment == pytest.approx(1000 * shape / (4 * math.pi * rigidity), rel=0.05)


def test_a_foil_between_two_blocks_gives_no_figure():
    foil = Polygon([(20, 10), (20.001, 10), (60.001, 50), (60, 50)])
    blocks = box(15, 0, 25, 10).union(foil).union(box(55, 50, 65, 60))
    with pytest.raises(NotKnown, match="too thin"):
        held_between(blocks, ((15, 25), (0, 0)), ((55, 65), (60, 60)))


def test_the_corners_of_a_square_foot_count_for_less_than_a_round_one():
    plate = box(30, 0, 40, 30).union(box(30, 0, 70, 6))
    supports = (
        Restraint((30, 40), (30, 30), BONDED, "ring"),
        Restraint((58, 66), (0, 0), BONDED, "ground"),
    )
    round_foot, square_foot = (
        compliance(Holding(RoundPart(plate, (), STEEL, supports, corners=corners), None, ()))
        for corners in (None, box(50, 0, 70, 6))
    )
    assert square_foot.per_moment > 1.3 * round_foot.per_moment


@pytest.mark.parametrize("name", ["RB2008", "RA20013", "RU124", "RU124X", "RB50040"])
def test_a_steel_mount_adds_little(name):
    tilt = joint_tilt(joint_of(name), LOADS)
    assert 0 < tilt.housing < 0.2 * tilt.bearing
    assert 0 < tilt.shaft < 0.2 * tilt.bearing
    assert tilt.total == tilt.bearing + tilt.housing + tilt.shaft


def test_a_longer_shaft_adds_the_bending_of_its_extra_length():
    short, long = (
        joint_of("RU66", shaft={"length": length, "bore": 20, "head": 70, "removal_holes": False})
        for length in (100, 200)
    )
    rigidity = STEEL.modulus * math.pi / 64 * (70**4 - 20**4)
    extra = joint_tilt(long, LOADS).shaft - joint_tilt(short, LOADS).shaft
    assert extra == pytest.approx(100_000 * 100 / rigidity, rel=0.15)


def test_aluminium_gives_way_by_its_modulus():
    steel = joint_of("RU66")
    light = replace(steel, outer=(replace(steel.outer[0], material=ALUMINIUM),))
    ratio = joint_tilt(light, LOADS).housing / joint_tilt(steel, LOADS).housing
    assert ratio == pytest.approx(STEEL.modulus / ALUMINIUM.modulus, rel=0.03)


def test_a_flange_stiffens_its_housing():
    joint = joint_of("RB5013")
    without = replace(joint, outer=(joint.holder("outer"),))
    assert joint_tilt(joint, LOADS).housing < joint_tilt(without, LOADS).housing


def test_the_plots_agree_with_the_figures():
    tilt = joint_tilt(joint_of("RB5013 C0"), Loads(moment=100, radial=500))
    at_load = next(point for point in tilt.curve if point[0] == pytest.approx(100))
    assert at_load[1:] == pytest.approx((tilt.bearing, tilt.total))
    levers = [side * load * math.cos(math.radians(angle)) for angle, side, load in tilt.rollers]
    assert sum(levers) * math.sqrt(0.5) * 64 / 2 == pytest.approx(100_000)


def judge(joint, limit):
    loads = Loads(moment=100, max_tilt=limit)
    (finding,) = tilt_findings(joint_tilt(joint, loads), loads)
    return finding


def test_the_rule_holds_the_total_to_the_limit_and_names_the_softest_part():
    joint = joint_of("RB5013")
    minutes = math.degrees(joint_tilt(joint, LOADS).total) * 60
    assert judge(joint, minutes * 1.001).status == "pass"
    over = judge(joint, minutes * 0.999)
    assert (over.status, over.part, over.measured) == ("fail", "bearing", pytest.approx(minutes))
    long = judge(joint_of("RB5013", shaft={"material": "aluminium", "length": 500}), 2)
    assert "softest part is the shaft" in long.message


def test_the_rule_does_not_pass_on_what_it_does_not_know():
    joint = joint_of("RB5013")
    no_shaft = replace(joint, inner=())
    assert joint_tilt(no_shaft, LOADS).to_dict()["total"] is None
    assert (judge(no_shaft, 100).status, judge(no_shaft, 0.1).status) == ("skipped", "fail")
    assert "no shaft was given" in judge(no_shaft, 100).message
    unstated = replace(joint, outer=tuple(replace(body, material=None) for body in joint.outer))
    assert judge(unstated, 100).status == "warn"
    assert "housing.material" in judge(unstated, 100).message
