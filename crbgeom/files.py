"""Reading files within a size limit, and making safe names and paths."""

import os
import re
from contextlib import suppress
from pathlib import Path

from crbgeom.errors import InputError

StrPath = str | os.PathLike[str]

MEGABYTE = 1_000_000
# For a STEP file or a mesh. A robot joint with its motor and gearbox is 10 to 50 MB.
CAD_FILE_LIMIT = 200 * MEGABYTE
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
    """The content of a file of at most `limit` bytes."""
    file = require_file(path, limit)
    try:
        return file.read_bytes()
    except OSError as error:
        raise _unreadable(file, error) from error


def _unreadable(file: Path, error: OSError) -> InputError:
    return InputError(f"Cannot read {file}: {error.strerror}. Check the path and its permissions.")


def output_folder(folder: StrPath) -> Path:
    """The folder's path with `~` expanded, which no shell does in Python or on Windows."""
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"Give the folder as text or a Path, not {folder!r}.")
    return Path(os.path.expanduser(folder))  # noqa: PTH111 (Path's own raises on an unknown user)


def safe_name(text: str) -> str:
    """Users' text as a piece of a file name that every system accepts."""
    return re.sub(r"[^\w.+-]+", "-", text).strip(".-")[:_LONGEST_NAME] or "unnamed"


def write_whole(path: StrPath, content: bytes) -> None:
    """Write one file, with its folder. An earlier file stays as it was if that fails."""
    file = output_folder(path)
    partial = file.parent / f".{file.name}.{os.getpid()}"
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(content)
        partial.replace(file)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise InputError(f"Cannot write {file}: {error.strerror}. Give another path.") from error
