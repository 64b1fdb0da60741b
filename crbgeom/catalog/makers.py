"""Each maker's `rules.toml`: what can be ordered, and which tables and rules apply to it."""

from collections.abc import Iterable
from functools import cache
from typing import Any, Literal

from pydantic import Field

from crbgeom.catalog.data import read_toml
from crbgeom.catalog.record import Load, Mounting, Record, Side

# A designation without a maker belongs to the first of these that lists it.
MAKERS = ("THK", "HIWIN", "CyberX", "IKO")

HoleStyle = Literal["tapped", "counterbored", "opposed"]


class ScrewRange(Record):
    up_to: float | None = None
    count: int
    smallest: float
    largest: float | None = None


class FitRule(Record):
    """One line of a table of fits. A condition that is left out matches anything."""

    clearance: str | None = None
    rotating: Side | None = None
    load: Load | None = None
    shaft: tuple[str, ...]
    housing: tuple[str, ...]
    note: str = ""


class BorrowedFits(Record):
    family: str
    clearances: dict[str, str] = Field(default_factory=dict)
    """The lender's nearest clearance for each of the borrower's."""


class Maker(Record):
    name: str
    files: tuple[str, ...]
    """The catalogue files beside `rules.toml`, in the order that they are listed."""
    borrows_rules: bool = False
    rates_on_mean_diameter: bool = False
    code_order: tuple[str, ...]
    """The slots of an order code, as the maker writes them."""
    seal_faces: dict[str, tuple[int, ...]]
    hole_styles: dict[str, HoleStyle]
    """The inner ring's holes for each code. The first that a size has is its default."""
    made_to_order: dict[Mounting, str]
    """The family for a row of a series that is not listed."""
    screw_source: str
    screws: tuple[ScrewRange, ...]
    torques: dict[str, float]


class Family(Record):
    """Sizes that share their order codes, accuracy tables and fits: usually one series."""

    key: str
    """The maker and the family's name: `THK RB`."""
    offers: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    defaults: dict[str, str] = Field(default_factory=dict)
    listed_only: tuple[str, ...] = ()
    """Codes offered only for the sizes that have a row with that `option`."""
    refusals: dict[str, str] = Field(default_factory=dict)
    """Why a code, or anything else in a slot, is not offered."""
    standard_grade: str | None = None
    usual_clearance: str | None = None
    """Assumed for the fits when none was ordered."""
    tables: dict[str, str] = Field(default_factory=dict)
    b1_ring: Side | None = None
    """The ring with the wider width tolerance, where that is not a split one."""
    fits: tuple[FitRule, ...] = ()
    borrow_fits: BorrowedFits | None = None
    screws_on_request: bool = False
    """The screw table was not written for this series."""
    seat_groove: bool = False
    """The maker asks for an oil groove in the seat, whether or not the ring has one."""

    @property
    def maker(self) -> Maker:
        return maker(self.key.split()[0])


def _rules(name: str) -> dict[str, Any]:
    return read_toml(f"{name.lower()}/rules.toml")


@cache
def maker(name: str) -> Maker:
    rules = _rules(name)
    if "base" in rules:
        rules = _rules(rules["base"]) | rules
    return Maker.model_validate({k: v for k, v in rules.items() if k not in ("base", "families")})


@cache
def family_keys() -> tuple[str, ...]:
    return tuple(f"{name} {each}" for name in MAKERS for each in _rules(name)["families"])


def family(key: str, codes: Iterable[str] = ()) -> Family:
    """The family called `key`, as the ordered `codes` change it."""
    changes = _definition(key).get("when", {})
    return _family(key, tuple(code for code in codes if code in changes))


@cache
def _family(key: str, codes: tuple[str, ...]) -> Family:
    definition = _definition(key)
    for code in codes:
        definition = _merged(definition, definition["when"][code])
    fields = {k: v for k, v in definition.items() if k not in ("base", "when")}
    return Family.model_validate(fields | {"key": key})


@cache
def _definition(key: str) -> dict[str, Any]:
    name, series = key.split()
    own: dict[str, Any] = _rules(name)["families"][series]
    return _merged(_definition(own["base"]), own) if "base" in own else own


def _merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    return base | {
        key: base.get(key, {}) | value if isinstance(value, dict) else value
        for key, value in changes.items()
    }


@cache
def known_codes(name: str) -> dict[str, str]:
    """The slot of every code that one maker uses in any series."""
    return {
        code: slot
        for key in family_keys()
        if key.startswith(f"{name} ")
        for slot, codes in _definition(key).get("offers", {}).items()
        for code in codes
    }
