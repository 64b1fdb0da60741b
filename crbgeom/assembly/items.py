"""Motors, seals, second bearings, belts and gears: the items that rightly touch both sides.

Each kind has a shape that shows it, and a plainer shape that it may be drawn with. A body with
the plainer shape is taken for the item only if its name says so too. Any other body is a part,
whatever it is called.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from crbgeom.assembly.facts import BELT, Bridge, Evidence
from crbgeom.assembly.graph import Graph
from crbgeom.assembly.links import Links
from crbgeom.assembly.names import bought_item
from crbgeom.assembly.solids import Solid
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import FAR, along_r, overlap, rectangle, room_behind, slack
from crbgeom.geometry.precision import CAD_ACCURACY, CONTACT, HOLE_POSITION, MESH_DEFLECTION
from crbgeom.measure.contact import LEAST_AREA
from crbgeom.measure.cylinders import find_cylinders
from crbgeom.measure.space import Z_AXIS, Array, cut, frame, reach, transformed
from crbgeom.measure.survey import Survey

# Rubber is drawn as it is before it is squeezed, and teeth are seldom drawn in mesh.
MAY_OVERLAP = ("seal", BELT, "gear", "pad")
_MACHINES = ("motor", "gearbox", "encoder", "slip ring", "second bearing")

# All lengths are in mm. A section is searched this far round its outline for what it touches.
_SKIN = 1.5 * MESH_DEFLECTION
# A seal's section is no larger than the first, and its lip no wider than the second.
_LARGEST_SEAL = 20.0
_WIDEST_LIP = 2.5
# The backlash of a gear or the play of a ball, as drawn.
_RUNNING_PLAY = 0.5
# A lip seal has at least this share of its area on slopes and rounds, and an O-ring nearly all.
_LIP_SHARE = 0.2
_O_RING_SHARE = 0.7
# A seal that is drawn with fewer slopes has a hollow section, which fills at most this share of
# its outline, and a lip whose edge is at most this wide.
_HOLLOW_SHARE = 0.75
_LIP_EDGE = 1.0
_FEWEST_BALLS = 5
# A motor's section is at least this share of its diameter thick, where a lid's is thinner.
_MASSIVE = 1 / 6
# A key or a flat reaches this many times as far from the axis as the bore that it is in.
_KEY_REACH = 1.5
# A belt is no thicker than this share of its length.
_BELT_THICKNESS = 0.03
# A gear has this many like flanks or more, the nearest at this share of the furthest one's radius.
_FEWEST_FLANKS = 12
_ROUNDNESS = 0.8
# A cylinder that goes this share of the way round is a whole one.
_FULL_CIRCLE = 0.8
# A pad is drawn at most this deep in its track, and is no larger than this share of its radius.
_PAD_SQUEEZE = 0.5
_LARGEST_PAD = 1.5
# A plain block's section fills this share of its outline, where a bent strap's does not.
_PLAIN_SHARE = 0.9
# A pulley stands out past the inside of its belt by no more than this share of its radius.
_PULLEY_TEETH = 0.4


class Item(NamedTuple):
    """What a solid is taken for, and why."""

    kind: str
    evidence: Evidence


def suggested_kind(solid: Solid) -> str | None:
    """The kind of item that a solid's name gives, or else the name of its sub-assembly."""
    return next(filter(None, map(bought_item, (solid.name, *solid.path[-1:]))), None)


def has_shape_of_item(solid: Solid) -> bool:
    """Whether it is plainly a motor or an O-ring, before it is known what it touches."""
    return _is_motor(solid.body) or _is_o_ring(solid)


def soft_item(solid: Solid) -> Item | None:
    """The seal or the belt that a solid is, on any axis, if it yields where it is squeezed."""
    if _is_o_ring(solid):
        return Item("seal", "shape")
    kind, part = suggested_kind(solid), solid.original.survey
    is_seal = kind == "seal" and part.share_of_area("cone", "torus") > _LIP_SHARE
    if kind and (is_seal or (kind == BELT and _is_band(part))):
        return Item(kind, "name")
    return None


def may_squeeze(item: Solid, kind: str, other: Solid) -> bool:
    """Whether an item may overlap this other solid: a belt its pulley, and a seal a round seat."""
    if kind == BELT:
        return _is_pulley(other, item)
    return kind != "seal" or other.original.size > item.original.size / 2


def _is_pulley(wheel: Solid, belt: Solid) -> bool:
    """Whether the belt runs round the outside of it."""
    for axis in (group[0].axis for group in wheel.survey.coaxial):
        band, rim = (transformed(s.survey.triangles, frame(axis)) for s in (belt, wheel))
        corners = cut(rim, 2, float(band[..., 2].mean()))[0][:, :2]
        radius = float(np.hypot(*corners.T).max(initial=0))
        if radius and reach(band)[0] >= (1 - _PULLEY_TEETH) * radius:
            return True
    return False


def find_bridges(graph: Graph, links: Links, measured: Sequence[Solid]) -> Iterator[Bridge]:
    """The measured solids that touch the other side as an item would.

    A solid whose side is known, because it has a role or the user stated it, is no item.
    """
    sides, members = links.sides, set[Solid]()
    for bearing in _ball_bearings(measured):
        if len({sides[solid] for solid in bearing}) > 1:
            members.update(bearing)
            names = tuple(solid.name for solid in bearing)
            yield Bridge("second bearing", names, frozenset(names), "shape")
    tree = shapely.STRtree([solid.body.swept for solid in measured])
    for solid in (each for each in measured if each not in members and each not in links.known):
        close = tree.query(solid.body.swept.buffer(_SKIN), predicate="intersects")
        rubbed = [measured[i] for i in sorted(close) if sides[measured[i]] != sides[solid]]
        if rubbed and (bridge := _Crossing(graph, links, solid, rubbed).bridge()):
            yield bridge


class _Reading(NamedTuple):
    """The kinds of item that a solid's shape allows, and what such an item would touch."""

    kinds: tuple[str, ...]
    touches: Sequence[Solid]
    is_shown: bool = False  # whether the shape shows the first kind by itself
    fouls: bool = False  # whether it overlaps as only a rigid part's fault would


@dataclass(frozen=True)
class _Crossing:
    """A solid, and those of the other side whose sweeps it meets."""

    graph: Graph
    links: Links
    solid: Solid
    rubbed: Sequence[Solid]

    def bridge(self) -> Bridge | None:
        """The best supported reading, or None if no item has this shape."""
        named = suggested_kind(self.solid)
        found: list[tuple[str, Evidence | None, _Reading]] = []
        for reading in (*self._as_ring(), *self._as_machine(), *self._as_drive(), *self._as_pad()):
            if reading.is_shown:
                found.append(
                    (named if named in reading.kinds else reading.kinds[0], "shape", reading)
                )
            elif named in reading.kinds and not reading.fouls:
                found.append((named, "name", reading))
            else:
                found.append((reading.kinds[0], None, reading))
        if not found:
            return None
        kind, evidence, reading = min(
            found, key=lambda each: ("shape", "name", None).index(each[1])
        )
        touches = frozenset(other.name for other in reading.touches)
        return Bridge(kind, (self.solid.name,), touches, evidence)

    def _as_ring(self) -> Iterator[_Reading]:
        """A seal has a lip, or is a plain ring that fills the room between the two sides."""
        solid, body, rubbed = self.solid, self.solid.body, self.rubbed
        if not _is_ring(body):
            return
        part = solid.original.survey
        left, low, right, high = body.swept.bounds
        if _is_o_ring(solid):
            yield _Reading(("seal",), [o for o in rubbed if o.body.is_round], is_shown=True)
        elif max(right - left, high - low) <= _LARGEST_SEAL:
            skin = body.swept.buffer(_SKIN)
            lips = [skin.intersection(other.body.swept).bounds for other in rubbed]
            is_narrow = all(max(r1 - r0, z1 - z0) < _WIDEST_LIP for r0, z0, r1, z1 in lips)
            sloping, has_lip = part.share_of_area("cone", "torus"), _has_lip(body, rubbed)
            is_shown = (is_narrow and sloping > _LIP_SHARE) or (sloping > 0 and has_lip)
            if is_shown or has_lip or sloping > _LIP_SHARE:
                yield _Reading(("seal",), [o for o in rubbed if o.body.is_round], is_shown)

        own = [other for other in self.graph.near(solid) if other not in rubbed]
        seats = [other for other in rubbed if self._has_sleeve(other)]
        fouls = any(overlap(body.swept, o.body.swept, slack(body, o.body)) for o in rubbed)
        if seats and any(map(self._has_sleeve, own)):
            is_shown = _has_bearing_outline(solid) and not fouls
            yield _Reading(("second bearing", "seal", "encoder", "pad"), seats, is_shown, fouls)
        for way in (1, -1):  # a thrust bearing or a felt, between two faces
            ahead = [o for o in rubbed if room_behind(body, o.body, way, 0) is not None]
            behind = (o for o in own if self.graph.contact(solid, o).flat)
            if ahead and any(room_behind(body, o.body, -way, 0) is not None for o in behind):
                yield _Reading(("second bearing", "seal", "pad"), ahead, fouls=fouls)

    def _as_machine(self) -> Iterator[_Reading]:
        """A motor, gearbox or encoder is massive, and is joined to both sides on the axis."""
        body = self.solid.body
        if not body.is_round or body.core.buffer(-_MASSIVE * body.core.bounds[2]).is_empty:
            return
        bore, fastened = body.swept.bounds[0], self.links.fastened_to(self.solid)
        has_spindle = any(
            other.reaches_round and other.sweep[0] > bore and self._has_sleeve(other)
            for other in self.graph.near(self.solid)
        )

        def is_joined(other: Solid) -> bool:
            contact = self.graph.contact(self.solid, other)
            return other in fastened or bool(contact.sleeve or (has_spindle and contact.flat))

        def is_struck_by(other: Solid) -> bool:
            keyed = _KEY_REACH * max(bore, other.body.swept.bounds[0])
            beyond_key = body.swept.intersection(rectangle((keyed, FAR), (-FAR, FAR)))
            return bool(overlap(beyond_key, other.body.swept, slack(body, other.body)))

        if joined := [each for each in self.rubbed if is_joined(each) and not is_struck_by(each)]:
            yield _Reading(_MACHINES, joined, _is_motor(body))

    def _as_drive(self) -> Iterator[_Reading]:
        """A belt goes round the axis. A pinion or a roller stands beside it, and runs on a rim."""
        solid, body = self.solid, self.solid.body
        if solid.reaches_round:
            if not (body.is_round or body.holes) and _is_band(solid.original.survey):
                driven = [
                    o
                    for o in self.rubbed
                    if self.graph.gap(solid, o, _RUNNING_PLAY) < _RUNNING_PLAY
                ]
                yield _Reading((BELT,), driven)
            return
        wheels = [other for other in self.rubbed if other.body.is_round]
        if wheels and _pitch_radius(solid) is not None:
            toothed = [wheel for wheel in wheels if _pitch_radius(wheel) is not None]
            # Teeth are seldom drawn in mesh, but their tips never reach the other's roots.
            toothed = [o for o in toothed if not overlap(body.swept, o.body.core, _SKIN)]
            if meshed := [
                o for o in toothed if self.graph.gap(solid, o, _RUNNING_PLAY) < _RUNNING_PLAY
            ]:
                yield _Reading(("gear",), meshed, is_shown=True)
        if rims := [wheel for wheel in wheels if _runs_on_rim(solid, wheel.body)]:
            # Gears that are drawn as discs may overlap by their teeth. A part on screws may not.
            overlaps = any(overlap(body.swept, o.body.swept, slack(body, o.body)) for o in rims)
            yield _Reading(("gear",), rims, fouls=overlaps and bool(self.links.fastened_to(solid)))
            yield _Reading(("motor", "gearbox", "encoder"), rims, fouls=overlaps)

    def _as_pad(self) -> Iterator[_Reading]:
        """A pad or a brush is small, and rides on a track that goes all the way round."""
        solid, body = self.solid, self.solid.body
        tracks = [o for o in self.rubbed if o.body.core.distance(body.swept) <= _SKIN]
        if solid.reaches_round or solid.original.fastener or tracks != list(self.rubbed):
            return
        depths = (body.swept.intersection(track.body.swept) for track in tracks)
        if any(not each.buffer(-_PAD_SQUEEZE / 2).is_empty for each in depths):
            return
        if solid.original.size > max(track.body.swept.bounds[2] for track in tracks) * _LARGEST_PAD:
            return
        # A block with no holes, between a holder of its own and the track, has no other job.
        own = (o for o in self.graph.near(solid) if o not in self.rubbed)
        backs = [other.body for other in own if self.graph.contact(solid, other)]
        is_between = bool(backs) and all(
            self._has_sleeve(track) or _lies_between(body, track.body, backs) for track in tracks
        )
        is_backed = is_between and body.swept.area > _PLAIN_SHARE * body.swept.convex_hull.area
        is_pressed = all(self.graph.contact(solid, track) for track in tracks)
        if is_backed and is_pressed and not solid.original.holes:
            yield _Reading(("pad",), tracks, is_shown=True)
        elif suggested_kind(solid) == "pad":
            yield _Reading(("pad",), tracks)

    def _has_sleeve(self, other: Solid) -> bool:
        return self.graph.contact(self.solid, other).sleeve > LEAST_AREA


def _lies_between(body: Body, one: Body, others: Sequence[Body]) -> bool:
    ways = (way for way in (1, -1) if room_behind(body, one, way, 0) is not None)
    return any(room_behind(body, other, -way, 0) is not None for way in ways for other in others)


def _is_ring(body: Body) -> bool:
    """Whether it is turned about the bearing's axis, with a bore and no other holes."""
    is_drilled = any(hole.r > HOLE_POSITION for hole in body.holes)
    is_turned = body.core.area > 0.98 * body.swept.area
    return is_turned and not is_drilled and body.swept.bounds[0] > CONTACT


def _is_o_ring(solid: Solid) -> bool:
    return solid.original.survey.share_of_area("torus") > _O_RING_SHARE


def _is_band(part: Survey) -> bool:
    """Whether it is a long, thin loop that is not simply turned, as a belt on two pulleys is."""
    area = sum(face.area for face in part.faces)
    length = 2 * float(np.linalg.norm(part.points - part.points.mean(axis=0), axis=1).max())
    flats = [face for face in part.faces if face.kind == "plane"]
    axes = [group[0].axis for group in part.coaxial]
    is_turned = len(axes) == 1 and all(axes[0].is_parallel(flat.axis) for flat in flats)
    is_sheet = any(flat.area > area / 4 for flat in flats)
    return 2 * part.volume / area <= _BELT_THICKNESS * length and not (is_turned or is_sheet)


def _has_bearing_outline(solid: Solid) -> bool:
    """Whether a ring has four rounded corners, or a sunken shield in each face."""
    section = solid.body.swept
    left, low, right, high = section.bounds
    middle = shapely.LineString([((left + right) / 2, low), ((left + right) / 2, high)])
    _, bottom, _, top = middle.intersection(section).bounds
    sunk = bottom - low
    has_shields = _SKIN < sunk < (high - low) / 4 and abs(sunk - (high - top)) < _SKIN
    return has_shields or sum(face.kind == "torus" for face in solid.original.survey.faces) >= 4


def _pitch_radius(solid: Solid) -> float | None:
    """The radius of a circle of many like flanks, if the solid has teeth."""
    alike: dict[float, list[Array]] = defaultdict(list)
    drilled = {face for hole in solid.original.holes for face in hole.faces}
    for face in (face for face in solid.original.survey.faces if face not in drilled):
        middles, areas = face.triangles.mean(axis=1), np.linalg.norm(face.normals, axis=1)
        alike[float(f"{face.area:.2g}")].append(np.average(middles, axis=0, weights=areas))
    flanks = np.array(max(alike.values(), key=len, default=[]))
    if len(flanks) < _FEWEST_FLANKS:
        return None
    radii = np.linalg.norm(flanks - flanks.mean(axis=0), axis=1)
    return float(radii.mean()) if radii.min() > _ROUNDNESS * radii.max() else None


def _runs_on_rim(solid: Solid, wheel: Body) -> bool:
    """Whether a cylinder of the solid meets the wheel's round rim, at most a tooth deep."""
    for roller in find_cylinders(solid.survey):
        if roller.concave or roller.surrounds < _FULL_CIRCLE or not roller.axis.is_parallel(Z_AXIS):
            continue
        centre, radius = float(Z_AXIS.away(roller.axis.point)), roller.diameter / 2
        low, high = roller.spans_along(Z_AXIS)[0]
        for inside, outside in along_r(wheel.core, (low + high) / 2):
            depth = radius - max(centre - outside, inside - centre)
            if -CONTACT <= depth <= radius / 2:
                return True
    return False


def _is_motor(body: Body) -> bool:
    """Whether it is a massive block on the axis with a slim spindle at one end."""
    if body.core.is_empty or body.core.bounds[0] > CAD_ACCURACY:
        return False
    _, low, radius, high = body.core.bounds
    block = body.core.intersection(rectangle((radius / 2, radius), (-FAR, FAR)))
    _, bottom, _, top = block.bounds
    is_massive = top - bottom >= radius and block.area > 0.7 * (top - bottom) * radius / 2
    tip = (top, high) if high - top > bottom - low else (low, bottom)
    far_half = ((tip[0] + tip[1]) / 2, high if tip[1] == high else low)
    spindle = body.swept.intersection(rectangle((0, FAR), far_half))
    if not is_massive or spindle.area == 0:
        return False
    return bool(spindle.bounds[2] < radius / 3 and tip[1] - tip[0] > 2 * spindle.bounds[2])


def _has_lip(body: Body, rubbed: Sequence[Solid]) -> bool:
    """Whether a hollow section meets the other side only where it narrows to an edge."""
    section = body.swept
    if section.area > _HOLLOW_SHARE * section.convex_hull.area:
        return False
    left, _, right, _ = section.bounds
    rims = (rectangle((r - _SKIN, r + _SKIN), (-FAR, FAR)) for r in (left, right))
    edges = (section.intersection(rim) for rim in rims)
    lips = [edge for edge in edges if edge.bounds[3] - edge.bounds[1] <= _LIP_EDGE]
    return all(any(o.body.swept.distance(lip) < _SKIN for lip in lips) for o in rubbed)


def is_rolling_element(solid: Solid) -> bool:
    """Whether it is a ball or a roller: solid, mostly rounded, and turned about one axis."""
    part = solid.original.survey
    is_turned = all(each.surrounds > _FULL_CIRCLE for each in find_cylinders(part))
    is_rounded = part.share_of_area("plane") < 0.5
    return is_rounded and is_turned and len(part.coaxial) <= 1 and not solid.original.holes


def _ball_bearings(solids: Sequence[Solid]) -> Iterator[list[Solid]]:
    """Bearings drawn as two rings with balls or rollers between them: the solids of each."""
    rings = [solid for solid in solids if _is_ring(solid.body)]
    circles: dict[tuple[float, ...], list[Solid]] = defaultdict(list)
    for solid in solids:
        if is_rolling_element(solid) and not solid.body.is_round:
            centre = solid.body.swept.centroid
            same = (key for key in circles if centre.distance(shapely.Point(key)) < _RUNNING_PLAY)
            circles[next(same, (centre.x, centre.y))].append(solid)
    for (r, _), balls in circles.items():
        path = balls[0].body.swept
        races = [ring for ring in rings if ring.body.swept.distance(path) < _RUNNING_PLAY]
        if len(balls) < _FEWEST_BALLS or not races:
            continue
        room = shapely.box(*shapely.total_bounds([ring.body.swept for ring in races]))
        if room.bounds[0] < r < room.bounds[2] and room.contains(path.centroid):
            room = room.buffer(_RUNNING_PLAY)
            yield [solid for solid in solids if room.contains(solid.body.swept)]
