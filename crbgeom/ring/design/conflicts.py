"""Refusing design keys that do not go with the ring or with each other.

Such a key would otherwise be ignored in silence.
"""

from collections.abc import Iterable

from crbgeom.catalog import SIDES, Ring, Side
from crbgeom.catalog.robot_flanges import robot_flange
from crbgeom.errors import InputError
from crbgeom.ring.design.choices import (
    SQUARE_FOOT_SCREWS,
    Choices,
    FootShape,
    ScrewChoices,
    is_plastic,
)
from crbgeom.ring.design.clamping import LEAST_PINCH, MOST_PINCH
from crbgeom.ring.design.sides import FLANGE, HOLDER

# The housing's keys that mean nothing for each shape of foot.
_NOT_FOR_FOOT: dict[FootShape, tuple[str, ...]] = {
    "round": ("foot_width", "foot_spacing"),
    "square": ("foot_diameter", "foot_pcd"),
    "none": ("foot_diameter", "foot_thickness", "foot_width", "foot_spacing"),
}
_SET_BY_ROBOT_FLANGE = ("head", "load_screws", "load_screw", "load_pcd", "pilot", "pilot_depth")


def refuse_conflicts(ring: Ring, choices: Choices) -> None:
    """Raise an `InputError` that names the keys, if any of them conflict."""
    for side in SIDES:
        _screw_keys(ring, choices, side)
        _seat_keys(choices, side)
        _thread_keys(choices, side)
        _ground_step(choices, side)
    _shared_thread_keys(choices)
    _foot_keys(choices)
    _robot_flange_keys(choices)


def _first_given(part: ScrewChoices, keys: Iterable[str]) -> str | None:
    return next((key for key in keys if getattr(part, key) is not None), None)


def _screw_keys(ring: Ring, choices: Choices, side: Side) -> None:
    holder, flange = HOLDER[side], FLANGE[side]
    if ring.mounting == "bolted" and getattr(choices, flange).model_fields_set:
        raise InputError(
            f"{ring.name} is bolted through its own holes and has no {flange}. "
            f"Remove those keys; its screws are set under {holder}."
        )
    key = _first_given(choices.holder(side), sorted(ScrewChoices.model_fields))
    if ring.mounting == "clamped" and key:
        raise InputError(
            f"{holder}.{key} is for bearings with mounting holes. "
            f"For {ring.name}, set {flange}.{key}."
        )


def _seat_keys(choices: Choices, side: Side) -> None:
    part, given = HOLDER[side], choices.holder(side)
    if given.play and given.play < 0 and not is_plastic(given.material):
        raise InputError(
            f"A negative play is for a plastic that yields, and the {part} is not one. "
            f"Set {part}.material, or give a metal seat its {part}.fit."
        )
    if given.play and given.seat:
        raise InputError(f"{part}.play and {part}.seat both set the seat's diameter. Keep one.")
    if given.play and given.fit:
        raise InputError(
            f"{part}.play and {part}.fit conflict: a seat with play has no ISO class. Keep one."
        )
    if given.pilot == 0 and given.pilot_depth:
        raise InputError(f"{part}.pilot = 0 leaves the pilot out. Remove {part}.pilot_depth.")


def _thread_keys(choices: Choices, side: Side) -> None:
    part, given = HOLDER[side], choices.holder(side)
    if given.threads in ("inserts", "nuts") and not is_plastic(given.material):
        raise InputError(
            f'{part}.threads = "{given.threads}" is for printed parts, but {part}.material is '
            f"{given.material or 'steel'}. Set a plastic such as PLA, or remove threads."
        )
    if getattr(choices, part).insert_hole and given.threads != "inserts":
        raise InputError(f'{part}.insert_hole needs {part}.threads = "inserts". Set that too.')


def _shared_thread_keys(choices: Choices) -> None:
    is_printed = any(is_plastic(choices.holder(side).material) for side in SIDES)
    if choices.threads in ("inserts", "nuts") and not is_printed:
        raise InputError(
            f'threads = "{choices.threads}" is for printed parts, but no material is a plastic. '
            "Set material to one, such as PLA, or remove threads."
        )
    if choices.insert_hole and all(choices.holder(side).threads != "inserts" for side in SIDES):
        raise InputError('insert_hole needs threads = "inserts". Set that too.')


def _ground_step(choices: Choices, side: Side) -> None:
    flange, given = FLANGE[side], choices.flange(side)
    if not given.ground_step:
        return
    if is_plastic(given.material):
        raise InputError(
            f"{flange}.ground_step is for metal, but {flange}.material is {given.material}. "
            "Change one of them."
        )
    if given.gap is not None and not LEAST_PINCH <= given.gap <= MOST_PINCH:
        raise InputError(
            f"With {flange}.ground_step, {flange}.gap is the pinch, from {LEAST_PINCH} to "
            f"{MOST_PINCH}. Change the gap, or remove one of the two."
        )


def _foot_keys(choices: Choices) -> None:
    given = choices.housing
    if key := _first_given(given, _NOT_FOR_FOOT[given.foot]):
        shapes = [f'"{shape}"' for shape, keys in _NOT_FOR_FOOT.items() if key not in keys]
        raise InputError(
            f'housing.{key} does not go with housing.foot = "{given.foot}". '
            f"Remove it, or set housing.foot to {' or '.join(shapes)}."
        )
    if given.foot == "square" and given.foot_screws not in (None, SQUARE_FOOT_SCREWS):
        raise InputError(
            f'housing.foot = "square" has {SQUARE_FOOT_SCREWS} screws, one in each corner. '
            'Remove housing.foot_screws, or set housing.foot to "round".'
        )


def _robot_flange_keys(choices: Choices) -> None:
    given = choices.shaft
    if given.flange is None:
        return
    if key := _first_given(given, _SET_BY_ROBOT_FLANGE):
        raise InputError(
            f'shaft.flange = "{given.flange}" already sets shaft.{key}. Remove one of the two.'
        )
    centring = robot_flange(given.flange).centring
    if given.bore and given.bore > centring:
        raise InputError(
            f'shaft.bore = {given.bore:g} is wider than the centring bore of shaft.flange = "'
            f'{given.flange}". Set it to at most {centring:g}, or choose a larger flange.'
        )
