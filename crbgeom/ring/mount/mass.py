"""The mass, centre and inertia of a bearing with its mount."""

from collections.abc import Iterator

from crbgeom.catalog import SIDES
from crbgeom.geometry import inertia
from crbgeom.geometry.inertia import Moments
from crbgeom.geometry.materials import Material
from crbgeom.geometry.model import Model
from crbgeom.geometry.part import Part
from crbgeom.joint_figures import JointMass
from crbgeom.ring.bearing.inertia import bearing_moments, summary, volume_moments
from crbgeom.ring.joint import Joint
from crbgeom.ring.mount.marked_face import as_mounted


def joint_mass(joint: Joint, model: Model) -> JointMass:
    """The mass of a mounted bearing. It does not depend on the model's level of detail."""
    sides = {side: moments.copy() for side, moments in bearing_moments(as_mounted(joint)).items()}
    materials = {body.name: body.material for side in SIDES for body in joint.parts(side)}
    for part in model.parts:
        if side := model.sides.get(part.name):
            sides[side] += _part_moments(part, materials.get(part.name))
    for screws in model.screws:
        if screws.side:
            sides[screws.side] += inertia.placed_moments(_part_moments(screws.part), screws.poses)
    for item in model.bought:
        # Washers and the like have no place in the model, so they are spread over their side.
        if item.side and item.mass:
            heavier = inertia.total(sides[item.side]) + item.quantity * item.mass
            sides[item.side] = inertia.with_total(sides[item.side], heavier)
    absent = [side for side in SIDES if not joint.parts(side)]
    return summary(joint.ring, sides, joint.rotating, absent, tuple(_notes(joint)))


def _part_moments(part: Part, stated: Material | None = None) -> Moments:
    return volume_moments(part) * (stated or part.material).kg_per_mm3


def _notes(joint: Joint) -> Iterator[str]:
    if missing := joint.missing():
        yield f"Not given, so not in the mass: {', '.join(missing)}."
    if any(body.material is None for side in SIDES for body in joint.parts(side)):
        yield "Parts whose material is not stated are weighed as steel."
