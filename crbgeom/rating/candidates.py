"""What `select` returns, and how it is shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, ClassVar

from crbgeom.joint_figures import ARCMIN_PER_RADIAN
from crbgeom.rating.results import Rating, figure
from crbgeom.wording import html_table

SIZES_SHOWN = 10


@dataclass(frozen=True, kw_only=True, repr=False)
class Candidate(Rating):
    """A ring that will do. A margin is what it reaches over what is required: 1 is just enough."""

    units: ClassVar[dict[str, str]] = {
        **Rating.units,
        **dict.fromkeys(("d", "D", "B"), "mm"),
        **dict.fromkeys(("mass", "joint_mass"), "kg"),
        "joint_tilt": "rad",
    }

    d: float
    D: float
    B: float
    mass: float
    mass_estimated: bool
    """Whether the maker prints no mass, so that `mass` is an estimate."""
    life_margin: float | None
    safety_margin: float | None
    joint_mass: float | None = None
    """The bearing with its mount and screws. None unless the selection needed a mount."""
    joint_tilt: float | None = None
    """The tilt of the bearing and its mount together. None unless `max_tilt` was given."""

    @property
    def estimated(self) -> tuple[str, ...]:
        """The names of the figures that are crbgeom's estimates and not the maker's."""
        return (*super().estimated, "joint_tilt", *(["mass"] if self.mass_estimated else []))


class Selection(list[Candidate]):
    """The rings that will do, in the order that was asked for."""

    nearest: str | None = None
    """When the list is empty: the ring that comes nearest, and what it lacks."""
    unrated: tuple[str, ...] = ()
    """Rings within the size limits that were left out because a rating is not published."""
    unmounted: tuple[str, ...] = ()
    """Rings that were tried and left out because their mount fails or cannot be made."""
    notes: tuple[str, ...] = ()
    """Doubts about the selected rings that come from the user's own catalogues."""
    settings: Mapping[str, Any] = MappingProxyType({})
    """The design keys of the mounts: `crbgeom.mount(rings[0], **rings.settings)`."""

    def __repr__(self) -> str:
        if not self:
            return f"<Selection of no rings. {self.nearest}>"
        names = ", ".join(f"{ring.maker} {ring.name}" for ring in self[:3])
        return f"<Selection of {len(self)}: {names}{', ...' if len(self) > 3 else ''}>"

    def _repr_html_(self) -> str:
        if not self:
            return html_table("No ring meets every requirement.", [], [self.nearest or ""])
        remarks = (TABLE_LEGEND, *self.notes)
        return html_table(f"{len(self)} selected", size_table(self, SIZES_SHOWN), remarks)


TABLE_LEGEND = "The figures are for the first ring on each line. ~ marks an estimate."


def size_table(rings: Sequence[Candidate], most_sizes: int) -> list[list[str]]:
    """A heading and one line for each of the first sizes. A column with no figures is left out."""
    sizes: dict[tuple[float, float, float], list[Candidate]] = {}
    for ring in rings:
        sizes.setdefault((ring.d, ring.D, ring.B), []).append(ring)
    lines = [_cells(first, others) for first, *others in list(sizes.values())[:most_sizes]]
    columns = [heading for heading in lines[0] if any(line[heading] for line in lines)]
    return [columns, *([line[heading] for heading in columns] for line in lines)]


def _cells(ring: Candidate, others: Sequence[Candidate]) -> dict[str, str]:
    tilt = ring.joint_tilt and ring.joint_tilt * ARCMIN_PER_RADIAN
    return {
        "maker": ring.maker,
        "name": ring.name,
        "d x D x B, mm": f"{ring.d:g} x {ring.D:g} x {ring.B:g}",
        "mass, kg": _short(ring.mass, ring.mass_estimated),
        "joint, kg": _short(ring.joint_mass, ring.mass_estimated),
        "Km, N·m/rad": _short(ring.Km, True),
        "tilt, arcmin": _short(tilt, True),
        "safety": _short(ring.fs),
        "life, h": _short(ring.hours),
        "warnings": str(len(ring.warnings) or ""),
        "same size": _by_maker(others),
    }


def _short(value: float | None, is_estimate: bool = False) -> str:
    if value is None:
        return ""
    return ("~" if is_estimate else "") + figure(float(f"{value:.3g}"))


def _by_maker(rings: Sequence[Candidate]) -> str:
    names: dict[str, list[str]] = {}
    for ring in rings:
        names.setdefault(ring.maker, []).append(ring.name)
    return "; ".join(f"{maker} {', '.join(each)}" for maker, each in names.items())
