"""Exact answers about a measured part, for when its regions leave doubt."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from crbgeom.geometry.body import Bore, Probe
from crbgeom.geometry.precision import CAD_ACCURACY, CONTACT, MESH_DEFLECTION
from crbgeom.geometry.section import Point
from crbgeom.measure.contact import Surfaces, shared_volume
from crbgeom.measure.space import Array, cut, nearest_to_origin
from crbgeom.measure.survey import Survey

# A mesh's chords cut into a round wall, so an intrusion this shallow is only touching.
_GRAZE = 1.5 * MESH_DEFLECTION
# A ring is pushed this many ways, 2° apart, against the seat's outline at this many heights.
_WAYS = 180
_LEVELS = 7


@dataclass(frozen=True, eq=False)
class SolidProbe:
    """The `Probe` of a solid that the kernel holds."""

    part: Survey  # in the bearing's frame

    def meets_rod(self, centre: Point, rod: Bore) -> bool:
        """Whether material lies inside this cylinder along Z. Touching does not count."""
        radius = max(rod.diameter / 2 - _GRAZE, CAD_ACCURACY)
        low, high = rod.low + CONTACT, rod.high - CONTACT
        if low >= high:
            return False
        x, y = centre
        near = self._tree.query(shapely.box(x - radius, y - radius, x + radius, y + radius))
        triangles = self.part.triangles[near] - (x, y, 0)
        if _comes_within(triangles, radius, low, high):
            return True
        # No wall enters the rod, so follow one line of it, a little off any mesh point.
        levels, leaving = _piercings(triangles - (radius / 37, radius / 53, 0))
        above = levels > low
        return bool((levels[above] < high).any() or leaving[above].sum() > 0)

    def lets_slide(self, seat: Bore, is_bore: bool, distance: float) -> bool:
        """Whether a ring that just fits this seat could move that far off the axis, some way."""
        radius = seat.diameter / 2
        levels = np.linspace(seat.low, seat.high, _LEVELS + 2)[1:-1]
        outline = np.hstack([cut(self.part.triangles, 2, z)[:2] for z in levels])[..., :2]
        farthest = np.linalg.norm(outline, axis=-1).max(axis=0)
        beside = (nearest_to_origin(*outline) < radius + distance) & (farthest > radius - distance)
        outline = outline[:, beside]
        for angle in np.linspace(0, math.tau, _WAYS, endpoint=False):
            moved = outline - (distance * math.cos(angle), distance * math.sin(angle))
            if is_bore:
                intrusions = radius - nearest_to_origin(*moved)
            else:
                intrusions = np.linalg.norm(moved, axis=-1) - radius
            if (intrusions < _GRAZE).all():
                return True
        return False

    def overlaps(self, other: Probe) -> bool:
        """Whether the two share volume."""
        if not isinstance(other, SolidProbe):
            raise TypeError("only two measured solids can be compared")
        return shared_volume(self.surfaces, other.surfaces) is not None

    def outline(self, z: float) -> Array:
        """The section at one height: (n, 2, 2) segments in (x, y), with material on their left."""
        starts, ends, _ = cut(self.part.triangles, 2, z)
        return np.stack([starts[:, :2], ends[:, :2]], axis=1)

    @cached_property
    def surfaces(self) -> Surfaces:
        """The flats and cylinders of the part."""
        return Surfaces(self.part)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        plan = self.part.triangles[..., :2]
        return shapely.STRtree(shapely.box(*plan.min(axis=1).T, *plan.max(axis=1).T))


def _comes_within(triangles: Array, radius: float, low: float, high: float) -> bool:
    """Whether the outline of any triangle, trimmed to the two levels, is that near the Z axis."""
    starts, ends = triangles.reshape(-1, 3), triangles[:, [1, 2, 0]].reshape(-1, 3)
    z = np.column_stack([starts[:, 2], ends[:, 2]])
    between = (z.max(axis=1) > low) & (z.min(axis=1) < high)
    starts, runs, z = starts[between], (ends - starts)[between], z[between]
    is_level = np.abs(runs[:, 2:]) < 1e-12
    shares = (np.clip(z, low, high) - z[:, :1]) / np.where(is_level, 1, runs[:, 2:])
    shares = np.where(is_level, (0, 1), shares)
    trimmed = starts + shares[:, :1] * runs, starts + shares[:, 1:] * runs
    segments = (trimmed, cut(triangles, 2, low)[:2], cut(triangles, 2, high)[:2])
    gaps = (nearest_to_origin(a[:, :2], b[:, :2]).min(initial=math.inf) for a, b in segments)
    return bool(min(gaps) < radius)


def _piercings(triangles: Array) -> tuple[Array, Array]:
    """Where the Z axis passes through triangles: each z, and +1 if it leaves material there."""
    a, b = triangles[:, [1, 2, 0]], triangles[:, [2, 0, 1]]
    weights = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    pierced = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
    weights, z = weights[pierced], triangles[pierced, :, 2]
    return (weights * z).sum(axis=1) / weights.sum(axis=1), np.sign(weights[:, 0])
