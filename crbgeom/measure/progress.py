"""One line on the terminal that shows what a long check is doing."""

import sys
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TextIO, TypeVar

T = TypeVar("T")

_QUIET_SECONDS = 3.0
_REDRAW_SECONDS = 0.25


class _Line:
    """Drawn by a thread of its own, since a single step of the check may take seconds."""

    def __init__(self, terminal: TextIO) -> None:
        self.stage, self.subject = "measuring", ""
        self._terminal, self._width = terminal, 0
        self._started, self._done = time.monotonic(), threading.Event()
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._keep_drawing, daemon=True)
        self._thread.start()

    def draw(self) -> None:
        self._write(
            f"Checking for {time.monotonic() - self._started:.0f} s: {self.subject}{self.stage}"
        )

    def close(self) -> None:
        self._done.set()
        self._thread.join()
        if self._width:
            self._write("")

    def _keep_drawing(self) -> None:
        wait = _QUIET_SECONDS
        while not self._done.wait(wait):
            self.draw()
            wait = _REDRAW_SECONDS

    def _write(self, text: str) -> None:
        with self._lock:
            self._width = max(self._width, len(text))
            self._terminal.write(f"\r{text.ljust(self._width)}\r")
            self._terminal.flush()


_line: ContextVar[_Line | None] = ContextVar("progress", default=None)


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show the line once the work has run for a few seconds, if stderr is a terminal."""
    if _line.get() or sys.stderr is None or not sys.stderr.isatty():
        yield
        return
    token = _line.set(line := _Line(sys.stderr))
    try:
        yield
    finally:
        _line.reset(token)
        line.close()


@contextmanager
def working_on(subject: str) -> Iterator[None]:
    """Name the joint that the next steps are for."""
    line = _line.get()
    if line:
        line.subject = f"{subject}, "
    try:
        yield
    finally:
        if line:
            line.subject = ""


def begin(stage: str, *, is_long: bool = False) -> None:
    """Name the next step. A long one is shown at once: the kernel lets no other thread run."""
    if line := _line.get():
        line.stage = stage
        if is_long:
            line.draw()


def counted(items: Collection[T], stage: str) -> Iterator[T]:
    """The same items, counted on the line as they are taken."""
    for done, item in enumerate(items, 1):
        begin(f"{stage}, {done:,} of {len(items):,}")
        yield item
