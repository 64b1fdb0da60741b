"""A user's solids in the bearing's frame, and which of them are near enough to measure."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crbgeom.assembly.graph import Graph
from crbgeom.assembly.names import is_named_pin
from crbgeom.assembly.nuts import THREAD_GAP
from crbgeom.assembly.screws import Screws, along_axis, axis_of, fastener_of
from crbgeom.assembly.solids import Bounds, Solid
from crbgeom.catalog import Ring, Side
from crbgeom.fastening import Screw
from crbgeom.geometry.body import Body
from crbgeom.geometry.precision import CONTACT
from crbgeom.measure.space import Z_AXIS, Array, transformed
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.interface import LOOSEST_SEAT
from crbgeom.ring.joint import OUTER_FIRST

# Every rule looks at the solids within this many mm of the bearing, or this share of its diameter.
_NEAR = 40.0
_NEAR_SHARE = 0.4
# A solid on the axis that fills this share of the bore is a stub shaft, though it has a head.
_STUB_SHAFT = 0.75


class Role(NamedTuple):
    """Several solids may share one: the plates of a housing, or a flange and its shim."""

    name: str | None  # None for a further part that bears on the ring, such as a lock nut
    side: Side
    lies: int  # the face of the ring that it bears on most


def within(solids: Iterable[Solid], ring: Ring, distance: float) -> list[Solid]:
    """The solids that pass within that distance of the cylinder that the bearing fills."""
    close = (solid for solid in solids if _is_within(solid.rough_sweep, ring, distance))
    return [solid for solid in close if _is_within(solid.sweep, ring, distance)]


def squared_up(solids: Iterable[Solid], ring: Ring) -> list[Solid]:
    """The same solids, with the round-off taken out of the pose of those near the bearing."""
    reach = _near(ring)
    return [s.squared_up() if _is_within(s.rough_sweep, ring, reach) else s for s in solids]


def _near(ring: Ring) -> float:
    return max(_NEAR, _NEAR_SHARE * ring.D)


def _is_within(sweep: Bounds, ring: Ring, distance: float) -> bool:
    radius, height = ring.D / 2 + distance, ring.B / 2 + distance
    return sweep[0] < radius and sweep[1] < height and sweep[3] > -height


@dataclass(frozen=True, eq=False)
class Layout:
    """Every solid but the bearing's own, with what is known of them so far."""

    ring: Ring
    graph: Graph
    stated: Mapping[Solid, Side]  # the sides that the user gave
    roles: Mapping[Solid, Role] = field(default_factory=dict)
    other_rings: Mapping[Side, tuple[Body, ...]] = field(default_factory=dict)  # as in `Joint`
    bearing: Sequence[Solid] = ()  # as the file has it, with any washers in its counterbores
    other_bearings: Sequence[Sequence[Solid]] = ()  # of other joints, which are taken as locked
    other_joints: Sequence[Array] = ()  # the centres of those that are judged by themselves

    @cached_property
    def screws(self) -> Screws:
        """The solids that are screws, on any axis."""
        return Screws(self.graph, lambda s: s in self.roles or self._is_stub(s) or self.is_pin(s))

    @cached_property
    def near(self) -> list[Solid]:
        """The solids near the bearing, with its flanges' screws and all that those touch."""
        near = {*within(self.graph.solids, self.ring, _near(self.ring)), *self.roles}
        near.update(self._over_spacers())
        flanges = [part for part, role in self.roles.items() if role.name in FLANGE.values()]
        beside = {solid for flange in flanges for solid in self.graph.near(flange)}
        passed = self.screws.parts_passed
        screws = [solid for solid in beside if any(part in flanges for part in passed(solid))]
        screws += [solid for solid in near if solid in self.screws]
        near.update(screws, *map(passed, screws))
        return sorted(near, key=lambda solid: solid.number)

    @cached_property
    def axial_screws(self) -> list[Solid]:
        """The near screws that lie along the bearing's axis."""
        return [solid for solid in self.near if self.screws.is_axial(solid)]

    @cached_property
    def parts(self) -> list[Solid]:
        """The other near solids."""
        screws = set(self.axial_screws)
        return [solid for solid in self.near if solid not in screws]

    def is_judged_here(self, *solids: Solid) -> bool:
        """Whether a fault of these solids is this joint's to report, and not another's."""
        if not self._in_other_bearings.isdisjoint(solids):
            return False
        if not self.other_joints or self._near_set.issuperset(solids):
            return True
        return self._at_other_joints.isdisjoint(solids)

    @cached_property
    def _at_other_joints(self) -> set[Solid]:
        """The solids that lie wholly nearer to another joint than to this one."""
        solids = self.graph.solids
        middles = np.array([transformed(s.original.corners.mean(axis=0), s.matrix) for s in solids])
        others = np.linalg.norm(middles[:, None] - np.array(self.other_joints), axis=2).min(axis=1)
        further = np.linalg.norm(middles, axis=1) - others
        return {s for s, by in zip(solids, further, strict=True) if by > s.original.size}

    @cached_property
    def _in_other_bearings(self) -> set[Solid]:
        return {solid for bearing in self.other_bearings for solid in bearing}

    @cached_property
    def _near_set(self) -> set[Solid]:
        return set(self.near)

    def role_of(self, solid: Solid) -> str | None:
        """The housing, the shaft or the flange that a solid is, or is a piece of."""
        role = self.roles.get(solid)
        return role.name if role else None

    def screw(self, solid: Solid, side: Side) -> Screw:
        """One of `axial_screws` as it is drawn. In a bolted ring, it has that ring's size."""
        entered = self.ring_entered(solid)
        pattern = self.ring.holes(entered) if entered else None
        sizes = (s for s in fastener_of(solid).sizes if pattern and s.name == pattern.screw)
        return along_axis(solid, side, next(sizes, None) or self.screws.size_of(solid))

    def ring_entered(self, screw: Solid) -> Side | None:
        """The bolted ring in one of whose holes a screw from `axial_screws` lies."""
        placed, ring = along_axis(screw, "outer", fastener_of(screw).size), self.ring
        low, high = sorted((placed.z, placed.tip))
        if high < CONTACT - ring.B / 2 or low > ring.B / 2 - CONTACT:
            return None
        circle = 2 * math.hypot(*placed.centre)
        patterns = ((side, ring.holes(side)) for side in OUTER_FIRST)
        return next(
            (side for side, holes in patterns if holes and abs(circle - holes.pcd) < 1), None
        )

    def rests_on_bearing(self, screw: Solid) -> bool:
        """Whether a screw's head lies on the bearing as it is drawn, which may differ from ours."""
        return any(self.graph.contact(screw, solid).flat for solid in self.bearing)

    def rings_along(self, holders: Iterable[Solid]) -> list[Solid]:
        """The solids round the axis that lie on these holders, or on a spacer that does."""

        def beside(solids: Iterable[Solid]) -> dict[Solid, None]:
            near = (other for solid in solids for other in self.graph.near(solid, THREAD_GAP))
            return {other: None for other in near if other.reaches_round}

        on_holders = beside(holders)
        spacers = (solid for solid in on_holders if solid.rough_sweep[2] < self.ring.D)
        return [*(on_holders | beside(spacers))]

    def is_pin(self, solid: Solid) -> bool:
        """Whether it has a head and a shank that are not plainly a screw's, and a pin's name."""
        found = solid.original.fastener
        if found is None or found.is_plainly_screw or self._is_stub(solid):
            return False
        return is_named_pin(solid.name)

    def _is_stub(self, solid: Solid) -> bool:
        """On the axis, a turned solid with a step is more often a plug or a shaft than a screw."""
        found, bore = solid.original.fastener, self.ring.d
        if found is None or (found.is_plainly_screw and found.size.head <= _STUB_SHAFT * bore):
            return False
        axis = axis_of(solid)
        if not axis.is_same(Z_AXIS):
            return False
        shank = found.shoulder[0] if found.shoulder else found.size.diameter
        head_middle = float(axis.at(-found.size.head_height / 2)[2])
        is_seat = abs(found.size.head - bore) < LOOSEST_SEAT and abs(head_middle) < self.ring.B / 2
        return is_seat or not found.is_plainly_screw or shank > _STUB_SHAFT * bore

    def _over_spacers(self) -> list[Solid]:
        """The rings on a holder that has a spacer. Its nut or cap may be any distance away."""
        spaced = {role.side for role in self.roles.values() if role.name is None}
        spaced.update(side for side, rings in self.other_rings.items() if rings)
        holders = (
            p for p, r in self.roles.items() if r.side in spaced and r.name == HOLDER[r.side]
        )
        return self.rings_along(holders)
