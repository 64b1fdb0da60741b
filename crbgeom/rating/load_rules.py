"""Rules on the loads that a ring or a table carries."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from crbgeom.catalog import Ring
from crbgeom.catalog.table_record import Table
from crbgeom.findings import Finding, Status
from crbgeom.joint_figures import ARCMIN_PER_RADIAN, arcminutes
from crbgeom.rating.guides import (
    HIGH_SPEED,
    RING_GUIDES,
    SMALL_STROKE,
    SMALL_SWING,
    TABLE_FASTER_FW,
    TABLE_GUIDE,
    TABLE_LIMITS,
    TABLE_SLOW_SPEED,
    TABLE_TOP_SPEED,
    Guide,
    RunningLimits,
    has_shock,
    running_limits,
)
from crbgeom.rating.loads import Duty, Loads, TableLoads
from crbgeom.rating.results import Rating, Result, TableRating, figure, finite
from crbgeom.rating.ring_life import rate_ring
from crbgeom.rating.table_life import rate_table
from crbgeom.unit_factors import MM_PER_METRE

_FIX = "Choose a larger size, or reduce the load."

R = TypeVar("R", bound=Result)


def ring_load_findings(ring: Ring, loads: Loads, *, shock: bool = False) -> list[Finding]:
    """Judge a ring's loads. `shock`, like a large load factor, applies the guide for shock."""
    return list(judge_ring(ring, loads, rate_ring(ring, loads), shock))


def table_load_findings(table: Table, loads: TableLoads, *, shock: bool = False) -> list[Finding]:
    """Judge a linear table's loads."""
    return list(judge_table(table, loads, rate_table(table, loads), shock))


def judge_ring(ring: Ring, loads: Loads, rating: Rating, shock: bool = False) -> Iterator[Finding]:
    """The findings for a ring that has already been rated."""
    guide, maker = RING_GUIDES[ring.rules], ring.rules
    what = "The static safety factor"
    yield _safety("static-safety", what, rating.fs, "C0", loads, guide, maker, shock)
    yield _life(rating, rating.L10m, "revolutions", loads)
    if loads.mean_rpm:
        yield _speed(ring, loads.mean_rpm)
    if loads.swing:
        yield _fretting("swing", loads.swing, SMALL_SWING, "deg", maker)
    if loads.temperature is not None:
        yield _temperature(loads.temperature, running_limits(ring))


def judge_table(
    table: Table, loads: TableLoads, rating: TableRating, shock: bool = False
) -> Iterator[Finding]:
    """The findings for a linear table that has already been rated."""
    for rule, load, factor, symbol in (
        ("static-safety", "the force", rating.fs_force, "C0"),
        ("moment-a", "the pitching moment", rating.fs_MA, "MA"),
        ("moment-b", "the yawing moment", rating.fs_MB, "MB"),
        ("moment-c", "the rolling moment", rating.fs_MC, "MC"),
    ):
        what = f"The static safety factor against {load}"
        yield _safety(rule, what, factor, symbol, loads, TABLE_GUIDE, table.maker, shock)
    yield _table_life(rating, loads)
    if loads.stroke:
        yield _stroke(table, loads.stroke)
    if loads.stroke and loads.cycles:
        yield _table_speed(table, loads.stroke, loads.cycles, loads.fw)
    if loads.temperature is not None:
        yield _temperature(loads.temperature, TABLE_LIMITS)


def _finding(
    rule: str, status: Status, measured: float | None, limit: float | None, unit: str, message: str
) -> Finding:
    return Finding(rule, status, "bearing", finite(measured), limit, message, unit)


def _safety(
    rule: str,
    what: str,
    factor: float | None,
    symbol: str,
    duty: Duty,
    guide: Guide,
    maker: str,
    shock: bool,
) -> Finding:
    if factor is None:
        return _unknown(rule, f"{what} is not known: the catalogue has no {symbol} for this size.")
    shock = shock or has_shock(duty)
    least = guide.least_safety(shock)
    # The most serious comes first. The user's own factor replaces the maker's advice.
    limits: list[tuple[Status, float | None, str]] = [
        ("fail", duty.safety, "the {:g} required"),
        ("fail", 1, "{:g}, so the load dents the raceways"),
        ("warn", least, f"{maker}'s guide of {{:g}} for {'shock' if shock else 'a normal load'}"),
        (
            "warn",
            None if duty.safety else guide.advised_safety,
            f"the {{:g}} that {maker} recommends for the sake of life",
        ),
    ]
    for status, limit, words in limits:
        if limit and factor < limit:
            message = f"{what} is {figure(factor)}, under {words.format(limit)}. {_FIX}"
            return _finding(rule, status, factor, limit, "", message)
    highest, words = max((limit, words) for _, limit, words in limits if limit)
    message = f"{what} is {figure(factor)}, and meets {words.format(highest)}."
    return _finding(rule, "pass", factor, highest, "", message)


def _unknown(rule: str, message: str) -> Finding:
    return _finding(rule, "skipped", None, None, "", message)


def _life(rating: Result, distance: float | None, unit: str, duty: Duty) -> Finding:
    if distance is None:
        return _unknown("life", "The life is not known: the catalogue has no C for this size.")
    hours = rating.hours
    reached = figure(distance, unit) if hours is None else figure(hours, "h")
    said = f"The modified life is {reached}"
    if duty.hours is None or hours is None:
        message = f"{said}. Set loads.hours to have it judged."
        return _finding("life", "skipped", hours, None, "h", message)
    required = f"the {figure(duty.hours, 'h')} required"
    if hours < duty.hours:
        return _finding("life", "fail", hours, duty.hours, "h", f"{said}, under {required}. {_FIX}")
    return _finding("life", "pass", hours, duty.hours, "h", f"{said}, and meets {required}.")


def _table_life(rating: TableRating, loads: TableLoads) -> Finding:
    by_force = _life(rating, rating.L10m, "km", loads)
    if not any(loads.moments) or by_force.status == "fail" or rating.C is None:
        return by_force
    ask = (
        f"{rating.maker}'s formula leaves moments out: ask {rating.maker} for the life under them."
    )
    if rating.L10m is None:
        return _unknown("life", f"The life is not known. {ask}")
    message = f"By the force alone the modified life is {figure(rating.L10m, 'km')}. {ask}"
    return _finding("life", "warn", rating.hours, loads.hours, "h", message)


def _speed(ring: Ring, rpm: float) -> Finding:
    limits = running_limits(ring)
    maker, product = limits.maker, limits.speed or HIGH_SPEED
    limit = product / ((ring.d + ring.D) / 2)
    figures = f"{figure(limit, 'rpm')} (mean diameter times rpm of {product:,.0f})"
    if limits.speed:
        rule, fix = f"{maker}'s limit of {figures}", "Turn slower, or choose a smaller diameter."
    else:
        rule = f"{figures}, which is HIWIN's limit: {maker} prints none"
        fix = f"{maker} cautions that continuous high speed may overheat it. Ask {ring.maker}."
    said = f"The speed of {figure(rpm, 'rpm')} is"
    if rpm > limit:
        return _finding("speed", "warn", rpm, limit, "rpm", f"{said} over {rule}. {fix}")
    return _finding("speed", "pass", rpm, limit, "rpm", f"{said} within {rule}.")


def _table_speed(table: Table, stroke: float, cycles: float, fw: float) -> Finding:
    speed, maker = 2 * stroke * cycles / 60 / MM_PER_METRE, table.maker
    said = f"The mean speed of {figure(speed, 'm/s')} is"
    status: Status = "warn"
    limit = TABLE_TOP_SPEED
    if speed > limit:
        verdict = (
            f"over {limit:g} m/s, where {maker}'s load factors end. Move slower, or ask {maker}"
        )
    elif speed > TABLE_SLOW_SPEED and fw < TABLE_FASTER_FW:
        limit = TABLE_SLOW_SPEED
        verdict = (
            f"over {limit:g} m/s, for which {maker} gives a load factor of {TABLE_FASTER_FW:g} "
            "to 1.5. Give that as fw"
        )
    else:
        status, verdict = "pass", f"within the {limit:g} m/s that {maker}'s load factors cover"
    return _finding("speed", status, speed, limit, "m/s", f"{said} {verdict}.")


def _fretting(rule: str, movement: float, small: float, unit: str, maker: str) -> Finding:
    said = f"A {rule} of {movement:g} {unit}"
    ours = f"{small:g} {unit} is crbgeom's figure; {maker} gives none"
    if movement < small:
        message = (
            f"{said} is small ({ours}). It may form no oil film and cause fretting: ask {maker}."
        )
        return _finding(rule, "warn", movement, small, unit, message)
    return _finding(rule, "pass", movement, small, unit, f"{said} is not small ({ours}).")


def _stroke(table: Table, stroke: float) -> Finding:
    said, most = f"A stroke of {stroke:g} mm", f"the {table.stroke:g} mm that {table.name} travels"
    if stroke > table.stroke:
        message = f"{said} is over {most}. Choose a longer table."
        return _finding("stroke", "fail", stroke, table.stroke, "mm", message)
    if stroke < SMALL_STROKE:
        return _fretting("stroke", stroke, SMALL_STROKE, "mm", table.maker)
    return _finding("stroke", "pass", stroke, table.stroke, "mm", f"{said} is within {most}.")


def _temperature(degrees: float, limits: RunningLimits) -> Finding:
    status: Status = "warn"
    limit, maker = limits.hottest, limits.maker
    if degrees > limit:
        verdict = f"over {maker}'s {limit:g} °C. Ask {maker}, and give the temperature factor as ft"
    elif limits.coldest is not None and degrees < limits.coldest:
        limit = limits.coldest
        verdict = f"under {maker}'s {limit:g} °C. Ask {maker}"
    else:
        status, verdict = "pass", f"within {maker}'s limit of {limit:g} °C"
    message = f"The temperature of {degrees:g} °C is {verdict}."
    return _finding("temperature", status, degrees, limit, "°C", message)


def judged(rating: R, duty: Duty, findings: Iterable[Finding]) -> R:
    """The rating, with its warnings and whether it meets the requirements in `duty`."""
    findings = list(findings)
    warnings = [each.message for each in findings if _needs_attention(each, rating)]
    asked = [(duty.hours, rating.hours), (duty.safety, rating.fs)]
    verdicts = [reached is not None and reached >= wanted for wanted, reached in asked if wanted]
    if isinstance(rating, Rating) and isinstance(duty, Loads) and duty.max_tilt:
        stiff = rating.tilt is not None and rating.tilt * ARCMIN_PER_RADIAN <= duty.max_tilt
        verdicts.append(stiff)
        if not stiff:
            warnings.append(
                f"The bearing's own tilt is {arcminutes(rating.tilt)}, and at most "
                f"{duty.max_tilt:g} arcmin is allowed. Order less clearance, or a larger size."
            )
    failed = any(each.status == "fail" for each in findings)
    meets = all(verdicts) and not failed if verdicts else None
    return replace(rating, warnings=tuple(warnings), meets=meets)


def _needs_attention(finding: Finding, rating: Result) -> bool:
    if (finding.rule, finding.status) == ("life", "skipped"):
        # A life that is known was skipped only because no life was required.
        return rating.L10m is None
    return finding.status != "pass"
