"""The screws of a ring that has mounting holes."""

from crbgeom.catalog import BoltCircle, screw_size
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.practice import either, engagement, stock_length
from crbgeom.rating.tightening import screw_torque
from crbgeom.ring.design.choices import ScrewChoices
from crbgeom.ring.design.dimensions import SizedScrews
from crbgeom.ring.design.seat import Seat, require_thread

# A head sinks this far below its face, and a tip stops this far short of the ring's far face.
_SUNK = 0.5


def matching_circle(holes: BoltCircle, given: ScrewChoices) -> Circle:
    """The ring's own pattern, with any value that the user set in its place."""
    size = screw_size(either(given.screw, holes.screw))
    return Circle(size, either(given.screws, holes.count), either(given.pcd, holes.pcd))


def through_ring(seat: Seat, holes: BoltCircle, given: ScrewChoices) -> SizedScrews:
    """Screws through the ring into the holder's tapped holes."""
    circle, tapping = matching_circle(holes, given), seat.tapping
    size = circle.size
    require_thread(tapping, size, seat.holds)
    low, high = seat.ring.faces(seat.holds)
    grip = high - low - either(holes.counterbore_depth, 0)
    length = either(given.screw_length, stock_length(size, grip + tapping.engagement(size)))
    depth = either(given.hole_depth, tapping.depth(size, length - grip))
    torque = screw_torque(seat.ring, size, seat.material, STEEL, tapping.kind)
    return SizedScrews(circle, length, seat.face - seat.side * grip, seat.side, depth, torque)


def into_ring(seat: Seat, holes: BoltCircle, given: ScrewChoices, behind: float) -> SizedScrews:
    """Screws through `behind` mm of holder into a tapped ring, sunk so that a stock length fits."""
    circle = matching_circle(holes, given)
    size = circle.size
    low, high = seat.ring.faces(seat.holds)
    entered = min(engagement(size, STEEL), high - low - _SUNK)
    longest = behind - size.head_height - _SUNK + entered
    length = max((each for each in size.lengths if each <= longest), default=size.lengths[0])
    grip = length - entered if length - entered >= size.diameter / 2 else behind
    grip = min(round(grip, 2), behind)
    z = seat.face + seat.side * grip
    torque = screw_torque(seat.ring, size, STEEL, seat.material)
    return SizedScrews(circle, either(given.screw_length, length), z, -seat.side, None, torque)


def least_thickness(holes: BoltCircle, given: ScrewChoices) -> float:
    """The thickness of a holder that is counterbored for screws into a tapped ring."""
    size = matching_circle(holes, given).size
    return size.head_height + _SUNK + 2 * size.diameter
