"""A slit housing or hub that a bolt pulls tight round the ring."""

from crbgeom.catalog import Side
from crbgeom.ring.interface import FACES
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import load_path
from crbgeom.ring.retainers.retainer import Retainer


class PinchClamp(Retainer):
    """It counts only where a face of the ring is free."""

    name = "a pinch clamp"
    needs_both_faces = False

    def is_on(self, joint: Joint, side: Side) -> bool:
        holder = joint.holder(side)
        if not (holder and holder.slits) or joint.flange(side):
            return False
        stacks = load_path(joint, side).stacks.values()
        return sum(stack.gaps[0] == 0 for stack in stacks) < len(FACES)

    def step(self, joint: Joint, side: Side, is_first: bool) -> str:
        return f"Tighten the pinch clamp on the {side} ring lightly."

    def weakness(self, joint: Joint, side: Side) -> str:
        return (
            "Only friction holds it along the axis. "
            "Add a presser flange where there is axial load or a moment."
        )
