"""A ring bearing and its mount, put together from the templates."""

from collections import defaultdict

from crbgeom.catalog import SIDES, Ring, ScrewSize, Side, tightening_torque
from crbgeom.checks.joint import FLANGE, HOLDER, Joint
from crbgeom.design.dimensions import MountDimensions
from crbgeom.design.internals import estimate
from crbgeom.errors import InputError
from crbgeom.geometry.assembly import Group, Placed, Pose
from crbgeom.geometry.model import Detail, Model, ScrewSet
from crbgeom.geometry.part import Part
from crbgeom.geometry.section import ImpossibleSection
from crbgeom.loader import template
from crbgeom.products import naming

_TEMPLATES = {
    "housing": "housing",
    "shaft": "shaft",
    "outer_flange": "flange",
    "inner_flange": "flange",
}


def bearing_model(ring: Ring, detail: Detail) -> Model:
    try:
        members = _members(ring, detail)
    except ImpossibleSection as problem:
        raise InputError(
            f"{naming.order_code(ring)} cannot be modelled: {problem}. "
            "Check its row: the corner radius and the oil groove must fit the rings."
        ) from None
    return Model(naming.stem(ring), naming.order_code(ring), ring.mass, Group("bearing", members))


def _members(ring: Ring, detail: Detail) -> tuple[Placed | Group, ...]:
    if detail == "envelope":
        return (Placed(template("envelope")(ring)),)
    inside = estimate(ring)
    rings = {s: [Placed(part) for part in template("ring")(ring, s, inside)] for s in SIDES}
    rings["outer"] += [Placed(template("seal")(ring, inside, face)) for face in ring.seal_faces]
    rolling = []
    if detail == "full":
        rolling = [Group("rollers", template("rollers")(ring, inside))]
        if ring.nipple and ring.oil:
            rings["outer"].append(template("nipple")(ring, ring.nipple, ring.oil))
    # Each ring is one member, so that it can be mated and turned as a whole.
    return (
        *(parts[0] if len(parts) == 1 else Group(s, tuple(parts)) for s, parts in rings.items()),
        *rolling,
    )


def made_parts(dims: MountDimensions) -> dict[str, Part]:
    parts = {}
    for role, name in _TEMPLATES.items():
        if sized := getattr(dims, role):
            try:
                parts[role] = template(name)(sized)
            except ImpossibleSection as problem:
                raise InputError(
                    f"The {role} cannot be made with these dimensions: {problem}. "
                    "Change the values that you set, or leave one out to have it sized."
                ) from None
    return parts


def screw_sets(joint: Joint) -> tuple[ScrewSet, ...]:
    """One set for each size and length on each ring."""
    holders = FLANGE if joint.ring.mounting == "clamped" else HOLDER
    poses = defaultdict[tuple[Side, ScrewSize, float], list[Pose]](list)
    for screw in joint.screws:
        pose = Pose(*screw.centre, screw.z, 180 if screw.direction > 0 else 0)
        poses[screw.side, screw.size, screw.length].append(pose)
    parts: dict[tuple[str, float], Part] = {}
    sets = []
    for (side, size, length), placed in poses.items():
        part = parts.setdefault((size.name, length), template("screw")(size, length))
        torque = tightening_torque(joint.ring, size.name)
        sets.append(ScrewSet(holders[side], size.name, length, torque, part, tuple(placed)))
    return tuple(sets)
