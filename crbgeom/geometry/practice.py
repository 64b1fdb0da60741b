"""Workshop practice, where the makers are silent. None of it is a maker's figure."""

import math
from typing import TypeVar

from crbgeom.catalog import Ring, ScrewSize
from crbgeom.geometry.materials import Material

Value = TypeVar("Value")

# Thread engagement in screw diameters, so that the screw breaks before the thread strips.
ENGAGEMENT_IN_STEEL = 1.0
ENGAGEMENT_IN_LIGHT_ALLOY = 1.5
ENGAGEMENT_IN_PLASTIC = 2.0
# Sizing adds this for the chamfers on the screw and the hole.
_SPARE_ENGAGEMENT = 0.25
# The sizes that every shop stocks and that the makers give a torque for, with M2 as a last resort.
STOCK_SIZES = ("M2", "M3", "M4", "M5", "M6", "M8", "M10", "M12", "M16")
# The thinnest metal to leave between two surfaces. Less bulges at a thread or breaks off as a burr.
LEAST_WEB = 1.0
# The most by which the sheets let an edge be broken.
EDGE_BREAK = 0.2
# A plug tap cuts no full thread over its lead.
TAP_LEAD_PITCHES = 3
# A printed seat is this much looser than its ring on the diameter, since prints come out tight.
PRINTED_PLAY = 0.2
# ISO 2768-m, which the sheets state: the tolerance either way, up to each size.
_GENERAL_TOLERANCES = ((6, 0.1), (30, 0.2), (120, 0.3), (400, 0.5), (1000, 0.8), (2000, 1.2))
_LARGEST_GENERAL_TOLERANCE = 2.0
# ISO 2768-K: a run-out of 0.2 lets a diameter lie this far off the part's axis.
OFF_CENTRE = 0.1


def either(given: Value | None, default: Value) -> Value:
    """The given value, or the default if none was given. Unlike `or`, this keeps a given 0."""
    return default if given is None else given


def round_up(length: float, step: float = 0.5) -> float:
    """Round up to a multiple of `step`."""
    return round(math.ceil(length / step - 1e-9) * step, 6)


def round_down(length: float, step: float = 0.5) -> float:
    """Round down to a multiple of `step`."""
    return round(math.floor(length / step + 1e-9) * step, 6)


def general_tolerance(size: float) -> float:
    """How far a size with no tolerance of its own may deviate, either way."""
    steps = (tolerance for up_to, tolerance in _GENERAL_TOLERANCES if size <= up_to)
    return next(steps, _LARGEST_GENERAL_TOLERANCE)


def ligament(size: ScrewSize) -> float:
    """The metal to leave beside a thread, so that tightening does not bulge the seat."""
    return size.diameter / 2


def edge_distance(size: ScrewSize) -> float:
    """The least distance from a tapped hole's centre to the nearest surface."""
    return size.diameter / 2 + ligament(size)


def least_engagement(size: ScrewSize, material: Material | None) -> float:
    """The shortest thread that holds the screw. An unknown material is treated as steel."""
    if material is None or material.is_steel:
        return ENGAGEMENT_IN_STEEL * size.diameter
    diameters = ENGAGEMENT_IN_PLASTIC if material.is_plastic else ENGAGEMENT_IN_LIGHT_ALLOY
    return diameters * size.diameter


def engagement(size: ScrewSize, material: Material) -> float:
    """The length of thread to size for."""
    return least_engagement(size, material) + _SPARE_ENGAGEMENT * size.diameter


def drill_depth(size: ScrewSize, entered: float) -> float:
    """The depth of a tapped hole: the length of screw in it, a spare pitch and the tap's lead."""
    return round_up(entered + (1 + TAP_LEAD_PITCHES) * size.pitch, 1)


def stock_length(size: ScrewSize, least: float) -> float:
    """The shortest stock length that is long enough, or else the longest, which fails the check."""
    return next((each for each in size.lengths if each >= least - 1e-9), size.lengths[-1])


def running_gap(ring: Ring) -> float:
    """The gap between a turning part and a fixed one. It is small, to keep chips out."""
    return min(2.0, max(0.5, round_down(ring.B / 16)))


def wander(diameter: float) -> float:
    """How far a cylinder with no tolerance of its own can lie from where it is drawn."""
    return general_tolerance(diameter) / 2 + OFF_CENTRE


def bearing_play(ring: Ring) -> float:
    """An allowance for how far the two fits and the bearing's clearance let the shaft move."""
    return 0.05 + ring.D / 5000
