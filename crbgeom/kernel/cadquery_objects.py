"""Parts as CadQuery's own objects, for scripts that carry on from them."""

import cadquery as cq

from crbgeom.geometry.assembly import Group
from crbgeom.geometry.part import Part, Shape
from crbgeom.kernel.naming import instances, product_name
from crbgeom.kernel.solids import Solids, solid
from crbgeom.kernel.topology import location


def workplane(shape: Shape) -> cq.Workplane:
    return cq.Workplane(obj=cq.Shape.cast(solid(shape)))


def assembly(group: Group, stem: str) -> cq.Assembly:
    """Named and coloured as in the STEP file. Every instance of a part holds the same object."""
    solids = Solids()
    objects: dict[Part, cq.Shape] = {
        placed.part: cq.Shape.cast(solids[placed.part]) for placed in group.placed()
    }

    def node(group: Group) -> cq.Assembly:
        result = cq.Assembly(name=product_name(group, stem))
        for member in group.members:
            if isinstance(member, Group):
                result.add(node(member))
                continue
            colour = cq.Color(*member.part.colour)
            for name, pose in instances(member, stem):
                where = cq.Location(location(pose))
                result.add(objects[member.part], name=name, loc=where, color=colour)
        return result

    return node(group)
