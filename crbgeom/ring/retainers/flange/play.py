"""How far a presser flange can move sideways, and the gaps that must still be open when it has.

Nothing centres a flange but its screws. The worst case has every hole at its largest and off its
place in the same direction, and every diameter at the limit that the sheet gives it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from crbgeom.catalog import ScrewSize
from crbgeom.geometry.practice import OFF_CENTRE, bearing_play, general_tolerance, wander
from crbgeom.ring.design.dimensions import FlangeDimensions, MountDimensions
from crbgeom.ring.design.sides import other, outward


class Gap(NamedTuple):
    """A radial gap between a flange and something that it must not touch."""

    flange: FlangeDimensions
    beside: str  # what it must not touch: "the shaft"
    nominal: float
    closes_by: float  # in the worst case
    diameter: float  # where it is


def flange_float(size: ScrewSize) -> float:
    """How far a flange's bore can lie off the seat's axis."""
    play = (size.medium - size.diameter) / 2
    # The sheets give the holes of each part a tolerance of position, on the diameter, of that play.
    # So the flange's holes and the holder's can each lie half of it off their place.
    off_position = play
    return play + general_tolerance(size.medium) / 2 + off_position


def step_clearance(size: ScrewSize) -> float:
    """The radial gap that a flange's step needs. Its sheet lets the step only widen that gap."""
    return flange_float(size) + OFF_CENTRE


def gaps(dims: MountDimensions) -> Iterator[Gap]:
    """Every radial gap of both flanges."""
    outer, inner = dims.outer_flange, dims.inner_flange
    if not (outer and inner):
        return
    ring, housing, shaft = outer.ring, dims.housing, dims.shaft
    for flange in (outer, inner):
        yield from _beside_own_ring(flange, dims.holder(flange.holds).seat)

    def between(flange: FlangeDimensions, name: str, diameter: float, moves: float) -> Gap:
        away = outward(flange.holds)
        closes_by = _float_of(flange) + moves + bearing_play(ring)
        return Gap(flange, name, away * (flange.shoulder - diameter) / 2, closes_by, diameter)

    if outer.side == inner.side:
        yield between(outer, "the inner flange", inner.shoulder, _float_of(inner))
        return
    head_is_inside = outer.side * (shaft.relieved - outer.top) < 0
    passing = max(shaft.shoulder, shaft.head if head_is_inside else 0)
    yield between(outer, "the shaft", passing, wander(passing))
    lip_is_beside = inner.side * (housing.relieved - inner.top) < 0
    opening = min(housing.shoulder, housing.bore) if lip_is_beside else housing.shoulder
    yield between(inner, "the housing", opening, wander(opening))


def _beside_own_ring(flange: FlangeDimensions, seat: float) -> Iterator[Gap]:
    ring, size = flange.ring, flange.fastening.circle.size
    away = outward(flange.holds)
    if flange.is_recessed:
        edge = ring.diameter(flange.holds)
        nominal = away * (flange.step - edge) / 2
        yield Gap(flange, f"the {flange.holds} ring's edge", nominal, step_clearance(size), edge)
    else:
        nominal = away * (seat - flange.step) / 2
        yield Gap(flange, "the edge of the seat", nominal, step_clearance(size), seat)
    # The other ring's face can reach as far as the pitch circle.
    nominal = away * (flange.shoulder - ring.pitch) / 2
    yield Gap(flange, f"the {other(flange.holds)} ring", nominal, _float_of(flange), ring.pitch)


def _float_of(flange: FlangeDimensions) -> float:
    return flange_float(flange.fastening.circle.size)
