"""The mass, centre and inertia of a bearing's fixed and turning sides."""

from functools import lru_cache
from typing import Literal

import numpy as np

from crbgeom.catalog import SIDES, Ring, Side
from crbgeom.geometry import inertia
from crbgeom.geometry.inertia import Moments
from crbgeom.geometry.part import Part
from crbgeom.geometry.turned import Turned
from crbgeom.joint_figures import JointMass, Tensor, Vector
from crbgeom.ring.bearing.mass import ESTIMATED_MASS, bearing_mass, rollers_volume
from crbgeom.ring.design.internals import estimate
from crbgeom.ring.design.sides import other, usual_turning_ring
from crbgeom.templates import ring as ring_template

_SQUARE_METRES_PER_SQUARE_MM = 1e-6
# What is smaller than this share of the largest term is rounding error, and is given as zero.
_NOISE = 1e-12


def bare_mass(ring: Ring) -> JointMass:
    """The mass of a bearing with no mount. The inner ring turns, unless it is the split one."""
    return summary(ring, bearing_moments(ring), usual_turning_ring(ring), [], ())


@lru_cache(maxsize=16)
def bearing_moments(ring: Ring) -> dict[Side, Moments]:
    """Each modelled ring with half of the rollers, scaled to the mass of the bearing."""
    inside = estimate(ring)
    rollers = inertia.hoop_moments(ring.pitch / 2, inside.z) * rollers_volume(inside)
    volumes = {
        side: sum(map(volume_moments, ring_template.build(ring, side, inside)), rollers / 2)
        for side in SIDES
    }
    density = bearing_mass(ring) / sum(map(inertia.total, volumes.values()))
    return {side: moments * density for side, moments in volumes.items()}


def volume_moments(part: Part) -> Moments:
    """The part's moments for a density of 1."""
    if isinstance(part.shape, Turned):
        return inertia.turned_moments(part.shape)
    # Any other shape came from the kernel, which is therefore loaded already.
    from crbgeom.kernel.solid_inertia import solid_moments

    return solid_moments(part.shape)


def summary(
    ring: Ring,
    sides: dict[Side, Moments],
    rotating: Side,
    absent: list[Side],
    notes: tuple[str, ...],
) -> JointMass:
    """The two sides as the report gives them. `absent` are those with no part on their ring."""
    fixed, turning = sides[other(rotating)], sides[rotating]
    names: dict[Side, Literal["fixed", "turning"]] = {other(rotating): "fixed", rotating: "turning"}
    return JointMass(
        fixed=inertia.total(fixed),
        turning=inertia.total(turning),
        fixed_centre=_centre(fixed),
        turning_centre=_centre(turning),
        fixed_inertia=_tensor(fixed),
        turning_inertia=_tensor(turning),
        rotating=rotating,
        estimated=ring.mass is None,
        incomplete=tuple(names[side] for side in absent),
        notes=(ESTIMATED_MASS, *notes) if ring.mass is None else notes,
    )


def _centre(moments: Moments) -> Vector:
    x, y, z = (np.round(inertia.centre(moments), 9) + 0.0).tolist()
    return x, y, z


def _tensor(moments: Moments) -> Tensor:
    tensor = inertia.inertia_tensor(moments) * _SQUARE_METRES_PER_SQUARE_MM
    tensor[np.abs(tensor) < _NOISE * tensor.max()] = 0.0
    first, second, third = ((x, y, z) for x, y, z in tensor.tolist())
    return first, second, third
