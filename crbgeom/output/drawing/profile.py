"""Which dimensions define a turned section: every diameter, and every level once."""

from collections.abc import Iterable
from itertools import pairwise

from crbgeom.geometry.part import Bound, CornerLimit, Depth, Fit, Part
from crbgeom.geometry.section import Arc, Point, Section
from crbgeom.geometry.turned import Turned
from crbgeom.output.drawing.dimensions import Edge, Span
from crbgeom.output.drawing.views import DOWN, INWARD, OUTWARD, UP, obstruction
from crbgeom.output.wording import deviations, number

Spans = dict[Edge, list[Span]]
_PLACES = 4


def diameters(part: Part, shape: Turned, halved: bool) -> Spans:
    """Each on the side from which a tool reaches it."""
    outline = shape.section.polygon
    spans: Spans = {"above": [], "below": []}
    _, low, _, high = outline.bounds
    for r, levels in _grouped(_vertices(shape.section)).items():
        if r == 0:
            continue
        top, bottom = max(levels), min(levels)
        upward = obstruction(outline, (r, top), UP), high - top
        downward = obstruction(outline, (r, bottom), DOWN), bottom - low
        edge: Edge = "above" if upward < downward else "below"
        z = top if edge == "above" else bottom
        spans[edge].append(Span((-r, z), (r, z), _diameter_text(part, 2 * r), halved))
    return spans


def levels(part: Part, shape: Turned) -> Spans:
    """The toleranced depths, the overall height, then each other face from the end that it faces.

    A level that those already fix is left out: a closed chain would give it two tolerances.
    """
    outline = shape.section.polygon
    faces = _grouped((z, r) for r, z in _vertices(shape.section))
    low, high = min(faces), max(faces)
    depths = [each for each in part.tolerances if isinstance(each, Depth)]
    wanted = [
        (_key(d.z_from), _key(d.z_to), f"<> {_signed(d.upper)}/{_signed(d.lower)}") for d in depths
    ]
    wanted.append((low, high, "<>"))
    seat_end = high if not depths or any(high in each[:2] for each in wanted[:-1]) else low
    for port in shape.ports:
        faces.setdefault(_key(port.z), [port.r_from])
    for z, radii in faces.items():
        middle = (min(radii) + max(radii)) / 2, z
        open_ends = [
            end
            for end, sight in ((high, UP), (low, DOWN))
            if not obstruction(outline, middle, sight)
        ]
        wanted.append((open_ends[0] if open_ends else seat_end, z, "<>"))

    spans: Spans = {"left": [], "right": []}
    tied = {z: {z} for z in faces}
    for datum, z, template in wanted:
        if datum in tied and z in tied and z not in tied[datum]:
            chain = tied[datum] | tied[z]
            tied |= dict.fromkeys(chain, chain)
            inner = z if low < z < high else datum
            hidden_inward = obstruction(outline, (min(faces[inner]), inner), INWARD)
            hidden_outward = obstruction(outline, (max(faces[inner]), inner), OUTWARD)
            edge: Edge = "left" if hidden_inward < hidden_outward and outline.bounds[0] else "right"
            nearest = min if edge == "left" else max
            ends = (nearest(faces[datum]), datum), (nearest(faces[z]), z)
            spans[edge].append(Span(*ends, template))
    return spans


def radii(part: Part, section: Section) -> list[tuple[Arc, str]]:
    """Each rounded corner with its text."""
    arcs = [edge for edge in section.edges if isinstance(edge, Arc)]
    rounded = [corner for corner in section.corners if corner.radius > 0]
    largest = {(_key(each.r), _key(each.z)): each.largest for each in corner_limits(part)}
    texts = []
    for corner in rounded:
        limit = largest.get((_key(corner.r), _key(corner.z)))
        if limit is None:
            texts.append("R<>")
        else:
            same = _key(limit) == _key(corner.radius)
            texts.append("R<> max" if same else f"R<> (R{number(limit)} max)")
    return list(zip(arcs, texts, strict=True))


def corner_limits(part: Part) -> list[CornerLimit]:
    return [each for each in part.tolerances if isinstance(each, CornerLimit)]


def closest_diameters(spans: Spans) -> float:
    """The least radial distance between two extension lines on the same side."""
    sides = (sorted([0, *(span.end[0] for span in side)]) for side in spans.values())
    return min(outer - inner for side in sides for inner, outer in pairwise(side))


def _diameter_text(part: Part, diameter: float) -> str:
    for each in part.tolerances:
        if isinstance(each, Fit | Bound) and abs(each.diameter - diameter) < 10 ** (1 - _PLACES):
            if isinstance(each, Fit):
                return f"Ø<> {each.fit_class} ({deviations(each)})"
            return f"Ø<> {each.kind}"
    return "Ø<>"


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
