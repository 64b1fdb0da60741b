"""Which side of a bearing each solid is on: the two rigid links that are left when it is cut.

The user's word comes first, then the screws, then contact, and last a guess by nearness.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import TypeVar

import numpy as np
import shapely

from crbgeom.assembly.facts import Guess
from crbgeom.assembly.graph import Graph
from crbgeom.assembly.screws import Screws
from crbgeom.assembly.solids import Solid, sweep_gap
from crbgeom.catalog import SIDES, Side
from crbgeom.geometry.plane import nearest_between, slack
from crbgeom.geometry.precision import CONTACT
from crbgeom.measure.contact import LEAST_AREA
from crbgeom.measure.progress import begin

T = TypeVar("T")

# A part goes with a ring if it bears on that side this many times more than on the other.
_DECISIVE = 4.0
# For a motor or the like, a flat counts this many times its area, and a screw as this many mm².
_MOUNTED, _SCREWED = 100.0, 1e9
# A part that bears on nothing goes with the nearest part, if there is one within this many mm.
LOOSE_REACH = 25.0

# A part that comes this close to the other side, in mm, may be keyed, glued or clamped to it.
MIGHT_BE_HELD = 2.0
# Each guess needs exact measurements, and a user can act on only a few at a time.
_MOST_GUESSES = 8


def flood(starts: Iterable[T], neighbours: Callable[[T], Iterable[T]]) -> list[T]:
    """The starts and all that can be reached from them, nearest first."""
    reached = list(dict.fromkeys(starts))
    seen = set(reached)
    for item in reached:  # The list grows as it is read.
        for other in neighbours(item):
            if other not in seen:
                seen.add(other)
                reached.append(other)
    return reached


class Links:
    """Every solid gets a side, since one that is left out could hide a clash.

    Sides spread from the known solids: first through fastenings, then through contact, and last
    across gaps. A solid that is near nothing goes with the ring that stands still.
    """

    def __init__(
        self,
        graph: Graph,
        known: Mapping[Solid, Side],
        fastened: Iterable[Collection[Solid]],
        between: Collection[Solid],
        still: Side,
    ) -> None:
        """The solids of each set in `fastened` are fastened together. The ring `still` is fixed.

        Those in `between` may touch both sides, as a motor does, so they get their sides last.
        """
        self.sides: dict[Solid, Side] = {}
        self.known = known
        # Groups that bear on nothing else, each starting with the solid by which it was placed.
        self.loose: list[list[Solid]] = []
        self._near_nothing: set[Solid] = set()  # of those first solids
        self._graph, self._between = graph, between
        self._fastened: dict[Solid, list[Solid]] = defaultdict(list)
        for group in fastened:
            for solid in group:
                self._fastened[solid] += group
        # For each solid that has no side yet, the solids with a side that it may bear on.
        self._beside: dict[Solid, list[Solid]] = defaultdict(list)

        begin("finding sides")
        self._spread(known)
        self._place_by_nearness(still)
        for solid in graph.solids:
            if solid not in self.sides:
                self._near_nothing.add(solid)
                self.loose.append(self._spread({solid: still}))

    def fastened_to(self, solid: Solid) -> list[Solid]:
        """The solids that share a screw with this one."""
        return [other for other in self._fastened[solid] if other is not solid]

    def why_loose(self, solid: Solid) -> str:
        """How the first solid of a loose group got its side."""
        if solid in self._near_nothing:
            return "it is near no other part, and that ring stands still"
        return "it bears on nothing, and the part nearest to it is on that side"

    def is_certain(self, solid: Solid) -> bool:
        """Whether fastenings and snug fits lead from a solid to one whose side is known."""

        def held_by(held: Solid) -> list[Solid]:
            if held in self.known:
                return []
            own = [o for o in self._graph.near(held) if self.sides[o] == self.sides[held]]
            snug = [o for o in own if self._graph.contact(held, o).sleeve > LEAST_AREA]
            return [*self._fastened[held], *snug]

        return any(each in self.known for each in flood([solid], held_by))

    def _spread(self, starts: Mapping[Solid, Side]) -> list[Solid]:
        """Settle these solids and all that hangs on them, and return all of them."""
        settled: list[Solid] = []
        undecided: dict[Solid, dict[Side, float]] = {}
        while starts:
            newcomers = self._with_fastened(starts)
            settled += newcomers
            for solid in newcomers:
                undecided.pop(solid, None)
            reached: dict[Solid, None] = {}
            for solid in newcomers:
                for other in self._graph.near(solid):
                    if other not in self.sides:
                        self._beside[other].append(solid)
                        reached[other] = None
            starts = {}
            for solid in sorted(reached, key=lambda each: each.number):
                areas = self._areas(solid)
                if max(areas.values()) <= LEAST_AREA:
                    continue
                undecided[solid] = areas
                is_clear = max(areas.values()) > _DECISIVE * min(areas.values())
                if is_clear and solid not in self._between:
                    starts[solid] = _likelier(areas)
            if undecided and not starts:
                solid = max(undecided, key=lambda s: (s not in self._between, -s.number))
                starts = {solid: _likelier(undecided[solid])}
        return settled

    def _with_fastened(self, starts: Mapping[Solid, Side]) -> list[Solid]:
        self.sides |= starts

        def take_along(solid: Solid) -> list[Solid]:
            others = [other for other in self._fastened[solid] if other not in self.sides]
            if solid in self._between and solid not in self.known:
                return []
            others = [other for other in others if other not in self._between]
            self.sides |= dict.fromkeys(others, self.sides[solid])
            return others

        return flood(starts, take_along)

    def _areas(self, solid: Solid) -> dict[Side, float]:
        """How much a solid bears on each side. With one side near, any contact is enough."""
        areas = dict.fromkeys(SIDES, 0.0)
        others = self._beside[solid]
        is_one_sided = len({self.sides[other] for other in others}) == 1
        for other in others:
            areas[self.sides[other]] += self._weight(solid, other)
            if is_one_sided and areas[self.sides[other]] > LEAST_AREA:
                break
        return areas

    def _weight(self, solid: Solid, other: Solid) -> float:
        """A motor goes with what it is mounted on, and not with what its spindle is in."""
        contact = self._graph.contact(solid, other)
        if solid not in self._between:
            return contact.area
        return contact.area + _MOUNTED * contact.flat + _SCREWED * (other in self._fastened[solid])

    def _place_by_nearness(self, still: Side) -> None:
        """Cross the narrowest gaps first. Only what the turning side can reach is measured."""

        def waiting_near(solid: Solid) -> list[Solid]:
            return [o for o in self._graph.near(solid, LOOSE_REACH) if o not in self.sides]

        if len(self.sides) == len(self._graph.solids):
            return
        turning = [solid for solid, side in self.sides.items() if side != still]
        contested = set(flood(turning, waiting_near))
        by_number = {solid.number: solid for solid in self._graph.solids}
        gaps: list[tuple[float, bool, int, int]] = []  # gap, whether it is exact, and the two

        def offer(settled: Iterable[Solid]) -> None:
            for solid in settled:
                for other in (other for other in waiting_near(solid) if other in contested):
                    heapq.heappush(
                        gaps, (_box_gap(solid, other), False, other.number, solid.number)
                    )

        offer(list(self.sides))
        while gaps:
            _, is_exact, *pair = heapq.heappop(gaps)
            solid, nearest = (by_number[number] for number in pair)
            if solid in self.sides:
                continue
            if is_exact:
                self.loose.append(self._spread({solid: self.sides[nearest]}))
                offer(self.loose[-1])
            elif (gap := self._graph.gap(solid, nearest, LOOSE_REACH)) <= LOOSE_REACH:
                heapq.heappush(gaps, (gap, True, solid.number, nearest.number))


def _likelier(areas: Mapping[Side, float]) -> Side:
    return max(("outer", "inner"), key=lambda side: round(areas[side], 1))


def _box_gap(a: Solid, b: Solid) -> float:
    gaps = np.maximum(a.box[0] - b.box[1], b.box[0] - a.box[1]).clip(min=0)
    return float(np.sqrt(gaps @ gaps))


def find_guesses(
    graph: Graph,
    links: Links,
    screws: Screws,
    measured: Sequence[Solid],
    explained: Collection[str],
) -> tuple[Guess, ...]:
    """The solids whose side was guessed, and which would rub if the guess is wrong.

    `explained` names the bodies that other findings already cover.
    """
    guesses = chain(_only_lying_on(graph, links, screws, measured), _loose(graph, links))
    return tuple(islice((each for each in guesses if each.body not in explained), _MOST_GUESSES))


def _only_lying_on(
    graph: Graph, links: Links, screws: Screws, measured: Sequence[Solid]
) -> Iterator[Guess]:
    """Parts that nothing fastens, and that might as well be held by the other side."""
    loose = {solid for group in links.loose for solid in group}
    tree = shapely.STRtree([solid.body.swept for solid in measured])
    for solid in measured:
        if solid in loose or solid in links.known:
            continue
        side = links.sides[solid]
        own = [other for other in graph.near(solid) if links.sides[other] == side]
        touched = [other for other in own if graph.contact(solid, other)]
        close = tree.query(solid.body.swept.buffer(MIGHT_BE_HELD), predicate="intersects")
        opposite = [measured[i] for i in sorted(close) if links.sides[measured[i]] != side]
        is_on_screws = all(other in screws for other in touched)
        if not (touched and (opposite or is_on_screws)) or links.is_certain(solid):
            continue
        if is_on_screws or any(
            graph.gap(solid, o, MIGHT_BE_HELD) <= MIGHT_BE_HELD for o in opposite
        ):
            under = touched[0]
            where = nearest_between(solid.body.swept, under.body.swept)
            reason = "it lies on that side, though nothing fastens it"
            yield Guess(solid.name, side, reason, under.name, where)


def _loose(graph: Graph, links: Links) -> Iterator[Guess]:
    """Groups of parts that bear on nothing else."""
    solids = graph.solids
    sweeps = np.array([solid.rough_sweep for solid in solids])

    def beside(member: Solid) -> Iterator[Solid]:
        low, high = np.reshape(member.rough_sweep, (2, 2))
        is_close = (sweeps[:, :2] < high + CONTACT) & (sweeps[:, 2:] > low - CONTACT)
        return (solids[index] for index in np.flatnonzero(is_close.all(axis=1)).tolist())

    def is_near_other_side(ring: Solid) -> bool:
        others = (o for o in graph.near(ring, MIGHT_BE_HELD) if links.sides[o] != links.sides[ring])
        return any(ring.body.swept.distance(o.body.swept) <= MIGHT_BE_HELD for o in others)

    for group in links.loose:
        side, members = links.sides[group[0]], set(group)

        pairs = ((a, b) for a in group for b in beside(a) if b not in members)
        for a, b in pairs:
            if links.sides[b] != side or sweep_gap(a, b) > CONTACT:
                continue
            if a.body.swept.distance(b.body.swept) <= slack(a.body, b.body):
                if a.body.is_round and b.body.is_round and not is_near_other_side(a):
                    continue  # It is squeezed all round, as an O-ring is.
                where = nearest_between(a.body.swept, b.body.swept)
                yield Guess(group[0].name, side, links.why_loose(group[0]), b.name, where)
                break
