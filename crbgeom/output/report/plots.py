"""The report's diagrams: tilt against moment, the load round the rollers, and the screws' order."""

import math
from collections.abc import Mapping, Sequence

from markupsafe import Markup

from crbgeom.geometry.section import Point
from crbgeom.joint_figures import ARCMIN_PER_RADIAN, JointTilt
from crbgeom.output.report.rendering import render
from crbgeom.wording import number

# In the picture's own pixels.
_WIDTH, _HEIGHT = 470, 320
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 450, 44, 272
_MOST_DIVISIONS = 6
_ANGLE_TICKS = (0, 90, 180, 270, 360)

_SCREW = 12  # a screw's radius in the diagram, in pixels
_SMALLEST_DIAGRAM = 170


def tilt_plots(tilt: JointTilt | None) -> list[Markup]:
    """The plots that there is data for."""
    plots = []
    if tilt and tilt.curve:
        curves = {
            "bearing alone": [(m, alone * ARCMIN_PER_RADIAN) for m, alone, _ in tilt.curve],
            "with its mount": [(m, whole * ARCMIN_PER_RADIAN) for m, _, whole in tilt.curve],
        }
        moments = _ticks(max(moment for moment, _, _ in tilt.curve))
        labels = "Moment (N·m)", "Tilt (arcmin)"
        plots.append(_plot("Tilt against moment, estimated", labels, moments, curves))
    if tilt and tilt.rollers:
        sets = {
            name: sorted((angle % 360, load) for angle, its, load in tilt.rollers if its == sign)
            for name, sign in (("one set of rollers", 1), ("the crossed set", -1))
        }
        labels = "Angle round the bearing (degrees)", "Load on a roller (N)"
        title = "Load round the rollers, estimated"
        plots.append(_plot(title, labels, _ANGLE_TICKS, sets, has_dots=True))
    return plots


def _plot(
    title: str,
    labels: tuple[str, str],
    x_ticks: Sequence[float],
    curves: Mapping[str, Sequence[Point]],
    has_dots: bool = False,
) -> Markup:
    y_ticks = _ticks(max(y for points in curves.values() for _, y in points))

    def across(x: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * x / x_ticks[-1]

    def up(y: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * y / y_ticks[-1]

    return render(
        "plot.html",
        title=title,
        x_label=labels[0],
        y_label=labels[1],
        x_ticks=[(across(x), number(x, 6)) for x in x_ticks],
        y_ticks=[(up(y), number(y, 6)) for y in y_ticks],
        curves=[(name, [(across(x), up(y)) for x, y in points]) for name, points in curves.items()],
        has_dots=has_dots,
        width=_WIDTH,
        height=_HEIGHT,
        left=_LEFT,
        right=_RIGHT,
        top=_TOP,
        bottom=_BOTTOM,
    )


def _ticks(largest: float) -> list[float]:
    """Round values from zero to just past the largest."""
    if largest <= 0:
        return [0, 1]
    decade = 10.0 ** math.floor(math.log10(largest / _MOST_DIVISIONS))
    step = next(decade * n for n in (1, 2, 5, 10) if decade * n * _MOST_DIVISIONS >= largest)
    return [index * step for index in range(math.ceil(largest / step) + 1)]


def crosswise(centres: Sequence[Point], linear: bool) -> list[int]:
    """Indices in the order of tightening. Each screw is followed by the one across from it.

    On a circle each pair starts in the widest gap. Along a table it starts nearest the middle,
    so that the base is pressed flat from there outwards.
    """
    middle = tuple(sum(each) / len(centres) for each in zip(*centres, strict=True))
    waiting, order = list(range(len(centres))), list[int]()

    def apart(index: int, point: Sequence[float]) -> float:
        return round(math.dist(centres[index], point), 6)

    def unsuitability(index: int) -> tuple[float, float]:
        if len(order) % 2:
            across = [2 * m - last for m, last in zip(middle, centres[order[-1]], strict=True)]
            return apart(index, across), 0
        if linear or not order:
            return apart(index, middle), 0
        gap = min(apart(index, centres[done]) for done in order)
        # Among equal gaps, the one square to the last pair.
        return -gap, -min(apart(index, centres[done]) for done in order[-2:])

    while waiting:
        order.append(min(waiting, key=unsuitability))
        waiting.remove(order[-1])
    return order


def tightening_diagram(centres: Sequence[Point], linear: bool) -> Markup:
    """The screws as seen from the top, each with its number in the order."""
    order = crosswise(centres, linear)
    xs, ys = zip(*centres, strict=True)
    span = max(max(xs) - min(xs), max(ys) - min(ys)) or 1
    nearest = min((math.dist(a, b) for a in centres for b in centres if a != b), default=span)
    scale = max(_SMALLEST_DIAGRAM / span, 2.3 * _SCREW / nearest)
    edge = _SCREW + 2
    width, height = ((max(each) - min(each)) * scale + 2 * edge for each in (xs, ys))

    def at(x: float, y: float) -> Point:
        return edge + (x - min(xs)) * scale, edge + (max(ys) - y) * scale

    points = [at(*centres[index]) for index in order]
    return render(
        "tightening.html", points=points, radius=_SCREW, width=round(width), height=round(height)
    )
