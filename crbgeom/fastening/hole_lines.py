"""Which holes of different parts lie on one line."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, product

from shapely import LineString, shortest_line

from crbgeom.geometry.body import Body, Hole
from crbgeom.geometry.precision import HOLE_POSITION
from crbgeom.geometry.section import Point

# Holes this close together, in mm, were meant for one screw. `bolt-pattern` judges their offset.
SAME_LINE = 0.5
# The side of a square of the index, in mm.
_CELL = 12.0
# No stock screw spans a longer gap between two parts, in mm.
_LONGEST_GAP = 150.0


@dataclass(frozen=True, eq=False)
class Link:
    """One part's hole on a line of holes."""

    body: Body
    hole: Hole

    @property
    def diameter(self) -> float:
        """At the hole's narrowest."""
        return self.hole.narrowest.diameter


class HoleIndex:
    """The holes of some parts, arranged so that those near a point are found quickly."""

    def __init__(self, bodies: Sequence[Body]) -> None:
        self.bodies = bodies
        links = [Link(body, hole) for body in bodies for hole in body.holes]
        links.sort(key=lambda link: (link.hole.centre, link.hole.middle, link.body.name))
        self._round = [link for link in links if not link.hole.slot]
        self._slots = [link for link in links if link.hole.slot]
        self._cells: dict[tuple[int, int], list[Link]] = defaultdict(list)
        for link in self._round:
            x, y = link.hole.centre
            self._cells[math.floor(x / _CELL), math.floor(y / _CELL)].append(link)

    def near(self, point: Point, within: float) -> list[Link]:
        """The holes whose centre line passes that close to the point, from the lowest up."""
        columns, rows = (
            range(math.floor((each - within) / _CELL), math.floor((each + within) / _CELL) + 1)
            for each in point
        )
        nearby = [link for cell in product(columns, rows) for link in self._cells.get(cell, ())]
        found = [link for link in (*nearby, *self._slots) if link.hole.offset(point) <= within]
        return sorted(found, key=lambda link: (link.hole.middle, link.diameter))

    def lines(self) -> Iterator[tuple[Point, list[Link]]]:
        """Each line that has two or more holes on it, with those holes from the lowest up."""
        placed: set[Link] = set()
        for link in self._round:
            if link not in placed:
                line = self.near(link.hole.centre, SAME_LINE)
                placed.update(line)
                if len(line) > 1:
                    yield link.hole.centre, line
        yield from self._lines_of_slots()

    def _lines_of_slots(self) -> Iterator[tuple[Point, list[Link]]]:
        """Where slots cross or lie over each other with no round hole to give the place."""
        placed: set[Link] = set()
        for a, b in combinations(self._slots, 2):
            if a.body is b.body or a in placed or b in placed:
                continue
            point = _meeting_point(a.hole, b.hole)
            line = self.near(point, SAME_LINE) if point else []
            if point and all(link.hole.slot for link in line):
                placed.update(line)
                yield point, line

    def stacks(self, centre: Point, line: list[Link]) -> Iterator[list[Link]]:
        """The runs of two or more holes on a line that one screw could pass along."""
        stack = [line[0]]
        for lower, upper in pairwise(line):
            if not self._leads_into(centre, lower, upper):
                if len(stack) > 1:
                    yield stack
                stack = []
            stack.append(upper)
        if len(stack) > 1:
            yield stack

    def _leads_into(self, centre: Point, lower: Link, upper: Link) -> bool:
        bottom, top = lower.hole.end(1), upper.hole.end(-1)
        if top - bottom < -HOLE_POSITION:
            return True  # one lies inside the other, as an insert or a sunk nut does
        if not (lower.hole.open_high and upper.hole.open_low) or top - bottom > _LONGEST_GAP:
            return False
        if top - bottom < 2 * HOLE_POSITION:
            return True
        r = math.hypot(*centre)
        gap = LineString([(r, bottom + HOLE_POSITION), (r, top - HOLE_POSITION)])
        between = (body for body in self.bodies if body not in (lower.body, upper.body))
        return not any(body.core.intersects(gap) for body in between)


def _meeting_point(a: Hole, b: Hole) -> Point | None:
    if math.dist(a.centre, b.centre) <= HOLE_POSITION:
        return a.centre
    bridge = shortest_line(LineString(a.slot), LineString(b.slot))
    x, y = bridge.coords[0]
    return (x, y) if bridge.length <= SAME_LINE else None


def circles(holes: Iterable[Hole]) -> list[list[Hole]]:
    """The holes grouped by their size and pitch circle: the most numerous, then the narrowest."""
    found: list[list[Hole]] = []
    for hole in sorted(holes, key=lambda hole: (hole.narrowest.diameter, hole.r, hole.centre)):
        circle = next((each for each in found if is_on_circle(hole, each[0])), None)
        if circle is None:
            found.append([hole])
        else:
            circle.append(hole)
    return sorted(found, key=len, reverse=True)


def is_on_circle(hole: Hole, member: Hole) -> bool:
    """Whether a hole has the same size and pitch circle as another."""
    size_step = abs(hole.narrowest.diameter - member.narrowest.diameter)
    return max(size_step, abs(hole.r - member.r)) <= HOLE_POSITION


def in_line(body: Body, hole: Hole, within: float = HOLE_POSITION) -> list[Hole]:
    """The body's holes that line up with a hole of another part."""
    return [own for own in body.holes if own.distance(hole) <= within]
