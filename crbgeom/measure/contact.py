"""How two solids meet: flat on flat, as a pin in its bore, or by sharing volume."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import NamedTuple

import cadquery as cq
import numpy as np
import shapely
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.TopoDS import TopoDS_Shape
from OCP.TopTools import TopTools_ListOfShape
from shapely.geometry.base import BaseGeometry

from crbgeom.catalog import screw_sizes
from crbgeom.geometry.precision import CAD_ACCURACY, CONTACT
from crbgeom.measure.cylinders import Cylinder, find_cylinders
from crbgeom.measure.space import Array, Axis, frame, transformed
from crbgeom.measure.survey import Face, Survey

# Inch screws, nipples and pipe fittings go up to this diameter, in mm, in too many pitches to
# list. Each overlaps its hole by a share of its diameter that no fit would.
_LARGEST_FITTING = 14.0
_FITTING_SHARES = (0.08, 0.27)
# A larger thread is known by its minor diameter (ISO 724) or its root (ISO 68-1), in pitches.
# Neither is a round number, so a spigot that is a millimetre too large is not taken for one.
_DEPTHS = (1.0825, 1.2269)
_PITCHES = (0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4)
_ROUNDED_TO = 0.03
# The depths of the finest pitches lie near to round numbers, so they must be drawn more exactly.
_FINE_PITCHES = (0.35, 0.5)
_FINE_ROUNDED_TO = 0.01
# The most interference that is taken as designed: this many mm, or this share of the diameter.
_TIGHTEST_FIT = 0.2
_TIGHTEST_SHARE = 0.003

# The most play, on the diameter and in mm, of a sliding fit that is drawn with its clearance.
LOOSEST_FIT = 0.06
# The most that a thread drawn at full size overlaps its hole, as a share of its diameter.
_DEEPEST_THREAD = 0.3
# Less contact than this, in mm², is only an edge.
LEAST_AREA = 0.5

# Less shared volume than this, in mm³, is rounding.
_NO_VOLUME = 1e-3
# At most this many flats of a part are tried as a plane between two parts.
_MOST_PLANES = 64


def is_standard_thread(major: float, minor: float) -> bool:
    """Whether two diameters are those of a metric thread, or of a screw and its tap drill."""
    depths = [s.diameter - s.tap_drill for s in screw_sizes() if abs(s.diameter - major) < 0.01]
    pitches = [s.pitch for s in screw_sizes() if abs(s.diameter - major) < 0.01]
    depths += [share * pitch for share in _DEPTHS for pitch in (*pitches, *_PITCHES)]
    fine = (share * pitch for share in _DEPTHS for pitch in _FINE_PITCHES)
    is_fine = any(abs(major - minor - depth) < _FINE_ROUNDED_TO for depth in fine)
    is_fine &= major - minor > _TIGHTEST_SHARE * major  # on a large part, that is a press fit
    return is_fine or any(abs(major - minor - depth) < _ROUNDED_TO for depth in depths)


class Fitted(NamedTuple):
    """A pin in a bore, and where along `axis` they lie side by side."""

    axis: Axis
    pin: float
    bore: float
    low: float
    high: float

    @property
    def is_thread(self) -> bool:
        """Whether the overlap is as deep as a thread of this size."""
        if self.pin <= _LARGEST_FITTING:
            return _FITTING_SHARES[0] <= 1 - self.bore / self.pin <= _FITTING_SHARES[1]
        return is_standard_thread(self.pin, self.bore)

    @property
    def is_press_fit(self) -> bool:
        """Whether the overlap is as slight as a designed interference."""
        most = max(_TIGHTEST_FIT, _TIGHTEST_SHARE * self.pin) + CAD_ACCURACY
        return CONTACT < self.pin - self.bore <= most and not self.is_thread

    @property
    def may_be_meant(self) -> bool:
        """As a thread, a press fit, or anything between the two, such as a spring pin's overlap."""
        share = 1 - self.bore / self.pin
        is_between = (
            self.pin <= _LARGEST_FITTING and CONTACT / self.pin < share < _FITTING_SHARES[0]
        )
        return self.is_thread or self.is_press_fit or is_between

    def overlap(self) -> cq.Shape:
        """The tube that both parts fill, with room at each end for a chamfer."""
        depth = self.pin - self.bore
        start = cq.Vector(*self.axis.at(self.low - depth / 2))
        length, way = self.high - self.low + depth, cq.Vector(*self.axis.direction)
        outside, inside = (
            cq.Solid.makeCylinder(radius, length, start, way)
            for radius in (self.pin / 2 + 10 * CAD_ACCURACY, self.bore / 2 - 10 * CAD_ACCURACY)
        )
        return outside.cut(inside)


class Contact(NamedTuple):
    """The areas in mm² over which two solids bear on each other."""

    flat: float = 0.0
    sleeve: float = 0.0  # of pins in their bores, threads included

    @property
    def area(self) -> float:
        """Of both kinds together."""
        return self.flat + self.sleeve

    def __bool__(self) -> bool:
        return self.area > LEAST_AREA


class Surfaces:
    """A solid's flats and cylinders, ready to be compared with many others'."""

    def __init__(self, part: Survey) -> None:
        self.part = part
        self._flats = [face for face in part.faces if face.kind == "plane"]

    def contact(self, other: "Surfaces") -> Contact:
        """Where the two bear on each other."""
        if not self.part.is_near(other.part, LOOSEST_FIT):
            return Contact()
        mine, theirs = self.planes, other.planes
        opposed = mine[:, :3] @ theirs[:, :3].T < -0.999999
        # From each of my planes to a point of each of theirs.
        points = np.array([face.axis.point for face in other._flats]).reshape(-1, 3)
        level = np.abs(mine[:, :3] @ points.T - mine[:, 3, None]) <= CONTACT
        pairs = np.argwhere(opposed & level)
        flats = (_shared_area(self._flats[i], other._flats[j]) for i, j in pairs)
        sleeves = (math.pi * fit.pin * (fit.high - fit.low) for fit in self.fits(other))
        return Contact(sum(flats), sum(sleeves))

    @cached_property
    def planes(self) -> Array:
        """A row for each flat: its outward normal, then its distance from the origin."""
        rows = [(*f.axis.direction, f.axis.direction @ f.axis.point) for f in self._flats]
        return np.array(rows).reshape(-1, 4)

    @cached_property
    def _cylinders(self) -> list[Cylinder]:
        return find_cylinders(self.part)

    def fits(self, other: "Surfaces") -> Iterator[Fitted]:
        """Where a pin of one lies in a bore of the other, snugly or overlapping it."""
        if not (self.part.coaxial and other.part.coaxial):
            return
        for holder, held in ((self, other), (other, self)):
            bores = [cylinder for cylinder in holder._cylinders if cylinder.concave]
            pins = [cylinder for cylinder in held._cylinders if not cylinder.concave]
            for bore, pin in product(bores, pins):
                play = bore.diameter - pin.diameter
                is_snug = -_DEEPEST_THREAD * pin.diameter < play < LOOSEST_FIT
                if is_snug and bore.axis.is_same(pin.axis, LOOSEST_FIT / 2):
                    for mine, theirs in product(bore.spans, pin.spans_along(bore.axis)):
                        low, high = max(mine[0], theirs[0]), min(mine[1], theirs[1])
                        if high > low + CONTACT:
                            yield Fitted(bore.axis, pin.diameter, bore.diameter, low, high)

    def flats_along(self, fit: Fitted) -> int:
        """How many ways its flats face round a fit's axis: six for a hexagon, two for a slot."""
        normals = self.planes[:, :3]
        upright = normals[np.abs(normals @ fit.axis.direction) < 1e-3]
        repeats = np.triu(upright @ upright.T > 0.9999, 1).any(axis=0)
        return int((~repeats).sum())


def _shared_area(a: Face, b: Face) -> float:
    if np.linalg.norm(a.axis.point - b.axis.point) > a.size + b.size:
        return 0.0
    to_plan = frame(a.axis)
    mine, theirs = (transformed(face.triangles, to_plan)[..., :2] for face in (a, b))
    mine, theirs = _within_box_of(mine, theirs), _within_box_of(theirs, mine)
    if not (mine.size and theirs.size):
        return 0.0
    return float(_outline(mine).intersection(_outline(theirs)).area)


def _outline(triangles: Array) -> BaseGeometry:
    polygons = np.asarray(shapely.polygons(triangles))
    # The triangles of one face meet edge to edge, for which there is a much quicker union.
    with suppress(shapely.errors.GEOSException):
        if (outline := shapely.coverage_union_all(polygons)).is_valid:
            return outline
    return shapely.union_all(polygons)


def _within_box_of(triangles: Array, others: Array) -> Array:
    low, high = others.min(axis=(0, 1)), others.max(axis=(0, 1))
    is_within = (triangles.max(axis=1) > low) & (triangles.min(axis=1) < high)
    return np.compress(is_within.all(axis=1), triangles, axis=0)


class SharedVolume(NamedTuple):
    """What two solids have in common."""

    point: Array  # in it
    fit: Fitted | None = None  # the thread or press fit that explains all of it, if one does
    volume: float = math.inf  # in mm³, where it was measured


def shared_volume(a: Surfaces, b: Surfaces) -> SharedVolume | None:
    """None if the two at most touch."""
    if not a.part.is_near(b.part, -CONTACT) or _is_behind_flat(a, b) or _is_behind_flat(b, a):
        return None
    try:
        shared = _common(a.part.shape, b.part.shape)
        if (point := _point_in(shared)) is None:
            return None
        fits = [fit for fit in a.fits(b) if fit.may_be_meant]
        rest = _point_in(shared.cut(*(fit.overlap() for fit in fits))) if fits else point
    except ValueError:  # What the kernel cannot decide must not pass.
        return SharedVolume(min(a.part, b.part, key=lambda part: part.box_size).points[0])
    volume = abs(shared.Volume())
    if rest is not None:
        return SharedVolume(rest, volume=volume)
    return SharedVolume(point, max(fits, key=lambda fit: (fit.pin - fit.bore, fit.pin)), volume)


def _is_behind_flat(a: Surfaces, b: Surfaces) -> bool:
    """Whether the plane of one of a's flats has all of a behind it, and all of b before it."""
    normals, levels = a.planes[:_MOST_PLANES, :3], a.planes[:_MOST_PLANES, 3]
    clear = (b.part.points @ normals.T).min(axis=0) > levels - CONTACT
    behind = (a.part.points @ normals[clear].T).max(axis=0) < levels[clear] + CONTACT
    return bool(behind.any())


def _point_in(shape: cq.Shape) -> Array | None:
    """A corner of the largest piece that is more than a skin. A ring's centre is not in it."""
    volumes = {piece: abs(piece.Volume()) for piece in shape.Solids()}
    thick = [piece for piece, volume in volumes.items() if 2 * volume > CONTACT * piece.Area()]
    if sum(volumes[piece] for piece in thick) <= _NO_VOLUME:
        return None
    return np.array(max(thick, key=volumes.__getitem__).Vertices()[0].toTuple())


def _common(a: TopoDS_Shape, b: TopoDS_Shape) -> cq.Shape:
    arguments, tools = TopTools_ListOfShape(), TopTools_ListOfShape()
    arguments.Append(a)
    tools.Append(b)
    common = BRepAlgoAPI_Common()
    common.SetArguments(arguments)
    common.SetTools(tools)
    common.SetFuzzyValue(CONTACT)
    common.SetNonDestructive(True)
    common.Build()
    if not common.IsDone():
        raise ValueError("the kernel cannot intersect these solids")
    return cq.Shape.cast(common.Shape())
