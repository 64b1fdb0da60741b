"""Which of a part's candidate seats is meant, and what to say when there are several."""

from collections.abc import Sequence
from typing import TypeVar

from crbgeom.errors import InputError
from crbgeom.geometry.body import Body
from crbgeom.kernel.measure.bodies import measure
from crbgeom.kernel.measure.meshing import DEFLECTION
from crbgeom.kernel.measure.seats import NEAR, Seating
from crbgeom.kernel.measure.space import CLOSE, frame

T = TypeVar("T")

_MOST_LISTED = 8


def in_order(seatings: list[Seating]) -> list[Seating]:
    """Likeliest first, and numbered the same on every run."""

    def key(seating: Seating) -> tuple[object, ...]:
        place = [*seating.face.point.round(2), *-seating.face.direction.round(2)]
        return seating.far_fetched, seating.rank, place

    kept: list[Seating] = []
    for seating in sorted(seatings, key=key):
        if not any(better.rank < seating.rank and _is_echo(seating, better) for better in kept):
            kept.append(seating)
    return kept


def _is_echo(seating: Seating, of: Seating) -> bool:
    """A hole out of place suggests a second centre, just beside the true one on the same face."""
    face = of.face
    is_level = abs(face.along(seating.face.point)) < CLOSE and face.away(seating.face.point) < NEAR
    return bool(
        seating.part is of.part and is_level and face.direction @ seating.face.direction > 0
    )


def numbered(candidates: Sequence[object]) -> str:
    lines = [f"  {number}: {each}" for number, each in enumerate(candidates[:_MOST_LISTED], 1)]
    if len(candidates) > _MOST_LISTED:
        lines.append(f"  and {len(candidates) - _MOST_LISTED} more")
    return "\n".join(lines)


def pick(candidates: Sequence[T], role: str, number: int) -> T:
    if not isinstance(number, int) or not 1 <= number <= len(candidates):
        raise InputError(f"--seat {role}={number!r} is not one of these:\n{numbered(candidates)}")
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
