"""The closed bodies of an STL or 3MF file, each surveyed as if it were a CAD solid."""

import os
from collections import defaultdict
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np
from manifold3d import Manifold, OpType
from OCP.gp import gp_Pnt
from OCP.Poly import Poly_Triangle, Poly_Triangulation
from OCP.TopoDS import TopoDS_Face, TopoDS_Shape

from crbgeom.errors import InputError
from crbgeom.geometry.plane import FAR
from crbgeom.kernel.topology import BUILDER
from crbgeom.measure.leaves import clean_name
from crbgeom.measure.mesh_files import MeshObject, read_meshes
from crbgeom.measure.mesh_surfaces import FittedSurface, find_surfaces
from crbgeom.measure.mesh_volumes import as_manifold, welded
from crbgeom.measure.space import Array, Axis, clusters, spoken
from crbgeom.measure.survey import Face, Survey
from crbgeom.measure.triangle_mesh import TriangleMesh

# A part's file holds the part, or at most a printer's bed of parts.
BODY_LIMIT = 200

_REPAIR = "Repair it in your slicer or CAD, or give the part as STEP."


def read_mesh_bodies(
    source: str | os.PathLike[str], together: float, least_size: float
) -> list[Survey]:
    """The file's bodies. Those that come within `together` mm of each other count as one.

    A file that is less than `least_size` mm across is taken to be in the wrong unit.
    """
    path = Path(source)
    objects = read_meshes(path)
    _refuse_wrong_unit([each.triangles for each in objects], least_size, path)
    shells = [shell for each in objects for shell in _shells(_after_cuts(each, path))]
    if len(shells) > BODY_LIMIT:
        raise InputError(
            f"{path} holds over {BODY_LIMIT} bodies, which is the limit. Export only the one part."
        )
    if not shells:
        raise InputError(f"{path} has no thickness, so it is not a solid. {_REPAIR}")
    name = clean_name(path.stem) or "body"
    if len(shells) == 1:
        return [survey_mesh(name, shells[0][0])]
    bodies = _joined(shells, together, path)
    names = [f"{name} {i + 1}" for i in range(len(bodies))] if len(bodies) > 1 else [name]
    return [
        replace(survey_mesh(name, mesh), joined=joined)
        for name, (mesh, joined) in zip(names, bodies, strict=True)
    ]


def _after_cuts(found: MeshObject, path: Path) -> TriangleMesh:
    mesh = _closed(found.triangles, path)
    if not found.cuts:
        return mesh
    cuts = [shell for cut in found.cuts for shell, _ in _shells(_closed(cut, path))]
    body = [each for each, _ in _joined(_shells(mesh), FAR, path)]
    solids = [as_manifold(each) for each in (*body, *cuts)]
    if any(solid.is_empty() for solid in solids):
        raise InputError(f"{path} has a negative volume that cannot be cut away. {_REPAIR}")
    return _as_mesh(Manifold.batch_boolean(solids, OpType.Subtract))


def _as_mesh(solid: Manifold) -> TriangleMesh:
    mesh = solid.to_mesh64()
    return TriangleMesh(np.array(mesh.vert_properties), np.array(mesh.tri_verts, dtype=np.intp))


def _refuse_wrong_unit(objects: list[Array], least_size: float, path: Path) -> None:
    size = float(np.ptp(np.concatenate(objects), axis=(0, 1)).max())
    if 0 < size < least_size:
        unit = "inches or centimetres" if size * 25.4 > 2 * least_size else "metres"
        is_stl = path.suffix.lower() == ".stl"
        cause = "STL has no unit, and this one" if is_stl else "Despite the unit that it names, it"
        raise InputError(
            f"{path} is only {size:.3g} mm across, which is too small for the bearing. {cause} "
            f"may be in {unit}. Export it in millimetres, or check the designation."
        )


def _closed(triangles: Array, path: Path) -> TriangleMesh:
    """The triangles as a mesh in which every edge is run as often one way as the other."""
    # Most exporters repeat a corner exactly. A few round it differently for each face.
    for within in (0.0, 1e-4, 2e-3):
        mesh = welded(triangles, within)
        edges = np.column_stack([mesh.corners.ravel(), mesh.corners[:, [1, 2, 0]].ravel()])
        keys = edges.min(axis=1) * len(mesh.vertices) + edges.max(axis=1)
        _, first, which = np.unique(keys, return_index=True, return_inverse=True)
        unmatched = np.bincount(which, np.sign(edges[:, 1] - edges[:, 0])) != 0
        if not unmatched.any():
            return mesh
    is_open = np.bincount(which) % 2 == 1
    faulty = is_open if is_open.any() else unmatched
    where = spoken(mesh.vertices[edges[first[faulty][0]]].mean(axis=0))
    if is_open.any():
        problem = f"is not a closed mesh: {is_open.sum()} edges are open, as at {where}"
    else:
        problem = f"is a broken mesh: some triangles face inwards, as at {where}"
    raise InputError(f"{path} {problem}. {_REPAIR}")


def _shells(mesh: TriangleMesh) -> list[tuple[TriangleMesh, bool]]:
    """Each connected surface, facing outwards, and whether it is a cavity in another."""
    groups = mesh.groups(np.ones(mesh.corners.shape, dtype=bool)) if len(mesh.corners) else []
    volumes = [
        float(((mesh.triangles[g, 0] - mesh.vertices[0]) * mesh.area_vectors[g]).sum()) / 3
        for g in groups
    ]
    # A mirrored export is inside out as a whole.
    outwards = np.sign(max(volumes, key=abs, default=0))
    shells = []
    for group, volume in zip(groups, volumes, strict=True):
        if abs(volume) > 1e-6 * mesh.areas[group].sum() ** 1.5:
            used, corners = np.unique(mesh.corners[group], return_inverse=True)
            corners = corners.reshape(-1, 3)[:, :: 1 if volume > 0 else -1]
            shells.append((TriangleMesh(mesh.vertices[used], corners), bool(volume * outwards < 0)))
    return shells


def _joined(
    shells: list[tuple[TriangleMesh, bool]], together: float, path: Path
) -> list[tuple[TriangleMesh, tuple[Array, ...]]]:
    """Bodies that overlap are fused, so that faces inside the part are not taken for walls.

    Each comes with the points of the shells that it was made from.
    """
    solids = [(as_manifold(mesh), is_cavity) for mesh, is_cavity in shells]
    if any(solid.is_empty() for solid, _ in solids):
        raise InputError(f"{path} is a broken mesh: its bodies cannot be joined. {_REPAIR}")
    cavities = [solid for solid, is_cavity in solids if is_cavity]
    groups: list[tuple[Manifold, tuple[Array, ...]]] = []
    for solid in (solid for solid, is_cavity in solids if not is_cavity):
        body = Manifold.batch_boolean([solid, *cavities], OpType.Subtract)
        is_near = [group.min_gap(body, 2 * together) < together for group, _ in groups]
        near = list(compress(groups, is_near))
        groups = [group for group, joins in zip(groups, is_near, strict=True) if not joins]
        whole = Manifold.batch_boolean([*(group for group, _ in near), body], OpType.Add)
        points = (*(each for _, shells in near for each in shells), _as_mesh(body).vertices)
        groups.append((whole, points))
    return [(_as_mesh(group), points) for group, points in groups if not group.is_empty()]


def survey_mesh(name: str, mesh: TriangleMesh) -> Survey:
    """The mesh's faces, as its facets stand for them. `name` is for messages."""
    surfaces = _levelled(find_surfaces(mesh), mesh.tolerance)
    vertices = _on_surfaces(mesh, surfaces)
    edges = _shared_edges(mesh, surfaces)
    faces = tuple(
        Face(
            each.kind,
            each.axis,
            each.radius,
            each.tube,
            vertices[mesh.corners[each.triangles]],
            frozenset(edges[index]),
        )
        for index, each in enumerate(surfaces)
    )
    return Survey(name, _shape(mesh), faces, is_mesh=True)


def _levelled(surfaces: list[FittedSurface], tolerance: float) -> list[FittedSurface]:
    """Planes that only rounding separates, such as the pads of one shoulder, become one."""
    parallel = defaultdict(list)
    for each in surfaces:
        if each.kind == "plane":
            parallel[each.axis.direction.tobytes()].append(each)
    levelled = [each for each in surfaces if each.kind != "plane"]
    for planes in parallel.values():
        for same in clusters(planes, lambda p: float(p.axis.point @ p.axis.direction), tolerance):
            main = max(same, key=lambda plane: len(plane.triangles)).axis
            for plane in same:
                point = plane.axis.point - main.along(plane.axis.point) * main.direction
                levelled.append(plane._replace(axis=Axis(point, main.direction)))
    return levelled


def _on_surfaces(mesh: TriangleMesh, surfaces: list[FittedSurface]) -> Array:
    """The vertices, moved onto their planes and cylinders. The largest surface wins."""
    vertices = mesh.vertices.copy()
    for surface in sorted(surfaces, key=lambda each: mesh.areas[each.triangles].sum()):
        own = np.unique(mesh.corners[surface.triangles])
        heights = np.outer(surface.axis.along(vertices[own]), surface.axis.direction)
        if surface.kind == "plane":
            vertices[own] -= heights
        elif surface.kind == "cylinder":
            radial = vertices[own] - surface.axis.point - heights
            distances = np.linalg.norm(radial, axis=1, keepdims=True)
            vertices[own] += radial * (surface.radius / np.maximum(distances, 1e-9) - 1)
    return vertices


def _shared_edges(mesh: TriangleMesh, surfaces: list[FittedSurface]) -> dict[int, set[int]]:
    """For each surface, a number for each border that it shares with another."""
    owner = np.empty(len(mesh.corners), dtype=np.intp)
    for index, surface in enumerate(surfaces):
        owner[surface.triangles] = index
    here, there = np.repeat(owner, 3), owner[mesh.neighbours].ravel()
    edges = defaultdict(set)
    for border in np.unique((here * len(surfaces) + there)[here < there]).tolist():
        for index in divmod(border, len(surfaces)):
            edges[index].add(border)
    return edges


def _shape(mesh: TriangleMesh) -> TopoDS_Shape:
    triangulation = Poly_Triangulation(len(mesh.vertices), len(mesh.corners), False)
    for number, point in enumerate(mesh.vertices.tolist(), 1):
        triangulation.SetNode(number, gp_Pnt(*point))
    for number, corners in enumerate((mesh.corners + 1).tolist(), 1):
        triangulation.SetTriangle(number, Poly_Triangle(*corners))
    face = TopoDS_Face()
    BUILDER.MakeFace(face, triangulation)
    return face
