"""A report's verdict and findings, worded for a page."""

from collections import Counter
from dataclasses import dataclass

from crbgeom.findings import Report, Status, worst_first
from crbgeom.geometry.model import Model
from crbgeom.output.labels import letter
from crbgeom.output.parts_list import role_title
from crbgeom.output.report.flags import measurement

_COUNTED = {
    "fail": "failed",
    "warn": "warned",
    "accepted": "accepted",
    "pass": "passed",
    "skipped": "skipped",
}


@dataclass(frozen=True)
class Verdict:
    """The line at the top of a page."""

    status: Status
    words: str
    tally: str


@dataclass(frozen=True)
class FindingRow:
    """One finding as text. A fault has the letter of its mark in the section."""

    number: int
    status: Status
    rule: str
    part: str
    measured: str
    limit: str
    message: str

    @property
    def is_fault(self) -> bool:
        """Whether it is a failure or a warning."""
        return self.status in ("fail", "warn")

    @property
    def result(self) -> str:
        """The status, after the letter if it has one."""
        return f"{letter(self.number - 1)} · {self.status}" if self.is_fault else self.status


def verdict_of(report: Report) -> Verdict:
    """Whether the check passed, and how many findings have each status."""
    counts = Counter[str](finding.status for finding in report.findings)
    tally = ", ".join(f"{counts[key]} {word}" for key, word in _COUNTED.items() if counts[key])
    if not report.findings:
        return Verdict("skipped", "Nothing was checked.", "There is no mount")
    if not report.ok:
        if report.strict:
            tally += ". Warnings count as failures in a strict check"
        return Verdict("fail", "The check failed.", tally)
    if counts["warn"]:
        return Verdict("warn", "The check passed, with warnings.", tally)
    return Verdict("pass", "The check passed.", tally)


def finding_rows(model: Model, report: Report) -> list[FindingRow]:
    """Every finding, the worst first."""
    return [
        FindingRow(
            number,
            finding.status,
            finding.rule,
            role_title(model, finding.part or ""),
            measurement(finding.measured, finding.unit),
            measurement(finding.limit, finding.unit),
            finding.message,
        )
        for number, finding in enumerate(worst_first(report.findings), 1)
    ]
