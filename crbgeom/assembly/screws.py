"""The screws among a file's solids: which solids they are, and which parts each one joins."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from shapely import Polygon

from crbgeom.assembly.graph import Graph
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import ScrewSize, Side
from crbgeom.fastening import Fastening, Screw, find_fastenings
from crbgeom.fastening.drawn import follow
from crbgeom.fastening.hole_lines import HoleIndex
from crbgeom.fastening.hole_sizes import best_suited
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import rectangle
from crbgeom.geometry.precision import CONTACT
from crbgeom.geometry.section import Point
from crbgeom.measure.fasteners import Fastener
from crbgeom.measure.holes import DECIMALS
from crbgeom.measure.space import Z_AXIS, Axis


class Screws:
    """A screw is known by its shape alone, so that no name can hide one from the rules."""

    def __init__(self, graph: Graph, is_part: Callable[[Solid], bool]) -> None:
        """`is_part` picks out the solids that have a head and a shank, but another job."""
        self._graph, self._is_part = graph, is_part

    def __contains__(self, solid: Solid) -> bool:
        return not self._is_part(solid) and solid.original.fastener is not None

    def is_axial(self, solid: Solid) -> bool:
        """Whether a solid is a screw that lies along Z."""
        return solid in self and axis_of(solid).is_parallel(Z_AXIS)

    def parts_passed(self, solid: Solid) -> list[Solid]:
        """For a screw, the parts whose holes it is in. For any other solid, none."""
        others = self._graph.near(solid)
        if not others or solid not in self:
            return []
        return [o for o in others if o not in self and self._graph.passes(solid, o)]

    def size_of(self, screw: Solid) -> ScrewSize:
        """Where a screw's shape leaves several sizes open, the holes that it lies in decide."""
        fastener = fastener_of(screw)
        if len(fastener.sizes) == 1:
            return fastener.size
        holes = [
            hole
            for part in self.parts_passed(screw)
            for hole in self._graph.holes_on_line(screw, part)[0]
            if hole.offset((0, 0)) < fastener.size.diameter / 2
            if hole.end(1) > CONTACT and hole.end(-1) < fastener.length - CONTACT
        ]
        return best_suited(fastener.sizes, sorted(holes, key=lambda hole: hole.end(1)))

    def joined_sets(self, parts: Sequence[Solid], axial: Sequence[Screw]) -> Iterator[list[Solid]]:
        """Sets of solids that a screw joins, or that a line of holes among `parts` does."""
        for solid in self._graph.solids:
            if passed := self.parts_passed(solid):
                yield [solid, *passed]
        solids = {part.body: part for part in parts}
        for fastening in find_fastenings(list(solids), axial):
            if fastening.holds and not fastening.is_drawn:
                # A hole for a key lines up with a screw's too, but its part touches no other.
                for a, b in pairwise(solids[body] for body in fastening.bodies):
                    if self._graph.contact(a, b):
                        yield [a, b]

    def followed(self, solid: Solid, side: Side, name_of: Callable[[Solid], str]) -> Fastening:
        """What a screw on any axis holds once it is tight, in a frame whose Z is its axis."""
        fastener, size = fastener_of(solid), self.size_of(solid)
        length = round(fastener.length, DECIMALS)
        screw = Screw(side, size, length, (0, 0), 0, 1, shoulder=fastener.shoulder, name=solid.name)
        parts = [other for other in self._graph.near(solid) if other not in self]
        index = HoleIndex([self._about(solid, part, name_of(part)) for part in parts])
        fastening = follow(screw, index)
        # Whatever the head touches is its seat, with or without a closed hole.
        gap = fastening.head_gap
        if gap and not any(self._graph.contact(solid, part).flat for part in parts):
            return follow(replace(screw, z=gap, lift=gap), index)
        return fastening

    def _about(self, screw: Solid, part: Solid, name: str) -> Body:
        """As much of a part as a screw needs, in a frame whose Z is that screw's axis."""
        holes, radius = self._graph.holes_on_line(screw, part)
        return Body(name, rectangle((0, radius), (0, 1)), Polygon(), holes)


def fastener_of(screw: Solid) -> Fastener:
    """A screw's shape, in the part's own frame."""
    assert screw.original.fastener, "only screws are given"
    return screw.original.fastener


def axis_of(screw: Solid) -> Axis:
    """From under a screw's head towards its tip, where it lies."""
    return fastener_of(screw).axis.moved(screw.matrix)


def place_of(screw: Solid) -> Point:
    """Where a screw's head lies in the section."""
    x, y, z = axis_of(screw).point.tolist()
    return math.hypot(x, y), z


def along_axis(solid: Solid, side: Side, size: ScrewSize) -> Screw:
    """A screw that lies along Z, as the rules take it."""
    fastener, axis = fastener_of(solid), axis_of(solid)
    x, y, z = axis.point.tolist()
    length, direction = round(fastener.length, DECIMALS), round(axis.direction[2])
    z = round(z, DECIMALS)
    return Screw(
        side, size, length, (x, y), z, direction, shoulder=fastener.shoulder, name=solid.name
    )
