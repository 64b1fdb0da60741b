"""The planes, cylinders, cones and fillets that a mesh's facets stand for.

An exporter puts the corners of its facets on the true surface. So the circles on the edges of the
flat faces give the axes, and the corners of the facets beside them give the true radii.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crbgeom.measure.mesh_axes import WIDEST_STEP, FittedArc, arcs_of, fit_circle, tube_of
from crbgeom.measure.space import Array, Axis, frame, transformed
from crbgeom.measure.survey import Kind
from crbgeom.measure.triangle_mesh import Indices, Mask, TriangleMesh

# A facet may span this many of its arc's steps, or lie this far inside the circle, in mm.
# A wider one is a flat that was cut on purpose.
_MOST_STEPS = 2.2
_SMALL_SAG = 0.05
# Directions this close, in radians, were drawn parallel.
_SAME_DIRECTION = 1e-3
# A flat smaller than this, in mm², among curved facets is one of them.
_SMALLEST_FLAT = 0.5
# An arc that covers less than this, in radians, does not place its centre well.
_LEAST_SWEEP = 0.3


class FittedSurface(NamedTuple):
    """Some of a mesh's triangles, with what they stand for, in the terms of `survey.Face`."""

    kind: Kind
    axis: Axis
    triangles: Indices
    radius: float = 0.0
    tube: float = 0.0


def find_surfaces(mesh: TriangleMesh) -> list[FittedSurface]:
    """Every triangle in one surface. Those that fit no simple one are of the kind "other"."""
    finder = _Finder(mesh)
    arcs = [
        (arc, flat)
        for flat in mesh.flats
        if len(flat) > 2
        for arc in arcs_of(mesh, flat, finder.direction_near(mesh.normal_of(flat)))
        if arc.sweep > _LEAST_SWEEP
    ]
    for arc, flat in sorted(arcs, key=lambda pair: (-round(pair[0].sweep), -pair[0].radius)):
        # A facet of a larger cylinder is no flat face, and a cross hole cuts it in an ellipse.
        if (finder.owner[flat] < 0).mean() > 0.5:
            finder.grow(arc)
    for patch in mesh.groups(mesh.bends < WIDEST_STEP, finder.is_free):
        if len(patch) > 5 and (tube := tube_of(mesh, patch)):
            direction = finder.direction_near(tube.axis.direction)
            finder.grow(tube._replace(axis=Axis(tube.axis.point, direction)))
    round_ones = _with_whole_fillets(mesh, list(finder.round_surfaces()))
    return [*round_ones, *finder.other_surfaces(round_ones)]


class _Finder:
    """Gives a mesh's triangles, one round face at a time, to the axes that they turn about."""

    def __init__(self, mesh: TriangleMesh) -> None:
        self.mesh = mesh
        self.directions = np.empty((0, 3))
        self.axes: list[Axis] = []
        self.centres = np.empty((0, 3))
        self.owner = np.full(len(mesh.corners), -1)  # each triangle's place in `axes`
        self.sag = np.zeros(len(mesh.corners))  # how far inside the circle its corners may lie
        # A flat's own normal is surer than that of a sliver in it.
        self.normals = mesh.normals.copy()
        for flat in mesh.flats:
            if len(flat) > 2:
                self.normals[flat] = mesh.normal_of(flat)

    @property
    def is_free(self) -> Mask:
        return np.asarray(self.owner < 0)

    def direction_near(self, direction: Array, *, remember: bool = True) -> Array:
        """The same direction as a larger face's, if only rounding separates the two."""
        cosines = self.directions @ direction
        if cosines.size and np.abs(cosines).max() > math.cos(_SAME_DIRECTION):
            nearest = int(np.abs(cosines).argmax())
            return np.asarray(self.directions[nearest] * np.sign(cosines[nearest]))
        if remember:
            self.directions = np.vstack([self.directions, direction])
        return direction

    def grow(self, arc: FittedArc) -> None:
        """Take the triangles that continue an arc as a face of revolution."""
        frontier = np.unique(arc.seeds[self.owner[arc.seeds] < 0])
        if not frontier.size:
            return
        index = self._axis_index(arc)
        to_z = frame(self.axes[index])
        while frontier.size:
            taken = frontier[self._are_turned(frontier, to_z, arc)]
            self.owner[taken] = index
            self.sag[taken] = arc.radius * (1 - math.cos(arc.step / 2))
            beside = np.unique(self.mesh.neighbours[taken])
            frontier = beside[self.owner[beside] < 0]

    def _axis_index(self, arc: FittedArc) -> int:
        """An arc that is concentric with a longer one takes that one's axis."""
        for index in np.flatnonzero(arc.axis.away(self.centres) < 0.1).tolist():
            axis = self.axes[index]
            is_concentric = np.ptp(axis.away(arc.points)) < 2 * self.mesh.tolerance
            if axis.is_parallel(arc.axis) and is_concentric:
                return int(index)
        self.axes.append(arc.axis)
        self.centres = np.vstack([self.centres, arc.axis.point])
        return len(self.axes) - 1

    def _are_turned(self, triangles: Indices, to_z: Array, arc: FittedArc) -> Mask:
        """Which triangles are narrow about the axis, and look towards it or away from it."""
        tolerance = self.mesh.tolerance
        corners = transformed(self.mesh.triangles[triangles], to_z)
        normals = self.normals[triangles] @ to_z[:3, :3].T
        plan = corners[..., 0] + 1j * corners[..., 1]
        r, middle = np.abs(plan), plan.sum(axis=1)
        angles = np.where(r > 5 * tolerance, np.angle(plan * middle.conj()[:, None]), 0)
        span = np.ptp(angles, axis=1)
        is_fine = (r.max(axis=1) * (1 - np.cos(span / 2)) < _SMALL_SAG) & (span < WIDEST_STEP)
        is_narrow = is_fine | (span < min(_MOST_STEPS * arc.step, max(WIDEST_STEP, 1.1 * arc.step)))
        across = normals[:, 0] + 1j * normals[:, 1]
        sideways = np.abs((across * np.exp(-1j * np.angle(middle))).imag)
        allowed = 1.1 * np.abs(across) * np.sin(np.maximum(span, arc.step) / 2)
        faces_axis = sideways < allowed + np.minimum(self.mesh.normal_errors[triangles], 0.1)
        is_on_cylinder = np.ptp(r, axis=1) < tolerance
        is_level = np.ptp(corners[..., 2], axis=1) < tolerance / 2
        is_level |= np.abs(across) < _SAME_DIRECTION
        # A straight wall along the axis that leaves a circle at a tangent is no part of it.
        is_upright = np.abs(normals[:, 2]) < _SAME_DIRECTION
        deepest = r.max(axis=1) * (1 - math.cos(arc.step / 2)) + tolerance
        leaves = is_upright & (np.ptp(r, axis=1) > deepest)
        return np.asarray(is_narrow & (faces_axis | is_on_cylinder) & ~is_level & ~leaves)

    def round_surfaces(self) -> Iterator[FittedSurface]:
        """The triangles of each axis, divided into cylinders, cones and fillets."""
        mesh = self.mesh
        if not self.axes:
            return
        directions = np.array([axis.direction for axis in self.axes])[self.owner]
        offsets = mesh.triangles - self.centres[self.owner, None]
        z = (offsets * directions[:, None]).sum(axis=2)
        r = np.linalg.norm(offsets - z[..., None] * directions[:, None], axis=2)
        slopes = np.arcsin((self.normals * directions).sum(axis=1).clip(-1, 1))
        is_upright = (np.ptp(r, axis=1) < mesh.tolerance) | (np.abs(slopes) < _SAME_DIRECTION)
        beside = mesh.neighbours
        joined = (self.owner[:, None] == self.owner[beside]) & (
            is_upright[:, None] == is_upright[beside]
        )
        joined &= is_upright[:, None] | (np.abs(slopes[:, None] - slopes[beside]) < WIDEST_STEP)
        for group in mesh.groups(joined, ~self.is_free):
            axis = self.axes[self.owner[group[0]]]
            if np.ptp(self.normals[group], axis=0).max() < _SAME_DIRECTION:
                continue  # one flat, which happens to face the axis
            if is_upright[group[0]]:
                yield from self._cylinder(axis, group, r[group].max(axis=1))
            else:
                profile = np.column_stack([r[group].ravel(), z[group].ravel()])
                yield _revolved(axis, group, profile, mesh.tolerance)

    def _cylinder(self, axis: Axis, group: Indices, radii: Array) -> Iterator[FittedSurface]:
        """`radii` are those of each triangle's farthest corner. Most of them are the true one."""
        tolerance = self.mesh.tolerance
        radius = float(
            np.percentile(radii, 70, weights=self.mesh.areas[group] + 1e-12, method="inverted_cdf")
        )
        radius = float(radii[np.abs(radii - radius) < tolerance].mean())
        fits = (radii < radius + 2 * tolerance) & (radii > radius - self.sag[group] - 2 * tolerance)
        if fits.sum() > 2:
            # A radius is seldom drawn finer than half a micrometre, and the rest is rounding.
            yield FittedSurface("cylinder", axis, group[fits], round(2 * radius, 3) / 2)

    def other_surfaces(self, round_ones: list[FittedSurface]) -> Iterator[FittedSurface]:
        """The planes, and the patches of facets that fit no simple surface."""
        mesh = self.mesh
        is_left = np.ones(len(mesh.corners), dtype=bool)
        for surface in round_ones:
            is_left[surface.triangles] = False
        is_smooth = (mesh.bends < WIDEST_STEP) & is_left[mesh.neighbours]
        labels = mesh.flat_numbers
        is_in_curve = (is_smooth & (labels[:, None] != labels[mesh.neighbours])).any(axis=1)
        is_curved = np.bincount(labels, is_in_curve) > 0
        is_square = np.abs(self.normals @ self.directions[:3].T).max(axis=1, initial=0) > 1 - 1e-6
        is_notable = (np.bincount(labels) > 2) | (np.bincount(labels, is_square) > 0)
        is_notable &= np.bincount(labels, mesh.areas) > _SMALLEST_FLAT
        for label in np.flatnonzero(~is_curved | is_notable).tolist():
            flat = mesh.flats[label][is_left[mesh.flats[label]]]
            if not flat.size:
                continue
            normal = self.direction_near(mesh.normal_of(flat), remember=False)
            points = mesh.points_of(flat)
            heights = (points - points[0]) @ normal
            if np.ptp(heights) < 4 * mesh.tolerance:
                is_left[flat] = False
                yield FittedSurface(
                    "plane", Axis(points[0] + heights.mean() * normal, normal), flat
                )
        for patch in mesh.groups(is_smooth, is_left):
            yield FittedSurface("other", Axis(mesh.triangles[patch[0], 0], np.eye(3)[2]), patch)


def _revolved(axis: Axis, group: Indices, profile: Array, tolerance: float) -> FittedSurface:
    """A cone if the (r, z) points lie on a line, and a fillet if they lie on an arc."""
    offsets = profile - profile.mean(axis=0)
    across, along = np.linalg.eigh(offsets.T @ offsets)[1].T
    if np.abs(offsets @ across).max() < 2 * tolerance:
        return FittedSurface("cone", axis, group)
    (radius, level), tube, miss = fit_circle(profile)
    # Any three rings of points lie on an arc.
    rings = 1 + (np.diff(np.sort(offsets @ along)) > 4 * tolerance).sum()
    if miss < 2 * tolerance and rings > 3 and radius > 0:
        return FittedSurface(
            "torus", Axis(axis.at(level), axis.direction), group, float(radius), tube
        )
    return FittedSurface("revolved", axis, group)


def _with_whole_fillets(mesh: TriangleMesh, surfaces: list[FittedSurface]) -> list[FittedSurface]:
    """Each fillet takes the neighbouring triangles whose corners lie on it.

    A fillet's facets are long and thin, so many are too tilted to be known by their normals.
    """
    surfaces = sorted(surfaces, key=lambda each: -mesh.areas[each.triangles].sum())
    owner = np.full(len(mesh.corners), len(surfaces))
    for index, surface in enumerate(surfaces):
        owner[surface.triangles] = index
    for index, surface in enumerate(surfaces):
        taken = surface.triangles[owner[surface.triangles] == index]
        while surface.kind == "torus" and taken.size:
            beside = np.unique(mesh.neighbours[taken])
            beside = beside[owner[beside] > index]
            taken = beside[_lie_on_fillet(mesh, beside, surface)]
            owner[taken] = index
    members = np.split(np.argsort(owner), np.cumsum(np.bincount(owner, minlength=len(surfaces))))
    return [
        surface._replace(triangles=own)
        for surface, own in zip(surfaces, members, strict=False)
        if len(own) > 2
    ]


def _lie_on_fillet(mesh: TriangleMesh, triangles: Indices, fillet: FittedSurface) -> Mask:
    corners, axis = mesh.triangles[triangles], fillet.axis
    heights = axis.along(corners)
    misses = np.hypot(axis.away(corners) - fillet.radius, heights) - fillet.tube
    # A flat face that borders the fillet, or cuts across it, may have corners only on it too.
    flats = mesh.flat_numbers[triangles]
    is_in_flat_face = np.bincount(mesh.flat_numbers)[flats] > 4
    tilts = np.abs(mesh.normals[triangles] @ axis.direction)
    is_square = (tilts < _SAME_DIRECTION) | (np.ptp(heights, axis=1) < mesh.tolerance)
    is_on_fillet = np.abs(misses).max(axis=1) < 3 * mesh.tolerance
    return np.asarray(is_on_fillet & ~(is_in_flat_face & is_square))
