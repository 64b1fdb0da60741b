"""Every crossed roller bearing in a file, and which of the catalogues' rings each one is."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from crbgeom.assembly.file import PlacedBearing
from crbgeom.assembly.items import suggested_kind
from crbgeom.assembly.names import is_named_ball_bearing
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import SIDES, BoltCircle, Ring, Side, hole_styles, sizes
from crbgeom.catalog.index import Catalogs
from crbgeom.catalog.record_names import order_code
from crbgeom.designation.lookup import lookup
from crbgeom.errors import InputError
from crbgeom.measure.bolt_circles import ON_PATTERN
from crbgeom.measure.cylinders import merged
from crbgeom.measure.space import Axis, by_line, spoken
from crbgeom.ring.own.find_bearing import AS_DRAWN, placed_bearings, ring_like
from crbgeom.ring.own.find_seats import LONG_SEAT, SHORT_SEAT
from crbgeom.ring.own.model_figures import as_measured, drawn_holes
from crbgeom.wording import number

Outline = tuple[float, float, float]

# A ball bearing's track is a groove whose radius is at least this share of the ring's section.
_BALL_TRACK = 0.15
# A ring that is named as a bearing, and is within this share of its sizes, was meant to be it.
_MEANT = 0.2


@dataclass(frozen=True, eq=False)
class Recognised:
    """A bearing in a file. `placed.ring` is the one that it was taken for."""

    placed: PlacedBearing
    solids: tuple[Solid, ...]
    candidates: tuple[Ring, ...]  # all that it could be, the one that was taken first
    is_named: bool  # whether a name in the file gives its designation

    @property
    def names(self) -> list[str]:
        """What the file calls it and its sub-assemblies, from the inside out."""
        return _names(self.solids)

    @property
    def is_plain(self) -> bool:
        """Whether only its sizes suggest a bearing: it is one solid, with no name or holes."""
        first, *rest = self.solids
        has_holes = len(first.original.holes) > 1
        return not (self.is_named or rest or has_holes or suggested_kind(first) == "second bearing")

    @property
    def ring(self) -> Ring:
        """The ring to judge by. What the catalogue lacks is measured from the model."""
        ring = self.placed.ring
        return as_measured(self.placed, self.solids) if ring.envelope_only else ring

    def as_ring(self, ring: Ring) -> "Recognised | None":
        """The same solids as a ring that the user states, if that has their sizes."""
        for placed in placed_bearings(self.solids, ring):
            return Recognised(placed, self.solids, (ring,), is_named=True)
        return None


@dataclass(frozen=True)
class Recognition:
    """What was found in one file."""

    bearings: list[Recognised]
    notes: list[str]  # on the rings of a listed size that were not taken for one
    doubts: list[str]  # on the joints that may have been missed


class _Wall(NamedTuple):
    """One length of a bore or a journal, where it lies."""

    axis: Axis
    diameter: float
    is_bore: bool
    low: float
    high: float


def recognise(solids: Sequence[Solid], catalogs: Catalogs = ()) -> Recognition:
    """A ring is known by its name in the file, or else by its sizes and its holes."""
    found, taken = Recognition([], [], []), set[int]()
    by_outline: dict[Outline, list[Ring]] = defaultdict(list)
    for ring in (size for size in sizes(catalogs=catalogs) if isinstance(size, Ring)):
        by_outline[ring.d, ring.D, ring.B].append(ring)
    for rings in _possible_sizes(solids, by_outline.values()):
        for placed in placed_bearings([s for s in solids if s.number not in taken], rings[0]):
            own = tuple(solid for solid in solids if solid.number in placed.numbers)
            taken |= placed.numbers
            result = _identified(placed, own, rings, catalogs)
            if isinstance(result, Recognised):
                found.bearings.append(result)
            else:
                found.notes.append(
                    f"The ring at {spoken(placed.axis.point)} has the sizes of {rings[0].name}, "
                    f"but {result}, so it was not judged. If it is one, give its designation."
                )
    found.doubts.extend(_misdrawn([s for s in solids if s.number not in taken], catalogs))
    found.doubts.extend(
        _empty_seats(solids, [rings[0] for rings in by_outline.values()]) if found.bearings else ()
    )
    return found


def _possible_sizes(solids: Sequence[Solid], outlines: Iterable[list[Ring]]) -> list[list[Ring]]:
    """The rings of each outline whose bore and outside diameter are both in the file."""
    cylinders = [c for original in {s.original for s in solids} for c in original.cylinders]
    drawn = {
        side: {c.diameter for c in cylinders if c.concave == (side == "inner")} for side in SIDES
    }
    return [
        rings
        for rings in outlines
        if all(any(abs(size - rings[0].diameter(s)) < AS_DRAWN for size in drawn[s]) for s in SIDES)
    ]


def _identified(
    placed: PlacedBearing, solids: tuple[Solid, ...], rings: list[Ring], catalogs: Catalogs
) -> Recognised | str:
    """The bearing, or else why these solids are not one."""
    first = rings[0]
    if _has_balls(solids, first):
        return "it runs on balls"
    fitting = _by_holes(rings, drawn_holes(placed, solids))
    names = _names(solids)
    for named in filter(None, (_named_ring(name, catalogs) for name in names)):
        if (named.d, named.D, named.B) == (first.d, first.D, first.B):
            # A name such as RU124 leaves the style of its holes to the model.
            styles = [ring for ring in hole_styles(named) if "holes" not in dict(named.codes)]
            style = next(iter(_by_holes(styles, drawn_holes(placed, solids))), named)
            taken = named if style.inner_holes == named.inner_holes else style
            return _taken_as(taken, placed, solids, (taken, *named.rivals), is_named=True)
    if any(map(is_named_ball_bearing, names[:2])):
        return "its name is a ball bearing's"
    if not fitting:
        return "its holes are not that bearing's"
    return _taken_as(with_rivals(fitting), placed, solids, tuple(fitting), is_named=False)


def _taken_as(
    ring: Ring,
    placed: PlacedBearing,
    solids: tuple[Solid, ...],
    candidates: tuple[Ring, ...],
    *,
    is_named: bool,
) -> Recognised:
    # Its own counterbores and offsets tell which way up it is.
    placed = next(iter(placed_bearings(solids, ring)), replace(placed, ring=ring))
    return Recognised(placed, solids, candidates, is_named)


def _has_balls(solids: Sequence[Solid], ring: Ring) -> bool:
    least = _BALL_TRACK * min(ring.B, (ring.D - ring.d) / 2)
    faces = (face for solid in solids for face in solid.original.survey.faces)
    between = (ring.d / 2 + 2 * least, ring.D / 2 - 2 * least)
    return any(
        face.tube > least and (face.kind == "sphere" or between[0] < face.radius < between[1])
        for face in faces
    )


def _by_holes(rings: list[Ring], drawn: dict[Side, BoltCircle | None]) -> list[Ring]:
    """The rings that best account for the model's holes, in the catalogues' order."""
    scored = [(_misfit(style, drawn), style) for ring in rings for style in hole_styles(ring)]
    least = min((misfit for misfit, _ in scored if misfit is not None), default=None)
    best: dict[tuple[str, str], Ring] = {}
    for misfit, ring in scored:
        if misfit is not None and misfit == least:
            best.setdefault((ring.maker, ring.name), ring)
    return list(best.values())


def _misfit(ring: Ring, drawn: dict[Side, BoltCircle | None]) -> int | None:
    """In how many ways the model's holes differ from a ring's. None if they rule it out."""
    count = 0
    for side in SIDES:
        listed, model = ring.holes(side), drawn[side]
        if listed and model:
            if listed.count != model.count or abs(listed.pcd - model.pcd) > ON_PATTERN:
                return None
            count += listed.tapped is not None and listed.tapped != model.tapped
            count += bool(listed.counterbore) != bool(model.counterbore)
        elif listed:  # A simple model leaves them out.
            count += 3
        elif model and not ring.envelope_only:  # They may be the rivets of a split ring.
            if ring.split != side:
                return None
            count += 1
    ours, theirs = (
        {c.face for c in each if c and c.counterbore}
        for each in (map(ring.holes, SIDES), drawn.values())
    )
    return count + (len(ours) != len(theirs))


def with_rivals(rings: Sequence[Ring]) -> Ring:
    """The first ring, with one of each set of the others whose limits for a mount differ."""
    kinds: dict[object, Ring] = {}
    for ring in rings:
        kinds.setdefault((ring.ds, ring.Dh, ring.r, ring.inner_holes, ring.outer_holes), ring)
    first, *rest = kinds.values()
    return first.model_copy(update={"rivals": tuple(rest)})


def _names(solids: Sequence[Solid]) -> list[str]:
    largest = min(solids, key=lambda solid: solid.number)
    own = (solid.name for solid in solids if solid.own_name)
    names = (
        largest.name if largest.own_name else "",
        *largest.path[-1:],
        *own,
        *largest.path[::-1],
    )
    return list(dict.fromkeys(filter(None, (re.sub(r" #\d+$", "", name) for name in names))))


def _named_ring(name: str, catalogs: Catalogs) -> Ring | None:
    with suppress(InputError):
        if isinstance(found := lookup(name, catalogs, free_text=True), Ring):
            return found.model_copy(update={"remarks": ()})
    return None


def _misdrawn(solids: Sequence[Solid], catalogs: Catalogs) -> Iterator[str]:
    for solid in {solid.original: solid for solid in solids if solid.own_name}.values():
        name = _names([solid])[0]
        ring = _named_ring(name, catalogs) if re.search(r"\d\d", name) else None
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
