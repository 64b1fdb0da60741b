"""Which of the solids round a bearing are its housing, its shaft and its flanges."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from crbgeom.assembly.items import is_rolling_element
from crbgeom.assembly.links import flood
from crbgeom.assembly.nuts import nut_fit
from crbgeom.assembly.solids import Solid, sweep_gap
from crbgeom.catalog import SIDES, Side
from crbgeom.fastening.hole_lines import SAME_LINE
from crbgeom.fastening.hole_sizes import clearance_size, is_tight, is_too_wide, takes_thread
from crbgeom.geometry.body import Body, Hole
from crbgeom.geometry.plane import overlap, rectangle, room_behind, slack
from crbgeom.geometry.precision import CONTACT, HOLE_POSITION
from crbgeom.measure.bolt_circles import places_filled
from crbgeom.measure.space import share_of_turn
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.interface import FACES, LEAST_COVER, Interface
from crbgeom.ring.load_path import Stack, is_spring, stacks_on
from crbgeom.ring.own.layout import Layout, Role, within
from crbgeom.ring.retainers.circlip import is_circlip

# Parts further from the bearing than this many mm, plus a share of its size, do not hold it.
_BESIDE = 2.0
# A flange or a bolted part that stands off its ring by up to this, in mm, is one with a fault.
_STAND_OFF = 1.5
# A wall within this many mm of the ring, or this share of its diameter, is meant as its seat.
_SEAT_REACH = 2.0
_SEAT_SHARE = 0.05
_THICKEST_SHIM = 1.0


class Hold(NamedTuple):
    """How a part meets one ring. Compared in this order, the greatest is the ring's holder."""

    bolts: int
    grip: float  # the length of seat beside the ring
    press: float  # the width of face that it bears on
    lies: int
    faces_ring: bool  # true if it touches a face of the ring or nearly does


class _Stacked(NamedTuple):
    """A stack, with the solid at its end."""

    stack: Stack
    end: Solid
    shims: list[Solid]  # those before the end, if they lie so close that they count as part of it


def hold_of(interface: Interface, body: Body) -> Hold:
    """How a part that lies about the bearing's axis meets one ring."""
    (low, high), seat = interface.levels, interface.seat_radius
    reach = max(_SEAT_REACH, _SEAT_SHARE * 2 * seat)
    band = rectangle((seat, seat + interface.out * reach), (low + slack(body), high - slack(body)))
    beside = body.swept.intersection(band)
    grip = beside.bounds[3] - beside.bounds[1] if beside.area > 0 else 0.0

    def bearing_on(face: int) -> tuple[float, float, bool, int]:
        touches, nearly = (interface.covered(body, face, within) for within in (0, _STAND_OFF))
        return touches, nearly, face * body.swept.centroid.y > CONTACT, face

    press, near_press, _, lies = max(map(bearing_on, FACES))
    bolts, pattern = 0, interface.ring.holes(interface.side)
    if pattern and near_press:
        plan = np.array([hole.centre for hole in body.holes]).reshape(-1, 2)
        bolts = places_filled(plan, pattern.count, pattern.pcd / 2)
    return Hold(bolts, round(grip, 1), press, lies, bool(near_press))


def is_flange(part: Solid, holders: Sequence[Solid], side: Side, face: int) -> bool:
    """Whether a part that presses a ring is a flange, and not a nut, a circlip or a spacer."""
    if _shares_holes(part, holders):
        return True
    if _ends_stack(part, holders, side, ("thread", "possible thread", "snug fit")):
        return False
    if any(hole.r > HOLE_POSITION for hole in part.body.holes):
        return True
    # A shaft runs on past a spacer, for its nut.
    far_face = part.body.swept.bounds[2 + face]
    return all(face * (each.body.swept.bounds[2 + face] - far_face) <= CONTACT for each in holders)


def _ends_stack(part: Solid, holders: Sequence[Solid], side: Side, fits: Sequence[str]) -> bool:
    """Whether a part is a circlip in a holder, or a nut with one of these fits on it."""
    nuts = (nut_fit(part, holder.body, side, on_holder=True) for holder in holders)
    is_nut = any(nut and nut.kind in fits for nut in nuts)
    return is_nut or any(is_circlip(part.body, holder.body) for holder in holders)


def _shares_holes(part: Solid, holders: Sequence[Solid]) -> bool:
    """Whether a screw could join them. On the axis, only the sizes tell its hole from a bore."""

    def is_for_screw(hole: Hole, mate: Hole) -> bool:
        if mate.r > HOLE_POSITION:
            return True
        size = clearance_size(drawn := hole.narrowest.diameter)
        is_clearance = size and not (is_tight(drawn, size) or is_too_wide(drawn, size))
        return bool(size and is_clearance and takes_thread(mate, size))

    return any(
        math.dist(hole.centre, mate.centre) < SAME_LINE and is_for_screw(hole, mate)
        for holder in holders
        for mate in holder.body.holes
        for hole in part.body.holes
    )


class RoleFinder:
    """Gives the roles out among the solids beside the bearing, the surest first."""

    def __init__(self, layout: Layout) -> None:
        """The layout has no roles yet."""
        self._layout, self._graph, ring = layout, layout.graph, layout.ring
        self._interface = {side: Interface(ring, side) for side in SIDES}
        self._roles: dict[Solid, Role] = {}
        beside = within(layout.graph.solids, ring, _BESIDE + max(ring.d / 20, ring.B / 2))
        beside = [solid for solid in beside if solid not in layout.screws]
        self._arcs, self._holds = {}, {}
        for side, interface in self._interface.items():
            own = [solid for solid in beside if layout.stated.get(solid, side) == side]
            self._arcs[side] = [solid for solid in own if not solid.reaches_round]
            self._holds[side] = {s: hold_of(interface, s.body) for s in own if s.reaches_round}

    def find(self) -> dict[Solid, Role]:
        """The role of each part that has one."""
        is_clamped = self._layout.ring.mounting == "clamped"
        holds = [(h, side, p) for side in SIDES for p, h in self._holds[side].items()]
        holds.sort(key=lambda each: each[0][:3], reverse=True)
        for hold, side, part in holds:
            can_hold = hold.grip or hold.bolts or (hold.press and not is_clamped)
            if can_hold and part not in self._roles and not self._playing(HOLDER[side]):
                self._roles[part] = Role(HOLDER[side], side, hold.lies)
        for holder in list(self._roles):
            self._complete_holder(holder)
        if is_clamped:
            self._add_flanges()
        for hold, side, part in holds:
            if hold.press and part not in self._roles:
                self._roles[part] = Role(None, side, hold.lies)
        for side in SIDES if is_clamped else ():
            self._add_flange_that_presses_nothing(side)
        return self._roles

    def _playing(self, name: str) -> list[Solid]:
        return [part for part, role in self._roles.items() if role.name == name]

    def _free(self, side: Side) -> list[Solid]:
        return [part for part in self._holds[side] if part not in self._roles]

    def _free_faces(self, side: Side) -> Sequence[int]:
        holders = self._playing(HOLDER[side])
        return (-self._roles[holders[0]].lies,) if holders else FACES

    def _abut(self, a: Solid, b: Solid) -> bool:
        """Solids that overlap stay two, so that the overlap is reported."""
        if not self._graph.contact(a, b):
            return False
        may_overlap = overlap(a.body.swept, b.body.swept, slack(a.body, b.body))
        return not (may_overlap and self._graph.overlap(a, b))

    def _stacks(self, side: Side, face: int, ends: Sequence[Solid] = ()) -> Iterator[_Stacked]:
        """The stacks on one face among the free solids, and on into the holder's `ends`."""
        interface, layout = self._interface[side], self._layout
        along = (
            solid
            for solid in layout.rings_along(self._playing(HOLDER[side]))
            if solid.rough_sweep[0] < interface.radii[1] and solid not in layout.screws
            if solid not in self._roles and layout.stated.get(solid, side) == side
        )
        solids = {solid.body: solid for solid in (*self._free(side), *along) if solid not in ends}
        solids |= {replace(end.body, role=HOLDER[side]): end for end in ends}
        bodies = [*solids, *layout.other_rings.get(side, ())]
        for stack in stacks_on(interface, face, bodies, with_gaps=True):
            if end := solids.get(stack.bodies[-1]):
                under = stack.bodies[:-1]
                are_shims = not any(stack.gaps[1:]) and all(
                    b in solids and self._is_plain_ring(solids[b]) for b in under
                )
                yield _Stacked(stack, end, [solids[body] for body in under] if are_shims else [])

    def _is_plain_ring(self, solid: Solid) -> bool:
        """Whether it is a shim or a spacer, and not a spring or a part of a second bearing."""
        least, _, greatest, _ = solid.body.swept.bounds
        is_across = least < self._layout.ring.pitch / 2 < greatest
        is_race = any(map(is_rolling_element, self._inside(solid)))
        return not (is_across or is_race or is_spring(solid.body))

    def _inside(self, ring: Solid) -> Iterator[Solid]:
        """The small solids that run on a ring's inside or outside."""
        for other in self._graph.near(ring):
            is_small = not (other.reaches_round or other in self._layout.screws)
            if is_small and sweep_gap(ring, other) < 0:
                yield other

    def _complete_holder(self, holder: Solid) -> None:
        """Add the holder's other plates or halves, and whatever gives it a shoulder."""
        role = self._roles[holder]
        holds, free = self._holds[role.side], self._free(role.side)

        def is_on(part: Solid, face: int | None) -> bool:
            return bool(face and self._interface[role.side].covered(part.body, face, _STAND_OFF))

        def seat_pieces(lies: int | None) -> list[Solid]:
            seats = [p for p in free if holds[p].grip]
            seats = [p for p in seats if not holds[p].faces_ring or is_on(p, lies)]
            return flood([holder], lambda piece: [p for p in seats if self._abut(piece, p)])

        lies, shoulder = role.lies, list[Solid]()
        if not holds[holder].press:
            plates = seat_pieces(None)
            found = self._own_shoulder(role.side, plates) or self._other_shoulder(role.side, plates)
            lies, shoulder = found or (lies, shoulder)
        self._roles |= dict.fromkeys([*seat_pieces(lies), *shoulder], role._replace(lies=lies))

    def _own_shoulder(self, side: Side, plates: list[Solid]) -> tuple[int, list[Solid]] | None:
        """The face whose stack leads back to the holder itself, with the shims on the way."""
        found = [
            (each.stack.play, face, each.shims)
            for face in FACES
            for each in self._stacks(side, face, plates)
            if each.end in plates and not any(starmap(is_circlip, pairwise(each.stack.bodies)))
        ]
        return min(found, key=lambda each: each[0])[1:] if found else None

    def _other_shoulder(self, side: Side, plates: list[Solid]) -> tuple[int, list[Solid]] | None:
        """A plain bore takes the part that lies against it for its shoulder."""
        holds = self._holds[side]
        pressers = [part for part in self._free(side) if holds[part].press]

        def likeness(part: Solid) -> tuple[bool, bool, bool, int]:
            """A flange stands off the seat's mouth, where a shoulder's part lies flat on it."""
            is_flat_on = any(
                self._abut(part, p) and self._graph.contact(part, p).flat for p in plates
            )
            is_clip = any(is_circlip(part.body, plate.body) for plate in plates)
            return holds[part].grip > 0, not is_clip, is_flat_on, -part.number

        has_two_covers = len({holds[part].lies for part in pressers}) == len(FACES)
        joined = [p for p in pressers if any(self._abut(p, plate) for plate in plates)]
        shoulder = max(pressers if has_two_covers else joined, key=likeness, default=None)
        return (holds[shoulder].lies, [shoulder]) if shoulder else None

    def _add_flanges(self) -> None:
        unfastened = [side for side in SIDES if not self._follow_to_fastening(side)]
        presses = [
            (width, side, face, part)
            for side in unfastened
            for face in self._free_faces(side)
            for part in self._free(side)
            if (width := self._interface[side].covered(part.body, face))
        ]
        for _, side, face, part in sorted(presses, key=lambda each: each[0], reverse=True):
            if part in self._roles or self._playing(FLANGE[side]):
                continue
            is_spacer = any(
                each.stack.bodies[0] is part.body
                and each.end is not part
                and each.stack.play <= _STAND_OFF
                for each in self._stacks(side, face)
            )
            is_drilled = any(hole.r > HOLE_POSITION for hole in part.body.holes)
            holders = self._playing(HOLDER[side])
            if (is_drilled or not is_spacer) and is_flange(part, holders, side, face):
                self._roles[part] = Role(FLANGE[side], side, face)
        for side in SIDES:
            self._add_segments(side)

    def _follow_to_fastening(self, side: Side) -> bool:
        """Whether the stack on the free face ends at a fastening. A screwed part is the flange."""
        holders = self._playing(HOLDER[side])
        if not holders:
            return False
        (face,) = self._free_faces(side)
        flange: list[Solid] = []
        for stack, end, shims in self._stacks(side, face):
            if not _shares_holes(end, holders):
                if not flange and _ends_stack(end, holders, side, ("thread",)):
                    return True
            elif not flange or flange[-1] in shims:
                flange = [*shims, end]
                # A shim may have the screws' holes too. The flange then lies behind it.
                _, low, _, high = stack.bodies[-1].swept.bounds
                if high - low > _THICKEST_SHIM:
                    break
        self._roles |= dict.fromkeys(flange, Role(FLANGE[side], side, face))
        return bool(flange)

    def _add_segments(self, side: Side) -> None:
        """If the flange is in segments, give all of them its role. A shim may lie under them."""
        holders, found = self._playing(HOLDER[side]), self._playing(FLANGE[side])
        shims = [part for part in found if part.body.is_round]
        if not holders or any(_shares_holes(shim, holders) for shim in shims):
            return
        (face,) = self._free_faces(side)

        def is_segment(part: Solid) -> bool:
            reach = _STAND_OFF if _shares_holes(part, holders) else 0
            rooms = (room_behind(shim.body, part.body, face, reach) for shim in shims)
            return not part.body.is_round and (
                self._interface[side].covered(part.body, face, reach) > 0
                or any(room is not None for room in rooms)
            )

        free = [*self._free(side), *(arc for arc in self._arcs[side] if arc not in self._roles)]
        segments = [part for part in (*found, *free) if is_segment(part)]
        cover = sum(share_of_turn(part.survey.points) for part in segments)
        if cover >= LEAST_COVER and any(_shares_holes(part, holders) for part in segments):
            self._roles |= dict.fromkeys(segments, Role(FLANGE[side], side, face))

    def _add_flange_that_presses_nothing(self, side: Side) -> None:
        """If no part touches the ring's free face, take the part screwed over the seat."""
        holders = self._playing(HOLDER[side])
        if not holders or self._playing(FLANGE[side]):
            return
        (face,) = self._free_faces(side)
        if Role(None, side, face) in self._roles.values() or self._follow_to_fastening(side):
            return
        heights = {part: face * part.body.swept.centroid.y for part in self._free(side)}
        covers = [p for p, height in heights.items() if height > 0 and _shares_holes(p, holders)]
        if covers:
            self._roles[min(covers, key=heights.__getitem__)] = Role(FLANGE[side], side, face)
