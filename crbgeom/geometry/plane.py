"""Measuring bodies in the (r, z) half plane: spans, overlaps, gaps along the axis, and rods."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from shapely import (
    LineString,
    MultiLineString,
    Polygon,
    box,
    dwithin,
    get_coordinates,
    get_parts,
    get_rings,
    line_merge,
    points,
    shortest_line,
)
from shapely.geometry.base import BaseGeometry

from crbgeom.geometry.body import Body, Bore, Region
from crbgeom.geometry.precision import CONTACT, MESH_DEFLECTION, OFF_FACE
from crbgeom.geometry.section import Point
from crbgeom.geometry.turned import polar, spaced

Span = tuple[float, float]

# Further than any part reaches.
FAR = 1e6


def distinct(values: NDArray[np.float64], places: int = 4) -> NDArray[np.float64]:
    """The different values, rounded and sorted. `np.unique` would import all of `numpy.ma`."""
    return np.array(sorted(set(values.round(places).ravel().tolist())))


def slack(*bodies: Body) -> float:
    """By how much a measurement of these bodies may miss a limit and still be at it.

    It is the contact tolerance, and more for a body whose outline was read from a mesh.
    """
    return CONTACT + sum(body.accuracy for body in bodies if body.accuracy > CONTACT)


def slack_at(body: Body, point: Point) -> float:
    """As `slack`, at one point of the outline. A turned face is exact, whatever else is meshed."""
    is_turned = dwithin(body.core, points(point), 4 * OFF_FACE)
    return CONTACT if is_turned else slack(body)


def along_r(region: Region, z: float) -> list[Span]:
    """Where there is material at one height, from the axis outwards."""
    return list(_spans(region, (0, z), (FAR, z), 0))


def along_z(region: Region, r: float) -> list[Span]:
    """Where there is material at one radius, from the bottom upwards."""
    return list(_spans(region, (r, -FAR), (r, FAR), 1))


@lru_cache(maxsize=256)  # many rules ask about the same face
def _spans(region: Region, start: Point, end: Point, axis: int) -> tuple[Span, ...]:
    line = LineString([start, end])
    runs = [run for run in get_parts(region.intersection(line)) if run.length > 0]
    merged = get_parts(line_merge(MultiLineString(runs))) if len(runs) > 1 else runs
    return tuple(sorted((run.bounds[axis], run.bounds[axis + 2]) for run in merged))


def shared(a: Span, b: Span) -> float:
    """The length that two spans have in common; negative if they are that far apart."""
    return min(a[1], b[1]) - max(a[0], b[0])


def rectangle(r: Span, z: Span) -> Polygon:
    """The rectangle between two radii and two heights, each pair in either order."""
    return box(min(r), min(z), max(r), max(z))


def pieces(geometry: BaseGeometry) -> Iterator[Polygon]:
    """The separate areas of a region, without stray lines and points."""
    return (part for part in get_parts(geometry) if isinstance(part, Polygon) and part.area > 0)


def overlap(a: BaseGeometry, b: BaseGeometry, thicker_than: float) -> Point | None:
    """A point where the two overlap, if the overlap is thicker than that."""
    if not a.intersects(b):
        return None
    inside = a.intersection(b).buffer(-thicker_than / 2)
    return None if inside.is_empty else point_in(inside)


def point_in(geometry: BaseGeometry) -> Point:
    """Any point inside the region, to show where a finding is."""
    point = geometry.representative_point()
    return point.x, point.y


@lru_cache(maxsize=32)
def edges(region: Region) -> NDArray[np.float64]:
    """The outline's edges, a row each: r and z at one end, then at the other."""
    loops = [get_coordinates(ring) for ring in get_rings(get_parts(region))]
    rows = np.vstack([np.empty((0, 4)), *(np.hstack([loop[:-1], loop[1:]]) for loop in loops)])
    rows.flags.writeable = False  # every caller gets this same array
    return rows


def travel(
    moving: Region, fixed: Region, direction: int, margin: float
) -> tuple[float, float] | None:
    """How far `moving` can go along Z before it lands on `fixed`, and at what radius.

    Walls that slide past each other within `margin` do not count. None if it never lands.
    """
    ours, theirs = edges(moving), edges(fixed)
    corners = distinct(np.concatenate([ours[:, 0], theirs[:, 0]]))
    radii = np.concatenate([corners - margin, corners + margin])
    least = max(ours[:, 0].min(initial=FAR), theirs[:, 0].min(initial=FAR))
    greatest = min(ours[:, 0].max(initial=0), theirs[:, 0].max(initial=0))
    best = None
    for r in radii[(least <= radii) & (radii <= greatest)]:
        leading, ahead = direction * _crossings(ours, r), direction * _crossings(theirs, r)
        if leading.size and (ahead := ahead[ahead > leading.min()]).size:
            gap = float(ahead.min() - leading.max())
            if best is None or gap < best[0] - OFF_FACE:
                best = gap, float(r)
    return best


def room_behind(body: Body, backing: Body, way: int, reach: float = FAR) -> float | None:
    """How far a body can move along Z before it lands on another; 0 if it lies on it.

    None if it would pass the other, or land only beyond `reach`.
    """
    if body.swept.distance(backing.swept) > reach + CONTACT:
        return None
    pairs = [(body.swept, backing.swept)]
    if overlap(body.swept, backing.swept, slack(body, backing)):
        # A tab in a slot shares its sweep with the part. Only what goes all round is in its way.
        pairs = [(body.core, backing.swept), (body.swept, backing.core)]
    # Without its skin, a body is clear of what touches its other face.
    skin, margin = 2 * CONTACT, MESH_DEFLECTION + slack(body, backing)
    rooms = [
        landing[0] - skin
        for moving, fixed in pairs
        if (landing := travel(moving.buffer(-skin, join_style="mitre"), fixed, way, margin))
    ]
    room = min((each for each in rooms if each >= -CONTACT), default=math.inf)
    return as_gap(room) if room <= reach + CONTACT else None


def as_gap(distance: float) -> float:
    """The distance between two bodies, or 0 if they touch."""
    return distance if distance > CONTACT else 0.0


def _crossings(outline: NDArray[np.float64], r: float) -> NDArray[np.float64]:
    r0, z0, r1, z1 = outline[(outline[:, 0] < r) != (outline[:, 2] < r)].T
    heights: NDArray[np.float64] = z0 + (z1 - z0) * (r - r0) / (r1 - r0)
    return heights


def shadow(centre: Point, rod: Bore) -> Polygon:
    """What the rod sweeps in a turn."""
    r = math.hypot(*centre)
    return rectangle((max(0, r - rod.diameter / 2), r + rod.diameter / 2), (rod.low, rod.high))


def nearest_between(a: Region, b: Region) -> Point:
    """The middle of the narrowest gap between two regions, or a point where they meet."""
    if a.intersects(b):
        return point_in(a.intersection(b))
    middle = shortest_line(a, b).centroid
    return middle.x, middle.y


def strikes(body: Body, centre: Point, rod: Bore) -> Point | None:
    """Where the rod meets material, if it does."""
    left, bottom, right, top = body.swept.bounds
    r, reach = math.hypot(*centre), rod.diameter / 2
    if r + reach <= left or r - reach >= right or rod.high <= bottom or rod.low >= top:
        return None
    for low, high in _outside_holes(body, centre, rod):
        piece = Bore(rod.diameter, low, high)
        where = _in_shadow(body.swept, round(r, 9), piece, slack(body))
        if where and (body.probe is None or body.probe.meets_rod(centre, piece)):
            return where
    return None


@lru_cache(maxsize=64)  # the screws of one circle share a shadow
def _in_shadow(region: Region, r: float, rod: Bore, thicker_than: float) -> Point | None:
    return overlap(region, shadow((r, 0), rod), thicker_than)


def widest_bare_arc(body: Body, r: Span, z: Span) -> float:
    """The widest arc of this band with none of the body in it, in degrees. It errs high."""
    if body.probe is None or overlap(body.core, rectangle(r, z), OFF_FACE):
        return 0.0
    middle, rod = (r[0] + r[1]) / 2, Bore(abs(r[1] - r[0]), *sorted(z))
    angles = spaced(max(360, math.ceil(2 * math.tau * middle / max(rod.diameter, 1))))
    met = [angle for angle in angles if body.probe.meets_rod(polar(middle, angle), rod)]
    # A rod still meets the body when its centre is half its width past either end of the metal.
    rod_width = 2 * math.degrees(math.asin(rod.diameter / 2 / middle))
    return widest_gap(met) + rod_width


def widest_gap(degrees: list[float]) -> float:
    """The widest gap between angles round a circle, in degrees."""
    rising = sorted(angle % 360 for angle in degrees)
    return max(b - a for a, b in pairwise([*rising, rising[0] + 360])) if rising else 360


def _outside_holes(body: Body, centre: Point, rod: Bore) -> list[Span]:
    """The lengths of the rod that lie in no hole wide enough for it."""
    roomy = sorted(
        (bore.low, bore.high)
        for hole in body.holes
        if (off_centre := hole.offset(centre)) < max(hole.bores).diameter
        for bore in hole.bores
        if rod.diameter / 2 + off_centre <= bore.diameter / 2 + slack(body)
    )
    spans, start = [], rod.low
    for low, high in (*roomy, (rod.high, rod.high)):
        if min(low, rod.high) - start > slack(body):
            spans.append((start, min(low, rod.high)))
        start = max(start, high)
    return spans


def clash(a: Body, b: Body) -> Point | None:
    """A point where two bodies share volume, if they do."""
    where = overlap(a.swept, b.swept, slack(a, b))
    # Sweeps that overlap prove a clash only for round parts. For others, ask the solids.
    if where and a.probe and b.probe and not a.probe.overlaps(b.probe):
        return None
    return where
