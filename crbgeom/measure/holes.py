"""Drilled holes and slots on any axis, with their steps, chamfers and drill points."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from crbgeom.geometry.body import Bore, Hole
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.measure.cylinders import Cylinder, cylinders_among, merged
from crbgeom.measure.space import Z_AXIS, Array, Axis, frame, reach, transformed
from crbgeom.measure.survey import Face, Survey

# The share of a full cylinder's area that the end of a slot has: a half, as meshed.
_HALF = (0.45, 0.55)
# How far a wall may be from touching the end's circle, in mm.
_TANGENT = 5 * CAD_ACCURACY
# A curved slot's centre line has a point at least this often, in radians.
_ARC_STEP = 0.01

# The coarse clearance hole of M24, the largest screw that the rules know.
LARGEST_HOLE = 28.0
# The share of the way round that a hole's wall must go. It is over half, so that the end of a slot
# is not taken for a round hole, while a hole that breaks out sideways still is.
_WALLED = 0.51
_UNBROKEN = 0.9
# A counterbore or a countersink, even for a washer, is no wider than this many hole diameters.
_WIDEST_STEP = 2.8
# A modelled thread leaves only a helical strip of its cylinder, but that goes all the way round.
_HELIX_SURROUNDS = 0.85
_HELIX_WALLED = 0.05
# Results are rounded to this many decimals of a mm, so that what was drawn equal compares equal.
DECIMALS = 4


class SlotStep(NamedTuple):
    """One width of a slot. A counterbored slot has two steps, whose ends are on the same axes."""

    ends: tuple[Cylinder, Cylinder]
    walls: frozenset[Face]


def slot_steps(part: Survey, cylinders: list[Cylinder]) -> Iterator[SlotStep]:
    """Pair the concave half cylinders that a wall joins on each side."""
    ends = [end for cylinder in cylinders for end in _separate(cylinder) if _is_half(end)]
    owners = {face: end for end in ends for face in end.faces}
    paired: set[Cylinder] = set()
    for end in ends:
        if end in paired:
            continue
        sides = [_along_wall(part, wall, end, owners) for wall in _walls_at(part, end, owners)]
        others = {other for _, other in sides}
        other = others.pop() if len(others) == 1 else None
        if len(sides) >= 2 and other and abs(other.diameter - end.diameter) < CAD_ACCURACY:
            paired.add(other)
            yield SlotStep((end, other), frozenset(face for faces, _ in sides for face in faces))


def _separate(cylinder: Cylinder) -> Iterator[Cylinder]:
    """One cylinder for each length of wall, as where both arms of a fork have a slot."""
    for low, high in cylinder.spans:
        faces = (f for f in cylinder.faces if low < sum(f.span(cylinder.axis)) / 2 < high)
        yield Cylinder(cylinder.axis, cylinder.diameter, cylinder.concave, tuple(faces))


def _is_half(end: Cylinder) -> bool:
    whole = math.pi * end.diameter * sum(high - low for low, high in end.spans)
    return _HALF[0] * whole < end.area < _HALF[1] * whole


def _walls_at(part: Survey, end: Cylinder, owners: dict[Face, Cylinder]) -> set[Face]:
    beside = {other for face in end.faces for other in part.neighbours(face)}
    return {face for face in beside if face not in owners and _is_tangent(face, end)}


def _is_tangent(wall: Face, end: Cylinder) -> bool:
    radius = end.diameter / 2
    if wall.kind == "plane":
        is_upright = abs(wall.axis.direction @ end.axis.direction) < 1e-4
        return bool(is_upright and abs(wall.axis.along(end.axis.point) - radius) < _TANGENT)
    if wall.kind == "cylinder" and wall.axis.is_parallel(end.axis):
        apart = float(wall.axis.away(end.axis.point))
        return abs(abs(apart - wall.radius) - radius) < _TANGENT and apart > radius
    return False


def _along_wall(
    part: Survey, wall: Face, start: Cylinder, owners: dict[Face, Cylinder]
) -> tuple[set[Face], Cylinder | None]:
    """The faces of one side of a slot, which a file may split, and the end that they lead to."""
    faces, waiting = {wall}, [wall]
    while waiting:
        for face in part.neighbours(waiting.pop()) - faces:
            if (end := owners.get(face)) and not end.axis.is_same(start.axis):
                if end.axis.is_parallel(start.axis) and _is_tangent(wall, end):
                    return faces, end
            elif face not in owners and _is_tangent(face, start):
                faces.add(face)
                waiting.append(face)
    return faces, None


def centre_line(step: SlotStep) -> Array:
    """Points from one end of the slot to the other. The middle one is the slot's middle."""
    first, last = (end.axis for end in step.ends)
    start = first.point
    finish = last.at(float(last.along(start)))
    arcs = [wall for wall in step.walls if wall.kind == "cylinder"]
    if not arcs:
        return np.linspace(start, finish, 3)
    about = Axis(arcs[0].axis.at(float(arcs[0].axis.along(start))), first.direction)
    to_plan = frame(about)
    on_wall = max(arcs, key=lambda wall: wall.area).triangles[0].mean(axis=0)
    a, b, between = (complex(*transformed(p, to_plan)[:2]) for p in (start, finish, on_wall))
    sweep = cmath.phase(b / a) % math.tau
    if cmath.phase(between / a) % math.tau > sweep:
        sweep -= math.tau
    plan = a * np.exp(1j * np.linspace(0, sweep, 2 * math.ceil(abs(sweep) / _ARC_STEP / 2) + 1))
    points = np.column_stack([plan.real, plan.imag, np.zeros(len(plan))])
    return np.asarray(about.point + points @ to_plan[:3, :3])


@dataclass(frozen=True, eq=False)
class DrilledHole:
    """A hole whose bores are measured along `axis`. A chamfer counts with its bore.

    A slot's axis is at its middle, and its bores give its width.
    """

    axis: Axis
    bores: tuple[Bore, ...]
    open_low: bool
    open_high: bool
    faces: frozenset[Face]
    countersinks: tuple[float, float] = (0.0, 0.0)  # the widest cone at the low and the high end
    slot: tuple[Array, ...] = ()  # points along a slot's centre line

    @property
    def diameter(self) -> float:
        """At its narrowest."""
        return min(self.bores).diameter

    @property
    def is_notch(self) -> bool:
        """Whether one side is open for most of its length, as where it is drilled on an edge."""
        own = [f for f in self.faces if f.kind == "cylinder" and f.axis.is_same(self.axis)]
        whole, walled = (
            sum(high - low for wall in cylinders_among(own)[:1] for low, high in wall.walled(share))
            for share in (_UNBROKEN, _WALLED)
        )
        return whole < walled / 2

    def moved(self, matrix: Array) -> "DrilledHole":
        """Its axis and its slot in another frame. Its faces stay where they are."""
        slot = tuple(transformed(point, matrix) for point in self.slot)
        return replace(self, axis=self.axis.moved(matrix), slot=slot)

    def along_z(self) -> Hole | None:
        """The hole as the rules take it; None unless it is parallel to Z."""
        axis = self.axis
        if not axis.is_parallel(Z_AXIS):
            return None
        x, y, z = axis.point.tolist()
        way = 1 if axis.direction[2] > 0 else -1
        bores = [
            Bore(
                round(diameter, DECIMALS),
                *sorted(round(z + way * end, DECIMALS) for end in (low, high)),
            )
            for diameter, low, high in self.bores[::way]
        ]
        open_low, open_high = (self.open_low, self.open_high)[::way]
        low_cone, high_cone = self.countersinks[::way]
        return Hole(
            (round(x, 7), round(y, 7)),
            tuple(bores),
            open_low,
            open_high,
            slot=tuple((round(float(p[0]), 7), round(float(p[1]), 7)) for p in self.slot),
            countersinks=(round(low_cone, DECIMALS), round(high_cone, DECIMALS)),
        )


def find_holes(part: Survey) -> list[DrilledHole]:
    """Every hole and slot that is no wider than LARGEST_HOLE at its narrowest."""
    holes, concave = [], []
    for coaxial in part.coaxial:
        walls = [
            cylinder
            for cylinder in cylinders_among(coaxial)
            if cylinder.concave and cylinder.diameter <= _WIDEST_STEP * LARGEST_HOLE
        ]
        concave += walls
        bores = _bores(walls)
        if bores and min(bores).diameter <= LARGEST_HOLE + CAD_ACCURACY:
            holes += _holes_on_line(part, walls, bores)
    return holes + [slot for slot in _slots(part, concave) if slot.diameter <= LARGEST_HOLE]


def holes_along_z(part: Survey) -> list[Hole]:
    """The holes and slots that are parallel to Z, as the rules take them."""
    return [hole for drilled in find_holes(part) if (hole := drilled.along_z())]


def _slots(part: Survey, concave: list[Cylinder]) -> Iterator[DrilledHole]:
    """The steps that share both end axes, and follow on from each other, are one slot."""
    by_axes: dict[frozenset[Axis], list[SlotStep]] = {}
    for step in slot_steps(part, concave):
        by_axes.setdefault(frozenset(end.axis for end in step.ends), []).append(step)
    for steps in by_axes.values():
        line = centre_line(steps[0])
        axis = Axis(line[len(line) // 2], steps[0].ends[0].axis.direction)
        bores = {step: _slot_bore(part, step.ends[0], axis) for step in steps}
        for low, high in merged([bore[1:] for bore in bores.values()]):
            run = [step for step in steps if low <= bores[step].low < high]
            faces = {face for step in run for end in step.ends for face in end.faces}
            around = {other for face in faces for other in part.neighbours(face)}
            yield DrilledHole(
                axis,
                tuple(sorted((bores[step] for step in run), key=lambda bore: bore.low)),
                not _has_floor(around, axis, low, -1),
                not _has_floor(around, axis, high, 1),
                frozenset(faces.union(*(step.walls for step in run))),
                slot=tuple(line),
            )


def _slot_bore(part: Survey, end: Cylinder, axis: Axis) -> Bore:
    bore = Bore(end.diameter, *end.spans_along(axis)[0])
    for face in {other for own in end.faces for other in part.neighbours(own)}:
        if face.kind in ("cone", "torus") and face.axis.is_same(end.axis):
            narrow = 2 * float(end.axis.away(face.points).min())
            bore = _through_chamfer(bore, narrow, *face.span(axis))
    return bore


def _has_floor(around: set[Face], axis: Axis, level: float, way: int) -> bool:
    """Whether one of the faces closes a hole at this level, on the end that `way` points to."""
    return any(
        face.kind == "plane"
        and way * face.axis.direction @ axis.direction < -0.999
        and abs(axis.along(face.axis.point) - level) < CAD_ACCURACY
        for face in around
    )


def _bores(walls: list[Cylinder]) -> list[Bore]:
    bores: list[Bore] = []
    for wall in walls:  # narrowest first
        spans = wall.walled(_WALLED)
        if not spans and wall.surrounds > _HELIX_SURROUNDS:
            spans = [
                (low, high)
                for low, high in merged(wall.walled(_HELIX_WALLED), wall.diameter / 4)
                if not any(
                    bore.low < high - CAD_ACCURACY and low < bore.high - CAD_ACCURACY
                    for bore in bores
                )
            ]
        bores += [Bore(wall.diameter, *span) for span in spans]
    return sorted(bores, key=lambda bore: bore.low)


def _holes_on_line(part: Survey, walls: list[Cylinder], bores: list[Bore]) -> list[DrilledHole]:
    axis = walls[0].axis
    widest = _WIDEST_STEP * min(bores).diameter
    bores = [bore for bore in bores if bore.diameter <= widest]
    lining = {face for wall in walls if wall.diameter <= widest for face in wall.faces}
    fittings, around = _fittings(part, lining, axis, widest / 2, max(bores).diameter / 2)
    to_z = frame(axis) if fittings else np.eye(4)
    plugs, cones = [], []  # the spans of faces that close the hole; chamfers and countersinks
    for face in fittings:
        least, _ = reach(transformed(face.triangles, to_z))
        low, high = face.span(axis)
        if least < CAD_ACCURACY:
            plugs.append((low, high))
        elif face.kind in ("cone", "torus"):
            narrow = 2 * float(axis.away(face.points).min())
            bores = [_through_chamfer(bore, narrow, low, high) for bore in bores]
            cones.append(Bore(2 * float(axis.away(face.points).max()), low, high))

    def is_open(level: float, way: int) -> bool:
        if any(
            low - CAD_ACCURACY < level + way * CAD_ACCURACY / 2 < high + CAD_ACCURACY
            for low, high in plugs
        ):
            return False
        if any(0 < way * ((low + high) / 2 - level) < widest / 4 for low, high in plugs):
            return False
        # A bottom that has merged with a larger floor beside it.
        return not _has_floor(around, axis, level, way)

    runs = [[bores[0]]]
    for bore in bores[1:]:
        last = runs[-1][-1]
        gap = bore.low - last.high
        # A groove or a cross hole interrupts a hole; a plug or a long gap ends it.
        carries_on = gap < 2 * last.diameter and is_open(last.high, 1) and is_open(bore.low, -1)
        if gap < CAD_ACCURACY or carries_on:
            runs[-1].append(bore)
        else:
            runs.append([bore])

    def gap_to(run: list[Bore], face: Face) -> float:
        middle = sum(face.span(axis)) / 2
        return max(run[0].low - middle, middle - run[-1].high)

    owners = {face: min(runs, key=lambda run: gap_to(run, face)) for face in lining | fittings}
    return [
        DrilledHole(
            axis,
            tuple(run),
            is_open(run[0].low, -1),
            is_open(run[-1].high, 1),
            frozenset(face for face, owner in owners.items() if owner is run),
            _countersinks(min(run), cones),
        )
        for run in runs
    ]


def _countersinks(bore: Bore, cones: list[Bore]) -> tuple[float, float]:
    """The widest of the cones at each end of a bore, or 0 where there is none."""

    def widest(way: int) -> float:
        at_end = (cone for cone in cones if abs(cone.end(way) - bore.end(way)) < CAD_ACCURACY)
        return max((cone.diameter for cone in at_end), default=0.0)

    return widest(-1), widest(1)


def _fittings(
    part: Survey, lining: set[Face], axis: Axis, widest: float, bore: float
) -> tuple[set[Face], set[Face]]:
    """The steps, chamfers, threads and bottoms that belong to a hole, and the faces beyond."""
    fittings: set[Face] = set()
    around: set[Face] = set()
    length = sum(face.size for face in lining)
    waiting = list(lining)
    while waiting:
        for face in part.neighbours(waiting.pop()) - lining - fittings - around:
            is_chamfer = face.kind in ("cone", "torus") and face.axis.is_same(axis)
            # A thread's root lies a quarter beyond the bore.
            limit = widest if is_chamfer and face.is_concave else 1.3 * bore
            belongs = face.size < length + 4 * widest and axis.away(face.points).max() < limit
            if belongs and not (face.kind == "cylinder" and not face.is_concave):
                fittings.add(face)
                waiting.append(face)
            else:
                around.add(face)
    return fittings, around


def _through_chamfer(bore: Bore, narrow: float, low: float, high: float) -> Bore:
    """The bore, lengthened by a chamfer from `low` to `high` if that starts from it."""
    if abs(narrow - bore.diameter) > 5 * CAD_ACCURACY:
        return bore
    if abs(low - bore.high) < CAD_ACCURACY:
        return bore._replace(high=high)
    return bore._replace(low=low) if abs(high - bore.low) < CAD_ACCURACY else bore
