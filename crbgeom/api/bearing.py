"""`crbgeom.bearing`: one product, as ordered."""

import logging
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast, overload

from crbgeom.catalog import Ring, Table, record_names
from crbgeom.designation.lookup import lookup
from crbgeom.errors import InputError
from crbgeom.files import StrPath
from crbgeom.findings import CheckFailed
from crbgeom.geometry.detail import Detail
from crbgeom.jobs import BuildOptions, Job, as_tuple, product_for, resolve, run
from crbgeom.rating.results import Result
from crbgeom.text import stated_encoding

if TYPE_CHECKING:
    import cadquery

Value = TypeVar("Value")


class _Figure(Generic[Value]):
    """An attribute that is read from the catalogue's record. A ring lacks a table's, and so on."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, bearing: None, owner: type) -> Self: ...

    @overload
    def __get__(self, bearing: "Bearing", owner: type) -> Value: ...

    def __get__(self, bearing: "Bearing | None", owner: type) -> Value | Self:
        if bearing is None:
            return self
        if not hasattr(bearing._record, self._name):
            raise AttributeError(f"{bearing.name} has no dimension {self._name}")
        return cast(Value, getattr(bearing._record, self._name))


@dataclass(frozen=True, repr=False)
class Bearing:
    """A ring or a linear table. Get one from `crbgeom.bearing`.

    Lengths are in mm. A figure that the maker does not print is None.
    """

    _record: Ring | Table

    maker = _Figure[str]()
    series = _Figure[str]()
    name = _Figure[str]()
    """The size, such as "RB5013"."""
    designation = _Figure[str]()
    """The full order code without the maker, such as "RB5013 UU C0"."""
    C = _Figure[float | None]()
    """The basic dynamic load rating, in kN."""
    C0 = _Figure[float | None]()
    """The basic static load rating, in kN."""
    mass = _Figure[float | None]()
    """In kg."""
    notes = _Figure[tuple[str, ...]]()
    """Known misprints and inferences on this size."""
    remarks = _Figure[tuple[str, ...]]()
    """How the typed text was read."""

    d = _Figure[float]()
    """A ring's bore."""
    D = _Figure[float]()
    """A ring's outside diameter."""
    B = _Figure[float]()
    """A ring's width."""
    dp = _Figure[float | None]()
    """The pitch diameter of a ring's rollers."""
    ds = _Figure[float | None]()
    """The largest diameter of a shoulder on the inner ring."""
    Dh = _Figure[float | None]()
    """The smallest diameter of a shoulder on the outer ring."""
    r = _Figure[float | None]()
    """The smallest radius of a ring's corners."""

    W = _Figure[float]()
    """A linear table's width."""
    M = _Figure[float]()
    """A linear table's height."""
    L = _Figure[float]()
    """A linear table's length."""
    stroke = _Figure[float]()
    """A linear table's stroke, from end to end."""

    def __repr__(self) -> str:
        return f"crbgeom.bearing({record_names.order_code(self._record)!r})"

    def describe(self) -> dict[str, Any]:
        """All that `crbgeom show --json` prints."""
        return product_for(self._record).describe(()).data

    def assembly(
        self, detail: Detail = "standard", *, position: float | None = None
    ) -> "cadquery.Assembly":
        """The bearing's solids. `position` moves a linear table from the middle of its stroke."""
        from crbgeom.kernel.cadquery_objects import assembly

        job = resolve(self._record, BuildOptions(detail=detail, position=position))
        model = job.checked().model
        return assembly(model.bearing, model.stem)

    def export(
        self,
        folder: StrPath = "out",
        detail: Detail = "standard",
        *,
        position: float | None = None,
        formats: str | Sequence[str] = (),
        drawings: bool = False,
        report: bool = False,
    ) -> dict[str, Path]:
        """Write the STEP file, and any other formats beside it. Returns the paths by role."""
        options = BuildOptions(
            detail=detail,
            position=position,
            formats=as_tuple(formats),
            drawings=drawings,
            report=report,
        )
        return export(resolve(self._record, options), folder)


Target = Bearing | Result | StrPath
Catalogs = StrPath | Sequence[StrPath] | None


def bearing(
    designation: str | Bearing | Result,
    *,
    catalog: Catalogs = (),
    encoding: str | None = None,
) -> Bearing:
    """The bearing that a designation names.

    `catalog` adds files of your own rows. `encoding` states their code page, such as "cp949".
    """
    if not isinstance(designation, str | Bearing | Result):
        raise InputError(f'A designation is text, such as "RB5013", not {designation!r}.')
    target = target_of(designation)
    if isinstance(target, Ring | Table):
        return Bearing(target)
    with stated_encoding(encoding):
        return Bearing(lookup(str(target), as_tuple(catalog)))


def target_of(given: Target) -> Ring | Table | StrPath:
    """The record, designation or design file behind an argument of a public function."""
    if isinstance(given, Bearing):
        return given._record
    if isinstance(given, Result):
        return f"{given.maker} {given.designation}"
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"Give a designation, a Bearing or a design file, not {given!r}.")
    return given


def export(job: Job, folder: StrPath) -> dict[str, Path]:
    """The paths by role. Raises `CheckFailed`, and warns of old files that need attention."""
    built = run(job, folder)
    for path in built.removed:
        logging.getLogger("crbgeom").warning("Removed the outdated %s.", path)
    for warning in built.warnings:
        warnings.warn(warning, stacklevel=3)
    if not (built.report.ok or job.options.force):
        raise CheckFailed(built.report, built.files)
    return built.files
