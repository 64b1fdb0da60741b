"""What the user should know about how a mount was sized."""

from collections.abc import Iterator

from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.precision import SAME_LENGTH
from crbgeom.rating.tightening import screw_torque
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.dimensions import (
    FlangeDimensions,
    MountDimensions,
    ShaftDimensions,
    bed_note,
)
from crbgeom.ring.design.hole_patterns import load_thread
from crbgeom.ring.design.sides import HOLDER
from crbgeom.ring.features.lifting_eyes import LIFTED_MASS, blank_mass
from crbgeom.wording import Comparison, number

_TO_HOLD = "so that they hold a third of M0 (screw-strength)"


def sizing_notes(plain: MountDimensions, dims: MountDimensions, choices: Choices) -> Iterator[str]:
    """`plain` is the layout in the makers' proportions, and `dims` the one that is built."""
    yield from _placing(dims, choices)
    yield from _left_out(dims)
    yield from _short_thread(dims.shaft)
    is_printed = any(part.material.is_plastic for part in dims.parts.values())
    if not (choices.is_light or is_printed):
        for changes in (_changed_patterns, _changed_heights, _narrower_bore):
            yield from map(Comparison, changes(plain, dims))
    yield from _lower_torques(dims)
    for part in dims.parts.values():
        if part.material.is_plastic:
            yield bed_note(part)


def _placing(dims: MountDimensions, choices: Choices) -> Iterator[str]:
    housing, shaft, inner = dims.housing, dims.shaft, dims.inner_flange
    ring, opposed = housing.ring, shaft.side > 0
    if choices.arrangement and opposed != (choices.arrangement == "opposed"):
        yield (
            f"arrangement = {choices.arrangement} does not apply: the counterbores of "
            f"{ring.designation} decide which side the shaft is on. Order another hole style."
        )
    if inner and opposed and (proud := inner.height - housing.behind) > SAME_LENGTH:
        yield (
            f"The inner flange's screws stand {number(proud)} below the housing: "
            "the machine needs a recess for them."
        )
    if opening := dims.shaft_opening:
        yield (
            f"The shaft stands {number(housing.back - shaft.back)} below the foot: "
            f"the machine needs an opening of Ø{number(opening)} or more for it."
        )


def _left_out(dims: MountDimensions) -> Iterator[str]:
    housing, shaft = dims.housing, dims.shaft
    for place, circle in (("housing's foot", housing.fixing), ("shaft's end", shaft.load)):
        if circle is None:
            yield f"The {place} has no room for a circle of holes, so it has none."
    if housing.fixing and housing.foot != "none" and not housing.has_washers:
        yield "The housing's foot has no room for washers under its screws."
    if shaft.load and shaft.load_tapping.kind != shaft.tapping.kind:
        yield "The shaft has no room for the load's nuts, so those holes are tapped in the plastic."
    for role, part in dims.parts.items():
        if part.lifting is None and blank_mass(part) > LIFTED_MASS:
            name = role.replace("_", " ")
            yield f"The {name} is heavy, and has no room for eye bolts: lift it with slings."


def _short_thread(shaft: ShaftDimensions) -> Iterator[str]:
    thread = load_thread(shaft)
    if shaft.load is None or thread is None:
        return
    least = shaft.load_tapping.least_engagement(shaft.load.size)
    if thread < least - SAME_LENGTH:
        yield (
            f"The load's holes have only {number(thread)} of full thread, and an "
            f"{shaft.load.size.name} screw needs {number(least)} for its full strength. "
            "Raise shaft.length, or leave it out to have it sized."
        )


def _changed_patterns(plain: MountDimensions, dims: MountDimensions) -> Iterator[str]:
    before, after = plain.housing, dims.housing
    yield from _changed_circle("foot", "housing.foot", before.fixing, after.fixing)
    yield from _changed_circle("load face", "shaft.load", plain.shaft.load, dims.shaft.load)
    if after.foot == "round" and after.foot_diameter != before.foot_diameter:
        yield (
            f"The foot's outside diameter is {number(after.foot_diameter)} instead of "
            f"{number(before.foot_diameter)}, to carry its screws and their washers."
        )


def _changed_circle(
    place: str, key: str, before: Circle | None, after: Circle | None
) -> Iterator[str]:
    if before is None or after is None or before == after:
        return
    is_kept = (before.size, before.pcd, before.phase) == (after.size, after.pcd, after.phase)
    kept = " Those holes are among them." if is_kept and after.count % before.count == 0 else ""
    yield (
        f"The {place} has {after} instead of {before}, {_TO_HOLD}.{kept} For a machine that is "
        f"already drilled, set {key}_screws = {before.count} and {key}_screw = {before.size.name}."
    )


def _changed_heights(plain: MountDimensions, dims: MountDimensions) -> Iterator[str]:
    causes = list(filter(None, map(_flange_change, plain.flanges, dims.flanges)))
    before_load, after_load = plain.shaft.load, dims.shaft.load
    if before_load and after_load and after_load.size != before_load.size:
        causes.append("the load's holes are deeper (screw-strength)")
    before, after = _height(plain), _height(dims)
    moved = [
        f"the {name} is {number(now)} instead of {number(was)}"
        for name, was, now in (
            ("housing's base", plain.housing.behind, dims.housing.behind),
            ("foot's thickness", plain.housing.foot_thickness, dims.housing.foot_thickness),
            ("shaft's length", plain.shaft.length, dims.shaft.length),
        )
        if abs(now - was) > SAME_LENGTH
    ]
    if abs(after - before) > SAME_LENGTH:
        moved.insert(0, f"the overall height is {number(after)} instead of {number(before)}")
    if moved:
        because = "; ".join(causes) or "the foot's screws are larger (screw-strength)"
        yield f"Against the makers' proportions, {', '.join(moved)}, because {because}."


def _narrower_bore(plain: MountDimensions, dims: MountDimensions) -> Iterator[str]:
    before, after = plain.shaft, dims.shaft
    if after.bore < before.bore:
        yield (
            f"The shaft's bore is {number(after.bore)} instead of {number(before.bore)}, to make "
            f"room for {after.fastening.circle.size.name} screws (screw-size, screw-strength). "
            "Set shaft.bore to keep it."
        )


def _height(dims: MountDimensions) -> float:
    """The height of the made parts together."""
    levels = [z for holder in dims.holders for z in (holder.back, holder.front)]
    levels += [flange.top for flange in dims.flanges]
    return max(levels) - min(levels)


def _flange_change(before: FlangeDimensions, after: FlangeDimensions) -> str | None:
    changes = []
    if after.fastening.circle.size.diameter > before.fastening.circle.size.diameter:
        changes.append(
            f"has {after.fastening.circle.size.name} screws (screw-size, screw-strength)"
        )
    elif (after.fastening.hole_depth or 0) > (before.fastening.hole_depth or 0):
        changes.append("has screws that go deeper (thread-engagement)")
    if after.thickness > before.thickness or after.gap > before.gap:
        changes.append(
            f"is {number(after.thickness)} thick with a gap of {number(after.gap)}, so that it "
            f"does not dish onto the {HOLDER[after.holds]} (flange-gap)"
        )
    return f"the {after.holds} flange {' and '.join(changes)}" if changes else None


def _lower_torques(dims: MountDimensions) -> Iterator[str]:
    for flange in dims.flanges:
        holder, screws = dims.holder(flange.holds), flange.fastening
        size, threads = screws.circle.size, holder.tapping.kind
        usual = screw_torque(flange.ring, size, holder.material, flange.material, threads)
        if screws.torque < usual:
            yield (
                f"Tighten the {flange.holds} flange's {size.name} screws to "
                f"{number(screws.torque)} N·m. The usual {number(usual)} would dish it too far."
            )
