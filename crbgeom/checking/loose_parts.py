"""Part files that come without their roles, or without a designation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from crbgeom.assembly.file import AssemblyFile
from crbgeom.assembly.selection import Selection
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import Ring
from crbgeom.catalog.index import Catalogs
from crbgeom.catalog.record_names import order_code
from crbgeom.checking.machine import Machine, is_assembly
from crbgeom.checking.outcome import Outcome, one_joint
from crbgeom.checking.targets import Request
from crbgeom.errors import InputError
from crbgeom.jobs import Job
from crbgeom.kinds import OwnParts
from crbgeom.measure.mesh_files import is_mesh_file
from crbgeom.measure.step_reader import read_contents
from crbgeom.measure.survey import Survey
from crbgeom.ring.own.find_bearing import placed_bearings
from crbgeom.ring.own.model_figures import as_measured
from crbgeom.ring.own.part_file import TOGETHER
from crbgeom.ring.own.proposals import described, proposals, roles_of
from crbgeom.ring.own.recognise import Recognised, recognise, with_rivals
from crbgeom.ring.phrases import the
from crbgeom.settings import Design

# A mesh that is smaller than this, in mm, suits no listed ring, and is in the wrong unit.
_SMALLEST_MESH = 5.0
_NAME_IT = "Put its designation before the files, as in `crbgeom check RB5013 a.step`."


def read_file(source: object) -> AssemblyFile | Path:
    """A STEP file or a script's object as read, and a mesh as its path."""
    return Path(source) if is_mesh_file(source) else AssemblyFile(read_contents(source, "model"))


@dataclass(frozen=True, eq=False)
class _Loose:
    file: AssemblyFile | Path
    catalogs: Catalogs

    @property
    def label(self) -> str:
        return self.file.label if isinstance(self.file, AssemblyFile) else str(self.file)

    @property
    def source(self) -> object:
        return self.file.contents if isinstance(self.file, AssemblyFile) else self.file

    @cached_property
    def solids(self) -> list[Solid]:
        """A mesh has none."""
        return (
            [] if isinstance(self.file, Path) else self.file.solids(self.file.select(Selection()))
        )

    @cached_property
    def bearings(self) -> list[Recognised]:
        """Those that were exported with the part, or that are all there is in the file."""
        found = recognise(self.solids, self.catalogs).bearings
        return [each for each in found if not each.is_plain or self.solids[1:]]

    @property
    def others(self) -> list[Solid]:
        return [s for s in self.solids if not any(s in each.solids for each in self.bearings)]

    @cached_property
    def parts(self) -> list[Survey]:
        if isinstance(self.file, Path):
            from crbgeom.measure.mesh_bodies import read_mesh_bodies  # slow to load

            return read_mesh_bodies(self.file, TOGETHER, _SMALLEST_MESH)
        return [solid.survey for solid in {s.original: s for s in self.others}.values()]


def check_loose(target: Any, files: Sequence[AssemblyFile | Path], request: Request) -> Outcome:
    """The check of one joint's parts. `target` is a designation or a design file, or None."""
    loose = [_Loose(file, request.options.catalogs) for file in files]
    notes: list[str] = []
    if target is None:
        target, notes = _proposed(loose, request)
    job = request.job(target, OwnParts({}))
    loose = [each for each in loose if each.others or not each.bearings]
    if not loose:
        raise InputError("The files hold only the bearing. Add the parts that hold it.")
    (first, *rest), ring = loose, job.record
    if not isinstance(ring, Ring):
        if rest:
            raise InputError(f"{ring.name} stands on one plate or bracket. Give only that file.")
        return one_joint(job, OwnParts({"housing": first.source}), first.label)
    numbers = {n for each in placed_bearings(first.solids, ring) for n in each.numbers}
    if not rest and is_assembly(first.solids, [s for s in first.solids if s.number in numbers]):
        return _as_assembly(job, OwnParts({"assembly": first.file}), first.label)
    # Objects of a script have no file names to tell them apart.
    is_distinct = len({each.label for each in loose}) == len(loose)
    by_label = {each.label if is_distinct else f"part {n}": each for n, each in enumerate(loose, 1)}
    roles = roles_of({label: each.parts for label, each in by_label.items()}, ring)
    said = ", ".join(f"{label} as {the(role)}" for role, label in roles.items())
    notes.append(f"By their shapes, the files were taken so: {said}.")
    own = OwnParts({role: by_label[label].source for role, label in roles.items()})
    return one_joint(job, own, first.label, notes)


def check_with_roles(target: Any, own: OwnParts, request: Request) -> Outcome:
    """The check of parts, or of an assembly, that the user gave with a flag each."""
    if target is not None:
        job = request.job(target, own)
        file = str(target) if isinstance(target, Path) else None
        return (
            _as_assembly(job, own, file) if "assembly" in own.sources else one_joint(job, own, file)
        )
    if "assembly" in own.sources:
        if len(own.sources) > 1 or own.seats:
            raise InputError("With no designation, give the assembly alone.")
        return Machine(AssemblyFile.of(own.sources["assembly"]), request, Design("", {})).check()
    loose = {
        role: _Loose(read_file(source), request.options.catalogs)
        for role, source in own.sources.items()
    }
    ring, notes = _proposed(list(loose.values()), request)
    own = replace(own, sources={role: each.source for role, each in loose.items()})
    return one_joint(request.job(ring, own), own, notes=notes)


def _as_assembly(job: Job, own: OwnParts, name: str | None) -> Outcome:
    """Where the catalogue has only a ring's outline, its model in the file gives the rest."""
    if isinstance(ring := job.record, Ring) and ring.envelope_only:
        file = AssemblyFile.of(own.sources["assembly"])
        solids = file.solids(file.select(Selection()))
        for placed in placed_bearings(solids, ring)[:1]:
            model = [solid for solid in solids if solid.number in placed.numbers]
            job = replace(job, record=as_measured(placed, model))
        own = replace(own, sources={**own.sources, "assembly": file})
    return one_joint(job, own, name)


def _proposed(loose: Sequence[_Loose], request: Request) -> tuple[Ring, list[str]]:
    """The one size that the parts were made for, and a note that says so."""
    for file, bearing in ((each, bearing) for each in loose for bearing in each.bearings):
        return bearing.ring, [
            f"The bearing in {file.label} was taken for {order_code(bearing.ring)}."
        ]
    found = proposals([part for each in loose for part in each.parts], request.options.catalogs)
    labels = ", ".join(each.label for each in loose)
    if not found:
        raise InputError(
            f"No listed crossed roller bearing is in {labels}, and none fits a seat or a bolt "
            f"circle there. If you know the bearing, the check can say what is wrong. {_NAME_IT}"
        )
    best, *rest = found
    if rest and rest[0].likeness == best.likeness:
        raise InputError(f"More than one size fits {labels}:{described(found)}\n{_NAME_IT}")
    ring = with_rivals(best.rings)
    note = (
        f"No designation was given. These parts fit {best}, and were judged by {order_code(ring)}."
    )
    others = "; ".join(map(str, rest[:2]))
    return ring, [f"{note} Less likely: {others}." if others else note]
