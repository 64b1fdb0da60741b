"""The checks of a machine's bearings, put together as one report for each joint."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from crbgeom.acceptance import Acceptances
from crbgeom.assembly.links import flood
from crbgeom.catalog.record_names import order_code
from crbgeom.checking.pairs import pair_findings
from crbgeom.findings import Finding, JointReport
from crbgeom.kinds import Checked
from crbgeom.ring.own.recognise import Recognised

# These keys mean something for one joint alone.
_OF_ONE_JOINT = ("travel", "with_inner", "with_outer")


class Judged(NamedTuple):
    """One bearing with its check."""

    name: str
    bearing: Recognised
    checked: Checked
    locates: bool  # whether it is held along the axis on both rings


def by_joint(judged: Sequence[Judged]) -> list[list[Judged]]:
    """The bearings in groups, each of which is one joint."""
    by_place = {each.bearing.placed: index for index, each in enumerate(judged)}

    def partners(index: int) -> list[int]:
        return [by_place[each] for each in judged[index].checked.partners if each in by_place]

    groups: list[list[int]] = []
    for index in range(len(judged)):
        taken = {member for group in groups for member in group}
        if index not in taken:
            groups.append(sorted({*flood([index], partners)} - taken))
    return [[judged[index] for index in group] for group in groups]


def joint_report(
    group: Sequence[Judged], accepted: Acceptances, file: str, *, is_only: bool
) -> JointReport:
    """The findings on a joint's bearings. `is_only` says that the file has no other joint."""
    first, *rest = group
    names = [name for each in group for name in (each.name, *each.bearing.names)]
    findings: dict[tuple[str, str], Finding] = {}
    for each in group:
        own = accepted.applied(each.checked.report.findings, each.checked.selectors, names)
        for finding in own:
            message = finding.message if is_only and not rest else _for_design_file(finding)
            message = f"At {each.name}: {message}" if rest else message
            # What is not about either ring, both bearings report alike.
            key = finding.message if rest else str(len(findings))
            findings.setdefault((finding.rule, key), replace(finding, message=message))
    held = {each.name: each.locates for each in group}
    of_pair = accepted.applied(pair_findings(held), {}, names) if rest else ()
    report = replace(
        first.checked.report,
        findings=tuple(replace(f, joint=first.name) for f in (*findings.values(), *of_pair)),
    )
    assert first.checked.place, "a bearing in an assembly has a place"
    return JointReport(
        first.name,
        order_code(first.bearing.placed.ring),
        tuple(map(order_code, first.bearing.candidates)),
        *first.checked.place,
        report.ok,
        report.findings,
        file,
        tuple(order_code(each.bearing.placed.ring) for each in rest),
    )


def _for_design_file(finding: Finding) -> str:
    """The message, with each flag that would apply to every joint worded as a joint's key."""
    message = finding.message
    for remedy in sorted(finding.remedies, key=lambda each: -len(each.value)):
        if remedy.key in _OF_ONE_JOINT:
            is_bare = remedy.value.startswith(('"', "["))
            value = remedy.value if is_bare else f'"{remedy.value}"'
            message = message.replace(str(remedy), f"{remedy.key} = {value} under its [[joint]]")
    return message


def machine_notes(judged: Sequence[Judged]) -> Iterator[str]:
    """A note that every joint has is on the file, and is given once."""
    counts = Counter(note for each in judged for note in set(each.checked.report.notes))
    yield from (note for note in judged[0].checked.report.notes if counts[note] == len(judged))
    for each in judged:
        for note in (n for n in each.checked.report.notes if counts[n] < len(judged)):
            yield type(note)(f"{each.name}: {note}")
