"""Results on the terminal."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from crbgeom.checks.findings import Report

_LABELS = {"pass": "pass", "warn": "WARN", "fail": "FAIL", "skipped": "skip"}


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False, default=str))


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def print_report(order_code: str, report: Report) -> None:
    """What needs attention comes last, where the eye lands."""
    print(order_code)
    for note in report.notes:
        print(f"note: {note}")
    if not report.findings:
        return
    order = ("pass", "skipped", "warn", "fail")
    findings = sorted(report.findings, key=lambda finding: order.index(finding.status))
    print_table([(_LABELS[each.status], each.rule, each.message) for each in findings])
    counts = Counter(finding.status for finding in findings)
    print(
        f"The check {'passed' if report.ok else 'FAILED'}: {counts['pass']} pass, "
        f"{counts['warn']} warn, {counts['fail']} fail, {counts['skipped']} skipped."
    )


def print_files(files: Mapping[str, Path]) -> None:
    for path in files.values():
        print(f"wrote {path}")
