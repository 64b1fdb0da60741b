"""HTML and SVG built so that text is escaped unless it is already markup."""

from collections.abc import Iterable, Sequence
from html import escape

from crbgeom.geometry.materials import Colour


class Markup(str):
    """Text that is safe to write into the page as it is."""


def tag(name: str, /, *children: str, **attributes: str | float) -> Markup:
    """An attribute's underscores become hyphens, and a trailing one (`class_`) is dropped."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_value(value)}"'
        for key, value in attributes.items()
    )
    if name in ("input", "meta"):
        return Markup(f"<{name}{written}>")
    return Markup(f"<{name}{written}>{joined(children)}</{name}>")


def joined(children: Iterable[str]) -> Markup:
    return Markup("".join(each if isinstance(each, Markup) else escape(each) for each in children))


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], name: str) -> Markup:
    head = tag("thead", tag("tr", *(tag("th", each, scope="col") for each in headings)))
    body = tag("tbody", *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return tag("div", tag("table", head, body, class_=name), class_="scrolls")


def css_colour(colour: Colour) -> str:
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in colour)


def _value(value: str | float) -> str:
    return escape(value) if isinstance(value, str) else f"{round(value, 2):g}"
