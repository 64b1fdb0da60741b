"""Which bodies the user means by `--ignore`, `--with-inner` and `--with-outer`."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from fnmatch import fnmatchcase

from crbgeom.catalog import Side
from crbgeom.errors import InputError
from crbgeom.measure.listing import about
from crbgeom.measure.numbering import numbers
from crbgeom.measure.step_reader import NamedSolid
from crbgeom.ring.design.choices import AssemblyKeys
from crbgeom.ring.design.sides import FLANGE, HOLDER

_SIDES: dict[str, Side] = {"--with-inner": "inner", "--with-outer": "outer"}
# The rules give these names to bodies, so a user's body of the same name needs its number too.
_RESERVED = frozenset(
    [*HOLDER.values(), *FLANGE.values(), "grease_nipple"]
    + [f"{side}_{thing}" for side in HOLDER for thing in ("ring", "screws")]
)
# Names that every shell takes as they are, and names that every shell takes in double quotes.
_PLAIN = re.compile(r"\w[\w.+-]*")
_QUOTABLE = re.compile(r'\w[^"$`\\!%*?\[]*')
_MOST_SUGGESTED = 5


@dataclass(frozen=True, eq=False)
class Selected:
    """A solid that is to be judged."""

    solid: NamedSolid
    number: int
    label: str  # what findings call it: its name, with its number unless the name is unique
    argument: str  # what to type after --ignore to name it
    side: Side | None  # the ring that the user says it goes with


class Selection:
    """The user's names for bodies, applied to one file after another."""

    def __init__(self, keys: AssemblyKeys) -> None:
        given = {"--ignore": keys.ignore, "--with-inner": keys.with_inner}
        given["--with-outer"] = keys.with_outer
        self._wishes = [(flag, name) for flag, names in given.items() for name in names]
        self._unmatched = dict.fromkeys(self._wishes)
        self._known: dict[str, None] = {}
        self._count = 0
        self._labels: dict[str, list[str]] = {flag: [] for flag in given}

    @property
    def ignored(self) -> tuple[str, ...]:
        """The labels of the bodies that were left out."""
        return tuple(self._labels["--ignore"])

    @property
    def notes(self) -> list[str]:
        """What the user's names did."""
        notes = about(self.ignored, "Ignored, as you asked: {}.")
        for flag, side in _SIDES.items():
            notes += about(self._labels[flag], f"With the {side} ring, as you asked: {{}}.")
        return notes

    def select(self, solids: Sequence[NamedSolid]) -> list[Selected]:
        """One file's solids that are not ignored, by number. Numbers run on from file to file."""
        numbered = {self._count + n: s for n, s in zip(numbers(solids), solids, strict=True)}
        numbered = dict(sorted(numbered.items()))
        self._count += len(solids)
        uses = Counter(_simplified(name) for solid in solids for name in _names(solid))
        labels = {number: _label(solid, number, uses) for number, solid in numbered.items()}
        self._known |= dict.fromkeys(name for solid in numbered.values() for name in _names(solid))
        self._known |= dict.fromkeys(labels[n] for n, s in numbered.items() if not s.is_named)

        ranks: dict[int, dict[str, int]] = {number: {} for number in numbered}
        for flag, name in self._wishes:
            for number, rank in _matches(name, numbered, labels).items():
                self._unmatched.pop((flag, name), None)
                ranks[number][flag] = min(rank, ranks[number].get(flag, rank))

        selected = []
        for number, solid in numbered.items():
            label = labels[number]
            flag = _closest_flag(label, ranks[number])
            if flag:
                self._labels[flag].append(label)
            if flag != "--ignore":
                argument = _argument(solid, number, label, uses)
                selected.append(Selected(solid, number, label, argument, _SIDES.get(flag)))
        return selected

    def refuse_unmatched(self) -> None:
        """Raise InputError for a name that matched no body in any of the files."""
        for flag, name in self._unmatched:
            known = {_simplified(each): each for each in self._known}
            nearest = get_close_matches(_simplified(name), known, _MOST_SUGGESTED, cutoff=0)
            raise InputError(
                f"{flag} {name!r} matches no body or sub-assembly. The nearest names are: "
                f"{', '.join(known[each] for each in nearest)}. "
                f"A body's number, from 1 to {self._count}, works too."
            )


def _names(solid: NamedSolid) -> set[str]:
    own = (solid.name if solid.is_named else "", solid.occurrence)
    return {*own, *solid.path} - {""}


def _simplified(name: str) -> str:
    """Findings print an underscore as a space, and CAD systems differ in their use of capitals."""
    return name.replace("_", " ").casefold().strip()


def _label(solid: NamedSolid, number: int, uses: Counter[str]) -> str:
    if solid.is_named and uses[_simplified(solid.name)] == 1 and solid.name not in _RESERVED:
        return solid.name
    return f"{solid.name if solid.is_named or solid.path else 'body'} #{number}"


def _argument(solid: NamedSolid, number: int, label: str, uses: Counter[str]) -> str:
    if solid.is_named and uses[_simplified(solid.name)] == 1:
        if _PLAIN.fullmatch(solid.name):
            return solid.name
        if _QUOTABLE.fullmatch(solid.name):
            return f'"{solid.name}"'
    return f'"#{number}"' if str(number) in uses else str(number)


def _matches(name: str, solids: dict[int, NamedSolid], labels: dict[int, str]) -> dict[int, int]:
    """The numbers of the solids that a name means. The lower a rank, the more exact the match."""
    wanted = _simplified(name)
    ranks = {}
    for number, solid in solids.items():
        own = [labels[number], solid.occurrence, solid.name if solid.is_named else ""]
        paths = [*solid.path, "/".join(solid.path), "/".join((*solid.path, solid.name))]
        if wanted and wanted in map(_simplified, own):
            ranks[number] = 0
        elif wanted and wanted in map(_simplified, paths):
            ranks[number] = 1
    if ranks:
        return ranks
    if digits := re.fullmatch(r"#?([0-9]{1,9})", wanted):
        return {number: 0 for number in solids if number == int(digits[1])}
    return {
        number: 2
        for number, solid in solids.items()
        if any(fnmatchcase(_simplified(each), wanted) for each in (labels[number], *_names(solid)))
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
