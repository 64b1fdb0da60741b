"""The plate under a linear table: holes for its base screws, and holes to fix the plate."""

from shapely import box

from crbgeom.geometry.extruded import Drilling, Extruded, outline
from crbgeom.geometry.part import Part
from crbgeom.geometry.turned import Step
from crbgeom.table.design.plate import Clearance, Plate

PLATE_BLUE = (0.36, 0.50, 0.66)


def build(plate: Plate) -> Part:
    """The plate as a part, which has the role of a housing."""
    return Part("housing", shape(plate), plate.material, PLATE_BLUE)


def shape(plate: Plate) -> Extruded:
    """The drilled plate, with its top face at z = 0."""
    bottom, side = -plate.thickness, plate.width / 2
    if isinstance(plate.hole, Clearance):
        steps = _through(plate.hole, plate.thickness)
        holes = [Drilling("bearing", "z", plate.centres, bottom, +1, steps)]
    else:
        steps = (Step(plate.screw.minor, plate.hole.depth),)
        holes = [Drilling("bearing", "z", plate.centres, 0, -1, steps, plate.screw.name)]
    if plate.foot_centres:
        steps = _through(plate.foot_hole, plate.thickness)
        holes.append(Drilling("fixing", "z", plate.foot_centres, 0, -1, steps))
    return Extruded(outline(box(-side, bottom, side, 0)), plate.length, tuple(holes))


def _through(hole: Clearance, thickness: float) -> tuple[Step, ...]:
    counterbore = [Step(hole.counterbore, hole.depth)] if hole.depth else []
    shank = [Step(hole.diameter, thickness)] if hole.depth < thickness else []
    return (*counterbore, *shank)
