"""Part files need no roles, and no designation where one size fits them."""

import cadquery as cq
import pytest
from assembly_shapes import clamped_parts
from machine_shapes import thin_wall, unit
from own_shapes import askew, disc, plate, shaft

import crbgeom
from crbgeom import InputError

ROLES = {"cap": "inner flange", "base": "housing", "cover": "outer flange", "spindle": "shaft"}


@pytest.mark.parametrize("designation", ["RB5013", ""])
def test_the_shapes_give_the_roles(command, designation):
    for name, part in (clamped_parts() | {"base": thin_wall(8)}).items():
        if name in ROLES:
            askew(part).exportStep(f"{name}.stp")
    result = command(f"check {designation} {' '.join(f'{name}.stp' for name in ROLES)} --json").json
    assert all(f"{name}.stp as the {role}" in str(result["notes"]) for name, role in ROLES.items())
    assert [f["rule"] for f in result["findings"] if f["status"] == "fail"] == ["housing-wall"]
    assert result["joints"][0]["bearing"] == "THK RB5013"


def test_a_bolt_circle_counts_for_more_than_a_bore():
    # Ø130 is also the outside diameter of RB9016.
    assert crbgeom.check(plate(bore=130)).joints[0].bearing == "THK RU124"


def test_sizes_that_fit_equally_are_listed():
    # A seat that is longer than any ring says nothing of the width.
    with pytest.raises(InputError, match=r"(?s)More than one size.*50 × 80 × 13.*50 × 66 × 8"):
        crbgeom.check(shaft().union(disc(50, 33, 60)))


def test_a_file_that_has_no_role_is_named():
    with pytest.raises(InputError, match="part 2 has no seat"):
        crbgeom.check("RB5013", shaft(), cq.Workplane().box(9, 9, 9))


def test_a_whole_joint_that_is_given_as_the_housing_is_checked_as_one():
    report = crbgeom.mount("RB5013").check(housing=unit("hip", cap=None))
    assert [each.rule for each in report.failures] == ["retention"]
    assert "is a whole joint" in report.notes[0]


@pytest.mark.parametrize(
    ("files", "size"),
    [
        ("ra8008-retainer.stl", "RA8008"),
        ("ru124x-fixed-plate.stp", "RU124"),
        ("rb2508-*.stp", "RB2508"),
    ],
)
@pytest.mark.slow
def test_real_parts_get_the_ring_that_they_were_made_for(samples, files, size):
    assert size in crbgeom.check(samples / files).notes[0]


def test_a_part_with_its_ring_or_beside_the_rings_file_is_a_part():
    parts = clamped_parts()
    with_ring = cq.Assembly().add(parts["base"]).add(parts["vendor"])
    for report in (
        crbgeom.check(with_ring),
        crbgeom.check(parts["base"], crbgeom.bearing("RE5013").assembly()),
    ):
        assert report.ok
        assert any("Not given, so not judged: shaft" in note for note in report.notes)
