"""Where a part has material at some angle about Z, and where at every angle.

A point (r, z) stands for a circle about the axis. The circle passes in or out of the part only
through a face that is not turned. So outside the shadows that such faces cast on the (r, z) plane,
one section tells all; inside them, the circle is partly in material and partly not.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple, cast

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from crbgeom.geometry.body import Region
from crbgeom.geometry.precision import CAD_ACCURACY, CONTACT, MESH_DEFLECTION
from crbgeom.measure.holes import DECIMALS, DrilledHole
from crbgeom.measure.space import (
    Z_AXIS,
    Array,
    cut,
    nearest_to_origin,
    reach,
    transformed,
    turn,
    widest_opening,
)
from crbgeom.measure.survey import Face, Survey, damaged

# Angles to try for the section, in radians. None is an angle that a designer would choose.
_ANGLES = 0.1234 + np.arange(24) * math.pi * (3 - math.sqrt(5))
_MOST_SLICES = 64

Box = tuple[float, float, float, float]  # least r, least z, greatest r, greatest z

# The plane passes this far beside the axis, in mm, to miss the mesh points that lie on it.
_BESIDE = 1e-5
# Faces that miss each other by more than this, in mm, do not close a solid.
_WIDEST_CRACK = 0.1
_FEWEST_CHORDS = 8
_SAGITTA = CAD_ACCURACY / 2  # how far a chord may stray from a fillet
_R = 3  # the column that carries each point's distance from the axis


class Regions(NamedTuple):
    """The fields of the same names in `Body`."""

    swept: Region
    core: Region
    accuracy: float


def regions(part: Survey, filled: Iterable[DrilledHole], slits: list[frozenset[Face]]) -> Regions:
    """The regions of a part that lies about Z, without its `filled` holes and its clamp `slits`."""
    turned = {face for face in part.faces if is_turned(face)}
    in_holes = {face for hole in filled for face in hole.faces} - turned
    gaps = [*(frozenset([face]) for face in part.faces if face in in_holes), *slits]
    angle, in_the_way = _clearest_angle(gaps)
    in_holes = in_holes.union(*slits)
    section = half_section(part, turned, angle)
    if in_the_way:
        section = _healed(section.union(_shadow(in_the_way)[0]), MESH_DEFLECTION)
    others = [face for face in part.faces if face not in turned and face not in in_holes]
    if not others:
        region = _tidy(section)
        return Regions(region, region, CAD_ACCURACY / 2)
    shadow, is_exact = _shadow(others)
    swept = _healed(section.union(shadow), MESH_DEFLECTION)
    core = _healed(section.difference(shadow), -MESH_DEFLECTION)
    return Regions(_tidy(swept), _tidy(core), CAD_ACCURACY / 2 if is_exact else MESH_DEFLECTION)


def _clearest_angle(gaps: list[frozenset[Face]]) -> tuple[float, list[Face]]:
    """The angle whose half plane cuts the fewest gaps, and the faces of those that it does cut."""
    if not gaps:
        return float(_ANGLES[0]), []
    plans = [np.concatenate([face.points[:, :2] for face in gap]) for gap in gaps]
    points = np.concatenate(plans)
    firsts = np.cumsum([0] + [len(plan) for plan in plans[:-1]])

    def is_cut(angle: float) -> NDArray[np.bool_]:
        cos, sin = math.cos(angle), math.sin(angle)
        x, y = points @ (cos, sin), points @ (-sin, cos)
        straddles = (np.minimum.reduceat(y, firsts) < CAD_ACCURACY) & (
            np.maximum.reduceat(y, firsts) > -CAD_ACCURACY
        )
        return np.asarray(straddles & (np.maximum.reduceat(x, firsts) > 0))

    angle = float(min(_ANGLES, key=lambda angle: int(is_cut(angle).sum())))
    return angle, [face for i in np.flatnonzero(is_cut(angle)) for face in gaps[i]]


def _shadow(faces: list[Face]) -> tuple[BaseGeometry, bool]:
    """The (r, z) points of the faces, and whether no mesh had to stand in for a curved face."""
    boxes = {face: _box(face) for face in faces}
    upright = {face for face in faces if _is_upright_band(face)}
    bands = shapely.union_all([shapely.box(*box) for box in {boxes[face] for face in upright}])
    shapely.prepare(bands)
    rest = [f for f in faces if f not in upright and not bands.covers(shapely.box(*boxes[f]))]
    pieces = [shapely.union_all(_triangle_shadows(face.triangles)) for face in _unlike(rest, boxes)]
    is_exact = not rest and all(face.kind in ("plane", "cylinder") for face in upright)
    return shapely.union_all([bands, *pieces]), is_exact


def _box(face: Face) -> Box:
    least, greatest = reach(face.triangles)
    if face.kind == "cylinder" and face.axis.is_parallel(Z_AXIS):
        # Its nearest and farthest lines fall between the mesh's.
        centre = float(Z_AXIS.away(face.axis.point))
        if abs(least - abs(centre - face.radius)) < 2 * MESH_DEFLECTION:
            least = abs(centre - face.radius)
        if abs(greatest - (centre + face.radius)) < 2 * MESH_DEFLECTION:
            greatest = centre + face.radius
    low, high = face.span(Z_AXIS)
    r_low, z_low, r_high, z_high = (round(each, 6) for each in (least, low, greatest, high))
    return r_low, z_low, max(r_high, r_low + 1e-6), max(z_high, z_low + 1e-6)


def _is_upright_band(face: Face) -> bool:
    """Whether it is a curve drawn straight along Z between two levels: its shadow is its box."""
    z = face.triangles[..., 2]
    if (np.minimum(z - z.min(), z.max() - z) > CAD_ACCURACY).any():
        return False
    return float(np.abs(face.normals[:, 2]).sum()) < 1e-4 * face.area


def _unlike(faces: list[Face], boxes: dict[Face, Box]) -> list[Face]:
    """One of each set of faces that are copies of each other round the axis."""
    kinds = {}
    for face in faces:
        corners = np.column_stack([Z_AXIS.away(face.points), face.points[:, 2]])
        outline = np.unique(corners.round(3), axis=0).tobytes()
        kinds[face.kind, round(boxes[face][0], 3), outline] = face
    return list(kinds.values())


def _triangle_shadows(triangles: Array) -> list[BaseGeometry]:
    """Each triangle is sliced level by level, as finely as the bend of its shadow needs."""
    order = np.argsort(triangles[..., 2], axis=1)
    triangles = np.take_along_axis(triangles, order[..., None], axis=1)
    triangles = triangles[triangles[:, 2, 2] - triangles[:, 0, 2] > 1e-6]
    starts, ends = triangles[..., :2], triangles[:, [1, 2, 0], :2]
    lengths = np.linalg.norm(ends - starts, axis=2)
    bends = lengths**2 / (8 * np.maximum(nearest_to_origin(starts, ends), CAD_ACCURACY))
    needed = np.clip(np.sqrt(bends.max(axis=1, initial=0) / (MESH_DEFLECTION / 2)), 1, _MOST_SLICES)
    slices = 2 ** np.ceil(np.log2(needed)).astype(int)
    shadows: list[BaseGeometry] = []
    for count in np.unique(slices):
        shadows += _sliced(triangles[slices == count], int(count))
    return shadows


def _sliced(triangles: Array, count: int) -> list[BaseGeometry]:
    low, middle, high = (triangles[:, i, None] for i in range(3))
    opposite = low + (high - low) * ((middle - low)[..., 2:] / (high - low)[..., 2:])
    steps = np.linspace(0, 1, count + 1)[None, :, None]
    left, right = (
        np.concatenate([low + (via - low) * steps, via + (high - via) * steps[:, 1:]], axis=1)
        for via in (middle, opposite)
    )
    z = left[..., 2]
    # The slight spread makes neighbours overlap, and keeps an edge-on triangle a valid polygon.
    inner = nearest_to_origin(left[..., :2], right[..., :2]) - CAD_ACCURACY / 10
    outer = np.maximum(Z_AXIS.away(left), Z_AXIS.away(right)) + CAD_ACCURACY / 10
    rings = np.concatenate([np.dstack([outer, z]), np.dstack([inner, z])[:, ::-1]], axis=1)
    polygons = np.asarray(shapely.polygons(rings.round(6)))
    return [each if each.is_valid else areas_of(shapely.make_valid(each)) for each in polygons]


def _healed(region: BaseGeometry, distance: float) -> BaseGeometry:
    """With hairline cracks closed, or for a negative distance, with hairline slivers gone."""
    grown = areas_of(region).buffer(distance, join_style="mitre")
    return grown.buffer(-distance, join_style="mitre")


def _tidy(region: BaseGeometry) -> Region:
    grid = 10.0**-DECIMALS
    snapped = shapely.set_precision(shapely.make_valid(region.simplify(grid / 2)), grid)
    # Left on its grid, the region would round the result of every later operation too.
    return cast(Region, shapely.set_precision(areas_of(snapped), 0))


def is_turned(face: Face) -> bool:
    """Whether a circle about Z can only run along the face, never through it."""
    if face.kind == "plane":
        return float(np.ptp(face.triangles[..., 2])) <= CONTACT
    if face.kind == "sphere":
        return float(Z_AXIS.away(face.axis.point)) < CAD_ACCURACY
    return face.kind != "other" and Z_AXIS.is_same(face.axis)


def half_section(part: Survey, turned: set[Face], angle: float) -> BaseGeometry:
    """The material in the half plane at `angle` radians from +X, in (r, z)."""
    triangles = transformed(part.triangles, turn(-angle))
    radii = np.hypot(triangles[..., 0], triangles[..., 1])
    starts, ends, crossed = cut(np.dstack([triangles, radii]), 1, _BESIDE)
    counts = [len(face.triangles) for face in part.faces]
    faces = [part.faces[i] for i in np.repeat(range(len(counts)), counts)[crossed]]
    outlines = [
        _outline(starts[loop], [faces[i] for i in loop], turned)
        for loop in _loops(starts[:, :3], ends[:, :3], part.name)
    ]
    areas = [areas_of(shapely.make_valid(Polygon(each))) for each in outlines if len(each) > 2]
    whole: BaseGeometry = Polygon()
    for area in areas:
        whole = areas_of(whole.symmetric_difference(area))
    far = float(np.abs(part.box).max()) * 2 + 1
    return areas_of(whole.intersection(shapely.box(0, -far, far, far)))


def areas_of(geometry: BaseGeometry) -> BaseGeometry:
    """Without the stray lines and points that an overlay leaves."""
    pieces = shapely.get_parts(shapely.get_parts(geometry))
    polygons = [piece for piece in pieces if isinstance(piece, Polygon) and not piece.is_empty]
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def _loops(starts: Array, ends: Array, name: str) -> Iterator[list[int]]:
    unused = np.ones(len(starts), dtype=bool)
    while unused.any():
        loop = [int(unused.argmax())]
        while True:
            unused[loop[-1]] = False
            gaps = np.abs(starts - ends[loop[-1]]).sum(axis=1)
            closing = gaps[loop[0]]
            gaps[~unused] = math.inf
            following = int(gaps.argmin())
            if min(closing, gaps[following]) > _WIDEST_CRACK:
                raise damaged(name)
            if closing <= gaps[following]:
                break
            loop.append(following)
        yield loop


def _outline(points: Array, faces: list[Face], turned: set[Face]) -> list[tuple[float, float]]:
    """`faces[i]` runs from `points[i]` to the next point. r is negative beyond the axis."""
    count = len(faces)
    first = next((i for i in range(count) if faces[i] is not faces[i - 1]), 0)
    points, faces = np.roll(points, -first, axis=0), faces[first:] + faces[:first]
    # A mesh's chords cut inside a turned face, but their ends are on it: so interpolate r itself.
    curved = np.array([face in turned and face.kind != "plane" for face in faces])
    r = np.where(
        curved | np.roll(curved, 1), np.copysign(points[:, _R], points[:, 0]), points[:, 0]
    )
    flat = np.column_stack([r, points[:, 2]])
    # Round-off moves a mesh's points a little off their face, where solids were fused.
    for index, face in enumerate(faces):
        ends = [index, (index + 1) % count]
        if face in turned and face.kind == "plane":
            flat[ends, 1] = face.axis.point[2]
        elif face in turned and face.kind == "cylinder":
            flat[ends, 0] = np.copysign(face.radius, flat[ends, 0])
    outline: list[tuple[float, float]] = []
    for face, members in groupby(range(count), key=faces.__getitem__):
        run = list(members)
        path = flat[[*run, (run[-1] + 1) % count]]
        if face.kind == "plane":
            path = path[[0, -1]]
        elif face in turned and face.kind in ("torus", "sphere"):
            path = _arc(face, path)
        outline += [(across, z) for across, z in path[:-1].tolist()]
    return outline


def _arc(face: Face, path: Array) -> Array:
    """The true profile in place of the mesh's, with a point midway: a corner is measured there."""
    centre = np.array([math.copysign(face.radius, path[:, 0].mean()), face.axis.point[2]])
    ends = path[[0, -1]] - centre
    if np.abs(np.hypot(*ends.T) - face.tube).max() > 5 * MESH_DEFLECTION:
        return path  # the inner half of a torus that crosses its own axis
    if np.abs(ends[1] - ends[0]).max() < CAD_ACCURACY:
        return path  # a whole circle
    # One triangle may span the whole profile, so only the face's other points tell which way round.
    across = np.copysign(Z_AXIS.away(face.points), path[:, 0].mean()) - centre[0]
    opening, _ = widest_opening(np.arctan2(face.points[:, 2] - centre[1], across))
    first, last = opening + (np.arctan2(ends[:, 1], ends[:, 0]) - opening) % math.tau
    step = math.sqrt(8 * _SAGITTA / face.tube)
    chords = max(_FEWEST_CHORDS, 2 * math.ceil(abs(last - first) / step / 2))
    angles = np.linspace(first, last, chords + 1)
    arc: Array = centre + face.tube * np.column_stack([np.cos(angles), np.sin(angles)])
    return arc
