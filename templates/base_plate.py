"""The plate under a linear table: holes for its base screws, and holes to fix the plate."""

from shapely import box

from crbgeom.design.table_plate import Clearance, Plate
from crbgeom.geometry.extruded import Drilling, Extruded, outline
from crbgeom.geometry.part import Part
from crbgeom.geometry.turned import Step

PLATE_BLUE = (0.36, 0.50, 0.66)


def build(plate: Plate) -> Part:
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
    shape = Extruded(outline(box(-side, bottom, side, 0)), plate.length, tuple(holes))
    return Part("housing", shape, plate.material, PLATE_BLUE)


def _through(hole: Clearance, thickness: float) -> tuple[Step, ...]:
    counterbore = [Step(hole.counterbore, hole.depth)] if hole.depth else []
    shank = [Step(hole.diameter, thickness)] if hole.depth < thickness else []
    return (*counterbore, *shank)
