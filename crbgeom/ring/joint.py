"""A bearing with the measured parts round it: all that the ring rules look at.

Generated parts, separate files and a whole assembly all become a `Joint`. A rule does not ask
which it was. What a route cannot know is a fact of the joint: `not_given`, `unreadable`, `turned`
and `dimensions`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, Literal, TypeVar, cast

from crbgeom.assembly.facts import Connections
from crbgeom.catalog import SIDES, Ring, Side, screw_size
from crbgeom.fastening import Fastening, Screw, find_fastenings
from crbgeom.findings import Finding
from crbgeom.geometry.body import Body
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.part import Part
from crbgeom.geometry.section import Section
from crbgeom.geometry.turned import Turned
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.dimensions import MountDimensions
from crbgeom.ring.design.ring_figures import mounting_holes
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.interface import Interface

T = TypeVar("T")

OUTER_FIRST = SIDES[::-1]  # the order of the findings

# What a coarse mesh may hide on one side of the joint.
Topic = Literal["corner", "holes"]


@dataclass(frozen=True, eq=False)
class Joint:
    """A body whose `role` is in HOLDER or FLANGE does that job. Others only take up room."""

    ring: Ring
    outer: tuple[Body, ...]  # the parts that go with the outer ring, not the ring itself
    inner: tuple[Body, ...]
    screws: tuple[Screw, ...] = ()  # where they sit once they are tight
    choices: Choices = field(default_factory=Choices)
    connections: Connections = field(default_factory=Connections)
    # The rings of other bearings on the axis. They pass on a clamping force, as a spacer does.
    other_rings: Mapping[Side, tuple[Body, ...]] = field(default_factory=dict)
    located_by: str | None = None  # the bearing of a pair that holds the joint along its axis
    far_sides: Mapping[str, Side] = field(default_factory=dict)  # of bodies too far off to measure
    # The sizes, tolerances and torques that the parts were made to. A file does not hold them.
    dimensions: MountDimensions | None = None
    not_given: tuple[str, ...] = ()  # the roles whose parts the user did not give
    unreadable: Mapping[tuple[Topic, Side], str] = field(default_factory=dict)  # each with why
    doubts: tuple[Finding, ...] = ()  # warnings that another reading of the input would fail
    # The angle in degrees by which the inner side was turned about Z from its pose in the file,
    # with the outer side held still. None if the files do not show a pose.
    turned: float | None = 0.0

    @property
    def rotating(self) -> Side:
        """The ring that turns."""
        return self.choices.turning_ring(self.ring)

    @property
    def load(self) -> Literal["normal", "shock"]:
        """The kind of load, which decides the fits."""
        return self.choices.load

    def parts(self, side: Side) -> tuple[Body, ...]:
        """The measured bodies that go with one ring."""
        return self.outer if side == "outer" else self.inner

    def holder(self, side: Side) -> Body | None:
        """The housing or the shaft, if there is one."""
        return next((body for body in self.parts(side) if body.role == HOLDER[side]), None)

    def flange(self, side: Side) -> Body | None:
        """The presser flange of one ring, if there is one."""
        return next((body for body in self.parts(side) if body.role == FLANGE[side]), None)

    def named(self) -> list[tuple[Side, Body]]:
        """The holders and the flanges."""
        found = ((s, body) for s in OUTER_FIRST for body in (self.holder(s), self.flange(s)))
        return [(side, body) for side, body in found if body]

    def holders(self) -> list[tuple[Side, Body]]:
        """The housing and the shaft, as far as there are any."""
        return [(side, body) for side in OUTER_FIRST if (body := self.holder(side))]

    def flanges(self) -> list[tuple[Side, Body]]:
        """The presser flanges."""
        return [(side, body) for side in OUTER_FIRST if (body := self.flange(side))]

    def screws_of(self, side: Side) -> list[Screw]:
        """The screws that turn with one ring."""
        return [screw for screw in self.screws if screw.side == side]

    def missing(self) -> list[str]:
        """The holders that are not there, and the flanges that were not given."""
        holders = [HOLDER[side] for side in OUTER_FIRST if self.holder(side) is None]
        return list(dict.fromkeys([*holders, *self.not_given]))

    def readable(self, topic: Topic) -> list[Side]:
        """The sides on which this could be measured."""
        return [side for side in OUTER_FIRST if (topic, side) not in self.unreadable]

    def is_sized(self, name: str) -> bool:
        """Whether design keys decide a part's shape, so that a finding may name them."""
        body = self.bodies.get(name)
        return self.dimensions is not None and not (body and body.probe)

    @cached_property
    def bodies(self) -> dict[str, Body]:
        """Every measured body and every piece of one, by name."""
        whole = (*self.outer, *self.inner)
        return {each.name: each for body in whole for each in (*body.pieces, body)}

    @property
    def sides(self) -> dict[str, Side]:
        """The ring that each body goes with, by name, whether it was measured or not."""
        measured = {body.name: side for side in OUTER_FIRST for body in self.parts(side)}
        return {**self.far_sides, **measured}

    @cached_property
    def interface(self) -> dict[Side, Interface]:
        """For each ring, how any body meets it."""
        return {side: Interface(self.ring, side) for side in OUTER_FIRST}

    @cached_property
    def rings(self) -> dict[Side, Body]:
        """Each ring as all the room that it may take, up to the pitch circle."""
        return {side: _ring_body(self.ring, side) for side in OUTER_FIRST}

    @cached_property
    def fastenings(self) -> dict[Side, tuple[Fastening, ...]]:
        """What is screwed to what among the parts of each ring, the ring included."""
        return {side: self.fastenings_among(side, self.parts(side)) for side in OUTER_FIRST}

    def fastenings_among(self, side: Side, parts: Sequence[Body]) -> tuple[Fastening, ...]:
        """What one side's screws and holes join, among its ring and these parts."""
        ring, pattern = self.rings[side], self.ring.holes(side)
        required = {ring: screw_size(pattern.screw)} if pattern else {}
        return find_fastenings((ring, *parts), self.screws_of(side), required, side)

    @cached_property
    def _answers(self) -> dict[object, Any]:
        return {}


def once_per_side(question: Callable[[Joint, Side], T]) -> Callable[[Joint, Side], T]:
    """Remember a function's answer for each side of a joint."""

    @wraps(question)
    def remembered(joint: Joint, side: Side) -> T:
        if (question, side) not in joint._answers:
            joint._answers[question, side] = question(joint, side)
        return cast(T, joint._answers[question, side])

    return remembered


def _ring_body(ring: Ring, side: Side) -> Body:
    seat, pitch, corner = ring.diameter(side) / 2, ring.pitch / 2, ring.r or 0
    low, high = ring.faces(side)
    section = Section.walk([(pitch, low), (seat, low, corner), (seat, high, corner), (pitch, high)])
    shape = Turned(section, mounting_holes(ring, side))
    return replace(Body.of(Part(f"{side}_ring", shape, STEEL, (0, 0, 0))), role=None)
