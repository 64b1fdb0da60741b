"""Sizing a whole mount: a ring and the user's choices become every dimension.

The mount is laid out twice. The plain layout has the makers' proportions, and decides the outside
sizes and the foot and load patterns. The second layout adds what the screws and flanges need to
be strong enough. It keeps those sizes and patterns where it can, and a note says where it cannot.
"""

from dataclasses import replace

from crbgeom.catalog import Ring
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.practice import either, running_gap
from crbgeom.ring.design import clamping, service_holes
from crbgeom.ring.design.bolting import matching_circle
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.dimensions import (
    FlangeDimensions,
    Holder,
    HousingDimensions,
    MountDimensions,
)
from crbgeom.ring.design.flange_float import flange_float
from crbgeom.ring.design.flange_strength import strengthened
from crbgeom.ring.design.foot import with_foot
from crbgeom.ring.design.housing import bolted_housing, clamped_housing, lip_bore, with_strong_foot
from crbgeom.ring.design.pilots import size_pilot
from crbgeom.ring.design.ring_figures import advised_shoulder
from crbgeom.ring.design.seat import Seat, size_seat
from crbgeom.ring.design.shaft import ShaftPlan, past_housing
from crbgeom.ring.design.sizing_notes import sizing_notes


def size_mount(ring: Ring, choices: Choices) -> MountDimensions:
    """Size every part. A value that the user set is used as it is."""
    outer_seat = size_seat(ring, "outer", -1, choices)
    inner_seat = size_seat(ring, "inner", _shaft_side(ring, choices), choices)
    layouts = _clamped if ring.mounting == "clamped" else _bolted
    plain, strong = layouts(outer_seat, inner_seat, choices)
    dims = _with_service_holes(strong, choices)
    return replace(dims, notes=tuple(sizing_notes(plain, dims, choices)))


def _shaft_side(ring: Ring, choices: Choices) -> int:
    """+1 if the shaft's shoulder lies on the ring's +Z face. Counterbores overrule the design."""
    holes = ring.inner_holes
    if holes and holes.counterbore:
        return -holes.face
    return -1 if choices.arrangement == "same-side" else 1


def _clamped(
    outer_seat: Seat, inner_seat: Seat, choices: Choices
) -> tuple[MountDimensions, MountDimensions]:
    given = choices.housing

    def laid_out(
        outer: FlangeDimensions, inner: FlangeDimensions, plain: MountDimensions | None
    ) -> MountDimensions:
        opposed = inner_seat.side > 0
        # The housing stands on a flat machine face, with the inner flange's screws clear of it.
        base = max(_clear_of(inner) if opposed else 0, plain.housing.behind if plain else 0)
        housing = clamped_housing(outer_seat, given, outer, wall, base)
        if opposed:
            floats = flange_float(inner.fastening.circle.size)
            bore = lip_bore(outer_seat, given, inner.shoulder, floats)
        else:
            bore = lip_bore(outer_seat, given, inner_seat.shoulder)
        housing = _with_foot(replace(housing, bore=bore), choices, plain)
        seat = inner_seat if opposed else past_housing(inner_seat, choices.shaft, housing.behind)
        plan = ShaftPlan(seat, choices, inner, _clear_of(outer) if opposed else 0)
        return replace(
            _with_shaft(housing, plan, inner.fastening.circle, plain),
            outer_flange=outer,
            inner_flange=inner,
        )

    outer, wall = clamping.outer_flange(outer_seat, choices)
    inner = clamping.size_flange(inner_seat, clamping.inner_circle(inner_seat, choices), choices)
    plain = laid_out(outer, inner, None)
    outer = strengthened(outer_seat, outer, choices, wall)
    inner = strengthened(inner_seat, inner, choices)
    return plain, laid_out(outer, inner, plain)


def _clear_of(flange: FlangeDimensions) -> float:
    """How far from the ring's face a part must lie to clear the flange's screws."""
    return flange.height + 2 * running_gap(flange.ring)


def _bolted(
    outer_seat: Seat, inner_seat: Seat, choices: Choices
) -> tuple[MountDimensions, MountDimensions]:
    ring, opposed = outer_seat.ring, inner_seat.side > 0
    assert ring.inner_holes, "completed() gives every bolted ring its holes"
    passes = advised_shoulder(ring, "inner") if opposed else inner_seat.shoulder
    bare = bolted_housing(outer_seat, choices.housing)
    bare = replace(bare, bore=lip_bore(outer_seat, choices.housing, passes))
    screws = matching_circle(ring.inner_holes, choices.shaft)

    def laid_out(plain: MountDimensions | None) -> MountDimensions:
        housing = _with_foot(bare, choices, plain)
        if opposed:
            heads = housing.fastening.z + housing.fastening.circle.size.head_height
            clear = max(heads, housing.front) - inner_seat.face + running_gap(ring)
            plan = ShaftPlan(inner_seat, choices, None, clear)
        else:
            seat = past_housing(inner_seat, choices.shaft, housing.behind)
            plan = ShaftPlan(seat, choices, None, 0)
        return _with_shaft(housing, plan, screws, plain)

    plain = laid_out(None)
    return plain, laid_out(plain)


def _with_foot(
    housing: HousingDimensions, choices: Choices, plain: MountDimensions | None
) -> HousingDimensions:
    """The fixing screws start as those that hold the outer ring in the plain layout."""
    if plain:
        like = plain.housing.fastening.circle
        return with_strong_foot(housing, choices.housing, like, choices.loads)
    screws = housing.fastening.circle
    return with_foot(housing, choices.housing, screws.size, screws.count)


def _with_shaft(
    housing: HousingDimensions, plan: ShaftPlan, screws: Circle, plain: MountDimensions | None
) -> MountDimensions:
    """The load's screws start as those that hold the inner ring in the plain layout."""
    if plain is None:
        return MountDimensions(housing, plan.plain(screws))
    plan = replace(plan, least_behind=plain.shaft.behind)
    if not plan.choices.is_light:
        # A wider bore could take the room of the load's holes.
        plan = replace(plan, widest_bore=plain.shaft.bore)
    return MountDimensions(housing, plan.strong(plain.shaft.fastening.circle))


def _with_service_holes(dims: MountDimensions, choices: Choices) -> MountDimensions:
    """Add what fits into the parts as they are: ports, pilots, and removal and lifting holes."""
    housing, shaft = dims.housing, dims.shaft
    masses = {role: service_holes.blank_mass(part) for role, part in dims.parts.items()}
    # The shaft's end stays free after assembly, so its eye bolts lift the whole mount if they can.
    whole = sum(masses.values()) + either(housing.ring.mass, 0)
    by_shaft = whole if whole <= service_holes.HEAVIEST_LIFT else masses["shaft"]
    outer, inner = (
        flange and replace(flange, lifting=service_holes.size_flange_lifting(flange))
        for flange in (dims.outer_flange, dims.inner_flange)
    )
    return MountDimensions(
        _serviced(housing, choices, housing.fixing, masses["housing"], dims.through_foot or 0.0),
        _serviced(shaft, choices, shaft.load, by_shaft, 0.0),
        outer,
        inner,
    )


def _serviced(
    holder: Holder, choices: Choices, mounting: Circle | None, mass: float, passes: float
) -> Holder:
    given = choices.holder(holder.holds)
    if given.pilot:
        # A pilot that the user asks for comes first, and the other holes make room for it.
        holder = replace(holder, pilot=size_pilot(holder, given))
    if given.grease_port:
        holder = replace(holder, grease=service_holes.size_grease(holder))
    if given.removal_holes:
        largest = either(mounting, holder.fastening.circle).size.diameter
        holder = replace(holder, removal=service_holes.size_removal(holder, largest))
    holder = replace(holder, lifting=service_holes.size_lifting(holder, mass))
    return replace(holder, pilot=size_pilot(holder, given, passes))
