"""The result of a check: findings, and the report that holds them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any, Literal, get_args

from crbgeom.joint_figures import JointMass, JointTilt
from crbgeom.wording import html_table

Status = Literal["pass", "warn", "fail", "skipped", "accepted"]


_BODY_KEYS = ("ignore", "with_inner", "with_outer")


@dataclass(frozen=True)
class Remedy:
    """A value that the user can give to settle a finding. In a message it reads as its flag."""

    key: str  # a design key such as "housing.material", or "seats.housing"
    value: str  # as it is typed in a shell

    def __str__(self) -> str:
        group, _, name = self.key.rpartition(".")
        if self.key in _BODY_KEYS:
            return f"--{self.key.replace('_', '-')} {self.value}"
        if group == "seats":
            return f"--seat {name}={self.value}"
        return f"--set {self.key}={self.value}"

    @property
    def in_python(self) -> str:
        """The same as a keyword of `crbgeom.mount` or of `Mount.check`."""
        group, _, name = self.key.rpartition(".")
        is_bare = self.value.isdecimal() or self.value.startswith(('"', "["))
        value = self.value if is_bare else f'"{self.value}"'
        return f'{group}={{"{name}": {value}}}' if group else f"{name}={value}"


@dataclass(frozen=True)
class Resize(Remedy):
    """A size to change: by its design key in a generated part, and in CAD in the user's own."""

    sentence: str

    def __str__(self) -> str:
        return self.sentence

    @property
    def in_python(self) -> str:
        return self.sentence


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
    # The next two decide how it is shown, and are not in the JSON.
    remedies: tuple[Remedy, ...] = field(default=(), repr=False, compare=False)
    # Advice is a warning that nearly every design gets, so the terminal only counts it.
    is_advice: bool = field(default=False, repr=False, compare=False)
    joint: str | None = None  # its joint's name, where one check covers several
    reason: str | None = None  # why the user accepted it

    def to_dict(self) -> dict[str, Any]:
        """The finding as `--json` prints it."""
        shown = {each.name: getattr(self, each.name) for each in fields(self) if each.repr}
        return shown | {"bodies": list(self.bodies)}


@dataclass(frozen=True)
class JointReport:
    """One joint of a check. Its place is in the file's frame, and None if there is no one file."""

    name: str
    bearing: str  # the maker and the designation that it was judged by
    candidates: tuple[str, ...]  # every ring that it could be, with that one first
    centre: tuple[float, float, float] | None
    axis: tuple[float, float, float] | None
    ok: bool
    findings: tuple[Finding, ...]
    file: str | None = None  # the target that it is from
    paired_with: tuple[str, ...] = ()  # its other bearings, on the same axis

    def to_dict(self) -> dict[str, Any]:
        """The joint as `--json` prints it."""
        plain = {key: list(v) if isinstance(v, tuple) else v for key, v in vars(self).items()}
        return plain | {"findings": [each.to_dict() for each in self.findings]}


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
    joints: tuple[JointReport, ...] = ()  # from `crbgeom.check`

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
        lines = [f"{each.status} {_rule_at(each)}: {_in_python(each)}" for each in self.faults]
        return "\n".join([*lines, verdict(self)])

    def _repr_html_(self) -> str:
        rows = [
            (each.status, _rule_at(each), each.part or "", _in_python(each)) for each in self.faults
        ]
        heading = [("status", "rule", "part", "finding")] if rows else []
        return html_table(verdict(self), [*heading, *rows], self.notes)

    def to_dict(self) -> dict[str, Any]:
        """The value that `--json` prints."""
        return {
            "ok": self.ok,
            "findings": [each.to_dict() for each in self.findings],
            "notes": list(self.notes),
            "ignored": list(self.ignored),
            "mass": self.mass.to_dict() if self.mass else None,
            "tilt": self.tilt.to_dict() if self.tilt else None,
            "dimensions": self.dimensions,
            "joints": [each.to_dict() for each in self.joints],
        }


class CheckFailed(Exception):
    """An export was refused. `report` says why; `files` holds the HTML report, if asked for."""

    def __init__(self, report: Report, files: dict[str, Any] | None = None) -> None:
        super().__init__(report, files)
        self.report = report
        self.files = files or {}

    def __str__(self) -> str:
        return "\n".join(f"{each.rule}: {_in_python(each)}" for each in self.report.failures)


def _rule_at(finding: Finding) -> str:
    return f"{finding.rule} at {finding.joint}" if finding.joint else finding.rule


def _in_python(finding: Finding) -> str:
    """The message, with each flag worded as a keyword."""
    message = finding.message
    for remedy in sorted(finding.remedies, key=lambda each: -len(each.value)):
        message = message.replace(str(remedy), remedy.in_python)
    return message


def verdict(report: Report) -> str:
    """One line: whether the check passed, and how many findings have each status."""
    counts = Counter(finding.status for finding in report.findings)
    shown = (status for status in get_args(Status) if counts[status] or status != "accepted")
    tally = ", ".join(f"{counts[status]} {status}" for status in shown)
    return f"The check {'passed' if report.ok else 'FAILED'}: {tally}."


def skipped(rule: str, reason: str, part: str | None = None) -> Finding:
    """The finding of a rule that could not be judged."""
    return Finding(rule, "skipped", part, None, None, reason)


def worst_first(findings: Iterable[Finding]) -> list[Finding]:
    """The findings in the order fail, warn, accepted, pass, skipped."""
    order = ("fail", "warn", "accepted", "pass", "skipped")
    return sorted(findings, key=lambda finding: order.index(finding.status))
