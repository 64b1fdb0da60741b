"""What every kind of product offers to the API."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol

from pydantic import BaseModel

from crbgeom.files import StrPath
from crbgeom.findings import Report
from crbgeom.geometry.detail import Detail
from crbgeom.joint_figures import JointMass

if TYPE_CHECKING:  # a command that only rates or lists needs no geometry
    from crbgeom.assembly.file import PlacedBearing
    from crbgeom.geometry.body import Body
    from crbgeom.geometry.model import Model
    from crbgeom.geometry.sized_key import SizedKey

Vector = tuple[float, float, float]

# What a user's own file may be.
OWN_ROLES = {
    "housing": "the part that holds the outer ring, or a table's base plate",
    "shaft": "the part that holds the inner ring",
    "outer_flange": "the flange that presses the outer ring",
    "inner_flange": "the flange that presses the inner ring",
    "assembly": "the bearing with all the parts round it",
}


@dataclass(frozen=True)
class Description:
    """What `show` says of a product."""

    data: dict[str, Any]
    """The value of `show --json`."""
    text: str
    """The same facts, laid out for reading."""


@dataclass(frozen=True)
class InMachine:
    """One of a file's bearings, when each of them is judged in its turn."""

    bearing: PlacedBearing
    others: Sequence[PlacedBearing]
    located_by: str | None = None  # the name of its partner, if that one is held on both rings


@dataclass(frozen=True)
class OwnParts:
    """A user's parts, to be checked in place of generated ones."""

    # A STEP file's path or a CadQuery shape, by role; the role "assembly" holds them all.
    sources: Mapping[str, Any]
    # Which of a part's candidate seats or faces is meant, by role, counted from 1.
    seats: Mapping[str, int] = field(default_factory=dict)
    in_machine: InMachine | None = None


@dataclass(frozen=True)
class Checked:
    """A report, with the model that it judged."""

    report: Report
    model: Model
    bodies: tuple[Body, ...] = ()  # the measured sections of the parts that are not turned
    dimensions: Any = None  # as sized, with an attribute for each part; None if nothing was sized
    # For each of a user's bodies, the names by which `ignore` takes its solids.
    selectors: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    partners: tuple[PlacedBearing, ...] = ()  # the other bearings between the same two links
    place: tuple[Vector, Vector] | None = None  # the bearing's centre and +Z in an assembly


class Mounting(Protocol):
    """A product with the user's choices for its mount, already validated."""

    def build(self, detail: Detail, templates: Mapping[str, Any]) -> Checked:
        """Generate the parts and check them. A user's template is a file or a function, by role."""

    def check_own(self, own: OwnParts) -> Checked:
        """Measure the user's parts, placed in the product's frame, and check them."""


class Product(Protocol):
    """A ring or a linear table, as ordered."""

    def describe(self, catalogs: Sequence[StrPath]) -> Description:
        """What `show` prints. Equivalents are looked for in the user's `catalogs` too."""

    def model(self, detail: Detail, position: float | None) -> Model:
        """The product alone. Only a table takes a position."""

    def mass(self) -> JointMass | None:
        """The product's own mass on its fixed and turning sides. None for a table."""

    def design_model(self) -> type[BaseModel]:
        """The model of its design keys."""

    def takes_key(self, key: str) -> bool:
        """Whether one of that model's keys, such as "housing.wall", applies to this size."""

    def sized_keys(self, dimensions: Any) -> dict[str, SizedKey]:
        """The value that each key came to in a mount's `Checked.dimensions`."""

    def mounting(self, settings: Mapping[str, Any]) -> Mounting:
        """Validate a design file's keys, given without its `format` and `bearing`."""
