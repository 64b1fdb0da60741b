"""The rule `fit`: whether a seat's tolerance is one that the maker advises."""

from collections.abc import Iterator

from crbgeom.catalog import (
    Fits,
    Ring,
    Side,
    fit_range,
    has_iso286,
    iso286,
    recommended_fits,
    typed_limits,
)
from crbgeom.findings import Finding, Remedy, Status, skipped
from crbgeom.geometry.body import Body
from crbgeom.ring.describe.short_phrases import signed
from crbgeom.ring.joint import Joint
from crbgeom.ring.phrases import change, finding, the
from crbgeom.wording import number


def fit(joint: Joint) -> Iterator[Finding]:
    """Judge the ISO 286 class, or the limits, of the housing's seat and of the shaft's."""
    fits = recommended_fits(joint.ring, joint.rotating, joint.load)
    for side, body in joint.holders():
        if not joint.interface[side].is_seated_in(body):
            yield skipped("fit", f"The {body.name} has no seat or pilot to fit.", body.name)
        elif body.fit is not None:
            yield _judge(joint, side, body, body.fit, fits)
        elif joint.is_sized(body.name) or (body.material and body.material.is_plastic):
            reason = f"The {body.name}'s seat is made with play, and has no ISO class."
            yield skipped("fit", reason, body.name)
        else:
            remedy = Remedy(f"{body.name}.fit", _as_typed(fits.of(side)[0]))
            advice = _advice(joint.ring, side, fits)
            reason = f"{the(body)} has no fit class on record: {advice}; state it with {remedy}."
            yield finding("fit", "skipped", body.name, reason, offers=[remedy])


def _judge(joint: Joint, side: Side, body: Body, given: str, fits: Fits) -> Finding:
    ring, advised = joint.ring, fits.of(side)
    diameter = ring.diameter(side)
    seat, play = f"Ø{number(diameter)} {given}", None
    if has_iso286(diameter):
        lower, upper = iso286(given, diameter)
        play = fit_range(ring, side, given)
        if not typed_limits(given):
            seat += f" ({signed(upper)}/{signed(lower)} µm)"
    else:
        seat += " (its limits are not on file)"
    if play:
        seat += f", giving {_play(*play)}"
    message = f"{the(body)}'s seat is {seat}; {_advice(ring, side, fits)}."
    fix = None
    if not _is_advised(given, advised, diameter):
        fix = change(joint, body.name, "fit", _as_typed(advised[0]))
        message += f" {fits.note}" if fits.note else ""
    status: Status = "warn" if fix else "pass"
    least, where = play and play[0], (diameter / 2, 0.0)
    return finding("fit", status, body.name, message, least, None, where, "µm", fix=fix)


def _is_advised(given: str, advised: tuple[str, ...], diameter: float) -> bool:
    """Where either side is stated as limits, any band inside the advised one will do."""
    if given in advised or not has_iso286(diameter):
        return given in advised
    lower, upper = iso286(given, diameter)
    for each in advised:
        least, most = iso286(each, diameter)
        if (typed_limits(given) or typed_limits(each)) and least <= lower and upper <= most:
            return True
    return False


def _advice(ring: Ring, side: Side, fits: Fits) -> str:
    choices = " or ".join(fits.of(side))
    if not fits.borrowed:
        return f"{ring.maker} advises {choices}"
    return (
        f"no class of {ring.maker}'s is known for it, so {choices} is borrowed from a like bearing"
    )


def _as_typed(fit_class: str) -> str:
    """Limits without their unit, so that they are one word on a command line."""
    return fit_class.split()[0]


def _play(least: float, most: float) -> str:
    if least >= 0:
        return f"{least:g} to {most:g} µm of clearance"
    if most <= 0:
        return f"{abs(most):g} to {-least:g} µm of interference"
    return f"from {-least:g} µm of interference to {most:g} µm of clearance"
