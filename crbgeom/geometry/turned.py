"""A part as a turner sees it: a section turned about Z, then patterns of holes."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from shapely import LineString, Polygon

from crbgeom.geometry.section import Point, Section

Purpose = Literal["clamp", "bearing", "fixing", "load", "removal", "lifting", "dowel"]


class Fitting(NamedTuple):
    """The heat-set insert or the captive nut that a described hole is made for."""

    kind: Literal["insert", "nut"]
    thread: str  # such as "M4"
    diameter: float  # outside; a nut's is across its corners
    low: float  # the z of each end of its thread
    high: float


class Step(NamedTuple):
    """One diameter of a hole, down to `depth` from the hole's entry. Bottoms are flat."""

    diameter: float
    depth: float


@dataclass(frozen=True)
class HolePattern:
    """Equally spaced holes along Z. A through hole's last step ends exactly on the far face."""

    purpose: Purpose
    count: int
    pcd: float
    z: float  # the face that they are drilled from
    direction: int  # +1 drills towards +Z, -1 towards -Z
    steps: tuple[Step, ...]  # widest and shallowest first
    thread: str | None = None  # such as "M5"; the last step is then at the minor diameter
    thread_depth: float | None = None  # of full thread in a blind hole
    phase: float = 0.0  # degrees from +X to the first hole
    fit: str | None = None  # the ISO 286 class of a dowel hole
    # An insert or a nut in each hole. A nut's pocket is the first step: a hexagon whose `diameter`
    # is across its corners, one of which points along +X.
    fitting: Fitting | None = None

    @property
    def angles(self) -> list[float]:
        """The angle of each hole, in degrees from +X."""
        return spaced(self.count, self.phase)

    @property
    def centres(self) -> list[Point]:
        """The centre of each hole, as (x, y)."""
        return [polar(self.pcd / 2, angle) for angle in self.angles]

    @property
    def has_nut_pockets(self) -> bool:
        """Whether the first step is a hexagon."""
        return self.fitting is not None and self.fitting.kind == "nut"

    @property
    def spans(self) -> list[tuple[float, float, float]]:
        """Each step as (diameter, lowest z, highest z)."""
        levels = [self.z, *(self.z + self.direction * step.depth for step in self.steps)]
        return [
            (step.diameter, min(levels[i : i + 2]), max(levels[i : i + 2]))
            for i, step in enumerate(self.steps)
        ]


@dataclass(frozen=True)
class PortPattern:
    """Equally spaced radial holes, drilled from the cylinder at `r_from` towards `r_to`."""

    count: int
    z: float
    diameter: float
    r_from: float
    r_to: float  # the cylinder that a through hole opens into, or a blind one's flat bottom
    through: bool
    thread: str | None = None
    phase: float = 0.0

    @property
    def angles(self) -> list[float]:
        """The angle of each hole, in degrees from +X."""
        return spaced(self.count, self.phase)


@dataclass(frozen=True)
class Turned:
    """A section turned about Z, with the holes and cuts that are made in it afterwards."""

    section: Section
    holes: tuple[HolePattern, ...] = ()
    ports: tuple[PortPattern, ...] = ()
    slit: float = 0.0  # degrees left out of the turn, centred on +X
    socket: Step | None = None  # a hexagon, across flats, sunk into the top face on the axis
    square: float | None = None  # the width of the square that it is milled to, along X and Y

    @property
    def volume(self) -> float:
        """In mm³. Holes count only where their centre line runs in the section."""
        outline = self.section.polygon
        volume = self.section.volume * (1 - self.slit / 360)
        for holes in self.holes:
            for i, (diameter, low, high) in enumerate(holes.spans):
                area = _hexagon(diameter) if i == 0 and holes.has_nut_pockets else _disc(diameter)
                run = _run(outline, (holes.pcd / 2, low), (holes.pcd / 2, high))
                volume -= holes.count * area * run
        for ports in self.ports:
            # Two lines, so that a hole on a split face counts as the half that it is.
            for z in (ports.z - ports.diameter / 100, ports.z + ports.diameter / 100):
                run = _run(outline, (ports.r_from, z), (ports.r_to, z))
                volume -= ports.count * _disc(ports.diameter) * run / 2
        if self.socket:
            volume -= math.sqrt(3) / 2 * self.socket.diameter**2 * self.socket.depth
        return volume - self._milled_off

    @property
    def _milled_off(self) -> float:
        """The volume that lies outside the square. Only cylinders reach that far."""
        if self.square is None:
            return 0.0
        half = self.square / 2
        volume = 0.0
        for (r, z_start), (_, z_end) in pairwise(self.section.polygon.exterior.coords):
            if r > half:
                segment = r**2 * math.acos(half / r) - half * math.sqrt(r**2 - half**2)
                volume += 4 * segment * (z_end - z_start)
        return volume


def spaced(count: int, phase: float = 0.0) -> list[float]:
    """Equally spaced angles, in degrees."""
    return [phase + 360 * i / count for i in range(count)]


def polar(radius: float, degrees: float) -> Point:
    """The point (x, y) at this radius and angle."""
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def _disc(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def _hexagon(across_corners: float) -> float:
    return 3 * math.sqrt(3) / 8 * across_corners**2


def _run(outline: Polygon, start: Point, end: Point) -> float:
    return outline.intersection(LineString([start, end])).length
