"""A screw in its place, and a fastening: one line of holes through a stack of parts."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from crbgeom.catalog import ScrewSize, Side
from crbgeom.fastening.hole_lines import Link
from crbgeom.fastening.hole_sizes import is_hardware
from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.plane import as_gap, slack
from crbgeom.geometry.precision import CONTACT
from crbgeom.geometry.section import Point

Kind = Literal["thread", "nut", "insert", "shoulder", "dowel", "none"]

# The height of a button head (ISO 7380), in diameters.
_BUTTON_HEAD = 0.55


@dataclass(frozen=True)
class Screw:
    """A screw that is drawn in the user's files, generated, or assumed from its holes."""

    side: Side  # the ring that it turns with
    size: ScrewSize
    length: float  # from under the head to the tip
    centre: Point
    z: float  # under the head
    direction: int  # from head to tip along Z
    assumed: bool = False  # not in the user's files, but implied by their holes
    shoulder: tuple[float, float] | None = None  # a shoulder screw's plain diameter and length
    name: str | None = field(default=None, compare=False)  # of its solid, if it is drawn
    lift: float = 0.0  # how far its head was drawn off its seat. `z` is where it sits when tight

    @property
    def with_lowest_head(self) -> "Screw":
        """A screw that is only assumed may as well have a button head."""
        if not self.assumed:
            return self
        height = min(self.size.head_height, _BUTTON_HEAD * self.size.diameter)
        return replace(self, size=self.size.model_copy(update={"head_height": height}))

    @property
    def tip(self) -> float:
        """The z of the threaded end."""
        return self.z + self.direction * self.length

    @property
    def crown(self) -> float:
        """The z of the top of the head."""
        return self.z - self.direction * self.size.head_height

    @cached_property
    def head(self) -> Bore:
        return Bore(self.size.head, *sorted((self.z, self.crown)))

    @cached_property
    def shank(self) -> Bore:
        """At the thread's minor diameter, so that it clears a tapped hole."""
        return Bore(self.size.minor, *sorted((self.z, self.tip)))

    @property
    def over_thread(self) -> Bore:
        """The shank at its full diameter, which is what a passing part would meet."""
        return self.shank._replace(diameter=self.size.diameter)

    @property
    def body_diameter(self) -> float:
        """The diameter that the clearance holes must pass."""
        return self.shoulder[0] if self.shoulder else self.size.diameter

    def depth(self, z: float) -> float:
        """How far a level lies from under the head, towards the tip."""
        return self.direction * (z - self.z)


@dataclass(frozen=True, eq=False)
class Fastening:
    """What one screw, or one line of holes with no screw drawn in it, holds together.

    The kinds are a screw in a tapped hole, a bolt and nut, a screw in a heat-set insert, a shoulder
    screw, and a dowel. "none" is a screw that meets no thread, or holes that suit no screw.
    """

    kind: Kind
    centre: Point
    passed: tuple[Link, ...]  # the holes before the thread, starting from the head
    size: ScrewSize | None = None
    screw: Screw | None = None  # None for a dowel, a stud, and a bolt and nut that are not drawn
    anchor: Link | None = None  # the hole that has the thread, or that awaits an insert
    thread: Bore | None = None  # the threaded length of that hole

    @property
    def holds(self) -> bool:
        """Whether it pulls its parts together."""
        return self.kind not in ("dowel", "none")

    @property
    def is_drawn(self) -> bool:
        """Whether its screw is in the files, or in the generated mount."""
        return self.screw is not None and not self.screw.assumed

    @property
    def awaits_insert(self) -> bool:
        """Whether its thread is a heat-set insert that is only assumed from the hole's size."""
        if self.kind != "insert" or self.anchor is None:
            return False
        return not (self.anchor.hole.fitting or is_hardware(self.anchor.body))

    @property
    def r(self) -> float:
        """The distance from the bearing's axis."""
        return math.hypot(*self.centre)

    @property
    def links(self) -> tuple[Link, ...]:
        """Every hole that it uses."""
        return (*self.passed, self.anchor) if self.anchor else self.passed

    @cached_property
    def bodies(self) -> tuple[Body, ...]:
        """Every part that it passes or enters, starting from the head."""
        return tuple(dict.fromkeys(link.body for link in self.links))

    @property
    def hardware(self) -> tuple[Body, ...]:
        """The washers, nuts and inserts among its bodies."""
        return tuple(filter(is_hardware, self.bodies))

    @property
    def tapped(self) -> Body | None:
        """The part, nut or insert that has the thread."""
        return self.anchor.body if self.anchor else None

    @property
    def under_head(self) -> Link | None:
        """The hole of the part that the head presses on, with or without a washer."""
        return next((link for link in self.passed if not is_hardware(link.body)), None)

    @property
    def grip(self) -> float | None:
        """The length from under the head to the start of the thread."""
        if self.screw is None or self.thread is None:
            return None
        return self.screw.depth(self.thread.end(-self.screw.direction))

    @property
    def engaged(self) -> float | None:
        """The length of the screw that lies in the thread."""
        if self.screw is None or self.thread is None:
            return None
        shank = self.screw.shank
        return max(0.0, min(shank.high, self.thread.high) - max(shank.low, self.thread.low))

    @property
    def head_gap(self) -> float:
        """How far the screw can go in before its head seats."""
        screw = self.screw
        if screw is None or screw.shoulder:  # A shoulder screw seats on its shoulder.
            return 0.0
        head, gaps = screw.size.head, []
        for hole in (link.hole for link in self.passed):
            # A countersunk head stops early in a cone that is narrower than it.
            cone = max(hole.countersinks[screw.direction < 0], hole.narrowest.diameter)
            proud = max(0.0, head - cone) / 2 if screw.size.head_height <= CONTACT else 0.0
            seats = (bore.end(-screw.direction) for bore in hole.bores if bore.diameter < head)
            gaps += [screw.depth(seat) - proud for seat in seats]
        return as_gap(min(gaps, default=0.0))

    @property
    def overrun(self) -> float:
        """How far the tip would have to go past the bottom of a blind hole; 0 if it has room."""
        screw, anchor = self.screw, self.anchor
        if screw is None or anchor is None or anchor.hole.is_open(screw.direction):
            return 0.0
        overrun = screw.length - screw.depth(anchor.hole.end(screw.direction))
        return overrun if overrun > slack(anchor.body) else 0.0

    def hole_in(self, body: Body) -> Hole:
        """Its hole in one of its bodies."""
        return next(link.hole for link in self.links if link.body is body)


def joined_to(body: Body, fastenings: Iterable[Fastening]) -> set[Body]:
    """The body, and everything that is screwed to it directly or through other parts."""
    neighbours: dict[Body, set[Body]] = defaultdict(set)
    for fastening in fastenings:
        for each in fastening.bodies if fastening.holds else ():
            neighbours[each].update(fastening.bodies)
    joined, waiting = {body}, [body]
    while waiting:
        newcomers = neighbours[waiting.pop()] - joined
        joined |= newcomers
        waiting += newcomers
    return joined


def screws_name(side: Side) -> str:
    """What findings call all the screws of one side."""
    return f"{side}_screws"
