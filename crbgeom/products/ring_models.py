"""A ring bearing and its mount, put together from the templates."""

from crbgeom.catalog import SIDES, Ring, Side, tightening_torque
from crbgeom.design.dimensions import Fastening, MountDimensions
from crbgeom.design.internals import estimate
from crbgeom.errors import InputError
from crbgeom.geometry.assembly import Group, Placed, Pose
from crbgeom.geometry.model import Detail, Model, ScrewSet
from crbgeom.geometry.part import Part
from crbgeom.geometry.section import ImpossibleSection
from crbgeom.geometry.turned import polar, spaced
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


def fastenings(dims: MountDimensions) -> dict[Side, Fastening]:
    return {"outer": dims.housing.fastening, "inner": dims.shaft.fastening}


def screw_sets(ring: Ring, dims: MountDimensions) -> tuple[ScrewSet, ...]:
    clamped = ring.mounting == "clamped"
    parts: dict[tuple[str, float], Part] = {}
    sets = []
    for side, screws in fastenings(dims).items():
        circle, size = screws.circle, screws.circle.size
        part = parts.setdefault((size.name, screws.length), template("screw")(size, screws.length))
        poses = tuple(
            Pose(*polar(circle.pcd / 2, angle), screws.z, 180 if screws.direction > 0 else 0)
            for angle in spaced(circle.count)
        )
        holds = f"{side}_flange" if clamped else "housing" if side == "outer" else "shaft"
        torque = tightening_torque(ring, size.name)
        sets.append(ScrewSet(holds, size.name, screws.length, torque, part, poses))
    return tuple(sets)
