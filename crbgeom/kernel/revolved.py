"""A section turned about Z."""

import math

from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
)
from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp, gp_Pnt
from OCP.TopoDS import TopoDS_Shape

from crbgeom.geometry.section import Arc, Point, Section
from crbgeom.geometry.turned import polar


def revolved(section: Section, start: float = 0.0, sweep: float = 360.0) -> TopoDS_Shape:
    """Angles are in degrees, from +X."""

    def point(at: Point) -> gp_Pnt:
        return gp_Pnt(*polar(at[0], start), at[1])

    outline = BRepBuilderAPI_MakeWire()
    for edge in section.edges:
        if isinstance(edge, Arc):
            arc = GC_MakeArcOfCircle(point(edge.start), point(edge.at(0.5)), point(edge.end))
            outline.Add(BRepBuilderAPI_MakeEdge(arc.Value()).Edge())
        else:
            outline.Add(BRepBuilderAPI_MakeEdge(point(edge.start), point(edge.end)).Edge())
    face = BRepBuilderAPI_MakeFace(outline.Wire(), True).Face()
    return BRepPrimAPI_MakeRevol(face, gp.OZ_s(), math.radians(sweep)).Shape()
