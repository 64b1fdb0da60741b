"""Each tolerance in the reading of meshes, with an input just inside it and one just outside.

The figures are written out, so that a change to a tolerance fails here.
"""

import math

import numpy as np
import pytest

from crbgeom.measure.mesh_axes import arcs_of
from crbgeom.measure.mesh_surfaces import find_surfaces
from crbgeom.measure.triangle_mesh import TriangleMesh

UP = np.array([0.0, 0.0, 1.0])


def loft(bottom, top, height):
    """Between two convex outlines, given anticlockwise as complex numbers."""
    count = len(bottom)
    plan = np.concatenate([bottom, top, [np.mean(bottom), np.mean(top)]])
    z = np.array([0] * count + [height] * count + [0, height])
    corners = []
    for a in range(count):
        b = (a + 1) % count
        corners += [(a, b, count + b), (a, count + b, count + a)]
        corners += [(2 * count, b, a), (2 * count + 1, count + a, count + b)]
    return TriangleMesh(np.column_stack([plan.real, plan.imag, z]), np.array(corners))


def prism(outline, height=10):
    return loft(outline, outline, height)


def arc(radius, sweep, sides):
    return radius * np.exp(1j * np.linspace(0, sweep, sides + 1))


def polygon(radius, sides):
    return arc(radius, math.tau, sides)[:-1]


def count(kind, mesh):
    return sum(surface.kind == kind for surface in find_surfaces(mesh))


def radii_on_top(mesh):
    top = np.flatnonzero(mesh.normals @ UP > 0.99)
    return sorted(round(each.radius, 1) for each in arcs_of(mesh, top, UP))


def test_a_polygon_of_ten_sides_is_a_circle():
    assert count("cylinder", prism(polygon(10, 10))) == 1
    assert count("cylinder", prism(polygon(10, 9))) == 0


def test_a_hexagon_with_short_sides_is_a_circle():
    assert count("cylinder", prism(polygon(2.0, 6))) == 1
    assert count("cylinder", prism(polygon(2.2, 6))) == 0


def test_a_small_pentagon_is_a_circle_and_a_small_square_is_not():
    assert count("cylinder", prism(polygon(1, 5))) == 1
    assert count("cylinder", prism(polygon(1, 4))) == 0


@pytest.mark.parametrize(("turn", "radii"), [(3.3e-3, [200]), (2.7e-3, [])])
def test_corners_that_hardly_turn_lie_on_a_straight_edge(turn, radii):
    assert radii_on_top(prism(np.append(arc(200, 20 * turn, 20), 0))) == radii


@pytest.mark.parametrize(("second", "radii"), [(53, [50, 53]), (52.3, [])])
def test_tangent_arcs_are_told_apart_by_the_length_of_their_sides(second, radii):
    before = arc(50, -0.8, 8)[:0:-1]
    after = arc(second, 0.8, 8) + 50 - second
    assert radii_on_top(prism(np.concatenate([before, after]))) == radii


@pytest.mark.parametrize(
    ("x", "inside", "outside"), [(0, 1.3e-3, 1.7e-3), (1000, 4.5e-3, 5.5e-3)], ids=["near", "far"]
)
def test_rounding_may_move_points_off_a_circle_and_more_so_far_from_the_origin(x, inside, outside):
    def rounded(error):
        return prism(x + polygon(10, 24) * (1 + error / 10 * (-1) ** np.arange(24)))

    assert radii_on_top(rounded(inside)) == [10]
    assert radii_on_top(rounded(outside)) == []


@pytest.mark.parametrize(("steps", "planes"), [(2.1, 2), (2.3, 3)])
def test_a_facet_that_spans_over_two_steps_is_a_flat(steps, planes):
    step = math.tau / (60 + steps)
    assert count("plane", prism(arc(50, 60 * step, 60))) == planes


@pytest.mark.parametrize(("depth", "planes"), [(0.045, 2), (0.055, 3)])
def test_a_wide_facet_is_a_flat_only_if_it_lies_well_inside_the_circle(depth, planes):
    span = 2 * math.acos(1 - depth / 10)
    assert count("plane", prism(arc(10, math.tau - span, 120))) == planes


@pytest.mark.parametrize(("sweep", "cylinders"), [(0.33, 1), (0.27, 0)])
def test_a_short_arc_gives_no_cylinder(sweep, cylinders):
    assert count("cylinder", prism(np.append(arc(50, sweep, 8), 0))) == cylinders


@pytest.mark.parametrize(("tilt", "is_parallel"), [(0.9e-3, True), (1.1e-3, False)])
def test_faces_that_are_nearly_parallel_take_one_direction(tilt, is_parallel):
    box = prism(polygon(2.5, 4))
    x, _, z = box.vertices.T
    wedge = TriangleMesh(box.vertices + np.outer(tilt * x * (z > 0), UP), box.corners)
    planes = (each.axis for each in find_surfaces(wedge) if each.kind == "plane")
    top, bottom = (plane for plane in planes if abs(plane.direction[2]) > 0.9)
    assert top.is_parallel(bottom) == is_parallel


@pytest.mark.parametrize(("area", "is_plane"), [(0.55, True), (0.45, False)])
def test_a_tiny_flat_among_gently_sloping_facets_is_no_plane(area, is_plane):
    top = polygon(math.sqrt(area / 2), 4)
    surfaces = find_surfaces(loft(10 * top, top, 1))
    assert any(s.kind == "plane" and s.axis.direction[2] > 0.999 for s in surfaces) == is_plane


@pytest.mark.parametrize(("bend", "flats"), [(1.8e-3, 6), (2.2e-3, 7)])
def test_facets_that_hardly_bend_are_one_flat(bend, flats):
    gable = np.array([0, 100, 100 + 50j, 50 + 50j * (1 + bend / 2), 50j])
    assert len(prism(gable, 50).flats) == flats
