"""Mass, centre and inertia, against formulas and against the kernel's solids."""

import math
from dataclasses import replace

import numpy as np
import pytest

from crbgeom.designation.lookup import lookup
from crbgeom.geometry import inertia
from crbgeom.geometry.materials import ALUMINIUM, STEEL
from crbgeom.geometry.section import Section
from crbgeom.geometry.turned import HolePattern, Step, Turned
from crbgeom.kernel.solid_inertia import solid_moments
from crbgeom.ring.bearing.inertia import bare_mass
from crbgeom.ring.bearing.mass import estimated_mass
from crbgeom.ring.bearing.model import bearing_model
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.mount.mass import joint_mass
from crbgeom.ring.mount.model import mounted_model
from crbgeom.ring.product import RingProduct


def mounted(name, detail="standard", **settings):
    mounting = RingProduct(lookup(name, ())).mounting(settings)
    joint, parts = generated_joint(mounting.ring, mounting.choices, {})
    return joint, mounted_model(joint, parts, detail)


def tube(bore, outside, low, high):
    return Section.walk([(bore, low), (outside, low), (outside, high), (bore, high)])


def test_a_tube_has_the_handbook_inertia():
    moments = inertia.turned_moments(Turned(tube(10, 30, 5, 45)))
    volume, radii = math.pi * 800 * 40, 10**2 + 30**2
    across = volume * (3 * radii + 40**2) / 12
    assert inertia.centre(moments) == pytest.approx([0, 0, 25])
    assert inertia.inertia_tensor(moments) == pytest.approx(
        np.diag([across, across, volume * radii / 2])
    )


def test_a_disc_milled_to_its_inscribed_square_is_a_block():
    moments = inertia.turned_moments(Turned(tube(0, 30 * math.sqrt(2), 0, 10), square=60))
    expected = 36_000 / 12 * np.diag([60**2 + 10**2, 60**2 + 10**2, 2 * 60**2])
    assert inertia.inertia_tensor(moments) == pytest.approx(expected)


def test_one_hole_off_the_axis_agrees_with_the_kernel():
    hole = HolePattern("load", 1, 40, 45, -1, (Step(12, 10), Step(8, 25)), phase=30)
    shape = Turned(tube(10, 30, 5, 45), (hole,))
    assert inertia.turned_moments(shape) == pytest.approx(solid_moments(shape), rel=1e-5)


@pytest.mark.parametrize("name", ["RB5013", "RU66"])
def test_the_joint_agrees_with_the_solids_of_its_assembly(name):
    joint, model = mounted(name, "full", housing={"material": "aluminium"})
    solids = sum(
        inertia.placed_moments(solid_moments(each.part.shape), each.poses)
        * each.part.material.density
        for each in model.assembly.placed()
    )
    mass = joint_mass(joint, model)
    assert mass.total == pytest.approx(inertia.total(solids) * 1e-9, rel=0.02)
    about_axis = mass.fixed_inertia[2][2] + mass.turning_inertia[2][2]
    assert about_axis == pytest.approx(inertia.inertia_tensor(solids)[2, 2] * 1e-15, rel=0.02)
    height = (
        mass.fixed * mass.fixed_centre[2] + mass.turning * mass.turning_centre[2]
    ) / mass.total
    assert height == pytest.approx(inertia.centre(solids)[2], abs=0.1)
    assert joint_mass(*mounted(name, "envelope", housing={"material": "aluminium"})) == mass


def test_the_sides_change_places_when_the_outer_ring_turns():
    joint, model = mounted("RU66")
    inner = joint_mass(joint, model)
    outer = joint_mass(*mounted("RU66", rotating="outer"))
    assert (outer.fixed, outer.turning) == pytest.approx((inner.turning, inner.fixed), rel=0.02)
    housing = next(part for part in model.parts if part.name == "housing")
    light = replace(joint, outer=(replace(joint.outer[0], material=ALUMINIUM),))
    saved = housing.mass * (1 - ALUMINIUM.density / STEEL.density)
    assert inner.fixed - joint_mass(light, model).fixed == pytest.approx(saved)


def test_the_makers_mass_is_used_and_an_estimate_says_so():
    printed, unprinted = bare_mass(lookup("RB5013", ())), bare_mass(lookup("CRBA05013", ()))
    assert (printed.total, printed.estimated) == (pytest.approx(0.27), False)
    # HIWIN's ring has the outline of THK's.
    assert (unprinted.total, unprinted.estimated) == (pytest.approx(0.27, rel=0.1), True)
    assert "estimated" in str(unprinted)


@pytest.mark.parametrize("name", ["CRBA05013", "CRBD08022", "RA5008C", "CSG-20"])
def test_the_estimate_is_the_mass_of_the_model(name):
    ring = lookup(name, ())
    assert estimated_mass(ring) == pytest.approx(bearing_model(ring, "full").bearing.mass, rel=0.02)


def test_a_side_with_no_parts_has_no_mass():
    joint, model = mounted("RB5013")
    figures = joint_mass(replace(joint, inner=()), model).to_dict()
    assert (figures["turning"], figures["total"]) == (None, None)
    assert figures["fixed"] > 0
    assert "shaft" in figures["notes"][0]
