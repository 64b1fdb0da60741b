"""The mass of a bearing alone: the maker's figure, or else an estimate."""

import math

from crbgeom.catalog import SIDES, Ring, Side, screw_size
from crbgeom.geometry.materials import STEEL
from crbgeom.ring.design.internals import Internals, estimate

ESTIMATED_MASS = "The maker prints no mass for the bearing, so it is estimated from the model."


def bearing_mass(ring: Ring) -> float:
    """The maker's figure in kg, or the estimate where the maker prints none."""
    return estimated_mass(ring) if ring.mass is None else ring.mass


def estimated_mass(ring: Ring) -> float:
    """The mass of the modelled rings and rollers, in kg.

    It is a formula and builds no section, because `select` needs it for hundreds of rings.
    """
    inside = estimate(ring)
    volume = rollers_volume(inside) + sum(_ring_volume(ring, side, inside) for side in SIDES)
    return volume * STEEL.kg_per_mm3


def rollers_volume(inside: Internals) -> float:
    """The volume of all the rollers, in mm³."""
    return inside.roller_count * _disc(inside.roller_diameter) * inside.roller_length


def _ring_volume(ring: Ring, side: Side, inside: Internals) -> float:
    low, high = ring.faces(side)
    width, seat = high - low, ring.diameter(side)
    land = ring.pitch + math.copysign(2 * inside.land, seat - ring.pitch)
    volume = abs(_disc(seat) - _disc(land)) * width
    raceway = (inside.raceway - inside.land) ** 2
    corners = 2 * (1 - math.pi / 4) * (ring.r or 0) ** 2
    groove = inside.groove_width * inside.groove_depth if ring.oil and ring.oil.ring == side else 0
    volume -= math.pi * (land * raceway + seat * (corners + groove))
    if holes := ring.holes(side):
        size = screw_size(holes.screw)
        bore = _disc(size.minor if holes.tapped else holes.hole or size.medium)
        volume -= holes.count * bore * width
        if holes.counterbore and holes.counterbore_depth:
            volume -= holes.count * (_disc(holes.counterbore) - bore) * holes.counterbore_depth
    return volume


def _disc(diameter: float) -> float:
    return math.pi * diameter**2 / 4
