"""How long a table's base screws are."""

import math

from crbgeom.catalog import ScrewSize
from crbgeom.geometry.section import SAME

# A margin over the least engagement, for the chamfers of the screw and of its hole.
_PREFERRED = 1.25
# Screws are cut to tenths of a millimetre.
_CUTS_PER_MM = 10


def screw_length(size: ScrewSize, grip: float, least: float, room: float = math.inf) -> float:
    """A length that passes `grip` and then enters the thread by `least` to `room`.

    It is a stock length if any will do.
    """
    wanted = grip + min(_PREFERRED * least, room)
    fitting = [each for each in size.lengths if least - SAME <= each - grip <= room + SAME]
    if fitting:
        return next((each for each in fitting if each >= wanted - SAME), fitting[-1])
    return math.floor(wanted * _CUTS_PER_MM + SAME) / _CUTS_PER_MM
