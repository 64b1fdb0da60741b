"""Tapped holes for eye bolts, in a part that is too heavy to lift by hand."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from crbgeom.catalog import ScrewSize, screw_size
from crbgeom.geometry.drilling import Circle, centre_distance
from crbgeom.geometry.practice import LEAST_WEB, drill_depth, either
from crbgeom.geometry.turned import HolePattern, Step
from crbgeom.ring.design.choices import HolderChoices
from crbgeom.ring.design.dimensions import (
    Feature,
    FlangeDimensions,
    Holder,
    HolderDimensions,
    HousingDimensions,
    MountDimensions,
    ShaftDimensions,
)
from crbgeom.ring.design.hole_patterns import bands, has_room, hole_patterns
from crbgeom.wording import number

# A part that is heavier than this, in kg, gets holes for eye bolts.
LIFTED_MASS = 20.0
# The mass in kg that we give to a set of eye bolts of each size. It is less than two carry on
# slings at 45°, by Bolt Depot's table of working load limits for metric machinery eye bolts.
_EYE_BOLT_LOADS = {"M8": 140, "M10": 230, "M12": 340, "M16": 700, "M20": 1200, "M24": 1800}
_HEAVIEST_LIFT = max(_EYE_BOLT_LOADS.values())
# The longest shank of a DIN 580 eye bolt, in diameters.
_EYE_BOLT_SHANK = 1.75


@dataclass(frozen=True)
class Lifting(Feature):
    """Tapped holes for eye bolts."""

    circle: Circle
    depth: float | None  # None if they go through
    mass: float  # in kg: what they are sized to lift

    def holes(self, dims: HolderDimensions) -> tuple[HolePattern, ...]:
        """In the shaft's end, or among the housing's holes for the ring."""
        ring_side = dims.front if dims.ring.mounting == "clamped" else dims.face
        entry, far = (dims.back, ring_side) if dims.holds == "inner" else (ring_side, dims.back)
        if self.depth is None:
            return (self.circle.tapped_through("lifting", far, entry),)
        return (self.circle.blind("lifting", entry, 1 if far > entry else -1, self.depth),)

    def notes(self) -> tuple[str, ...]:
        return (
            "The lifting holes are for eye bolts. Use all of them, for up to "
            f"{number(math.ceil(self.mass))} kg in total. Never lift the whole joint by them if it "
            "weighs more, or before both rings are fastened.",
        )


def add(dims: Holder, given: HolderChoices, mount: MountDimensions) -> Holder:
    """The part with its holes, if it needs them."""
    mass = blank_mass(dims)
    whole = sum(map(blank_mass, mount.parts.values())) + either(dims.ring.mass, 0)
    # The shaft's end stays free after assembly, so its eye bolts lift the whole mount if they can.
    lifts_all = dims.holds == "inner" and whole <= _HEAVIEST_LIFT
    return replace(dims, lifting=_sized(dims, whole if lifts_all else mass))


def add_to_flange(flange: FlangeDimensions) -> FlangeDimensions:
    """The flange with its holes, if it needs them."""
    return replace(flange, lifting=_sized_in_flange(flange))


def blank_mass(dims: HolderDimensions | FlangeDimensions) -> float:
    """The part's mass in kg before it is drilled."""
    if isinstance(dims, FlangeDimensions):
        rings = [(dims.shoulder, dims.rim, dims.thickness), (dims.shoulder, dims.step, dims.gap)]
    else:
        rings = [(band.inside, band.outside, band.high - band.low) for band in bands(dims)]
    if isinstance(dims, HousingDimensions):
        rings.append((dims.outside, dims.foot_diameter, dims.foot_thickness))
    volume = sum(math.pi / 4 * abs(one**2 - other**2) * height for one, other, height in rings)
    return volume * dims.material.kg_per_mm3


def _eye_bolt(mass: float) -> ScrewSize | None:
    if mass <= LIFTED_MASS:
        return None
    return next((screw_size(name) for name, most in _EYE_BOLT_LOADS.items() if mass <= most), None)


def _between(screws: Circle, size: ScrewSize, pcd: float, gap: int = 0) -> Iterator[Circle]:
    """Three holes, or else four or two, that start in one of the gaps between the screws."""
    for count in (3, 4, 2):
        if screws.count % count == 0:
            yield Circle(size, count, pcd, screws.phase + (2 * gap + 1) * 180 / screws.count)


def _sized(dims: HolderDimensions, mass: float) -> Lifting | None:
    """Holes for eye bolts that lift `mass` kg, if it is too much to lift by hand."""
    size = _eye_bolt(mass)
    if size is None or dims.material.is_plastic:
        return None
    screws, others = dims.fastening.circle, hole_patterns(dims)
    face = bands(dims)[-1]
    pcds = [round((screws.pcd + face.outside - 2 * size.diameter) / 2), screws.pcd]
    if isinstance(dims, ShaftDimensions):
        screws = dims.load or screws
        pcds = [round((face.inside + face.outside) / 2), round(face.outside - 2 * size.diameter)]
    elif dims.ring.mounting == "bolted":
        pcds = [screws.pcd]
    if dims.grease:
        # The port runs across the wall, so the whole of its gap is kept free.
        port = (Step(dims.grease.diameter, 2 * dims.ring.B),)
        phase, top = dims.grease.phase, dims.ring.B
        others += tuple(HolePattern("removal", 1, pcd, top, -1, port, phase=phase) for pcd in pcds)
    depths: list[float | None] = [drill_depth(size, _EYE_BOLT_SHANK * size.diameter)]
    depths += [None] if dims.holds == "outer" else []
    for depth in depths:
        for pcd in pcds:
            for gap in range(2):
                for circle in _between(screws, size, pcd, gap):
                    lifting = Lifting(circle, depth, mass)
                    if has_room(dims, lifting.holes(dims)[0], others):
                        return lifting
    return None


def _sized_in_flange(flange: FlangeDimensions) -> Lifting | None:
    """Tapped holes through a heavy flange, between its screws."""
    mass, screws = blank_mass(flange), flange.fastening.circle
    size = _eye_bolt(mass)
    if size is None or flange.material.is_plastic:
        return None
    if abs(flange.rim - flange.step) < 2 * (size.diameter + 2 * LEAST_WEB):
        return None
    pcd = round((flange.rim + flange.step) / 2)
    least = (size.medium + screws.size.medium) / 2 + LEAST_WEB
    # The housing's own lifting holes start in the first two gaps, and these must not line up.
    clear = (c for c in _between(screws, size, pcd, gap=2) if centre_distance(c, screws) >= least)
    return next((Lifting(circle, None, mass) for circle in clear), None)
