"""A shape's faces, each with its exact surface and a mesh. Nothing here assumes a frame."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, Literal

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.gp import gp_Cone, gp_Cylinder, gp_Pln, gp_Pnt
from OCP.IMeshTools import IMeshTools_MeshAlgoType, IMeshTools_Parameters
from OCP.Poly import Poly_Triangle
from OCP.ShapeAnalysis import ShapeAnalysis_CanonicalRecognition
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_REVERSED
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Face, TopoDS_Shape
from OCP.TopTools import TopTools_IndexedMapOfShape

from crbgeom.errors import InputError
from crbgeom.geometry.precision import CAD_ACCURACY, CONTACT, MESH_DEFLECTION
from crbgeom.kernel.topology import compound, subshapes
from crbgeom.measure.space import (
    Z_AXIS,
    Array,
    Axis,
    box_of,
    by_line,
    matrix_of,
    moved_shape,
    transformed,
)
from crbgeom.measure.step_reader import NamedSolid

Kind = Literal["plane", "cylinder", "cone", "torus", "sphere", "revolved", "other"]

# A face that will not mesh is passed over only if it is a sliver, in mm².
_SLIVER = 0.01

_ANGULAR_DEFLECTION = 0.7  # radians; loose, so that small holes and fillets cost few triangles
_MANY_HOLES = 12


@dataclass(frozen=True, eq=False)
class Face:
    """One face of a solid, with the kind of surface that it lies on."""

    kind: Kind
    axis: Axis  # a plane's outward normal; a torus or a sphere has its centre at the axis's point
    radius: float  # of a cylinder, or of a torus's centre line
    tube: float  # the radius of a torus's or a sphere's profile
    triangles: Array  # (n, 3, 3), anticlockwise seen from outside
    edges: frozenset[int]

    @property
    def points(self) -> Array:
        return self.triangles.reshape(-1, 3)

    @cached_property
    def normals(self) -> Array:
        """Each triangle's, as long as its area."""
        return _normals(self.triangles)

    @cached_property
    def area(self) -> float:
        return float(np.sqrt(np.einsum("ij,ij->i", self.normals, self.normals)).sum())

    @cached_property
    def size(self) -> float:
        """The diagonal of its box."""
        return float(np.linalg.norm(np.ptp(box_of(self.points), axis=0)))

    @cached_property
    def is_concave(self) -> bool:
        """Whether it looks towards its axis, as a bore does."""
        offsets = self.triangles[:, 0] - self.axis.point
        offsets -= np.outer(offsets @ self.axis.direction, self.axis.direction)
        return bool((offsets * self.normals).sum() < 0)

    def span(self, axis: Axis) -> tuple[float, float]:
        along = axis.along(self.points)
        return float(along.min()), float(along.max())

    def moved(self, matrix: Array) -> "Face":
        triangles = transformed(self.triangles, matrix)
        copy = replace(self, axis=self.axis.moved(matrix), triangles=triangles)
        # A move changes neither of these, so they need not be worked out again.
        vars(copy).update({k: vars(self)[k] for k in ("area", "is_concave") if k in vars(self)})
        return copy


@dataclass(frozen=True, eq=False)
class Survey:
    """A solid with its faces sorted by kind, ready to be measured."""

    name: str
    shape: TopoDS_Shape
    faces: tuple[Face, ...]
    is_mesh: bool = False  # if so, `shape` holds only triangles, which the kernel cannot cut
    joined: tuple[Array, ...] = ()  # the points of each body, if it was made from several

    @cached_property
    def triangles(self) -> Array:
        return np.concatenate([face.triangles for face in self.faces])

    @property
    def points(self) -> Array:
        return self.triangles.reshape(-1, 3)

    @cached_property
    def box(self) -> Array:
        """The lowest corner and the highest."""
        return box_of(self.points)

    @property
    def box_size(self) -> float:
        """Its box's longest side."""
        return float(np.ptp(self.box, axis=0).max())

    @cached_property
    def volume(self) -> float:
        """In mm³, as its mesh gives it."""
        corners = self.triangles[:, 0] - self.box[0]
        return float((corners * _normals(self.triangles)).sum() / 3)

    def share_of_area(self, *kinds: Kind) -> float:
        """How much of its surface is of these kinds."""
        whole = sum(face.area for face in self.faces)
        return sum(face.area for face in self.faces if face.kind in kinds) / whole

    @cached_property
    def coaxial(self) -> list[list[Face]]:
        """The faces of revolution, grouped by their axis."""
        kinds = ("cylinder", "cone", "torus", "revolved")
        return by_line((face for face in self.faces if face.kind in kinds), lambda face: face.axis)

    @cached_property
    def _faces_by_edge(self) -> dict[int, list[Face]]:
        faces = defaultdict(list)
        for face in self.faces:
            for edge in face.edges:
                faces[edge].append(face)
        return faces

    def neighbours(self, face: Face) -> set[Face]:
        return {other for edge in face.edges for other in self._faces_by_edge[edge]} - {face}

    def moved(self, matrix: Array) -> "Survey":
        faces = tuple(face.moved(matrix) for face in self.faces)
        joined = tuple(transformed(points, matrix) for points in self.joined)
        return replace(self, shape=moved_shape(self.shape, matrix), faces=faces, joined=joined)

    def is_near(self, other: "Survey", within: float) -> bool:
        """Whether their boxes come that close."""
        return self.box_gap(other) < within

    def box_gap(self, other: "Survey") -> float:
        """The solids are at least this far apart."""
        return float(np.maximum(self.box[0] - other.box[1], other.box[0] - self.box[1]).max())


def survey(name: str, shape: TopoDS_Shape) -> Survey:
    """`name` is for messages."""
    copy = BRepBuilderAPI_Copy(shape).Shape()  # meshing changes a shape, and this one is the user's
    add_mesh(copy)
    faces, edges = TopTools_IndexedMapOfShape(), TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(copy, TopAbs_FACE, faces)
    TopExp.MapShapes_s(copy, TopAbs_EDGE, edges)
    found = []
    for index in range(1, faces.Extent() + 1):
        face = TopoDS.Face(faces.FindKey(index))
        triangles = triangles_of(face)
        if triangles is not None:
            found.append(Face(*_surface(face, triangles), triangles, _edge_numbers(face, edges)))
        elif abs(cq.Face(face).Area()) > _SLIVER:
            raise damaged(name)
    if not found:
        raise damaged(name)
    return Survey(name, shape, tuple(found))


def survey_all(solids: list[NamedSolid]) -> list[Survey]:
    """A solid that is placed many times is meshed once."""
    originals: dict[cq.Shape, Survey] = {}
    surveys = []
    for solid in solids:
        key = cq.Shape(solid.shape.Located(TopLoc_Location()))
        if key not in originals:
            originals[key] = survey(solid.name, key.wrapped)
        matrix = matrix_of(solid.shape.Location())
        if not np.isclose(np.linalg.det(matrix), 1):  # mirrored or scaled
            surveys.append(survey(solid.name, solid.shape))
            continue
        faces = tuple(face.moved(matrix) for face in originals[key].faces)
        surveys.append(Survey(solid.name, solid.shape, faces))
    return surveys


def damaged(name: str) -> InputError:
    """The error for a solid that the kernel cannot measure."""
    return InputError(
        f"The solid {name!r} has broken faces or gaps between them, so it cannot be measured. "
        "Repair it in your CAD and export it again."
    )


def _normals(triangles: Array) -> Array:
    a, b = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    return (a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]) / 2


def _edge_numbers(face: TopoDS_Face, edges: TopTools_IndexedMapOfShape) -> frozenset[int]:
    numbers = []
    explorer = TopExp_Explorer(face, TopAbs_EDGE)
    while explorer.More():
        numbers.append(edges.FindIndex(explorer.Current()))
        explorer.Next()
    return frozenset(numbers)


def _surface(face: TopoDS_Face, triangles: Array) -> tuple[Kind, Axis, float, float]:
    kind, surface = _canonical(face)
    corner = triangles[0, 0]
    if kind == "other":
        return kind, Axis(corner, Z_AXIS.direction), 0.0, 0.0
    placement = surface if kind == "revolved" else surface.Position()
    axis = Axis(np.array(placement.Location().Coord()), np.array(placement.Direction().Coord()))
    if kind == "plane":
        outward = 1 if _normals(triangles).sum(axis=0) @ axis.direction > 0 else -1
        on_plane = corner - axis.along(corner) * axis.direction
        return kind, Axis(on_plane, outward * axis.direction), 0.0, 0.0
    if kind == "torus":
        return kind, axis, surface.MajorRadius(), surface.MinorRadius()
    if kind == "sphere":
        return kind, axis, 0.0, surface.Radius()
    # A surface's own origin may lie metres away, where a rounded direction would mislead.
    beside = Axis(axis.at(float(axis.along(corner))), axis.direction)
    return kind, beside, surface.Radius() if kind == "cylinder" else 0.0, 0.0


def diameters_of(shape: TopoDS_Shape) -> set[float]:
    """Those of its cylinders. This needs no mesh."""
    surfaces = (_canonical(TopoDS.Face(face)) for face in subshapes(shape, TopAbs_FACE))
    return {2 * surface.Radius() for kind, surface in surfaces if kind == "cylinder"}


def _canonical(face: TopoDS_Face) -> tuple[Kind, Any]:
    adaptor = BRepAdaptor_Surface(face, False)
    match adaptor.GetType():
        case GeomAbs_SurfaceType.GeomAbs_Plane:
            return "plane", adaptor.Plane()
        case GeomAbs_SurfaceType.GeomAbs_Cylinder:
            return "cylinder", adaptor.Cylinder()
        case GeomAbs_SurfaceType.GeomAbs_Cone:
            return "cone", adaptor.Cone()
        case GeomAbs_SurfaceType.GeomAbs_Torus:
            return "torus", adaptor.Torus()
        case GeomAbs_SurfaceType.GeomAbs_Sphere:
            return "sphere", adaptor.Sphere()
    # Some systems write even planes and cylinders as splines.
    guesses: tuple[tuple[Kind, str, Any], ...] = (
        ("plane", "IsPlane", gp_Pln()),
        ("cylinder", "IsCylinder", gp_Cylinder()),
        ("cone", "IsCone", gp_Cone()),
    )
    for kind, test, surface in guesses:
        with suppress(Exception):  # the kernel's exceptions share no base class
            if getattr(ShapeAnalysis_CanonicalRecognition(face), test)(CAD_ACCURACY / 2, surface):
                return kind, surface
    if adaptor.GetType() == GeomAbs_SurfaceType.GeomAbs_SurfaceOfRevolution:
        return "revolved", adaptor.AxeOfRevolution()
    return "other", None


def add_mesh(shape: TopoDS_Shape) -> None:
    """Faces that are meshed later keep to the points that earlier ones put on their edges."""
    faces = map(TopoDS.Face, subshapes(shape, TopAbs_FACE))
    rest = [face for face in faces if not _mesh_if_perforated(face)]
    _mesh(compound(rest), IMeshTools_MeshAlgoType.IMeshTools_MeshAlgoType_Watson)


def _mesh_if_perforated(face: TopoDS_Face) -> bool:
    """The usual mesher slows with the square of a face's holes. This is quick, but less sure."""
    holes = face.NbChildren() - 1
    if holes < _MANY_HOLES or not _is_flat(face):
        return False
    _mesh(face, IMeshTools_MeshAlgoType.IMeshTools_MeshAlgoType_Delabella)
    mesh = BRep_Tool.Triangulation_s(face, TopLoc_Location())
    if mesh is not None and mesh.NbTriangles() == mesh.NbNodes() + 2 * holes - 2:  # Euler's formula
        return True
    BRepTools.Clean_s(face)
    return False


def triangles_of(face: TopoDS_Face) -> Array | None:
    """The corners of each triangle of a meshed face, or None if it has no mesh."""
    location = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face, location)
    if mesh is None or not mesh.NbTriangles():
        return None
    nodes = _rows(map(gp_Pnt.Coord, map(mesh.Node, range(1, mesh.NbNodes() + 1))), np.float64)
    if not location.IsIdentity():
        nodes = transformed(nodes, matrix_of(location))
    numbers = range(1, mesh.NbTriangles() + 1)
    corners = _rows(map(Poly_Triangle.Get, map(mesh.Triangle, numbers)), np.intp) - 1
    triangles: Array = nodes[corners[:, ::-1] if face.Orientation() == TopAbs_REVERSED else corners]
    return triangles


def _rows(triples: Iterable[Iterable[float]], kind: type) -> NDArray[Any]:
    return np.fromiter(chain.from_iterable(triples), kind).reshape(-1, 3)


def _is_flat(face: TopoDS_Face) -> bool:
    return bool(BRepAdaptor_Surface(face, False).GetType() == GeomAbs_SurfaceType.GeomAbs_Plane)


def _mesh(shape: TopoDS_Shape, method: IMeshTools_MeshAlgoType) -> None:
    parameters = IMeshTools_Parameters()
    parameters.Deflection, parameters.Angle = MESH_DEFLECTION, _ANGULAR_DEFLECTION
    parameters.MeshAlgo, parameters.InParallel = method, True
    BRepMesh_IncrementalMesh(shape, parameters)


def fused(solids: list[Survey]) -> Survey:
    """The solids as one shape, so that the faces where they meet are not taken for walls."""
    first, *rest = solids
    if not rest:
        return first
    # The kernel's booleans may change the shapes that they are given.
    shapes = [cq.Shape.cast(solid.shape).copy() for solid in solids]
    whole = shapes[0].fuse(*shapes[1:], tol=CONTACT)
    if whole.Volume() < 0.999 * max(shape.Volume() for shape in shapes):
        raise damaged(first.name)
    name = " + ".join(dict.fromkeys(solid.name for solid in solids))
    return replace(survey(name, whole.wrapped), joined=tuple(solid.points for solid in solids))
