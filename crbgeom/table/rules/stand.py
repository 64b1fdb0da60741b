"""A table on its support, with the screw that each hole takes."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from crbgeom.catalog import ScrewSize
from crbgeom.catalog.table_record import Table, table_screw
from crbgeom.findings import Finding, Status, worst_first
from crbgeom.geometry.body import Bore, Hole
from crbgeom.geometry.materials import STEEL, Material
from crbgeom.geometry.practice import least_engagement
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.geometry.section import Point
from crbgeom.table.design.plate import screw_length
from crbgeom.table.support import Support
from crbgeom.wording import number

PART = "housing"


@dataclass(frozen=True)
class BaseScrew:
    """One base screw. It points down through a counterbored base, and up into a tapped one."""

    centre: Point
    hole: Hole  # in the support
    head_z: float  # under the head
    length: float
    thread: tuple[float, float]  # where it starts and ends, as distances from z = 0
    blind: bool

    @property
    def reach(self) -> float:
        """How far the tip passes z = 0."""
        return self.length - abs(self.head_z)

    @property
    def engagement(self) -> float:
        return max(0.0, min(self.reach, self.thread[1]) - self.thread[0])

    @property
    def place(self) -> str:
        return place(self.centre)


@dataclass(frozen=True)
class Stand:
    """A table on its support: all that the table rules look at."""

    table: Table
    base: tuple[Point, ...]  # the (y, z) profiles of the table's two parts
    top: tuple[Point, ...]
    support: Support
    material: Material  # the support's
    screw_length: float | None = None  # None takes the length that suits each hole

    @cached_property
    def size(self) -> ScrewSize:
        return table_screw(self.table.base_screw)

    @property
    def tapped(self) -> bool:
        """Whether the threads are in the support, and not in the table's base."""
        return self.table.counterbore is not None

    @property
    def thread_material(self) -> Material:
        return self.material if self.tapped else STEEL

    @property
    def least_engagement(self) -> float:
        return least_engagement(self.size, self.thread_material)

    @property
    def smallest_thread(self) -> float:
        """The narrowest that CAD systems draw this thread: a bolt's root, a little under minor."""
        return self.size.minor - self.size.pitch / 5

    @cached_property
    def matches(self) -> dict[Point, Hole]:
        """The support's hole under each of the base's, where it has one."""
        # A mouth lies below the face by its chamfer, or by a relief round it.
        mouths = [
            hole
            for hole in self.support.holes
            if hole.open_high and -self.size.diameter <= hole.end(+1) <= CAD_ACCURACY
        ]
        found = {}
        for centre in self.table.base_holes.centres:
            near = [hole for hole in mouths if hole.offset(centre) <= self.size.diameter]
            if near:
                found[centre] = min(near, key=lambda hole: hole.offset(centre))
        return found

    @cached_property
    def screws(self) -> tuple[BaseScrew, ...]:
        """One for each matched hole. Whether it fits is for the rules to say."""
        return tuple(self._screw(centre, hole) for centre, hole in self.matches.items())

    def room(self, thread_end: float, blind: bool) -> float:
        """How far a tip may pass z = 0. A tap cuts no full thread in a blind hole's last turn."""
        return thread_end - self.size.pitch if blind else thread_end

    def threaded_bore(self, hole: Hole) -> Bore:
        """From the mouth, the bores that are narrow enough for a thread, as one.

        CAD systems draw a thread at its drill's size, its nominal size, or one below the other.
        """
        bores = [bore for bore in hole.bores if bore.diameter <= self.size.diameter + CAD_ACCURACY]
        usable = [bore for bore in bores if bore.diameter >= self.smallest_thread]
        run = [(usable or [hole.narrowest])[-1]]
        for bore in reversed(usable[:-1]):
            if run[-1].low - bore.high > self.size.pitch:
                break
            run.append(bore)
        return Bore(max(bore.diameter for bore in run), run[-1].low, run[0].high)

    def _screw(self, centre: Point, hole: Hole) -> BaseScrew:
        if bore := self.table.counterbore:
            threaded = self.threaded_bore(hole)
            head_z, thread = self.table.H - bore.h, (-threaded.high, -threaded.low)
            narrows = hole.narrowest.high <= threaded.low + CAD_ACCURACY
            blind = narrows or (not hole.open_low and hole.end(-1) >= threaded.low - CAD_ACCURACY)
        else:
            head_z, thread, blind = hole.narrowest.low, (0.0, self.table.H), False
        grip, room = abs(head_z) + thread[0], self.room(thread[1], blind) - thread[0]
        length = self.screw_length or screw_length(
            self.size,
            round(grip, 3),
            self.least_engagement - CAD_ACCURACY,
            max(room, 0) + CAD_ACCURACY,
        )
        return BaseScrew(centre, hole, head_z, length, thread, blind)


def place(centre: Point) -> str:
    """A hole's position, for a message."""
    return f"x = {number(centre[0])}, y = {number(centre[1])}"


def finding(
    rule: str,
    status: Status,
    measured: float | None,
    limit: float | None,
    message: str,
    where: Point | None = None,
) -> Finding:
    """A finding about the support, with its numbers rounded to a micrometre."""
    measured, limit = (None if each is None else round(each, 3) + 0.0 for each in (measured, limit))
    return Finding(rule, status, PART, measured, limit, message, where=where)


def worst(findings: Iterable[Finding]) -> Finding:
    """The worst finding alone, because the screws of one pattern mostly share their faults."""
    return worst_first(findings)[0]
