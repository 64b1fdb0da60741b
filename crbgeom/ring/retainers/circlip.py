"""A circlip in a groove of the housing or the shaft."""

from itertools import pairwise

from crbgeom.catalog import Side
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import room_behind
from crbgeom.ring.interface import FACES
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import THICKEST_CLIP, load_path
from crbgeom.ring.retainers.retainer import Retainer

# A circlip has about this much room in its groove at most, in mm.
_PLAY = 0.4


class Circlip(Retainer):
    """It keeps the ring in, and does not press it."""

    name = "a circlip"
    free_play = _PLAY

    def is_on(self, joint: Joint, side: Side) -> bool:
        stacks = load_path(joint, side).stacks.values()
        return any(is_circlip(*pair) for stack in stacks for pair in pairwise(stack.bodies))

    def step(self, joint: Joint, side: Side, is_first: bool) -> str:
        return f"Fit the {side} ring's circlip, and see that it has seated all round its groove."

    def weakness(self, joint: Joint, side: Side) -> str:
        return (
            "A circlip keeps it in, but does not press it, so the bearing is less stiff and "
            "less accurate. Use a presser flange where that matters."
        )


def is_circlip(body: Body, holder: Body) -> bool:
    """Whether a thin ring lies in a groove of the holder."""
    _, low, _, high = body.swept.bounds
    rooms = (room_behind(body, holder, way, THICKEST_CLIP) for way in FACES)
    return high - low <= THICKEST_CLIP and all(
        room is not None and room <= max(_PLAY, high - low) for room in rooms
    )
