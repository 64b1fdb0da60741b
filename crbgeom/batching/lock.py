"""A lock on an open file. The system frees it when its holder dies, so none is ever stale."""

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

_POLL_SECONDS = 0.1

if sys.platform == "win32":
    import msvcrt

    def _set_lock(file: BinaryIO, held: bool) -> None:
        file.seek(0)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK if held else msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _set_lock(file: BinaryIO, held: bool) -> None:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB if held else fcntl.LOCK_UN)


def _is_taken(file: BinaryIO) -> bool:
    """Take the lock, unless someone else has."""
    try:
        _set_lock(file, True)
    except (BlockingIOError, PermissionError):
        return True
    except OSError:
        pass  # some network folders have no locks: work without one
    return False


@contextmanager
def locked(file: BinaryIO, holder: str) -> Iterator[None]:
    """Hold the lock, after waiting for `holder` if need be."""
    if _is_taken(file):
        logging.getLogger("crbgeom").warning("Waiting for %s to finish.", holder)
        while _is_taken(file):
            time.sleep(_POLL_SECONDS)
    try:
        yield
    finally:
        with suppress(OSError):
            _set_lock(file, False)
