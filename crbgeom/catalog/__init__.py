"""The makers' data as validated records."""

from crbgeom.catalog.description import Description
from crbgeom.catalog.ring import SIDES, BoltCircle, Nipple, Oil, Ring, Side
from crbgeom.catalog.screws import ScrewSize, screw_size, screw_sizes

__all__ = [
    "SIDES",
    "BoltCircle",
    "Description",
    "Nipple",
    "Oil",
    "Ring",
    "ScrewSize",
    "Side",
    "screw_size",
    "screw_sizes",
]
