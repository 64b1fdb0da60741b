"""The result of a check: findings, and the report that holds them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from crbgeom.joint_figures import JointMass, JointTilt
from crbgeom.wording import html_table

Status = Literal["pass", "warn", "fail", "skipped"]


@dataclass(frozen=True)
class Finding:
    """One rule applied to one part. `measured` and `limit` are None where there is no number."""

    rule: str
    status: Status
    part: str | None
    measured: float | None
    limit: float | None
    message: str
    unit: str = "mm"
    where: tuple[float, float] | None = None  # in the section: (r, z) of a ring, (y, z) of a table
    bodies: tuple[str, ...] = ()  # the names of the bodies involved, beside `part`


@dataclass(frozen=True)
class Report:
    """The findings of a check, and notes on how the input was read and the bearing placed."""

    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    strict: bool = False
    ignored: tuple[str, ...] = ()  # the bodies of an assembly that the user had left out
    mass: JointMass | None = None  # None for a linear table
    tilt: JointTilt | None = None  # None without loads
    # Every sized value of a generated mount by part, as plain data.
    dimensions: dict[str, Any] | None = field(default=None, repr=False, compare=False)

    @property
    def failures(self) -> tuple[Finding, ...]:
        """The findings that fail; under `strict`, the warnings too."""
        fatal = ("fail", "warn") if self.strict else ("fail",)
        return tuple(finding for finding in self.findings if finding.status in fatal)

    @property
    def faults(self) -> list[Finding]:
        """The findings that need attention: the failures, then the warnings."""
        return [each for each in worst_first(self.findings) if each.status in ("fail", "warn")]

    @property
    def ok(self) -> bool:
        """Whether the design passes."""
        return not self.failures

    def __bool__(self) -> bool:
        """So that `assert mount.check()` cannot pass a design that fails."""
        return self.ok

    def __str__(self) -> str:
        """The failures, the warnings and the verdict."""
        lines = [f"{each.status} {each.rule}: {each.message}" for each in self.faults]
        return "\n".join([*lines, verdict(self)])

    def _repr_html_(self) -> str:
        rows = [(each.status, each.rule, each.part or "", each.message) for each in self.faults]
        heading = [("status", "rule", "part", "finding")] if rows else []
        return html_table(verdict(self), [*heading, *rows], self.notes)

    def to_dict(self) -> dict[str, Any]:
        """The value that `--json` prints."""
        return {
            "ok": self.ok,
            "findings": [vars(each) | {"bodies": list(each.bodies)} for each in self.findings],
            "notes": list(self.notes),
            "ignored": list(self.ignored),
            "mass": self.mass.to_dict() if self.mass else None,
            "tilt": self.tilt.to_dict() if self.tilt else None,
            "dimensions": self.dimensions,
        }


class CheckFailed(Exception):
    """An export was refused. `report` says why; `files` holds the HTML report, if asked for."""

    def __init__(self, report: Report, files: dict[str, Any] | None = None) -> None:
        super().__init__(report, files)
        self.report = report
        self.files = files or {}

    def __str__(self) -> str:
        return "\n".join(f"{each.rule}: {each.message}" for each in self.report.failures)


def verdict(report: Report) -> str:
    """One line: whether the check passed, and how many findings have each status."""
    counts = Counter(finding.status for finding in report.findings)
    tally = ", ".join(f"{counts[status]} {status}" for status in get_args(Status))
    return f"The check {'passed' if report.ok else 'FAILED'}: {tally}."


def skipped(rule: str, reason: str, part: str | None = None) -> Finding:
    """The finding of a rule that could not be judged."""
    return Finding(rule, "skipped", part, None, None, reason)


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    """The findings in the order fail, warn, pass, skipped."""
    order = ("fail", "warn", "pass", "skipped")
    return sorted(findings, key=lambda finding: order.index(finding.status))
