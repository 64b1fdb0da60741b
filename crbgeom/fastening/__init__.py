"""What is fastened to what, and through which holes. It needs no CAD kernel.

A screw that is drawn is followed through its holes (`drawn`). Every other line of holes is read for
the screw that it was most likely made for (`undrawn`). Both give a `Fastening`.
"""

from crbgeom.fastening.hole_lines import Link
from crbgeom.fastening.model import Fastening, Screw, joined_to
from crbgeom.fastening.search import find_fastenings

__all__ = ["Fastening", "Link", "Screw", "find_fastenings", "joined_to"]
