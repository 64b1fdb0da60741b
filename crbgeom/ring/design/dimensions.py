"""Every dimension of a ring's mount, as the templates receive them.

Lengths are in mm, and round things are given by their diameters.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeVar

from crbgeom.catalog import Ring, Side
from crbgeom.catalog.relief_grooves import ReliefGroove
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.materials import Material
from crbgeom.geometry.model import BoughtItem
from crbgeom.geometry.part import Tolerance
from crbgeom.geometry.practice import running_gap
from crbgeom.geometry.precision import SAME_LENGTH
from crbgeom.geometry.section import Point
from crbgeom.geometry.turned import HolePattern, PortPattern
from crbgeom.ring.design.choices import FootShape
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.design.tapping import Tapping

if TYPE_CHECKING:
    from crbgeom.ring.features.grease_port import Grease
    from crbgeom.ring.features.lifting_eyes import Lifting
    from crbgeom.ring.features.pilot import Recess
    from crbgeom.ring.features.removal_holes import Removal
    from crbgeom.ring.features.robot_flange import Dowel


class Feature:
    """A sized extra on a housing or a shaft. It overrides the methods for what it adds.

    The templates, the sheets, the parts list and the assembly steps ask every feature of a part.
    """

    def holes(self, dims: HolderDimensions) -> tuple[HolePattern, ...]:
        """The holes that it drills along the axis."""
        return ()

    def ports(self, dims: HolderDimensions, far_side: float) -> tuple[PortPattern, ...]:
        """The radial holes that it drills, between the seat and the diameter `far_side`."""
        return ()

    def in_seat(self, dims: HolderDimensions) -> list[Point]:
        """The corners of what it cuts from the seat, from the open end to the shoulder."""
        return []

    def tolerances(self, dims: HolderDimensions) -> tuple[Tolerance, ...]:
        """Its toleranced sizes on the sheet."""
        return ()

    def notes(self) -> tuple[str, ...]:
        """Its notes on the sheet."""
        return ()

    def bought(self, dims: HolderDimensions) -> tuple[BoughtItem, ...]:
        """Its lines in the parts list."""
        return ()

    def steps(self, dims: HolderDimensions) -> tuple[str, ...]:
        """What is fitted to the part before the bearing goes in."""
        return ()


def features_of(dims: HolderDimensions | FlangeDimensions) -> list[Feature]:
    """The features that a part has, in the order of its fields."""
    return [value for value in vars(dims).values() if isinstance(value, Feature)]


@dataclass(frozen=True)
class SizedScrews:
    """The screws that hold one ring."""

    circle: Circle
    length: float
    z: float  # under the heads
    direction: int  # from head to tip
    hole_depth: float | None  # of the holder's tapped holes; None if the screws pass through it
    torque: float  # N·m


@dataclass(frozen=True, kw_only=True)
class HolderDimensions:
    """A housing or a shaft: the part with the seat."""

    ring: Ring = field(repr=False)
    holds: Side
    material: Material
    tapping: Tapping
    face: float  # z of the shoulder
    side: int  # +1 if the shoulder lies on the ring's +Z face
    back: float  # z of the mounting face, which is the end behind the shoulder
    seat: float
    fit: str | None  # None for a seat with play
    seat_depth: float
    corner: float  # 0 for a sharp corner, and for a groove
    groove: ReliefGroove | None
    chamfer: float  # the length of the lead-in, along the axis
    shoulder: float
    relief: float  # from the shoulder back to the face that passes the other ring
    bore: float
    fastening: SizedScrews
    grease: Grease | None = None
    removal: Removal | None = None
    lifting: Lifting | None = None
    pilot: Recess | None = None

    @property
    def front(self) -> float:
        """z of the seat's open end."""
        return self.face - self.side * self.seat_depth

    @property
    def behind(self) -> float:
        """The distance from the shoulder to the mounting face."""
        return self.side * (self.back - self.face)

    @property
    def relieved(self) -> float:
        """z of the face that passes the other ring: the top of a lip, or under a head."""
        return self.face + self.side * min(self.relief, self.behind)

    @property
    def holes_reach(self) -> float:
        """How far behind the shoulder the tapped holes for the ring's screws end."""
        depth = self.fastening.hole_depth or 0
        return depth - self.seat_depth if self.ring.mounting == "clamped" else depth

    def back_at(self, diameter: float) -> float:
        """z of the back at this diameter. Inside the pilot, that is the floor of the recess."""
        if self.pilot and diameter < self.pilot.diameter:
            return self.back - self.side * self.pilot.depth
        return self.back


Holder = TypeVar("Holder", bound=HolderDimensions)


@dataclass(frozen=True, kw_only=True)
class HousingDimensions(HolderDimensions):
    """The housing, with the foot that fixes it to the machine."""

    outside: float
    foot: FootShape = "none"
    foot_diameter: float  # over the corners of a square foot; `outside` if there is no foot
    foot_width: float | None = None  # of a square foot
    foot_thickness: float = 0.0
    fixing: Circle | None = None
    fixing_depth: float = 0.0  # of the tapped holes, if there is no foot
    has_washers: bool = False  # whether there is room for them under the fixing screws
    # The wall is cut back by this much, up to this height above the foot, to pass the washers.
    neck_depth: float = 0.0
    neck_height: float = 0.0

    @property
    def wall(self) -> float:
        """T: the thickness of the wall round the seat."""
        return (self.outside - self.seat) / 2

    @property
    def base(self) -> float:
        """The distance from the shoulder to the underside."""
        return self.behind


@dataclass(frozen=True, kw_only=True)
class ShaftDimensions(HolderDimensions):
    """The shaft, with the end face that carries the load."""

    head: float
    load: Circle | None = None
    load_depth: float = 0.0
    load_tapping: Tapping
    flange: str | None = None  # the standard that the end face is made to
    dowel: Dowel | None = None

    @property
    def length(self) -> float:
        """The overall length, from the seat's end to the load face."""
        return self.behind + self.seat_depth


@dataclass(frozen=True, kw_only=True)
class FlangeDimensions:
    """A presser flange."""

    ring: Ring = field(repr=False)
    holds: Side
    material: Material
    face: float  # z of the ring's face that it presses
    side: int  # +1 if it lies on the ring's +Z face
    shoulder: float  # the pressing face's edge towards the rollers
    step: float  # and its other edge
    rim: float  # the edge beyond the screws; 0 for a solid inner flange
    underside: float  # z of the face over the housing or shaft
    gap: float  # from that face to the housing or shaft, before the screws are tightened
    thickness: float  # from that face
    ground_step: bool  # whether the step is ground to suit, so that the flange closes the gap
    fastening: SizedScrews
    lifting: Lifting | None = None

    @property
    def top(self) -> float:
        """z of the face under the screws' heads."""
        return self.underside + self.side * self.thickness

    @property
    def is_recessed(self) -> bool:
        """Whether the seat is so shallow that the flange reaches down beside the ring's edge."""
        return round(self.side * (self.face - self.underside), 6) > 0

    @property
    def thinnest(self) -> float:
        """The thickness over the ring, where a shallow seat makes it less than `thickness`."""
        return min(self.thickness, round(self.side * (self.top - self.face), 6))

    @property
    def entered(self) -> float:
        """How far the screws enter the housing or shaft."""
        return round(self.fastening.length - self.thickness - self.gap, 6)

    @property
    def height(self) -> float:
        """The distance from the ring's face to the tops of the screws' heads."""
        return self.side * (self.top - self.face) + self.fastening.circle.size.head_height


@dataclass(frozen=True)
class MountDimensions:
    """All the made parts. A bolted bearing has no flanges."""

    housing: HousingDimensions
    shaft: ShaftDimensions
    outer_flange: FlangeDimensions | None = None
    inner_flange: FlangeDimensions | None = None
    notes: tuple[str, ...] = ()

    @property
    def holders(self) -> tuple[HolderDimensions, HolderDimensions]:
        """The housing and the shaft."""
        return self.housing, self.shaft

    @property
    def flanges(self) -> tuple[FlangeDimensions, ...]:
        """The outer and the inner flange, or neither."""
        return tuple(filter(None, (self.outer_flange, self.inner_flange)))

    @property
    def parts(self) -> dict[str, HolderDimensions | FlangeDimensions]:
        """Every made part, by its role."""
        flanges = {FLANGE[flange.holds]: flange for flange in self.flanges}
        return {"housing": self.housing, "shaft": self.shaft, **flanges}

    @property
    def through_foot(self) -> float | None:
        """The widest diameter of a shaft that stands below the housing's foot."""
        if self.housing.back - self.shaft.back <= SAME_LENGTH:
            return None
        return max(self.shaft.head, self.shaft.shoulder)

    @property
    def shaft_opening(self) -> float | None:
        """The least opening in the machine for such a shaft."""
        return self.through_foot and self.through_foot + 2 * running_gap(self.shaft.ring)

    def holder(self, side: Side) -> HolderDimensions:
        """The part in which one ring is seated."""
        return self.housing if side == "outer" else self.shaft


def bed_note(part: HolderDimensions | FlangeDimensions) -> str:
    """Which way up to print a part, so that the face that meets the ring needs no support."""
    if isinstance(part, FlangeDimensions):
        name, face = f"{part.holds} flange", "flat face, where the screws' heads lie,"
    else:
        name = HOLDER[part.holds]
        face = "underside" if part.holds == "outer" else "load face"
    return f"Print the {name} solid, with its {face} on the bed."
