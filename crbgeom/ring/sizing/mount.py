"""Sizing a whole mount: a ring and the user's choices become every dimension.

The mount is laid out twice. The plain layout has the makers' proportions, and decides the outside
sizes and the foot and load patterns. The second layout adds what the screws and flanges need to
be strong enough. It keeps those sizes and patterns where it can, and a note says where it cannot.
"""

from dataclasses import replace

from crbgeom.catalog import Ring
from crbgeom.geometry.drilling import Circle
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.dimensions import (
    HousingDimensions,
    MountDimensions,
)
from crbgeom.ring.design.seat import size_seat
from crbgeom.ring.features import with_features
from crbgeom.ring.retainers import usual_retainer
from crbgeom.ring.retainers.retainer import SizedRetainer
from crbgeom.ring.sizing.housing import bare_housing, lip_bore, with_foot, with_strong_foot
from crbgeom.ring.sizing.notes import sizing_notes
from crbgeom.ring.sizing.shaft import ShaftPlan, past_housing


def size_mount(ring: Ring, choices: Choices) -> MountDimensions:
    """Size every part. A value that the user set is used as it is."""
    retainer = usual_retainer(ring)
    outer = retainer.sized(size_seat(ring, "outer", -1, choices), choices)
    inner = retainer.sized(size_seat(ring, "inner", _shaft_side(ring, choices), choices), choices)
    plain = _laid_out(outer, inner, None)
    dims = with_features(_laid_out(outer.strengthened(), inner.strengthened(), plain), choices)
    return replace(dims, notes=tuple(sizing_notes(plain, dims, choices)))


def _shaft_side(ring: Ring, choices: Choices) -> int:
    """+1 if the shaft's shoulder lies on the ring's +Z face. Counterbores overrule the design."""
    holes = ring.inner_holes
    if holes and holes.counterbore:
        return -holes.face
    return -1 if choices.arrangement == "same-side" else 1


def _laid_out(
    outer: SizedRetainer, inner: SizedRetainer, plain: MountDimensions | None
) -> MountDimensions:
    """The parts round these retainers. `plain` is the first layout, if this is the second."""
    choices, seat = outer.choices, inner.seat
    is_opposed = seat.side > 0
    # The housing stands on a flat machine face, with the inner ring's retainer clear of it.
    clear = inner.room_needed(None, outer.seat.face) if is_opposed else 0
    housing = bare_housing(outer, max(clear, plain.housing.behind if plain else 0))
    passes = inner.in_opening if is_opposed else (seat.shoulder, 0.0)
    housing = replace(housing, bore=lip_bore(outer.seat, choices.housing, *passes))
    housing = _with_foot(housing, choices, plain)
    if is_opposed:
        plan = ShaftPlan(seat, choices, inner, outer.room_needed(housing, seat.face))
    else:
        plan = ShaftPlan(past_housing(seat, choices.shaft, housing.behind), choices, inner, 0)
    dims = _with_shaft(housing, plan, inner.circle, plain)
    return replace(dims, outer_flange=outer.flange, inner_flange=inner.flange)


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
