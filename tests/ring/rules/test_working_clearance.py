"""The bearing's clearance after its fits and at its working temperature."""

from dataclasses import replace
from itertools import product

import pytest
from pytest import approx

from crbgeom.catalog import Ring, recommended_fits, sizes
from crbgeom.catalog.accuracy import possible_clearances
from crbgeom.designation.lookup import lookup
from crbgeom.geometry.materials import ALUMINIUM, STEEL
from crbgeom.rating.clearance_loss import SeatFit, raceway_share
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.rules.intended_use import order_code
from crbgeom.ring.rules.working_clearance import working_clearance
from crbgeom.settings import parse_assignments, validated

COLD, HOT = "loads.temperature=-20", "loads.temperature=80"


def joint_of(name, settings=""):
    choices = validated(Choices, parse_assignments(settings.split()))
    return generated_joint(lookup(name), choices, {})[0]


def with_fits(joint, housing, shaft):
    outer = tuple(replace(body, fit=housing) for body in joint.outer)
    inner = tuple(replace(body, fit=shaft) for body in joint.inner)
    return replace(joint, outer=outer, inner=inner)


def faults(joint):
    found = working_clearance(joint)
    return [(each.status, each.part) for each in found if each.status != "pass"]


def test_a_solid_steel_shaft_gives_the_textbook_share():
    ring = lookup("RB5013")
    assert raceway_share(ring, "inner", STEEL, 0) == approx(50 / 64)


def test_a_steel_housing_gives_the_textbook_share():
    """The raceway shrinks by h (1 - h0²) / (1 - h² h0²) of the interference."""
    h, h0 = 64 / 80, 80 / 110
    expected = h * (1 - h0**2) / (1 - h**2 * h0**2)
    assert raceway_share(lookup("RB5013"), "outer", STEEL, 110) == approx(expected)


def test_aluminium_grips_in_the_cold_and_lets_go_in_the_heat():
    seat = SeatFit(lookup("RB25025"), "outer", ALUMINIUM, 346, (0, 87))
    # 12 µm per metre and kelvin more than steel, on Ø310.
    assert seat.play_at(80) == approx((223.2, 310.2))
    assert seat.play_at(-20) == approx((-148.8, -61.8))
    assert 25 < seat.loss(-148.8) < 50


def test_steel_loses_at_least_ikos_share():
    thin = SeatFit(lookup("RB5013"), "outer", STEEL, 82, (-10, 0))
    assert (thin.loss(-10), thin.loss(5)) == (approx(7), 0)


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("RB25025 CC0", COLD, []),
        ("RB25025 CC0", "housing.material=aluminium", []),
        ("RB25025 CC0", "housing.material=aluminium loads.temperature=35", []),
        ("RB25025 CC0", f"housing.material=aluminium {COLD}", [("warn", "housing")]),
        ("RB25025 CC0", "housing.material=aluminium loads.temperature=-40", [("fail", "housing")]),
        ("RB25025 C1", f"housing.material=aluminium {COLD}", []),
        ("RB25025 CC0", f"housing.material=aluminium {HOT}", [("warn", "housing")]),
        ("RB25025 CC0", f"shaft.material=aluminium {HOT}", [("fail", "shaft")]),
        ("RB5013 CC0", "shaft.fit=k5", [("warn", "shaft")]),
        ("RB5013 C1", "shaft.fit=k5", []),
        ("RU124 CC0", COLD, []),
        ("RB5013", "housing.material=PETG loads.temperature=30", []),
        ("RAU2005", "", []),
        ("RAU2005", "shaft.fit=g5", []),
        ("RAU2005", "shaft.fit=h5", [("fail", "shaft")]),
        ("RAU2005", "housing.fit=JS7", [("fail", "housing")]),
        ("RAU2005", f"housing.material=aluminium {COLD}", [("fail", "housing")]),
    ],
)
def test_the_verdict(name, settings, expected):
    assert faults(joint_of(name, settings)) == expected


def test_the_finding_gives_the_tightest_clearance():
    # C0 starts at 0. The bore may be 12 under and h5 exact, and IKO gives 70 to 90% of that.
    (found,) = working_clearance(joint_of("RB5013 C0"))
    assert (found.unit, found.part) == ("µm", "shaft")
    assert -0.9 * 12 <= found.measured <= -0.7 * 12


def test_own_parts_are_not_passed_on_a_guess():
    own = replace(with_fits(joint_of("RB5013"), None, "h5"), dimensions=None)
    (found,) = working_clearance(own)
    assert (found.status, found.message) == ("skipped", "This needs housing.fit.")
    cold = joint_of("RB25025 CC0", f"housing.material=aluminium {COLD}")
    assert faults(replace(with_fits(cold, None, None), dimensions=None)) == [("warn", "housing")]


@pytest.mark.parametrize("step", [41, pytest.param(1, marks=pytest.mark.slow)])
def test_the_makers_own_fits_pass_in_steel(step):
    rings = [size for size in sizes() if isinstance(size, Ring) and not size.envelope_only]
    for plain in rings[::step]:
        joint = generated_joint(plain, Choices(), {})[0]
        for code in possible_clearances(plain) or (None,):
            ring = plain.model_copy(update={"clearance": code})
            cases = product(("inner", "outer"), ("normal", "shock"))
            advised = [recommended_fits(ring, *case) for case in cases]
            for pair in {pair for fits in advised for pair in product(fits.housing, fits.shaft)}:
                assert not faults(with_fits(replace(joint, ring=ring), *pair)), (ring.name, pair)


def test_a_code_that_the_maker_does_not_list_is_a_warning():
    assert [each.status for each in order_code(joint_of("CRBS608 P5"))] == ["warn"]
    assert not list(order_code(joint_of("CRBS608 C1")))
