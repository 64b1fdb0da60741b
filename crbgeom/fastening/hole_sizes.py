"""What a hole's diameters say about the screw that it is for."""

from collections.abc import Sequence
from itertools import pairwise

from crbgeom.catalog import ScrewSize, screw_sizes
from crbgeom.catalog.screws import insert_holes, known_screw_sizes
from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.precision import HOLE_POSITION, HOLE_ROUNDING

# Past this many screw diameters a hole gives the head too little to bear on.
_WIDEST_CLEARANCE = 1.4
# Some programs draw a thread at the bolt's root, which is this many pitches under nominal.
ROOT_PITCHES = 1.3
# A diameter this close to a tabled one, in mm, was taken from that table.
_AS_TABLED = 0.005
# An insert's hole is wider than the clearance hole above it by at least this, in mm.
_INSERT_STEP = 0.3
# A blind hole this near to the usual insert hole, in mm, is one, even if it is also a tap drill.
_NEAR_USUAL = 0.25
# In screw diameters: the shortest insert or nut, and the widest shoulder of a shoulder screw.
_SHORTEST_FITTING, _WIDEST_SHOULDER = 0.7, 1.7
# A washer, a nut or an insert is less than this many times as wide as its hole.
_HARDWARE_WIDTH = 3.3
# On the bearing's axis, anything wider than this, in mm, is a hollow shaft or a cap instead.
_WIDEST_CENTRAL_HARDWARE = 25.0
# Holes whose diameters differ by less than this, in mm, were reamed for one pin or shoulder.
SAME_REAMER = 0.25


def takes_thread(hole: Hole, size: ScrewSize) -> bool:
    """Whether the hole can be tapped for this size: drawn from the root to the nominal diameter."""
    if named := described_thread(hole):
        return named == size.name
    root = size.diameter - ROOT_PITCHES * size.pitch
    drawn = hole.narrowest.diameter
    return not hole.slot and root - HOLE_ROUNDING <= drawn <= size.diameter + HOLE_ROUNDING


def described_thread(hole: Hole) -> str | None:
    """The thread that a generated hole is known to have, tapped or in its insert or nut."""
    return hole.fitting.thread if hole.fitting else hole.thread


def thread_in(hole: Hole, size: ScrewSize) -> Bore | None:
    """The threaded length of the hole, if it takes this size."""
    if not takes_thread(hole, size):
        return None
    if hole.fitting:
        return Bore(size.minor, hole.fitting.low, hole.fitting.high)
    # Some programs draw the thread at its nominal size, and the rest of the drilling below it.
    threaded = [bore for bore in hole.bores if bore.diameter <= size.diameter + HOLE_ROUNDING]
    return Bore(hole.narrowest.diameter, threaded[0].low, threaded[-1].high)


def passes(hole: Hole, size: ScrewSize) -> bool:
    """Whether the screw slides through the hole."""
    is_wide_enough = hole.narrowest.diameter >= size.diameter - HOLE_ROUNDING
    return is_wide_enough and described_thread(hole) is None


def is_tight(diameter: float, size: ScrewSize) -> bool:
    """Whether a clearance hole is under the finest in the standard."""
    return diameter < size.fine - HOLE_ROUNDING


def is_too_wide(diameter: float, size: ScrewSize) -> bool:
    """Whether a clearance hole leaves the head too little to bear on."""
    return diameter > _WIDEST_CLEARANCE * size.diameter + HOLE_ROUNDING


def thread_misfit(diameter: float, size: ScrewSize) -> float:
    """How far a diameter is from the nearest of those at which this thread is usually drawn."""
    return min(abs(diameter - usual) for usual in (size.minor, size.tap_drill, size.diameter))


def clearance_misfit(diameter: float, size: ScrewSize) -> float:
    """How far a diameter is from the nearest standard clearance hole."""
    return min(abs(diameter - usual) for usual in (size.fine, size.medium, size.coarse))


def best_suited(sizes: Sequence[ScrewSize], holes: Sequence[Hole]) -> ScrewSize:
    """The size that these holes were made for, given from the head on. A tie goes to the first.

    Only the first and the narrowest count: one between them may be the seat of an insert.
    """
    drawn = [hole.narrowest.diameter for hole in holes]
    telling = [drawn[0], min(drawn)] if drawn else []

    def misfit(size: ScrewSize) -> float:
        return round(
            sum(min(thread_misfit(d, size), clearance_misfit(d, size)) for d in telling), 2
        )

    return min(sizes, key=misfit)


def thread_sizes(hole: Hole) -> list[ScrewSize]:
    """The sizes that the hole may be tapped for. An inch size must match its table exactly."""
    drawn = hole.narrowest.diameter
    possible = [size for size in known_screw_sizes() if takes_thread(hole, size)]
    exact = [size for size in possible if thread_misfit(drawn, size) < _AS_TABLED / 2]
    if exact and all(size.is_inch for size in exact):
        return exact
    return [size for size in possible if not size.is_inch]


def drilled_for(hole: Hole) -> ScrewSize | None:
    """The metric size whose tap drill or minor diameter the hole has."""
    drawn = hole.narrowest.diameter
    for size in screw_sizes():
        if min(abs(drawn - size.tap_drill), abs(drawn - size.minor)) < _AS_TABLED:
            return size
    return None


def clearance_size(diameter: float) -> ScrewSize | None:
    """The screw that a clearance hole was drilled for: the largest that passes, by preference."""
    passing = [size for size in screw_sizes() if size.diameter <= diameter + HOLE_ROUNDING]
    if not passing or clearance_misfit(diameter, passing[-1]) >= _AS_TABLED:
        for size in known_screw_sizes():
            tabled = min(abs(diameter - size.fine), abs(diameter - size.medium))
            if size.is_inch and tabled < _AS_TABLED / 2:
                return size
    return passing[-1] if passing else None


def insert_seat(body: Body, hole: Hole, size: ScrewSize, clearance: float) -> Bore | None:
    """The bore that awaits a heat-set insert, for a screw that comes through `clearance`."""
    sizes = insert_holes(size)
    is_metal = body.material is not None and not body.material.is_plastic
    if sizes is None or is_metal or hole.slot or is_too_wide(clearance, size):
        return None
    for bore in hole.bores:
        is_in_range = (
            max(sizes.narrowest, clearance + _INSERT_STEP) <= bore.diameter <= sizes.widest
        )
        if not is_in_range or bore.length < _SHORTEST_FITTING * size.diameter:
            continue
        # A tap drill or a clearance hole for a larger screw is more likely a mistake.
        if len(hole.bores) == 1 and hole.is_through:
            is_for_larger = any(clearance_misfit(bore.diameter, s) == 0 for s in screw_sizes())
            is_usual = abs(bore.diameter - sizes.usual) < _AS_TABLED
        else:
            is_for_larger = False
            is_usual = abs(bore.diameter - sizes.usual) < _NEAR_USUAL
        is_for_larger |= bore == hole.narrowest and drilled_for(hole) is not None
        if is_usual or not is_for_larger:
            return bore
    return None


def shoulder_seat(hole: Hole, size: ScrewSize, clearance: float, direction: int) -> Bore | None:
    """The reamed mouth of a tapped hole, which a shoulder screw enters through `clearance`."""
    mouth = hole.bores[0] if direction > 0 else hole.bores[-1]
    is_wider = size.coarse < mouth.diameter <= _WIDEST_SHOULDER * size.diameter
    return mouth if is_wider and abs(mouth.diameter - clearance) <= SAME_REAMER else None


def has_nut_trap(hole: Hole, size: ScrewSize) -> bool:
    """Whether a slot from the side crosses the hole, high enough to slide a nut into."""
    gaps = (upper.low - lower.high for lower, upper in pairwise(hole.bores))
    return any(gap >= _SHORTEST_FITTING * size.diameter for gap in gaps)


def is_hardware(body: Body) -> bool:
    """Whether the body is a washer, a nut, an insert or a spacer on a single screw."""
    if len(body.holes) != 1:
        return False
    hole, width = body.holes[0], outside_diameter(body)
    if hole.r <= HOLE_POSITION and width > _WIDEST_CENTRAL_HARDWARE:
        return False
    return width < _HARDWARE_WIDTH * hole.narrowest.diameter


def outside_diameter(body: Body) -> float:
    """The width of a body that has a single hole, across that hole."""
    _, _, furthest, _ = body.swept.bounds
    return 2 * (float(furthest) - body.holes[0].r)
