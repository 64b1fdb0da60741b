"""Small things that the kernel's own interface makes long."""

from collections.abc import Iterable

from OCP.BRep import BRep_Builder
from OCP.gp import gp_Trsf
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Compound, TopoDS_Shape
from OCP.TopTools import TopTools_IndexedMapOfShape

from crbgeom.geometry.assembly import Pose


def subshapes(shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> list[TopoDS_Shape]:
    found = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape, kind, found)
    return [found.FindKey(i + 1) for i in range(found.Extent())]


def compound(shapes: Iterable[TopoDS_Shape]) -> TopoDS_Compound:
    builder, result = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(result)
    for shape in shapes:
        builder.Add(result, shape)
    return result


def location(pose: Pose) -> TopLoc_Location:
    motion = gp_Trsf()
    motion.SetValues(*pose.matrix[:3].ravel().tolist())
    return TopLoc_Location(motion)
