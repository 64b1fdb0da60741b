"""The pilots in the foot and load face, which centre the machine and the load on the bearing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from crbgeom.errors import InputError
from crbgeom.geometry.part import Pilot, Tolerance
from crbgeom.geometry.practice import LEAST_WEB, round_down, round_up, running_gap
from crbgeom.geometry.precision import SAME_LENGTH
from crbgeom.geometry.turned import HolePattern
from crbgeom.ring.design.choices import HolderChoices
from crbgeom.ring.design.dimensions import (
    Feature,
    Holder,
    HolderDimensions,
    MountDimensions,
    ShaftDimensions,
)
from crbgeom.ring.design.hole_patterns import bands, footprint, hole_patterns
from crbgeom.ring.design.sides import HOLDER

_FIT = "H7"
# The usual depth, for a bearing up to each outside diameter.
_DEPTHS = ((120, 2.0), (300, 3.0), (600, 4.0), (math.inf, 5.0))
_SHALLOWEST = 1.0
# The most of the thickness behind the shoulder that a recess may take.
_DEPTH_SHARE = 0.3
# The spigot that enters the recess is a ring at least this thick.
_SPIGOT_WALL = 2.0
# The least diameter, as a share of the face's.
_FACE_SHARE = 0.4
# A recess that is nearly as wide as the bearing could be mistaken for its seat.
_UNLIKE_SEAT = 2.0
# A hole in the floor of the recess keeps this far from its wall.
_INSIDE_WALL = 0.3
# A 118° drill's point is this many diameters long.
_DRILL_POINT = 0.3


@dataclass(frozen=True)
class Recess(Feature):
    """The pilot in a mounting face, on which the machine or the load is centred."""

    diameter: float  # the part's own bore, where there is no room for a recess
    depth: float
    fit: str | None  # None in a printed part

    def tolerances(self, dims: HolderDimensions) -> tuple[Tolerance, ...]:
        return (Pilot(self.diameter, self.fit, dims.back - dims.side * self.depth / 2),)

    def chamfer(self, dims: HolderDimensions) -> float:
        """The length of its lead-in."""
        return round_down(min(dims.chamfer, self.depth / 4), 0.1)


def add_if_asked(dims: Holder, given: HolderChoices, mount: MountDimensions) -> Holder:
    """A pilot that the user asks for comes first, and the other features make room for it."""
    return replace(dims, pilot=_sized(dims, given)) if given.pilot else dims


def add(dims: Holder, given: HolderChoices, mount: MountDimensions) -> Holder:
    """The part with a pilot in the room that is left."""
    passes = mount.through_foot if dims.holds == "outer" else None
    return replace(dims, pilot=_sized(dims, given, passes or 0.0))


def pilot_fit(dims: HolderDimensions) -> str | None:
    """The pilot's ISO 286 class. A printed part has none."""
    return None if dims.material.is_plastic else _FIT


def _sized(dims: HolderDimensions, given: HolderChoices, passes: float = 0.0) -> Recess | None:
    """A shallow recess where there is room, or else the part's own bore.

    `passes` is the diameter of anything that the machine's spigot has to go round.
    """
    if dims.pilot or given.pilot == 0:
        return dims.pilot
    usual = next(depth for up_to, depth in _DEPTHS if up_to >= dims.ring.D)
    room = min(_DEPTH_SHARE * dims.behind, dims.behind - dims.relief - LEAST_WEB)
    deepest = max(_SHALLOWEST, min(usual, round_down(room)))
    depths = [given.pilot_depth] if given.pilot_depth else dict.fromkeys((deepest, _SHALLOWEST))
    is_asked_for = bool(given.pilot or given.pilot_depth)
    # A printed part lies on this face, and a recess in it would need supports.
    if is_asked_for or not dims.material.is_plastic:
        patterns = hole_patterns(dims)
        for depth in depths:
            for diameter in [given.pilot] if given.pilot else _diameters(dims, passes):
                if _fits(dims, recess := Recess(diameter, depth, pilot_fit(dims)), patterns):
                    return recess
    if is_asked_for:
        part = HOLDER[dims.holds]
        raise InputError(
            f"The recess that {part}.pilot and {part}.pilot_depth ask for has no room: it must be "
            f"no narrower than the bore, Ø{dims.bore:g}, and leave {LEAST_WEB:g} mm beside every "
            "hole and face. Change them, or leave them out to have it sized."
        )
    if not dims.bore or dims.material.is_plastic or _bore_length(dims) < deepest - SAME_LENGTH:
        return None
    return Recess(dims.bore, deepest, _FIT)


def _bore_length(dims: HolderDimensions) -> float:
    """How far the bore runs from the mounting face."""
    if isinstance(dims, ShaftDimensions):
        return dims.length
    return dims.behind - (0 if dims.bore == dims.shoulder else dims.relief)


def _diameters(dims: HolderDimensions, passes: float) -> Iterator[float]:
    """Round sizes first, and of those the smallest, which leaves the most of the face."""
    face = bands(dims)[-1].outside
    around = passes + 2 * running_gap(dims.ring) if passes else 0.0
    narrowest = max(dims.bore + 2 * _SPIGOT_WALL, _FACE_SHARE * face)
    starts = (max(narrowest, around + 2 * _SPIGOT_WALL), dims.bore + 2 * LEAST_WEB)
    for start in starts:
        for step in (5, 1):
            for diameter in range(int(round_up(start, step)), int(face), step):
                if abs(diameter - dims.ring.D) >= _UNLIKE_SEAT:
                    yield float(diameter)


def fits_in_face(dims: HolderDimensions, recess: Recess) -> bool:
    """Whether this recess leaves a web to every hole and face."""
    return _fits(dims, recess, hole_patterns(dims))


def _fits(dims: HolderDimensions, recess: Recess, patterns: tuple[HolePattern, ...]) -> bool:
    web = LEAST_WEB - SAME_LENGTH
    if recess.diameter == dims.bore:
        return recess.depth <= min(dims.behind, _bore_length(dims))
    # Its floor must not come through the shoulder, the housing's lip, or the shaft's head.
    is_in_neck = isinstance(dims, ShaftDimensions) and recess.diameter + 2 * web <= dims.shoulder
    has_no_lip = not isinstance(dims, ShaftDimensions) and dims.bore >= dims.shoulder
    thickness = dims.behind - (0 if is_in_neck or has_no_lip else dims.relief)
    mouth = recess.diameter + 2 * recess.chamfer(dims)
    if recess.depth > thickness - web or not dims.bore < recess.diameter:
        return False
    if mouth > bands(dims)[-1].outside - 2 * web:
        return False
    return all(_clears(dims, recess, mouth, holes) for holes in patterns)


def _clears(dims: HolderDimensions, recess: Recess, mouth: float, holes: HolePattern) -> bool:
    steps = list(footprint(holes))
    # The ring's own screws, and those that push it out, may be reached through the recess.
    if holes.purpose in ("removal", "bearing", "clamp") and holes.z == dims.back:
        head_room = holes.steps[0].depth - dims.fastening.circle.size.head_height
        is_inside = steps[0].outside + 2 * _INSIDE_WALL <= recess.diameter
        if is_inside and (holes.purpose == "removal" or head_room >= recess.depth):
            return True
    for step in steps:
        point = _DRILL_POINT * (step.outside - step.inside) / 2
        below_floor = min(abs(z - dims.back) for z in (step.low, step.high)) - recess.depth - point
        beside_wall = (step.inside - mouth) / 2
        if max(below_floor, beside_wall) < LEAST_WEB - SAME_LENGTH:
            return False
    return True
