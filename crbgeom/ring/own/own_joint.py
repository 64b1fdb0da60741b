"""The joint that a user's own parts make, with what the design says of them."""

from collections.abc import Iterator
from dataclasses import replace

from crbgeom.assembly.selection import Selection
from crbgeom.catalog import Ring
from crbgeom.errors import InputError, nearest_hint
from crbgeom.findings import Finding
from crbgeom.kinds import OwnParts
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.joint import Joint
from crbgeom.ring.own.from_assembly import read_assembly
from crbgeom.ring.own.from_parts import read_parts
from crbgeom.ring.own.joint_reader import Reading
from crbgeom.ring.phrases import bearing, listed
from crbgeom.ring.rules.rule_table import check_joint
from crbgeom.wording import Aside

_ROLES = (*HOLDER.values(), *FLANGE.values(), "assembly")
# The design's keys that still count for a user's own parts.
_NOT_IN_A_FILE = ("material", "fit", "screw_length", "play", "threads", "ground_step")


def own_joint(ring: Ring, choices: Choices, own: OwnParts) -> tuple[Reading, tuple[str, ...]]:
    """The joint for the rules to judge, and the names of the bodies that were left out of it."""
    _refuse_wrong_roles(ring, own)
    selection = Selection(choices.ignore, choices.with_inner, choices.with_outer)
    if "assembly" in own.sources:
        source, number = own.sources["assembly"], own.seats.get("assembly")
        reading = read_assembly(ring, choices, source, number, selection)
    else:
        reading = read_parts(ring, choices, own, selection)
    joint, notes = reading.joint, (*reading.notes, *selection.notes)
    given = choices.given_by_part()
    if unused := [f"{p}.{key}" for p in given for key in given[p] if key not in _NOT_IN_A_FILE]:
        notes += (f"Your parts are measured as they are, without {', '.join(unused)}.",)
    if any(screw.assumed for screw in joint.screws):
        notes += (Aside("Where the files have no screws, those that suit the holes are assumed."),)
    joint = replace(joint, doubts=(*joint.doubts, *_other_makers(joint)))
    return reading._replace(joint=joint, notes=notes), selection.ignored


def _other_makers(joint: Joint) -> Iterator[Finding]:
    """A warning for each rule that fails only with another maker's ring of the same designation."""
    rivals = [rival for rival in joint.ring.rivals if rival.ds and rival.Dh]
    findings = check_joint(joint) if rivals else ()
    known = {(each.rule, each.part) for each in findings if each.status == "fail"}
    for as_rival in (replace(joint, ring=rival) for rival in rivals):
        by_rule: dict[str, list[Finding]] = {}
        for fault in check_joint(as_rival):
            if fault.status == "fail" and (fault.rule, fault.part) not in known:
                known.add((fault.rule, fault.part))
                by_rule.setdefault(fault.rule, []).append(fault)
        for fault, *rest in by_rule.values():
            others = listed(joint, (each.part for each in rest if each.part))
            also = f"The same goes for {others}. " if others else ""
            message = (
                f"The designation was read as {bearing(joint)}, but it could also be "
                f"{bearing(as_rival)}, with which this fails: {fault.message} {also}"
                "To settle it, put the maker's name before the designation."
            )
            yield replace(fault, status="warn", message=message)


def _refuse_wrong_roles(ring: Ring, own: OwnParts) -> None:
    for role in own.sources:
        if role not in _ROLES:
            raise InputError(f"{ring.name} has no part called {role}. {nearest_hint(role, _ROLES)}")
        if role in FLANGE.values() and ring.mounting == "bolted":
            raise InputError(
                f"{ring.name} is bolted through its own holes and has no {role}. Leave it out, "
                "or check the whole assembly."
            )
    if "assembly" in own.sources and len(own.sources) > 1:
        raise InputError("Give either the assembly or its parts one by one, not both.")
