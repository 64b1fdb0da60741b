"""Two bearings on one axis, between the same two links: one joint, which one of them locates."""

from collections.abc import Mapping

from crbgeom.findings import Finding, Report
from crbgeom.wording import with_and

RULE = "pair"


def is_held(report: Report) -> bool:
    """Whether a bearing is held along the axis on both of its rings."""
    own = [each for each in report.findings if each.rule == "retention"]
    return all(each.status in ("pass", "warn") for each in own)


def pair_findings(held: Mapping[str, bool]) -> list[Finding]:
    """The verdict on a pair, given whether each bearing is held on both rings."""
    locating = [name for name, is_so in held.items() if is_so]
    if len(locating) > 1:
        message = (
            f"{with_and(locating)} are each clamped on both rings, so any difference in length "
            "between the two sides loads their rollers. Let one ring of one bearing float, or "
            "match the spacers and the shoulders to the real bearings."
        )
        return [Finding(RULE, "warn", None, None, None, message)]
    # If none is held, `retention` has said why.
    return [
        Finding(RULE, "pass", None, None, None, f"Only {name} locates the joint.")
        for name in locating
    ]
