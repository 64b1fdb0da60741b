"""What earlier runs built in a folder, so that the next can leave it alone.

The file holds one JSON object a line, added as each item lands. A kill tears at most the last
line, and a line that cannot be read costs only a rebuild.
"""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from crbgeom.batching.lock import locked

NAME = "crbgeom-manifest.jsonl"
FORMAT = 1


@dataclass(frozen=True)
class Entry:
    fingerprint: str
    """A digest of everything that decides the files."""
    files: dict[str, str]
    """File names by role."""
    digests: dict[str, str]
    """SHA-256 by file name."""
    message: str

    def line(self) -> bytes:
        return json.dumps({"format": FORMAT, **vars(self)}).encode() + b"\n"


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Manifest:
    def __init__(self, folder: Path, file: BinaryIO) -> None:
        self._folder = folder
        self._file = file
        file.seek(0)
        saved = file.read()
        # Of the entries for one set of files, only the last can still be true.
        latest = {frozenset(entry.digests): entry for entry in _entries(saved)}
        self._entries = {entry.fingerprint: entry for entry in latest.values()}
        tidy = b"".join(entry.line() for entry in self._entries.values())
        if tidy != saved:
            file.truncate(0)
            self._write(tidy)

    def intact(self, fingerprint: str) -> Entry | None:
        """The entry for these inputs, if each of its files is still as it was written."""
        entry = self._entries.get(fingerprint)
        try:
            if entry and all(
                file_digest(self._folder / name) == digest for name, digest in entry.digests.items()
            ):
                return entry
        except OSError:
            pass  # missing or unreadable: build it again
        return None

    def add(self, entry: Entry) -> None:
        self._write(entry.line())

    def _write(self, lines: bytes) -> None:
        self._file.write(lines)
        self._file.flush()


@contextmanager
def open_manifest(folder: Path) -> Iterator[Manifest]:
    """The folder's manifest. Holding it makes any other batch in that folder wait."""
    with (folder / NAME).open("a+b") as file, locked(file, f"another batch in {folder}"):
        yield Manifest(folder, file)


def _entries(saved: bytes) -> Iterator[Entry]:
    for line in saved.splitlines():
        try:
            values = json.loads(line)
            if values.pop("format") == FORMAT and _is_sound(entry := Entry(**values)):
                yield entry
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            continue


def _is_sound(entry: Entry) -> bool:
    names = set(entry.files.values())
    return (
        isinstance(entry.fingerprint, str)
        and isinstance(entry.message, str)
        and bool(names)
        and names == entry.digests.keys()
        and all(Path(name).name == name and "\0" not in name for name in names)
    )
