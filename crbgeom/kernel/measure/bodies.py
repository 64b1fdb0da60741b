"""A part that lies in the bearing's frame, measured into the `Body` that the rules judge."""

import math
from collections.abc import Iterator

import numpy as np

from crbgeom.geometry.body import Body, Passage
from crbgeom.kernel.measure.holes import DECIMALS, Drilling, find_holes
from crbgeom.kernel.measure.probe import SolidProbe
from crbgeom.kernel.measure.regions import regions
from crbgeom.kernel.measure.space import CLOSE, Z_AXIS
from crbgeom.kernel.measure.survey import Face, Survey

# A hole is a screw's up to M6's clearance anywhere, and beyond that in proportion to its distance
# from the axis. Anything larger is a bore, which thins the wall that it lies in.
_ALWAYS_A_SCREW = 7.0
_SCREW_PER_RADIUS = 0.25
# A tapped port for a grease nipple is wide, however small the part: G1/8 is under this.
_WIDEST_PORT = 10.0


def measure(name: str, part: Survey) -> Body:
    drilled = [hole for hole in find_holes(part) if _is_screw_sized(hole)]
    swept, core, accuracy = regions(part, drilled)
    holes = (hole.along_z() for hole in drilled)
    return Body(
        name,
        swept,
        core,
        holes=tuple(hole for hole in holes if hole),
        passages=tuple(_passages(part, drilled)),
        accuracy=accuracy,
        probe=SolidProbe(part),
    )


def _is_screw_sized(hole: Drilling) -> bool:
    r = float(Z_AXIS.away(hole.axis.at(hole.bores[0].low)))
    if not hole.axis.is_parallel(Z_AXIS):
        return hole.diameter <= max(_WIDEST_PORT, _SCREW_PER_RADIUS * r)
    # One on the axis stays in the section, and is a hole as well.
    return hole.diameter <= max(_ALWAYS_A_SCREW, _SCREW_PER_RADIUS * r) or r < CLOSE


def _passages(part: Survey, holes: list[Drilling]) -> Iterator[Passage]:
    owners = {face: hole for hole in holes for face in hole.faces}
    for hole in holes:
        x, y, z = hole.axis.point.tolist()
        along_x, along_y, along_z = hole.axis.direction.tolist()
        is_radial = abs(along_z) < 1e-3 and abs(x * along_y - y * along_x) < hole.diameter / 2
        if not is_radial or _mouths(part, hole, owners) < 2:
            continue
        points = np.concatenate([face.points for face in hole.faces])
        outward, radii = points[:, :2] @ (along_x, along_y), Z_AXIS.away(points)
        # A hole right through a solid shaft is two passages.
        crosses = outward.min() < 0 < outward.max()
        for way in (1, -1):
            if (beyond := radii[way * outward > 0]).size:
                angle = round(math.degrees(math.atan2(way * along_y, way * along_x)), DECIMALS)
                sizes = z, hole.diameter, 0.0 if crosses else beyond.min(), beyond.max()
                yield Passage(angle % 360, *(round(float(each), DECIMALS) for each in sizes))


def _mouths(part: Survey, start: Drilling, owners: dict[Face, Drilling]) -> int:
    """How many ways lead to the open from a hole, through the holes that it meets."""
    network, waiting = {start}, [start]
    while waiting:
        beside = {other for face in waiting.pop().faces for other in part.neighbours(face)}
        met = {owners[face] for face in beside if face in owners} - network
        network |= met
        waiting += met

    def ends_in_another(hole: Drilling, level: float) -> bool:
        end = hole.axis.at(level)
        return any(other.axis.away(end) < other.diameter / 2 + CLOSE for other in network - {hole})

    return sum(
        is_open and not ends_in_another(hole, level)
        for hole in network
        for is_open, level in (
            (hole.open_low, hole.bores[0].low),
            (hole.open_high, hole.bores[-1].high),
        )
    )
