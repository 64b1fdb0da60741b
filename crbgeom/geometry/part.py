"""A named shape, with what its drawing must say beyond the shape."""

from dataclasses import dataclass
from typing import Literal, Protocol

from crbgeom.geometry.materials import Colour, Material


class Shape(Protocol):
    """A description that the kernel can make into one solid, such as `Turned`."""

    @property
    def volume(self) -> float: ...


@dataclass(frozen=True)
class Fit:
    """A seat's diameter and its ISO 286 class."""

    diameter: float
    fit_class: str


@dataclass(frozen=True)
class Bound:
    """A shoulder's diameter, which may err to one side only."""

    diameter: float
    kind: Literal["min", "max"]


@dataclass(frozen=True)
class Depth:
    """A distance between two faces that has its own tolerance, in mm."""

    z_from: float
    z_to: float
    upper: float
    lower: float


@dataclass(frozen=True)
class CornerLimit:
    """The seat's corner at (r, z), modelled with `radius` and allowed up to `largest`."""

    r: float
    z: float
    radius: float
    largest: float


Tolerance = Fit | Bound | Depth | CornerLimit


@dataclass(frozen=True, eq=False)
class Part:
    """Compared by identity: one `Part` is stored once in a file, however often it is placed."""

    name: str  # "housing", "inner_ring", "ISO4762_M4x12"
    shape: Shape
    material: Material
    colour: Colour
    tolerances: tuple[Tolerance, ...] = ()
    standard: bool = False  # the same in every model, so its name takes no prefix

    @property
    def mass(self) -> float:
        """In kg."""
        return self.shape.volume * self.material.density * 1e-9
