"""The overlaps among a file's solids, and what may account for each."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from crbgeom.assembly.facts import Bridge, Overlap, OverlapKind
from crbgeom.assembly.graph import Graph
from crbgeom.assembly.items import MAY_OVERLAP, may_squeeze, soft_item
from crbgeom.assembly.names import bought_item
from crbgeom.assembly.nuts import NutFit
from crbgeom.assembly.screws import Screws, fastener_of
from crbgeom.assembly.solids import Solid
from crbgeom.geometry.plane import overlap, slack
from crbgeom.measure.contact import Fitted, SharedVolume, Surfaces, is_standard_thread
from crbgeom.measure.progress import counted

_HEXAGON, _SLOT = 6, 2  # how many ways their flats face
# A seal or a belt is squeezed by at most this share of its volume.
_MOST_SQUEEZE = 0.4


class Overlaps:
    """Compares every two solids whose boxes meet, as they lie in the file.

    An overlap is left out only where the shape shows that it is meant. Every other is listed.
    """

    def __init__(
        self,
        graph: Graph,
        screws: Screws,
        near: Collection[Solid],
        nuts: Mapping[frozenset[Solid], NutFit],
        bridges: Sequence[Bridge],
    ) -> None:
        """`near` are the parts whose sections are measured, and `nuts` the fits among them."""
        self._graph, self._screws, self._near = graph, screws, set(near)
        self._nuts, self._bridges = nuts, [bridge for bridge in bridges if bridge.evidence]
        self.found: list[Overlap] = []
        self.threads: list[tuple[str, str]] = []  # the pairs that were taken as screwed together

    def find(
        self,
        seated: Collection[frozenset[str]],
        in_joint: Collection[Solid],
        is_judged: Callable[[Solid, Solid], bool] = lambda *_: True,
    ) -> None:
        """`seated` pairs each insert with its part. The solids `in_joint` are in no bought unit."""
        for a in counted(self._graph.solids, "looking for overlaps"):
            for b in self._graph.near(a):
                if (
                    a.number < b.number
                    and frozenset((a.name, b.name)) not in seated
                    and is_judged(a, b)
                ):
                    self._compare(a, b, a not in in_joint and b not in in_joint)

    def _compare(self, a: Solid, b: Solid, may_be_unit: bool) -> None:
        is_near = a in self._near and b in self._near
        where = is_near and overlap(a.body.swept, b.body.swept, slack(a.body, b.body))
        if is_near and not where:
            return
        nut = self._nuts.get(frozenset((a, b)))
        if where and nut and nut.is_only_overlap and nut.kind != "snug fit":
            if nut.kind != "thread":
                pin, bore = 2 * where[0] + nut.overlap / 2, 2 * where[0] - nut.overlap / 2
                self.found.append(Overlap("possible thread", a.name, b.name, where, pin, bore))
            return
        if any({a.name, b.name} <= set(bridge.bodies) for bridge in self._bridges):
            return  # the balls and rings of one bearing
        shared = self._shared(a, b)
        if shared and (kind := self._kind(a, b, shared, may_be_unit)):
            x, y, z = shared.point.tolist()
            sizes = (shared.fit.pin, shared.fit.bore) if shared.fit else ()
            self.found.append(Overlap(kind, a.name, b.name, (math.hypot(x, y), z), *sizes))

    def _shared(self, a: Solid, b: Solid) -> SharedVolume | None:
        screws = [solid for solid in (a, b) if solid in self._screws]
        # A head and a shank alone are no sign of a thread: a stepped pin has both.
        if any(not fastener_of(screw).is_plainly_screw for screw in screws):
            as_drawn = self._graph.overlap(a, b)
            if as_drawn and as_drawn.fit:
                return as_drawn
        # The rules judge the near screws along the axis. Far screws belong to other joints.
        if any(screw not in self._near for screw in screws):
            return None
        a, b = (
            replace(s, original=s.original.without_thread) if s in screws else s for s in (a, b)
        )
        return self._graph.overlap(a, b)

    def _kind(
        self, a: Solid, b: Solid, shared: SharedVolume, may_be_unit: bool
    ) -> OverlapKind | None:
        fit = shared.fit
        if fit and fit.is_thread and _shows_thread(b, fit):
            self.threads.append((a.name, b.name))
            return None
        squeezed = [
            (solid, other)
            for solid, other in ((b, a), (a, b))
            if shared.volume <= _MOST_SQUEEZE * solid.original.survey.volume
        ]
        items = [
            item
            for solid, other in squeezed
            if (item := soft_item(solid)) and may_squeeze(solid, item.kind, other)
        ]
        # `rotation` warns of a seal, a belt or a gear that joins the two sides.
        if any(item.evidence == "shape" for item in items) or any(
            bridge.kind in MAY_OVERLAP
            and solid.name in bridge.bodies
            and other.name in bridge.touches
            and may_squeeze(solid, bridge.kind, other)
            for bridge in self._bridges
            for solid, other in squeezed
        ):
            return None
        if items:
            return "named soft"
        if fit:
            return "press fit" if fit.is_press_fit else "possible thread"
        is_in_unit = may_be_unit and any(map(bought_item, set(a.path) & set(b.path)))
        return "named unit" if is_in_unit else "clash"


def _shows_thread(smaller: Solid, fit: Fitted) -> bool:
    """Whether a hexagon or a screwdriver's slot shows that an overlap is a thread."""
    flats = Surfaces(smaller.survey).flats_along(fit)
    is_slotted = flats == _SLOT and not smaller.original.holes  # A tube with a slit is a bush.
    return flats == _HEXAGON or (is_slotted and is_standard_thread(fit.pin, fit.bore))
