"""What `rate` returns.

An unlimited figure is `math.inf`, and one that is not known is None. JSON has no infinity, so
there both are null, and `unlimited` tells them apart.
"""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

from crbgeom.joint_figures import arcminutes
from crbgeom.wording import html_table

_LIVES = {
    "L10": "nominal life",
    "L10m": "modified life, with fw and ft",
    "hours": "modified life as time",
}
_ESTIMATES = {
    "Km": "tilting stiffness at M0 / 5, estimated",
    "tilt": "largest tilt, estimated",
    "tilt_min": "smallest tilt, estimated",
    "axial_deflection": "axial deflection, estimated",
    "radial_deflection": "radial deflection, estimated",
    "contact_pressure": "highest contact pressure, estimated",
}


def finite(value: Any) -> Any:
    """The value as JSON can hold it: None in place of infinity."""
    return None if value == math.inf else value


def figure(value: float | None, unit: str = "") -> str:
    """A result as text, with at least four significant figures."""
    if value is None:
        return "not known"
    if value == math.inf:
        return "unlimited"
    digits = f"{value:,.0f}" if 1e3 <= value < 1e7 else f"{value:.4g}"
    return f"{digits} {unit}".strip()


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """The figures that a ring's and a table's rating share. `units` gives the unit of each."""

    units: ClassVar[dict[str, str]]
    _meanings: ClassVar[dict[str, str]]  # the figures to show, in order
    _speed_options: ClassVar[str]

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
    """Whether every requirement that was given is met. None if none was given."""
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The value that `--json` prints."""
        values = dict(vars(self))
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

    def heading(self) -> str:
        """The bearing and its load ratings, as one line."""
        ratings = f"C {figure(self.C, 'kN')}, C0 {figure(self.C0, 'kN')}"
        return f"{self.maker} {self.designation}: {ratings}"

    def rows(self) -> list[tuple[str, str, str]]:
        """Each figure as text: its symbol, its meaning, and its value with the unit."""
        return [(key, meaning, self._as_text(key)) for key, meaning in self._meanings.items()]

    def remarks(self) -> list[str]:
        """The notes, the warnings and the verdict, as lines of text."""
        lines = [f"note: {note}" for note in self.notes]
        lines += [f"warning: {warning}" for warning in self.warnings]
        if self.meets is not None:
            lines.append(f"It {'meets' if self.meets else 'does NOT meet'} the requirements.")
        return lines

    def _as_text(self, key: str) -> str:
        value, unit = getattr(self, key), self.units.get(key, "")
        if key == "hours" and value is None and self.L10m is not None:
            return f"needs {self._speed_options} and --cycles"
        if unit == "rad" and value is not None:
            return f"{figure(value, unit)} ({arcminutes(value)})"
        return figure(value, unit)

    def __repr__(self) -> str:
        life = figure(self.hours, "h") if self.hours else figure(self.L10m, self.units["L10m"])
        bearing = f"{self.maker} {self.designation}"
        return f"<{type(self).__name__} {bearing}: safety {figure(self.fs)}, life {life}>"

    def _repr_html_(self) -> str:
        return html_table(self.heading(), [("", "meaning", "value"), *self.rows()], self.remarks())


@dataclass(frozen=True, kw_only=True, repr=False)
class Rating(Result):
    """A ring under a load. `Km` and the figures after it are estimates."""

    units: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("P", "P0", "Fa0"), "N"),
        **dict.fromkeys(("L10", "L10m"), "rev"),
        **dict.fromkeys(("C", "C0"), "kN"),
        **dict.fromkeys(("pitch", "axial_deflection", "radial_deflection"), "mm"),
        **dict.fromkeys(("tilt", "tilt_min"), "rad"),
        "hours": "h",
        "M0": "N·m",
        "Km": "N·m/rad",
        "contact_pressure": "MPa",
    }
    _meanings: ClassVar[dict[str, str]] = {
        "P": "dynamic equivalent load",
        "P0": "static equivalent load",
        **_LIVES,
        "fs": "static safety factor",
        "M0": "static permissible moment",
        "Fa0": "static permissible axial load",
        **_ESTIMATES,
    }
    _speed_options: ClassVar[str] = "--rpm, or --swing"

    M0: float | None
    Fa0: float | None
    pitch: float
    Km: float | None = None
    tilt: float | None = None
    """The largest over the ordered clearance, as are the pressure and the deflections."""
    tilt_min: float | None = None
    contact_pressure: float | None = None
    axial_deflection: float | None = None
    radial_deflection: float | None = None

    @property
    def estimated(self) -> tuple[str, ...]:
        """The names of the figures that are crbgeom's estimates and not the maker's."""
        return tuple(_ESTIMATES)

    def to_dict(self) -> dict[str, Any]:
        """The value that `--json` prints."""
        return {**super().to_dict(), "estimated": list(self.estimated)}

    def heading(self) -> str:
        """The bearing, its load ratings and its pitch diameter, as one line."""
        return f"{super().heading()}, pitch diameter {self.pitch:g} mm"


@dataclass(frozen=True, kw_only=True, repr=False)
class TableRating(Result):
    """A linear table under a load. `fs` is the least of its four safety factors."""

    units: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("P", "P0"), "N"),
        **dict.fromkeys(("L10", "L10m"), "km"),
        **dict.fromkeys(("C", "C0"), "kN"),
        **dict.fromkeys(("MA", "MB", "MC"), "N·m"),
        "hours": "h",
    }
    _meanings: ClassVar[dict[str, str]] = {
        "P": "force",
        **_LIVES,
        "fs_force": "static safety factor, force",
        "fs_MA": "static safety factor, pitching",
        "fs_MB": "static safety factor, yawing",
        "fs_MC": "static safety factor, rolling",
        "MA": "static permissible moment, pitching",
        "MB": "static permissible moment, yawing",
        "MC": "static permissible moment, rolling",
    }
    _speed_options: ClassVar[str] = "--stroke"

    fs_force: float | None
    fs_MA: float | None
    fs_MB: float | None
    fs_MC: float | None
    MA: float | None
    MB: float | None
    MC: float | None


class RingOrTableRating(Rating, TableRating):
    """What a type checker is told that `rate` returns. No result is of this class.

    The checker cannot tell from a designation whether it names a ring or a table, so it accepts
    the attributes of both.
    """
