"""The makers' proportions for a clamped ring: the wall, the flange and its gap."""

from crbgeom.catalog import Ring
from crbgeom.geometry.materials import STEEL, Material
from crbgeom.geometry.practice import (
    round_down,
)

# The makers' figures: the gap S, the wall T as a share of the bearing's section, and the range of
# the thickness F as shares of its width.
FLANGE_GAP = 0.5
WALL_SHARE = 0.6
THINNEST_FLANGE, THICKEST_FLANGE = 0.5, 1.2
# HIWIN's range for the pinch of a ground step.
LEAST_PINCH, MOST_PINCH = 0.02, 0.05
# A smaller bore passes no cable, so the shaft is left solid.
_SMALLEST_BORE = 3.0


def least_wall(ring: Ring) -> float:
    """The makers' wall T."""
    return WALL_SHARE * (ring.D - ring.d) / 2


def stiff_wall(ring: Ring, material: Material) -> float:
    """The wall of this material that is as stiff in bending as the makers' wall in steel."""
    return least_wall(ring) * float((STEEL.modulus / material.modulus) ** (1 / 3))


def bore_within(diameter: float) -> float:
    """A whole number of mm for a shaft's bore, or 0 if so small a bore is of no use."""
    return round_down(diameter, 1) if diameter >= _SMALLEST_BORE else 0.0
