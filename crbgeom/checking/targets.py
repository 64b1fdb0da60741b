"""Sorts the targets of a check, and takes each along its route."""

import glob
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from crbgeom.catalog import Ring, Table
from crbgeom.checking.outcome import Outcome, one_joint
from crbgeom.errors import InputError
from crbgeom.jobs import BuildOptions, Job, resolve
from crbgeom.kinds import OwnParts
from crbgeom.settings import Design, open_design

_CAD_SUFFIXES = (".step", ".stp", ".stpz", ".p21", ".stl", ".3mf")
_NOTHING = (
    "Give a designation, a design file or a STEP file to check, as in `crbgeom check arm.step`."
)


@dataclass(frozen=True)
class Request:
    """What the user gave beside the targets."""

    options: BuildOptions
    own: OwnParts | None = None  # the parts that were given with their roles
    bodies: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # as `Job.with_bodies` takes

    def job(self, target: Any, own: OwnParts | None) -> Job:
        """The job for a designation, a record or a design file."""
        return resolve(target, replace(self.options, mount=True)).with_bodies(self.bodies, own)


def check_targets(targets: Sequence[object], request: Request) -> list[Outcome]:
    """The outcome of each design file and each machine. Loose parts make one together."""
    named, designs, files = _sorted([each for target in targets for each in _expanded(target)])
    stored = {path: open_design(path) for path in designs}
    machines = {path: design for path, design in stored.items() if "assembly" in design.settings}
    mounts = [*named, *(path for path in stored if path not in machines)]
    own = request.own
    if not (mounts or machines or files or own):
        raise InputError(_NOTHING)
    if named and designs:
        raise InputError(f"Give either the designation {named[0]} or design files, not both.")
    if own and (files or machines or mounts[1:]):
        raise InputError(
            "Parts that are given with their roles belong to one joint. "
            "Give one designation or design file with them, and no other file."
        )
    if not (machines or files or own):
        return [_generated(each, request) for each in mounts]
    if request.options.templates:
        raise InputError("--template makes parts, but parts were given as files. Use one or other.")
    import_module("crbgeom.kernel")  # a broken kernel is then one message, not a traceback
    return _check_files(mounts, machines, files, request, is_named=bool(named))


def _check_files(
    mounts: list[Any],
    machines: Mapping[Path, Design],
    files: list[object],
    request: Request,
    *,
    is_named: bool,
) -> list[Outcome]:
    # Imported late, since these need the CAD kernel.
    from crbgeom.checking.loose_parts import check_loose, check_with_roles, read_file
    from crbgeom.checking.machine import Machine
    from crbgeom.measure.progress import showing_progress

    with showing_progress():
        if request.own:
            return [check_with_roles(next(iter(mounts), None), request.own, request)]
        outcomes = []
        for path, design in machines.items():
            with _naming(path):
                outcomes.append(Machine.from_design(path, design, request).check())
        loose = []
        for file in map(read_file, files):
            if not is_named and (machine := Machine.found_in(file, request)):
                outcomes.append(machine.check())
            else:
                loose.append(file)
        if loose:
            target = mounts.pop() if len(mounts) == 1 else None
            outcomes.append(check_loose(target, loose, request))
    plain = replace(request, bodies={})
    return [
        *(_generated(each, plain) for each in mounts),
        *outcomes,
    ]


def _generated(target: Any, request: Request) -> Outcome:
    with _naming(target):
        return one_joint(request.job(target, None), None, _file_name(target))


@contextmanager
def _naming(target: object) -> Iterator[None]:
    """Among many design files, an error must say which one it is in."""
    try:
        yield
    except InputError as error:
        if isinstance(target, Path) and str(target) not in str(error):
            error.args = (f"{target}: {error}",)
        raise


def _file_name(target: object) -> str | None:
    return str(target) if isinstance(target, Path) else None


def _expanded(target: object) -> list[Any]:
    """A wildcard as the files that it matches, since no shell on Windows does that."""
    text = os.fspath(target) if isinstance(target, str | os.PathLike) else ""
    is_file_name = Path(text).suffix.lower() in (".toml", *_CAD_SUFFIXES)
    if not (is_file_name and {*text} & {*"*?"}):
        return [target]
    if found := sorted(glob.glob(text, recursive=True)):  # noqa: PTH207 (it may be absolute)
        return found
    raise InputError(f"No file matches {text}. Check the path.")


def _sorted(targets: Sequence[object]) -> tuple[list[Any], list[Path], list[object]]:
    """The one product that is named, if any; the design files; and the parts or machines."""
    named: list[Any] = []
    words, designs, files = [], [], []
    for target in targets:
        if isinstance(target, Ring | Table):
            named.append(target)
        elif not isinstance(target, str | os.PathLike):
            files.append(target)
        elif (suffix := Path(os.fspath(target).strip()).suffix.lower()) == ".toml":
            designs.append(Path(target))
        elif suffix in _CAD_SUFFIXES or not isinstance(target, str) or _is_file(target):
            files.append(Path(target))
        else:
            words.append(target)
    named += [" ".join(words)] if words else []
    if named[1:]:
        raise InputError("Two bearings are named. Check one at a time.")
    return named, list(dict.fromkeys(designs)), files


def _is_file(text: str) -> bool:
    """A file of another kind is read too, so that its own error says what to do with it."""
    return bool(Path(text).suffix[1:].isalnum() and os.path.isfile(text))  # noqa: PTH113 (never raises)
