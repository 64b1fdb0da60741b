"""The bearing among an assembly's solids or, if it was left out, the seat where it belongs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.affinity import translate

from crbgeom.assembly.file import PlacedBearing
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import SIDES, Ring, Side
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import edges, rectangle
from crbgeom.geometry.precision import CAD_ACCURACY, CONTACT, HOLE_POSITION, OFF_FACE
from crbgeom.measure.cylinders import Cylinder, find_cylinders
from crbgeom.measure.holes import find_holes
from crbgeom.measure.space import Array, Axis, frame, spoken, spoken_direction
from crbgeom.measure.survey import Survey
from crbgeom.ring.interface import FACES, Interface
from crbgeom.ring.own.find_seats import COUNTERBORE, SeatFinder
from crbgeom.ring.own.roles import hold_of

HEIGHTS = "A z in a finding is measured from the bearing's centre, along the bearing's +Z."

# Some vendors draw a bearing in the middle of its tolerances, in mm.
AS_DRAWN = 0.13
# Nothing larger than this, in mm, is a grease nipple.
_NIPPLE_SIZE = 25.0
# A vendor's marking is no thicker than this, in mm.
_LETTERING = 0.3
# A model's two rings may be offset along the axis by up to this share of its width.
_MOST_OFFSET = 0.3
_WHOLE = 0.8  # the share of a turn that a ring's seat covers, less any slots

# A place is taken if solids fill more than this share of the bearing's section.
_MOST_FILLED = 0.25

# Compared in this order: the rings that are held, the room left free, the faces that are pressed.
_Score = tuple[int, float, int]


@dataclass(frozen=True, eq=False)
class FoundBearing:
    """Some solids that make up a bearing. The fields are as in `PlacedBearing`."""

    axis: Axis
    is_oriented: bool
    solids: frozenset[Survey]
    ring: Ring  # with its rings offset along the axis, if the model has them so


def has_diameter(drawn: Iterable[float], listed: float) -> bool:
    """Whether one of the drawn diameters stands for the catalogue's."""
    return any(abs(each - listed) < AS_DRAWN for each in drawn)


def placed_bearings(solids: Sequence[Solid], ring: Ring) -> list[PlacedBearing]:
    """Each bearing of this size among an assembly's solids."""
    numbers = {solid.survey: solid.number for solid in _may_belong_to_bearing(solids, ring)}
    return [
        PlacedBearing(
            each.ring, each.axis, each.is_oriented, frozenset(map(numbers.__getitem__, each.solids))
        )
        for each in find_bearings(list(numbers), ring)
    ]


def _may_belong_to_bearing(solids: Sequence[Solid], ring: Ring) -> list[Solid]:
    """The few solids of an assembly among which to look. The rest need not be meshed for this."""
    largest = 3 * (ring.D + _NIPPLE_SIZE)  # the diagonal of a box round it, however it is turned
    originals = {solid.original for solid in solids if ring.D < solid.original.size < largest}
    originals = {each for each in originals if has_diameter(each.diameters, ring.D)}
    outer_rings = {original for original in originals if _among(original.cylinders, ring, "outer")}
    boxes = np.array([solid.box for solid in solids]).reshape(-1, 2, 3)
    is_beside = np.zeros(len(solids), dtype=bool)
    for ring_box in (solid.box for solid in solids if solid.original in outer_rings):
        is_beside |= ((boxes[:, 0] < ring_box[1]) & (boxes[:, 1] > ring_box[0])).all(axis=1)
    beside = (solids[index] for index in np.flatnonzero(is_beside).tolist())
    return [solid for solid in beside if solid.original.size < largest]


def find_bearings(solids: list[Survey], ring: Ring) -> list[FoundBearing]:
    """Each bearing of this size that the solids make up."""
    large = [solid for solid in solids if solid.box_size > ring.d / 2]
    seats = {side: {s: c for s in large if (c := _seat(s, ring, side))} for side in SIDES}
    found: list[FoundBearing] = []
    for piece, cylinder in seats["outer"].items():
        for centre, as_drawn in _trial_places(piece, cylinder.axis, seats, ring):
            if not any(piece in each.solids for each in found):
                bearing = _bearing_at(centre, solids, seats, as_drawn)
                found += [bearing] if bearing and piece in bearing.solids else []
    return found


def _trial_places(
    piece: Survey, axis: Axis, seats: dict[Side, dict[Survey, Cylinder]], ring: Ring
) -> Iterator[tuple[Axis, Ring]]:
    """The centres that an outer ring's solid allows: first as the catalogue has the rings."""
    low, high = extent([piece], axis)
    for middle in (low + ring.B / 2, high - ring.B / 2):
        yield Axis(axis.at(middle), axis.direction), ring
    for inner in (s for s, c in seats["inner"].items() if s is not piece and c.axis.is_same(axis)):
        bottom, top = extent([inner], axis)
        ends, widths = (min(low, bottom), max(high, top)), (high - low, top - bottom)
        is_staggered = (bottom - low) * (top - high) >= 0
        offset = max(abs(bottom - low), abs(top - high))
        is_this_size = abs(ends[1] - ends[0] - ring.B) < AS_DRAWN
        is_this_size |= all(abs(width - ring.B) < AS_DRAWN for width in widths)
        reach = axis.away(inner.points).max()
        is_ring = ring.pitch / 2 - (ring.D - ring.d) / 8 < reach < ring.D / 2
        if is_staggered and is_this_size and is_ring and AS_DRAWN < offset <= _MOST_OFFSET * ring.B:
            sizes = {"B": ends[1] - ends[0], "outer_width": widths[0], "inner_width": widths[1]}
            drawn = ring.model_copy(update={key: round(size, 3) for key, size in sizes.items()})
            yield Axis(axis.at(sum(ends) / 2), axis.direction), drawn


def find_lone_ring(solids: list[Survey], ring: Ring, side: Side) -> tuple[Survey, Axis] | None:
    """One ring without the other, as it is exported with the part that it is on, and its middle."""
    width = np.ptp(ring.faces(side))
    for solid in solids:
        if (seat := _seat(solid, ring, side)) and ring.ds and ring.Dh:
            low, high = extent([solid], seat.axis)
            least, greatest = (2 * f(seat.axis.away(solid.points)) for f in (np.min, np.max))
            own, raceway = (greatest, least) if side == "outer" else (least, greatest)
            # A spacer stops at the shoulder's limit. A ring goes on to the rollers.
            reaches_rollers = ring.ds + AS_DRAWN < raceway < ring.Dh - AS_DRAWN
            if (
                reaches_rollers
                and max(abs(high - low - width), abs(own - seat.diameter)) < AS_DRAWN
            ):
                return solid, Axis(seat.axis.at((low + high) / 2), seat.axis.direction)
    return None


def ring_like(solids: list[Survey]) -> list[tuple[float, float, float]]:
    """The bore, outside diameter and width of each solid that is round inside and out."""
    sizes = []
    for solid in solids:
        round_ones = [cylinder for cylinder in find_cylinders(solid) if cylinder.surrounds > _WHOLE]
        if outsides := [cylinder for cylinder in round_ones if not cylinder.concave]:
            outside = max(outsides, key=lambda cylinder: cylinder.diameter)
            bores = [c.diameter for c in round_ones if c.concave and c.axis.is_same(outside.axis)]
            low, high = extent([solid], outside.axis)
            sizes += [(min(bores), outside.diameter, high - low)] if bores else []
    return sizes


def _seat(solid: Survey, ring: Ring, side: Side) -> Cylinder | None:
    return _among(find_cylinders(solid), ring, side)


def _among(cylinders: list[Cylinder], ring: Ring, side: Side) -> Cylinder | None:
    """The cylinder that has the diameter of this ring's seat, if there is one."""
    for cylinder in cylinders:
        fits = abs(cylinder.diameter - ring.diameter(side)) < AS_DRAWN
        if fits and cylinder.concave == (side == "inner") and cylinder.surrounds > _WHOLE:
            return cylinder
    return None


def extent(solids: list[Survey], axis: Axis) -> tuple[float, float]:
    """Where rings begin and end along their axis, without any lettering on their faces."""
    ends = []
    for solid in solids:
        least = solid.box_size / 2
        large = [face.points for face in solid.faces if face.size > least] or [solid.points]
        whole, plain = (axis.along(each) for each in (solid.points, np.concatenate(large)))
        for end in (np.min, np.max):
            ends.append(float(end(plain if abs(end(whole) - end(plain)) <= _LETTERING else whole)))
    return min(ends), max(ends)


def _bearing_at(
    centre: Axis, solids: list[Survey], seats: dict[Side, dict[Survey, Cylinder]], ring: Ring
) -> FoundBearing | None:
    def is_member(solid: Survey) -> bool:
        if np.linalg.norm(solid.box.mean(axis=0) - centre.point) > ring.D + _NIPPLE_SIZE:
            return False
        radii, along = 2 * centre.away(solid.points), centre.along(solid.points)
        if radii.min() < ring.d - AS_DRAWN or np.abs(along).max() > ring.B / 2 + _LETTERING:
            return False
        if solid.box_size < min(_NIPPLE_SIZE, ring.d) and _is_lettering(radii, along, ring):
            return True
        if max(map(abs, extent([solid], centre))) > ring.B / 2 + AS_DRAWN:
            return False
        if max(along.min(), -along.max()) > ring.B / 2 - AS_DRAWN - CAD_ACCURACY:
            return False  # a thin shim on one face
        if radii.max() < ring.D + AS_DRAWN:
            return True
        if solid in seats["outer"]:  # with a nipple fused to it
            proud = solid.points[radii > ring.D + AS_DRAWN]
            return bool(np.ptp(proud, axis=0).max() < _NIPPLE_SIZE)
        is_small = solid.box_size < _NIPPLE_SIZE
        return bool(ring.nipple and is_small and radii.min() < ring.D)

    members = [solid for solid in solids if is_member(solid)]
    pieces = {
        side: [s for s in members if s in seats[side] and seats[side][s].axis.is_same(centre)]
        for side in SIDES
    }
    if not all(pieces.values()):
        return None

    def fits(axis: Axis) -> bool:
        return all(
            np.allclose(extent(pieces[side], axis), ring.faces(side), rtol=0, atol=AS_DRAWN)
            for side in SIDES
        )

    ways = [axis for axis in (centre, Axis(centre.point, -centre.direction)) if fits(axis)]
    if not ways and set(pieces["outer"]) & set(pieces["inner"]):  # offset rings, fused
        is_full_width = abs(np.ptp(extent(members, centre)) - ring.B) < AS_DRAWN
        ways = [centre, Axis(centre.point, -centre.direction)] if is_full_width else []
    if len(ways) == 2 and (marked := _counterbored_way(pieces["outer"], centre, ring)):
        ways = [ways[0 if marked > 0 else 1]]
    return FoundBearing(ways[0], len(ways) == 1, frozenset(members), ring) if ways else None


def _is_lettering(diameters: Array, along: Array, ring: Ring) -> bool:
    """Whether a small solid is a skin on a face of the bearing, or on its outside."""
    is_on_face = np.ptp(along) <= _LETTERING and diameters.max() < ring.D + AS_DRAWN
    is_on_outside = np.abs(diameters - ring.D).max() <= 2 * _LETTERING
    return bool(is_on_face or is_on_outside)


def _counterbored_way(pieces: list[Survey], centre: Axis, ring: Ring) -> int:
    """+1 if the outer ring's counterbores put the marked face ahead, -1 if behind, else 0."""
    pattern = ring.outer_holes
    if not pattern or not pattern.counterbore:
        return 0
    for hole in (hole for piece in pieces for hole in find_holes(piece)):
        widest = max(hole.bores)
        on_circle = abs(centre.away(hole.axis.point) - pattern.pcd / 2) < AS_DRAWN
        if (
            on_circle
            and hole.axis.is_parallel(centre)
            and widest.diameter > COUNTERBORE * hole.diameter
        ):
            middle = hole.axis.at((widest.low + widest.high) / 2)
            return pattern.face * (1 if centre.along(middle) > sum(ring.faces("outer")) / 2 else -1)
    return 0


def find_empty_seats(solids: Sequence[Solid], ring: Ring) -> list[PlacedBearing]:
    """The places that suit the bearing best. There are several only if they suit it equally."""
    large = [solid for solid in solids if solid.original.size > ring.d]
    faces: list[Axis] = []
    for solid in large:
        for side in SIDES:
            seatings = SeatFinder(solid.survey, ring, side).for_holder()
            faces += [seating.face for seating in seatings if not seating.far_fetched]

    scored: list[tuple[_Score, Axis]] = []
    lines: list[Axis] = []
    for face in faces:
        if not any(face.is_same(line, HOLE_POSITION) for line in lines):
            lines.append(face)
            on_line = [each for each in faces if each.is_same(face, HOLE_POSITION)]
            scored += _places_on(face, on_line, large, ring)
    best = max((score for score, _ in scored), default=None)
    places: list[Axis] = []
    for axis in (axis for score, axis in scored if score == best):
        if all(np.linalg.norm(axis.point - place.point) > ring.B / 2 for place in places):
            places.append(axis)
    is_offset = ring.faces("inner") != ring.faces("outer")
    return [PlacedBearing(ring, axis, is_offset, frozenset()) for axis in places]


def _places_on(
    line: Axis, faces: list[Axis], solids: Sequence[Solid], ring: Ring
) -> list[tuple[_Score, Axis]]:
    """Try the bearing against every flat near these faces, since a shim may lie on a shoulder."""
    ways = (1, -1) if ring.faces("inner") != ring.faces("outer") else (1,)
    places = []
    for axis in (Axis(line.point, way * line.direction) for way in ways):
        moved = (solid.moved(frame(axis)) for solid in solids)
        bodies = [
            s.squared_up().body for s in moved if s.rough_sweep[0] < ring.D and s.reaches_round
        ]
        seats = [float(axis.along(face.point)) for face in faces]
        for level in _flat_levels(bodies, ring):
            if min(abs(level - seat) for seat in seats) > ring.B + CONTACT:
                continue
            for centre in {level - face for side in SIDES for face in ring.faces(side)}:
                if score := _score([_lowered(body, centre) for body in bodies], ring):
                    places.append((score, Axis(axis.at(centre), axis.direction)))
    return places


def _flat_levels(bodies: list[Body], ring: Ring) -> list[float]:
    r0, z0, r1, z1 = np.vstack([np.empty((0, 4)), *(edges(body.swept) for body in bodies)]).T
    is_over_ring = (np.maximum(r0, r1) > ring.d / 2) & (np.minimum(r0, r1) < ring.D / 2)
    return sorted(set(z0[is_over_ring & (np.abs(z0 - z1) < OFF_FACE)].tolist()))


def _lowered(body: Body, distance: float) -> Body:
    swept = translate(body.swept, yoff=-distance)
    return replace(body, swept=swept, core=swept)


def _score(bodies: list[Body], ring: Ring) -> _Score | None:
    """How well the bearing fits at z = 0. None if nothing holds it, or its place is taken."""
    rings = [rectangle((ring.diameter(s) / 2, ring.pitch / 2), ring.faces(s)) for s in SIDES]
    filled = sum(body.swept.intersection(each).area for body in bodies for each in rings)
    share = filled / sum(each.area for each in rings)
    if share > _MOST_FILLED:
        return None
    held = pressed = 0
    for interface in (Interface(ring, side) for side in SIDES):
        holds = [hold_of(interface, body) for body in bodies]
        held += any(hold.bolts or hold.grip > ring.B / 4 for hold in holds)
        pressed += sum(any(interface.covered(body, face) for body in bodies) for face in FACES)
    return (held, -round(share, 2), pressed) if held and pressed else None


def whereabouts(bearing: Axis) -> str:
    """Where the bearing lies in the user's file, for a note."""
    point, direction = spoken(bearing.point), spoken_direction(bearing.direction)
    return f"its centre at {point} mm and its +Z along {direction}"
