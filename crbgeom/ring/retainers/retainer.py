"""What a way to hold a ring must answer, for the check and for a generated mount."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Self

from crbgeom.catalog import Ring, Side
from crbgeom.fastening.hole_sizes import is_hardware
from crbgeom.geometry.body import Body
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.materials import STEEL, Material
from crbgeom.geometry.practice import least_engagement
from crbgeom.geometry.section import Point
from crbgeom.rating.screw_circle import ScrewCircle, tightened
from crbgeom.rating.tightening import Threads
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.dimensions import FlangeDimensions, HolderDimensions, SizedScrews
from crbgeom.ring.design.seat import Seat
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import RingScrews, ring_screws

TIGHTEN = (
    "Start every screw by hand, then tighten them cross-wise in three or four passes, "
    "up to the listed torque."
)
_THREADS: dict[str, Threads] = {"nut": "nuts", "insert": "inserts"}
# Where the nuts are not drawn, the screws are taken to clamp this many diameters.
_USUAL_GRIP_DIAMETERS = 2.0
# The directions of the moment that are tried on an uneven pattern, in degrees.
_DIRECTIONS = range(0, 180, 5)


class Retainer(ABC):
    """A way to hold a ring, as the check finds it at the end of a load path."""

    name: str  # in a sentence: "a lock nut"
    free_play = 0.0  # the axial play that it leaves even when it is right, in mm
    needs_both_faces = True  # whether it works by stopping each face of the ring

    @abstractmethod
    def is_on(self, joint: Joint, side: Side) -> bool:
        """Whether this is what holds the ring."""

    @abstractmethod
    def step(self, joint: Joint, side: Side, is_first: bool) -> str:
        """Its line in the order of assembly. The ring that is fastened first gets the details."""

    def fault(self, joint: Joint, side: Side) -> str | None:
        """Why it does not hold this ring, for a cause that only this kind can have."""
        return None

    def weakness(self, joint: Joint, side: Side) -> str | None:
        """The warning that it gets even when it is right."""
        return None

    def screws(self, joint: Joint, side: Side, unknown: Material) -> ScrewCircle | None:
        """The screws that carry its load. A part of no stated material is taken as `unknown`."""
        return None


@dataclass(frozen=True)
class SizedRetainer(ABC):
    """A generated retainer, with what it asks of the housing or the shaft that it is on."""

    seat: Seat
    choices: Choices

    @property
    def flange(self) -> FlangeDimensions | None:
        """The part that it adds."""
        return None

    @property
    def least_thickness(self) -> float:
        """The least thickness behind the shoulder, for screws that pass through it."""
        return 0.0

    @property
    @abstractmethod
    def circle(self) -> Circle:
        """Its screws, from whose size and number those of the foot and the load face start."""

    @property
    @abstractmethod
    def holes_reach(self) -> float:
        """How far behind the shoulder its tapped holes end."""

    @property
    @abstractmethod
    def wall(self) -> float:
        """The wall of the housing round the seat."""

    @property
    @abstractmethod
    def widest_bore(self) -> float:
        """The widest bore that it leaves a shaft."""

    @property
    @abstractmethod
    def in_opening(self) -> tuple[float, float]:
        """The diameter that turns in the housing's opening, and how far off centre it may lie."""

    @abstractmethod
    def fastening(self, thickness: float) -> SizedScrews:
        """Its screws, in a holder that is this thick behind the shoulder."""

    @abstractmethod
    def room_needed(self, holder: HolderDimensions | None, face: float) -> float:
        """How far from the level `face` a part of the other side must lie to pass over it."""

    def strengthened(self) -> Self:
        """The same, changed as little as its strength needs."""
        return self


class MadeRetainer(Retainer):
    """A retainer that a generated mount can have."""

    @abstractmethod
    def suits(self, ring: Ring) -> bool:
        """Whether it is the one to generate for this bearing."""

    @abstractmethod
    def sized(self, seat: Seat, choices: Choices) -> SizedRetainer:
        """The retainer for this seat, in the makers' proportions."""


def measured_screws(joint: Joint, side: Side, unknown: Material) -> ScrewCircle | None:
    """The screws that hold a ring, as its parts show them, on an even circle of equal strength."""
    found = ring_screws(joint, side)
    if found is None:
        return None
    size, threads = found.size, _THREADS.get(found.kind, "tapped")
    tapped = _material(_anchor(joint, side, found), unknown)
    clamped = _material(found.under_head, STEEL if unknown.is_plastic else unknown)
    grip = found.grip or _USUAL_GRIP_DIAMETERS * size.diameter
    engaged = least_engagement(size, tapped) if found.engaged is None else found.engaged
    screw = tightened(joint.ring, size, grip, engaged, tapped, clamped, threads)
    diameter = min(found.pcd, _even_diameter(found.centres)) if found.count > 1 else found.pcd
    return ScrewCircle(screw, found.count, diameter)


def _anchor(joint: Joint, side: Side, found: RingScrews) -> Body | None:
    """The part that is tapped, or that holds the nuts or inserts."""
    if found.tapped is not None and not is_hardware(found.tapped):
        return found.tapped
    return joint.rings[side] if found.under_head is joint.holder(side) else joint.holder(side)


def _material(body: Body | None, unknown: Material) -> Material:
    return body.material if body and body.material else unknown


def _even_diameter(centres: Sequence[Point]) -> float:
    """The PCD on which as many evenly spaced screws would hold the same moment."""
    middle_x, middle_y = (fmean(each) for each in zip(*centres, strict=True))
    moduli = []
    for angle in map(math.radians, _DIRECTIONS):
        arms = [
            abs((x - middle_x) * math.cos(angle) + (y - middle_y) * math.sin(angle))
            for x, y in centres
        ]
        moduli.append(sum(arm**2 for arm in arms) / max(*arms, 1e-9))
    return 4 * min(moduli) / len(centres)
