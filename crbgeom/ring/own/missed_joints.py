"""Signs of a joint whose bearing was not recognised, so that it does not go unjudged in silence."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crbgeom.assembly.solids import Solid
from crbgeom.catalog import Ring
from crbgeom.catalog.index import Catalogs
from crbgeom.catalog.record_names import order_code
from crbgeom.measure.cylinders import merged
from crbgeom.measure.space import Axis, by_line, spoken
from crbgeom.ring.own.find_bearing import AS_DRAWN, ring_like
from crbgeom.ring.own.find_seats import LONG_SEAT, SHORT_SEAT
from crbgeom.ring.own.recognise import Recognition, by_outline, named_ring, names_of
from crbgeom.wording import number


class _Wall(NamedTuple):
    """One length of a bore or a journal, where it lies."""

    axis: Axis
    diameter: float
    is_bore: bool
    low: float
    high: float


# A ring that is named as a bearing, and is within this share of its sizes, was meant to be it.
_MEANT = 0.2


def _misdrawn(solids: Sequence[Solid], catalogs: Catalogs) -> Iterator[str]:
    for solid in {solid.original: solid for solid in solids if solid.own_name}.values():
        name = names_of([solid])[0]
        ring = named_ring(name, catalogs) if re.search(r"\d\d", name) else None
        cylinders = solid.original.cylinders
        if not (ring and cylinders and max(c.diameter for c in cylinders) < (1 + _MEANT) * ring.D):
            continue
        for drawn in ring_like([solid.original.survey]):
            listed = ring.d, ring.D, ring.B
            if all(abs(a - b) < _MEANT * b for a, b in zip(drawn, listed, strict=True)):
                is_, should = (" × ".join(map(number, each)) for each in (drawn, listed))
                yield (
                    f'"{name}" is {is_}, but {order_code(ring)} is {should}, so it was not '
                    "judged. Correct its model or its name."
                )


def _empty_seats(solids: Sequence[Solid], rings: Sequence[Ring]) -> Iterator[str]:
    """Where a bore and a journal face each other as a ring's two seats do, with nothing between."""
    least = min(ring.d for ring in rings)
    walls = [
        _Wall(wall.axis.moved(solid.matrix), wall.diameter, wall.concave, low, high)
        for solid in solids
        for wall in solid.original.cylinders
        if wall.diameter >= least
        for low, high in merged(wall.spans, wall.diameter / 10)
    ]
    for line in by_line(walls, lambda wall: wall.axis):
        for bore in (wall for wall in line if wall.is_bore):
            middle, length = bore.axis.at((bore.low + bore.high) / 2), bore.high - bore.low
            inside = [w for w in line if w.low < w.axis.along(middle) < w.high and w is not bore]
            inside = [wall for wall in inside if wall.diameter < bore.diameter + AS_DRAWN]
            journal = max(inside, key=lambda wall: wall.diameter, default=None)
            for ring in rings if journal and not journal.is_bore else ():
                assert journal
                misfit = max(abs(bore.diameter - ring.D), abs(journal.diameter - ring.d))
                if misfit < AS_DRAWN and -SHORT_SEAT < length - ring.B < LONG_SEAT:
                    yield (
                        f"The seats at {spoken(middle)} would take {ring.name}, but are empty, so "
                        "that joint was not judged. Export the machine with its bearing."
                    )
                    break


def missed_joints(solids: Sequence[Solid], found: Recognition, catalogs: Catalogs) -> list[str]:
    """A sentence for each ring that is not drawn as it is named, and for each empty seat."""
    taken = {solid for bearing in found.bearings for solid in bearing.solids}
    rings = [alike[0] for alike in by_outline(catalogs)]
    empty = _empty_seats(solids, rings) if found.bearings else ()
    return [*_misdrawn([solid for solid in solids if solid not in taken], catalogs), *empty]
