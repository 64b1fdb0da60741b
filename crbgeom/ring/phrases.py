"""The words and the remedies that findings share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

import shapely

from crbgeom.assembly.facts import RESERVED_NAMES
from crbgeom.findings import Finding, Remedy, Resize, Status
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import as_gap
from crbgeom.geometry.section import Point
from crbgeom.ring.joint import Joint
from crbgeom.wording import number, with_and

# A sentence names this many bodies, and counts the rest.
MOST_NAMED = 3
# One rule reports this many bodies at fault, and counts the rest.
_MOST_FINDINGS = 5

T = TypeVar("T")


def the(body: Body | str, where: Point | None = None) -> str:
    """A body in a sentence, by the user's own name for it: the cover, "M1", or body #2.

    Of a part that has several solids, it names the one at `where`, or else the largest.
    """
    if isinstance(body, str):
        name = body.replace("_", " ").removeprefix("neighbouring ")
        if name.replace(" ", "_") in RESERVED_NAMES:
            return f"the {body.replace('_', ' ')}"
        if body.replace(" ", "").isalpha() and body.islower() and len(body) > 2:
            return f"the {body}"
        return body if "#" in body else f'"{body}"'
    if where and body.pieces:
        point = shapely.Point(where)
        return the(min(body.pieces, key=lambda piece: as_gap(piece.swept.distance(point))))
    return the(body.label or body.name)


def called(joint: Joint, name: str, where: Point | None = None) -> str:
    """As `the`, for a body that is known by its name in the joint."""
    return the(joint.bodies.get(name, name), where)


def bearing(joint: Joint) -> str:
    """The bearing's maker and size: "THK RB5013"."""
    return f"{joint.ring.maker} {joint.ring.name}"


def whose(joint: Joint) -> str:
    """Which maker a mounting rule comes from: "THK's rule"."""
    ring = joint.ring
    borrowed = f", borrowed for {ring.maker}" if ring.borrowed_rules else ""
    return f"{ring.rules}'s rule{borrowed}"


def change(joint: Joint, part: str, key: str, value: str, where: Point | None = None) -> Resize:
    """How to fix a size: by its design key, where there is one."""
    sentence = f"Set {part}.{key} to {value}."
    if not joint.is_sized(part):
        sentence = f"Change {called(joint, part, where)}'s {key.replace('_', ' ')} to {value}."
    return Resize(f"{part}.{key}", value, sentence)


def finding(
    rule: str,
    status: Status,
    part: str | None,
    message: str,
    measured: float | None = None,
    limit: float | None = None,
    where: Point | None = None,
    unit: str = "mm",
    bodies: Iterable[str] = (),
    *,
    fix: Remedy | None = None,
    offers: Iterable[Remedy] = (),
    is_advice: bool = False,
) -> Finding:
    """A finding whose numbers are rounded to a micrometre. Finer than that is only noise.

    `fix` is added to the message as its last sentence. `offers` are remedies that it has already.
    """
    measured, limit = (None if x is None else round(float(x), 3) + 0 for x in (measured, limit))
    where = where and (round(float(where[0]), 3), round(float(where[1]), 3))
    message = message[0].upper() + message[1:]
    message += f" {fix}" if fix else ""
    names, remedies = tuple(dict.fromkeys(bodies)), (*offers, *([fix] if fix else []))
    return Finding(
        rule, status, part, measured, limit, message, unit, where, names, remedies, is_advice
    )


def listed(joint: Joint, names: Iterable[str]) -> str:
    """A few bodies for a sentence, and how many more there are."""
    words = list(dict.fromkeys(called(joint, name) for name in names))
    if len(words) > MOST_NAMED:
        words[MOST_NAMED:] = [f"{len(words) - MOST_NAMED} more"]
    return with_and(words)


def place(where: Point) -> str:
    """A point of the section, for a message."""
    return f"Ø{number(2 * where[0], 1)}, z = {number(where[1], 1)}"


def by_body_at_fault(
    joint: Joint, pairs: Sequence[T], names_of: Callable[[T], tuple[str, str]]
) -> Iterator[tuple[str, list[T], str]]:
    """Each body at fault, with its pairs and a sentence on all but the first of them.

    The body at fault is the one that is in the most pairs, and never the bearing itself.
    """
    rings = {ring.name for ring in joint.rings.values()}
    suspects = {name: rank for rank, name in enumerate(joint.connections.arguments)}
    waiting = list(pairs)
    for findings_left in reversed(range(_MOST_FINDINGS)):
        if not waiting:
            return
        counts = Counter(name for pair in waiting for name in names_of(pair))
        ranks = {
            name: (name in rings, -count, suspects.get(name, len(suspects)))
            for name, count in counts.items()
        }
        at_fault = min(ranks, key=ranks.__getitem__)
        own = [pair for pair in waiting if at_fault in names_of(pair)]
        waiting = [pair for pair in waiting if at_fault not in names_of(pair)]
        others = [n for pair in own for n in names_of(pair) if n not in names_of(own[0])]
        each = "each of " if len(set(others)) > 1 else ""
        more = ""
        if others:
            more = f" It is the same between {called(joint, at_fault)} and "
            more += f"{each}{listed(joint, others)}."
        if waiting and not findings_left:
            more += f" {len(waiting)} more pairs of bodies have the same fault."
            own += waiting
        yield at_fault, own, more
