"""How much two solids bear on each other: flat on flat, or a pin in its bore."""

import math
from functools import cached_property

import numpy as np
import shapely

from crbgeom.kernel.measure.cylinders import Cylinder, find_cylinders
from crbgeom.kernel.measure.space import Array, frame, transformed
from crbgeom.kernel.measure.survey import Face, Survey

# Faces this close, in mm, were mated. Any running clearance is wider.
TOUCHING = 0.03
# On the diameter: a sliding fit drawn with its clearance, and a thread drawn at its full size.
_LOOSEST_FIT = 0.06
_THREAD_SHARE = 0.25


class Surfaces:
    """A solid's flats and cylinders, ready to be compared with many others'."""

    def __init__(self, part: Survey) -> None:
        self.part = part
        self._flats = [face for face in part.faces if face.kind == "plane"]

    def contact(self, other: "Surfaces") -> float:
        """In mm²."""
        if not self.part.is_near(other.part, TOUCHING):
            return 0.0
        mine, theirs = self._planes, other._planes
        opposed = mine[:, :3] @ theirs[:, :3].T < -0.999999
        level = np.abs(mine[:, 3, None] + theirs[:, 3]) < TOUCHING
        flats = (_shared(self._flats[i], other._flats[j]) for i, j in np.argwhere(opposed & level))
        return sum(flats) + self._holding(other) + other._holding(self)

    @cached_property
    def _planes(self) -> Array:
        rows = [(*f.axis.direction, f.axis.direction @ f.axis.point) for f in self._flats]
        return np.array(rows).reshape(-1, 4)

    @cached_property
    def cylinders(self) -> list[Cylinder]:
        return find_cylinders(self.part)

    def _holding(self, other: "Surfaces") -> float:
        """The area of this solid's bores that the other fills."""
        area = 0.0
        for pin in (cylinder for cylinder in other.cylinders if not cylinder.concave):
            for bore in self.cylinders:
                slack = bore.diameter - pin.diameter
                is_snug = bore.concave and -_THREAD_SHARE * pin.diameter < slack < _LOOSEST_FIT
                if is_snug and bore.axis.is_same(pin.axis, TOUCHING):
                    area += math.pi * pin.diameter * shared_length(bore, pin)
        return area


def shared_length(a: Cylinder, b: Cylinder) -> float:
    """Of two cylinders on one line."""
    theirs = [sorted(float(a.axis.along(b.axis.at(end))) for end in span) for span in b.spans]
    return sum(max(0, min(s[1], t[1]) - max(s[0], t[0])) for s in a.spans for t in theirs)


def _shared(a: Face, b: Face) -> float:
    if np.linalg.norm(a.axis.point - b.axis.point) > a.size + b.size:
        return 0.0
    to_plan = frame(a.axis)
    mine, theirs = (
        np.asarray(shapely.polygons(transformed(face.triangles, to_plan)[..., :2]))
        for face in (a, b)
    )
    i, j = shapely.STRtree(theirs).query(mine, predicate="intersects")
    return float(np.sum(shapely.area(shapely.intersection(mine[i], theirs[j]))))
