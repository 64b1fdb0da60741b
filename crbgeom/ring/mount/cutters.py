"""The solid that a user subtracts from a block, to make it a mount's housing or shaft."""

from typing import TYPE_CHECKING

from crbgeom.errors import InputError, nearest_hint
from crbgeom.kernel.cadquery_objects import negative
from crbgeom.ring.design.dimensions import MountDimensions
from crbgeom.templates import cutter

if TYPE_CHECKING:
    import cadquery

_BLOCKS = {"housing": cutter.housing_block, "shaft": cutter.shaft_block}


def cutter_for(dims: MountDimensions, part: str) -> "cadquery.Solid":
    """The cutter of the housing or of the shaft, in the mount's frame."""
    if part not in _BLOCKS:
        raise InputError(f"There is no cutter for {part!r}. {nearest_hint(part, _BLOCKS)}")
    return negative(_BLOCKS[part](dims), cutter.reach(dims))
