"""Lines and frames in space."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from OCP.gp import gp_Trsf
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shape

from crbgeom.geometry.precision import CAD_ACCURACY, CONTACT
from crbgeom.wording import number

Array = NDArray[np.float64]
T = TypeVar("T")

# Directions closer than this, in radians, were drawn parallel.
PARALLEL = 1e-4
# Any point that no design is symmetric about.
_LANDMARK = np.array([13.7, 29.3, 7.1])
# The indices of a cross product, which numpy's own function is slow to set up.
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


@dataclass(frozen=True, eq=False)
class Axis:
    """A straight line in space."""

    point: Array
    direction: Array  # of unit length

    def along(self, points: Array) -> Array:
        rows = points.reshape(-1, 3) @ self.direction - self.point @ self.direction
        heights: Array = rows.reshape(points.shape[:-1])[()]
        return heights

    def away(self, points: Array) -> Array:
        """The points' distances from the line."""
        across = (points.reshape(-1, 3) - self.point) @ self._flattening
        distances: Array = np.sqrt(np.einsum("ij,ij->i", across, across))
        return distances.reshape(points.shape[:-1])[()]

    @cached_property
    def _flattening(self) -> Array:
        return np.eye(3) - self.direction[:, None] * self.direction

    def at(self, distance: float) -> Array:
        return self.point + distance * self.direction

    def is_parallel(self, other: "Axis") -> bool:
        return abs(float(self.direction @ other.direction)) > 1 - PARALLEL**2 / 2

    def is_same(self, other: "Axis", within: float = CONTACT) -> bool:
        """Whether the two are one line, whichever way each points."""
        return self.is_parallel(other) and float(self.away(other.point)) < within

    def as_numbers(self) -> tuple[tuple[float, float, float], tuple[float, float, float]]:
        """The point and the direction, rounded for a report."""
        (x, y, z), (i, j, k) = (
            (self.point.round(3) + 0).tolist(),
            (self.direction.round(6) + 0).tolist(),
        )
        return (x, y, z), (i, j, k)

    def moved(self, matrix: Array) -> "Axis":
        return Axis(transformed(self.point, matrix), matrix[:3, :3] @ self.direction)


Z_AXIS = Axis(np.zeros(3), np.array([0.0, 0.0, 1.0]))


def transformed(points: Array, matrix: Array) -> Array:
    """The points, moved by a 4 x 4 matrix."""
    # As one long table: numpy would multiply a stack of triangles one at a time.
    rows = points.reshape(-1, 3) @ matrix[:3, :3].T
    rows += matrix[:3, 3]
    return rows.reshape(points.shape)


def box_of(points: Array) -> Array:
    """The lowest and the highest corner of a box round some points."""
    columns = np.ascontiguousarray(points.reshape(-1, 3).T)  # much quicker than across rows
    return np.array([columns.min(axis=1), columns.max(axis=1)])


def frame(axis: Axis) -> Array:
    """The 4 x 4 move that makes `axis` the Z axis, with X as near to the old X as it can be."""
    z = axis.direction
    seed = np.eye(3)[0 if abs(z[0]) < 0.9 else 1]
    x = seed - (seed @ z) * z
    x /= np.linalg.norm(x)
    matrix = np.eye(4)
    matrix[:3, :3] = x, z[_NEXT] * x[_LAST] - z[_LAST] * x[_NEXT], z
    matrix[:3, 3] = -matrix[:3, :3] @ axis.point
    return matrix


def turn(radians: float) -> Array:
    """The 4 x 4 turn about Z."""
    matrix = np.eye(4)
    cos, sin = math.cos(radians), math.sin(radians)
    matrix[:2, :2] = (cos, -sin), (sin, cos)
    return matrix


def matrix_of(location: TopLoc_Location) -> Array:
    """The kernel's placement as a 4 x 4 matrix."""
    move = location.Transformation()
    rows = [[move.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]
    return np.array([*rows, [0.0, 0.0, 0.0, 1.0]])


def moved_shape(shape: TopoDS_Shape, matrix: Array) -> TopoDS_Shape:
    """The shape, moved by a 4 x 4 matrix. Its geometry is shared and not copied."""
    move = gp_Trsf()
    move.SetValues(*matrix[:3].ravel().tolist())
    move.SetScaleFactor(1.0)  # rounding leaves it a hair off, and the kernel refuses that
    return shape.Moved(TopLoc_Location(move), False)


def by_line(items: Iterable[T], axis_of: Callable[[T], Axis]) -> list[list[T]]:
    """The items grouped by the line that they lie on, in linear time."""
    groups: list[list[T]] = []
    shelves: dict[int, list[list[T]]] = defaultdict(list)
    for item in items:
        axis = axis_of(item)
        shelf = round(float(axis.away(_LANDMARK)) / (10 * CAD_ACCURACY))
        near = (group for step in (0, -1, 1) for group in shelves.get(shelf + step, ()))
        group = next((group for group in near if axis_of(group[0]).is_same(axis)), None)
        if group is None:
            groups.append(group := [])
            shelves[shelf].append(group)
        group.append(item)
    return groups


def clusters(
    items: Iterable[T], value: Callable[[T], float], gap: float = CONTACT
) -> list[list[T]]:
    """The items in rising order of `value`, cut wherever it jumps by more than `gap`."""
    groups: list[list[T]] = []
    for item in sorted(items, key=value):
        if not groups or value(item) - value(groups[-1][-1]) > gap:
            groups.append([])
        groups[-1].append(item)
    return groups


def nearest_to_origin(starts: Array, ends: Array) -> Array:
    """The least distance from (0, 0) to each 2D segment."""
    runs = ends - starts
    share = -(starts * runs).sum(axis=-1) / np.maximum((runs * runs).sum(axis=-1), 1e-30)
    nearest = starts + np.clip(share, 0, 1)[..., None] * runs
    distances: Array = np.hypot(nearest[..., 0], nearest[..., 1])
    return distances


def reach(triangles: Array) -> tuple[float, float]:
    """The least and greatest distance from the Z axis of an (n, 3, 2 or 3) array of triangles."""
    starts = triangles[..., :2]
    ends = starts[:, [1, 2, 0]]
    turns = starts[..., 0] * ends[..., 1] - starts[..., 1] * ends[..., 0]
    surrounds = bool(((turns > 1e-9).all(axis=1) | (turns < -1e-9).all(axis=1)).any())
    least = 0.0 if surrounds else float(nearest_to_origin(starts, ends).min())
    return least, float(np.hypot(starts[..., 0], starts[..., 1]).max())


def widest_opening(angles: Array) -> tuple[float, float]:
    """The middle and the width of the widest gap between angles, in radians."""
    rising = np.sort(angles, axis=None)
    gaps = np.diff(rising, append=rising[0] + math.tau)
    widest = int(gaps.argmax())
    return float(rising[widest] + gaps[widest] / 2), float(gaps[widest])


def share_of_turn(points: Array) -> float:
    """How much of a turn about Z the points span, once their widest opening is taken away."""
    return 1 - widest_opening(np.arctan2(points[..., 1], points[..., 0]))[1] / math.tau


def spoken(vector: Array) -> str:
    """A point, for a message."""
    return "(" + ", ".join(number(float(each)) for each in vector) + ")"


def spoken_direction(direction: Array) -> str:
    """A direction for a message: +Z if it is along an axis, or else its three numbers."""
    nearest = int(np.abs(direction).argmax())
    if abs(direction[nearest]) < 1 - PARALLEL:
        return spoken(direction)
    return ("+" if direction[nearest] > 0 else "-") + "XYZ"[nearest]


def cut(triangles: Array, column: int, level: float) -> tuple[Array, Array, NDArray[np.intp]]:
    """Where triangles cross a level of one coordinate: starts, ends and which triangles.

    Columns beyond x, y and z are interpolated too. Neighbours' segments run end to start.
    """
    above = triangles[..., column] > level
    crossed = np.flatnonzero(above.any(axis=1) & ~above.all(axis=1))
    above, firsts = above[crossed], triangles[crossed]
    seconds, next_above = firsts[:, [1, 2, 0]], above[:, [1, 2, 0]]

    def crossing(edges: NDArray[np.bool_]) -> Array:
        a, b = firsts[edges], seconds[edges]
        share = (level - a[:, column]) / (b[:, column] - a[:, column])
        points: Array = a + share[:, None] * (b - a)
        return points

    return crossing(above & ~next_above), crossing(~above & next_above), crossed


def rotation(start: Array, end: Array) -> Array:
    """The 3 x 3 turn that takes one unit vector to another that is not opposite to it."""
    cross = np.outer(end, start) - np.outer(start, end)
    matrix: Array = np.eye(3) + cross + cross @ cross / (1 + start @ end)
    return matrix
