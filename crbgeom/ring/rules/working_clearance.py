"""The rule `working-clearance`: the bearing's clearance after its fits, at its temperature.

The makers print no limit. The yardstick is the tightest that their own fits give in steel.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from statistics import fmean
from typing import get_args

from crbgeom.catalog import SIDES, Load, Ring, Side, has_iso286, iso286, recommended_fits
from crbgeom.catalog.accuracy import clearance, diameter_tolerance
from crbgeom.catalog.fits import play_between
from crbgeom.catalog.order import family_of
from crbgeom.findings import Finding, Status, skipped
from crbgeom.geometry.body import Body
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.plane import along_r, slack
from crbgeom.rating.clearance_loss import MOST_SHARE_IN_STEEL, ROOM_TEMPERATURE, SeatFit
from crbgeom.ring.describe.short_phrases import span
from crbgeom.ring.design.sides import HOLDER, outward
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.phrases import bearing, called, finding, the
from crbgeom.unit_factors import MICRONS_PER_MM

_RULE = "working-clearance"
# Our allowance beyond the makers' fits, in µm, so that a few degrees of cold raise no alarm.
_ALLOWANCE = 5.0
# A ring that takes no interference is allowed only what cannot be measured, in µm.
_UNMEASURABLE = 1.0
# A thinner wall than this, in mm, is taken as this thick. Other rules report it.
_THINNEST_WALL = 0.1


@dataclass(frozen=True)
class _Conditions:
    """The seats that were given, and what had to be assumed about the joint."""

    seats: tuple[SeatFit, ...]
    temperature: float
    unknown: tuple[str, ...]

    def loss(self, seat: SeatFit) -> tuple[float, float, float]:
        """The clearance that one seat takes with the tightest, a middle and the loosest fit."""
        least, most = seat.play_at(self.temperature)
        return seat.loss(least), seat.loss((least + most) / 2), seat.loss(most)

    @property
    def when(self) -> str:
        return f"At {self.temperature:g} °C"


def working_clearance(joint: Joint) -> Iterator[Finding]:
    """Judge the preload that the seats put on the bearing, and seats that come loose."""
    if not joint.holders():
        return
    if not all(has_iso286(joint.ring.diameter(side)) for side in SIDES):
        yield skipped(_RULE, "The limits of the fits are not on file for a ring of this size.")
        return
    conditions = _conditions(joint)
    faults = [*_forbidden_interference(joint, conditions), *_loose_seats(joint, conditions)]
    yield from faults
    if any(fault.status == "fail" for fault in faults):
        return
    preload = _preload(joint, conditions)
    if preload.status == "pass" and conditions.unknown:
        yield skipped(_RULE, f"This needs {', and '.join(conditions.unknown)}.")
    else:
        yield preload


def _conditions(joint: Joint) -> _Conditions:
    ring, loads = joint.ring, joint.choices.loads
    temperature = ROOM_TEMPERATURE if not loads or loads.temperature is None else loads.temperature
    advised = recommended_fits(ring, joint.rotating, joint.load)
    seats, unknown = [], []
    for side in OUTER_FIRST:
        name, body = HOLDER[side], joint.holder(side)
        if body is None:
            unknown.append(the(name))
            continue
        wall = joint.interface[side].seat(body)
        if wall is None or not joint.interface[side].is_seated_in(body):
            continue
        looser = outward(side) * (2 * wall.r - ring.diameter(side))
        if looser < -2 * slack(body):
            unknown.append(f"a seat in {the(name)} that the ring fits")
            continue
        looser = looser if looser > 2 * slack(body) else 0.0
        fit_class = body.fit
        if fit_class is None and not looser and not joint.is_sized(name):
            unknown.append(f"{name}.fit")
            fit_class = advised.of(side)[0]
        if body.material is None and temperature != ROOM_TEMPERATURE:
            unknown.append(f"{name}.material")
        least, most = _play(ring, side, fit_class)
        play = least + looser * MICRONS_PER_MM, most + looser * MICRONS_PER_MM
        far = _far_diameter(ring, side, body, (wall.low + wall.high) / 2)
        seats.append(SeatFit(ring, side, body.material or STEEL, far, play))
    return _Conditions(tuple(seats), temperature, tuple(unknown))


def _play(ring: Ring, side: Side, fit_class: str | None) -> tuple[float, float]:
    """The least and greatest play on a seat. What has no known tolerance is taken as exact."""
    seat = iso286(fit_class, ring.diameter(side)) if fit_class else (0.0, 0.0)
    return play_between(side, diameter_tolerance(ring, side) or (0.0, 0.0), seat)


def _far_diameter(ring: Ring, side: Side, body: Body, z: float) -> float:
    """The housing's outside or the shaft's bore, at the level of the seat."""
    seat = ring.diameter(side)
    diameters = [2 * r for run in along_r(body.swept, z) for r in run]
    if side == "outer":
        return max([seat + 2 * _THINNEST_WALL, *diameters])
    return min([seat - 2 * _THINNEST_WALL, *diameters])


def _makers_play(ring: Ring, side: Side) -> tuple[float, float]:
    """The least and greatest play that any of the maker's fits for this ring gives."""
    plays = [
        _play(ring, side, fit_class)
        for rotating, load in product(SIDES, get_args(Load))
        for fit_class in recommended_fits(ring, rotating, load).of(side)
    ]
    return min(least for least, _ in plays), max(most for _, most in plays)


def _as_delivered(ring: Ring) -> tuple[str, float, float] | None:
    """The clearance's code and range. At 45° an axial clearance equals the radial one."""
    code = ring.clearance or family_of(ring).usual_clearance or "C0"
    found = clearance(ring, code)
    if found is None or found.kind == "starting_torque":
        return None
    return code, found.least, found.most


def _preload(joint: Joint, conditions: _Conditions) -> Finding:
    ring = joint.ring
    delivered = _as_delivered(ring)
    code, least, most = delivered or ("", 0.0, 0.0)
    losses = [conditions.loss(seat) for seat in conditions.seats]
    most_lost, usually_lost, least_lost = (sum(each[i] for each in losses) for i in range(3))
    by_maker = sum(max(0.0, -_makers_play(ring, side)[0]) for side in SIDES)
    limit = min(0.0, least - MOST_SHARE_IN_STEEL * by_maker) - _ALLOWANCE
    tightest, usual = least - most_lost, fmean((least, most)) - usually_lost

    message = f"{conditions.when} the seats take {_range(least_lost, most_lost)} µm"
    if delivered:
        left = span((round(tightest), round(most - least_lost)))
        message += f" from the clearance of {span((least, most))} µm ({code}), and leave {left} µm."
    else:
        message += " from the bearing's clearance, which is not on file."
    worst = max(conditions.seats, key=lambda seat: conditions.loss(seat)[0], default=None)
    part = HOLDER[worst.side] if worst else "bearing"
    status: Status = "pass"
    if worst and tightest < limit:
        status = "fail" if usual < limit else "warn"
        which = "A typical bearing" if status == "fail" else "The tightest bearing"
        message += (
            f" {which} is then preloaded more than the advised fits allow in steel, "
            f"and will run stiff and wear fast. {_looser(worst, conditions)}"
        )
    elif family_of(ring).no_interference and most_lost > 0:
        message += " This ring takes no interference: match the seats to it."
    where = (ring.diameter(worst.side) / 2, 0.0) if worst else None
    measured, bound = (round(tightest, 1), round(limit, 1)) if delivered else (None, None)
    return finding(_RULE, status, part, message, measured, bound, where, "µm")


def _forbidden_interference(joint: Joint, conditions: _Conditions) -> Iterator[Finding]:
    """The maker's own classes can interfere a little, so only what goes beyond them fails."""
    ring = joint.ring
    if not family_of(ring).no_interference:
        return
    for seat in conditions.seats:
        least, _ = seat.play_at(conditions.temperature)
        if least < min(0.0, _makers_play(ring, seat.side)[0]) - _UNMEASURABLE:
            name = HOLDER[seat.side]
            message = (
                f"{conditions.when} {called(joint, name)} has up to {-least:.0f} µm of "
                f"interference, but {bearing(joint)} takes none. {_looser(seat, conditions)}"
            )
            where = (ring.diameter(seat.side) / 2, 0.0)
            yield finding(_RULE, "fail", name, message, round(least, 1), 0, where, "µm")


def _loose_seats(joint: Joint, conditions: _Conditions) -> Iterator[Finding]:
    """Warn where heat or cold alone opens a seat by more than its own or the maker's play."""
    for seat in conditions.seats:
        limit = max(_makers_play(joint.ring, seat.side)[1], seat.play[1], _ALLOWANCE)
        if seat.growth(conditions.temperature) <= limit:
            continue
        least, most = seat.play_at(conditions.temperature)
        name = HOLDER[seat.side]
        message = (
            f"{conditions.when} the {seat.material.name} {name} is {_range(least, most)} µm loose "
            f"on its ring, against at most {max(seat.play[1], 0):.0f} µm at 20 °C. It then neither "
            f"centres the ring nor keeps it round. Make {called(joint, name)} of steel."
        )
        where = (joint.ring.diameter(seat.side) / 2, 0.0)
        yield finding(_RULE, "warn", name, message, round(most, 1), limit, where, "µm")


def _looser(seat: SeatFit, conditions: _Conditions) -> str:
    name = HOLDER[seat.side]
    shrinkage = -seat.growth(conditions.temperature)
    if shrinkage > _UNMEASURABLE:
        return (
            f"The {seat.material.name} {name} is {shrinkage:.0f} µm tighter than at "
            f"{ROOM_TEMPERATURE:g} °C: make it of steel, or give it that much play."
        )
    return f"Choose a looser {name}.fit."


def _range(least: float, most: float) -> str:
    low, high = round(least), round(most)
    return str(high) if low == high else f"{low} to {high}"
