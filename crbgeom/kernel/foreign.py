"""A shape that was not made from a description: a user's file, or a user's template."""

from dataclasses import dataclass
from functools import cached_property

from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.TopoDS import TopoDS_Shape


@dataclass(frozen=True, eq=False)
class Foreign:
    wrapped: TopoDS_Shape

    @cached_property
    def volume(self) -> float:
        """In mm³."""
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(self.wrapped, properties)
        return float(properties.Mass())
