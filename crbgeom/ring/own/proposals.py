"""The rings that some parts were made for, and which part is which, by their seats and holes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

from crbgeom.catalog import SIDES, Ring, Side, sizes
from crbgeom.catalog.index import Catalogs
from crbgeom.errors import InputError
from crbgeom.measure.bolt_circles import ON_PATTERN, circle_axes, circles_about, plan_of
from crbgeom.measure.cylinders import find_cylinders
from crbgeom.measure.holes import find_holes
from crbgeom.measure.survey import Survey
from crbgeom.ring.design.sides import FLANGE, HOLDER, outward
from crbgeom.ring.interface import LOOSEST_SEAT
from crbgeom.ring.own.find_seats import SeatFinder, Seating
from crbgeom.wording import with_and

# On the diameter: a bore as tight as this may still have been drawn for that bearing.
TIGHTEST_SEAT = -0.05
# A place says less than this if it is only a cylinder of the right diameter.
_TELLING = 2
_MOST_NAMED = 4
_MOST_SIZES = 5


class Proposal(NamedTuple):
    """The rings of one size and one pattern of holes, and the places that suit them."""

    rings: tuple[Ring, ...]
    seats: tuple[Seating, ...]

    @property
    def likeness(self) -> float:
        return sum(seat.likeness for seat in self.seats)

    def __str__(self) -> str:
        first, names = self.rings[0], list(dict.fromkeys(ring.name for ring in self.rings))
        if names[_MOST_NAMED:]:
            names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} more"]
        return f"{with_and(names)} ({first.d:g} × {first.D:g} × {first.B:g})"


def proposals(
    parts: Sequence[Survey], catalogs: Catalogs = (), least: float = _TELLING
) -> list[Proposal]:
    """The rings that have a seat or a bolt circle on these parts, the best first."""
    alike: dict[object, list[Ring]] = defaultdict(list)
    for ring in (size for size in sizes(catalogs=catalogs) if isinstance(size, Ring)):
        circles = tuple(c and (c.count, c.pcd) for c in map(ring.holes, SIDES))
        if ring.mounting == "clamped" or all(circles):
            alike[ring.d, ring.D, ring.B, circles].append(ring)
    features = [_Features.of(part) for part in parts]
    found = []
    for rings in alike.values():
        best = (
            max(_seats(features, rings[0], side), key=lambda seat: seat.likeness, default=None)
            for side in SIDES[::-1]
        )
        seats = tuple(seat for seat in best if seat)
        if any(seat.likeness >= least for seat in seats):
            found.append(Proposal(tuple(rings), seats))
    return sorted(found, key=lambda each: -each.likeness)


def described(found: Sequence[Proposal]) -> str:
    """The best few, one to a line, each with the places that it would fit."""
    return "".join(
        f"\n  {each}: " + "; ".join(f"{seat} on {seat.part.name}" for seat in each.seats)
        for each in found[:_MOST_SIZES]
    )


class _Features(NamedTuple):
    """What a part has, by which most rings are ruled out at once."""

    part: Survey
    diameters: dict[Side, list[float]]
    circles: list[tuple[int, float]]

    @classmethod
    def of(cls, part: Survey) -> "_Features":
        cylinders, holes = find_cylinders(part), find_holes(part)
        diameters = {
            s: [c.diameter for c in cylinders if c.concave == (s == "outer")] for s in SIDES
        }
        circles = [
            circle
            for axis in circle_axes(holes, 0, part.box_size)
            for circle in circles_about(
                plan_of([h for h in holes if h.axis.is_parallel(axis)], axis)
            )
        ]
        return cls(part, diameters, circles)


def _seats(features: Sequence[_Features], ring: Ring, side: Side) -> Iterator[Seating]:
    for part, diameters, circles in features:
        if holes := ring.holes(side):
            is_possible = any(
                n >= holes.count and abs(pcd - holes.pcd) < ON_PATTERN for n, pcd in circles
            )
        else:
            plays = (outward(side) * (each - ring.diameter(side)) for each in diameters[side])
            is_possible = any(TIGHTEST_SEAT <= play <= LOOSEST_SEAT for play in plays)
        if is_possible:
            yield from (s for s in SeatFinder(part, ring, side).for_holder() if s.likeness)


def roles_of(files: Mapping[str, Sequence[Survey]], ring: Ring) -> dict[str, str]:
    """For each role, the label of the file that plays it. Every file gets one."""
    tables = (HOLDER, FLANGE) if ring.mounting == "clamped" else (HOLDER,)
    sides = {table[side]: side for table in tables for side in SIDES[::-1]}
    by_flags = f"Say which is which, with {with_and([_flag(role) for role in sides])}."
    if len(files) > len(sides):
        raise InputError(
            f"{ring.name} is held by {len(sides)} parts, but {len(files)} files are given. "
            "Export them as one assembly, and check that."
        )
    likeness = {
        (label, role): max(_likeness(parts, ring, role, side), default=0.0)
        for label, parts in files.items()
        for role, side in sides.items()
    }
    for label in files:
        if not any(likeness[label, role] for role in sides):
            raise InputError(
                f"{label} has no seat, bolt circle or pressing face for {ring.name}. "
                "Check the designation, or leave that file out."
            )

    def score(roles: Sequence[str]) -> tuple[bool, float]:
        each = [likeness[pair] for pair in zip(files, roles, strict=True)]
        return all(each), sum(each)

    best, *rest = sorted(permutations(sides, len(files)), key=score, reverse=True)
    if not score(best)[0] or (rest and score(rest[0]) == score(best)):
        raise InputError(
            f"The shapes of {with_and(list(files))} leave their roles open. {by_flags}"
        )
    return dict(zip(best, files, strict=True))


def _likeness(parts: Sequence[Survey], ring: Ring, role: str, side: Side) -> Iterator[float]:
    find = SeatFinder.for_holder if role == HOLDER[side] else SeatFinder.for_flange
    return (seat.likeness for part in parts for seat in find(SeatFinder(part, ring, side)))


def _flag(role: str) -> str:
    return f"--{role.replace('_', '-')}"
