"""The screw circles of a generated mount, as the strength formulas see them.

Sizing and the rule `screw-strength` both use these, so that they agree.
"""

import math
from typing import NamedTuple

from crbgeom.catalog import Ring
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.materials import STEEL, Material
from crbgeom.geometry.practice import either, least_engagement
from crbgeom.rating.loads import Loads
from crbgeom.rating.screw_circle import ScrewCircle, foot_circle, tightened
from crbgeom.rating.tightening import PROOF_STRESS, Threads
from crbgeom.ring.design.dimensions import (
    HousingDimensions,
    ShaftDimensions,
)
from crbgeom.ring.design.hole_patterns import load_thread
from crbgeom.unit_factors import MM_PER_METRE

# The user's load is taken to be a steel plate this many screw diameters thick.
_LOAD_PLATE_DIAMETERS = 2.0


class CircleLoad(NamedTuple):
    """What one circle must hold, in N·m and N."""

    moment: float
    axial: float = 0.0
    radial: float = 0.0


def circle_load(loads: Loads | None, distance: float) -> CircleLoad | None:
    """The load on a circle that is `distance` from the bearing's centre. None if none is given."""
    if loads is None or not (loads.moment or loads.axial or loads.radial):
        return None
    moment = loads.moment + loads.radial * distance / MM_PER_METRE
    return CircleLoad(moment, loads.axial, loads.radial)


def opens(screws: ScrewCircle, load: CircleLoad) -> bool:
    """Whether the load lifts the clamped part."""
    return load.moment > screws.moment_held(load.axial) or load.axial > screws.axial_held


def screws_hold(screws: ScrewCircle, load: CircleLoad) -> bool:
    """Whether the joint stays closed, and no screw strips or yields."""
    if opens(screws, load):
        return False
    screw, pull = screws.screw, screws.pull(load.moment, load.axial)
    return screw.tension(pull) <= screw.stripping_force and screw.stress(pull) <= PROOF_STRESS


def fixing_screws(housing: HousingDimensions) -> ScrewCircle | None:
    """The screws between the housing and the machine, if it has holes for any."""
    if housing.fixing is None:
        return None
    if housing.foot == "none":
        return face_screws(housing.ring, housing.fixing, housing.material, housing.tapping.kind)
    return foot_screws(
        housing.ring,
        housing.fixing,
        housing.material,
        thickness=housing.foot_thickness,
        wall=housing.outside,
        rim=housing.foot_diameter,
    )


def load_screws(shaft: ShaftDimensions) -> ScrewCircle | None:
    """The screws between the shaft and the load, if it has holes for any."""
    if shaft.load is None:
        return None
    threads = shaft.load_tapping.kind
    return face_screws(shaft.ring, shaft.load, shaft.material, threads, load_thread(shaft))


def foot_screws(
    ring: Ring, circle: Circle, material: Material, *, thickness: float, wall: float, rim: float
) -> ScrewCircle:
    """The screws through a housing's foot into a steel machine. `wall` and `rim` are diameters."""
    engaged = least_engagement(circle.size, STEEL)
    screw = tightened(ring, circle.size, thickness, engaged, STEEL, material)
    return foot_circle(screw, circle.count, circle.pcd, wall, rim)


def face_screws(
    ring: Ring,
    circle: Circle,
    material: Material,
    threads: Threads = "tapped",
    thread_depth: float | None = None,
) -> ScrewCircle:
    """The user's screws into a face of the mount: the load face, or a housing with no foot."""
    size = circle.size
    grip = _LOAD_PLATE_DIAMETERS * size.diameter
    engaged = min(least_engagement(size, material), either(thread_depth, math.inf))
    screw = tightened(ring, size, grip, engaged, material, STEEL, threads)
    return ScrewCircle(screw, circle.count, circle.pcd)
