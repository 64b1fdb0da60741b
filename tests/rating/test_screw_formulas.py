"""The screw formulas, against published examples and closed forms.

Examples B1, B2 and B5 are those of VDI 2230 Part 1 (2015), as the calculation templates
mechanical.vdi2230.loadFactor and mechanical.vdi2230.preloadChecks quote their figures.
"""

import math
from dataclasses import replace

import pytest
from pytest import approx

from crbgeom.catalog import screw_size, screw_sizes
from crbgeom.designation.lookup import lookup
from crbgeom.geometry.materials import ALUMINIUM, PLA, PLASTICS, STEEL
from crbgeom.rating.dishing import rim_drop
from crbgeom.rating.screw_circle import (
    ScrewCircle,
    ScrewJoint,
    foot_circle,
    moment_to_hold,
    presser_circle,
    tightened,
)
from crbgeom.rating.tightening import (
    PROOF_STRESS,
    crushing_force,
    permissible_preload,
    preload,
    screw_torque,
    stress_area,
)

RING = lookup("RB20035")
M8, M12, M16, M20 = map(screw_size, ("M8", "M12", "M16", "M20"))
VDI_STEEL = replace(STEEL, modulus=205_000)


def at_preload(joint, force):
    return replace(joint, torque=force / preload(joint.size, 1, joint.friction))


def test_example_b1_a_piston_on_its_rod():
    """M12 x 60 of class 10.9 clamps 42 mm, under 24.9 kN, with a friction of 0.1."""
    assert permissible_preload(M12, 940, 0.1) == approx(64_800, rel=0.005)
    assert preload(M12, 108, 0.1) == approx(64_800, rel=0.01)
    # The example starts its cones at Ø21.11, which is wider than the head's own face.
    wide = M12.model_copy(update={"head": 21.11 / 0.955})
    joint = ScrewJoint(wide, 1, 42, 18, VDI_STEEL, VDI_STEEL, friction=0.1, scatter=1.8)
    joint = at_preload(joint, 64_800)
    assert joint.screw_resilience == approx(2.95e-6, rel=0.005)
    assert joint.clamped_resilience == approx(0.363e-6, rel=0.01)
    assert joint.settling_loss == approx(2415, rel=0.005)
    assert joint.load_factor == approx(0.056, abs=0.001)
    assert joint.stress(24_900) == approx(819, rel=0.005)
    # Its preload of 48,458 N leaves 1 kN of clamping force under the load.
    assert at_preload(joint, 48_458).opening_load == approx(24_900 + 1000 / (1 - 0.056), rel=0.005)


def test_example_b2_a_coupling_that_must_not_slip():
    """M16 of class 10.9 clamps 60 mm of cast iron, and is 1.26 times safe under 8.4 kN."""
    assert permissible_preload(M16, 940, 0.12) == approx(118_800, rel=0.005)
    iron = replace(STEEL, modulus=110_000)
    joint = at_preload(ScrewJoint(M16, 1, 60, 20, VDI_STEEL, iron), 118_800)
    assert ScrewCircle(joint, 1, 100).radial_held(friction=0.15) / 8400 == approx(1.26, rel=0.02)


def test_example_b5_a_cylinder_cap():
    """M20 x 60 of class 10.9 clamps 35 mm, under 20.53 kN."""
    assert permissible_preload(M20, 940, 0.1) == approx(190_000, rel=0.005)
    joint = at_preload(ScrewJoint(M20, 1, 35, 25, VDI_STEEL, VDI_STEEL, friction=0.1), 190_000)
    assert joint.screw_resilience == approx(1.157e-6, rel=0.005)
    assert joint.settling_loss == approx(5703, rel=0.02)
    assert joint.stress(20_530) == approx(811.5, rel=0.005)


def test_stress_areas_are_those_of_iso_898():
    assert [stress_area(size) for size in (M8, M12, M20)] == approx([36.6, 84.3, 245], rel=0.002)


@pytest.mark.parametrize("count", [3, 4, 7, 24])
def test_the_pulls_on_a_circle_balance_the_moment(count):
    circle = ScrewCircle(tightened(RING, M8, 20, 10), count, 200)
    cosines = [math.cos(2 * math.pi * index / count) for index in range(count)]
    assert sum(circle.pull(500) * cos * 0.1 * cos for cos in cosines) == approx(500)
    assert circle.pull(circle.moment_held(3000), 3000) == approx(circle.screw.opening_load)


def test_two_screws_or_too_much_axial_load_leave_no_moment():
    screw = tightened(RING, M8, 20, 10)
    assert ScrewCircle(screw, 2, 200).moment_held() == 0
    assert ScrewCircle(screw, 8, 200).moment_held(9 * screw.opening_load) == 0


def test_a_presser_flange_holds_by_the_smaller_of_its_two_diameters():
    screw = tightened(RING, M8, 25, 10)
    expected = 12 * screw.lowest_preload * 0.184 / 4
    assert presser_circle(screw, 12, pcd=184, pressed=210).moment_held() == approx(expected)
    assert presser_circle(screw, 12, pcd=210, pressed=184).moment_held() == approx(expected)


def test_one_central_screw_holds_by_the_diameter_that_it_presses():
    screw = tightened(RING, M8, 25, 10)
    central = presser_circle(screw, 1, pcd=0, pressed=54)
    assert central.moment_held() == approx(screw.lowest_preload * 0.054 / 4)
    assert presser_circle(screw, 1, pcd=30, pressed=54).moment_held() == 0
    assert ScrewCircle(screw, 1, 0).pull(0, 500) == 500


def test_a_foot_pries_as_a_propped_beam():
    """The screw is halfway along a cantilever, whose tip must stay level with it.

    With a = 1, the screw's force B and the rim's Q deflect the middle by B/3 - 5Q/6 and the tip
    by 5B/6 - 8Q/3. They are equal at Q = 3B/11.
    """
    circle = foot_circle(tightened(RING, M8, 12, 10), 8, pcd=220, wall=200, rim=240)
    assert circle.leverage == approx(1 / (1 - 3 / 11))


def test_the_target_is_a_third_of_m0():
    assert moment_to_hold(RING) == approx(252 * 247.7 / 2 / 3)


def test_the_torque_follows_the_materials():
    assert screw_torque(RING, M8) == 30
    assert screw_torque(RING, M8, ALUMINIUM) == 22
    by_insert = screw_torque(RING, M8, PLA, threads="inserts")
    assert screw_torque(RING, M8, PLA) < by_insert < 30 / 3


@pytest.mark.parametrize("size", screw_sizes(), ids=lambda size: size.name)
def test_no_torque_harms_the_screw_the_thread_or_the_face(size):
    lengths = {STEEL: 1, ALUMINIUM: 1.5} | dict.fromkeys(PLASTICS, 2)
    for material, diameters in lengths.items():
        for threads in ("tapped", "inserts", "nuts"):
            joint = tightened(RING, size, 10, diameters * size.diameter, material, STEEL, threads)
            assert joint.highest_preload <= joint.stripping_force
            assert joint.stress(0) < 0.9 * PROOF_STRESS
        if not material.is_steel:
            force = tightened(RING, size, 10, 10, STEEL, material).highest_preload
            assert force <= crushing_force(size, material)


def test_a_narrow_flange_twists_as_a_ring():
    """Timoshenko: a ring under a twisting moment m per radian turns by 12 m / (E t³ ln(b/a))."""
    force, arm = 100_000, (630 - 600) / 2
    twist = 12 * (force * arm / (2 * math.pi)) / (STEEL.modulus * 28**3 * math.log(660 / 572))
    drop = rim_drop(force, pcd=630, pivot=600, shoulder=572, rim=660, thickness=28, material=STEEL)
    assert drop == approx(twist * (660 - 600) / 2, rel=0.02)
    inwards = rim_drop(
        force, pcd=600, pivot=630, shoulder=660, rim=572, thickness=28, material=STEEL
    )
    assert inwards == approx(twist * (630 - 572) / 2, rel=0.02)


def test_a_solid_flange_bends_as_a_simply_supported_plate():
    """Timoshenko and Woinowsky-Krieger: the centre of a plate under a ring load."""
    a, b, nu = 25, 15, STEEL.poisson
    rigidity = STEEL.modulus * 4**3 / (12 * (1 - nu**2))
    shape = b**2 * math.log(b / a) + (a**2 - b**2) * (3 + nu) / (2 * (1 + nu))
    drop = rim_drop(9000, pcd=30, pivot=50, shoulder=50, rim=0, thickness=4, material=STEEL)
    assert drop == approx(9000 / (8 * math.pi * rigidity) * shape)
