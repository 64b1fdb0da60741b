"""Every joint of one assembly, each judged in its turn while the others are locked."""

import hashlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce
from pathlib import Path
from typing import Any, Self

from crbgeom import acceptance
from crbgeom.acceptance import Acceptances
from crbgeom.assembly.file import AssemblyFile
from crbgeom.assembly.graph import Graph
from crbgeom.assembly.selection import Selection
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import Ring
from crbgeom.catalog.index import Catalogs
from crbgeom.checking.joint_keys import BODY_LISTS, joint_names, keys_by_bearing, with_keys
from crbgeom.checking.joint_reports import Judged, by_joint, joint_report, machine_notes
from crbgeom.checking.outcome import Outcome, one_joint
from crbgeom.checking.pairs import is_held
from crbgeom.checking.targets import Request
from crbgeom.designation.lookup import lookup
from crbgeom.errors import InputError
from crbgeom.files import StrPath, safe_name
from crbgeom.findings import Finding, Report
from crbgeom.folder.manifest import Entry
from crbgeom.jobs import Built, Job, delivered, resolve
from crbgeom.kinds import Checked, InMachine, OwnParts
from crbgeom.measure.progress import begin, working_on
from crbgeom.ring.design.choices import AssemblyKeys
from crbgeom.ring.own.from_assembly import NothingHolds
from crbgeom.ring.own.missed_joints import missed_joints
from crbgeom.ring.own.proposals import described, proposals
from crbgeom.ring.own.recognise import Recognised, recognise
from crbgeom.settings import Design, SettingError, entries, merged, validated


class Machine:
    """An assembly with the bearings that were found in it, and the user's keys for them."""

    def __init__(
        self, file: AssemblyFile, request: Request, design: Design, name: str | None = None
    ) -> None:
        """`name` is the design file's, if there is one."""
        self._file, self._request, self._design = file, request, design
        self._name = name or file.label
        settings = with_keys(merged(design.settings, request.options.settings), request.bodies)
        settings.pop("assembly", None)
        self._accepted = Acceptances(settings.pop(acceptance.KEY, None))
        self._entries = entries(settings.pop("joint", None), "joint")
        self._settings = settings
        for plural in {"joints", "accepts"} & {*settings}:
            raise SettingError(f"Write [[{plural[:-1]}]], and not [[{plural}]].", plural)
        ignore = validated(AssemblyKeys, {"ignore": settings.get("ignore", ())}).ignore
        self._solids = file.solids(file.select(Selection(ignore)))
        begin("finding the bearings")
        self._found = recognise(self._solids, request.options.catalogs)
        self._found.bearings.sort(key=lambda each: file.place_of(each.placed))

    @classmethod
    def found_in(cls, file: AssemblyFile | Path, request: Request) -> Self | None:
        """None if the file may be one part, with or without its ring."""
        if isinstance(file, Path) or len(file.contents.solids) < 2:
            return None
        machine = cls(file, request, Design("", {}))
        taken = {solid for bearing in machine._found.bearings for solid in bearing.solids}
        return machine if is_assembly(machine._solids, taken) else None

    @classmethod
    def from_design(cls, path: Path, design: Design, request: Request) -> Self:
        """The machine that a design file names. Its path starts at that file's folder."""
        if not isinstance(assembly := design.settings["assembly"], str):
            raise SettingError(
                f'In {path}, give one file in quotes: assembly = "arm.step".', "assembly"
            )
        file = AssemblyFile.of(path.parent / assembly.replace("\\", "/"))
        return cls(file, request, design, str(path))

    def check(self) -> Outcome:
        """Judge every joint."""
        if not self._found.bearings and self._design.bearing and not self._entries:
            return self._in_empty_seat()
        missed = missed_joints(self._solids, self._found, self._request.options.catalogs)
        notes = [*self._design.notes, *self._found.notes]
        judged = list(self._judge_all(notes, missed)) if self._found.bearings else []
        if not judged:
            raise no_bearing_in(self._file, self._request.options.catalogs, [*notes, *missed])
        groups = by_joint(judged)
        joints = [
            joint_report(group, self._accepted, self._name, is_only=not groups[1:])
            for group in groups
        ]
        findings = [finding for joint in joints for finding in joint.findings]
        doubts = [Finding("bearing", "warn", None, None, None, m) for m in missed]
        findings += (*self._accepted.applied(doubts, {}), *self._accepted.unmatched())
        report = Report(
            tuple(findings),
            (*notes, *machine_notes(judged)),
            self._request.options.strict,
            tuple(dict.fromkeys(name for each in judged for name in each.checked.report.ignored)),
            joints=tuple(joints),
        )
        sections = [{each.name: each.checked for each in group} for group in groups]
        return Outcome(
            self._name,
            report,
            partial(self._write_page, report, sections),
            safe_name(Path(self._name).stem),
            is_machine=True,
        )

    def _in_empty_seat(self) -> Outcome:
        options = replace(
            self._request.options,
            settings=self._settings | {acceptance.KEY: self._design.settings.get(acceptance.KEY)},
        )
        job = resolve(self._design.bearing, options)
        job = replace(job, stem=f"{job.stem}_{safe_name(Path(self._name).stem)}")
        return one_joint(job, OwnParts({"assembly": self._file}), self._name, self._design.notes)

    def _judge_all(self, notes: list[str], missed: list[str]) -> Iterator[Judged]:
        """A ring that proves to be in no joint is added to `missed`, or if plain to `notes`."""
        named = dict(zip(joint_names(self._found.bearings), self._found.bearings, strict=True))
        keys = keys_by_bearing(self._entries, named, Graph(self._solids, self._file.answers))
        if len(named) > 1 and (
            key := next((k for k in BODY_LISTS[1:] if k in self._settings), None)
        ):
            raise SettingError(
                f"{key} is for one joint, but {self._file.label} has {len(named)} bearings. "
                "Put it under a [[joint]] in a design file, or give that joint's designation.",
                key,
            )
        named = {
            n: self._as_stated(n, each, keys[n].pop("bearing", None)) for n, each in named.items()
        }
        jobs = {name: self._job(name, each, keys[name]) for name, each in named.items()}

        def judged(name: str, located_by: str | None = None) -> Judged:
            others = [each.placed for other, each in named.items() if other != name]
            place = InMachine(named[name].placed, others, located_by)
            with working_on(name):
                checked = jobs[name].checked(OwnParts({"assembly": self._file}, in_machine=place))
            return Judged(name, named[name], checked, not located_by and is_held(checked.report))

        first: list[Judged] = []
        for name, bearing in named.items():
            with suppress(NothingHolds):
                each = judged(name)
                if not bearing.is_plain or {"housing", "shaft"} <= {*each.checked.selectors}:
                    first.append(each)
                    continue
            (notes if bearing.is_plain else missed).append(
                f"{name} has the sizes of {bearing.placed.ring.name}, but it does not lie between "
                "a housing and a shaft, so it was not judged. If it is one, give its designation."
            )
        for group in by_joint(first):
            # An entry that picks one bearing of a pair is meant for the whole joint.
            for place, each in enumerate(group):
                partners = (keys[other.name] for other in group if other is not each)
                if (shared := reduce(with_keys, [*partners, keys[each.name]])) != keys[each.name]:
                    jobs[each.name] = self._job(each.name, each.bearing, shared)
                    group[place] = judged(each.name)
            locating = next((each.name for each in group if each.locates), None)
            for each in group:
                yield judged(each.name, locating) if locating and not each.locates else each

    def _as_stated(self, name: str, found: Recognised, own: object) -> Recognised:
        """A joint's own `bearing` must fit its model. The design's must fit some joint."""
        text = str(own or self._design.bearing)
        if not text:
            return found
        ring = lookup(text, self._request.options.catalogs)
        stated = found.as_ring(ring) if isinstance(ring, Ring) else None
        fits_any = isinstance(ring, Ring) and any(
            each.as_ring(ring) for each in self._found.bearings
        )
        if stated is None and (own or not fits_any):
            size = found.placed.ring
            raise SettingError(
                f"The bearing of {name} is {size.d:g} × {size.D:g} × {size.B:g} in "
                f"{self._file.label}, as {size.name} is, and not {ring.name}. Correct one of them.",
                "bearing",
            )
        return stated or found

    def _job(self, name: str, bearing: Recognised, keys: Mapping[str, Any]) -> Job:
        # What is typed with the command overrides the file, here as at its top.
        typed = {
            k: v
            for k, v in merged({}, self._request.options.settings).items()
            if k in self._settings and k not in BODY_LISTS
        }
        settings = merged(with_keys(self._settings, keys), typed)
        job = resolve(bearing.ring, replace(self._request.options, mount=True, settings=settings))
        try:
            job.mounting()
        except InputError as error:
            raise InputError(f"For {name}: {error}") from None
        return job

    def _write_page(
        self, report: Report, sections: Sequence[Mapping[str, Checked]], folder: StrPath, stem: str
    ) -> Built:
        from crbgeom.output.report.machine_page import machine_page  # slow to load

        page = machine_page(self._name, report, sections, self._solids).encode(errors="replace")

        def fill(stage: Path) -> Entry:
            (stage / (name := f"{stem}_report.html")).write_bytes(page)
            return Entry({"report": name}, {name: hashlib.sha256(page).hexdigest()})

        return delivered(report, stem, folder, fill)


def is_assembly(solids: Sequence[Solid], of_bearings: Collection[Solid]) -> bool:
    """Whether a file has more than one part. With no bearing, two solids may be a part's halves."""
    parts = {solid.original for solid in solids if solid not in of_bearings}
    return len(parts) > (1 if of_bearings else 2)


def no_bearing_in(file: AssemblyFile, catalogs: Catalogs, notes: Sequence[str]) -> InputError:
    """The error for an assembly with no bearing: its seats, and the rings that would fit them."""
    said = " ".join(
        [f"{file.label} holds no crossed roller bearing that the catalogues list.", *notes]
    )
    solids = {solid.original: solid for solid in file.solids(file.select(Selection()))}
    if fitting := proposals([solid.survey for solid in solids.values()], catalogs):
        return InputError(
            f"{said} These would fit its seats:{described(fitting)}\n"
            "Put the bearing in the file, or give its designation to have it put in the seat."
        )
    return InputError(f"{said} None would fit a seat in it. Give the bearing's row with --catalog.")
