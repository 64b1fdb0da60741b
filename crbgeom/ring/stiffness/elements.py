"""The stiffness of a round part against tilt, by finite elements of its section alone.

Under a moment or a radial load, a round part moves by U cos(φ) radially, V sin(φ) round the
circle and W cos(φ) axially. U, V and W depend only on r and z, so nine-node ring elements in the
section describe the whole part. Lengths are in mm and forces in N.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from shapely import contains_xy

from crbgeom.geometry.body import Hole, Region
from crbgeom.geometry.materials import Material
from crbgeom.geometry.plane import Span, edges
from crbgeom.geometry.section import Point
from crbgeom.rating.formulas import Array

# Faces closer than this, in mm, share one grid line.
SAME_GRID_LINE = 0.02

# A square foot brings its load into the round body at four places, which a ring element cannot
# show. Its corners count with this share of their stiffness, found by comparing with solid models.
_CORNER_ALLOWANCE = 0.4

# The largest faces each get a grid line. Smaller features count by the metal that they remove.
_MOST_FACES = 8
_CELLS_ACROSS = 8
_MOST_CELLS_BETWEEN_LINES = 8

Mask = NDArray[np.bool_]

# The directions in which a node moves.
RADIAL, HOOP, AXIAL = BONDED = (0, 1, 2)
# The rows and columns of a part's stiffness matrix: the ring's shift and its tilt about the
# bearing's centre, and the largest axial movement of the circle of flange screws.
SHIFT, TILT, SCREWS = range(3)

# Air in a cell that also holds metal has this share of the stiffness, so that no node is loose.
_AIR = 1e-6


class Quadrature(NamedTuple):
    """Points from 0 to 1 along a cell's side, and the share of the side that each stands for."""

    points: Array
    weights: Array


GAUSS = Quadrature(0.5 + math.sqrt(0.15) * np.array([-1.0, 0, 1]), np.array([5.0, 8, 5]) / 18)
# Three samples in the strip of each Gauss point.
_SAMPLE_WIDTHS = np.repeat(GAUSS.weights / 3, 3)
SAMPLES = Quadrature(np.cumsum(_SAMPLE_WIDTHS, dtype=float) - _SAMPLE_WIDTHS / 2, _SAMPLE_WIDTHS)


def grid_lines(region: Region, axis: int, required: Iterable[float]) -> Array:
    """The radii (axis 0) or the heights (axis 1) of the grid, through the `required` ones."""
    bounds = region.bounds
    low, high = bounds[axis], bounds[axis + 2]
    faces: dict[float, float] = {}
    for edge in edges(region).tolist():
        if abs(edge[axis] - edge[axis + 2]) < SAME_GRID_LINE / 10:
            place = round(edge[axis], 3)
            faces[place] = faces.get(place, 0) + math.dist(edge[:2], edge[2:])
    largest = sorted(faces, key=lambda place: (-faces[place], place))[:_MOST_FACES]

    kept = [low, high]
    for place in (*required, *largest):
        if low < place < high and all(abs(place - line) > SAME_GRID_LINE for line in kept):
            kept.append(place)
    cell = min(bounds[2] - bounds[0], bounds[3] - bounds[1]) / _CELLS_ACROSS
    cell = max(cell, (high - low) / (4 * _CELLS_ACROSS))
    return np.concatenate([*(_divided(*gap, cell) for gap in pairwise(sorted(kept))), [high]])


def metal_shares(
    region: Region, corners: Region | None, holes: Sequence[Hole], radii: Array, heights: Array
) -> Array:
    """From 0 to 1, indexed by row, column, sample in z and sample in r.

    `corners` is the part of the region where there are only the four corners of a square plate.
    """
    r, z = (
        (lines[:-1, None] + np.diff(lines)[:, None] * SAMPLES.points).ravel()
        for lines in (radii, heights)
    )
    left = np.ones((z.size, r.size))
    circles = Counter((round(hole.r, 3), bore) for hole in holes for bore in hole.bores)
    for (centre, bore), count in circles.items():
        chord = 2 * np.sqrt(np.maximum(bore.diameter**2 / 4 - (r - centre) ** 2, 0))
        left -= np.outer((bore.low < z) & (z < bore.high), count * chord / (math.tau * r))
    if corners:
        cut_off = 4 / math.pi * np.arccos(np.minimum(corners.bounds[0] / r, 1))
        in_corners = contains_xy(corners, r[None, :], z[:, None])
        left = np.where(in_corners, _CORNER_ALLOWANCE * (left - cut_off), left)
    metal = contains_xy(region, r[None, :], z[:, None]) * np.maximum(left, 0)
    count = len(SAMPLES.points)
    by_cell = metal.astype(float).reshape(len(heights) - 1, count, len(radii) - 1, count)
    return by_cell.transpose(0, 2, 1, 3)


def _divided(low: float, high: float, cell: float) -> Array:
    """Lines from `low` to just before `high`, closer at the ends, where the stress changes most."""
    count = min(math.ceil((high - low) / cell), _MOST_CELLS_BETWEEN_LINES)
    fractions: Array = (1 - np.cos(math.pi * np.arange(count) / count)) / 2
    return low + (high - low) * fractions


class Restraint(NamedTuple):
    """A face that is held to the ground or to the rigid ring, in these directions."""

    r: Span
    z: Span
    directions: tuple[int, ...]
    held_to: Literal["ground", "ring"]


class RoundPart(NamedTuple):
    """A section in one piece, and how it is held."""

    region: Region
    holes: tuple[Hole, ...]
    material: Material
    supports: tuple[Restraint, ...]
    screws: Point | None = None  # where the flange's screws pull on it
    corners: Region | None = None  # where the region is only the corners of a square plate


def part_stiffness(part: RoundPart) -> Array:
    """The 3 x 3 stiffness matrix for SHIFT, TILT and SCREWS."""
    radii = grid_lines(part.region, 0, [r for each in part.supports for r in each.r])
    heights = grid_lines(part.region, 1, [z for each in part.supports for z in each.z])
    shares = metal_shares(part.region, part.corners, part.holes, radii, heights)
    rows, columns = np.nonzero(shares.any(axis=(2, 3)))
    cells = np.array([radii[columns], np.diff(radii)[columns], np.diff(heights)[rows]])
    shares = np.maximum(shares[rows, columns], _AIR)
    # Gauss points would miss a thin sloping wall, so a cell with air in it takes every sample.
    cut = shares.min(axis=(1, 2)) <= _AIR
    at_gauss_points = shares[~cut].reshape(-1, 3, 3, 3, 3).mean(axis=(2, 4))
    matrices = np.empty((len(rows), 27, 27))
    matrices[~cut] = _element_matrices(cells[:, ~cut], at_gauss_points, GAUSS, part.material)
    matrices[cut] = _element_matrices(cells[:, cut], shares[cut], SAMPLES, part.material)

    # Nodes are numbered along r, one row after another.
    node_r, node_z = (each.ravel() for each in np.meshgrid(_nodes(radii), _nodes(heights)))
    width = 2 * len(radii) - 1
    corners = 2 * rows * width + 2 * columns
    nodes = corners[:, None] + (width * np.arange(3)[:, None] + np.arange(3)).ravel()
    in_metal = np.isin(np.arange(node_r.size), nodes)
    held, movements = _held(part, node_r, node_z, in_metal)
    freedoms = (3 * nodes[:, :, None] + np.arange(3)).reshape(len(nodes), -1)
    return _condensed(matrices, freedoms, rows, held, movements)


def _nodes(lines: Array) -> Array:
    """The grid lines and the middles between them."""
    return np.interp(np.arange(2 * len(lines) - 1) / 2, np.arange(len(lines)), lines)


def _element_matrices(cells: Array, shares: Array, rule: Quadrature, material: Material) -> Array:
    """A 27 x 27 matrix for each cell, which is given by its inner radius, width and height."""
    inside, width, height = cells
    t = rule.points
    count, points = len(inside), len(t) ** 2
    # The three quadratic shape functions and their slopes, indexed by point and node.
    shapes = np.array([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)]).T
    slopes = np.array([4 * t - 3, 4 - 8 * t, 4 * t - 1]).T
    r = np.tile(inside[:, None] + width[:, None] * t, len(t))
    over_r = np.kron(shapes, shapes) / r[:, :, None]
    by_r = np.kron(shapes, slopes) / width[:, None, None]
    by_z = np.kron(slopes, shapes) / height[:, None, None]

    # Indexed by element, point, strain, node and direction.
    strains = np.zeros((count, points, 6, 9, 3))
    for strain, terms in enumerate(
        [
            {RADIAL: by_r},
            {RADIAL: over_r, HOOP: over_r},
            {AXIAL: by_z},
            {RADIAL: by_z, AXIAL: by_r},
            {RADIAL: -over_r, HOOP: by_r - over_r},
            {HOOP: by_z, AXIAL: -over_r},
        ]
    ):
        for direction, term in terms.items():
            strains[:, :, strain, :, direction] = term
    by_point = strains.reshape(count, points, 6, 27)

    # Both cos² and sin² integrate to pi round the circle.
    areas = np.kron(rule.weights, rule.weights) * (width * height)[:, None]
    volumes = math.pi * r * areas * shares.reshape(count, points)
    stresses = _hookes_law(material) @ by_point * volumes[:, :, None, None]
    flat = count, 6 * points, 27
    matrices: Array = by_point.reshape(flat).transpose(0, 2, 1) @ stresses.reshape(flat)
    return matrices


def _hookes_law(material: Material) -> Array:
    """For the radial, hoop and axial strains, and then the three shears."""
    shear = material.modulus / (2 * (1 + material.poisson))
    law = np.diag([2.0, 2, 2, 1, 1, 1]) * shear
    law[:3, :3] += 2 * shear * material.poisson / (1 - 2 * material.poisson)
    return law


def _held(part: RoundPart, r: Array, z: Array, in_metal: Mask) -> tuple[Mask, Array]:
    """Which freedoms are held, and how far each moves for a unit SHIFT, TILT and SCREWS."""
    with_ring = np.zeros((r.size, 3, 3))
    with_ring[:, RADIAL, SHIFT], with_ring[:, HOOP, SHIFT] = 1, -1
    with_ring[:, :, TILT] = np.array([z, -z, -r]).T
    held, movements = np.zeros((r.size, 3), dtype=bool), np.zeros_like(with_ring)
    for support in part.supports:
        on_face = _within(r, support.r) & _within(z, support.z)
        for direction in support.directions:
            held[on_face, direction] = True
            if support.held_to == "ring":
                movements[on_face, direction] = with_ring[on_face, direction]
    if part.screws:
        distance = np.hypot(r - part.screws[0], z - part.screws[1])
        nearest = np.argmin(np.where(in_metal & ~held[:, AXIAL], distance, np.inf))
        held[nearest, AXIAL], movements[nearest, AXIAL, SCREWS] = True, 1
    return held.ravel(), movements.reshape(-1, 3)


def _within(values: Array, span: Span) -> Mask:
    return (values >= min(span) - SAME_GRID_LINE) & (values <= max(span) + SAME_GRID_LINE)


def _condensed(
    matrices: Array,
    freedoms: NDArray[np.int_],
    rows: NDArray[np.int_],
    held: Mask,
    movements: Array,
) -> Array:
    """Eliminate every free node, one row of elements at a time, so that each matrix is small."""
    # Three more columns for each element carry what its held freedoms do.
    spread = np.concatenate([np.eye(27) * ~held[freedoms][:, None], movements[freedoms]], axis=2)
    matrices = spread.transpose(0, 2, 1) @ matrices @ spread
    kept = held.size + np.arange(3)
    freedoms = np.hstack([freedoms, np.tile(kept, (len(freedoms), 1))])
    free = np.append(~held, [False] * 3)
    last_row = np.zeros(free.size, dtype=int)
    np.maximum.at(last_row, freedoms, rows[:, None])

    front: NDArray[np.int_] = kept
    stiffness: Array = np.zeros((3, 3))
    for row in np.unique(rows):
        here = freedoms[rows == row]
        active = np.union1d(front, here)
        places = np.searchsorted(active, here)
        cells = (places[:, :, None] * active.size + places[:, None, :]).ravel()
        sums = np.bincount(cells, matrices[rows == row].ravel(), active.size**2)
        strip: Array = np.asarray(sums, dtype=float).reshape(active.size, active.size)
        earlier = np.searchsorted(active, front)
        strip[np.ix_(earlier, earlier)] += stiffness

        needed = (last_row[active] > row) & free[active] | (active >= held.size)
        done = free[active] & ~needed
        coupling = strip[np.ix_(done, needed)]
        relief = coupling.T @ np.linalg.solve(strip[np.ix_(done, done)], coupling)
        front, stiffness = active[needed], strip[np.ix_(needed, needed)] - relief
    return stiffness
