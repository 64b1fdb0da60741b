"""Which of a part's candidate seats is meant, and what to say when there is none or several."""

from collections.abc import Sequence
from typing import TypeVar

from crbgeom.catalog import Ring, Side, sizes
from crbgeom.errors import InputError
from crbgeom.geometry.body import Body
from crbgeom.kernel.measure.bodies import measure
from crbgeom.kernel.measure.circles import circle_axes, circles_about, plan_of
from crbgeom.kernel.measure.seats import SeatFinder, Seating
from crbgeom.kernel.measure.space import frame, spoken
from crbgeom.kernel.measure.survey import DEFLECTION

T = TypeVar("T")

_MOST_LISTED = 8
_MOST_BEARINGS = 6
# On the diameter: a bore as loose as this may still have been drawn for that bearing.
_FITS = (-0.05, 0.5)


def in_order(seatings: list[Seating]) -> list[Seating]:
    """Likeliest first, and numbered the same on every run."""

    def key(seating: Seating) -> tuple[object, ...]:
        place = [*seating.face.point.round(2), *-seating.face.direction.round(2)]
        return seating.far_fetched, seating.rank, place

    return sorted(seatings, key=key)


def numbered(candidates: Sequence[object]) -> str:
    lines = [f"  {number}: {each}" for number, each in enumerate(candidates[:_MOST_LISTED], 1)]
    if len(candidates) > _MOST_LISTED:
        lines.append(f"  and {len(candidates) - _MOST_LISTED} more")
    return "\n".join(lines)


def pick(candidates: Sequence[T], role: str, number: int) -> T:
    if not 1 <= number <= len(candidates):
        raise InputError(f"--seat {role}={number} is not one of these:\n{numbered(candidates)}")
    return candidates[number - 1]


def ambiguous(problem: str, role: str, candidates: Sequence[object]) -> InputError:
    return InputError(
        f"{problem}:\n{numbered(candidates)}\nChoose one by its number, as in --seat {role}=2."
    )


def are_alike(seatings: Sequence[Seating]) -> bool:
    """Whether the rules would see the same part from each of them."""
    if len(seatings) == 1:
        return True
    bodies = (measure("", seating.part.moved(frame(seating.face))) for seating in seatings)
    first = next(bodies)
    return all(_is_alike(first, other) for other in bodies)


def _is_alike(a: Body, b: Body) -> bool:
    def drilled(body: Body) -> list[object]:
        holes = [(round(h.r, 2), h.bores, h.open_low, h.open_high) for h in body.holes]
        return [sorted(holes), sorted(passage[1:] for passage in body.passages)]

    differences = a.swept.symmetric_difference(b.swept), a.core.symmetric_difference(b.core)
    is_same_outline = all(each.buffer(-2 * DEFLECTION).is_empty for each in differences)
    return is_same_outline and drilled(a) == drilled(b)


def no_seat(label: str, finders: list[SeatFinder]) -> InputError:
    ring, side = finders[0].ring, finders[0].side
    seat, pattern = ring.diameter(side), ring.holes(side)
    noun = "bore" if side == "outer" else "outside diameter"
    wanted = f"a Ø{seat:g} {noun}"
    if pattern:
        wanted = f"{pattern.count} holes on PCD {pattern.pcd:g}, or {wanted} as a pilot"
    said = [f"{label} has no place for the {side} ring of {ring.name}, which needs {wanted}."]
    walls = [wall for finder in finders for wall in finder.walls]
    if walls:
        wall = min(walls, key=lambda wall: abs(wall.diameter - seat))
        where = spoken(wall.axis.at(sum(wall.spans[0]) / 2))
        said.append(f"Its nearest {noun} is Ø{wall.diameter:.6g}, at {where}")
        said[-1] += _would_fit(rings_of_diameter(side, wall.diameter), ring)
    else:
        said.append(f"It has no round {noun} at all.")
    circles = [circle for finder in finders for circle in _bolt_circles(finder)] if pattern else []
    if pattern and circles:
        count, pcd = min(circles, key=lambda circle: abs(circle[1] - pattern.pcd))
        matching = [
            other
            for other in _rings()
            if (holes := other.holes(side)) and holes.count == count and abs(holes.pcd - pcd) < 0.1
        ]
        said.append(f"Its nearest bolt circle is {count} holes on PCD {pcd:.5g}")
        said[-1] += _would_fit(matching, ring)
    return InputError(" ".join([*said, "Check the designation, and which file is which part."]))


def no_pressing_face(label: str, ring: Ring, side: Side) -> InputError:
    least, greatest = sorted((ring.pitch, ring.diameter(side)))
    return InputError(
        f"{label} has no flat face that could press the {side} ring of {ring.name}, between "
        f"Ø{least:g} and Ø{greatest:g} about a bore, a rim or a bolt circle. "
        "Check the designation, and which file is which part."
    )


def rings_of_diameter(side: Side, seat: float) -> list[Ring]:
    sign = 1 if side == "outer" else -1
    return [r for r in _rings() if _FITS[0] <= sign * (seat - r.diameter(side)) <= _FITS[1]]


def _rings() -> list[Ring]:
    return [size for size in sizes() if isinstance(size, Ring)]


def _would_fit(rings: list[Ring], asked: Ring) -> str:
    """The end of a sentence. The maker asked for comes first."""
    names = list(dict.fromkeys(r.name for r in sorted(rings, key=lambda r: r.maker != asked.maker)))
    if not names:
        return ", which fits no bearing in the catalogues."
    more = f" and {len(names) - _MOST_BEARINGS} more" if len(names) > _MOST_BEARINGS else ""
    return f", which would fit {', '.join(names[:_MOST_BEARINGS])}{more}."


def _bolt_circles(finder: SeatFinder) -> list[tuple[int, float]]:
    axes = circle_axes(finder.holes, finder.ring.d / 8, 2 * finder.ring.D)
    return [c for axis in axes for c in circles_about(plan_of(finder.holes, axis))]
