"""The errors that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input, or a file that cannot be read or written. The message names the mend."""


def nearest_hint(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the closest known word, or all of them when none is close."""
    choices = list(known)
    close = get_close_matches(word.lower(), [choice.lower() for choice in choices], 1, 0.5)
    if close:
        return f"Did you mean {next(c for c in choices if c.lower() == close[0])}?"
    return f"Use one of: {', '.join(choices)}."
