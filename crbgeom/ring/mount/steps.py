"""The order in which a fitter puts a ring's mount together, after the makers' own procedures."""

from collections.abc import Iterator

from crbgeom.catalog import SIDES, Ring, Side
from crbgeom.catalog.accuracy import clearance
from crbgeom.geometry.practice import round_down, round_up
from crbgeom.ring.design.dimensions import (
    HolderDimensions,
    HousingDimensions,
    MountDimensions,
    ShaftDimensions,
    features_of,
)
from crbgeom.ring.design.hole_patterns import hole_patterns, load_thread
from crbgeom.ring.design.ring_figures import grease_advice
from crbgeom.ring.design.screw_circles import fixing_screws, load_screws
from crbgeom.ring.design.sides import HOLDER, other
from crbgeom.ring.joint import Joint
from crbgeom.ring.mount.marked_face import which_way_up
from crbgeom.ring.retainers import retainer_of, usual_retainer
from crbgeom.ring.rules.screw_access import covered_side
from crbgeom.wording import number

# HIWIN's limit for heating a bearing to fit it. THK's limit in service is the same.
_HOTTEST = 80

_CLEAN = (
    "Clean the seats and shoulders, and stone off any burr. "
    f"Never heat the bearing above {_HOTTEST} °C to fit it."
)
_CLEAN_PRINTS = (
    "Clean the seats and shoulders, and trim any seam. Do not heat the bearing to fit it."
)
_FIX: dict[Side, str] = {
    "inner": "Fix the housing to the machine, and the load to the end of the shaft.",
    "outer": "Fix the shaft to the machine, and the load to the housing.",
}
_UNDER_THE_HEAD = (
    "The shaft's head will cover the foot's screws. Put them in their holes now, and tighten them "
    "later from the side."
)
_SEAT: dict[Side, str] = {
    "inner": "Push the bearing squarely onto the shaft, on its inner ring alone.",
    "outer": "Push the bearing squarely into the housing, on its outer ring alone.",
}
_SHAFT_IN = "Support the inner ring, and push the shaft squarely into it"

# The share of a recess's depth that its spigot takes, so that it never meets the floor.
_SPIGOT_HEIGHT = 0.75


def assembly_steps(joint: Joint) -> tuple[str, ...]:
    """The steps, in an order that the parts' shapes allow."""
    ring, dims = joint.ring, joint.dimensions
    is_printed = any(body.material and body.material.is_plastic for _, body in joint.holders())
    steps = [_CLEAN_PRINTS if is_printed else _CLEAN, *which_way_up(joint), _prepare(ring)]
    fitting = _fastening_steps(joint)
    if dims is None:
        return (*steps, *fitting, _test(ring), _FIX[joint.rotating], grease_advice(ring))
    steps += fitting_steps(dims)
    fixing = [foot_step(dims, joint.rotating)]
    if is_foot_covered(dims) and dims.shaft.fastening.direction < 0:
        # The shaft's screws go in from above, so the housing can be on the machine first.
        fitting.insert(-1, fixing.pop())
    elif is_foot_covered(dims):
        steps.append(_UNDER_THE_HEAD)
    greasing = grease_advice(ring)
    if ring.oil and not dims.holder(ring.oil.ring).grease:
        greasing += f" The grease goes in by the oil holes in the {ring.oil.ring} ring."
    fixing.append(shaft_end_step(dims.shaft, joint.rotating))
    return (*steps, *fitting, _test(ring), *fixing, greasing)


def _prepare(ring: Ring) -> str:
    if ring.split == "slit":
        return "Set the outer ring's slit away from the heaviest load."
    if ring.split == "none":
        return "Set the outer ring's filling plug, if it has one, away from the heaviest load."
    return (
        f"Slacken the keeper bolts of the split {ring.split} ring, but do not remove them, and tap "
        "its halves into line with a plastic hammer. Leave a riveted ring as it is."
    )


def _split_side(ring: Ring) -> Side | None:
    return next((side for side in SIDES if side == ring.split), None)


def _is_shaft_behind(joint: Joint) -> bool:
    """Whether the shaft's shoulder is on the housing's side. Most of a shaft is behind it."""
    shaft = joint.holder("inner")
    return shaft is not None and shaft.swept.centroid.y < 0


def _in_order(joint: Joint) -> tuple[Side, Side]:
    """The makers start with the one-piece ring, or with the one that turns if both are.

    The shapes overrule that: screws that the other side's parts will cover go in first, and so
    does a housing that cannot pass over a shaft from behind.
    """
    split, dims = _split_side(joint.ring), joint.dimensions
    first: Side
    if dims and is_foot_covered(dims):
        first = "outer"
    elif covered := covered_side(joint):
        first = covered
    elif joint.ring.mounting == "clamped":
        first = other(split) if split else joint.rotating
    else:
        first = "outer" if _is_shaft_behind(joint) else joint.rotating
    return first, other(first)


def _fastening_steps(joint: Joint) -> list[str]:
    first, second = _in_order(joint)
    usual = usual_retainer(joint.ring)
    fastening = {
        side: (retainer_of(joint, side) or usual).step(joint, side, side == first) for side in SIDES
    }
    if joint.ring.mounting == "bolted":
        return [fastening[first], fastening[second]]
    if split := _split_side(joint.ring):
        fastening[split] += (
            f" After each pass, swing the {other(split)} ring a quarter turn to and fro "
            "four or five times, so that the halves of the split ring line up."
        )
    if _is_shaft_behind(joint):
        # The shaft's head does not pass through the housing.
        return [_SEAT["outer"], f"{_SHAFT_IN} from behind.", fastening[first], fastening[second]]
    # Each retainer goes on at once, so that the bearing cannot drop when its part is turned over.
    seat_second = f"{_SHAFT_IN}." if second == "inner" else _SEAT["outer"]
    return [_SEAT[first], fastening[first], seat_second, fastening[second]]


def _test(ring: Ring) -> str:
    step = "Turn the joint by hand: it should run evenly, with no tight spot."
    preload = clearance(ring, ring.clearance) if ring.clearance else None
    if preload is None or preload.kind != "starting_torque":
        return step
    seals = " plus the drag of the seals" if ring.seal_faces else ""
    return f"{step} Accept a starting torque of {preload.least:g} to {preload.most:g} N·m{seals}."


def fitting_steps(dims: MountDimensions) -> Iterator[str]:
    """Put in the inserts, nuts and grease fittings, while each part can still be reached."""
    for holder in dims.holders:
        name = HOLDER[holder.holds]
        kinds = {holes.fitting.kind for holes in hole_patterns(holder) if holes.fitting}
        if "insert" in kinds:
            yield f"Melt the inserts into the {name}, flush with its faces."
        if "nut" in kinds:
            yield f"Draw each nut into its pocket in the {name} with a screw, and glue it there."
        for feature in features_of(holder):
            yield from feature.steps(holder)


def is_foot_covered(dims: MountDimensions) -> bool:
    """Whether the shaft's head stands over the screws of the foot."""
    housing, shaft = dims.housing, dims.shaft
    if housing.fixing is None or housing.foot == "none" or shaft.side < 0:
        return False
    return shaft.head > housing.fixing.pcd - housing.fixing.size.head


def foot_step(dims: MountDimensions, rotating: Side) -> str:
    """Join the housing's foot to the machine, or to the load if the housing turns."""
    housing, opening = dims.housing, dims.shaft_opening
    sentences = [f"{_fix(housing, rotating)}{_with_screws(housing)}."]
    if opening:
        below = number(housing.back - dims.shaft.back)
        sentences.append(f"The shaft stands {below} below the foot, in Ø{number(opening)} or more.")
    # A solid spigot would meet the screws or the shaft that turn inside the housing.
    hollow = max(housing.bore, opening or 0)
    if housing.pilot and hollow < housing.pilot.diameter:
        spigot = f"{_spigot(housing)}, hollow to Ø{number(hollow)}"
        sentences.append(f"To centre it, give the {_mate(housing, rotating)} {spigot}.")
    return " ".join(sentences)


def shaft_end_step(shaft: ShaftDimensions, rotating: Side) -> str:
    """Join the shaft's end to the load, or to the machine if the housing turns."""
    sentences = [f"{_fix(shaft, rotating)}{_with_screws(shaft)}{_reaching(shaft)}."]
    if shaft.pilot:
        sentences.append(f"To centre it, give the {_mate(shaft, rotating)} {_spigot(shaft)}.")
    if shaft.dowel:
        sentences.append(f"A dowel of Ø{number(shaft.dowel.diameter)} sets the angle.")
    return " ".join(sentences)


def _reaching(shaft: ShaftDimensions) -> str:
    """How far the load's screws go into the shaft. They must stop within the full thread."""
    if shaft.load is None:
        return ""
    least, thread = round_up(shaft.load_tapping.engagement(shaft.load.size)), load_thread(shaft)
    most = least if thread is None else round_down(thread)
    if most < least:
        return f", reaching {number(most)} into it and no further"
    if most == least:
        return f", reaching {number(least)} into it"
    return f", reaching {number(least)} to {number(most)} into it"


def _mate(holder: HolderDimensions, rotating: Side) -> str:
    return "load" if holder.holds == rotating else "machine"


def _fix(holder: HolderDimensions, rotating: Side) -> str:
    name = HOLDER[holder.holds]
    if holder.holds == rotating:
        return f"Fix the load to the {name}, which turns,"
    return f"Fix the {name} to the machine"


def _with_screws(holder: HousingDimensions | ShaftDimensions) -> str:
    if isinstance(holder, HousingDimensions):
        circle, screws = holder.fixing, fixing_screws(holder)
    else:
        circle, screws = holder.load, load_screws(holder)
    if circle is None or screws is None:
        return " with screws of your own"
    return f" with {circle.count} × {circle.size.name} at {number(screws.screw.torque)} N·m"


def _spigot(holder: HolderDimensions) -> str:
    assert holder.pilot
    fit = " h6" if holder.pilot.fit else ""
    height = round_down(_SPIGOT_HEIGHT * holder.pilot.depth, 0.1)
    return f"a spigot of Ø{number(holder.pilot.diameter)}{fit}, {number(height)} high"
