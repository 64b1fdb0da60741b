"""Reading files within a limit, and writing them whole or not at all."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from crbgeom.errors import InputError

StrPath = str | os.PathLike[str]

MEGABYTE = 1_000_000
STAGING_PREFIX = ".crbgeom-"
# Leaves room for a part's name and a folder within Windows' 260 characters.
_LONGEST_NAME = 80


def require_file(path: StrPath, limit: int) -> Path:
    """The path of a regular file of at most `limit` bytes."""
    file = Path(path)
    try:
        if not file.is_file():
            problem = "is not a file" if file.exists() else "does not exist"
            raise InputError(f"{file} {problem}. Check the path.")
        size = file.stat().st_size
    except OSError as error:
        raise _unreadable(file, error) from error
    if size > limit:
        raise InputError(
            f"{file} is {size / MEGABYTE:.1f} MB, over the limit of {limit / MEGABYTE:g} MB "
            "for such a file. Check that it is the right file, or save a smaller part of it."
        )
    return file


def read_bytes(path: StrPath, limit: int) -> bytes:
    file = require_file(path, limit)
    try:
        return file.read_bytes()
    except OSError as error:
        raise _unreadable(file, error) from error


def _unreadable(file: Path, error: OSError) -> InputError:
    return InputError(f"Cannot read {file}: {error.strerror}. Check the path and its permissions.")


def output_folder(folder: StrPath) -> Path:
    """No shell has expanded a `~` that comes from Python, or from Windows."""
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"Give the folder as text or a Path, not {folder!r}.")
    return Path(os.path.expanduser(folder))  # noqa: PTH111 (Path's own raises on an unknown user)


def safe_name(text: str) -> str:
    """Users' text as a piece of a file name that every system accepts."""
    return re.sub(r"[^\w.+-]+", "-", text).strip(".-")[:_LONGEST_NAME] or "unnamed"


@contextmanager
def staged(folder: StrPath) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` only if the block ends without error.

    Each move is atomic, so a kill at any moment leaves no partial file under a final name.
    """
    target = Path(folder)
    try:
        target.mkdir(parents=True, exist_ok=True)
        stage = Path(tempfile.mkdtemp(prefix=STAGING_PREFIX, dir=target))
        try:
            yield stage
            files = sorted(stage.iterdir())
            for blocked in (target / file.name for file in files):
                if blocked.is_dir():
                    raise InputError(f"Cannot write {blocked}: a folder has that name. Move it.")
            for file in files:
                file.replace(target / file.name)
        finally:
            shutil.rmtree(stage, ignore_errors=True)
    except UnicodeEncodeError as error:
        raise InputError(
            f"This system's locale cannot spell the file name {error.object}. "
            "Set PYTHONUTF8=1, or use names in ASCII."
        ) from error
    except OSError as error:
        raise InputError(
            f"Cannot write to {target}: {error.strerror or error}. "
            "Choose a folder that you can write to, and close any program that holds its files."
        ) from error
