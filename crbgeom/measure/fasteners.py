"""Screws among an assembly's solids, known by their shape: metric or inch, with any head."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import cadquery as cq
import numpy as np

from crbgeom.catalog import ScrewSize
from crbgeom.catalog.screws import known_screw_sizes
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.measure.cylinders import find_cylinders
from crbgeom.measure.space import Array, Axis, frame, reach, transformed
from crbgeom.measure.survey import Survey, survey

# In diameters: from a cheese head to a hexagon flange head, across its corners.
_HEAD_WIDTHS = (1.35, 2.6)
# In pitches under the nominal diameter: a bolt's root (ISO 898-1), and that with some to spare.
_ROOT, _DEEPEST_ROOT = 1.2269, 1.35
# In mm: how exactly a shank must match a size's table, to tell it from the sizes next to it.
EXACT, ROUNDED = 0.002, 0.02
# In diameters: ISO 10642 as it is made, DIN 7991, and ISO 10642 to its sharp edge.
_COUNTERSUNK_WIDTHS = (1.88, 2.0, 2.24)
# ISO 4017, in mm. The other hexagons are as wide across their flats as a cap head.
_FLATS = {"M2": 4.0, "M2.5": 5.0, "M5": 8.0}
# Designers copy a shank's diameter more carefully than a head's width, and that than its height.
_SHANK_WEIGHT, _HEIGHT_WEIGHT = 12.0, 0.5
# A second size stays open if its misfit is this near to the best one's. The margin starts narrow
# for a screw that is drawn to a standard, and widens for one that is drawn roughly.
_LEAST_MARGIN, _MARGIN_GROWTH, _MOST_MARGIN = 0.005, 10.0, 0.25
# The misfit of a screw that is drawn to a standard, and of a head that is roughly like one.
_STANDARD, _ROUGHLY_STANDARD = 0.03, 0.15

# In diameters.
_TALLEST_HEAD = 1.6
# No screw that the rules know is wider than this, head and all, in mm.
_WIDEST = 65.0
# A countersunk head counts in the screw's length, and leaves only this skin of a head, in mm.
_FLUSH = 0.001
# A shoulder is at least this many times as wide as its thread, and its head likewise wider again.
_SHOULDER_STEP, _HEAD_STEP = 1.15, 1.2
# A cap head is as high as its shank is wide. A shoulder screw's is under this share of that.
_LOW_HEAD = 0.9
# No shoulder screw's shoulder is more than this many times as wide as its thread.
_WIDEST_SHOULDER = 2.01
# A hexagon, a socket or a slot has other faces than these, and is at least this deep, in mm.
_TURNED_FACES = ("cylinder", "cone", "torus", "sphere")
_SHALLOWEST_DRIVE = 0.3


class Head(NamedTuple):
    """A head as it is drawn, in mm."""

    width: float  # across the corners of a hexagon
    height: float | None  # None if it is countersunk


def deepest_root(size: ScrewSize) -> float:
    """No shank of this size is drawn thinner."""
    return size.diameter - _DEEPEST_ROOT * size.pitch


def possible_sizes(shank: float, head: Head) -> list[ScrewSize]:
    """The sizes that the shape leaves open, the likeliest first.

    A shank alone does not tell: Ø5 is an M5, and also an M6 that is drawn at its tap drill.
    """
    # Rounded, so that the noise of a pose cannot decide between two sizes.
    shank = round(shank, 3)
    head = Head(round(head.width, 3), head.height and round(head.height, 3))
    misfits = [
        (_SHANK_WEIGHT * _shank_misfit(shank, size) / shank + _head_misfit(head, size), size)
        for size in known_screw_sizes()
        if _is_possible(shank, head, size)
    ]
    if not misfits:
        return []
    misfits.sort(key=lambda each: round(each[0], 4))
    best = misfits[0][0]
    margin = min(_LEAST_MARGIN + _MARGIN_GROWTH * best, _MOST_MARGIN)
    sizes = [size for misfit, size in misfits if misfit <= best + margin]
    if best > _STANDARD:
        # A knob, or a washer that is drawn in one with the head, says nothing of the size.
        nominal = (size for size in known_screw_sizes() if abs(shank - size.diameter) < EXACT)
        sizes += [size for size in nominal if size not in sizes]
    return sizes


def is_usual_head(head: Head, size: ScrewSize) -> bool:
    """Whether the head is near to a standard one of this size."""
    return _head_misfit(head, size) <= _ROUGHLY_STANDARD


def _is_possible(shank: float, head: Head, size: ScrewSize) -> bool:
    is_as_tabled = _shank_misfit(shank, size) < EXACT or abs(shank - size.diameter) < ROUNDED
    has_shank = deepest_root(size) <= shank <= size.diameter + ROUNDED
    has_head = _HEAD_WIDTHS[0] <= head.width / size.diameter <= _HEAD_WIDTHS[1]
    return has_shank and has_head and (is_as_tabled or not size.is_inch)


def _shank_misfit(shank: float, size: ScrewSize) -> float:
    usual = size.diameter, size.minor, size.tap_drill, size.diameter - _ROOT * size.pitch
    return min(abs(shank - each) for each in usual)


def _head_misfit(head: Head, size: ScrewSize) -> float:
    """The share by which the head differs from the nearest standard one of this size."""
    if head.height is None:
        return min(abs(head.width / (each * size.diameter) - 1) for each in _COUNTERSUNK_WIDTHS)
    return min(
        abs(head.width / width - 1) + _HEIGHT_WEIGHT * abs(head.height / height - 1)
        for width, height in _raised_heads(size)
    )


def _raised_heads(size: ScrewSize) -> Iterator[tuple[float, float]]:
    """The width and height of each usual head. All but the cap head's are approximate."""
    d = size.diameter
    is_small = d <= 5
    low = (0.7 if is_small else 0.65) * d
    yield size.head, size.head_height
    yield size.head, low  # DIN 7984
    yield _FLATS.get(size.name, size.head) / math.cos(math.pi / 6), low
    yield (1.9 if is_small else 1.75) * d, 0.55 * d  # button, ISO 7380
    yield 2 * d, 0.75 * d  # pan
    yield 2.3 * d, 1.05 * d  # hexagon with a flange


@dataclass(frozen=True, eq=False)
class Fastener:
    """A solid that was recognised as a screw."""

    part: Survey
    axis: Axis  # from under the head towards the tip
    sizes: tuple[ScrewSize, ...]  # that its shape leaves open, each with the head as drawn
    length: float
    shoulder: tuple[float, float] | None = None  # a shoulder screw's plain diameter and length
    is_plainly_screw: bool = True  # if not, it may as well be a plug or a stepped pin

    @property
    def size(self) -> ScrewSize:
        """The likeliest size, by the shape alone."""
        return self.sizes[0]

    def at_root(self) -> Survey:
        """Redrawn so that it clears a tapped hole, however that is drawn."""
        point, direction = (cq.Vector(*each) for each in (self.axis.point, self.axis.direction))
        root = min(map(deepest_root, self.sizes))
        shank = cq.Solid.makeCylinder(root / 2, self.length, point, direction)
        head = cq.Solid.makeCylinder(self.size.head / 2, self.size.head_height, point, -direction)
        return survey(self.part.name, shank.fuse(head).wrapped)


def as_fastener(part: Survey) -> Fastener | None:
    """The solid as a screw with a head, if it has that shape."""
    if np.ptp(part.box, axis=0).min() > 5 * _WIDEST:
        return None
    cylinders = [cylinder for cylinder in find_cylinders(part) if cylinder.surrounds > 0.8]
    barrels = [cylinder for cylinder in cylinders if not cylinder.concave]
    if not barrels:
        return None
    axis = max(barrels, key=lambda barrel: barrel.area).axis
    along, radii = axis.along(part.points), axis.away(part.points)
    low, high, widest = float(along.min()), float(along.max()), 2 * float(radii.max())
    if widest > _WIDEST or reach(transformed(part.triangles, frame(axis)))[0] > CAD_ACCURACY:
        return None  # too large, or hollow right through
    if any(c.axis.is_parallel(axis) and not c.axis.is_same(axis) for c in cylinders if c.concave):
        return None  # a hub with a bolt circle
    coaxial = [barrel for barrel in barrels if barrel.axis.is_same(axis)]
    thinnest = min(barrel.diameter for barrel in coaxial)
    under_rim = [barrel for barrel in coaxial if barrel.diameter * _HEAD_STEP <= widest]
    plain = max(under_rim, key=lambda barrel: barrel.diameter, default=None)
    # A modelled thread's crests stand a quarter above its root; anything wider is the head.
    in_head = 2 * radii > max(1.33 * thinnest, 1.1 * plain.diameter if plain else 0)
    if not in_head.any():
        return None
    way = 1 if along[in_head].mean() < (low + high) / 2 else -1
    depth = along - low if way > 0 else high - along  # from the crown
    height = float(depth[in_head].max())
    in_shank = depth > height + CAD_ACCURACY
    if not in_shank.any():
        return None
    from_crown = Axis(axis.at(low if way > 0 else high), way * axis.direction)
    if _has_flat_on_shank(part, from_crown, height, thinnest):
        return None
    shoulder = _shoulder(plain.diameter, height, depth, radii) if plain else None
    if shoulder:
        thread = 2 * float(radii[depth > height + shoulder[1] + CAD_ACCURACY].max())
        if shoulder[0] > _WIDEST_SHOULDER * thread:
            return None  # a stepped shaft
        scale = thread / shoulder[0]
        sizes = possible_sizes(thread, Head(widest * scale, height * scale))
    else:
        is_sunk = _is_countersunk(part, axis, thinnest, widest)
        shank = 2 * float(radii[depth > (height + depth.max()) / 2].max())
        sizes = possible_sizes(shank, Head(widest, None if is_sunk else height))
    if all(height > _TALLEST_HEAD * size.diameter for size in sizes):
        return None
    is_usual = bool(shoulder) or any(
        is_usual_head(Head(widest, None if is_sunk else height), size) for size in sizes
    )
    spans = (face.span(axis) for face in part.faces if face.kind not in _TURNED_FACES)
    has_drive = any(end - start > _SHALLOWEST_DRIVE for start, end in spans)
    if not shoulder and is_sunk:
        height = 0.0
    head = {"head": round(widest, 3), "head_height": max(round(height, 3), _FLUSH)}
    drawn = tuple(size.model_copy(update=head) for size in sizes)
    under_head = Axis(from_crown.at(height), from_crown.direction)
    return Fastener(part, under_head, drawn, high - low - height, shoulder, is_usual or has_drive)


def _shoulder(
    plain: float, head_height: float, depths: Array, radii: Array
) -> tuple[float, float] | None:
    """The diameter and length of a shoulder, if the shank steps down to a smaller thread.

    `depths` and `radii` are those of the solid's mesh points.
    """
    on_shoulder = 2 * radii > plain / _SHOULDER_STEP
    end = float(depths[on_shoulder].max())
    if end < head_height + CAD_ACCURACY or depths.max() - end < plain / 3:
        return None
    thread = 2 * float(radii[depths > end + CAD_ACCURACY].max())
    # An ordinary screw may have its thread drawn at the minor diameter, below a plain shank.
    sizes = known_screw_sizes()
    is_own_thread = any(
        abs(size.diameter - plain) < ROUNDED and deepest_root(size) <= thread < size.diameter
        for size in sizes
    )
    is_nominal = any(abs(size.diameter - thread) < EXACT for size in sizes)
    if is_own_thread and not (is_nominal and head_height < _LOW_HEAD * plain):
        return None
    return round(plain, 3), round(end - head_height, 3)


def _has_flat_on_shank(part: Survey, from_crown: Axis, head_height: float, shank: float) -> bool:
    """A keyway or a flat makes it a shaft. The end of a modelled thread is a shorter flat."""
    spans = (face.span(from_crown) for face in part.faces if face.kind == "plane")
    return any(low > head_height + shank / 2 and high - low > shank / 2 for low, high in spans)


def _is_countersunk(part: Survey, axis: Axis, shank: float, head: float) -> bool:
    """Whether one cone runs from about the shank to about the head's rim."""
    cones = (f for f in part.faces if f.kind == "cone" and not f.is_concave)
    spans = (2 * axis.away(cone.points) for cone in cones)
    return any(span.min() < 1.4 * shank and span.max() > 0.85 * head for span in spans)
