"""A radial hole's faces, built edge by edge.

A port is an upper and a lower half, and a notch in a split face is one of the two. Round the rim,
the angle is 0 on the side that is further anticlockwise about Z, and a quarter turn at the top.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeVertex,
)
from OCP.BRepTools import BRepTools_ReShape
from OCP.ElSLib import ElSLib
from OCP.Geom import Geom_BSplineCurve, Geom_Circle, Geom_CylindricalSurface
from OCP.Geom2d import Geom2d_BSplineCurve
from OCP.GeomAbs import GeomAbs_BSplineCurve
from OCP.gp import gp_Ax2, gp_Ax3, gp_Cylinder, gp_Dir, gp_Pln, gp_Pnt, gp_Pnt2d
from OCP.Precision import Precision
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FORWARD
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Face, TopoDS_Shape

from crbgeom.geometry.turned import PortPattern, polar
from crbgeom.kernel.topology import BUILDER, extend, subshapes, wire

Array = NDArray[np.float64]

# How far, in mm, a fitted edge may lie from its faces: a tenth of what booleans usually leave.
TOLERANCE = 1e-5
# Follows half a port's mouth within the tolerance, and is a degree that CAD systems accept.
_DEGREE = 13
# Chebyshev's nodes on 0..1, ends included, which keep a polynomial's error even.
_NODES = (1 - np.cos(np.linspace(0, math.pi, _DEGREE + 1))) / 2
# Enough points to tell which way an arc runs, even one of nearly a full turn.
_QUARTERS = (0.0, 0.25, 0.5, 0.75, 1.0)
_POLES_FROM_POINTS = np.linalg.inv(
    [
        [math.comb(_DEGREE, k) * t**k * (1 - t) ** (_DEGREE - k) for k in range(_DEGREE + 1)]
        for t in _NODES
    ]
)

UPPER, LOWER = 0, 1


def fitted(path: Callable[[Array], Array], first: float, last: float) -> Geom_BSplineCurve:
    """One polynomial along `path`, which gives a row of x, y, z for each parameter."""
    poles = TColgp_Array1OfPnt(1, _DEGREE + 1)
    points = path(first + (last - first) * _NODES)
    for i, pole in enumerate(_poles(points).tolist(), start=1):
        poles.SetValue(i, gp_Pnt(*pole))
    return Geom_BSplineCurve(poles, *_one_span(first, last, _DEGREE))


def trace(edges: Iterable[TopoDS_Shape], face: TopoDS_Shape) -> None:
    """Tell edges where they run on a cylindrical face, whose seam they must not cross."""
    face = TopoDS.Face(face)
    cylinder = BRepAdaptor_Surface(face, False).Cylinder()
    for edge in map(TopoDS.Edge, edges):
        curve = BRepAdaptor_Curve(edge)
        first, last = curve.FirstParameter(), curve.LastParameter()
        is_fitted = curve.GetType() == GeomAbs_BSplineCurve
        shares = _NODES.tolist() if is_fitted else _QUARTERS
        flat = _unrolled(cylinder, [curve.Value(first + (last - first) * t) for t in shares])
        # Lines and circles are straight on the unrolled cylinder.
        rows = _poles(np.array(flat)).tolist() if is_fitted else [flat[0], flat[-1]]
        poles = TColgp_Array1OfPnt2d(1, len(rows))
        for i, pole in enumerate(rows, start=1):
            poles.SetValue(i, gp_Pnt2d(*pole))
        on_face = Geom2d_BSplineCurve(poles, *_one_span(first, last, len(rows) - 1))
        BUILDER.UpdateEdge(edge, on_face, face, TOLERANCE if is_fitted else 0.0)


def _unrolled(cylinder: gp_Cylinder, points: list[gp_Pnt]) -> list[tuple[float, float]]:
    """Points along an edge as (angle, height), with no jump where an end lies on the seam."""
    flat = [ElSLib.Parameters_s(cylinder, point) for point in points]
    middle, _ = flat[len(flat) // 2]
    angles = list(accumulate((angle for angle, _ in flat), _nearest_turn))
    shift = middle - angles[len(flat) // 2]
    return [(angle + shift, height) for angle, (_, height) in zip(angles, flat, strict=True)]


def _nearest_turn(previous: float, angle: float) -> float:
    return previous + math.remainder(angle - previous, math.tau)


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


class _End(NamedTuple):
    """Where a port meets a cylinder or has its flat bottom."""

    r: float
    vertices: list[TopoDS_Shape]  # at rim angles of none and of half a turn
    rim: dict[int, TopoDS_Shape]  # by half, each running with the rim's angle


class Port:
    """The walls of one radial hole, or of the half of it that lies in a split face."""

    def __init__(self, ports: PortPattern, angle: float, halves: Sequence[int]) -> None:
        self.angle = angle
        self._ports, self._halves = ports, halves
        self._along, self._across = (np.array([*polar(1, angle + turn), 0]) for turn in (0, 90))
        self._near = self._end(ports.r_from, is_open=True)
        self._far = self._end(ports.r_to, is_open=ports.through)
        self._inner, self._outer = sorted((self._near, self._far), key=lambda end: end.r)
        self._sides = [
            _line(*ends) for ends in zip(self._inner.vertices, self._outer.vertices, strict=True)
        ]
        # A notch's bottom is closed by a chord, which runs anticlockwise about Z.
        self._chord = _line(*reversed(self._far.vertices)) if len(halves) == 1 else None
        self.faces = [self._wall(half) for half in halves]
        if not ports.through:
            self.faces.append(self._bottom())

    def open_into(self, entry: TopoDS_Shape, far_side: TopoDS_Shape | None) -> None:
        """Give the cylinders that a whole port passes through their mouths, in place."""
        for end, face in ((self._near, entry), (self._far, far_side)):
            if face is not None:
                trace(end.rim.values(), face)
                mouth = wire(end.rim.values())
                extend(face, [mouth if end is self._inner else mouth.Reversed()])

    def detours(self) -> tuple[list[TopoDS_Shape], list[TopoDS_Shape]]:
        """A notch's edges on its cylinder and on its split face, anticlockwise about Z."""
        ((half, mouth),) = self._near.rim.items()
        last, first = self._sides
        if self._near is self._inner:
            on_flat = [first, self._chord, last.Reversed()]
        else:
            on_flat = [first.Reversed(), self._chord, last]
        return [mouth.Reversed() if half == UPPER else mouth], on_flat

    def _frame(self, r: float) -> gp_Ax2:
        centre = gp_Pnt(*polar(r, self.angle), self._ports.z)
        return gp_Ax2(centre, gp_Dir(*self._along), gp_Dir(*self._across))

    def _end(self, r: float, is_open: bool) -> _End:
        radius = self._ports.diameter / 2

        def path(turn: Array) -> Array:
            aside = radius * np.cos(turn)
            out = np.sqrt(r**2 - aside**2) if is_open else np.full_like(turn, r)
            points: Array = np.outer(out, self._along) + np.outer(aside, self._across)
            points[:, 2] = self._ports.z + radius * np.sin(turn)
            return points

        vertices = [
            BRepBuilderAPI_MakeVertex(gp_Pnt(*point)).Vertex()
            for point in path(np.array([0, math.pi]))
        ]
        for vertex in vertices:
            BUILDER.UpdateVertex(vertex, TOLERANCE)
        rim = {}
        for half in self._halves:
            span = half * math.pi, (half + 1) * math.pi
            curve = fitted(path, *span) if is_open else Geom_Circle(self._frame(r), radius)
            ends = vertices[half], vertices[1 - half]
            rim[half] = BRepBuilderAPI_MakeEdge(curve, *ends, *span).Edge()
        return _End(r, vertices, rim)

    def _wall(self, half: int) -> TopoDS_Shape:
        frame = gp_Ax3(self._frame(0))
        # With the half centred on the surface's range, neither side lies on its seam.
        frame.Rotate(frame.Axis(), (half - 0.5) * math.pi)
        face = TopoDS_Face()
        surface = Geom_CylindricalSurface(frame, self._ports.diameter / 2)
        BUILDER.MakeFace(face, surface, Precision.Confusion_s())
        edges = [
            self._inner.rim[half],
            self._sides[1 - half],
            self._outer.rim[half].Reversed(),
            self._sides[half].Reversed(),
        ]
        trace(edges, face)
        return extend(face, [wire(edges)]).Reversed()

    def _bottom(self) -> TopoDS_Shape:
        edges = list(self._far.rim.values())
        if self._chord is not None:
            edges.append(self._chord if UPPER in self._halves else self._chord.Reversed())
        plane = gp_Pln(gp_Ax3(self._frame(self._far.r)))
        face = BRepBuilderAPI_MakeFace(plane, wire(edges), False).Face()
        return face if self._far is self._inner else face.Reversed()


def notched(
    cylinder: TopoDS_Shape, flat: TopoDS_Shape, notches: Sequence[Port], start: float
) -> tuple[TopoDS_Shape, TopoDS_Shape]:
    """The two faces with the notches let into their common edge, which begins at `start`."""
    (rim,) = (
        TopoDS.Edge(edge.Oriented(TopAbs_FORWARD))
        for edge in subshapes(cylinder, TopAbs_EDGE)
        if any(edge.IsSame(other) for other in subshapes(flat, TopAbs_EDGE))
    )
    circle = BRepAdaptor_Curve(rim).Circle()
    on_cylinder: list[TopoDS_Shape] = []
    on_flat: list[TopoDS_Shape] = []
    reached = TopExp.FirstVertex_s(rim)

    def follow_rim_to(vertex: TopoDS_Shape) -> None:
        arc = BRepBuilderAPI_MakeEdge(circle, reached, vertex).Edge()
        on_cylinder.append(arc)
        on_flat.append(arc)

    for notch in sorted(notches, key=lambda notch: (notch.angle - start) % 360):
        mouth, floor = notch.detours()
        follow_rim_to(TopExp.FirstVertex_s(TopoDS.Edge(mouth[0]), True))
        on_cylinder += mouth
        on_flat += floor
        reached = TopExp.LastVertex_s(TopoDS.Edge(mouth[0]), True)
    follow_rim_to(TopExp.LastVertex_s(rim))
    trace(on_cylinder, cylinder)
    return _replaced(cylinder, rim, on_cylinder), _replaced(flat, rim, on_flat)


def _replaced(face: TopoDS_Shape, edge: TopoDS_Shape, edges: list[TopoDS_Shape]) -> TopoDS_Shape:
    change = BRepTools_ReShape()
    change.Replace(edge, wire(edges))
    return change.Apply(face)


def _line(start: TopoDS_Shape, end: TopoDS_Shape) -> TopoDS_Shape:
    return BRepBuilderAPI_MakeEdge(start, end).Edge()
