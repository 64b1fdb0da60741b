"""The section as SVG, with each failure and warning marked where it is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely
from markupsafe import Markup
from shapely.affinity import affine_transform
from shapely.ops import polylabel

from crbgeom.findings import Finding
from crbgeom.geometry.body import Region
from crbgeom.geometry.materials import Colour
from crbgeom.geometry.model import Model
from crbgeom.geometry.section import Point
from crbgeom.geometry.sized_key import SizedKey
from crbgeom.output.hole_cuts import area_of
from crbgeom.output.parts_list import role_title
from crbgeom.output.report import flags
from crbgeom.output.report.rendering import render
from crbgeom.output.slices import Slice, bounds
from crbgeom.wording import number

# In the picture's own pixels.
_WIDTH, _TALLEST, _MARGIN = 1000, 480, 56
_ITEM_RADIUS = 10
# Far parts are left out of the picture only if it then grows by this much.
_WORTH_CROPPING = 1.5

Window = tuple[float, float, float, float]


@dataclass(frozen=True)
class _Frame:
    """From the model's mm to the picture's pixels, whose y runs down."""

    scale: float
    origin: Point

    def at(self, point: Sequence[float]) -> Point:
        return self.origin[0] + point[0] * self.scale, self.origin[1] - point[1] * self.scale

    def scaled(self, region: Region) -> Region:
        return affine_transform(region, [self.scale, 0, 0, -self.scale, *self.origin])

    def path(self, region: Region) -> str:
        return "".join(
            "M" + "L".join("{:.2f} {:.2f}".format(*point) for point in ring.coords) + "Z"
            for ring in shapely.get_rings(shapely.get_parts(self.scaled(region)))
        )


class _Area(NamedTuple):
    part: str
    title: str
    kind: str
    path: str
    colour: Colour


class _Ruler(NamedTuple):
    start: float
    end: float
    y: float
    labels: list[str]


class _Dimension(NamedTuple):
    key: str
    start: Point
    end: Point
    label: str


def section(
    model: Model,
    cut: Sequence[Slice],
    problems: Sequence[Finding],
    keys: Mapping[str, SizedKey] | None = None,
    *,
    has_parts_list: bool = True,
) -> Markup:
    """The picture and its caption. The problems are lettered in the order given.

    Each of the `keys` gets a hidden dimension, which a page can light up.
    """
    spots = {i: spot for i, each in enumerate(problems) if (spot := _spot(each, cut))}
    whole, window = _windows(cut, list(spots.values()))
    left, low, right, high = window
    room = _WIDTH - (flags.COLUMN if spots else 0)
    scale = min((room - 2 * _MARGIN) / (right - left), _TALLEST / (high - low))
    height = max((high - low) * scale + 2 * _MARGIN, (len(spots) + 1) * flags.PITCH)
    middle = (room - (left + right) * scale) / 2, (height + (low + high) * scale) / 2
    frame = _Frame(scale, middle)

    marks = [frame.at(spot) for spot in spots.values()]
    leaders = list(zip(marks, flags.elbows(marks, room + 14, height), strict=True))
    return render(
        "section.html",
        width=_WIDTH,
        height=height,
        window=_clip_box(window, frame),
        areas=[area for each in cut for area in _areas(each, role_title(model, each.name), frame)],
        item_numbers=_item_numbers(cut, window, frame, shapely.MultiLineString(leaders))
        if has_parts_list
        else (),
        has_parts_list=has_parts_list,
        item_radius=_ITEM_RADIUS,
        ruler=_ruler(frame, (left, low), right, model.is_linear),
        flags=[
            flags.Flag(i + 1, problems[i], role_title(model, problems[i].part or ""), *leader)
            for i, leader in zip(spots, leaders, strict=True)
        ],
        dimensions=list(_dimensions(keys or {}, frame)),
        is_linear=model.is_linear,
        has_swept=any(each.swept for each in cut),
        is_cropped=window != whole,
    )


def _windows(cut: Sequence[Slice], spots: Sequence[Point]) -> tuple[Window, Window]:
    """All that there is, and what to show: a user's part may be many times the bearing's size."""
    marked = [shapely.Point(spot).buffer(1e-3) for spot in spots]
    regions = [region for each in cut for region in (each.region, each.swept) if region]
    whole = bounds([*regions, *marked])
    bought = [each.region for each in cut if each.kind != "made"]
    near = shapely.box(*bounds([*bought, *marked])).buffer(_span(bounds(bought)))
    window = (near.envelope & shapely.box(*whole)).bounds
    return whole, window if _span(whole) > _WORTH_CROPPING * _span(window) else whole


def _span(window: Window) -> float:
    return max(window[2] - window[0], window[3] - window[1])


def _clip_box(window: Window, frame: _Frame) -> tuple[float, float, float, float]:
    """The window's x, y, width and height in the picture, with a pixel to spare for outlines."""
    (x, y), (far, down) = frame.at((window[0], window[3])), frame.at((window[2], window[1]))
    return x - 1, y - 1, far - x + 2, down - y + 2


def _spot(finding: Finding, cut: Sequence[Slice]) -> Point | None:
    """Where the finding says, or else in the part that it names."""
    named = [each.region for each in cut if each.name == finding.part and each.region]
    return finding.where or (_middle(named)[0] if named else None)


def _middle(regions: Sequence[Region]) -> tuple[Point, float]:
    """The middle of the largest piece, and how far it is from an edge."""
    piece = max(shapely.get_parts(regions), key=lambda each: each.area)
    middle = polylabel(piece, tolerance=piece.area**0.5 / 100)
    return (middle.x, middle.y), piece.boundary.distance(middle)


def _areas(each: Slice, title: str, frame: _Frame) -> list[_Area]:
    """Back to front: the part without its holes, its metal in other planes, and the cut itself."""
    layers = {"behind": each.undrilled, "swept": each.swept, "cut": each.region}
    return [
        _Area(each.name, title, kind, frame.path(region), each.colour)
        for kind, region in layers.items()
        if region
    ]


def _item_numbers(
    cut: Sequence[Slice], window: Window, frame: _Frame, leaders: shapely.MultiLineString
) -> list[tuple[int, Point]]:
    """A place in each part that has room for its number, clear of the marks and leaders."""
    free = frame.scaled(shapely.box(*window)).difference(leaders.buffer(_ITEM_RADIUS))
    numbers = []
    for item in sorted({each.item for each in cut if each.item}):
        own = (area_of(frame.scaled(each.region) & free) for each in cut if each.item == item)
        if pieces := [piece for piece in own if piece]:
            spot, room = _middle(pieces)
            if room > 0.7 * _ITEM_RADIUS:
                numbers.append((item, spot))
    return numbers


def _dimensions(keys: Mapping[str, SizedKey], frame: _Frame) -> Iterator[_Dimension]:
    for key, (value, span, is_diameter) in keys.items():
        if span:
            label = value if isinstance(value, str) else "Ø" * is_diameter + number(value)
            yield _Dimension(key, frame.at(span[0]), frame.at(span[1]), label)


def _ruler(frame: _Frame, corner: Point, right: float, linear: bool) -> _Ruler:
    """A line under the section with the size at each end."""
    (start, y), (end, _) = frame.at(corner), frame.at((right, 0))
    y += 18
    words = [
        f"y = {number(each, 1)}" if linear else f"Ø{number(2 * each, 1)}"
        for each in (corner[0], right)
    ]
    if not linear and corner[0] <= 0:
        words[0] = "axis"
    return _Ruler(start, end, y, words)
