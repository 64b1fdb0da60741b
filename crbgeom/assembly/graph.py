"""The solids of a file, and how each two of them meet: by contact, by a screw, or by overlapping.

A pair is measured when it is first asked about. The answer holds in every frame, and for every
pair of copies that lie alike.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import cadquery as cq
import numpy as np
import shapely

from crbgeom.assembly.solids import Original, Solid
from crbgeom.geometry.body import Bore, Hole
from crbgeom.geometry.precision import CONTACT, MESH_DEFLECTION
from crbgeom.measure.contact import LOOSEST_FIT, Contact, SharedVolume, Surfaces, shared_volume
from crbgeom.measure.probe import SolidProbe
from crbgeom.measure.space import Array, frame, moved_shape, transformed

T = TypeVar("T")
# Two pairs lie alike if their turns agree to seven decimals, and their shifts to four.
_STEPS = np.array([1e7, 1e7, 1e7, 1e4])
_SEARCHES = (0.25, 1, 3, 8)
Answers = dict[tuple[object, ...], Any]


class Graph:
    """Some solids in one frame, with a spatial index."""

    def __init__(self, solids: Sequence[Solid], answers: Answers | None = None) -> None:
        """Graphs of the same file share their `answers`."""
        self.solids = list(solids)
        self._boxes = np.array([solid.box for solid in solids]).reshape(-1, 2, 3)
        # The tree is flat, so it takes the two directions in which the solids spread furthest.
        self._plane = np.argsort(self._boxes.mean(axis=1).std(axis=0))[1:]
        self._tree = shapely.STRtree(self._flat_boxes(0))
        self._near: dict[float, dict[Solid, list[Solid]]] = {}
        self._answers = {} if answers is None else answers

    def near(self, solid: Solid, within: float = LOOSEST_FIT) -> list[Solid]:
        """The other solids whose boxes come that close to this one's, by number."""
        if within not in self._near:
            i, j = self._tree.query(self._flat_boxes(within))
            lows, highs = self._boxes[:, 0], self._boxes[:, 1]
            gaps = np.maximum(lows[i] - highs[j], lows[j] - highs[i]).max(axis=1)
            pairs = np.column_stack([i, j])[(gaps < within) & (i != j)]
            found: dict[Solid, list[Solid]] = {each: [] for each in self.solids}
            for first, second in pairs.tolist():
                found[self.solids[first]].append(self.solids[second])
            for others in found.values():
                others.sort(key=lambda other: other.number)
            self._near[within] = found
        return self._near[within][solid]

    def contact(self, a: Solid, b: Solid) -> Contact:
        """The areas over which the two bear on each other."""
        return self._once(_contact, *_larger_first(a, b))

    def overlap(self, a: Solid, b: Solid) -> SharedVolume | None:
        """The volume that the two share."""
        a, b = _larger_first(a, b)
        shared = self._once(_overlap, a, b)
        if shared is None:
            return None
        fit = shared.fit and shared.fit._replace(axis=shared.fit.axis.moved(a.matrix))
        return shared._replace(point=transformed(shared.point, a.matrix), fit=fit)

    def gap(self, a: Solid, b: Solid, within: float) -> float:
        """The distance between the two, to the error of a mesh. Infinite if it is over `within`."""
        return self._once(_gap, *_larger_first(a, b), within)

    def passes(self, screw: Solid, part: Solid) -> bool:
        """Whether a solid that has the shape of a screw lies in a hole of the part."""
        return self._once(_passes, part, screw)

    def holes_on_line(self, screw: Solid, part: Solid) -> tuple[tuple[Hole, ...], float]:
        """The part's holes and slots on a screw's line, and how far the part reaches from it.

        The holes' Z runs from under the screw's head towards its tip.
        """
        return self._once(_holes_on_line, part, screw)

    def _flat_boxes(self, margin: float) -> Any:
        lows, highs = self._boxes[:, 0, self._plane], self._boxes[:, 1, self._plane]
        return shapely.box(*(lows - margin).T, *(highs + margin).T)

    def _once(self, question: Callable[..., T], a: Solid, b: Solid, *more: float) -> T:
        """The answer for two parts, the second of which is moved into the frame of the first."""
        move = a.inverse @ b.matrix
        rounded = np.rint(move[:3] * _STEPS) + 0.0
        key = question, a.original, b.original, rounded.tobytes(), more
        if key not in self._answers:
            self._answers[key] = question(a.original, b.original, move, *more)
        return cast(T, self._answers[key])


def _inverse(matrix: Array) -> Array:
    return np.asarray(np.linalg.inv(matrix), dtype=np.float64)


def _larger_first(a: Solid, b: Solid) -> tuple[Solid, Solid]:
    return (a, b) if a.number < b.number else (b, a)


def _box_gap(a: Original, b: Original, move: Array) -> float:
    """The parts are at least this far apart. It is negative where their boxes overlap."""
    gaps = []
    for fixed, moved, matrix in ((a, b, move), (b, a, _inverse(move))):
        corners = transformed(moved.corners, matrix)
        low, high = fixed.corners[0], fixed.corners[-1]
        gaps.append(np.maximum(low - corners.max(axis=0), corners.min(axis=0) - high).max())
    return float(max(gaps))


def _contact(a: Original, b: Original, move: Array) -> Contact:
    if _box_gap(a, b, move) > LOOSEST_FIT:
        return Contact()
    return a.surfaces.contact(Surfaces(b.survey.moved(move)))


def _overlap(a: Original, b: Original, move: Array) -> SharedVolume | None:
    if _box_gap(a, b, move) > -CONTACT:
        return None
    other = b.survey.moved(move)
    if a.survey.is_mesh or other.is_mesh:
        from crbgeom.measure.mesh_volumes import shared_by_meshes  # slow to load

        return shared_by_meshes(a.survey, other)
    if not _has_wall_in_box(a, b, move):
        # The smaller part is wholly inside the larger, or wholly outside it.
        x, y, z = other.box.mean(axis=0).tolist()
        speck = Bore(MESH_DEFLECTION, z - MESH_DEFLECTION, z + MESH_DEFLECTION)
        is_buried = SolidProbe(a.survey).meets_rod((x, y), speck)
        return SharedVolume(np.array([x, y, z])) if is_buried else None
    return shared_volume(a.surfaces, Surfaces(other))


def _has_wall_in_box(a: Original, b: Original, move: Array) -> bool:
    triangles = transformed(a.survey.triangles, _inverse(move))
    low, high = b.corners[0] + CONTACT, b.corners[-1] - CONTACT
    return bool(((triangles.max(axis=1) > low) & (triangles.min(axis=1) < high)).all(axis=1).any())


def _gap(a: Original, b: Original, move: Array, within: float) -> float:
    if _box_gap(a, b, move) > within:
        return math.inf
    # The kernel's exact distance takes seconds on parts with many holes.
    if a.volume_mesh.is_empty() or b.volume_mesh.is_empty():
        gap = cq.Shape.cast(a.shape).distance(cq.Shape.cast(moved_shape(b.shape, move)))
    else:
        other, gap = b.volume_mesh.transform(move[:3]), math.inf
        # A short search is much quicker, and most parts that are asked about are close.
        for length in (each for each in (*_SEARCHES, 1.01 * within) if each <= 1.01 * within):
            if (found := a.volume_mesh.min_gap(other, length)) < length:
                gap = found
                break
    return round(gap, 2) if round(gap, 2) <= within else math.inf


def _holes_on_line(part: Original, screw: Original, move: Array) -> tuple[tuple[Hole, ...], float]:
    fastener = screw.fastener
    assert fastener, "only a screw has a line"
    axis, reach = fastener.axis.moved(move), fastener.size.diameter / 2
    to_screw = frame(axis)
    close = (hole for hole in part.holes if hole.slot or axis.away(hole.axis.point) <= reach)
    holes = (hole.moved(to_screw).along_z() for hole in close)
    return tuple(filter(None, holes)), float(axis.away(part.survey.points).max())


def _passes(part: Original, screw: Original, move: Array) -> bool:
    fastener = screw.fastener
    if fastener is None or not part.holes:
        return False
    axis, diameter = fastener.axis.moved(move), fastener.size.diameter
    ends, widths = part.hole_lines
    along = axis.along(ends)
    is_in_line = axis.away(ends).max(axis=1) < diameter / 4
    is_past_head = along.max(axis=1) > CONTACT
    is_before_tip = along.min(axis=1) < fastener.length - CONTACT
    return bool((is_in_line & is_past_head & is_before_tip & (widths < 1.5 * diameter)).any())
