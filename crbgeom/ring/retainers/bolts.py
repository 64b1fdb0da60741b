"""A ring with mounting holes, held by screws through those holes."""

from functools import cached_property

from crbgeom.catalog import BoltCircle, Ring, Side, screw_size
from crbgeom.geometry.drilling import Circle, counterbore
from crbgeom.geometry.materials import STEEL, Material
from crbgeom.geometry.practice import (
    either,
    engagement,
    ligament,
    round_up,
    running_gap,
    stock_length,
)
from crbgeom.rating.screw_circle import ScrewCircle, tightened
from crbgeom.rating.tightening import Threads, screw_torque
from crbgeom.ring.design.choices import Choices, HolderChoices
from crbgeom.ring.design.clamping import bore_within
from crbgeom.ring.design.dimensions import HolderDimensions, SizedScrews
from crbgeom.ring.design.ring_figures import advised_shoulder
from crbgeom.ring.design.seat import Seat, require_thread
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import is_clamped_instead
from crbgeom.ring.retainers.retainer import TIGHTEN, MadeRetainer, SizedRetainer, measured_screws

# A head sinks this far below its face, and a tip stops this far short of the ring's far face.
_SUNK = 0.5
# The least wall round a bolted ring's seat, in metal and in plastic.
_THINNEST_WALL, _THINNEST_PRINTED_WALL = 2.0, 4.0
# The wall of a hub's seat, as a share of the bearing's width, and its least.
_SEAT_WALL_SHARE = 0.2
_THINNEST_SEAT_WALL = 2.0

_STEPS: dict[Side, str] = {
    "inner": "Screw the inner ring and the shaft together.",
    "outer": "Screw the outer ring to the housing, its marked or counterbored face outwards.",
}


class Bolts(MadeRetainer):
    """The screws go through the ring into its holder, or through the holder into a tapped ring."""

    name = "its own screws"
    needs_both_faces = False

    def is_on(self, joint: Joint, side: Side) -> bool:
        return self.suits(joint.ring) and not is_clamped_instead(joint, side)

    def step(self, joint: Joint, side: Side, is_first: bool) -> str:
        return f"{_STEPS[side]} {TIGHTEN if is_first else 'Tighten likewise.'}"

    def screws(self, joint: Joint, side: Side, unknown: Material) -> ScrewCircle | None:
        if joint.dimensions is None:
            return measured_screws(joint, side, unknown)
        holder = joint.dimensions.holder(side)
        return _as_sized(holder, holder.tapping.kind)

    def suits(self, ring: Ring) -> bool:
        return ring.mounting == "bolted"

    def sized(self, seat: Seat, choices: Choices) -> SizedRetainer:
        return _SizedBolts(seat, choices)


class _SizedBolts(SizedRetainer):
    @property
    def _holes(self) -> BoltCircle:
        holes = self.seat.ring.holes(self.seat.holds)
        assert holes, "completed() gives every bolted ring its holes"
        return holes

    @cached_property
    def _given(self) -> HolderChoices:
        return self.choices.holder(self.seat.holds)

    @cached_property
    def circle(self) -> Circle:
        """The ring's own pattern, with any value that the user set in its place."""
        given, holes = self._given, self._holes
        size = screw_size(either(given.screw, holes.screw))
        return Circle(size, either(given.screws, holes.count), either(given.pcd, holes.pcd))

    @property
    def least_thickness(self) -> float:
        size = self.circle.size
        return size.head_height + _SUNK + 2 * size.diameter if self._holes.tapped else 0.0

    @property
    def holes_reach(self) -> float:
        return 0.0 if self._holes.tapped else either(self._through_ring().hole_depth, 0)

    @property
    def wall(self) -> float:
        seat = self.seat
        thinnest = _THINNEST_PRINTED_WALL if seat.material.is_plastic else _THINNEST_WALL
        usual = thinnest if seat.is_light else max(thinnest, round_up(seat.ring.B / 4))
        return either(self.choices.housing.wall, usual)

    @property
    def widest_bore(self) -> float:
        seat, size = self.seat, self.circle.size
        wall = max(_THINNEST_SEAT_WALL, _SEAT_WALL_SHARE * seat.ring.B)
        opening = max(counterbore(size), seat.tapping.width(size))
        inside_screws = self._holes.pcd - opening - 2 * ligament(size)
        return bore_within(min(seat.diameter - 2 * wall, inside_screws))

    @property
    def in_opening(self) -> tuple[float, float]:
        return advised_shoulder(self.seat.ring, "inner"), 0.0

    def fastening(self, thickness: float) -> SizedScrews:
        return self._into_ring(thickness) if self._holes.tapped else self._through_ring()

    def room_needed(self, holder: HolderDimensions | None, face: float) -> float:
        if holder is None:  # The inner ring's screws never stand out towards the housing.
            return 0.0
        heads = holder.fastening.z + self.circle.size.head_height
        return max(heads, holder.front) - face + running_gap(self.seat.ring)

    def _through_ring(self) -> SizedScrews:
        """Screws through the ring into the holder's tapped holes."""
        seat, given, size = self.seat, self._given, self.circle.size
        tapping = seat.tapping
        require_thread(tapping, size, seat.holds)
        low, high = seat.ring.faces(seat.holds)
        grip = high - low - either(self._holes.counterbore_depth, 0)
        length = either(given.screw_length, stock_length(size, grip + tapping.engagement(size)))
        depth = either(given.hole_depth, tapping.depth(size, length - grip))
        torque = screw_torque(seat.ring, size, seat.material, STEEL, tapping.kind)
        z = seat.face - seat.side * grip
        return SizedScrews(self.circle, length, z, seat.side, depth, torque)

    def _into_ring(self, behind: float) -> SizedScrews:
        """Screws through `behind` mm of holder into the ring, sunk so that a stock length fits."""
        seat, size = self.seat, self.circle.size
        low, high = seat.ring.faces(seat.holds)
        entered = min(engagement(size, STEEL), high - low - _SUNK)
        longest = behind - size.head_height - _SUNK + entered
        length = max((each for each in size.lengths if each <= longest), default=size.lengths[0])
        grip = length - entered if length - entered >= size.diameter / 2 else behind
        z = seat.face + seat.side * min(round(grip, 2), behind)
        torque = screw_torque(seat.ring, size, STEEL, seat.material)
        length = either(self._given.screw_length, length)
        return SizedScrews(self.circle, length, z, -seat.side, None, torque)


def _as_sized(holder: HolderDimensions, threads: Threads) -> ScrewCircle:
    """The screws between a ring that has mounting holes and its housing or shaft."""
    ring, fastening = holder.ring, holder.fastening
    size, grip = fastening.circle.size, abs(fastening.z - holder.face)
    engaged = fastening.length - grip
    if fastening.hole_depth is None:
        screw = tightened(ring, size, grip, engaged, STEEL, holder.material)
    else:
        screw = tightened(ring, size, grip, engaged, holder.material, STEEL, threads)
    return ScrewCircle(screw, fastening.circle.count, fastening.circle.pcd)
