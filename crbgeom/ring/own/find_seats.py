"""The places on a part where a ring could sit, best first."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crbgeom.catalog import BoltCircle, Ring, Side
from crbgeom.geometry.precision import CAD_ACCURACY, HOLE_POSITION, MESH_DEFLECTION
from crbgeom.geometry.turned import polar, spaced
from crbgeom.measure.bolt_circles import (
    circle_axes,
    circles_about,
    clocking,
    places_filled,
    plan_of,
    screw_places,
)
from crbgeom.measure.cylinders import Cylinder, drafted_walls, find_cylinders, merged
from crbgeom.measure.holes import DrilledHole, find_holes, holes_along_z
from crbgeom.measure.space import (
    PARALLEL,
    Array,
    Axis,
    by_line,
    clusters,
    frame,
    reach,
    share_of_turn,
    spoken,
    spoken_direction,
    transformed,
)
from crbgeom.measure.survey import Survey
from crbgeom.ring.design.sides import outward
from crbgeom.ring.interface import LOOSEST_SEAT, SHORTEST_DRAFT, STEEPEST_DRAFT

# The side of a polygon of ten or more lies inside its circle by less than this share of the radius.
_CHORD_SAG = 0.05

Rank = tuple[float, ...]

# On the diameter, in mm. A bore this near to the ring's is a seat with a mistake in it. Beyond
# that it is more likely meant for something else.
NEAR = 2.0
# As a share of the diameter: a bore that other parts may yet show to be the seat.
_FAR = 0.25
# Less of a turn than this is a rounded corner, not a seat with slots or pads.
_SEAT_SURROUNDS = 0.45
# A bore shallower than this share of the ring is a register for another part, if there is a deeper.
_SHALLOW = 1 / 3
# A seat that was made for a ring is within this many mm of its width.
SHORT_SEAT, LONG_SEAT = 1.6, 0.6
# The end of a crush rib is smaller than this across, in mm.
_RIB = 4.0
# In hole diameters: a counterbore is wider than the first, and a countersink than the second.
# A chamfer that only starts a thread is narrower.
COUNTERBORE = 1.3
_COUNTERSINK = 1.6


class Land(NamedTuple):
    """The flat faces at one level that look the same way along an axis."""

    level: float
    way: int
    r_low: float = 0.0
    r_high: float = 0.0
    is_lopsided: bool = False  # all to one side of the axis, so that a ring would tilt on it
    is_rib_ends: bool = False  # many specks, as the ends of crush ribs are


def resting_places(
    part: Survey, axis: Axis, radii: tuple[float, float], width: float
) -> list[Land]:
    """The lands that reach between the radii, with no higher one in a ring's way."""
    lands = list(_lands(part, axis, *radii))
    # A pip, a post or a rib that stands on a true face is an obstacle, and no place for the ring.
    steady = [land for land in lands if not (land.is_lopsided or land.is_rib_ends)]
    ways = {land.way for land in steady}
    lands = [land for land in lands if land in steady or land.way not in ways]
    return [
        land
        for land in lands
        if not any(
            other.way == land.way and 0 < land.way * (other.level - land.level) < width
            for other in lands
        )
    ]


def _lands(part: Survey, axis: Axis, least: float, greatest: float) -> Iterator[Land]:
    to_z = frame(axis)
    flats: list[tuple[Land, Array]] = []
    for face in part.faces:
        facing = float(face.axis.direction @ axis.direction) if face.kind == "plane" else 0.0
        if abs(facing) > 1 - PARALLEL**2 and axis.away(face.axis.point) - face.size < greatest:
            triangles = transformed(face.triangles, to_z)
            r_low, r_high = reach(triangles)
            # The mesh's chords stray inside a round edge, but its points lie on it.
            nearest = float(axis.away(face.points).min())
            if r_low > nearest - max(2 * MESH_DEFLECTION, _CHORD_SAG * nearest):
                r_low = nearest
            if r_low < greatest and r_high > least:
                level = float(axis.along(face.axis.point))
                flats.append(
                    (
                        Land(level, round(facing), r_low, r_high, is_rib_ends=face.size < _RIB),
                        triangles,
                    )
                )
    for way in (1, -1):
        for same in clusters((f for f in flats if f[0].way == way), lambda flat: flat[0].level):
            pads, meshes = zip(*same, strict=True)
            yield pads[0]._replace(
                r_low=min(pad.r_low for pad in pads),
                r_high=max(pad.r_high for pad in pads),
                is_lopsided=share_of_turn(np.concatenate(meshes)) < 0.499,
                is_rib_ends=all(pad.is_rib_ends for pad in pads),
            )


@dataclass(frozen=True, eq=False)
class Seating:
    """One place on a part where the ring could sit. In each tuple, lower is likelier."""

    part: Survey
    face: Axis  # from the middle of the face that the ring lies on, into the ring
    rank: Rank  # places of equal rank cannot be told apart
    evidence: Rank  # the same without mere hints: a place that ties here is still plausible
    what: str
    far_fetched: bool = False  # offered only if other files put the bearing there
    likeness: float = 0.0  # how strongly it says that the part was made for this very ring

    def __str__(self) -> str:
        point, direction = spoken(self.face.point), spoken_direction(self.face.direction)
        return f"{self.what} at {point}, facing {direction}"


@dataclass(frozen=True)
class SeatFinder:
    """Searches one part for the places where one ring of the bearing could sit."""

    part: Survey
    ring: Ring
    side: Side

    def for_holder(self) -> list[Seating]:
        """The places if the part is a housing or a shaft."""
        holes = self.ring.holes(self.side)
        return list(self._bolted(holes) if holes else self._clamped())

    def for_flange(self) -> list[Seating]:
        """The faces that could press the ring, if the part is a presser flange."""
        rims = [
            c
            for c in self.cylinders
            if c.diameter > 0.7 * self.ring.d and c.surrounds > _SEAT_SURROUNDS
        ]
        axes = [group[0].axis for group in by_line(rims, lambda cylinder: cylinder.axis)]
        seat = self.ring.diameter(self.side) / 2
        found = []
        for axis in axes or circle_axes(self.holes, 0, 3 * self.ring.D):
            for land in self._resting_places(axis, seat):
                beyond = land.r_high - seat if self.side == "outer" else seat - land.r_low
                mouths = self._mouths(axis, land)
                is_screwed = bool(circles_about(plan_of(mouths, axis)))
                has_no_step, is_back = beyond > NEAR / 2, _takes_heads(axis, land, mouths)
                # A step usually presses the ring. If the heads are on its side, doubt remains.
                # A nut's narrower face is the one that was made to clear the other ring.
                pitch = self.ring.pitch / 2
                reaches_over = land.r_low < pitch if self.side == "outer" else land.r_high > pitch
                rank = has_no_step, not is_screwed, is_back, reaches_over and not is_screwed
                evidence = not is_screwed, is_back, has_no_step
                what = f"the face from Ø{round(2 * land.r_low, 1):g} to Ø{2 * land.r_high:.4g}"
                # A flange's screws lie beside its ring, and its face stops short of the other ring.
                circles = circles_about(plan_of(mouths, axis))
                is_beside = any(outward(self.side) * (pcd - 2 * seat) > 0 for _, pcd in circles)
                likeness = (1 + is_beside + (not reaches_over)) / 4
                face = _rising(axis, land)
                found.append(Seating(self.part, face, rank, evidence, what, likeness=likeness))
        return found

    @cached_property
    def cylinders(self) -> list[Cylinder]:
        return find_cylinders(self.part)

    @cached_property
    def holes(self) -> list[DrilledHole]:
        return find_holes(self.part)

    @cached_property
    def walls(self) -> list[Cylinder]:
        """The bores for an outer ring, or the journals for an inner, of any size or draft."""
        is_bore = self.side == "outer"
        walls = [
            *self.cylinders,
            *drafted_walls(self.part, STEEPEST_DRAFT, SHORTEST_DRAFT * self._width),
        ]
        return [w for w in walls if w.concave == is_bore and w.surrounds > _SEAT_SURROUNDS]

    @property
    def _width(self) -> float:
        low, high = self.ring.faces(self.side)
        return high - low

    def _misfit(self, wall: Cylinder) -> float:
        """0 for a seat that was plainly meant for the ring; else how far off its diameter is."""
        off = abs(wall.diameter - self.ring.diameter(self.side))
        return 0.0 if off <= LOOSEST_SEAT + CAD_ACCURACY else round(off, 2)

    def _held(self, wall: Cylinder, axis: Axis, land: Land) -> float:
        """How far up the ring the wall reaches from the land; 0 if it starts too far away."""
        heights = wall.spans_along(_rising(axis, land))
        runs = merged([(low, high) for low, high in heights if high > CAD_ACCURACY], self._width)
        return runs[0][1] if runs and runs[0][0] < 0.75 * self._width else 0.0

    def _clamped(self) -> Iterator[Seating]:
        for wall in self.walls:
            misfit, axis = self._misfit(wall), wall.axis
            if misfit > max(2 * NEAR, _FAR * self.ring.diameter(self.side)):
                continue
            is_far, name = misfit > NEAR, f"the Ø{wall.diameter:.6g} seat"
            slack = (axis.away(self.part.points) - wall.diameter / 2) * (1 if wall.concave else -1)
            tighter = axis.along(self.part.points[slack < -MESH_DEFLECTION])
            lands = self._resting_places(axis, wall.diameter / 2)
            floors = [(land, depth) for land in lands if (depth := self._held(wall, axis, land))]
            for land, depth in floors:
                heights = land.way * (tighter - land.level)
                past_wall = heights[heights > depth - CAD_ACCURACY]
                is_groove = bool((past_wall < self._width - LOOSEST_SEAT).any())
                is_shallow = depth < _SHALLOW * self._width
                rank = is_far, is_groove, misfit > 0, False, is_shallow, misfit
                # A full seat of a slightly wrong size may be the one that was meant.
                evidence = is_far, is_groove, False, is_shallow
                what = f"{name}, {depth:.4g} long, with its shoulder"
                # A lead-in chamfer, or the gap under a flange, makes a seat a little short.
                is_as_wide = -SHORT_SEAT < depth - self._width < LONG_SEAT
                likeness = 1 if misfit else 2 + (not is_shallow) / 2 + is_as_wide
                likeness *= not (is_far or is_groove)
                yield Seating(
                    self.part, _rising(axis, land), rank, evidence, what, is_far, likeness
                )
            for low, high in () if floors else merged(wall.spans, self._width / 2):
                # Nothing flat stops the ring, so it is taken as flush with the end it goes in by.
                is_shut = (tighter > high).any() and not (tighter < low).any()
                land = Land(low + self._width, -1) if is_shut else Land(high - self._width, 1)
                is_shallow = high - low < _SHALLOW * self._width
                rank = is_far, False, misfit > 0, True, is_shallow, misfit
                evidence = is_far, False, True, is_shallow
                what = f"{name}, with no flat shoulder,"
                likeness = 0 if misfit or is_shallow else 1
                yield Seating(
                    self.part, _rising(axis, land), rank, evidence, what, is_far, likeness
                )

    def _bolted(self, pattern: BoltCircle) -> Iterator[Seating]:
        seat = self.ring.diameter(self.side)
        least, greatest = sorted((self.ring.pitch, seat))
        pilots = [wall for wall in self.walls if self._misfit(wall) <= NEAR]
        centred = [c for c in self.cylinders if c.diameter > self.ring.d / 4 and c.surrounds > 0.6]
        axes = [c.axis for c in (*pilots, *centred)]
        axes += circle_axes(self.holes, least / 2, greatest / 2)
        for axis in _distinct(axes):
            own = [wall for wall in pilots if wall.axis.is_same(axis)]
            if not own and not circles_about(plan_of(self._holes_near(axis), axis)):
                continue
            # The end of a pilot that is too tight is no face for the ring.
            tightest = (min if self.side == "outer" else max)([seat, *(w.diameter for w in own)])
            for land in self._resting_places(axis, tightest / 2):
                held_by = [wall for wall in own if self._held(wall, axis, land)]
                pilot = min(held_by, key=self._misfit, default=None)
                if seating := self._bolted_face(pattern, axis, land, pilot):
                    yield seating

    def _bolted_face(
        self, pattern: BoltCircle, axis: Axis, land: Land, pilot: Cylinder | None
    ) -> Seating | None:
        """The land as a place for a bolted ring, if it has a bolt circle or a pilot."""
        least, greatest = sorted((self.ring.pitch, self.ring.diameter(self.side)))
        mouths = self._mouths(axis, land)
        plan = plan_of(mouths, axis)
        circles = [each for each in circles_about(plan) if least <= each[1] <= greatest]
        matches = places_filled(plan, pattern.count, pattern.pcd / 2) == pattern.count
        by_holes = 0 if matches else 1 if circles else 2
        by_pilot = 2 if pilot is None else 1 if self._misfit(pilot) else 0
        features = [f"a Ø{pilot.diameter:.6g} pilot"] if pilot else []
        count = 0
        if circles:
            count, pcd = min(circles, key=lambda circle: abs(circle[1] - pattern.pcd))
            features.append(f"{count} holes on PCD {pcd:.5g}")
            mouths = [h for h in mouths if abs(axis.away(h.axis.point) - pcd / 2) < NEAR]
        if not features:
            return None
        found, is_back = min(count, pattern.count), _takes_heads(axis, land, mouths)
        evidence = len(features) < 2, by_holes + by_pilot, by_holes, -found, is_back
        # A face that stops short of the other ring was probably drawn to clear it. That is a hint.
        pitch = self.ring.pitch / 2
        reaches_over = land.r_low < pitch if self.side == "outer" else land.r_high > pitch
        what = f"the face with {' and '.join(features)}"
        likeness = (4, 1, 0)[by_holes] + (by_pilot == 0)
        rank = *evidence, reaches_over
        return Seating(self.part, _rising(axis, land), rank, evidence, what, likeness=likeness)

    def _resting_places(self, axis: Axis, seat: float) -> list[Land]:
        """The lands under this ring's face."""
        own, pitch = self.ring.diameter(self.side) / 2, self.ring.pitch / 2
        if self.side == "outer":
            edge = min(seat, own)
            least, greatest = min(pitch, edge - 0.5), edge - 10 * CAD_ACCURACY
        else:
            edge = max(seat, own)
            least, greatest = edge + 10 * CAD_ACCURACY, max(pitch, edge + 0.5)
        return resting_places(self.part, axis, (least, greatest), self._width)

    @cached_property
    def _hole_lines(self) -> Array:
        return np.array([(h.axis.point, h.axis.direction) for h in self.holes]).reshape(-1, 2, 3)

    def _holes_near(self, axis: Axis) -> list[DrilledHole]:
        points, directions = self._hole_lines.transpose(1, 0, 2)
        is_parallel = np.abs(directions @ axis.direction) > 1 - PARALLEL
        return [
            self.holes[i] for i in np.flatnonzero(is_parallel & (axis.away(points) < self.ring.D))
        ]

    def _mouths(self, axis: Axis, land: Land) -> list[DrilledHole]:
        """The holes that open towards the ring, on or near the land."""
        mouths = []
        for hole in self._holes_near(axis):
            upwards = land.way * hole.axis.direction @ axis.direction > 0
            end = hole.axis.at(hole.bores[-1].high if upwards else hole.bores[0].low)
            is_open = hole.open_high if upwards else hole.open_low
            if is_open and abs(axis.along(end) - land.level) < self._width + CAD_ACCURACY:
                mouths.append(hole)
        return mouths


def _rising(axis: Axis, land: Land) -> Axis:
    return Axis(axis.at(land.level), land.way * axis.direction)


def _takes_heads(axis: Axis, land: Land, mouths: list[DrilledHole]) -> bool:
    """Whether most holes are counterbored or countersunk here, so that this face is the back."""
    outwards = land.way * axis.direction
    return 2 * sum(_is_recessed(hole, outwards) for hole in mouths) > len(mouths)


def _is_recessed(hole: DrilledHole, outwards: Array) -> bool:
    """Whether the end of the hole that looks this way is widened for a screw's head."""
    end = -1 if hole.axis.direction @ outwards > 0 else 0
    is_counterbored = hole.bores[end].diameter > COUNTERBORE * hole.diameter
    return is_counterbored or hole.countersinks[end] > _COUNTERSINK * hole.diameter


def _distinct(axes: list[Axis]) -> list[Axis]:
    """A circle's centre, worked out from rounded holes, gives way to a bore's true axis."""
    kept: list[Axis] = []
    for axis, *_ in by_line(axes, lambda axis: axis):
        if not any(axis.is_same(other, HOLE_POSITION) for other in kept):
            kept.append(axis)
    return kept


def turn_to_ring(holder: Survey, ring: Ring, side: Side) -> float:
    """The turn about Z, in radians, that puts a holder's holes under its ring's."""
    pattern = ring.holes(side)
    if pattern is None:
        return 0.0
    low, high = ring.faces(side)
    holes = holes_along_z(holder)
    # Holes from the far side, such as those for a load, may share the circle.
    facing = [
        hole
        for hole in holes
        if (hole.open_high and abs(hole.end(1) - low) < 1)
        or (hole.open_low and abs(hole.end(-1) - high) < 1)
    ]
    places = [polar(pattern.pcd / 2, angle) for angle in spaced(pattern.count)]
    return clocking(screw_places(facing or holes, places), places)
