"""Every ring size, exported with its default mount and read back from STEP."""

import math
from collections import Counter

import pytest
from OCP.BRepAdaptor import BRepAdaptor_Surface
from step_reading import read_instances

import crbgeom
from crbgeom.catalog import SIDES, Ring, screw_size, sizes
from crbgeom.designation.lookup import lookup
from crbgeom.geometry.name_tree import tree
from crbgeom.geometry.turned import polar, spaced
from crbgeom.jobs import product_for
from crbgeom.kernel.solids import solid
from crbgeom.kernel.step_body import step_body
from crbgeom.output.step_file import step_bytes
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.mount.generated import generated_joint
from crbgeom.ring.mount.model import mounted_model

RINGS = [f"{size.maker} {size.designation}" for size in sizes() if isinstance(size, Ring)]
# Split outer, split inner, slit, tapped, counterbored, and an envelope.
SAMPLE = ["RB5013UU", "RE5013", "RA5008C", "RU124X", "RU124G", "CSG-14"]


def cylinders(body):
    """Each one along Z as (x, y, diameter)."""
    surfaces = [BRepAdaptor_Surface(f.wrapped) for f in body.Faces() if f.geomType() == "CYLINDER"]
    return {
        rounded(each.Location().X(), each.Location().Y(), 2 * each.Radius())
        for each in (surface.Cylinder() for surface in surfaces)
        if abs(each.Axis().Direction().Z()) > 0.999
    }


def rounded(*lengths):
    # Off the grid of printed figures, so that none of them lies where rounding turns.
    return tuple(round(length + math.pi * 1e-5, 3) for length in lengths)


def bores(centres, *diameters):
    return {rounded(*centre, diameter) for centre in centres for diameter in diameters if diameter}


def check_against_the_catalogue(ring, bodies):
    rings = [body for name, body in bodies.items() if "_ring" in name] or list(bodies.values())
    found = set().union(*map(cylinders, rings))
    coaxial = [diameter for x, y, diameter in found if x == y == 0]
    assert (min(coaxial), max(coaxial)) == rounded(ring.d, ring.D)
    heights = [vertex.Z for body in rings for vertex in body.Vertices()]
    assert (min(heights), max(heights)) == pytest.approx((-ring.B / 2, ring.B / 2))

    expected = set()
    for side, holder in zip(("outer", "inner"), ("housing", "shaft"), strict=True):
        if holder in bodies and ring.mounting == "clamped":
            assert rounded(0, 0, ring.diameter(side)) in cylinders(bodies[holder])
    for holes in filter(None, map(ring.holes, SIDES)):
        centres = [polar(holes.pcd / 2, angle) for angle in spaced(holes.count)]
        size = screw_size(holes.screw)
        through = size.minor if holes.tapped else holes.hole or size.medium
        expected |= bores(centres, through, holes.counterbore)
    assert {each for each in found if each[:2] != (0, 0)} == expected


def check_against_the_description(part, body):
    assert body.ShapeType() == "Solid", part.name
    assert body.isValid(), part.name
    # The description's own volume takes arcs as chords and radial holes as square-ended.
    assert body.Volume() == pytest.approx(part.shape.volume, rel=5e-3), part.name
    found = cylinders(body)
    for holes in part.shape.holes:
        assert bores(holes.centres, *(step.diameter for step in holes.steps)) <= found, part.name


def default_model(ring):
    """It is not checked here, since test_default_mounts.py does that for every size."""
    if ring.envelope_only:
        return product_for(ring).model("standard", None)
    return mounted_model(*generated_joint(ring, Choices(), {}), "standard")


def check_read_back(ring, model, path):
    read = read_instances(path)
    names = [each.product.removeprefix(f"{model.stem}_") for each in read]
    placed = list(model.assembly.placed())
    assert Counter(names) == Counter(each.part.name for each in placed for _ in each.poses)
    bodies = {name: each.stored for name, each in zip(names, read, strict=True)}
    for part in {each.part for each in placed}:
        check_against_the_description(part, bodies[part.name])
    check_against_the_catalogue(ring, bodies)


@pytest.mark.parametrize("designation", SAMPLE)
def test_each_construction_reads_back(designation, tmp_path):
    ring = lookup(designation)
    if ring.envelope_only:
        path = crbgeom.bearing(designation).export(tmp_path)["bearing"]
    else:
        path = crbgeom.mount(designation).export(tmp_path)["assembly"]
    check_read_back(ring, default_model(ring), path)


def solids_of(ring):
    """Equal for two makers' rings only if every part of their default models has one shape."""
    placed = default_model(ring).assembly.placed()
    return [(each.part.name, each.part.shape, each.poses) for each in placed]


def is_copy_of_thk(ring):
    twins = [each for each in sizes("THK") if each.name == ring.name and ring.maker != "THK"]
    figures = ("d", "D", "B", "mounting", "inner_holes", "outer_holes")
    return any(
        all(getattr(twin, name) == getattr(ring, name) for name in figures)
        and solids_of(twin) == solids_of(ring)
        for twin in twins
    )


@pytest.mark.slow
@pytest.mark.parametrize("designation", RINGS)
def test_every_size_reads_back(designation, tmp_path):
    ring = lookup(designation)
    # A copy's solids have been read back, and held to the same figures, under THK's name.
    if is_copy_of_thk(ring):
        pytest.skip("the same solids as THK's size of this name")
    model, path = default_model(ring), tmp_path / "mount.step"
    root = tree(model.assembly, model.stem)
    parts = {leaf.part for leaf in root.leaves()}
    bodies = {part: step_body(solid(part.shape), part.name) for part in parts}
    path.write_bytes(step_bytes(root, bodies))
    check_read_back(ring, model, path)
    path.unlink()
