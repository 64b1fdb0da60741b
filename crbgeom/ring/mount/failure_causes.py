"""Which of the user's values a fault comes from, found by trying without each in turn."""

from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from crbgeom.errors import InputError
from crbgeom.findings import Finding, Report
from crbgeom.ring.design.choices import Choices

Check = Callable[[Choices], Report]

_OF_CONTACT = ("interference", "rotation")
# The rules that are not listed here measure one dimension, and name its key themselves.
_OF_MANY_DIMENSIONS = (
    *_OF_CONTACT,
    "thread-engagement",
    "bolt-pattern",
    "screw-access",
    "web",
)
# Longer than the flange and screws of the largest bearing on file.
_LONGEST_RELIEF = 255


def with_causes(report: Report, choices: Choices, check: Check) -> Report:
    """Add the keys that cause them to the failures."""
    unexplained = [each for each in report.failures if each.rule in _OF_MANY_DIMENSIONS]
    if not unexplained:
        return report
    failures_without: dict[str, set[tuple[str, str | None]]] = {}
    for key in choices.shaping_keys():
        with suppress(InputError):
            failures = check(choices.changed({key: None})).failures
            failures_without[key] = {(each.rule, each.part) for each in failures}
    meets = any(each.rule in _OF_CONTACT for each in unexplained)
    relief = _relief_for_head(choices, check) if meets and choices.shaft.head else None

    def explained(failure: Finding) -> Finding:
        fault = failure.rule, failure.part
        keys = [key for key, left in failures_without.items() if fault not in left]
        if not keys or any(key in failure.message for key in keys if "." in key):
            return failure
        cause = _advice(keys)
        if relief and "shaft.head" in keys:
            cause += f" Or keep that head clear of the fixed parts: set shaft.relief to {relief}."
        return replace(failure, message=f"{failure.message} {cause}")

    findings = tuple(explained(each) if each in unexplained else each for each in report.findings)
    return replace(report, findings=findings)


def cause_of_refusal(choices: Choices, make: Callable[[Choices], object]) -> str:
    """The sentence that names the keys for which `make` raises an `InputError`."""

    def works_without(keys: list[str]) -> bool:
        with suppress(InputError):
            make(choices.changed(dict.fromkeys(keys)))
            return True
        return False

    given = choices.shaping_keys()
    if keys := [key for key in given if works_without([key])]:
        return _advice(keys)
    # There are several causes. Take back each key that is not one of them.
    keys = given
    for key in given:
        others = [each for each in keys if each != key]
        keys = others if works_without(others) else keys
    return f"Change {' and '.join(keys)}, or leave them out to have them sized." if keys else ""


def _advice(keys: list[str]) -> str:
    return f"Change {' or '.join(keys)}, or leave it out to have it sized."


def _relief_for_head(choices: Choices, check: Check) -> int | None:
    """The least relief, in whole mm, with which a wide head meets nothing. It is bisected for."""

    def clears(relief: int) -> bool:
        with suppress(InputError):
            report = check(choices.changed({"shaft.relief": relief}))
            return not any(each.rule in _OF_CONTACT for each in report.failures)
        return False

    if not clears(_LONGEST_RELIEF):
        return None
    return bisect_left(range(_LONGEST_RELIEF), True, key=clears)
