"""Where a mesh may be round: the arcs on the edges of its flat faces, and bare tubes."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.optimize import least_squares

from crbgeom.measure.space import Array, Axis, frame, share_of_turn, transformed
from crbgeom.measure.triangle_mesh import Indices, Mask, TriangleMesh

# A polygon of ten or more sides stands for a circle. One of fewer was drawn as a polygon...
WIDEST_STEP = math.radians(37)
# ...unless its sides are this short, in mm: OpenSCAD draws an M3 hole with five or six.
_SHORT_SIDE = 2.1
_FEWEST_POINTS = 5
# A corner that turns by less than this, in radians, is only a point on a straight edge.
_STRAIGHT = 3e-3
# Exporters divide an arc evenly, so sides that differ by more than this share are another curve's.
_UNEVEN = 0.05


class FittedArc(NamedTuple):
    """Points on a circle, with the triangles that may continue it as a round face."""

    axis: Axis
    radius: float
    step: float  # the angle between its points
    sweep: float  # the angle that it covers
    points: Array
    seeds: Indices


def fit_circle(plan: Array) -> tuple[Array, float, float]:
    """The centre and radius of the best circle through 2D points, and the worst point's miss."""
    mean = plan.mean(axis=0)
    offsets = plan - mean
    terms = np.column_stack([2 * offsets, np.ones(len(plan))])
    centre = np.linalg.lstsq(terms, (offsets**2).sum(axis=1))[0][:2]
    radii = np.hypot(*(offsets - centre).T)
    return mean + centre, float(radii.mean()), float(np.abs(radii - radii.mean()).max())


def arcs_of(mesh: TriangleMesh, flat: Indices, normal: Array) -> Iterator[FittedArc]:
    """The arcs and circles in the outline of one flat face."""
    to_z = frame(Axis(mesh.triangles[flat[0], 0], normal))
    for vertices, beyond in _outlines(mesh, flat):
        plan = transformed(mesh.vertices[vertices], to_z)[:, :2]
        corners = np.flatnonzero(np.abs(_turns(plan)) > _STRAIGHT)
        if len(corners) < _FEWEST_POINTS:
            continue
        for run, centre, radius in _round_runs(plan[corners], mesh.tolerance):
            own = corners[run]
            chords = np.hypot(*np.diff(plan[own], axis=0).T)
            steps = 2 * np.arcsin(np.minimum(chords / (2 * radius), 1))
            axis = Axis((np.array([*centre, 0.0]) - to_z[:3, 3]) @ to_z[:3, :3], normal)
            step, sweep = float(np.median(steps)), float(steps.sum())
            yield FittedArc(
                axis, radius, step, sweep, mesh.vertices[vertices[own]], beyond[own[:-1]]
            )


def _outlines(mesh: TriangleMesh, flat: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Each loop round a face: its vertices, and the triangle beyond the edge that leaves each."""
    rows, edges = np.nonzero(~np.isin(mesh.neighbours[flat], flat))
    tails, heads = mesh.corners[flat[rows], edges], mesh.corners[flat[rows], (edges + 1) % 3]
    beyond = mesh.neighbours[flat[rows], edges]
    following = np.empty(len(tails), dtype=np.intp)
    following[np.argsort(heads)] = np.argsort(tails)
    unused = dict(enumerate(following.tolist()))
    for first in range(len(tails)):
        loop, edge = [], first
        while edge in unused:
            loop.append(edge)
            edge = unused.pop(edge)
        if len(loop) >= _FEWEST_POINTS:
            yield tails[loop], beyond[loop]


def _turns(plan: Array) -> Array:
    """The angle by which a closed outline turns at each point."""
    sides = (np.roll(plan, -1, axis=0) - plan) @ np.array([1, 1j])
    return np.asarray(np.angle(sides * np.roll(sides, 1).conj()))


def _round_runs(plan: Array, tolerance: float) -> Iterator[tuple[Indices, Array, float]]:
    """The stretches of a closed outline that lie on circles, each with its centre and radius."""
    count, turns = len(plan), _turns(plan)
    sides = np.hypot(*(np.roll(plan, -1, axis=0) - plan).T)
    is_sharp = np.abs(turns) > WIDEST_STEP
    if not is_sharp.any() or sides.max() < _SHORT_SIDE:
        centre, radius, miss = fit_circle(plan)
        if miss < tolerance:
            yield np.arange(count + 1) % count, centre, radius
            return
    is_uneven = np.abs(sides - np.roll(sides, 1)) > _UNEVEN * sides + 2 * tolerance
    is_uneven |= np.abs(turns - np.roll(turns, 1)) > 4 * _UNEVEN * np.abs(turns) + _STRAIGHT

    def runs(stretch: Indices, breaks: list[Mask]) -> Iterator[tuple[Indices, Array, float]]:
        if len(stretch) < _FEWEST_POINTS:
            return
        centre, radius, miss = fit_circle(plan[stretch])
        if miss < tolerance and not is_sharp[stretch[1:-1]].any():
            yield stretch, centre, radius
        elif breaks:
            cuts = [0, *(1 + np.flatnonzero(breaks[0][stretch[1:-1]])).tolist(), len(stretch) - 1]
            for start, end in pairwise(cuts):
                yield from runs(stretch[start : end + 1], breaks[1:])

    start = int(is_sharp.argmax() if is_sharp.any() else is_uneven.argmax())
    yield from runs((start + np.arange(count + 1)) % count, [is_sharp, is_uneven])


def tube_of(mesh: TriangleMesh, patch: Indices) -> FittedArc | None:
    """The patch as a cylinder, if it is one. A cross hole has no arc on any flat face."""
    normals, points = mesh.normals[patch], mesh.points_of(patch)
    if len(points) < 2 * _FEWEST_POINTS:
        return None
    spreads, directions = np.linalg.eigh(normals.T @ mesh.area_vectors[patch])
    # A cylinder's normals fan out in one plane.
    if spreads[0] > 0.05 * spreads[1] or spreads[1] < 0.05 * spreads[2]:
        return None
    to_z = frame(Axis(points.mean(axis=0), directions[:, 0]))
    local = transformed(points, to_z)
    centre, radius, miss = fit_circle(local[:, :2])
    is_prism = spreads[0] < 1e-6 * spreads[1]
    if miss > mesh.tolerance and is_prism:
        # A prism that was cut as a mesh has points on its sides, which are inside the circle.
        outline = shapely.MultiPoint(local[:, :2]).convex_hull.simplify(2 * mesh.tolerance)
        corners = shapely.get_coordinates(outline)[:-1]
        corners = corners[np.abs(_turns(corners)) > 10 * _STRAIGHT]
        if len(corners) >= _FEWEST_POINTS:
            centre, radius, miss = fit_circle(corners)
    if miss > 0.2 * radius:
        return None

    def misses(guess: Array) -> Array:
        direction = np.array([*guess[2:4], 1.0])
        axis = Axis(np.array([*guess[:2], 0.0]), direction / np.linalg.norm(direction))
        return np.asarray(axis.away(local) - guess[4])

    # Skewed facets tilt the normals, so the axis is corrected to fit the points.
    guess = np.array([*centre, 0.0, 0.0, radius])
    if miss > mesh.tolerance / 10 and not is_prism:
        guess = least_squares(misses, guess, loss="soft_l1", f_scale=mesh.tolerance, max_nfev=30).x
    bends = mesh.bends[patch][np.isin(mesh.neighbours[patch], patch)]
    step = float(np.percentile(bends, 90))
    sag = guess[4] * (1 - math.cos(step / 2))
    if np.abs(misses(guess)).max() > sag + mesh.tolerance:
        return None
    direction = np.array([*guess[2:4], 1.0]) @ to_z[:3, :3]
    point = (np.array([*guess[:2], 0.0]) - to_z[:3, 3]) @ to_z[:3, :3]
    axis = Axis(point, direction / np.linalg.norm(direction))
    sweep = math.tau * share_of_turn(transformed(points, frame(axis)))
    return FittedArc(axis, float(guess[4]), step, sweep, points, patch)
