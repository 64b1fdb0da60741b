"""Where a linear table stands on a user's part, found from its base's hole pattern."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, compress
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from crbgeom.catalog.table_record import Table, table_screw
from crbgeom.errors import InputError
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.measure.holes import DrilledHole
from crbgeom.measure.space import (
    Array,
    Axis,
    clusters,
    frame,
    spoken,
    spoken_direction,
    transformed,
    turn,
)

# Points in a face, as complex numbers x + iy, so that a multiplication turns them.
Plan = NDArray[np.complex128]

# In screw diameters. A hole of the wrong size must still be found, so that it can be reported.
_NARROWEST, _WIDEST = 0.5, 2.5
# The pattern is laid on the part by this many of its pairs, in case some holes are missing.
_ANCHORS = 8
# In mm: a hole this near its place was meant to be there.
_ON_PLACE = 0.05
# Every pair of a face's holes is tried. A metre-square optical breadboard has 1600.
MOST_HOLES = 2000


class Likeness(NamedTuple):
    """How many of the pattern's holes agree in each respect. The greater tuple is the likelier."""

    found: int
    facing: int
    sized: int
    on_place: int


@dataclass(frozen=True, eq=False)
class TableSeat:
    """One place on the part where the table could stand."""

    to_table: Array  # the 4 x 4 move from the part's frame to the table's
    holes: frozenset[DrilledHole]
    likeness: Likeness

    @property
    def middle(self) -> Array:
        return -self.to_table[:3, :3].T @ self.to_table[:3, 3]

    @property
    def up(self) -> Array:
        return self.to_table[2, :3]

    @property
    def is_in_frame(self) -> bool:
        """Whether the part was drawn where the table's own model lands on it."""
        return bool(np.allclose(self.to_table, np.eye(4), atol=CAD_ACCURACY))

    def __str__(self) -> str:
        travel = spoken_direction(self.to_table[0, :3]).lstrip("+")
        return (
            f"centred on {spoken(self.middle)}, facing {spoken_direction(self.up)} "
            f"and travelling along {travel}"
        )


class _Mouth(NamedTuple):
    hole: DrilledHole
    outward: Axis  # from the middle of the opening
    diameter: float


def find_seats(table: Table, holes: list[DrilledHole]) -> list[TableSeat]:
    """The likeliest places, in a fixed order. Each has at least half of the pattern."""
    screw = table_screw(table.base_screw).diameter
    mouths = [
        mouth
        for hole in holes
        if _NARROWEST * screw <= hole.diameter <= _WIDEST * screw
        for mouth in _mouths(hole)
    ]
    seats = [seat for face in _faces(mouths) for seat in _seats_on(table, face)]
    best = max((seat.likeness for seat in seats), default=None)
    return sorted(
        (seat for seat in seats if seat.likeness == best),
        key=lambda seat: (*(-seat.up[::-1].round(3)), *seat.middle.round(3)),
    )


def _mouths(hole: DrilledHole) -> Iterator[_Mouth]:
    low, high, axis = hole.bores[0], hole.bores[-1], hole.axis
    if hole.open_low:
        yield _Mouth(hole, Axis(axis.at(low.low), -axis.direction), low.diameter)
    if hole.open_high:
        yield _Mouth(hole, Axis(axis.at(high.high), axis.direction), high.diameter)


def _faces(mouths: list[_Mouth]) -> Iterator[list[_Mouth]]:
    """The mouths that lie in one plane and open the same way."""
    while mouths:
        first = mouths[0].outward
        alike = [
            mouth.outward.is_parallel(first) and mouth.outward.direction @ first.direction > 0
            for mouth in mouths
        ]
        levels = [(float(first.along(m.outward.point)), m) for m in mouths]
        for face in clusters(compress(levels, alike), lambda level: level[0]):
            yield [mouth for _, mouth in face]
        mouths = [mouth for mouth, taken in zip(mouths, alike, strict=True) if not taken]


def _seats_on(table: Table, face: list[_Mouth]) -> list[TableSeat]:
    if len(face) > MOST_HOLES:
        raise InputError(
            f"A face of the housing has over {MOST_HOLES} holes, which is the limit. "
            "Export only the part of it round the table."
        )
    to_face = frame(Axis(np.zeros(3), face[0].outward.direction))
    x, y, z = transformed(np.array([mouth.outward.point for mouth in face]), to_face).T
    pattern = np.array([complex(*centre) for centre in table.base_holes.centres])
    capture = table_screw(table.base_screw).diameter
    turns, middles = _trials(pattern, x + 1j * y, capture)
    nearest, offsets = _nearest(turns[:, None] * pattern + middles[:, None], x, y, capture)
    counts = (nearest >= 0).sum(axis=1)
    enough = max(2, len(pattern) / 2, counts.max(initial=0))

    best: dict[frozenset[int], tuple[Likeness, float, int]] = {}
    for trial in np.flatnonzero(counts >= enough):
        found = nearest[trial] >= 0
        used, off = frozenset(nearest[trial, found].tolist()), offsets[trial, found]
        ranked = _likeness(table, [face[i] for i in used], off), -float(off.max()), int(trial)
        best[used] = max(ranked, best.get(used, ranked))

    def seat(used: frozenset[int], likeness: Likeness, trial: int) -> TableSeat:
        shift = np.eye(4)
        shift[:3, 3] = -middles[trial].real, -middles[trial].imag, -z[min(used)]
        # The table is the same both ways round, so it takes the way nearer the part's own X.
        travel = complex(turns[trial])
        angle = cmath.phase(travel if (round(travel.real, 6), travel.imag) > (0, 0) else -travel)
        holes = frozenset(face[i].hole for i in used)
        return TableSeat(turn(-angle) @ shift @ to_face, holes, likeness)

    return [seat(used, likeness, trial) for used, (likeness, _, trial) in best.items()]


def _trials(pattern: Plan, holes: Plan, capture: float) -> tuple[Plan, Plan]:
    """Each turn and middle that lays a pair of the pattern on a pair of the holes."""
    steps = holes[None, :] - holes[:, None]
    distances = np.abs(steps)
    anchors = sorted(combinations(pattern, 2), key=lambda pair: -abs(pair[1] - pair[0]))
    turns, middles = [], []
    for start, end in anchors[:_ANCHORS]:
        first, second = np.nonzero(np.abs(distances - abs(end - start)) <= capture)
        turned = np.exp(1j * np.angle(steps[first, second] / (end - start)))
        turns.append(turned)
        middles.append((holes[first] + holes[second] - turned * (start + end)) / 2)
    return np.concatenate(turns), np.concatenate(middles)


def _nearest(wanted: Plan, x: Array, y: Array, capture: float) -> tuple[NDArray[np.intp], Array]:
    """For each wanted point, which hole is there (-1 if none) and how far off it is."""
    points = shapely.points(wanted.real.ravel(), wanted.imag.ravel())
    (asked, found), distances = shapely.STRtree(np.asarray(shapely.points(x, y))).query_nearest(
        points, max_distance=capture, return_distance=True, all_matches=False
    )
    nearest, offsets = np.full(wanted.size, -1), np.zeros(wanted.size)
    nearest[asked], offsets[asked] = found, distances
    return nearest.reshape(wanted.shape), offsets.reshape(wanted.shape)


def _likeness(table: Table, mouths: list[_Mouth], offsets: Array) -> Likeness:
    screw, tapped = table_screw(table.base_screw), table.counterbore is not None
    low, high = (
        (screw.minor - screw.pitch, screw.diameter) if tapped else (screw.diameter, screw.head)
    )
    return Likeness(
        found=len(mouths),
        # Screws come into a tapped base from behind, so a counterbore marks the far face.
        facing=sum(
            tapped or m.diameter < max(screw.head, m.hole.diameter + CAD_ACCURACY) for m in mouths
        ),
        sized=sum(
            low - CAD_ACCURACY <= mouth.hole.diameter <= high + CAD_ACCURACY for mouth in mouths
        ),
        on_place=int((offsets <= _ON_PLACE).sum()),
    )
