"""The names and numbers of a file's bodies, and which ones `--ignore` and `--with-inner` mean."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from fnmatch import fnmatchcase
from itertools import pairwise

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_VERTEX
from OCP.TopoDS import TopoDS, TopoDS_Shape

from crbgeom.assembly.facts import RESERVED_NAMES
from crbgeom.assembly.solids import Original, Solid
from crbgeom.catalog import Side
from crbgeom.errors import InputError
from crbgeom.kernel.topology import subshapes
from crbgeom.measure.listing import about
from crbgeom.measure.space import Array, matrix_of, transformed
from crbgeom.measure.step_reader import NamedSolid
from crbgeom.wording import Aside, simplified

_SIDES: dict[str, Side] = {"--with-inner": "inner", "--with-outer": "outer"}
# Names that every shell takes as they are, and names that every shell takes in double quotes.
_PLAIN = re.compile(r"\w[\w.+-]*")
_QUOTABLE = re.compile(r'\w[^"$`\\!%*?\[]*')
_MOST_SUGGESTED = 5

# Volumes that differ by less than this share are equal, and so are lengths this close, in mm.
_SAME_VOLUME = 1e-4
_SAME_PLACE = 0.01
# A point that is to fix a direction lies at least this far from the points before it, in mm.
_LEVER = 1.0


@dataclass(frozen=True, eq=False)
class Selected:
    """A solid that is to be judged."""

    solid: NamedSolid
    number: int
    label: str  # what findings call it: its name, with its number unless the name is unique
    argument: str  # what to type after --ignore to name it
    side: Side | None  # the ring that the user says it goes with

    def as_solid(self, original: Original, matrix: Array) -> Solid:
        """The solid, where that move puts its part."""
        own_name = self.label if self.solid.is_named or self.solid.path else ""
        path = self.solid.path
        return Solid(self.label, self.number, original, matrix, path, own_name, self.argument)


class Selection:
    """The user's names for bodies, applied to one file after another."""

    def __init__(
        self,
        ignore: Sequence[str] = (),
        with_inner: Sequence[str] = (),
        with_outer: Sequence[str] = (),
    ) -> None:
        given = {"--ignore": ignore, "--with-inner": with_inner, "--with-outer": with_outer}
        self._wishes = [(flag, name) for flag, names in given.items() for name in names]
        self._unmatched = dict.fromkeys(self._wishes)
        self._known: dict[str, None] = {}
        self._count = 0
        self._labels: dict[str, list[str]] = {flag: [] for flag in given}
        self.left_out: list[Selected] = []

    @property
    def ignored(self) -> tuple[str, ...]:
        """The labels of the bodies that were left out."""
        return tuple(self._labels["--ignore"])

    @property
    def notes(self) -> list[str]:
        """What the user's names did."""
        notes = about(self.ignored, "Ignored, as you asked: {}.")
        for flag, side in _SIDES.items():
            notes += map(
                Aside, about(self._labels[flag], f"With the {side} ring, as you asked: {{}}.")
            )
        return notes

    def select(self, solids: Sequence[NamedSolid], known: Sequence[int] = ()) -> list[Selected]:
        """One file's solids that are not ignored, by number. Numbers run on from file to file.

        `known` is what `numbers` gives for these solids, if that has been worked out already.
        """
        numbered = {
            self._count + n: s for n, s in zip(known or numbers(solids), solids, strict=True)
        }
        numbered = dict(sorted(numbered.items()))
        self._count += len(solids)
        uses = Counter(simplified(name) for solid in solids for name in _names(solid))
        labels = {number: _label(solid, number, uses) for number, solid in numbered.items()}
        self._known |= dict.fromkeys(name for solid in numbered.values() for name in _names(solid))
        self._known |= dict.fromkeys(labels[n] for n, s in numbered.items() if not s.is_named)

        ranks: dict[int, dict[str, int]] = {number: {} for number in numbered}
        for flag, name in self._wishes:
            for number, rank in _matches(name, numbered, labels).items():
                self._unmatched.pop((flag, name), None)
                ranks[number][flag] = min(rank, ranks[number].get(flag, rank))

        selected: list[Selected] = []
        for number, solid in numbered.items():
            label = labels[number]
            flag = _closest_flag(label, ranks[number])
            if flag:
                self._labels[flag].append(label)
            argument = _argument(solid, number, label, uses)
            each = Selected(solid, number, label, argument, _SIDES.get(flag))
            (self.left_out if flag == "--ignore" else selected).append(each)
        return selected

    def refuse_unmatched(self) -> None:
        """Raise InputError for a name that matched no body in any of the files."""
        for flag, name in self._unmatched:
            known = {simplified(each): each for each in self._known}
            nearest = get_close_matches(simplified(name), known, _MOST_SUGGESTED, cutoff=0)
            raise InputError(
                f"{flag} {name!r} matches no body or sub-assembly. The nearest names are: "
                f"{', '.join(known[each] for each in nearest)}. "
                f"A body's number, from 1 to {self._count}, works too."
            )


def _names(solid: NamedSolid) -> set[str]:
    own = (solid.name if solid.is_named else "", solid.occurrence)
    return {*own, *solid.path} - {""}


def _label(solid: NamedSolid, number: int, uses: Counter[str]) -> str:
    if solid.is_named and uses[simplified(solid.name)] == 1 and solid.name not in RESERVED_NAMES:
        return solid.name
    return f"{solid.name if solid.is_named or solid.path else 'body'} #{number}"


def _argument(solid: NamedSolid, number: int, label: str, uses: Counter[str]) -> str:
    if solid.is_named and uses[simplified(solid.name)] == 1:
        if _PLAIN.fullmatch(solid.name):
            return solid.name
        if _QUOTABLE.fullmatch(solid.name):
            return f'"{solid.name}"'
    return f'"#{number}"' if str(number) in uses else str(number)


def _matches(name: str, solids: dict[int, NamedSolid], labels: dict[int, str]) -> dict[int, int]:
    """The numbers of the solids that a name means. The lower a rank, the more exact the match."""
    wanted = simplified(name)
    ranks = {}
    for number, solid in solids.items():
        own = [labels[number], solid.occurrence, solid.name if solid.is_named else ""]
        paths = [*solid.path, "/".join(solid.path), "/".join((*solid.path, solid.name))]
        if wanted and wanted in map(simplified, own):
            ranks[number] = 0
        elif wanted and wanted in map(simplified, paths):
            ranks[number] = 1
    if ranks:
        return ranks
    if digits := re.fullmatch(r"#?([0-9]{1,9})", wanted):
        return {number: 0 for number in solids if number == int(digits[1])}
    return {
        number: 2
        for number, solid in solids.items()
        if any(fnmatchcase(simplified(each), wanted) for each in (labels[number], *_names(solid)))
    }


def _closest_flag(label: str, ranks: dict[str, int]) -> str:
    """The flag that names a body most exactly, or "" if none names it."""
    closest = [flag for flag, rank in ranks.items() if rank == min(ranks.values())]
    if len(closest) > 1:
        raise InputError(
            f"Both {closest[0]} and {closest[1]} match the body {label!r}. "
            "Give its own name or number to just one of them."
        )
    return closest[0] if closest else ""


def numbers(solids: Sequence[NamedSolid]) -> list[int]:
    """Each solid's number: 1 for the largest, and equal solids by their place among the others.

    In a perfectly symmetric file, solids that look alike from everywhere may change numbers.
    """
    if len(solids) == 1:
        return [1]
    volumes, centres, corners = _landmarks(solids)
    middle = np.average(centres, axis=0, weights=volumes)
    groups = _split([np.arange(len(solids))], -np.log(volumes), _SAME_VOLUME)
    # The mean of all the corners lies off any axis of symmetry that the parts do not truly have.
    for point in (middle, corners.mean(axis=0)):
        groups = _split(groups, np.linalg.norm(centres - point, axis=1), _SAME_PLACE)

    # What is still tied is sorted along three directions that the solids themselves fix.
    offsets = centres - middle
    remainders, directions = offsets, []
    for _ in range(2):
        ranked = np.concatenate(sorted(groups, key=len))
        lengths = np.linalg.norm(remainders, axis=1)
        usable = ranked[lengths[ranked] > _LEVER]
        if not usable.size:
            break
        directions.append(direction := remainders[usable[0]] / lengths[usable[0]])
        groups = _split(groups, -offsets @ direction, _SAME_PLACE)
        remainders = remainders - np.outer(remainders @ direction, direction)
    if len(directions) == 2:
        groups = _split(groups, offsets @ np.cross(*directions), _SAME_PLACE)
    return [int(rank) + 1 for rank in np.argsort(np.concatenate(groups))]


def _split(groups: list[np.ndarray], values: Array, gap: float) -> list[np.ndarray]:
    """Each group sorted by its members' values, and cut where they differ by more than `gap`."""
    finer = []
    for group in groups:
        if len(group) == 1:
            finer.append(group)
            continue
        rising = group[np.argsort(values[group])]
        cuts = np.flatnonzero(np.diff(values[rising]) > gap) + 1
        finer += [rising[start:end] for start, end in pairwise([0, *cuts, len(rising)])]
    return finer


def _landmarks(solids: Sequence[NamedSolid]) -> tuple[Array, Array, Array]:
    """Each solid's volume, its centre of volume and the mean of its corners."""
    parts: dict[int, tuple[float, Array]] = {}
    volumes, points = [], []
    for solid in solids:
        if solid.instance not in parts:
            parts[solid.instance] = _volume_and_points(solid.original)
        volume, own_points = parts[solid.instance]
        volumes.append(volume)
        points.append(transformed(own_points, matrix_of(solid.location)))
    centres, corners = np.array(points).transpose(1, 0, 2)
    return np.array(volumes), centres, corners


def _volume_and_points(shape: TopoDS_Shape) -> tuple[float, Array]:
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties)
    centre = properties.CentreOfMass().Coord()
    vertices = subshapes(shape, TopAbs_VERTEX)
    corners = [BRep_Tool.Pnt_s(TopoDS.Vertex(vertex)).Coord() for vertex in vertices]
    volume = max(abs(properties.Mass()), 1e-9)
    return volume, np.array([centre, np.mean(corners or [centre], axis=0)])
