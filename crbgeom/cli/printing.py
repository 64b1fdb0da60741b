"""Results on the terminal."""

import codecs
import io
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from crbgeom.findings import JointReport, Report, verdict, worst_first
from crbgeom.jobs import Built
from crbgeom.wording import Aside, number, with_and

_LABELS = {
    "pass": "pass",
    "warn": "WARN",
    "fail": "FAIL",
    "skipped": "skip",
    "accepted": "accepted",
}
_SPELLINGS = {"Ø": "dia ", "µ": "u", "°": " deg ", "·": " ", "±": "+/-", "×": "x"}


def spell_out_missing_signs() -> None:
    """Print Ø and µ as words where the output's encoding lacks them, as in a C locale."""
    codecs.register_error("crbgeom", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="crbgeom")


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    return "".join(_SPELLINGS.get(sign, "?") for sign in signs), error.end


def print_json(value: object) -> None:
    """Print one JSON value. Paths become text."""
    print(json.dumps(value, indent=2, allow_nan=False, default=str))


def print_notes(notes: Iterable[str]) -> None:
    """Print remarks on stderr, so that they stay out of a table that is piped on."""
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print rows in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def print_report(title: str, report: Report, verbose: bool, *, by_joint: bool = False) -> None:
    """The failures, the warnings and the verdict; if `verbose`, every finding and note."""
    print(title)
    if by_joint:
        print_table([_joint_line(joint) for joint in report.joints])
    findings = worst_first(report.findings) if verbose else report.faults
    # Under --strict, advice fails the check, so it is printed in full.
    advice = [] if verbose or report.strict else [each for each in findings if each.is_advice]
    shown = [each for each in findings if each not in advice]
    if by_joint and shown:
        print()
    print_table(
        [
            (_LABELS[each.status], *[each.joint or ""] * by_joint, each.rule, each.message)
            for each in shown
        ]
    )
    for note in report.notes:
        if verbose or not isinstance(note, Aside):
            print(f"note: {note}")
    for figures in filter(None, (report.mass, report.tilt)):
        print(figures)
    if not report.findings:
        return
    closing = [verdict(report)]
    if advice:
        rules = list(dict.fromkeys(each.rule for each in advice))
        closing.append(f"There is advice on {with_and(rules)}.")
    print(*closing, *([] if verbose else ["Add --verbose to see it all."]))


def _joint_line(joint: JointReport) -> tuple[str, ...]:
    warns = any(each.status == "warn" and not each.is_advice for each in joint.findings)
    status = "fail" if not joint.ok else "warn" if warns else "pass"
    bearings = " and ".join((joint.bearing, *joint.paired_with))
    count = len(joint.candidates)
    taken = f"(taken first of {count} rings that fit)" if count > 1 else ""
    centre = ", ".join(number(each, 1) for each in joint.centre or ())
    return _LABELS[status], joint.name, bearings, f"at ({centre})", taken


def print_files(files: Mapping[str, Path]) -> None:
    """Name each file that was written."""
    for path in files.values():
        print(f"wrote {path}")


def print_built(built: Built) -> None:
    """The files that were written and removed, and any that need the user's attention."""
    print_files(built.files)
    for path in built.removed:
        print(f"removed the outdated {path}")
    for warning in built.warnings:
        print(f"warning: {warning}")
