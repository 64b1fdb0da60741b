"""What touches a ring: on each of its two faces, and at its seat.

The rules, the load path and the search for roles all ask here, so they cannot disagree. A body
touches a face if it comes within `CONTACT` of it.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray
from shapely import Polygon, get_coordinates

from crbgeom.catalog import Ring, Side
from crbgeom.geometry.body import Body, Region
from crbgeom.geometry.plane import (
    FAR,
    Span,
    along_r,
    as_gap,
    edges,
    pieces,
    rectangle,
    shared,
    slack,
)
from crbgeom.geometry.precision import CONTACT, MESH_DEFLECTION, OFF_FACE
from crbgeom.ring.design.sides import outward

FACES = (-1, 1)  # a ring's lower face and its upper

# A flange covers this share of a turn, or more. Segments that cover less are toe clamps.
LEAST_COVER = 0.75
# Printed pockets come about 0.2 oversize. Past this a seat no longer centres the ring.
LOOSEST_SEAT = 0.5
# Less flat than this is an edge, which the ring's corner may ride over.
LEAST_CONTACT = 0.1
# A wall shorter than this along the ring is the edge of a groove or a chamfer, not a seat.
_SHORTEST_SEAT = 0.2
# A taper is a seat with draft if it slopes by at most 5°, over at least this share of the ring.
STEEPEST_DRAFT = math.tan(math.radians(5))
SHORTEST_DRAFT = 0.25
# A fillet of R3 or a chamfer of 5° leaves a face by a mesh's error within this width, in mm.
_EDGE_WIDTH = 0.4


@dataclass(frozen=True)
class FaceContact:
    """Where a body lies against one face of a ring."""

    face: int  # +1 on the ring's +Z face
    z: float  # of the body's own flat
    spans: list[Span]  # in r


@dataclass(frozen=True)
class SeatWall:
    """The wall that centres a ring, from z = `low` to `high`."""

    r: float  # at its tightest
    low: float
    high: float
    r_low: float  # at `low`. It differs from `r_high` only if the wall has draft
    r_high: float

    @property
    def draft(self) -> float:
        """In degrees; 0 for a cylinder."""
        return math.degrees(math.atan2(abs(self.r_high - self.r_low), self.high - self.low))

    def r_at(self, z: float) -> float:
        """The radius at one height."""
        return float(np.interp(z, (self.low, self.high), (self.r_low, self.r_high)))


class Interface:
    """One ring of a bearing that is centred on the origin, and how any body meets it.

    No maker prints where one ring's face ends and the other's begins, so each ring is taken to
    reach the pitch circle.
    """

    def __init__(self, ring: Ring, side: Side) -> None:
        self.ring, self.side, self.out = ring, side, outward(side)
        self.levels = ring.faces(side)
        self.seat_radius, pitch = ring.diameter(side) / 2, ring.pitch / 2
        self.edge = self.seat_radius - self.out * (ring.r or 0)  # where its rounded corner begins
        self.radii: Span = min(pitch, self.seat_radius), max(pitch, self.seat_radius)
        self.flat: Span = min(pitch, self.edge), max(pitch, self.edge)
        # Many rules ask the same about the same body.
        self.gap, self.contacts = cache(self._gap), cache(self._contacts)
        self.seat = cache(self._seat)

    def level(self, face: int) -> float:
        """The z of one face."""
        return self.levels[face > 0]

    def over(self, body: Body, face: int) -> list[Polygon]:
        """The pieces of a body's sweep that lie over one face, however far from it."""
        across = self.radii[0] + slack(body), self.radii[1] - slack(body)
        beyond = rectangle(across, (self.level(face) + face * OFF_FACE, face * FAR))
        return list(pieces(body.swept.intersection(beyond)))

    def _gap(self, body: Body, face: int) -> float | None:
        """How far a body stands off one face: 0 if it touches, and None if it is not over it."""
        nearest = (face * piece.bounds[2 - face] for piece in self.over(body, face))
        height = min(nearest, default=None)
        return None if height is None else as_gap(height - face * self.level(face))

    def _contacts(self, body: Body) -> list[FaceContact]:
        """Where a body lies against each face, the wider contact first."""
        found = []
        for face in (face for face in FACES if self.gap(body, face) == 0):
            z = self._flat_level(body, face)
            spans = along_r(body.swept, z + face * 2 * OFF_FACE)
            if spans := [span for span in spans if shared(span, self.radii) > CONTACT]:
                found.append(FaceContact(face, z, spans))
        return sorted(found, key=lambda each: -self.width(each.spans, self.radii))

    def contact(self, body: Body) -> FaceContact | None:
        """The body's wider contact with the ring, if it has any."""
        return next(iter(self.contacts(body)), None)

    def width(self, spans: Iterable[Span], within: Span | None = None) -> float:
        """How much of the ring's flat face, or of other radii, these spans cover."""
        return sum(max(0.0, shared(span, within or self.flat)) for span in spans)

    def covered(self, body: Body, face: int, within: float = 0.0) -> float:
        """How wide a band of one face the body lies over, no further from the face than that."""
        gap, level = self.gap(body, face), self.level(face)
        if gap is None or gap > within:
            return 0.0
        near = rectangle((0, FAR), (level, level + face * (within + 2 * CONTACT)))
        bands = (each for piece in self.over(body, face) for each in pieces(piece & near))
        return round(sum(band.bounds[2] - band.bounds[0] for band in bands), 1)

    def possible_contacts(self, body: Body) -> list[FaceContact]:
        """As `contacts`, with the curved faces that may touch the ring, given their meshing error.

        A mesh cuts the crest off a round rib, so the rib seems to stop just short of the ring.
        """
        flats = {each.face: each for each in self.contacts(body)}
        found = []
        for face in FACES:
            flat = flats.get(face, FaceContact(face, self.level(face), []))
            spans = [_to_corners(span, flat.z, body) for span in flat.spans]
            if body.accuracy >= MESH_DEFLECTION:
                crests = _crests(body, flat.z + face * body.accuracy, spans)
                spans += [span for span in crests if shared(span, self.radii) > slack(body)]
            if spans:
                found.append(replace(flat, spans=spans))
        return found

    def _flat_level(self, body: Body, face: int) -> float:
        """The z of the body's furthest flat that touches this face, or else that of the face."""
        r0, z0, r1, z1 = edges(body.swept).T
        is_over = (np.maximum(r0, r1) > self.radii[0]) & (np.minimum(r0, r1) < self.radii[1])
        is_level = (np.abs(z0 - z1) < OFF_FACE) & (np.abs(z0 - self.level(face)) <= CONTACT)
        levels = face * z0[is_over & is_level]
        return face * float(levels.max()) if levels.size else self.level(face)

    def _seat(self, body: Body) -> SeatWall | None:
        """The tightest wall beside the ring, with its whole height across any grooves."""
        tolerance = OFF_FACE + body.accuracy
        return _seat_wall(body.swept, tolerance, self.levels, self.ring.pitch / 2, self.out)

    def is_seated_in(self, body: Body) -> bool:
        """Whether a wall of the body is near enough to the ring's diameter to centre it."""
        wall = self.seat(body)
        off = math.inf if wall is None else 2 * abs(wall.r - self.seat_radius)
        return off <= LOOSEST_SEAT + 2 * slack(body)

    @property
    def small_feature(self) -> float:
        """The largest size of a lead-in chamfer, a grease groove or an undercut."""
        return max(1.5, self.ring.B / 10)


def _to_corners(span: Span, z: float, body: Body) -> Span:
    """A span is measured just off the face, where a rounded edge has already widened it."""
    r, heights = get_coordinates(body.swept).T
    corners = r[(np.abs(heights - z) < 2 * OFF_FACE) & (span[0] <= r) & (r <= span[1])]
    if not corners.size:
        return span
    low, high = float(corners.min()), float(corners.max())
    return (
        low if low - span[0] < LEAST_CONTACT else span[0],
        high if span[1] - high < LEAST_CONTACT else span[1],
    )


def _crests(body: Body, z: float, flats: list[Span]) -> Iterator[Span]:
    """The material at this height that is neither turned nor the edge of one of the flats."""
    exact = [*flats, *along_r(body.core, z)]
    for span in along_r(body.swept, z):
        if not all(any(shared((r, r), each) >= -_EDGE_WIDTH for each in exact) for r in span):
            yield span


def _seat_wall(
    region: Region, tolerance: float, faces: Span, pitch_radius: float, out: int
) -> SeatWall | None:
    r0, z0, r1, z1 = edges(region).T
    low, high = np.minimum(z0, z1), np.maximum(z0, z1)
    bottom, top = faces
    beside = np.minimum(high, top) - np.maximum(low, bottom)
    is_upright = np.abs(r0 - r1) <= tolerance
    is_drafted = ~is_upright & (np.abs(r0 - r1) <= STEEPEST_DRAFT * (high - low) + tolerance)
    is_wall = np.where(is_drafted, beside >= SHORTEST_DRAFT * (top - bottom), is_upright)
    is_wall &= (beside >= _SHORTEST_SEAT) & (out * (r0 - pitch_radius) > 0)
    if not is_wall.any():
        return None
    # A cylinder is the seat if it is as tight as a taper, which is then only its lead-in.
    tightness = np.where(is_drafted, np.minimum(out * r0, out * r1) + tolerance, out * r0)
    best = int(np.where(is_wall, tightness, np.inf).argmin())
    slope = (r1[best] - r0[best]) / (z1[best] - z0[best]) if is_drafted[best] else 0.0

    def r_at(z: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(r0[best] + slope * (z - z0[best]))

    same = (np.abs(r0 - r_at(z0)) <= tolerance) & (np.abs(r1 - r_at(z1)) <= 2 * tolerance)
    # A wall of this size behind the shoulder, or far past the ring, is some other feature.
    same &= (is_upright | is_drafted) & (high > bottom + CONTACT) & (low < top - CONTACT)
    ends = np.array([low[same].min(), high[same].max()])
    tightest = out * float((out * r_at(ends.clip(bottom, top))).min())
    return SeatWall(tightest, *ends.tolist(), *r_at(ends).tolist())
