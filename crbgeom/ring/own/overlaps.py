"""The overlaps among a user's solids: clashes, press fits and threads."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from crbgeom.geometry.body import Body
from crbgeom.measure.contact import (
    Fitted,
    SharedVolume,
    Surfaces,
    is_standard_thread,
    shared_volume,
)
from crbgeom.measure.placed_solids import Solid
from crbgeom.measure.probe import SolidProbe
from crbgeom.measure.progress import counted
from crbgeom.ring.assembly_facts import Overlap, Tie, TieKind
from crbgeom.ring.own.body_names import bought_item, is_named_threaded
from crbgeom.ring.own.layout import Layout
from crbgeom.ring.rules.plane import overlap, slack

_HEXAGON, _SLOT = 6, 2  # how many ways their flats face


class AssemblyOverlaps:
    """Compares every two solids whose boxes meet, as they lie in the file."""

    def __init__(
        self,
        layout: Layout,
        allowed_pairs: Collection[frozenset[str]],
        soft: Collection[Solid],
    ) -> None:
        """`allowed_pairs` are names that may overlap, and `soft` solids may overlap anything."""
        self.found: list[Overlap] = []
        self.ties: list[Tie] = []
        self.threads: list[str] = []  # the pairs that were taken as screwed together
        self._layout, self._near = layout, set(layout.parts)
        for a in counted(layout.solids, "looking for overlaps"):
            for b in layout.neighbours.near(a):
                if a.number > b.number or a in soft or b in soft:
                    continue
                if frozenset((a.name, b.name)) not in allowed_pairs and self._may_overlap(a, b):
                    self._compare(a, b)

    def _may_overlap(self, a: Solid, b: Solid) -> bool:
        layout = self._layout
        # The rules judge the near screws along the axis. Far screws belong to other joints.
        if any(solid not in self._near and layout.is_screw(solid) for solid in (a, b)):
            return False
        shared_groups = set(layout.paths[a]) & set(layout.paths[b])
        if any(map(bought_item, shared_groups)) and not {a, b} & layout.roles.keys():
            return False  # The inside of a bought item is its maker's concern.
        if a in self._near and b in self._near:
            return overlap(a.body.swept, b.body.swept, slack(a.body, b.body)) is not None
        return True

    def _compare(self, a: Solid, b: Solid) -> None:
        layout = self._layout
        shared = layout.neighbours.overlap(self._without_thread(a), self._without_thread(b))
        if shared is None:
            return
        is_one_role = layout.name(a) == layout.name(b)
        names = (a.name, b.name) if is_one_role else (layout.name(a), layout.name(b))
        fit = shared.fit
        kind: TieKind
        if fit and fit.is_thread and _shows_thread(a, b, fit):
            self.threads.append(" and ".join(names))
            kind = "thread"
        else:
            self.found.append(_described(shared, *names))
            kind = "press fit" if fit and fit.is_press_fit else "snug fit"
        if fit and a in self._near and b in self._near:
            self.ties.append(Tie(kind, (a.body, b.body)))

    def _without_thread(self, solid: Solid) -> Solid:
        if self._layout.is_screw(solid):
            return replace(solid, original=solid.original.without_thread)
        return solid


def overlaps_among(bodies: Sequence[Body]) -> Iterator[Overlap]:
    """The overlaps among parts that came one to a file."""
    for a, b in combinations(bodies, 2):
        where = overlap(a.swept, b.swept, slack(a, b))
        if not (where and a.probe and b.probe):
            continue
        # A mesh has a probe of its own kind, and no exact diameters.
        if type(a.probe) is SolidProbe and type(b.probe) is SolidProbe:
            if shared := shared_volume(a.probe.surfaces, b.probe.surfaces):
                yield _described(shared, a.name, b.name)
        elif a.probe.overlaps(b.probe):
            yield Overlap("clash", a.name, b.name, where)


def _described(shared: SharedVolume, first: str, second: str) -> Overlap:
    x, y, z = shared.point.tolist()
    where, fit = (math.hypot(x, y), z), shared.fit
    if fit is None:
        return Overlap("clash", first, second, where)
    if fit.is_press_fit:
        return Overlap("press fit", first, second, where, fit.pin, fit.bore)
    return Overlap("possible thread", first, second, where, fit.pin, fit.bore)


def _shows_thread(larger: Solid, smaller: Solid, fit: Fitted) -> bool:
    """Whether a name, a hexagon or a screwdriver's slot shows that an overlap is a thread."""
    if is_named_threaded(smaller.name) or is_named_threaded(larger.name):
        return True
    flats = Surfaces(smaller.survey).flats_along(fit)
    return flats == _HEXAGON or (flats == _SLOT and is_standard_thread(fit.pin, fit.bore))
