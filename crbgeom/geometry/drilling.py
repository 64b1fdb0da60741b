"""Circles of screws, and the kinds of hole that they need."""

import math
from dataclasses import dataclass

from crbgeom.catalog import ScrewSize
from crbgeom.geometry.turned import HolePattern, Purpose, Step, polar, spaced

# A plug tap cuts no full thread over its lead.
TAP_LEAD_PITCHES = 3
# A longer thread adds no strength and breaks taps, so the rest of the hole is opened up.
_LONGEST_THREAD_DIAMETERS = 2.5


@dataclass(frozen=True)
class Circle:
    size: ScrewSize
    count: int
    pcd: float
    phase: float = 0.0

    @property
    def spacing(self) -> float:
        """Between neighbouring centres."""
        return self.pcd * math.sin(math.pi / self.count) if self.count > 1 else math.inf

    def distance(self, other: "Circle") -> float:
        """Between the nearest centres of two circles."""
        theirs = [polar(other.pcd / 2, angle) for angle in spaced(other.count, other.phase)]
        ours = (polar(self.pcd / 2, angle) for angle in spaced(self.count, self.phase))
        return min(math.dist(a, b) for a in ours for b in theirs)

    def blind(self, purpose: Purpose, z: float, direction: int, depth: float) -> HolePattern:
        lead = min(TAP_LEAD_PITCHES * self.size.pitch, depth / 2)
        steps = (Step(self.size.minor, depth),)
        return self._pattern(purpose, z, direction, steps, self.size.name, depth - lead)

    def tapped_through(self, purpose: Purpose, z_back: float, z_front: float) -> HolePattern:
        """Threaded at the front; opened up from the back if it is long."""
        length = abs(z_front - z_back)
        plain = math.floor(length - _LONGEST_THREAD_DIAMETERS * self.size.diameter)
        opened = (Step(self.size.medium, plain),) if plain >= self.size.diameter else ()
        steps = (*opened, Step(self.size.minor, length))
        return self._pattern(purpose, z_back, _towards(z_back, z_front), steps, self.size.name)

    def clearance(
        self, purpose: Purpose, z_head: float, z_far: float, counterbore_depth: float = 0.0
    ) -> HolePattern:
        sunk = (Step(counterbore(self.size), counterbore_depth),) if counterbore_depth > 0 else ()
        steps = (*sunk, Step(self.size.medium, abs(z_far - z_head)))
        return self._pattern(purpose, z_head, _towards(z_head, z_far), steps)

    def _pattern(
        self,
        purpose: Purpose,
        z: float,
        direction: int,
        steps: tuple[Step, ...],
        thread: str | None = None,
        thread_depth: float | None = None,
    ) -> HolePattern:
        return HolePattern(
            purpose, self.count, self.pcd, z, direction, steps, thread, thread_depth, self.phase
        )


def counterbore(size: ScrewSize) -> float:
    """Wide enough for the head to go as far off centre as the clearance hole lets it."""
    return math.ceil(2 * (size.head + size.medium - size.diameter) - 1e-9) / 2


def _towards(start: float, end: float) -> int:
    return 1 if end > start else -1
