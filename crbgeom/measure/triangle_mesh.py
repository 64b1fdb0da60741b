"""A closed mesh of triangles that know their neighbours."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from crbgeom.measure.space import Array

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# Text files round to a micrometre, or to six digits. Binary files are better than that.
_ROUNDING = 1.5e-3
_ROUNDING_PER_MM = 5e-6
# Neighbours whose normals differ by less than this, in radians, may lie in one plane.
_FLAT = 2e-3


@dataclass(frozen=True, eq=False)
class TriangleMesh:
    """Edge k of a triangle runs from its corner k to the next, anticlockwise seen from outside."""

    vertices: Array
    corners: Indices  # (n, 3) rows of `vertices`

    @cached_property
    def triangles(self) -> Array:
        """The corners' coordinates, (n, 3, 3)."""
        return self.vertices[self.corners]

    @cached_property
    def tolerance(self) -> float:
        """How far the file's rounding may have moved a point off its surface, in mm."""
        return max(_ROUNDING, _ROUNDING_PER_MM * float(np.abs(self.vertices).max()))

    @cached_property
    def area_vectors(self) -> Array:
        """Each triangle's normal, as long as its area."""
        a, b, c = self.triangles.transpose(1, 0, 2)
        return np.asarray(np.cross(b - a, c - a) / 2)

    @cached_property
    def areas(self) -> Array:
        """Each triangle's area."""
        return np.asarray(np.linalg.norm(self.area_vectors, axis=1))

    @cached_property
    def normals(self) -> Array:
        """Each triangle's unit normal."""
        return self.area_vectors / np.maximum(self.areas, 1e-30)[:, None]

    @cached_property
    def normal_errors(self) -> Array:
        """How far rounding may have tilted each triangle, in radians. It is large for a sliver."""
        longest = np.linalg.norm(self.triangles - self.triangles[:, [1, 2, 0]], axis=2).max(axis=1)
        return np.asarray(self.tolerance * longest / np.maximum(2 * self.areas, 1e-30))

    @cached_property
    def neighbours(self) -> Indices:
        """The triangle across each edge, (n, 3). The mesh must be closed."""
        tails, heads = self.corners.ravel(), self.corners[:, [1, 2, 0]].ravel()
        count = len(self.vertices)
        across = np.empty(len(tails), dtype=np.intp)
        # Where two shells share an edge, a stable sort pairs each triangle with its own shell's.
        forth, back = (
            np.argsort(a * count + b, kind="stable") for a, b in ((tails, heads), (heads, tails))
        )
        across[forth] = back
        return across.reshape(-1, 3) // 3

    @cached_property
    def bends(self) -> Array:
        """The angle between the normals on the two sides of each edge, (n, 3)."""
        cosines = (self.normals[:, None] * self.normals[self.neighbours]).sum(axis=2)
        return np.asarray(np.arccos(cosines.clip(-1, 1)))

    def groups(self, joined: Mask, among: Mask | None = None) -> list[Indices]:
        """The sets of triangles that connect across the `joined` edges, largest area first."""
        count = len(self.corners)
        among = np.ones(count, dtype=bool) if among is None else among
        rows, edges = np.nonzero(joined & among[:, None] & among[self.neighbours])
        links = np.ones(len(rows), dtype=bool), (rows, self.neighbours[rows, edges])
        _, labels = connected_components(coo_array(links, shape=(count, count)), directed=False)
        members = np.flatnonzero(among)
        members = members[np.argsort(labels[members], kind="stable")]
        found = np.split(members, np.flatnonzero(np.diff(labels[members])) + 1)
        areas = np.bincount(labels, self.areas)
        return sorted((g for g in found if len(g)), key=lambda group: -areas[labels[group[0]]])

    @cached_property
    def flats(self) -> list[Indices]:
        """The sets of connected triangles that lie in one plane, largest area first."""
        joined = self.bends < _FLAT
        # A sliver's own normal means little, so it joins the neighbour whose plane it lies in best.
        slivers = np.flatnonzero(self.normal_errors > _FLAT)
        beside = self.neighbours[slivers]
        offsets = self.triangles[slivers, None] - self.triangles[beside, :1]
        heights = np.abs((offsets * self.normals[beside, None]).sum(axis=3)).max(axis=2)
        is_host = (heights < self.tolerance) & (self.bends[slivers] < self._sliver_bend(slivers))
        is_host &= self.normal_errors[beside] < self.normal_errors[slivers, None]
        best = np.where(is_host, self.bends[slivers], np.inf).argmin(axis=1)
        has_host = is_host.any(axis=1)
        joined[slivers[has_host], best[has_host]] = True
        return self.groups(joined)

    @cached_property
    def flat_numbers(self) -> Indices:
        """Each triangle's place in `flats`."""
        numbers = np.empty(len(self.corners), dtype=np.intp)
        for number, flat in enumerate(self.flats):
            numbers[flat] = number
        return numbers

    def _sliver_bend(self, slivers: Indices) -> Array:
        # Rounding is seldom as bad as the tolerance, and a fine fillet must not pass for a plane.
        errors = self.normal_errors[slivers, None]
        return np.where(errors > 1, np.inf, errors / 4)

    def normal_of(self, group: Indices) -> Array:
        """The mean normal of some triangles."""
        total = self.area_vectors[group].sum(axis=0)
        return np.asarray(total / max(float(np.linalg.norm(total)), 1e-30))

    def points_of(self, group: Indices) -> Array:
        """The corners of some triangles, each once."""
        return self.vertices[np.unique(self.corners[group])]
