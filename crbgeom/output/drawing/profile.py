"""Chooses the dimensions that define a turned section: every diameter, and every level once."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from crbgeom.geometry.part import Bound, CornerLimit, Depth, Fit, Part, Pilot, Surface, Undercut
from crbgeom.geometry.section import Arc, Corner, Line, Point, Section
from crbgeom.geometry.turned import Turned
from crbgeom.output.drawing.dimension_rows import Edge, Span
from crbgeom.output.drawing.surface_callouts import is_flat
from crbgeom.output.drawing.views import DOWN, INWARD, OUTWARD, UP, obstruction
from crbgeom.output.labels import deviations, fit_name
from crbgeom.wording import number

_SAME_PLACE = 1e-4
# A longer slope, in mm, is a cone. Its two ends are dimensioned.
_LONGEST_CHAMFER = 8.0

Spans = dict[Edge, list[Span]]
_PLACES = 4
_SAME_DIAMETER = 1e-3


class CornerNote(NamedTuple):
    """The words for a chamfer or a groove, and the edge or point of the section that they name."""

    at: Point
    words: str
    edge: Line | None = None  # of a chamfer


def sharpened(part: Part, section: Section) -> tuple[Section, list[CornerNote]]:
    """Return the section with a sharp corner for each chamfer and groove, and a note for each."""
    corners, notes = list(section.corners), []
    for groove in part.tolerances_of(Undercut):
        sharp = Corner(groove.r, groove.z)
        corners = [sharp if _is_in(groove, corner) else corner for corner in corners]
        notes.append(CornerNote((groove.r, groove.z), groove.designation))
    corners = list(Section.walk(corners).corners)
    found = list(corners)
    for i in range(len(found)):
        before, start, end, after = (found[i - back] for back in (3, 2, 1, 0))
        if square := _square_corner(before, start, end, after):
            corners[i - 2] = corners[i - 1] = square
            middle = (start.r + end.r) / 2, (start.z + end.z) / 2
            notes.append(CornerNote(middle, _chamfer_words(start, end), Line(start[:2], end[:2])))
    return Section.walk(corners), notes


def _is_in(groove: Undercut, corner: Corner) -> bool:
    return any(math.dist(corner[:2], each[:2]) < _SAME_PLACE for each in groove.corners)


def _square_corner(before: Corner, start: Corner, end: Corner, after: Corner) -> Corner | None:
    """If the edge from `start` to `end` is a chamfer, return the corner that it cuts off."""
    legs = abs(end.r - start.r), abs(end.z - start.z)
    if min(legs) < _SAME_PLACE or max(legs) > _LONGEST_CHAMFER or start.radius or end.radius:
        return None
    if abs(before.r - start.r) < _SAME_PLACE and abs(after.z - end.z) < _SAME_PLACE:
        square = Corner(start.r, end.z)
    elif abs(before.z - start.z) < _SAME_PLACE and abs(after.r - end.r) < _SAME_PLACE:
        square = Corner(end.r, start.z)
    else:
        return None
    # Both neighbours must run on into the corner, and not back from it.
    lengthened = (
        math.dist(far[:2], square[:2]) > math.dist(far[:2], near[:2])
        for far, near in ((before, start), (after, end))
    )
    return square if all(lengthened) else None


def _chamfer_words(start: Corner, end: Corner) -> str:
    """Its length along the axis and its angle to the axis: "1 × 20°"."""
    length = abs(end.z - start.z)
    angle = math.degrees(math.atan2(abs(end.r - start.r), length))
    return f"{number(length)} × {number(angle, 0)}°"


@dataclass(frozen=True)
class Profile:
    """All that a sheet says about a turned section."""

    diameters: Spans
    levels: Spans
    radii: list[tuple[Arc, str]]  # each rounded corner with its text
    corner_notes: list[CornerNote]
    surfaces: list[Surface]
    steps: list[tuple[Point, float]]  # the middle and the height of each wall

    def is_legible(self, scale: float) -> bool:
        """Return whether a view at this scale is large enough to carry the diameters."""
        # On the paper, in mm: the gap that tells two extension lines apart, and the lowest wall
        # that can be seen to have a dimension.
        least_gap, least_height = 1.5, 0.5
        sides = (sorted({0, *(span.end[0] for span in side)}) for side in self.diameters.values())
        gaps = [outer - inner for side in sides for inner, outer in pairwise(side)]
        return all(gap * scale >= least_gap for gap in gaps) and all(
            height * scale >= least_height for _, height in self.steps
        )


def profile_of(part: Part, shape: Turned) -> Profile:
    """Work out the dimensions. They run to the sharp corners that chamfers and grooves replace."""
    section, notes = sharpened(part, shape.section)
    for limit in part.tolerances_of(CornerLimit):
        if limit.radius == 0:
            notes.append(CornerNote((limit.r, limit.z), f"R{number(limit.largest)} max"))
    return Profile(
        diameters=_diameters(part, section),
        levels=_levels(part, section, {port.z: port.r_from for port in shape.ports}),
        radii=_radii(part, section),
        corner_notes=notes,
        surfaces=part.tolerances_of(Surface),
        steps=_steps(section),
    )


def _diameters(part: Part, section: Section) -> Spans:
    """Each diameter is dimensioned on the side from which a tool reaches it."""
    outline = section.polygon
    spans: Spans = {"above": [], "below": []}
    _, low, _, high = outline.bounds
    for r, bottom, top in _walls(part, section):
        upward = obstruction(outline, (r, top), UP), high - top
        downward = obstruction(outline, (r, bottom), DOWN), bottom - low
        edge: Edge = "above" if upward < downward else "below"
        z = top if edge == "above" else bottom
        text, datum = _diameter_text(part, r, bottom, top), _datum_of(part, r, bottom, top)
        spans[edge].append(Span((-r, z), (r, z), text, datum=datum))
    return spans


def _walls(part: Part, section: Section) -> Iterator[tuple[float, float, float]]:
    """Yield each radius with its lowest and highest z. A pilot is apart from others of its size."""
    pilots = [wall for pilot in part.tolerances_of(Pilot) for wall in _pilot_walls(pilot, section)]
    for r, levels in _grouped(_vertices(section)).items():
        own = [wall for wall in pilots if wall[0] == r]
        yield from own
        taken = {z for _, *ends in own for z in ends}
        others = sorted(z for z in levels if z not in taken)
        if r and others:
            yield r, others[0], others[-1]


def _pilot_walls(pilot: Pilot, section: Section) -> Iterator[tuple[float, float, float]]:
    """Yield the radius and the lowest and highest z of the wall that is this pilot."""
    for r, levels in _grouped(_vertices(section)).items():
        if abs(pilot.diameter - 2 * r) < _SAME_DIAMETER:
            ends = sorted(levels)
            for bottom, top in zip(ends[::2], ends[1::2], strict=False):
                if _is_between(pilot.z, bottom, top):
                    yield r, bottom, top


def _diameter_text(part: Part, r: float, bottom: float, top: float) -> str:
    fits = [
        Fit(pilot.diameter, pilot.fit_class)
        for pilot in part.tolerances_of(Pilot)
        if pilot.fit_class and _is_between(pilot.z, bottom, top)
    ]
    for fit in (*fits, *part.tolerances_of(Fit)):
        if abs(fit.diameter - 2 * r) < _SAME_DIAMETER:
            name, figures = fit_name(fit), deviations(fit)
            return f"Ø<> {name}" if figures in ("", name) else f"Ø<> {name} ({figures})"
    for bound in part.tolerances_of(Bound):
        if abs(bound.diameter - 2 * r) < _SAME_DIAMETER:
            if not bound.within:
                return f"Ø<> {bound.kind}"
            within = number(bound.within)
            return f"Ø<> +{within}/0" if bound.kind == "min" else f"Ø<> +0/-{within}"
    return "Ø<>"


def _datum_of(part: Part, r: float, bottom: float, top: float) -> str | None:
    for surface in part.tolerances_of(Surface):
        radius, z = surface.start
        on_the_wall = abs(radius - r) < _SAME_DIAMETER and _is_between(z, bottom, top)
        if surface.datum and on_the_wall and not is_flat(surface):
            return surface.datum
    return None


def _levels(part: Part, section: Section, ports: dict[float, float]) -> Spans:
    """Each level gets one dimension, because a closed chain would give a face two tolerances."""
    outline = section.polygon
    faces = _grouped((z, r) for r, z in _vertices(section))
    for z, r in ports.items():
        faces.setdefault(_key(z), [r])
    spans: Spans = {"left": [], "right": []}
    chains = {z: {z} for z in faces}
    for origin, z, template in _distances(part, section, faces):
        if origin not in chains or z not in chains or z in chains[origin]:
            continue
        chain = chains[origin] | chains[z]
        chains |= dict.fromkeys(chain, chain)
        inner = z if min(faces) < z < max(faces) else origin
        hidden_inward = obstruction(outline, (min(faces[inner]), inner), INWARD)
        hidden_outward = obstruction(outline, (max(faces[inner]), inner), OUTWARD)
        has_bore = outline.bounds[0] > 0
        edge: Edge = "left" if hidden_inward < hidden_outward and has_bore else "right"
        nearest = min if edge == "left" else max
        spans[edge].append(Span((nearest(faces[origin]), origin), (nearest(faces[z]), z), template))
    return spans


def _distances(
    part: Part, section: Section, faces: dict[float, list[float]]
) -> Iterator[tuple[float, float, str]]:
    """Yield (from z, to z, text) for all that could be dimensioned, the most important first."""
    low, high = min(faces), max(faces)
    seat_end = high
    for depth in part.tolerances_of(Depth):
        ends = _key(depth.z_from), _key(depth.z_to)
        seat_end = low if low in ends else high
        yield *ends, f"<> {_signed(depth.upper)}/{_signed(depth.lower)}"
    yield low, high, "<>"

    # A spigot must not meet the floor of its recess, so that depth is never left to a chain.
    for pilot in part.tolerances_of(Pilot):
        for _, bottom, top in _pilot_walls(pilot, section):
            mouth, floor = (bottom, top) if _key(bottom) == low else (top, bottom)
            yield _key(mouth), _key(floor), "<>"

    # A step back from the bearing's face is a clearance, so it may only be made deeper.
    for near, *far in _bounded_walls(part, section):
        if len(far) == 1 and far[0] not in (low, high):
            yield near, far[0], "<> min"

    def tool_end(z: float) -> float:
        """Return the end of the part from which a tool reaches that face."""
        middle = (min(faces[z]) + max(faces[z])) / 2, z
        for end, way in ((high, UP), (low, DOWN)):
            if not obstruction(section.polygon, middle, way):
                return end
        return seat_end

    for z in sorted(faces, key=lambda z: abs(z - tool_end(z))):
        yield tool_end(z), z, "<>"


def _bounded_walls(part: Part, section: Section) -> list[list[float]]:
    """Return the levels on each diameter that is a min or a max, nearest to the bearing first."""
    walls = _grouped(_vertices(section))
    bounded = (_key(each.diameter / 2) for each in part.tolerances_of(Bound))
    return [sorted(map(_key, walls[r]), key=abs) for r in bounded if r in walls]


def _radii(part: Part, section: Section) -> list[tuple[Arc, str]]:
    arcs = [edge for edge in section.edges if isinstance(edge, Arc)]
    rounded = [corner for corner in section.corners if corner.radius > 0]
    largest = {(_key(c.r), _key(c.z)): c.largest for c in part.tolerances_of(CornerLimit)}
    texts = []
    for corner in rounded:
        limit = largest.get((_key(corner.r), _key(corner.z)))
        if limit is None:
            texts.append("R<>")
        elif _key(limit) == _key(corner.radius):
            texts.append("R<> max")
        else:
            texts.append(f"R<> (R{number(limit)} max)")
    return list(zip(arcs, texts, strict=True))


def _steps(section: Section) -> list[tuple[Point, float]]:
    corners = section.corners
    return [
        (((a.r + b.r) / 2, (a.z + b.z) / 2), abs(a.z - b.z))
        for a, b in pairwise((*corners, corners[0]))
        if _key(a.z) != _key(b.z)
    ]


def _is_between(z: float, low: float, high: float) -> bool:
    return _key(low) <= _key(z) <= _key(high)


def _signed(deviation: float) -> str:
    return number(deviation) if deviation < 0 else f"+{number(deviation)}"


def _vertices(section: Section) -> list[Point]:
    return [(corner.r, corner.z) for corner in section.corners]


def _key(length: float) -> float:
    return round(length, _PLACES)


def _grouped(pairs: Iterable[Point]) -> dict[float, list[float]]:
    groups: dict[float, list[float]] = {}
    for first, second in pairs:
        groups.setdefault(_key(first), []).append(second)
    return groups
