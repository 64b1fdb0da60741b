"""A part as the rules see it, generated or the user's own: measured about the bearing's axis."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol, cast

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import LineString, MultiPolygon, Polygon, get_parts

from crbgeom.geometry.materials import Material
from crbgeom.geometry.part import Fit, Part
from crbgeom.geometry.precision import SAME_LENGTH
from crbgeom.geometry.section import Point
from crbgeom.geometry.turned import Fitting, HolePattern, Turned

Region = Polygon | MultiPolygon

_FAR = 1e6  # further than any part reaches, in mm


class Bore(NamedTuple):
    """A cylinder along Z: one diameter of a hole, or of a screw."""

    diameter: float
    low: float
    high: float

    @property
    def length(self) -> float:
        return self.high - self.low

    def end(self, direction: int) -> float:
        """The z of its upper end (+1) or its lower end (-1)."""
        return self.high if direction > 0 else self.low


@dataclass(frozen=True)
class Hole:
    """A round hole or a slot, parallel to Z. Its bores are listed from the lowest to the highest.

    A bore spans only the length that has a wall. A slot's bores give its width.
    """

    centre: Point
    bores: tuple[Bore, ...]
    open_low: bool
    open_high: bool
    thread: str | None = None  # known only for described parts: a STEP file does not say
    fitting: Fitting | None = None  # likewise
    slot: tuple[Point, ...] = ()  # a slot's centre line; `centre` is the middle of it
    countersinks: tuple[float, float] = (0.0, 0.0)  # the widest cone at the low and the high end

    @property
    def r(self) -> float:
        """The distance of its centre from the Z axis."""
        return math.hypot(*self.centre)

    @property
    def narrowest(self) -> Bore:
        return min(self.bores)

    @property
    def middle(self) -> float:
        """The z halfway between its ends."""
        return (self.end(-1) + self.end(1)) / 2

    @property
    def is_through(self) -> bool:
        return self.open_low and self.open_high

    def end(self, direction: int) -> float:
        """The z of its upper end (+1) or its lower end (-1)."""
        return self.bores[-1].high if direction > 0 else self.bores[0].low

    def is_open(self, direction: int) -> bool:
        """Whether its upper end (+1) or its lower end (-1) is open."""
        return self.open_high if direction > 0 else self.open_low

    def offset(self, point: Point) -> float:
        """How far a point is from the hole's centre, or from a slot's centre line."""
        if self.slot:
            return LineString(self.slot).distance(shapely.Point(point))
        return math.dist(self.centre, point)

    def distance(self, other: "Hole") -> float:
        """How far it is out of line with another hole or slot."""
        if self.slot and other.slot:
            return LineString(self.slot).distance(LineString(other.slot))
        return other.offset(self.centre) if other.slot else self.offset(other.centre)


class Passage(NamedTuple):
    """A radial hole that is open at both ends, or that leads to the open through other holes."""

    angle: float  # degrees from +X
    z: float
    diameter: float
    r_low: float
    r_high: float


class Slit(NamedTuple):
    """The saw cut of a pinch clamp, along Z. The regions are measured as if it were not cut."""

    width: float
    r_low: float
    r_high: float
    low: float
    high: float


class Probe(Protocol):
    """Exact questions to the solid of a part that is not round, where its regions cannot decide."""

    def meets_rod(self, centre: Point, rod: Bore) -> bool:
        """Whether material lies inside this cylinder along Z. Touching does not count."""

    def lets_slide(self, seat: Bore, is_bore: bool, distance: float) -> bool:
        """Whether a ring that just fits this seat could move that far off the axis, some way."""

    def overlaps(self, other: "Probe") -> bool:
        """Whether the two share volume. Touching does not count, and a drawn thread does."""

    def outline(self, z: float) -> NDArray[np.float64]:
        """The section at one height: (n, 2, 2) segments in (x, y), with material on their left."""


@dataclass(frozen=True, eq=False)
class Body:
    """A measured part: two regions in (r, z), with screw holes and passages filled in.

    A turned part's two regions are the same. A rib or a square corner adds to `swept` alone, and
    a pocket, a flat or a large bore beside the axis takes from `core` alone.
    """

    name: str
    swept: Region  # where there is material at some angle
    core: Region  # where there is material at every angle
    holes: tuple[Hole, ...] = ()
    passages: tuple[Passage, ...] = ()
    material: Material | None = None
    fit: str | None = None  # the seat's ISO 286 class
    accuracy: float = SAME_LENGTH  # how far a curved outline may be from the true one, in mm
    probe: Probe | None = None
    slits: tuple[Slit, ...] = ()
    is_in_halves: bool = False  # whether it opens along the axis, and closes round the bearing
    role: str | None = None  # the job that it does, or is a piece of, such as "housing"
    label: str = ""  # the user's own name for it, where `name` is its role
    pieces: tuple["Body", ...] = ()  # its solids, the largest first, if it has several

    @property
    def is_round(self) -> bool:
        """Whether some of it goes all the way round the axis."""
        return not self.core.is_empty

    @classmethod
    def of(cls, part: Part) -> "Body":
        """The body of a turned part, worked out from its description without the CAD kernel."""
        shape = part.shape
        if not isinstance(shape, Turned):
            raise TypeError(f"{part.name} is not turned: the kernel has to measure it")
        outline = shape.section.polygon
        # The flats of a square part cut into its section at some angles.
        flats = shapely.box(0, -_FAR, shape.square / 2, _FAR) if shape.square else None
        return cls(
            part.name,
            swept=outline,
            core=cast(Region, outline & flats) if flats else outline,
            holes=tuple(hole for pattern in shape.holes for hole in _drilled(pattern, outline)),
            passages=tuple(
                Passage(angle, ports.z, ports.diameter, *sorted((ports.r_from, ports.r_to)))
                for ports in shape.ports
                if ports.through
                for angle in ports.angles
            ),
            material=part.material,
            fit=next((each.fit_class for each in part.tolerances if isinstance(each, Fit)), None),
            role=part.name,
        )


def _drilled(pattern: HolePattern, outline: Polygon) -> list[Hole]:
    """The holes as they come out in the part, which a bad design may leave short or open."""
    r = pattern.pcd / 2
    bores = sorted(
        (
            Bore(diameter, run.bounds[1], run.bounds[3])
            for diameter, low, high in pattern.spans
            for run in get_parts(outline.intersection(LineString([(r, low), (r, high)])))
            if run.length > SAME_LENGTH
        ),
        key=lambda bore: bore.low,
    )
    if not bores:
        return []

    def is_open(z: float, direction: int) -> bool:
        beyond = LineString(
            [(r, z + direction * 10 * SAME_LENGTH), (r, z + direction * 20 * SAME_LENGTH)]
        )
        return not outline.intersects(beyond)

    ends = is_open(bores[0].low, -1), is_open(bores[-1].high, +1)
    thread, fitting = pattern.thread, pattern.fitting
    return [Hole(centre, tuple(bores), *ends, thread, fitting) for centre in pattern.centres]
