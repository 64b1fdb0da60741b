"""What `rate` and `select` return.

An unlimited figure is `math.inf`, and one that is not known is None. JSON has no infinity, so
there both are null, and `unlimited` tells them apart.
"""

import math
from dataclasses import dataclass, fields
from typing import Any, ClassVar


def finite(value: Any) -> Any:
    """The value as JSON can hold it."""
    return None if value == math.inf else value


def figure(value: float | None, unit: str = "") -> str:
    """A result for reading, to four figures at least."""
    if value is None:
        return "not known"
    if value == math.inf:
        return "unlimited"
    return f"{value:,.0f} {unit}".strip() if 1e3 <= value < 1e7 else f"{value:.4g} {unit}".strip()


@dataclass(frozen=True, kw_only=True)
class Result:
    units: ClassVar[dict[str, str]]

    maker: str
    series: str
    name: str
    designation: str
    C: float | None
    C0: float | None
    P: float
    P0: float
    L10: float | None
    L10m: float | None
    hours: float | None
    """The modified life as time. None without a speed."""
    fs: float | None
    meets: bool | None = None
    """Whether the life and the safety that were asked for are reached. None if neither was."""
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The value that `--json` prints."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        remarks = {key: list(values.pop(key)) for key in ("warnings", "notes")}
        return {
            **{key: finite(value) for key, value in values.items()},
            "unlimited": list(self.unlimited),
            **remarks,
            "units": dict(self.units),
        }

    @property
    def unlimited(self) -> tuple[str, ...]:
        """The names of the figures that have no limit, because nothing loads them."""
        return tuple(name for name, value in vars(self).items() if value == math.inf)


@dataclass(frozen=True, kw_only=True)
class Rating(Result):
    """A ring under a load."""

    units: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("P", "P0", "Fa0"), "N"),
        **dict.fromkeys(("L10", "L10m"), "rev"),
        **dict.fromkeys(("C", "C0"), "kN"),
        "hours": "h",
        "M0": "N·m",
        "pitch": "mm",
    }

    M0: float | None
    Fa0: float | None
    pitch: float


@dataclass(frozen=True, kw_only=True)
class TableRating(Result):
    """A linear table under a load. `fs` is the least of its four safety factors."""

    units: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("P", "P0"), "N"),
        **dict.fromkeys(("L10", "L10m"), "km"),
        **dict.fromkeys(("C", "C0"), "kN"),
        **dict.fromkeys(("MA", "MB", "MC"), "N·m"),
        "hours": "h",
    }

    fs_force: float | None
    fs_MA: float | None
    fs_MB: float | None
    fs_MC: float | None
    MA: float | None
    MB: float | None
    MC: float | None


@dataclass(frozen=True, kw_only=True)
class Candidate(Rating):
    """A ring that will do. A margin is what it reaches over what is required: 1 is just enough."""

    units: ClassVar[dict[str, str]] = {
        **Rating.units,
        **dict.fromkeys(("d", "D", "B"), "mm"),
        "mass": "kg",
    }

    d: float
    D: float
    B: float
    mass: float | None
    life_margin: float | None
    safety_margin: float | None


class Selection(list[Candidate]):
    """The rings that will do, smallest first."""

    nearest: str | None = None
    """When the list is empty: the ring that comes nearest, and what it lacks."""
    unrated: tuple[str, ...] = ()
    """Rings within the size limits that were left out because a rating is not published."""
