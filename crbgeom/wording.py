"""Numbers, lists and small tables, as messages, drawings and reports all print them."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from html import escape
from unicodedata import normalize


def number(value: float, places: int = 3) -> str:
    """The value rounded to `places` decimals, without trailing zeros or a minus sign on zero."""
    digits = f"{round(value, places) + 0.0:.{places}f}"
    return digits.rstrip("0").rstrip(".") if places else digits


def html_table(caption: str, rows: Sequence[Sequence[str]], remarks: Iterable[str]) -> str:
    """A table whose first row is its heading, with paragraphs under it. All text is escaped."""
    lines = [_row("td" if index else "th", row) for index, row in enumerate(rows)]
    paragraphs = "".join(f"<p>{escape(remark)}</p>" for remark in remarks)
    return f"<table><caption>{escape(caption)}</caption>{''.join(lines)}</table>{paragraphs}"


def _row(tag: str, cells: Sequence[str]) -> str:
    html = "".join(f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in cells)
    return f"<tr>{html}</tr>"


def with_and(words: Sequence[str]) -> str:
    """The words as a list in a sentence: "a, b and c"."""
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


class Aside(str):
    """A note that the terminal prints only under `--verbose`."""


class Comparison(Aside):
    """A note on how a size differs from the makers' proportions. A design file always shows it."""


def simplified(name: str) -> str:
    """Findings print an underscore as a space, and CAD systems differ in their use of capitals."""
    return normalize("NFC", name).replace("_", " ").casefold().strip()


def is_called(pattern: str, names: Iterable[str]) -> bool:
    """Whether a name fits the user's text, in which only * and ? are wildcards.

    A body's name counts with and without the number that tells it from its namesakes.
    """
    wanted = simplified(pattern).replace("[", "[[]")
    spellings = (
        each for name in map(simplified, names) for each in (name, name.partition(" #")[0])
    )
    return any(fnmatchcase(name, wanted) for name in spellings)
