"""Closed triangle meshes of solids."""

import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Shape

from crbgeom.geometry.part import Shape
from crbgeom.kernel.solids import solid
from crbgeom.kernel.topology import subshapes

Mesh = tuple[NDArray[np.float64], NDArray[np.int64]]


def mesh(shape: Shape, deflection: float | None = None) -> Mesh:
    return triangulate(solid(shape), deflection)


def triangulate(body: TopoDS_Shape, deflection: float | None = None) -> Mesh:
    copy = BRepBuilderAPI_Copy(body).Shape()
    BRepMesh_IncrementalMesh(copy, deflection or 0.02, False, 0.5, False)
    points: list[tuple[float, float, float]] = []
    corners = []
    for face in subshapes(copy, TopAbs_FACE):
        where = TopLoc_Location()
        patch = BRep_Tool.Triangulation_s(TopoDS.Face(face), where)
        motion = where.Transformation()
        own = np.array([patch.Triangle(i + 1).Get() for i in range(patch.NbTriangles())])
        corners.append(own[:, :: -1 if face.Orientation() == TopAbs_REVERSED else 1] + len(points))
        points += [patch.Node(i + 1).Transformed(motion).Coord() for i in range(patch.NbNodes())]
    vertices, merged = np.unique(np.round(points, 7) + 0.0, axis=0, return_inverse=True)
    triangles = merged.ravel()[np.concatenate(corners) - 1]
    return vertices, triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
