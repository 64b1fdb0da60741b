"""A whole joint in one file, with a vendor's bearing and screws at nominal size."""

from functools import cache

import cadquery as cq
import pytest
from own_shapes import (
    ASKEW,
    block,
    check,
    circle_of,
    disc,
    failed,
    flange,
    housing,
    plate,
    shaft,
    turned,
    verdict,
)

from crbgeom import InputError
from crbgeom.catalog import lookup
from crbgeom.products.product import OwnParts
from crbgeom.products.ring_own import place_own


def screw(size, length, head, height, z):
    """With its tip downwards."""
    return disc(size, z - length, z).union(disc(head, z, z + height))


def joint(**changes):
    """RB5013 between z = 6 and z = 19, with the shaft coming from above."""
    parts = _clamped_parts() | changes
    return assembly({name: part for name, part in parts.items() if part is not None})


@cache
def _clamped_parts():
    inner_flange = turned((10, -2), (28, -2), (28, 6), (25.5, 6), (25.5, 5.5), (10, 5.5))
    return {
        "vendor": disc(80, 6, 19).cut(disc(50, 6, 19)).edges().fillet(0.6),
        "base": housing().cut(circle_of(8, 92, 3.242, 8, 19)),
        "cover": flange().translate((0, 0, 19)),
        "spindle": shaft().mirror("XY", (0, 0, 19.5)).cut(circle_of(8, 38, 3.242, 6, 17)),
        "cap": inner_flange.cut(circle_of(8, 38, 4.5, -2, 6)),
        "upper": (screw(4, 16, 7, 4, 27.5), 8, 92),
        "lower": (screw(4, 16, 7, 4, 2).mirror("XY"), 8, 38),
    }


def assembly(parts):
    whole = cq.Assembly(loc=ASKEW)
    for name, part in parts.items():
        shape, count, pcd = part if isinstance(part, tuple) else (part, 1, 0)
        for i in range(count):
            place = cq.Location((0, 0, 0), (0, 0, 1), 360 * i / count) * cq.Location(
                (pcd / 2, 0, 0)
            )
            whole.add(shape, name=name if count == 1 else f"{name}{i}", loc=place)
    return whole


def placed(whole, designation="RB5013"):
    return place_own(lookup(designation), OwnParts({"assembly": whole}), None)


def test_roles_come_from_shape_and_nominal_threads_are_not_interference():
    report = check(assembly=joint())
    assert report.ok
    assert verdict(report, "interference")[0] == verdict(report, "rotation")[0] == "pass"
    assert verdict(report, "thread-engagement") == ("pass", 7.5)
    for role, name in [("housing", "base"), ("shaft", "spindle"), ("inner_flange", "cap")]:
        assert f"{role}: the solid '{name}'." in report.notes


def test_a_screw_that_is_too_long_bottoms():
    report = check(assembly=joint(upper=(screw(4, 20, 7, 4, 27.5), 8, 92)))
    assert "thread-engagement" in failed(report)


def test_an_arm_that_would_hit_a_post_half_a_turn_later_fails():
    arm = block(90, 10, 39, 44, at=(20, 0))
    report = check(assembly=joint(arm=arm, post=block(4, 4, 19, 42, at=(-40, 48))))
    assert failed(report) == {"rotation"}
    assert "arm meets the post" in report.failures[0].message


def test_parts_that_truly_overlap_fail():
    report = check(
        assembly=joint(key=block(10, 6, 5, 15, at=(56, 0)).union(block(6, 20, 19, 22, (57, 0))))
    )
    assert "interference" in failed(report)


def test_a_part_that_is_attached_to_nothing_is_named():
    found = placed(joint(spare=block(5, 5, 60, 65)))
    assert found.unassigned == ("spare",)
    assert any("spare" in note and "not judged" in note for note in found.notes)


def test_washers_dowels_and_set_screws_are_no_faults():
    sideways = cq.Workplane("XZ", origin=(30, -55, 3))
    base = (
        _clamped_parts()["base"].cut(disc(4, 0, 5, (45, 45))).cut(sideways.circle(1.65).extrude(-8))
    )
    whole = joint(
        base=base,
        washer=(disc(9, 27.5, 28.3).cut(disc(4.3, 27.5, 28.3)), 8, 92),
        upper=(screw(4, 16, 7, 4, 28.3), 8, 92),
        dowel=disc(4, -4, 5, (45, 45)),
        grub=sideways.circle(2).extrude(-6),
    )
    assert check(assembly=whole).ok
    found = placed(whole)
    assert {"dowel", "grub", "washer0"} <= {body.name for body in found.outer}
    assert not found.unassigned


def test_a_lock_nut_on_a_thread_at_nominal_size():
    stub = disc(48, -3, 6.5).cut(disc(20, -3, 7))
    spindle = shaft().cut(disc(60, 32.5, 33)).mirror("XY", (0, 0, 19.5)).union(stub)
    nut = turned((23.188, -2), (28, -2), (28, 6), (25.5, 6), (25.5, 5), (23.188, 5))  # M48 x 1.5
    assert check(assembly=joint(spindle=spindle, cap=nut, lower=None)).ok


def test_a_flange_that_stands_off_its_ring_fails():
    plain = disc(104, 19.5, 27.5).cut(disc(73, 19, 28)).cut(circle_of(8, 92, 4.5, 19, 28))
    assert "flange-gap" in failed(check(assembly=joint(cover=plain)))


def test_through_bolts_with_nuts_hold_a_bolted_ring():
    ring = disc(165, 10, 32).cut(disc(80, 10, 32)).cut(circle_of(10, 148, 5.5, 10, 32))
    nut = cq.Workplane(origin=(0, 0, -4)).polygon(6, 9.2).extrude(4).cut(disc(4.2, -4, 0))
    parts = {
        "vendor": ring.cut(circle_of(10, 148, 9.5, 26.6, 32)),
        "frame": plate(hole=5.5, phase=0),
        "bolt": (screw(5, 35, 8.5, 5, 26.6), 10, 148),
        "nut": (nut, 10, 148),
    }
    report = check("RU124", assembly=assembly(parts))
    assert report.ok
    assert verdict(report, "thread-engagement") == ("pass", 4)
    assert verdict(report, "rotation")[0] == "skipped"


def test_two_bearings_are_listed_for_the_user_to_choose():
    whole = joint(second=disc(80, 106, 119).cut(disc(50, 106, 119)))
    with pytest.raises(InputError, match=r"(?s)more than one RB5013.*--seat assembly=2"):
        check(assembly=whole)
    outcomes = []
    for number in (1, 2):
        try:
            outcomes.append(check(assembly=whole, seats={"assembly": number}).ok)
        except InputError as error:
            outcomes.append(str(error)[:10])
    assert set(outcomes) == {True, "Nothing in"}


def test_the_wrong_bearing_is_named():
    with pytest.raises(InputError, match=r"holds no RB6013.*50 × 80 × 13, such as RB5013"):
        check("RB6013", assembly=joint())
    with pytest.raises(InputError, match="holds no RB5013"):
        check(assembly=joint(vendor=None))
