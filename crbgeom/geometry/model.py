"""Everything that one build exports: the bought product and, if mounted, the parts round it."""

from dataclasses import dataclass
from typing import Literal

from crbgeom.geometry.assembly import Group, Placed, Pose
from crbgeom.geometry.part import Part

Detail = Literal["envelope", "standard", "full"]


@dataclass(frozen=True)
class ScrewSet:
    """The screws of one joint. A pose is the centre under the head; unturned, the tip is at -Z."""

    holds: str  # the name of the made part that they fasten: "outer_flange", "housing"
    size: str
    length: float
    torque: float | None  # N·m; None where the maker prints none
    part: Part
    poses: tuple[Pose, ...]


@dataclass(frozen=True)
class Model:
    stem: str  # starts each file's and each product's name: "THK_RB5013-UU"
    order_code: str  # "THK RB5013 UU"
    mass: float | None  # the catalogue's, in kg
    bearing: Group
    parts: tuple[Part, ...] = ()  # to be made; each one's name is its role
    screws: tuple[ScrewSet, ...] = ()
    steps: tuple[str, ...] = ()  # the order of assembly, a sentence a step

    @property
    def assembly(self) -> Group:
        made = [Placed(part) for part in self.parts]
        screws = [Group(f"{s.holds}_screws", (Placed(s.part, s.poses),)) for s in self.screws]
        return Group("assembly", (self.bearing, *made, *screws))
