"""The findings that a design file accepts, each with the user's reason."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated

from pydantic import BeforeValidator, StringConstraints

from crbgeom.errors import close_to
from crbgeom.findings import Finding
from crbgeom.settings import SettingError, Strict, entries, validated
from crbgeom.text import parse_number
from crbgeom.wording import is_called, number, simplified

KEY = "accept"
# The terminal shows a figure with these decimals, so one that was copied from it is no worse.
_SAME_FIGURE = 0.0005

_Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


def _figure(value: object) -> object:
    """A finding's figure has whatever unit its rule has, so one that is typed is passed over."""
    if isinstance(value, bool):
        raise ValueError("it must be the number that the finding gives")
    words = value.strip().lstrip("Øø⌀").split() if isinstance(value, str) else ()
    return parse_number(words[0]) if words else value


class Acceptance(Strict):
    """One `[[accept]]` entry. A key that is left out matches any finding."""

    rule: _Text
    reason: _Text
    part: _Text | None = None
    joint: _Text | None = None
    measured: Annotated[float, BeforeValidator(_figure)] | None = None

    def __str__(self) -> str:
        where = {"part": self.part, "joint": self.joint}
        return self.rule + "".join(f', {key} "{name}"' for key, name in where.items() if name)


class Acceptances:
    """The entries of one design, which remember whether they have matched anything."""

    def __init__(self, given: object) -> None:
        self._entries = []
        for place, entry in enumerate(entries(given, KEY), 1):
            try:
                self._entries.append(validated(Acceptance, entry))
            except SettingError as error:
                raise SettingError(f"In [[accept]] number {place}, {error}", KEY) from None
        self._unused = list(self._entries)
        self._rules: set[str] = set()  # of the findings so far

    def applied(
        self,
        findings: Iterable[Finding],
        own_names: Mapping[str, Sequence[str]],
        joint_names: Sequence[str] = (),
    ) -> tuple[Finding, ...]:
        """The findings of one joint. `own_names` has what the user's file calls each part."""

        def judged(finding: Finding) -> Finding:
            part = finding.part or ""
            self._rules.add(finding.rule)
            matching = [
                entry
                for entry in self._entries
                if finding.status in ("fail", "warn")
                if simplified(entry.rule).replace(" ", "-") == finding.rule
                if not entry.part or is_called(entry.part, (part, *own_names.get(part, ())))
                if not entry.joint or is_called(entry.joint, joint_names)
            ]
            self._unused = [entry for entry in self._unused if entry not in matching]
            for entry in (entry for entry in matching if not _is_worse(finding, entry.measured)):
                message = f"{finding.message.rstrip('.')}. Accepted: {entry.reason}"
                return replace(finding, status="accepted", message=message, reason=entry.reason)
            for entry in (entry for entry in matching if entry.measured is not None):
                now = "has no such figure now" if finding.measured is None else "is worse now"
                also = f"It was accepted at {number(entry.measured or 0)}, but {now}."
                return replace(finding, message=f"{also} {finding.message}", is_advice=False)
            return finding

        return tuple(map(judged, findings))

    def _hint(self, entry: Acceptance) -> str:
        near = (rule for rule in close_to(entry.rule, self._rules) if rule != entry.rule)
        return "".join(f"Did you mean {rule}? " for rule in near)

    def unmatched(self) -> tuple[Finding, ...]:
        """A warning for each entry that has matched nothing so far."""
        return tuple(
            Finding(
                KEY,
                "warn",
                entry.part,
                None,
                None,
                f"No failure or warning matches the [[accept]] entry for {entry}. "
                f"{self._hint(entry)}Correct the entry, or remove it.",
            )
            for entry in self._unused
        )


def _is_worse(finding: Finding, accepted: float | None) -> bool:
    """Whether the figure has left the range between the accepted one and its limit."""
    if accepted is None:
        return False
    if finding.measured is None:
        return True
    low, high = sorted((accepted, accepted if finding.limit is None else finding.limit))
    return not low - _SAME_FIGURE <= finding.measured <= high + _SAME_FIGURE
