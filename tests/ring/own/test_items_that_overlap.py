"""A belt, a gear or a seal may overlap what it works on, and nothing else."""

import math

import cadquery as cq
import pytest
from assembly_shapes import checked, clamped_parts, outcome, screw, tube
from own_shapes import block, disc, failed, spun, turned, verdict


def belt_drive(**more):
    """A belt from the shaft's head, at z = 30 to 36, to a pulley 90 from the axis."""

    def outline(grown):
        plan = cq.Sketch().arc((0, 0), 28.5 + grown, 0, 360).arc((90, 0), 10 + grown, 0, 360)
        return cq.Workplane(origin=(0, 0, 32)).placeSketch(plan.hull()).extrude(5)

    base = clamped_parts()["base"].union(block(60, 50, 0, 19, at=(80, 0)))
    parts = {"base": base, "belt": outline(1.5).cut(outline(-0.5))}
    return checked(**parts | {"pulley": disc(20, 19, 39, at=(90, 0))} | more)


def test_a_belt_may_lie_in_its_pulleys():
    assert belt_drive().ok


def test_a_belt_may_not_run_through_a_post():
    assert "interference" in failed(belt_drive(post=disc(10, 19, 39, at=(62, 16))))


def gear(teeth, x, phase=0):
    """Module 2, at z = 39 to 45."""
    corners = [
        ((teeth + radial) * math.cos(angle) + x, (teeth + radial) * math.sin(angle))
        for tooth in range(teeth)
        for radial, across in ((-2.5, -2.1), (2, -0.5), (2, 0.5), (-2.5, 2.1))
        for angle in [math.tau * (tooth + phase) / teeth + across / teeth]
    ]
    return cq.Workplane(origin=(0, 0, 39)).polyline(corners).close().extrude(6)


@pytest.mark.slow
@pytest.mark.parametrize(("centres", "is_sound"), [(66, True), (60, False)])
def test_gears_that_are_buried_past_their_roots_fail(centres, is_sound):
    parts = clamped_parts()
    report = checked(
        spindle=parts["spindle"].union(gear(50, 0)),
        base=parts["base"].union(block(30, 20, 0, 19, at=(65, 0))),
        pinion=gear(16, centres, 0.5).union(disc(8, 19, 39, at=(centres, 0))),
    )
    assert report.ok == is_sound


def test_a_key_that_stands_into_a_seal_fails():
    lip = turned((28.3, 33), (33, 29), (38, 29), (38, 36), (37, 36), (37, 30), (33, 30), (29, 34))
    key = block(6, 8, 28, 39, at=(28.5, 0))
    parts = clamped_parts()
    carrier = parts["cover"].union(tube(76, 82, 27, 36))
    assert checked(cover=carrier, seal=lip).ok
    assert not checked(cover=carrier, seal=lip, key=key, spindle=parts["spindle"].cut(key)).ok


def test_magnets_between_two_rings_are_no_balls():
    magnet = tube(63, 69, 29, 39).intersect(block(20, 12, 0, 50, at=(35, 0)))
    report = checked(
        rotor=tube(57, 63, 29, 39),
        stator=tube(69.6, 80, 27.5, 39),
        **{f"magnet {n}": spun(magnet, 60 * n) for n in range(6)},
    )
    assert "second bearing" not in str(report)


@pytest.mark.parametrize("slit", [0, 0.5])
def test_a_bush_that_is_too_large_is_no_insert(slit):
    bush = disc(9.2, 0, 10, (48, 48)).cut(disc(6, 0, 10, (48, 48)))
    bush = bush.cut(block(5, slit, 0, 10, at=(51, 48))) if slit else bush
    report = checked(base=clamped_parts()["base"].cut(disc(8, 0, 10, (48, 48))), bush=bush)
    assert outcome(report) == [("interference", "warn")]


def test_a_screw_that_holds_no_ring_goes_by_its_own_name():
    report = checked(**{"M4x12 b": screw(4, 12, 7, 4, 19).translate((48, 48, 0))})
    assert verdict(report, "interference")[0] == "fail"
    assert 'The base and "M4x12 b" overlap' in str(report)
