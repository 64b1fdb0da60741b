"""The joint that a user's own parts make, with what the design says of them."""

from collections.abc import Iterator
from dataclasses import replace

from crbgeom.assembly.file import AssemblyFile
from crbgeom.assembly.selection import Selection
from crbgeom.catalog import SIDES, Ring
from crbgeom.errors import InputError, nearest_hint
from crbgeom.findings import Finding
from crbgeom.kinds import OwnParts
from crbgeom.measure.mesh_files import is_mesh_file
from crbgeom.measure.step_reader import Contents, read_contents
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.joint import Joint
from crbgeom.ring.own.from_assembly import read_assembly
from crbgeom.ring.own.from_parts import read_parts
from crbgeom.ring.own.joint_reader import Reading
from crbgeom.ring.phrases import bearing, listed, the
from crbgeom.ring.rules.rule_table import check_joint
from crbgeom.wording import Aside

_ROLES = (*HOLDER.values(), *FLANGE.values(), "assembly")
# The design's keys that still count for a user's own parts.
_NOT_IN_A_FILE = ("material", "fit", "screw_length", "play", "threads", "ground_step")

_BY_MAKER = ("housing-shoulder", "shaft-shoulder", "shoulder-contact", "corner", "ring-clearance")
_SETTLE = "To settle it, give the designation with the maker's name before it."


def own_joint(ring: Ring, choices: Choices, own: OwnParts) -> tuple[Reading, tuple[str, ...]]:
    """The joint for the rules to judge, and the names of the bodies that were left out of it."""
    _refuse_wrong_roles(ring, own)
    selection = Selection(choices.ignore, choices.with_inner, choices.with_outer)
    if "assembly" in own.sources:
        reading = read_assembly(ring, choices, own, selection)
    else:
        own = replace(own, sources={role: _read(each, role) for role, each in own.sources.items()})
        if whole := _as_assembly(ring, choices, own):
            reading, selection = whole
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


def _read(source: object, role: str) -> object:
    return source if is_mesh_file(source) else read_contents(source, role)


def _as_assembly(ring: Ring, choices: Choices, own: OwnParts) -> tuple[Reading, Selection] | None:
    """The one file that was given as a part, if it holds both a housing and a shaft."""
    (role, contents), *rest = own.sources.items()
    if rest or not isinstance(contents, Contents) or len(contents.solids) < 2:
        return None
    selection = Selection(choices.ignore, choices.with_inner, choices.with_outer)
    try:
        reading = read_assembly(
            ring, choices, OwnParts({"assembly": AssemblyFile(contents)}), selection
        )
    except InputError:  # It is then read as the part that it was given as.
        return None
    if len(reading.joint.holders()) < len(HOLDER):
        return None
    note = (
        f"{contents.label} was given as {the(role)}, but is a whole joint, and was checked as one."
    )
    return reading._replace(notes=(note, *reading.notes)), selection


def _other_makers(joint: Joint) -> Iterator[Finding]:
    """A warning for each rule whose verdict differs with another ring that this could be."""
    rivals = [rival for rival in joint.ring.rivals if rival.ds and rival.Dh]
    # Rings with the same holes differ only in the limits of their faces.
    has_other_holes = any(r.holes(s) != joint.ring.holes(s) for r in rivals for s in SIDES)
    rules = None if has_other_holes else _BY_MAKER

    def failures(of: Joint) -> dict[tuple[str, str | None], Finding]:
        return {(f.rule, f.part): f for f in check_joint(of, rules) if f.status == "fail"}

    own = failures(joint) if rivals else {}
    said: set[tuple[str, str | None]] = set()
    for as_rival in (replace(joint, ring=rival) for rival in rivals):
        theirs = failures(as_rival)
        start = (
            f"The bearing was taken for {bearing(joint)}, but it could also be {bearing(as_rival)}"
        )
        by_rule: dict[str, list[Finding]] = {}
        for key in (key for key in theirs if key not in own and key not in said):
            by_rule.setdefault(key[0], []).append(theirs[key])
        for fault, *rest in by_rule.values():
            others = listed(joint, (each.part for each in rest if each.part))
            also = f"The same goes for {others}. " if others else ""
            message = f"{start}, with which this fails: {fault.message} {also}{_SETTLE}"
            yield replace(fault, status="warn", message=message)
        for key in (key for key in own if key not in theirs and key not in said):
            message = f"{start}, with which {key[0]} does not fail. {_SETTLE}"
            yield replace(own[key], status="warn", message=message, remedies=())
        said |= own.keys() ^ theirs.keys()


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
