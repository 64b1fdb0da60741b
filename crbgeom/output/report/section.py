"""The section as SVG, with each failure and warning marked where it is."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely.ops import polylabel

from crbgeom.checks.findings import Finding
from crbgeom.geometry.body import Region
from crbgeom.geometry.section import Point
from crbgeom.output.report.markup import Markup, css_colour, tag
from crbgeom.output.slices import Slice, bounds
from crbgeom.output.wording import letter, number, title

# In the picture's own pixels.
_WIDTH, _TALLEST, _MARGIN = 1000, 480, 56
_LABELS, _LABEL_PITCH = 300, 46
_ITEM_RADIUS = 10


@dataclass(frozen=True)
class _Frame:
    """From the model's mm to the picture's pixels, whose y runs down."""

    scale: float
    origin: Point

    def at(self, point: Sequence[float]) -> Point:
        return self.origin[0] + point[0] * self.scale, self.origin[1] - point[1] * self.scale

    def path(self, region: Region) -> str:
        return "".join(
            "M" + "L".join("{:.2f} {:.2f}".format(*self.at(point)) for point in ring.coords) + "Z"
            for ring in shapely.get_rings(shapely.get_parts(region))
        )


def section_picture(cut: Sequence[Slice], problems: Sequence[Finding], linear: bool) -> Markup:
    """Problems are lettered in their order, since items have the numbers."""
    spots = {i: spot for i, each in enumerate(problems, 1) if (spot := _spot(each, cut))}
    regions = [region for each in cut for region in (each.region, each.swept) if region]
    marked = [shapely.Point(spot).buffer(1e-3) for spot in spots.values()]
    left, low, right, high = bounds([*regions, *marked])
    room = _WIDTH - (_LABELS if spots else 0)
    scale = min((room - 2 * _MARGIN) / (right - left), _TALLEST / (high - low))
    height = max((high - low) * scale + 2 * _MARGIN, len(spots) * _LABEL_PITCH + _MARGIN)
    middle = (room - (left + right) * scale) / 2, (height + (low + high) * scale) / 2
    frame = _Frame(scale, middle)

    ordered = sorted(spots, key=lambda i: (-spots[i][1], -spots[i][0]))
    rows = _spread([frame.at(spots[i])[1] for i in ordered], height)
    flags = [
        _flag(i, problems[i - 1], frame.at(spots[i]), (room + 14, row))
        for i, row in zip(ordered, rows, strict=True)
    ]
    return tag(
        "svg",
        *(path for each in cut for path in _paths(each, frame)),
        *_item_numbers(cut, frame, [frame.at(spot) for spot in spots.values()]),
        _extent(frame, (left, low), right, linear),
        *flags,
        viewBox=f"0 0 {_WIDTH} {height:.0f}",
        class_="section",
        role="img",
        aria_label="The section, with each failure and warning marked",
    )


def measurement(value: float | None, unit: str) -> str:
    return "" if value is None else f"{number(value)} {unit}".strip()


def _spot(finding: Finding, cut: Sequence[Slice]) -> Point | None:
    """Where the finding says, or else in the part that it names."""
    named = [each.region for each in cut if each.name == finding.part and each.region]
    return finding.where or (_heart(named)[0] if named else None)


def _heart(regions: Sequence[Region]) -> tuple[Point, float]:
    """The middle of the largest piece, and how far it is from an edge."""
    piece = max(shapely.get_parts(regions), key=lambda each: each.area)
    middle = polylabel(piece, tolerance=piece.area**0.5 / 100)
    return (middle.x, middle.y), piece.boundary.distance(middle)


def _paths(each: Slice, frame: _Frame) -> list[Markup]:
    return [
        tag(
            "path",
            tag("title", title(each.name)),
            d=frame.path(region),
            fill=css_colour(each.colour),
            class_=kind,
            data_part=each.name,
        )
        for region, kind in (
            (each.undrilled, "behind"),
            (each.swept, "swept"),
            (each.region, "cut"),
        )
        if region
    ]


def _item_numbers(cut: Sequence[Slice], frame: _Frame, taken: list[Point]) -> list[Markup]:
    """Inside each part that has room for one, unless it would hide a mark."""
    numbers = []
    for item in sorted({each.item for each in cut if each.item and each.region}):
        spot, room = _heart([each.region for each in cut if each.item == item and each.region])
        x, y = frame.at(spot)
        covers = any(abs(x - u) + abs(y - v) < 3 * _ITEM_RADIUS for u, v in taken)
        if room * frame.scale > 0.7 * _ITEM_RADIUS and not covers:
            disc = tag("circle", cx=x, cy=y, r=_ITEM_RADIUS)
            numbers.append(tag("g", disc, tag("text", str(item), x=x, y=y), class_="item"))
    return numbers


def _extent(frame: _Frame, corner: Point, right: float, linear: bool) -> Markup:
    """A rule under the section, which gives it a size."""
    (start, y), (end, _) = frame.at(corner), frame.at((right, 0))
    y += 18
    words = [
        f"y = {number(each, 1)}" if linear else f"Ø{number(2 * each, 1)}"
        for each in (corner[0], right)
    ]
    if not linear and corner[0] <= 0:
        words[0] = "axis"
    return tag(
        "g",
        tag("path", d=f"M{start:.1f} {y - 6:.1f}v6H{end:.1f}v-6"),
        *(tag("text", each, x=x, y=y + 14) for each, x in zip(words, (start, end), strict=True)),
        class_="extent",
    )


def _spread(wanted: Sequence[float], height: float) -> list[float]:
    """Rows as near to the wanted heights as they can be, in order and a pitch apart."""
    rows: list[float] = []
    for y in wanted:
        rows.append(max(y, rows[-1] + _LABEL_PITCH) if rows else y)
    last = height - _MARGIN / 2
    return [min(y, last - (len(rows) - 1 - i) * _LABEL_PITCH) for i, y in enumerate(rows)]


def _flag(index: int, finding: Finding, spot: Point, label: Point) -> Markup:
    x, y = label
    figures = (("measured", finding.measured), ("limit", finding.limit))
    values = [f"{name} {measurement(v, finding.unit)}" for name, v in figures if v is not None]
    return tag(
        "a",
        tag("title", finding.message),
        tag("path", d=f"M{spot[0]:.1f} {spot[1]:.1f}L{x - 40:.1f} {y:.1f}H{x:.1f}"),
        tag("circle", cx=spot[0], cy=spot[1], r=7, class_="spot"),
        tag("rect", x=x - 12, y=y - 12, width=24, height=24, rx=5),
        tag("text", letter(index - 1), x=x, y=y, class_="index"),
        tag("text", f"{finding.rule} ({finding.status})", x=x + 20, y=y - 8, class_="rule"),
        tag("text", ", ".join(values) or title(finding.part or ""), x=x + 20, y=y + 10),
        href=f"#finding-{index}",
        class_=f"flag {finding.status}",
    )
