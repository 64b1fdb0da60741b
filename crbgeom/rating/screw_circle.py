"""What a tightened screw holds, and a circle of them, by a simplified VDI 2230 Part 1.

Forces are in N, moments in N·m, lengths in mm and stresses in MPa. R3 to R11 are the steps of that
guideline. An axial load is always taken to pull the joint apart.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from crbgeom.catalog import Ring, ScrewSize
from crbgeom.geometry.materials import STEEL, Material
from crbgeom.rating import tightening
from crbgeom.rating.formulas import share_of_permissible_moment
from crbgeom.rating.tightening import FRICTION, Threads
from crbgeom.unit_factors import MM_PER_METRE

_SCREW_MODULUS = 205_000.0
# The highest preload over the lowest, for a torque wrench and an estimated friction.
SCATTER = 1.6
# How far the machined faces settle: 3 µm in the thread, 3 under the head and 2 between the parts.
_SETTLING = 0.008
# That figure is for screws tightened near to yield, and would take the whole preload of a short,
# lightly tightened one. So the loss is held to this share of the preload, which is our estimate.
_MOST_LOST_TO_SETTLING = 1 / 3
# Our estimate of the share of the preload that is left after a plastic has crept.
_LEFT_AFTER_CREEP = 0.5
# ISO 4762: a screw is threaded over twice its diameter and this much more.
_THREAD_BEYOND_TWO_DIAMETERS = 12.0
# The tangent of the cone in which the pressure spreads from the head.
_CONE = 0.57
# The share of the torsion from tightening that remains in service.
_TORSION_LEFT = 0.5

# With no loads given, the screws should hold this share of the static permissible moment M0.
_SHARE_OF_M0 = 1 / 3
# Fewer screws than this lie on one line, and hold no moment about it.
FEWEST_SCREWS = 3
# Between machined faces that may be oily.
_FACE_FRICTION = 0.1


@dataclass(frozen=True)
class ScrewJoint:
    """A screw, tightened to `torque`, that clamps `grip` mm of one material to another."""

    size: ScrewSize
    torque: float
    """In N·m."""
    grip: float
    """From under the head to the start of the thread that it enters."""
    engaged: float
    """The length of thread that it enters."""
    tapped: Material = STEEL
    clamped: Material = STEEL
    threads: Threads = "tapped"
    load_introduction: float = 0.35
    """Where the load enters the clamped part: 0 at the joint's face, 1 under the head."""
    friction: float = FRICTION
    scatter: float = SCATTER

    @cached_property
    def highest_preload(self) -> float:
        """The preload just after tightening, at the lowest friction."""
        return tightening.preload(self.size, self.torque, self.friction)

    @cached_property
    def lowest_preload(self) -> float:
        """The preload in service at the highest friction, after settling and creep."""
        left = self.highest_preload / self.scatter - self.settling_loss
        creeps = self.tapped.is_plastic or self.clamped.is_plastic
        return left * _LEFT_AFTER_CREEP if creeps else left

    @cached_property
    def screw_resilience(self) -> float:
        """How far the screw stretches, with its head and the engaged thread, in mm/N (R3)."""
        diameter = self.size.diameter
        threaded = 2 * diameter + _THREAD_BEYOND_TWO_DIAMETERS
        shank = min(self.grip, max(0.0, self.grip + self.engaged - threaded))
        full_area = math.pi / 4 * diameter**2
        root_area = math.pi / 4 * tightening.root_diameter(self.size) ** 2
        head_and_shank = (0.4 * diameter + shank) / full_area
        thread = (self.grip - shank + 0.5 * diameter) / root_area
        return (head_and_shank + thread) / _SCREW_MODULUS + self._tapped_resilience

    @property
    def _tapped_resilience(self) -> float:
        full_area = math.pi / 4 * self.size.diameter**2
        return 0.33 * self.size.diameter / full_area / self.tapped.modulus

    @cached_property
    def clamped_resilience(self) -> float:
        """How far the clamped part is compressed, as two cones, in mm/N (R3)."""
        face, hole = tightening.bearing_face(self.size), self.size.medium
        widest = face + self.grip * _CONE
        spread = (face + hole) * (widest - hole) / ((face - hole) * (widest + hole))
        return 2 * math.log(spread) / (self.clamped.modulus * math.pi * hole * _CONE)

    @property
    def settling_loss(self) -> float:
        """The preload that is lost as the faces settle (R4)."""
        loss = _SETTLING / (self.screw_resilience + self.clamped_resilience)
        return min(loss, _MOST_LOST_TO_SETTLING * self.highest_preload / self.scatter)

    @property
    def load_factor(self) -> float:
        """The share of a working load that adds to the screw's tension (R3)."""
        both = self.screw_resilience + self.clamped_resilience
        relieved = self.clamped_resilience + self._tapped_resilience
        return self.load_introduction * relieved / both

    @property
    def opening_load(self) -> float:
        """The pull along the screw at which no clamping force is left (R5)."""
        return self.lowest_preload / (1 - self.load_factor)

    @property
    def stripping_force(self) -> float:
        """The tension that strips the thread, or pulls out the insert or nut (R11)."""
        return tightening.stripping_force(self.size, self.engaged, self.tapped, self.threads)

    def tension(self, pull: float) -> float:
        """The highest force in the screw under a pull. An open joint leaves it the whole pull."""
        return max(pull, self.highest_preload + self.load_factor * pull)

    def stress(self, pull: float) -> float:
        """The von Mises stress in the screw under a pull (R8)."""
        tensile = self.tension(pull) / tightening.stress_area(self.size)
        shear = tightening.torsion_stress(self.size, self.highest_preload, self.friction)
        return math.sqrt(tensile**2 + 3 * (_TORSION_LEFT * shear) ** 2)


def tightened(
    ring: Ring,
    size: ScrewSize,
    grip: float,
    engaged: float,
    tapped: Material = STEEL,
    clamped: Material = STEEL,
    threads: Threads = "tapped",
) -> ScrewJoint:
    """A screw of this ring's mount, at the torque that the parts list gives for it."""
    torque = tightening.screw_torque(ring, size, tapped, clamped, threads)
    return ScrewJoint(size, torque, grip, engaged, tapped, clamped, threads)


@dataclass(frozen=True)
class ScrewCircle:
    """`count` like screws. The moment acts on them at `diameter`, which is usually their PCD."""

    screw: ScrewJoint
    count: int
    diameter: float
    leverage: float = 1.0
    """The force on a screw over the load that causes it."""
    is_central: bool = False
    """One screw on the axis, which presses a flange evenly on a ring of this `diameter`."""

    @property
    def holds_moment(self) -> bool:
        """Whether the screws can hold any moment at all."""
        return self.diameter > 0 and (self.count >= FEWEST_SCREWS or self.is_central)

    def pull(self, moment: float, axial: float = 0.0) -> float:
        """The working load on the screw that is loaded most."""
        from_moment = 4 * moment * MM_PER_METRE / self.diameter if moment else 0.0
        return self.leverage * (from_moment + axial) / self.count

    @property
    def axial_held(self) -> float:
        """The axial load that opens the joint when there is no moment."""
        return self.count * self.screw.opening_load / self.leverage

    def moment_held(self, axial: float = 0.0) -> float:
        """The moment at which the joint starts to open, beside this axial load."""
        if not self.holds_moment:
            return 0.0
        return max(0.0, self.axial_held - axial) * self.diameter / 4 / MM_PER_METRE

    def radial_held(self, axial: float = 0.0, friction: float = _FACE_FRICTION) -> float:
        """The radial load that friction holds (R12). A moment does not change it."""
        clamping = self.count * self.screw.lowest_preload - (1 - self.screw.load_factor) * axial
        return friction * max(0.0, clamping)


def presser_circle(screw: ScrewJoint, count: int, pcd: float, pressed: float) -> ScrewCircle:
    """The screws of a presser flange that bears on the ring at the mean diameter `pressed`.

    The flange is a lever between the two diameters, so the smaller one decides. It is also a
    soft spring, so the screws take none of the load until the ring lifts off its shoulder.
    """
    screw = replace(screw, load_introduction=0)
    if count == 1 and pcd < screw.size.diameter:
        return ScrewCircle(screw, count, pressed, is_central=True)
    return ScrewCircle(screw, count, min(pcd, pressed))


def foot_circle(screw: ScrewJoint, count: int, pcd: float, wall: float, rim: float) -> ScrewCircle:
    """The screws of a foot that stands out from the diameter `wall` to the diameter `rim`.

    The foot is a beam, built in at the wall, which pries on its rim.
    """
    inside = max(0.0, pcd - wall) / 2
    outside = max(rim - pcd, screw.size.head) / 2
    prying = 3 * inside**2 / (6 * inside * outside + 2 * outside**2)
    return ScrewCircle(screw, count, pcd, 1 + prying)


def moment_to_hold(ring: Ring) -> float | None:
    """A third of M0, which screws should hold when no loads are given. None if C0 is not known."""
    return share_of_permissible_moment(ring, _SHARE_OF_M0)
