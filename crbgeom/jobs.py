"""One target with its options, from the typed text to the files."""

import hashlib
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from crbgeom import acceptance
from crbgeom.acceptance import Acceptances
from crbgeom.catalog import Ring, ScrewSize, Table, record_names
from crbgeom.designation.lookup import lookup
from crbgeom.errors import InputError, nearest_hint
from crbgeom.files import MEGABYTE, StrPath, output_folder, read_bytes, safe_name
from crbgeom.findings import Report
from crbgeom.geometry.detail import Detail
from crbgeom.geometry.materials import Material
from crbgeom.kinds import Checked, Mounting, OwnParts, Product
from crbgeom.settings import SettingError, is_design_file, merged, open_design
from crbgeom.wording import Comparison

if TYPE_CHECKING:
    from crbgeom.folder.manifest import Entry

DETAILS: tuple[Detail, ...] = get_args(Detail)
FORMATS = ("step", "stl", "3mf", "glb", "urdf")
TEMPLATES_EXAMPLE = 'templates={"housing": "my_housing.py"}'

# These are the bearing's figures and the sizing's remarks, which the JSON has elsewhere.
_LEFT_OUT = ("ring", "notes")
_DERIVED = ("front", "wall", "base", "length")
_DECIMALS = 6


@dataclass(frozen=True)
class BuildOptions:
    """What the user asks of a build or a check, from flags or from Python."""

    mount: bool = False
    detail: Detail = "standard"
    settings: Mapping[str, Any] = field(default_factory=dict)  # these override a design file's
    templates: Mapping[str, Any] = field(default_factory=dict)  # a file or a function, by role
    catalogs: tuple[StrPath, ...] = ()
    position: float | None = None
    formats: tuple[str, ...] = ()
    drawings: bool = False
    report: bool = False
    force: bool = False
    strict: bool = False

    def __post_init__(self) -> None:
        for flag in ("mount", "drawings", "report", "force", "strict"):
            require_bool(flag, getattr(self, flag))
        given = [("detail", self.detail, DETAILS), *(("format", f, FORMATS) for f in self.formats)]
        for kind, value, known in given:
            if value not in known:
                raise InputError(f"{value!r} is not a {kind}. {nearest_hint(str(value), known)}")


@dataclass(frozen=True)
class Job:
    """One product with its options. `stem` starts the names of its files."""

    record: Ring | Table
    options: BuildOptions  # with the design file's settings merged in
    stem: str
    is_stored: bool = False  # whether it comes from a design file, whose parts may exist already

    @property
    def order_code(self) -> str:
        """The maker and the designation."""
        return record_names.order_code(self.record)

    @property
    def inputs(self) -> dict[str, Any]:
        """Every input that decides the files, as plain data."""
        templates = {role: _digest(source) for role, source in self.options.templates.items()}
        options = vars(self.options) | {"templates": templates, "catalogs": None}
        return {"record": self.record.model_dump(mode="json", exclude={"remarks"}), **options}

    def with_bodies(self, names: Mapping[str, Sequence[Any]], own: OwnParts | None) -> "Job":
        """This job with more names under `ignore`, `with_inner` or `with_outer`.

        They are added to those in the design file, and do not replace them.
        """
        settings = dict(self.options.settings)
        for key, more in names.items():
            if more and own is None:
                raise InputError(
                    f"{key} names a body in your own files, but none is given. Add the assembly."
                )
            if more:
                settings[key] = [*as_tuple(settings.get(key, ())), *more]
        return replace(self, options=replace(self.options, settings=settings))

    def mounting(self) -> Mounting:
        """The product with its validated design keys."""
        position = self.options.position
        moved = {} if position is None else {"position": position}
        settings = merged(self.options.settings, moved)
        Acceptances(settings.pop(acceptance.KEY, None))  # so that a bad entry is refused early
        return product_for(self.record).mounting(settings)

    def checked(self, own: OwnParts | None = None) -> Checked:
        """Make or measure the parts, and judge them."""
        options = self.options
        if own or options.templates:
            import_module("crbgeom.kernel")  # a broken kernel is then one message, not a traceback
        if own:
            from crbgeom.measure.progress import showing_progress

            with showing_progress():
                checked = self.mounting().check_own(own)
        elif options.mount:
            checked = self.mounting().build(options.detail, options.templates)
        else:
            product = product_for(self.record)
            model = product.model(options.detail, options.position)
            checked = Checked(Report(mass=product.mass()), model)
        notes = (*self.record.remarks, *checked.report.notes)
        if self.is_stored:
            notes = tuple(str(note) if isinstance(note, Comparison) else note for note in notes)
        sized = plain_dimensions(checked.dimensions)
        accepted = Acceptances(merged({}, options.settings).get(acceptance.KEY))
        findings = (
            accepted.applied(checked.report.findings, checked.selectors) + accepted.unmatched()
        )
        report = replace(
            checked.report, findings=findings, notes=notes, strict=options.strict, dimensions=sized
        )
        return replace(checked, report=report, model=replace(checked.model, stem=self.stem))


@dataclass(frozen=True)
class Built:
    """A job's report, its files by role, and what became of its earlier files."""

    report: Report
    files: dict[str, Path] = field(default_factory=dict)
    removed: Sequence[Path] = ()
    warnings: Sequence[str] = ()

    def to_dict(self) -> dict[str, Any]:
        """The value that `build --json` and `check --json` print."""
        folder = {"files": self.files, "removed": self.removed, "warnings": self.warnings}
        return self.report.to_dict() | folder


def product_for(record: Ring | Table) -> Product:
    """The ring or the table behind the interface that they share."""
    # Imported here, so that a command loads only the kind that it uses.
    if isinstance(record, Ring):
        from crbgeom.ring.product import RingProduct

        return RingProduct(record)
    from crbgeom.table.product import TableProduct

    return TableProduct(record)


def resolve(target: StrPath | Ring | Table, options: BuildOptions) -> Job:
    """Read a designation or a design file. Settings and templates imply a mount."""
    label, settings = "", dict(options.settings)
    if isinstance(target, Ring | Table):
        record = target
    elif is_design_file(target):
        design = open_design(target)
        _refuse_machine(design.settings, str(target))
        record = lookup(design.bearing, options.catalogs)
        record = record.model_copy(update={"remarks": (*design.notes, *record.remarks)})
        # Two designs for one bearing must not overwrite each other's files.
        label, settings = f"_{safe_name(Path(target).stem)}", merged(design.settings, settings)
    else:
        record = lookup(str(target), options.catalogs)
    _refuse_machine(merged({}, settings), "This design")
    mount = bool(options.mount or label or settings or options.templates)
    options = replace(options, mount=mount, settings=settings)
    return Job(record, options, record_names.stem(record) + label, is_stored=bool(label))


def _refuse_machine(settings: Mapping[str, Any], name: str) -> None:
    if "assembly" in settings:
        raise SettingError(
            f"{name} names an assembly, which only `crbgeom check DESIGN.toml` and "
            "`crbgeom.check` read. Use one of those, or remove that key.",
            "assembly",
        )
    if "joint" in settings:
        raise SettingError(
            f'{name} has a [[joint]], but no assembly. Add assembly = "arm.step" at its top.',
            "joint",
        )


def run(job: Job, folder: StrPath) -> Built:
    """Check the job, and write its files."""
    return write(job.checked(), folder, job.options)


def write(
    checked: Checked, folder: StrPath, options: BuildOptions, *, models: bool = True
) -> Built:
    """Write every file or none. A failed check writes only its report, unless it is forced."""
    models = models and may_export(checked, options)
    if not (models or options.report):
        return Built(checked.report)
    return delivered(
        checked.report,
        checked.model.stem,
        folder,
        lambda stage: write_files(checked, stage, options, models=models),
    )


def delivered(report: Report, stem: str, folder: StrPath, fill: Callable[[Path], "Entry"]) -> Built:
    """Let `fill` write one design's files in an empty folder, and then move them into place."""
    # Imported late, so that a command that writes nothing does not load the lock's library.
    from crbgeom.folder.delivery import deliver
    from crbgeom.folder.manifest import BUILD_RECORD, open_manifest
    from crbgeom.folder.staging import staging, writing_to

    target = output_folder(folder)
    with writing_to(target), staging(target) as stage:
        entry = fill(stage)
        with open_manifest(target, BUILD_RECORD) as manifest:
            delivery = deliver(stem, entry, stage, manifest)
    report = replace(report, notes=(*report.notes, *delivery.notes))
    files = {role: target / name for role, name in entry.files.items()}
    return Built(report, files, delivery.removed, delivery.warnings)


def may_export(checked: Checked, options: BuildOptions) -> bool:
    """Whether the models may be written: the check passed, or the user forces it."""
    return checked.report.ok or options.force


def write_files(checked: Checked, stage: Path, options: BuildOptions, *, models: bool) -> "Entry":
    """Write into an empty folder, and return the record of what was written."""
    from crbgeom.folder.manifest import Entry

    names: dict[str, str] = {}
    # The writers are imported late: they bring the CAD kernel and the plotting libraries.
    if models:
        from crbgeom.output.model_files import write_models

        names |= write_models(checked.model, stage, options.formats, checked.report.mass)
    if models and options.drawings:
        from crbgeom.output.drawing import write_drawings
        from crbgeom.output.parts_list import write_parts_list

        failed = sorted({failure.rule for failure in checked.report.failures})
        names |= write_drawings(checked.model, stage, failed)
        names |= write_parts_list(checked.model, stage)
    if options.report:
        from crbgeom.output.report import write_report

        names |= write_report(checked.model, checked.report, stage, checked.bodies)
    digests = {name: _sha256((stage / name).read_bytes()) for name in names.values()}
    return Entry(names, digests, _design_digest(checked, digests))


def _design_digest(checked: Checked, file_digests: Mapping[str, str]) -> str:
    """Equal for two builds of the same parts with the same findings, whatever files were asked for.

    A solid from a user's template has no description to compare, so its STEP file stands in.
    """
    solids = [digest for name, digest in file_digests.items() if name.endswith(".step")]
    described = repr((checked.model, checked.report.findings))
    has_plain_solids = any(part.based_on for part in checked.model.parts)
    return _sha256(repr((described, solids if has_plain_solids else None)).encode())


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def as_tuple(given: object) -> tuple[Any, ...]:
    """None, one value or several, as the Python API takes catalogues, formats and names."""
    if given is None:
        return ()
    return tuple(given) if isinstance(given, list | tuple) else (given,)


def require_bool(name: str, value: object) -> None:
    """Refuse text for a switch: Python would take "false" as true."""
    if isinstance(value, str | bytes) or value not in (True, False, None):
        raise InputError(f"{name}={value!r} is not a switch. Give True or False, without quotes.")


def as_dict(given: Mapping[str, Any] | None, example: str) -> dict[str, Any]:
    """A copy of an optional dictionary. `example` shows a right one in the error."""
    if not isinstance(given, Mapping | None):
        raise InputError(f"Give a dictionary, as in {example}, not {given!r}.")
    return dict(given or {})


def _digest(template: Any) -> str:
    """A digest of a template's file. A function cannot be compared, so it always differs."""
    if callable(template):
        return f"{template!r} {time.time_ns()}"
    return _sha256(read_bytes(template, MEGABYTE))


def plain_dimensions(sized: Any) -> Any:
    """Dataclasses become dictionaries, and a material or a screw size becomes its name."""
    if isinstance(sized, Material | ScrewSize):
        return sized.name
    if isinstance(sized, float):
        return round(sized, _DECIMALS) + 0.0
    if is_dataclass(sized):
        names = [each.name for each in fields(sized) if each.name not in _LEFT_OUT]
        names += [name for name in _DERIVED if hasattr(sized, name)]
        return {name: plain_dimensions(getattr(sized, name)) for name in names}
    if hasattr(sized, "_asdict"):
        return {name: plain_dimensions(value) for name, value in sized._asdict().items()}
    if isinstance(sized, list | tuple):
        return [plain_dimensions(each) for each in sized]
    return sized
