"""Edges that the kernel would otherwise have to find by intersecting surfaces."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.Geom import Geom_BSplineCurve
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.GeomAbs import GeomAbs_BSplineCurve
from OCP.gp import gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopoDS import TopoDS, TopoDS_Shape

from crbgeom.kernel.topology import BUILDER

Array = NDArray[np.float64]

# How far, in mm, a fitted edge may lie from its faces: a tenth of what booleans usually leave.
TOLERANCE = 1e-5
# Follows half a port's mouth within the tolerance, and is a degree that CAD systems accept.
_DEGREE = 13
# Chebyshev's nodes on 0..1, ends included, which keep a polynomial's error even.
_NODES = (1 - np.cos(np.linspace(0, math.pi, _DEGREE + 1))) / 2
_POLES_FROM_POINTS = np.linalg.inv(
    [
        [math.comb(_DEGREE, k) * t**k * (1 - t) ** (_DEGREE - k) for k in range(_DEGREE + 1)]
        for t in _NODES
    ]
)


def fitted(path: Callable[[Array], Array], first: float, last: float) -> Geom_BSplineCurve:
    """One polynomial along `path`, which gives a row of x, y, z for each parameter."""
    poles = TColgp_Array1OfPnt(1, _DEGREE + 1)
    points = path(first + (last - first) * _NODES)
    for i, pole in enumerate(_poles(points).tolist(), start=1):
        poles.SetValue(i, gp_Pnt(*pole))
    return Geom_BSplineCurve(poles, *_one_span(first, last, _DEGREE))


def trace(edge: TopoDS_Shape, face: TopoDS_Shape) -> None:
    """Tell an edge where it runs on a cylindrical face, which it must not cross the seam of."""
    edge, face = TopoDS.Edge(edge), TopoDS.Face(face)
    curve = BRepAdaptor_Curve(edge)
    first, last = curve.FirstParameter(), curve.LastParameter()
    frame = BRepAdaptor_Surface(face, False).Cylinder().Position()
    axes = [axis.Coord() for axis in (frame.XDirection(), frame.YDirection(), frame.Direction())]
    points = np.array([curve.Value(t).Coord() for t in first + (last - first) * _NODES])
    x, y, height = np.array(axes) @ (points - frame.Location().Coord()).T
    angle = np.unwrap(np.arctan2(y, x))
    angle -= math.tau * math.floor(angle.mean() / math.tau)
    flat = np.column_stack([angle, height])
    # Lines and circles are straight on the unrolled cylinder.
    is_fitted = curve.GetType() == GeomAbs_BSplineCurve
    rows = (_poles(flat) if is_fitted else flat[[0, -1]]).tolist()
    poles = TColgp_Array1OfPnt2d(1, len(rows))
    for i, pole in enumerate(rows, start=1):
        poles.SetValue(i, gp_Pnt2d(*pole))
    unrolled = Geom2d_BSplineCurve(poles, *_one_span(first, last, len(rows) - 1))
    BUILDER.UpdateEdge(edge, unrolled, face, TOLERANCE if is_fitted else 0.0)


def _poles(points: Array) -> Array:
    # About the first point, so that a large ring's size does not cost digits.
    poles: Array = _POLES_FROM_POINTS @ (points - points[0]) + points[0]
    return poles


def _one_span(
    first: float, last: float, degree: int
) -> tuple[TColStd_Array1OfReal, TColStd_Array1OfInteger, int]:
    knots, multiplicities = TColStd_Array1OfReal(1, 2), TColStd_Array1OfInteger(1, 2)
    knots.SetValue(1, first)
    knots.SetValue(2, last)
    multiplicities.Init(degree + 1)
    return knots, multiplicities, degree
