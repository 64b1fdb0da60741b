"""The mount that crbgeom makes itself: sized, built from the templates, and measured."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

from crbgeom.assembly.facts import Connections, Overlap
from crbgeom.catalog import Ring, Side
from crbgeom.errors import InputError, nearest_hint
from crbgeom.fastening import Screw
from crbgeom.geometry.body import Body
from crbgeom.geometry.part import Part
from crbgeom.geometry.plane import clash
from crbgeom.geometry.turned import Turned, polar, spaced
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.dimensions import MountDimensions
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.mount.failure_causes import cause_of_refusal
from crbgeom.ring.mount.model import made_parts
from crbgeom.ring.rules.screw_strength import screw_strength
from crbgeom.ring.rules.working_clearance import working_clearance
from crbgeom.ring.sizing.mount import size_mount

_Parts = dict[str, Part]  # by role


def generated_joint(
    ring: Ring, choices: Choices, templates: Mapping[str, Any]
) -> tuple[Joint, tuple[Part, ...]]:
    """The joint for the rules to judge, and its made parts. `templates` are the user's, by role."""
    joint, parts = _built_in(ring, choices)
    if choices.is_light and not choices.material:
        joint, parts = _with_steel_where_needed(joint, parts)
    if templates:
        joint, parts = _with_templates(joint, parts, templates)
    return joint, tuple(parts.values())


def _built_in(ring: Ring, choices: Choices) -> tuple[Joint, _Parts]:
    dims = size_mount(ring, choices)
    try:
        parts = made_parts(dims)
    except InputError as error:
        cause = cause_of_refusal(choices, lambda other: made_parts(size_mount(ring, other)))
        raise InputError(f"{error} {cause}".strip()) from None
    return _joint(parts, dims, choices), parts


def _joint(parts: _Parts, dims: MountDimensions, choices: Choices) -> Joint:
    outer, inner = _bodies(parts, "outer"), _bodies(parts, "inner")
    clashes = (
        Overlap("clash", a.name, b.name, where)
        for a, b in combinations((*outer, *inner), 2)
        if (where := clash(a, b))
    )
    connections = Connections(overlaps=tuple(clashes))
    return Joint(
        dims.housing.ring, outer, inner, _screws(dims), choices, connections, dimensions=dims
    )


def _with_steel_where_needed(joint: Joint, parts: _Parts) -> tuple[Joint, _Parts]:
    """A light mount keeps steel for a part that would break a rule in aluminium."""
    faults, notes = _faults_of_material(joint), []
    for side in OUTER_FIRST:
        role = HOLDER[side]
        is_at_fault = any(part in (role, FLANGE[side]) for _, part in faults)
        if getattr(joint.choices, role).material or not is_at_fault:
            continue
        in_steel = joint.choices.changed({f"{role}.material": "steel"})
        steel_joint, steel_parts = _built_in(joint.ring, in_steel)
        left = _faults_of_material(steel_joint)
        if cured := " or ".join(sorted({rule for rule, _ in faults - left})):
            joint, parts, faults = steel_joint, steel_parts, left
            notes.append(f"The {role} is steel: in aluminium it would not pass {cured}.")
    if notes and (dims := joint.dimensions):
        joint = replace(joint, dimensions=replace(dims, notes=(*dims.notes, *notes)))
    return joint, parts


def _faults_of_material(joint: Joint) -> Counter[tuple[str, str | None]]:
    """How often each part fails or warns, by the rules in which its material counts."""
    findings = (*working_clearance(joint), *screw_strength(joint))
    return Counter((each.rule, each.part) for each in findings if each.status in ("fail", "warn"))


def _with_templates(
    joint: Joint, parts: _Parts, templates: Mapping[str, Any]
) -> tuple[Joint, _Parts]:
    dims = joint.dimensions
    assert dims, "a generated joint has its dimensions"
    parts = parts | {role: _custom(role, source, parts, dims) for role, source in templates.items()}
    return _joint(parts, dims, joint.choices), parts


def _bodies(parts: _Parts, side: Side) -> tuple[Body, ...]:
    return tuple(_measured(parts[role]) for role in (HOLDER[side], FLANGE[side]) if role in parts)


def _custom(role: str, source: Any, parts: Mapping[str, Part], dims: MountDimensions) -> Part:
    if role not in parts:
        raise InputError(f"This mount has no part called {role}. {nearest_hint(role, parts)}")
    from crbgeom.ring.mount.cutters import cutter_for
    from crbgeom.user_templates import apply_template

    cutter = partial(cutter_for, dims, role) if role in HOLDER.values() else None
    return apply_template(source, parts[role], getattr(dims, role), cutter)


def _measured(part: Part) -> Body:
    if isinstance(part.shape, Turned):
        return Body.of(part)
    from crbgeom.user_templates import measure_in_place

    return replace(measure_in_place(part), role=part.name)


def _screws(dims: MountDimensions) -> tuple[Screw, ...]:
    fastenings = dims.housing.fastening, dims.shaft.fastening
    return tuple(
        Screw(side, held.circle.size, held.length, centre, held.z, held.direction)
        for side, held in zip(OUTER_FIRST, fastenings, strict=True)
        for centre in (polar(held.circle.pcd / 2, a) for a in spaced(held.circle.count))
    )
