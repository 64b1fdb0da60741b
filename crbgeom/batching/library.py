"""Carrying out a plan in a folder.

Jobs write in a scratch folder. This process alone moves finished files out of it and records
them, so a worker that dies, or outlives us, cannot touch the library.
"""

import hashlib
import json
import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import closing, contextmanager
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from crbgeom import version
from crbgeom.batching.building import Outcome, build, build_all, item_folder
from crbgeom.batching.items import Batch, Status
from crbgeom.batching.plan import Plan
from crbgeom.errors import InputError
from crbgeom.folder.delivery import deliver
from crbgeom.folder.manifest import BATCH_RECORD, BUILD_RECORD, Entry, Manifest, open_manifest
from crbgeom.folder.staging import staging, writing_to
from crbgeom.jobs import Job

_DECIDING_SUFFIXES = (".py", ".csv", ".toml", ".html", ".css", ".js")


def build_afresh(plan: Plan, folder: Path) -> Batch:
    """Build everything in this process, whether or not it is there already."""
    if plan.jobs:
        with writing_to(folder), staging(folder) as scratch:
            for index, job in list(plan.jobs.items()):
                outcome = build(job, item_folder(scratch, index))
                with open_manifest(folder, BUILD_RECORD) as manifest:
                    _publish(plan, index, outcome, scratch, manifest)
    return plan.result()


def update_library(
    plan: Plan, folder: Path, workers: int, executor: Executor | None, progress: bool
) -> Batch:
    """Build what the folder's manifest does not show to be there already."""
    current = edition()
    fingerprints = {index: fingerprint(job, current) for index, job in plan.jobs.items()}
    with (
        writing_to(folder),
        open_manifest(folder, BATCH_RECORD) as manifest,
        staging(folder) as scratch,
    ):
        for index in fingerprints:
            if entry := manifest.intact(fingerprints[index]):
                plan.settle(index, "unchanged", entry.message, _paths(entry, folder))
        with (
            _progress_bar(len(plan.jobs), progress) as advance,
            closing(build_all(plan.jobs, scratch, workers, executor)) as outcomes,
        ):
            for index, outcome in outcomes:
                _publish(plan, index, outcome, scratch, manifest, fingerprints[index])
                advance()
    return plan.result()


def _publish(
    plan: Plan, index: int, outcome: Outcome, scratch: Path, manifest: Manifest, inputs: str = ""
) -> None:
    """Move an item's files into the library, record them, and settle the item."""
    status: Status = "built" if outcome.ok else "failed"
    entry, stage = outcome.written, item_folder(scratch, index)
    if entry is None:
        plan.settle(index, status, outcome.message)
        return
    if outcome.ok:  # an item that failed is checked again on every run
        entry = replace(entry, fingerprint=inputs, message=outcome.message)
    try:
        delivery = deliver(plan.jobs[index].stem, entry, stage, manifest)
    except InputError as error:
        plan.settle(index, "failed", str(error))
    else:
        message = " ".join([outcome.message, *delivery.notes, *delivery.warnings]).strip()
        plan.settle(index, status, message, _paths(entry, manifest.folder))
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def _paths(entry: Entry, folder: Path) -> dict[str, Path]:
    return {role: folder / name for role, name in entry.files.items()}


@contextmanager
def _progress_bar(total: int, shown: bool) -> Iterator[Callable[[], object]]:
    if not (shown and total):
        yield lambda: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit="item", dynamic_ncols=True) as bar:
        yield bar.update


def edition() -> str:
    """A digest of crbgeom's own code and data, so that any correction to them builds again."""
    digest = hashlib.sha256(version.VERSION.encode())
    for package in ("crbgeom", "crbgeom.catalogs", "crbgeom.templates"):
        folder = Path(str(files(package)))
        for path in sorted(folder.rglob("*")):
            if path.suffix in _DECIDING_SUFFIXES:
                digest.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


def fingerprint(job: Job, edition: str) -> str:
    """The same for two runs only if they would write the same files."""
    # Forcing changes nothing about an item that passes, and only those are remembered.
    inputs = job.inputs | {"force": None}
    text = json.dumps([edition, job.stem, inputs], sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()
