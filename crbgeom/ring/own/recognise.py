"""Every crossed roller bearing in a file, and which of the catalogues' rings each one is."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from crbgeom.assembly.file import PlacedBearing
from crbgeom.assembly.items import suggested_kind
from crbgeom.assembly.names import is_named_ball_bearing
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import SIDES, BoltCircle, Ring, Side, hole_styles, sizes
from crbgeom.catalog.index import Catalogs
from crbgeom.designation.lookup import lookup
from crbgeom.errors import InputError
from crbgeom.measure.bolt_circles import ON_PATTERN
from crbgeom.measure.space import spoken
from crbgeom.ring.own.find_bearing import has_diameter, placed_bearings
from crbgeom.ring.own.model_figures import as_measured, drawn_holes

Outline = tuple[float, float, float]

# A ball bearing's track is a groove whose radius is at least this share of the ring's section.
_BALL_TRACK = 0.15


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
        return names_of(self.solids)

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


def recognise(solids: Sequence[Solid], catalogs: Catalogs = ()) -> Recognition:
    """A ring is known by its name in the file, or else by its sizes and its holes."""
    found, taken = Recognition([], []), set[int]()
    drawn = {size for solid in solids for size in solid.original.diameters}
    for rings in by_outline(catalogs):
        if not (has_diameter(drawn, rings[0].D) and has_diameter(drawn, rings[0].d)):
            continue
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
    return found


def by_outline(catalogs: Catalogs) -> list[list[Ring]]:
    """The catalogues' rings, in groups of the same d, D and B."""
    alike: dict[Outline, list[Ring]] = defaultdict(list)
    for ring in (size for size in sizes(catalogs=catalogs) if isinstance(size, Ring)):
        alike[ring.d, ring.D, ring.B].append(ring)
    return list(alike.values())


def _identified(
    placed: PlacedBearing, solids: tuple[Solid, ...], rings: list[Ring], catalogs: Catalogs
) -> Recognised | str:
    """The bearing, or else why these solids are not one."""
    first = rings[0]
    if _has_balls(solids, first):
        return "it runs on balls"
    fitting = _by_holes(rings, drawn_holes(placed, solids))
    names = names_of(solids)
    for named in filter(None, (named_ring(name, catalogs) for name in names)):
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
        kinds.setdefault(
            (ring.ds, ring.Dh, ring.r, ring.split, ring.inner_holes, ring.outer_holes), ring
        )
    first, *rest = kinds.values()
    return first.model_copy(update={"rivals": tuple(rest)})


def names_of(solids: Sequence[Solid]) -> list[str]:
    """What the file calls some solids and their sub-assemblies, from the inside out."""
    largest = min(solids, key=lambda solid: solid.number)
    own = (solid.name for solid in solids if solid.own_name)
    names = (
        largest.name if largest.own_name else "",
        *largest.path[-1:],
        *own,
        *largest.path[::-1],
    )
    return list(dict.fromkeys(filter(None, (re.sub(r" #\d+$", "", name) for name in names))))


def named_ring(name: str, catalogs: Catalogs) -> Ring | None:
    """The ring whose designation is in a body's name, if there is one."""
    with suppress(InputError):
        if isinstance(found := lookup(name, catalogs, free_text=True), Ring):
            return found.model_copy(update={"remarks": ()})
    return None
