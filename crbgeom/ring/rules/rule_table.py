"""Every rule for a ring bearing, in the order in which they are reported."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from crbgeom.findings import Finding, skipped, worst_first
from crbgeom.ring.design.sides import HOLDER
from crbgeom.ring.features import grease_port, removal_holes
from crbgeom.ring.joint import Joint, Topic
from crbgeom.ring.rules import (
    bolt_pattern,
    fit,
    flanges,
    intended_use,
    interference,
    retention,
    rotation,
    screw_access,
    screw_strength,
    seats,
    shoulders,
    threads,
    web,
    working_clearance,
)


class Rule(NamedTuple):
    """A rule's name, and the function that gives its findings on a joint."""

    name: str
    judge: Callable[[Joint], Iterable[Finding]]
    needs: str | None  # said when it finds nothing to judge; None if it speaks only of a fault
    clamped_only: bool = False
    reads: Topic | None = None  # it is skipped on a side where a mesh is too coarse to show this


_A_SEAT = "a housing or shaft with a seat and a shoulder"

RULES = (
    Rule("housing-shoulder", shoulders.housing_shoulder, "a part that bears on the outer ring"),
    Rule("shaft-shoulder", shoulders.shaft_shoulder, "a part that bears on the inner ring"),
    Rule("shoulder-contact", shoulders.shoulder_contact, "a housing, shaft or flange"),
    Rule("seat", seats.seat, "a housing or shaft"),
    Rule("corner", seats.corner, _A_SEAT, reads="corner"),
    Rule("ring-clearance", shoulders.ring_clearance, "a housing, shaft or flange"),
    Rule("interference", interference.interference, "a part"),
    Rule("rotation", rotation.rotation, "the parts on both rings"),
    Rule("retention", retention.retention, "a housing or shaft"),
    Rule("housing-wall", seats.housing_wall, "a housing with a seat", clamped_only=True),
    Rule("seat-depth", seats.seat_depth, _A_SEAT, clamped_only=True),
    Rule("flange-thickness", flanges.flange_thickness, "a flange", clamped_only=True),
    Rule(
        "flange-gap",
        flanges.flange_gap,
        "a flange with its housing or shaft",
        clamped_only=True,
    ),
    Rule("flange-float", flanges.flange_float, needs=None, clamped_only=True),
    Rule(
        "screw-count",
        flanges.screw_count,
        "a flange, or its tapped holes",
        clamped_only=True,
        reads="holes",
    ),
    Rule(
        "screw-size",
        flanges.screw_size_rule,
        "a flange, to tell the size",
        clamped_only=True,
        reads="holes",
    ),
    Rule(
        "thread-engagement",
        threads.thread_engagement,
        "screws, or holes, that meet a thread",
        reads="holes",
    ),
    Rule("screw-strength", screw_strength.screw_strength, "the screws that hold a ring"),
    Rule(
        "bolt-pattern",
        bolt_pattern.bolt_pattern,
        "both of the parts that a screw joins",
        reads="holes",
    ),
    Rule("screw-access", screw_access.screw_access, "screws", reads="holes"),
    Rule("web", web.web, "generated parts"),
    Rule("fit", fit.fit, "a housing or shaft"),
    Rule("working-clearance", working_clearance.working_clearance, "a housing or shaft"),
    Rule("lubrication", grease_port.lubrication, "the part that holds the ring with the oil holes"),
    Rule("removal", removal_holes.removal, "a housing or shaft with a shoulder"),
    Rule("order-code", intended_use.order_code, needs=None),
    Rule("split-ring", intended_use.split_ring, needs=None),
    Rule("plastic", intended_use.plastic, needs=None),
)


def check_joint(joint: Joint, only: Collection[str] | None = None) -> tuple[Finding, ...]:
    """The findings of every rule. What cannot be judged is skipped, never passed."""
    rules = (rule for rule in RULES if only is None or rule.name in only)
    return tuple(finding for rule in rules for finding in _apply(rule, joint))


def _apply(rule: Rule, joint: Joint) -> list[Finding]:
    if rule.clamped_only and joint.ring.mounting != "clamped":
        findings, reason = [], "For clamped bearings only: this one is bolted."
    else:
        findings, reason = list(rule.judge(joint)), f"This needs {rule.needs}."
        unread = (
            (side, why) for (topic, side), why in joint.unreadable.items() if topic == rule.reads
        )
        findings += (skipped(rule.name, why, HOLDER[side]) for side, why in unread)
    if not findings and rule.needs:
        findings.append(skipped(rule.name, reason))
    return worst_first([*findings, *(doubt for doubt in joint.doubts if doubt.rule == rule.name)])
