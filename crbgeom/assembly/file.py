"""A user's assembly, read once for all of its joints."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from crbgeom.assembly.graph import Answers
from crbgeom.assembly.selection import Selected, Selection, numbers
from crbgeom.assembly.solids import Solid, placed
from crbgeom.catalog import Ring
from crbgeom.errors import InputError
from crbgeom.measure.space import Axis, spoken, spoken_direction
from crbgeom.measure.step_reader import Contents, read_contents


@dataclass(frozen=True, eq=False)
class PlacedBearing:
    """A bearing where it lies in a file. It has no solids if the file shows only its seat."""

    ring: Ring
    axis: Axis  # from its centre towards its marked face
    is_oriented: bool  # False if the model looks the same from both ends
    numbers: frozenset[int]  # of its solids

    def __str__(self) -> str:
        point, direction = spoken(self.axis.point), spoken_direction(self.axis.direction)
        what = "the bearing" if self.numbers else "the empty seat"
        return f"{what} centred at {point}, along {direction}"


class AssemblyFile:
    """What one joint's check measures of a part, or of a pair of parts, serves all the others."""

    def __init__(self, contents: Contents) -> None:
        self.contents, self.label = contents, contents.label
        self.answers: Answers = {}
        self._placings = dict(zip(contents.solids, placed(contents.solids), strict=True))

    @classmethod
    def of(cls, source: object) -> "AssemblyFile":
        """From a path or a script's object. A file that has been read is not read again."""
        return source if isinstance(source, cls) else cls(read_contents(source, "assembly"))

    def select(self, selection: Selection) -> list[Selected]:
        """The solids that the user has not left out."""
        selected = selection.select(self.contents.solids, self._numbers)
        selection.refuse_unmatched()
        if not selected:
            raise InputError(f"--ignore leaves nothing of {self.label} to check. Ignore less.")
        return selected

    def solids(self, selected: Sequence[Selected]) -> list[Solid]:
        """The solids where they lie in the file."""
        return [each.as_solid(*self._placings[each.solid]) for each in selected]

    def place_of(self, bearing: PlacedBearing) -> int:
        """How early a bearing comes in the file's tree."""
        return min(map(self._numbers.index, bearing.numbers))

    @cached_property
    def _numbers(self) -> list[int]:
        return numbers(self.contents.solids)
