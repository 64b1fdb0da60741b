"""`crbgeom.mount`: a bearing with the parts that hold it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from crbgeom.api.bearing import Bearing, Catalogs, Target, export, target_of
from crbgeom.api.design_keys import BodyNames, DesignKeys
from crbgeom.catalog import Ring
from crbgeom.errors import InputError
from crbgeom.files import StrPath
from crbgeom.findings import Report
from crbgeom.geometry.detail import Detail
from crbgeom.jobs import TEMPLATES_EXAMPLE, BuildOptions, Job, as_dict, as_tuple, resolve
from crbgeom.joint_figures import JointMass
from crbgeom.kinds import Checked, OwnParts
from crbgeom.text import stated_encoding

if TYPE_CHECKING:
    import cadquery

    from crbgeom.ring.design.dimensions import MountDimensions


@dataclass(frozen=True, repr=False)
class Mount:
    """A bearing with its housing, shaft, flanges and screws. Get one from `crbgeom.mount`.

    Everything is in the mount's frame: the origin is the bearing's centre, and Z is its axis.
    """

    _job: Job
    _encoding: str | None = None

    def __repr__(self) -> str:
        return f"<Mount of {self._job.order_code}>"

    def _repr_html_(self) -> str:
        from crbgeom.output.report.page import notebook_view

        return notebook_view(self._checked.model, self._checked.report, self._checked.bodies)

    @property
    def bearing(self) -> Bearing:
        """The bearing that is mounted."""
        return Bearing(self._job.record)

    @property
    def dimensions(self) -> "MountDimensions":
        """Every sized value in mm, by part, as in `dimensions.housing.seat`.

        Under a linear table there is only `housing`, which is the base plate.
        """
        sized: MountDimensions = self._checked.dimensions
        return sized

    @property
    def mass(self) -> JointMass:
        """The mass in kg of the fixed and the turning side, each with its centre and inertia."""
        mass = self._checked.report.mass
        if mass is None:
            raise self._for_rings_only("mass")
        return mass

    @property
    def parts(self) -> Mapping[str, "cadquery.Solid"]:
        """The made parts and the bearing's two rings by name, whether or not the check passes."""
        from crbgeom.kernel.cadquery_objects import SolidsByName

        return SolidsByName(self._checked.model)

    @property
    def mates(self) -> dict[str, "cadquery.Location"]:
        """The centres of the `bearing`, of the housing's `foot`, and of the shaft's `load` face.

        Each has the mount's own axes.
        """
        from crbgeom.kernel.cadquery_objects import on_axis

        sized = self._ring_dimensions("mates")
        heights = {"bearing": 0.0, "foot": sized.housing.back, "load": sized.shaft.back}
        return {name: on_axis(z) for name, z in heights.items()}

    def cutter(self, part: Literal["housing", "shaft"]) -> "cadquery.Solid":
        """The solid to subtract from a block of your own, to make it this mount's housing or shaft.

        It cuts the seat, shoulder, relief and screw holes, and room for the other parts.
        """
        sized = self._ring_dimensions("cutter")
        from crbgeom.ring.mount.cutters import cutter_for

        return cutter_for(sized, str(part))

    def check(
        self,
        *,
        housing: Any = None,
        shaft: Any = None,
        outer_flange: Any = None,
        inner_flange: Any = None,
        assembly: Any = None,
        seats: Mapping[str, int] | None = None,
        ignore: BodyNames = (),
        with_inner: BodyNames = (),
        with_outer: BodyNames = (),
        strict: bool = False,
    ) -> Report:
        """Check the generated parts or, if any is given, your own.

        Each is a STEP, STL or 3MF file, or a CadQuery, build123d or OCP shape.
        `seats` picks among a part's candidate seats, as in `{"housing": 2}`. `ignore`,
        `with_inner` and `with_outer` name bodies to leave out, or to put with a ring.
        """
        given = {
            "housing": housing,
            "shaft": shaft,
            "outer_flange": outer_flange,
            "inner_flange": inner_flange,
            "assembly": assembly,
        }
        sources = {role: source for role, source in given.items() if source is not None}
        chosen = as_dict(seats, 'seats={"housing": 2}')
        if strays := [role for role in chosen if role not in sources]:
            raise InputError(f"seats names {strays[0]!r}, but that part is not given. Pass it too.")
        own = OwnParts(sources, chosen) if sources else None
        bodies = {"ignore": ignore, "with_inner": with_inner, "with_outer": with_outer}
        names = {key: as_tuple(value) for key, value in bodies.items()}
        with stated_encoding(self._encoding):
            return self._with(strict=strict).with_bodies(names, own).checked(own).report

    def assembly(self, detail: Detail = "standard") -> "cadquery.Assembly":
        """Every part in place, whether or not the check passes."""
        from crbgeom.kernel.cadquery_objects import assembly

        model = self._with(detail=detail).checked().model
        return assembly(model.assembly, model.stem)

    def export(
        self,
        folder: StrPath = "out",
        detail: Detail = "standard",
        *,
        formats: str | Sequence[str] = (),
        drawings: bool = False,
        report: bool = False,
        force: bool = False,
        strict: bool = False,
    ) -> dict[str, Path]:
        """Check, then write. Returns the paths by role; raises `CheckFailed` unless `force`."""
        job = self._with(
            detail=detail,
            formats=as_tuple(formats),
            drawings=drawings,
            report=report,
            force=force,
            strict=strict,
        )
        return export(job, folder)

    @cached_property
    def _checked(self) -> Checked:
        return self._job.checked()

    def _ring_dimensions(self, wanted: str) -> "MountDimensions":
        if not isinstance(self._job.record, Ring):
            raise self._for_rings_only(wanted)
        return self.dimensions

    def _for_rings_only(self, wanted: str) -> InputError:
        return InputError(
            f"Only a ring's mount has `{wanted}`, and {self._job.record.name} is a linear table. "
            "Use `parts` or `dimensions`."
        )

    def _with(self, **options: Any) -> Job:
        return replace(self._job, options=replace(self._job.options, **options))


def mount(
    target: Target,
    *,
    catalog: Catalogs = (),
    encoding: str | None = None,
    templates: Mapping[str, Any] | None = None,
    **settings: Unpack[DesignKeys],
) -> Mount:
    """The mount for a designation, a `Bearing`, a result of `select`, or a design file.

    Other keywords are a design file's keys, and override it: `rotating`, `load`, `arrangement`,
    `loads`, and a dictionary in mm for each of `housing`, `shaft`, `outer_flange` and
    `inner_flange`, as in `housing={"wall": 12}`. The error for an unknown key lists the known ones.
    `templates` maps a part's name to your own file or function. `encoding` states the code page
    of files that are not Unicode, here and in `check`.
    """
    options = BuildOptions(
        mount=True,
        settings=settings,
        templates=as_dict(templates, TEMPLATES_EXAMPLE),
        catalogs=as_tuple(catalog),
    )
    with stated_encoding(encoding):
        job = resolve(target_of(target), options)
    job.mounting()  # so that a bad setting is refused here, where it was written
    return Mount(job, encoding)
