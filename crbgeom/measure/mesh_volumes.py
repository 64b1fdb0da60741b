"""Meshes as volumes, for the questions that the CAD kernel answers about solids."""

import numpy as np
from manifold3d import Manifold, Mesh64
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from crbgeom.geometry.precision import CAD_ACCURACY, MESH_DEFLECTION
from crbgeom.measure.contact import SharedVolume
from crbgeom.measure.space import Array
from crbgeom.measure.survey import Survey
from crbgeom.measure.triangle_mesh import TriangleMesh


def welded(triangles: Array, within: float) -> TriangleMesh:
    """Loose triangles as a mesh: corners that close to each other, in mm, become one."""
    vertices, corners = np.unique(triangles.reshape(-1, 3) + 0.0, axis=0, return_inverse=True)
    if within:
        pairs = KDTree(vertices).query_pairs(within, output_type="ndarray")
        links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(vertices),) * 2)
        _, labels = connected_components(links, directed=False)
        vertices, corners = vertices[np.unique(labels, return_index=True)[1]], labels[corners]
    rows = corners.reshape(-1, 3).astype(np.intp)
    return TriangleMesh(vertices, rows[(rows != rows[:, [1, 2, 0]]).all(axis=1)])


def as_manifold(mesh: TriangleMesh) -> Manifold:
    """The volume inside the mesh. It is empty if the mesh is not closed."""
    vertices, corners = np.ascontiguousarray(mesh.vertices), np.ascontiguousarray(mesh.corners)
    return Manifold(Mesh64(vertices, corners.astype(np.uint64)))


def volume_of(part: Survey) -> Manifold:
    """The volume inside a part's mesh. It is empty if the mesh is not closed."""
    return as_manifold(welded(part.triangles, CAD_ACCURACY / 100))


def shared_by_meshes(a: Survey, b: Survey) -> SharedVolume | None:
    """What the two share, beyond the skin by which their facets cross."""
    ours, theirs = volume_of(a), volume_of(b)
    if ours.is_empty() or theirs.is_empty():  # What cannot be decided must not pass.
        return SharedVolume(min(a, b, key=lambda part: part.box_size).points[0])
    pieces = (ours ^ theirs).decompose()
    thick = [each for each in pieces if 2 * each.volume() > MESH_DEFLECTION * each.surface_area()]
    if not thick:
        return None
    corner = max(thick, key=Manifold.volume).to_mesh64().vert_properties[0]
    return SharedVolume(np.array(corner[:3]), volume=sum(each.volume() for each in thick))
