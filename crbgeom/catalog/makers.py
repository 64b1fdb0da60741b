"""Each maker's `rules.toml`: what can be ordered, and which tables and rules apply to it."""

from collections.abc import Iterable
from functools import cache
from typing import Any, Literal

from pydantic import Field

from crbgeom.catalog.data import read_toml
from crbgeom.catalog.record import Load, Mounting, Record, Side

# A designation without a maker belongs to the first of these that lists it.
MAKERS = ("THK", "HIWIN", "CyberX", "IKO", "INA")

HoleStyle = Literal["tapped", "counterbored", "opposed"]


class ScrewRange(Record):
    """One line of a table of flange screws: their least number and their sizes, by diameter."""

    up_to: float | None = None
    count: int
    smallest: float
    largest: float | None = None


class FitRule(Record):
    """One line of a table of fits. A condition that is left out matches anything."""

    clearance: str | None = None
    rotating: Side | None = None
    load: Load | None = None
    shaft: tuple[str, ...] = ()
    housing: tuple[str, ...] = ()
    from_table: bool = False
    """The maker gives limits for each size in the table `seats`, in place of ISO 286 classes."""
    borrowed: bool = False
    """The maker gives no class for this case. The note says where these are from."""
    note: str = ""


class BorrowedFits(Record):
    """The family whose fits stand in for those that a maker does not print."""

    family: str
    clearances: dict[str, str] = Field(default_factory=dict)
    """The lender's nearest clearance for each of the borrower's."""


class GreaseAdvice(Record):
    """The grease that a maker packs its bearings with. What is not known is None."""

    kind: str | None = None
    months: tuple[int, int] | None = None
    """The shortest and the longest interval between two greasings."""


class Service(Record):
    """The limits of continuous running with grease."""

    speed: float
    """The mean diameter in mm times the revolutions per minute."""
    coldest: float
    hottest: float
    """In °C."""


class Maker(Record):
    """What all the series of one maker have in common."""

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
    grease: GreaseAdvice


class Family(Record):
    """Sizes that share their order codes, accuracy tables and fits: usually one series."""

    key: str
    """The maker and the family's name: `THK RB`."""
    offers: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """The codes that the maker lists, by slot."""
    unlisted: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """Codes that the maker does not list for this series. They are accepted with a warning."""
    defaults: dict[str, str] = Field(default_factory=dict)
    listed_only: tuple[str, ...] = ()
    """Codes offered only for the sizes that have a row with that `option`."""
    refusals: dict[str, str] = Field(default_factory=dict)
    """Why a code, or anything else in a slot, is not offered."""
    standard_grade: str | None = None
    usual_clearance: str | None = None
    """Assumed for the fits when none was ordered."""
    unmarked_clearance: str | None = None
    """The name of a clearance that is ordered by writing no code."""
    tables: dict[str, str] = Field(default_factory=dict)
    b1_ring: Side | None = None
    """The ring with the wider width tolerance, where that is not a split one."""
    fits: tuple[FitRule, ...] = ()
    borrow_fits: BorrowedFits | None = None
    screws_on_request: bool = False
    """The screw table was not written for this series."""
    seat_groove: bool = False
    """The maker asks for an oil groove in the seat, whether or not the ring has one."""
    no_interference: bool = False
    """The maker allows no interference on either seat."""
    greased_only_if_sealed: bool = False
    """A bearing without two seals is supplied with no grease in it."""
    service: dict[Literal["open", "sealed"], Service] = Field(default_factory=dict)
    torques: dict[str, float] = Field(default_factory=dict)
    """Torques in N·m that replace the maker's general ones for this series."""

    @property
    def maker(self) -> Maker:
        """The maker that this family belongs to."""
        return maker(self.key.split()[0])


def _rules(name: str) -> dict[str, Any]:
    return read_toml(f"{name.lower()}/rules.toml")


@cache
def maker(name: str) -> Maker:
    """The rules of one of `MAKERS`, with those that it takes from its `base`."""
    rules = _rules(name)
    if "base" in rules:
        rules = _rules(rules["base"]) | rules
    return Maker.model_validate({k: v for k, v in rules.items() if k not in ("base", "families")})


@cache
def family_keys() -> tuple[str, ...]:
    """The key of every family, such as `THK RB`."""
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
    """`base` with the changes. A table is changed key by key, and anything else is replaced."""
    merged = base | changes
    for key, value in changes.items():
        if isinstance(value, dict):
            merged[key] = base.get(key, {}) | value
    return merged


@cache
def known_codes(name: str) -> dict[str, str]:
    """The slot of every code that one maker uses in any series."""
    return {
        code: slot
        for key in family_keys()
        if key.startswith(f"{name} ")
        for kind in ("offers", "unlisted")
        for slot, codes in _definition(key).get(kind, {}).items()
        for code in codes
    }
