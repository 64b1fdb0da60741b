"""Moving one design's new files into the output folder, and dealing with its old ones.

A workshop assumes that all the files with one design's name show the same parts. So the files of
an earlier version are removed, unless someone has edited them or crbgeom did not write them.
"""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from crbgeom.errors import InputError
from crbgeom.folder.manifest import Entry, Manifest, file_digest

# What follows a design's stem in the names of its files. A file whose name goes on in any other
# way belongs to another design, or to the user.
_OWN_ENDING = re.compile(
    r"\.urdf|_(bearing|housing|shaft|(outer|inner)_flange|assembly|drawings|parts_list|report"
    r"|(fixed|turning)_link)\.(step|stl|3mf|glb|dxf|pdf|csv|html)"
)


class Moves:
    """Each method changes one file, and remembers how to put it back."""

    def __init__(self, backups: Path, undo: ExitStack) -> None:
        self._backups = backups
        self._undo = undo

    def put(self, new: Path, target: Path) -> None:
        """Move `new` to `target` in one step, so that a kill never leaves half a file there."""
        if target.is_dir():
            raise InputError(f"Cannot write {target}: a folder has that name. Move it.")
        with _naming(target, "write"):
            backup = _duplicate(target, self._backups / target.name) if target.exists() else None
            new.replace(target)
        self._undo.callback(_restore, backup, target)

    def remove(self, target: Path) -> None:
        """Take the file out of the folder."""
        with _naming(target, "remove the outdated"):
            backup = target.replace(self._backups / target.name)
        self._undo.callback(_restore, backup, target)

    def keep_copy(self, target: Path) -> Path:
        """Keep the file under a free name, such as `housing.edited.step`, and return that."""
        marks = ("edited" if number == 1 else f"edited-{number}" for number in count(1))
        names = (target.with_suffix(f".{mark}{target.suffix}") for mark in marks)
        copy = next(name for name in names if not os.path.lexists(name))
        self._undo.callback(_restore, None, copy)
        with _naming(target, "keep the edited"):
            return _duplicate(target, copy)


@contextmanager
def all_or_none(stage: Path) -> Iterator[Moves]:
    """Undo every move if the block fails or is interrupted. The old files wait in `stage`."""
    backups = stage / ".replaced"
    backups.mkdir()
    with ExitStack() as undo:
        yield Moves(backups, undo)
        undo.pop_all()


@contextmanager
def _naming(target: Path, action: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot {action} {target}: {error.strerror or error}. Close the program that holds "
            "it, or check its permissions. None of this design's files was changed."
        ) from error


def _duplicate(file: Path, copy: Path) -> Path:
    try:
        copy.hardlink_to(file)
    except OSError:  # memory sticks and some network folders have no links
        shutil.copy2(file, copy)
    return copy


def _restore(backup: Path | None, target: Path) -> None:
    """The error that is being undone is the one to report, so a second one is dropped."""
    with suppress(OSError):
        if backup:
            backup.replace(target)
        else:
            target.unlink()


@dataclass
class Delivery:
    """What became of a design's earlier files."""

    removed: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def notes(self) -> list[str]:
        """A sentence that names the removed files, if there are any."""
        names = ", ".join(path.name for path in self.removed)
        return [f"Removed the outdated files of this design: {names}."] if names else []


def deliver(stem: str, entry: Entry, stage: Path, manifest: Manifest) -> Delivery:
    """Move the entry's files from `stage` into the manifest's folder, all of them or none."""
    delivery = Delivery()
    with all_or_none(stage) as moves:
        for name, digest in entry.digests.items():
            target = manifest.folder / name
            if _is_edited(target, manifest) and file_digest(target) != digest:
                copy = moves.keep_copy(target)
                delivery.warnings.append(f"{target} had been edited. Your version is now {copy}.")
            moves.put(stage / name, target)
        earlier = _other_files(stem, entry, manifest)
        if "bearing" in entry.files:
            _clear_outdated(earlier, entry, manifest, moves, delivery)
        elif any(_is_outdated(_written_as(path, manifest), entry) for path in earlier):
            delivery.warnings.append(
                f"The other files of {stem} in {manifest.folder} are from an earlier build. "
                "This report does not describe them."
            )
        manifest.add(entry)
    return delivery


def _other_files(stem: str, entry: Entry, manifest: Manifest) -> list[Path]:
    """The files in the folder that are named as this design's, but are not among the new ones."""
    return sorted(
        path
        for path in manifest.folder.glob(f"{stem}[._]*")
        if _OWN_ENDING.fullmatch(path.name, len(stem))
        and path.name not in entry.digests
        and path.is_file()
    )


def _clear_outdated(
    earlier: list[Path], new: Entry, manifest: Manifest, moves: Moves, delivery: Delivery
) -> None:
    for path in earlier:
        known = manifest.entries_for(path.name)
        if written_as := _written_as(path, manifest):
            if _is_outdated(written_as, new):
                moves.remove(path)
                delivery.removed.append(path)
        elif not known or any(_is_outdated(each, new) for each in known):
            reason = "has been edited" if known else "is not on record as crbgeom's"
            delivery.warnings.append(
                f"{path} may not match the new files. It was left because it {reason}. "
                "Check it, or delete it."
            )


def _written_as(path: Path, manifest: Manifest) -> Entry | None:
    """The entry that the file was written under, if it has not been changed since."""
    entries = manifest.entries_for(path.name)
    digest = file_digest(path) if entries else None
    return next((entry for entry in entries if entry.digests[path.name] == digest), None)


def _is_edited(path: Path, manifest: Manifest) -> bool:
    is_known = bool(manifest.entries_for(path.name))
    return is_known and path.is_file() and _written_as(path, manifest) is None


def _is_outdated(old: Entry | None, new: Entry) -> bool:
    """A build of the bearing alone says nothing of its mount, and outdates no mount's files."""
    if old is None or (_is_bearing_alone(new) and not _is_bearing_alone(old)):
        return False
    return old.design != new.design


def _is_bearing_alone(entry: Entry) -> bool:
    return "bearing" in entry.files and "assembly" not in entry.files
