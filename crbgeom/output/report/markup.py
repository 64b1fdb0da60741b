"""HTML and SVG built so that text is escaped unless it is already markup."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import compress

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


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], name: str) -> Markup:
    """Without the columns that have nothing in them; and with no rows, nothing at all."""
    used = [any(column) for column in zip(*rows, strict=True)]
    head = tag("tr", *(tag("th", each, scope="col") for each in compress(headings, used)))
    body = (tag("tr", *(tag("td", cell) for cell in compress(row, used))) for row in rows)
    whole = tag("table", tag("thead", head), tag("tbody", *body), class_=name)
    return tag("div", whole, class_="scrolls") if rows else Markup()


def numbered_disc(count: int, centre: Sequence[float], radius: float) -> Markup:
    x, y = centre
    disc = tag("circle", cx=x, cy=y, r=radius)
    return tag("g", disc, tag("text", str(count), x=x, y=y), class_="item")


def css_colour(colour: Colour) -> str:
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in colour)


def _value(value: str | float) -> str:
    return escape(value) if isinstance(value, str) else f"{round(value, 2):g}"
