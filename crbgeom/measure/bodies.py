"""A part that lies in the bearing's frame, measured into the `Body` that the rules judge."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crbgeom.geometry.body import Body, Passage, Slit
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.measure.bolt_circles import ON_PATTERN
from crbgeom.measure.holes import DECIMALS, DrilledHole, find_holes
from crbgeom.measure.probe import SolidProbe
from crbgeom.measure.regions import regions
from crbgeom.measure.space import PARALLEL, Z_AXIS, clusters, reach, share_of_turn
from crbgeom.measure.survey import Face, Survey

# A saw or a small end mill cuts no wider than this, in mm, or this share of the clamp's radius.
_WIDEST = 4.0
_WIDEST_PER_RADIUS = 0.1

# A hole up to M6's clearance may be for a screw wherever it is. A larger one may be, if it is no
# wider than this share of its distance from the axis.
_ALWAYS_A_SCREW = 7.0
_SCREW_PER_RADIUS = 0.25
# The makers' wall allows for the clamping screws, whose size keeps under this share of their
# circle's radius, and for a stray dowel or removal hole. Any other hole thins the wall.
_CLAMPING_PER_RADIUS = 0.2
_STRAY_PER_RADIUS = 0.1
# A tapped port for a grease nipple is wide, however small the part: G1/8 is under this.
_WIDEST_PORT = 10.0
# A half of a housing goes no further round than this share of a turn.
_HALF = 0.51


class FoundSlit(NamedTuple):
    """One slit, in the bearing's frame, with the faces of its two walls."""

    slit: Slit
    faces: frozenset[Face]


def find_slits(part: Survey) -> list[FoundSlit]:
    """The narrow gaps between flat walls along Z that have a bolt hole through both walls."""
    walls = [face for face in part.faces if _is_upright_plane(face) and _is_drilled(part, face)]
    slits = []
    for index, wall in enumerate(walls):
        for opposite in walls[:index]:
            if _face_each_other(wall, opposite):
                slits.append(_slit(part, wall, opposite))
    return slits


def _is_upright_plane(face: Face) -> bool:
    return face.kind == "plane" and abs(face.axis.direction[2]) < 10 * PARALLEL


def _is_drilled(part: Survey, wall: Face) -> bool:
    return any(
        face.kind == "cylinder" and face.axis.is_parallel(wall.axis) and face.is_concave
        for face in part.neighbours(wall)
    )


def _face_each_other(a: Face, b: Face) -> bool:
    """Whether a narrow gap, which runs roughly towards the axis, lies between two walls."""
    if a.axis.direction @ b.axis.direction > -1 + PARALLEL:
        return False
    nearest = float(Z_AXIS.away(a.points).min())
    width = float(a.axis.along(b.axis.point))
    if not -CAD_ACCURACY < width <= max(_WIDEST, _WIDEST_PER_RADIUS * nearest):
        return False
    is_radial = abs(a.axis.along(Z_AXIS.point)) < nearest / 2 + width
    along_gap = np.cross(a.axis.direction, Z_AXIS.direction)
    first, second = a.points @ along_gap, b.points @ along_gap
    return bool(is_radial and min(first.max(), second.max()) > max(first.min(), second.min()))


def _slit(part: Survey, a: Face, b: Face) -> FoundSlit:
    # A shoulder or a groove may divide a wall into several faces.
    def is_beside(face: Face, wall: Face) -> bool:
        is_same_way = face.kind == "plane" and face.axis.direction @ wall.axis.direction > 0.999
        is_level = abs(wall.axis.along(face.axis.point)) < CAD_ACCURACY
        return bool(is_same_way and is_level and face.edges & wall.edges)

    faces = frozenset(face for face in part.faces if is_beside(face, a) or is_beside(face, b))
    triangles = np.concatenate([face.triangles for face in faces])
    low, high = float(triangles[..., 2].min()), float(triangles[..., 2].max())
    width = float(a.axis.along(b.axis.point))
    return FoundSlit(Slit(width, *reach(triangles), low, high), faces)


def measure(name: str, part: Survey) -> Body:
    """The part's regions, screw holes and grease passages."""
    drilled = [hole for hole in find_holes(part) if _is_screw_sized(hole)]
    round_holes = [hole for hole in drilled if not hole.slot]
    slits = find_slits(part)
    swept, core, accuracy = regions(part, _not_thinning(round_holes), [s.faces for s in slits])
    holes = (hole.along_z() for hole in drilled)
    return Body(
        name,
        swept,
        core,
        holes=tuple(hole for hole in holes if hole),
        passages=tuple(_passages(part, round_holes)),
        accuracy=accuracy,
        probe=SolidProbe(part),
        slits=tuple(found.slit for found in slits),
        is_in_halves=_is_in_halves(part),
    )


def _is_in_halves(part: Survey) -> bool:
    at_bearing = [points for points in part.joined if points[:, 2].min() < 0 < points[:, 2].max()]
    return len(at_bearing) > 1 and all(share_of_turn(points) <= _HALF for points in at_bearing)


def _radius(hole: DrilledHole) -> float:
    return float(Z_AXIS.away(hole.axis.at(hole.bores[0].low)))


def _is_radial(hole: DrilledHole) -> bool:
    (x, y, _), (along_x, along_y, along_z) = hole.axis.point, hole.axis.direction
    return bool(abs(along_z) < 1e-3 and abs(x * along_y - y * along_x) < hole.diameter / 2)


def _is_screw_sized(hole: DrilledHole) -> bool:
    r = _radius(hole)
    if not hole.axis.is_parallel(Z_AXIS):
        return hole.diameter <= max(_WIDEST_PORT, _SCREW_PER_RADIUS * r)
    # One on the axis stays in the section, and is a hole as well.
    return hole.diameter <= max(_ALWAYS_A_SCREW, _SCREW_PER_RADIUS * r) or r < CAD_ACCURACY


def _not_thinning(holes: list[DrilledHole]) -> list[DrilledHole]:
    """The holes that a part's wall and thickness are measured across."""
    axial = (hole for hole in holes if hole.axis.is_parallel(Z_AXIS))
    on_circles = {
        hole
        for circle in clusters(axial, _radius, ON_PATTERN)
        for alike in clusters(circle, lambda hole: hole.diameter)
        if len(alike) > 2
        for hole in alike
    }

    def is_small(hole: DrilledHole) -> bool:
        if hole in on_circles:
            return hole.diameter <= max(_ALWAYS_A_SCREW, _CLAMPING_PER_RADIUS * _radius(hole))
        widest = max(hole.bores).diameter
        return _is_radial(hole) or widest <= max(_ALWAYS_A_SCREW, _STRAY_PER_RADIUS * _radius(hole))

    return [hole for hole in holes if is_small(hole) and not hole.is_notch]


def _passages(part: Survey, holes: list[DrilledHole]) -> Iterator[Passage]:
    owners = {face: hole for hole in holes for face in hole.faces}
    for hole in holes:
        if not _is_radial(hole) or _mouths(part, hole, owners) < 2:
            continue
        z, (along_x, along_y, _) = hole.axis.point[2], hole.axis.direction.tolist()
        points = np.concatenate([face.points for face in hole.faces])
        outward, radii = points[:, :2] @ (along_x, along_y), Z_AXIS.away(points)
        # A hole right through a solid shaft is two passages.
        crosses = outward.min() < 0 < outward.max()
        for way in (1, -1):
            if (beyond := radii[way * outward > 0]).size:
                angle = round(math.degrees(math.atan2(way * along_y, way * along_x)), DECIMALS)
                sizes = z, hole.diameter, 0.0 if crosses else beyond.min(), beyond.max()
                yield Passage(angle % 360, *(round(float(each), DECIMALS) for each in sizes))


def _mouths(part: Survey, start: DrilledHole, owners: dict[Face, DrilledHole]) -> int:
    """How many ways lead to the open from a hole, through the holes that it meets."""
    network, waiting = {start}, [start]
    while waiting:
        beside = {other for face in waiting.pop().faces for other in part.neighbours(face)}
        met = {owners[face] for face in beside if face in owners} - network
        network |= met
        waiting += met

    def ends_in_another(hole: DrilledHole, level: float) -> bool:
        end = hole.axis.at(level)
        return any(
            other.axis.away(end) < other.diameter / 2 + CAD_ACCURACY for other in network - {hole}
        )

    return sum(
        is_open and not ends_in_another(hole, level)
        for hole in network
        for is_open, level in (
            (hole.open_low, hole.bores[0].low),
            (hole.open_high, hole.bores[-1].high),
        )
    )
