"""The ways to hold a ring, one file for each. `RETAINERS` lists them."""

from crbgeom.catalog import Ring, Side
from crbgeom.ring.joint import Joint
from crbgeom.ring.retainers.bolts import Bolts
from crbgeom.ring.retainers.circlip import Circlip
from crbgeom.ring.retainers.flange import PresserFlange
from crbgeom.ring.retainers.nut import Nut
from crbgeom.ring.retainers.pinch_clamp import PinchClamp
from crbgeom.ring.retainers.retainer import MadeRetainer, Retainer

# A ring is held by the first of these that is found on it.
RETAINERS: tuple[Retainer, ...] = (Bolts(), Circlip(), PinchClamp(), Nut(), PresserFlange())


def retainer_of(joint: Joint, side: Side) -> Retainer | None:
    """The retainer that holds one ring of a joint, if it is one of those that are known."""
    return next((each for each in RETAINERS if each.is_on(joint, side)), None)


def usual_retainer(ring: Ring) -> MadeRetainer:
    """The retainer that a generated mount has for this bearing."""
    return next(each for each in RETAINERS if isinstance(each, MadeRetainer) and each.suits(ring))
