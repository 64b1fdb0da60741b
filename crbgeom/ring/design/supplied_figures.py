"""The shoulders and holes that the user supplies, for a ring whose maker prints none."""

import math

from crbgeom.catalog import SIDES, BoltCircle, Ring, Side, screw_size
from crbgeom.errors import InputError
from crbgeom.geometry.practice import ligament
from crbgeom.ring.design.choices import Choices, RingFigures


def completed(ring: Ring, choices: Choices) -> Ring:
    """The ring with the shoulders and holes that a mount needs."""
    supplied = {"outer": choices.outer_ring, "inner": choices.inner_ring}
    if not ring.envelope_only:
        if side := next((side for side in SIDES if supplied[side]), None):
            raise InputError(
                f"{side}_ring is for bearings whose holes are not published, but those of "
                f"{ring.maker} {ring.name} are. Remove it, or describe your bearing in --catalog."
            )
        return ring
    if ring.ds and ring.Dh and not any(supplied.values()):
        return ring  # They were measured from the vendor's model.
    if not (choices.outer_ring and choices.inner_ring):
        raise _figures_missing(ring)
    return ring.model_copy(
        update={
            "Dh": choices.outer_ring.shoulder,
            "ds": choices.inner_ring.shoulder,
            "outer_holes": _holes(ring, "outer", choices.outer_ring),
            "inner_holes": _holes(ring, "inner", choices.inner_ring),
        }
    )


def _figures_missing(ring: Ring) -> InputError:
    if ring.inner_holes and ring.outer_holes:
        return InputError(
            f"The shoulders of {ring.maker} {ring.name} are not on file, nor which ring is tapped, "
            "so a mount needs them from its drawing. Set shoulder (and tapped = true for threaded "
            "holes) under both outer_ring and inner_ring: --set outer_ring.shoulder=..."
        )
    return InputError(
        f"{ring.maker} does not publish the shoulders and holes of {ring.name}, so a mount "
        "needs them from its drawing. Set shoulder, pcd, screws and screw (and tapped = true "
        "for threaded holes) under both outer_ring and inner_ring: --set outer_ring.pcd=..."
    )


def _holes(ring: Ring, side: Side, figures: RingFigures) -> BoltCircle:
    pcd, count, screw = figures.pcd, figures.screws, figures.screw
    if listed := ring.holes(side):
        pcd, count, screw = pcd or listed.pcd, count or listed.count, screw or listed.screw
    if not (pcd and count and screw):
        values = {"pcd": pcd, "screws": count, "screw": screw}
        missing = next(key for key, value in values.items() if not value)
        raise InputError(f"{side}_ring.{missing} is missing. Add it.")
    size = screw_size(screw)
    low, high = sorted((ring.diameter(side), ring.pitch))
    if not low < figures.shoulder < high:
        raise InputError(
            f"{side}_ring.shoulder = {figures.shoulder:g} is not on that ring of {ring.name}. "
            f"Give a diameter between {low:g} and {high:g}."
        )
    hole = size.diameter if figures.tapped else size.medium
    # Towards the rollers there must be room for a raceway as well.
    room = hole + 2 * ligament(size)
    low, high = (low + room, high - hole) if side == "outer" else (low + hole, high - room)
    if not low < pcd < high or count * size.head > math.pi * pcd:
        raise InputError(
            f"{count} x {size.name} on {side}_ring.pcd = {pcd:g} do not fit in "
            f"that ring of {ring.name}. Check the count, "
            f"and give a pcd between {low:g} and {high:g}."
        )
    return BoltCircle(
        count=count,
        pcd=pcd,
        screw=size.name,
        tapped=figures.tapped,
        hole=None if figures.tapped else hole,
    )
