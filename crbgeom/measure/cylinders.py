"""Whole cylinders, however many faces a file has cut them into."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.measure.space import Array, Axis, clusters, cut, frame, share_of_turn, transformed
from crbgeom.measure.survey import Face, Survey

Span = tuple[float, float]

# A mesh has a little less area than its cylinder.
_WHOLE = 0.97
# A slanting edge gives a level for each mesh point. This many are enough to find a wall's end.
_MOST_LEVELS = 64


@dataclass(frozen=True, eq=False)
class Cylinder:
    """The coaxial faces of one radius, all concave or all convex. Spans are along `axis`."""

    axis: Axis
    diameter: float
    concave: bool
    faces: tuple[Face, ...]

    @cached_property
    def spans(self) -> list[Span]:
        """Where it has any wall at all."""
        return merged([face.span(self.axis) for face in self.faces])

    @property
    def area(self) -> float:
        return sum(face.area for face in self.faces)

    def spans_along(self, axis: Axis) -> list[Span]:
        """As `spans`, but measured along another axis on the same line."""
        ends = ([float(axis.along(self.axis.at(end))) for end in span] for span in self.spans)
        return [(min(pair), max(pair)) for pair in ends]

    def walled(self, share: float) -> list[Span]:
        """Where its wall goes more than that share of the way round."""
        round_trip = math.pi * self.diameter
        if self.area > _WHOLE * round_trip * sum(high - low for low, high in self.spans):
            return self.spans
        levels = np.unique(self._triangles[..., 2].round(6))
        if len(levels) > _MOST_LEVELS:
            levels = np.union1d(levels[:: len(levels) // _MOST_LEVELS + 1], np.ravel(self.spans))
        return merged(
            [
                (low, high)
                for low, high in pairwise(levels.tolist())
                if high - low > 1e-5 and self._girth((low + high) / 2) > share * round_trip
            ]
        )

    @cached_property
    def surrounds(self) -> float:
        """The share of a full turn that it covers."""
        return share_of_turn(self._triangles)

    @cached_property
    def _triangles(self) -> Array:
        """With the axis as Z."""
        return transformed(np.concatenate([f.triangles for f in self.faces]), frame(self.axis))

    def _girth(self, level: float) -> float:
        starts, ends = cut(self._triangles, 2, level)[:2]
        return float(np.linalg.norm(ends - starts, axis=1).sum())


def find_cylinders(part: Survey) -> list[Cylinder]:
    """Every bore and every outside cylinder of a part."""
    return [cylinder for faces in part.coaxial for cylinder in cylinders_among(faces)]


def cylinders_among(coaxial: list[Face]) -> list[Cylinder]:
    """The cylinders of coaxial faces. All take the first face's axis, so their spans compare."""
    return [
        Cylinder(coaxial[0].axis, 2 * same[0].radius, concave, tuple(same))
        for concave in (True, False)
        for same in clusters(
            (f for f in coaxial if f.kind == "cylinder" and f.is_concave == concave),
            lambda face: face.radius,
            CAD_ACCURACY / 2,
        )
    ]


def merged(spans: list[Span], gap: float = CAD_ACCURACY) -> list[Span]:
    """The spans in rising order, with those that are within `gap` of each other joined."""
    joined: list[Span] = []
    for low, high in sorted(spans):
        if joined and low <= joined[-1][1] + gap:
            joined[-1] = joined[-1][0], max(high, joined[-1][1])
        else:
            joined.append((low, high))
    return joined


def drafted_walls(part: Survey, steepest: float, shortest: float) -> Iterator[Cylinder]:
    """Each gentle cone, as a cylinder of the diameter at its tightest end.

    `steepest` is the greatest change of radius per unit length, and `shortest` the least length.
    """
    for coaxial in part.coaxial:
        axis = coaxial[0].axis
        # A file may divide one cone into several faces, which then have the same two ends.
        cones: dict[tuple[object, ...], list[Face]] = {}
        for face in (face for face in coaxial if face.kind == "cone"):
            radii, (low, high) = axis.away(face.points), face.span(axis)
            if high - low >= shortest and np.ptp(radii) <= steepest * (high - low) + CAD_ACCURACY:
                ends = np.round([radii.min(), radii.max(), low, high], 2).tolist()
                cones.setdefault((face.is_concave, *ends), []).append(face)
        for faces in cones.values():
            is_bore, radii = faces[0].is_concave, axis.away(faces[0].points)
            tightest = float(radii.min() if is_bore else radii.max())
            yield Cylinder(axis, round(2 * tightest, 3), is_bore, tuple(faces))
