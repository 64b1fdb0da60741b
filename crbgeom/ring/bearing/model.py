"""A ring bearing alone, put together from the templates."""

from crbgeom.catalog import SIDES, Ring, record_names
from crbgeom.errors import InputError
from crbgeom.geometry.detail import Detail
from crbgeom.geometry.model import Group, Model, Placed
from crbgeom.geometry.section import ImpossibleSection
from crbgeom.ring.bearing.mass import estimated_mass
from crbgeom.ring.design.internals import estimate
from crbgeom.templates import envelope, nipple, rollers, seal
from crbgeom.templates import ring as ring_template


def bearing_model(ring: Ring, detail: Detail) -> Model:
    """The bearing alone."""
    try:
        members = _members(ring, detail)
    except ImpossibleSection as problem:
        raise InputError(
            f"{record_names.order_code(ring)} cannot be modelled: {problem}. "
            "Check its row: the corner radius and the oil groove must fit the rings."
        ) from None
    return Model(
        record_names.stem(ring),
        record_names.order_code(ring),
        ring.mass,
        Group("bearing", members),
        estimated_mass=estimated_mass(ring) if ring.mass is None else None,
    )


def _members(ring: Ring, detail: Detail) -> tuple[Placed | Group, ...]:
    if detail == "envelope":
        return (Placed(envelope.build(ring)),)
    inside = estimate(ring)
    rings = {s: [Placed(part) for part in ring_template.build(ring, s, inside)] for s in SIDES}
    rings["outer"] += [Placed(seal.build(ring, inside, face)) for face in ring.seal_faces]
    rolling = []
    if detail == "full":
        rolling = [Group("rollers", rollers.build(ring, inside))]
        if ring.nipple and ring.oil:
            rings["outer"].append(nipple.build(ring, ring.nipple, ring.oil))
    # Each ring is one member, so that it can be mated and turned as a whole.
    return (
        *(parts[0] if len(parts) == 1 else Group(s, tuple(parts)) for s, parts in rings.items()),
        *rolling,
    )
