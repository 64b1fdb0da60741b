"""The angles at which a part on the inner ring meets a part on the outer ring.

Both parts are cut by many circles about the axis. On each circle each part fills some arcs, and
the parts meet at every turn that brings an arc of one onto an arc of the other.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from shapely import get_coordinates

from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import Span, pieces
from crbgeom.geometry.precision import CONTACT, SAME_LENGTH

Array = NDArray[np.float64]

FULL_TURN = 360.0
# Faces that slide on each other meet too, so each circle is also compared with circles this far
# beside it and above it, in mm. The first is more than the error of a mesh.
_BESIDE = 0.05
_ABOVE = 1.5 * CONTACT
# Circles lie at the corners of the sections, and at this many even steps between them.
_RADIUS_STEPS = 48
_HEIGHT_STEPS = 6
_MOST_CORNERS = 48


class Swinging(NamedTuple):
    """A body, with a way to cut it. One with no `outline` is round."""

    body: Body
    outline: Callable[[float], Array] | None  # as `Probe.outline`
    is_assumed: bool = False  # whether it may not be there at all


def blocked_arcs(inner: Swinging, outer: Swinging) -> list[Span]:
    """The turns of the inner part, anticlockwise in degrees, at which it meets the outer part."""
    everywhere = [(0.0, FULL_TURN)]
    a, b = inner.body, outer.body
    if inner.outline is None or outer.outline is None or a.core.intersects(b.core):
        return everywhere
    grown = (body.swept.buffer(_BESIDE, join_style="mitre") for body in (a, b))
    corners = np.vstack([get_coordinates(body.swept) for body in (a, b)])
    arcs: list[Span] = []
    for zone in pieces(next(grown).intersection(next(grown))):
        left, low, right, high = zone.bounds
        for z, way in zip(
            *_samples(low, high, corners[:, 1], _ABOVE - CONTACT, _HEIGHT_STEPS), strict=True
        ):
            ours, theirs = inner.outline(z), outer.outline(z)
            # Just short of a corner, the other part may lie just beyond it.
            beyond = outer.outline(z + way * _ABOVE) if way else theirs[:0]
            bends = np.hypot(*np.vstack([ours, theirs, beyond]).reshape(-1, 2).T)
            radii, _ = _samples(max(left, _BESIDE * 2), right, bends, _BESIDE / 2, _RADIUS_STEPS)
            own = _filled_arcs(ours, radii)
            if not len(own):
                continue
            beside = _filled_arcs(theirs, np.concatenate([radii, radii + _BESIDE, radii - _BESIDE]))
            beside[:, 0] %= len(radii)
            met = _meetings(own, np.vstack([beside, _filled_arcs(beyond, radii)]))
            if (arcs := joined([*arcs, *met])) == everywhere:
                return arcs
    # The sections meet, so if no circle shows where, no angle can be called free.
    return arcs or everywhere


def joined(arcs: Iterable[Span]) -> list[Span]:
    """The same angles as separate arcs between 0 and 360, in rising order."""
    unwrapped = []
    for start, end in arcs:
        first = start % FULL_TURN
        last = first + min(end - start, FULL_TURN)
        unwrapped.append((first, min(last, FULL_TURN)))
        if last > FULL_TURN:
            unwrapped.append((0.0, last - FULL_TURN))
    whole: list[Span] = []
    for start, end in sorted(unwrapped):
        if whole and start <= whole[-1][1] + 1e-6:
            whole[-1] = whole[-1][0], max(end, whole[-1][1])
        else:
            whole.append((start, end))
    return whole


def free_arcs(blocked: Iterable[Span]) -> Iterator[Span]:
    """The arcs between blocked ones. The last may run past 360."""
    arcs = joined(blocked)
    next_starts = [start for start, _ in arcs[1:]] + [start + FULL_TURN for start, _ in arcs[:1]]
    for (_, end), start in zip(arcs, next_starts, strict=True):
        if start > end + 1e-6:
            yield end, start


def _samples(
    low: float, high: float, corners: Array, offset: float, steps: int
) -> tuple[Array, Array]:
    """Places between two ends, and for each the way to the corner that it is beside, or 0."""
    inside = np.unique(corners[(corners > low) & (corners < high)].round(4))
    if len(inside) > _MOST_CORNERS:
        inside = inside[np.linspace(0, len(inside) - 1, _MOST_CORNERS).round().astype(int)]
    even = low + (high - low) * (np.arange(steps) + 0.4871) / steps
    ways = np.repeat([0.0, 1.0, -1.0], [steps, len(inside), len(inside)])
    return np.concatenate([even, inside - offset, inside + offset]), ways


def _filled_arcs(outline: Array, radii: Array) -> Array:
    """Where each circle lies in material: rows of the circle's index, a start and an end angle."""
    starts, runs = outline[:, 0], outline[:, 1] - outline[:, 0]
    square = np.maximum((runs * runs).sum(axis=1), 1e-24)
    middle = -(starts * runs).sum(axis=1) / square
    nearest = starts + middle[:, None] * runs
    closest = (nearest * nearest).sum(axis=1)
    # Each segment is tried only against the few circles that it can reach.
    reached = np.hypot(outline[..., 0], outline[..., 1])
    least = np.where((middle > 0) & (middle < 1), np.sqrt(closest), reached.min(axis=1))
    segments, tried = _in_ranges(radii, least - SAME_LENGTH, reached.max(axis=1) + SAME_LENGTH)
    half_chord = (radii[tried] ** 2 - closest[segments]) / square[segments]
    crossings = []
    for way in (-1, 1):  # With material on its left, a segment that runs outwards starts an arc.
        share = middle[segments] + way * np.sqrt(half_chord.clip(min=0))
        hits = (half_chord > 0) & (share >= 0) & (share < 1)
        x, y = (starts[segments[hits]] + share[hits, None] * runs[segments[hits]]).T
        angles = np.degrees(np.arctan2(y, x))
        crossings.append(np.column_stack([tried[hits], angles, np.full(len(angles), way)]))
    rows = np.vstack(crossings)
    circles, angles, ways = rows[np.lexsort((rows[:, 1], rows[:, 0]))].T
    following = np.arange(len(circles)) + 1
    is_last = following == np.searchsorted(circles, circles, side="right")
    following[is_last] = np.searchsorted(circles, circles[is_last])
    ends = angles[following] + FULL_TURN * is_last
    arcs = np.column_stack([circles, angles, ends])[ways > 0]

    uncrossed = np.setdiff1d(np.arange(len(radii)), circles)
    whole = uncrossed[_is_in_material(outline, radii[uncrossed])]
    full = np.column_stack([whole, np.zeros(len(whole)), np.full(len(whole), FULL_TURN)])
    return np.vstack([arcs, full])


def _is_in_material(outline: Array, radii: Array) -> NDArray[np.bool_]:
    """Counts the walls along a ray from the axis, at an angle that no designer would choose."""
    along, across = outline @ (math.cos(1), math.sin(1)), outline @ (-math.sin(1), math.cos(1))
    crosses = (across[:, 0] > 0) != (across[:, 1] > 0)
    (x0, x1), (y0, y1) = along[crosses].T, across[crosses].T
    walls = x0 + (x1 - x0) * y0 / (y0 - y1)
    return np.asarray((walls > radii[:, None]).sum(axis=1) % 2 == 1)


def _meetings(inner: Array, outer: Array) -> list[Span]:
    i, j = _in_ranges(outer[:, 0], inner[:, 0], inner[:, 0])
    starts, ends = outer[j, 1] - inner[i, 2], outer[j, 2] - inner[i, 1]
    # Most circles give much the same arc, so those that overlap are joined here at once.
    order = np.argsort(starts)
    starts, ends = starts[order], np.maximum.accumulate(ends[order])
    is_first = np.r_[True, starts[1:] > ends[:-1]][: len(starts)]
    return list(zip(starts[is_first].tolist(), ends[np.roll(is_first, -1)].tolist(), strict=True))


def _in_ranges(
    values: Array, lows: Array, highs: Array
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The index of a range and the index of a value, for each value that lies in each range."""
    order = np.argsort(values)
    firsts = np.searchsorted(values[order], lows)
    counts = np.searchsorted(values[order], highs, side="right") - firsts
    ranges = np.repeat(np.arange(len(lows)), counts)
    steps = np.arange(len(ranges)) - (np.cumsum(counts) - counts)[ranges]
    return ranges, order[firsts[ranges] + steps]
