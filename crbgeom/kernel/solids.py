"""From a part's description to one valid solid."""

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopoDS import TopoDS_Shape

from crbgeom.errors import InputError
from crbgeom.geometry.part import Part, Shape
from crbgeom.geometry.turned import Turned
from crbgeom.kernel.carved import carved
from crbgeom.kernel.foreign import Foreign
from crbgeom.kernel.topology import subshapes


def solid(shape: Shape, name: str = "part") -> TopoDS_Shape:
    """One valid solid, or an `InputError` about `name`."""
    if isinstance(shape, Turned):
        built = carved(shape)
    elif isinstance(shape, Foreign):
        built = shape.wrapped
    else:
        raise TypeError(f"the kernel cannot make a {type(shape).__name__}")
    pieces = subshapes(built, TopAbs_SOLID)
    if len(pieces) != 1 or not BRepCheck_Analyzer(pieces[0]).IsValid():
        raise InputError(f"The {name} is not one valid solid. Mend what the check reports.")
    return pieces[0]


class Solids(dict[Part, TopoDS_Shape]):
    """Each part's solid, made when first asked for."""

    def __missing__(self, part: Part) -> TopoDS_Shape:
        self[part] = solid(part.shape, part.name)
        return self[part]
