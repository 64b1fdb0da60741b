"""A lock nut on the shaft, or a threaded ring in the housing."""

from crbgeom.catalog import Side
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import load_path
from crbgeom.ring.retainers.retainer import Retainer

_THREADS = ("thread", "possible thread", "snug fit")


class Nut(Retainer):
    """`assembly.nuts` reads the thread, however it is drawn."""

    name = "a lock nut"

    def is_on(self, joint: Joint, side: Side) -> bool:
        path = load_path(joint, side)
        ends = {body.name for body in path.ends if body.role is None}
        threads = (tie for tie in joint.connections.ties if tie.kind in _THREADS)
        return path.tie is not None and any(ends.intersection(tie.bodies) for tie in threads)

    def step(self, joint: Joint, side: Side, is_first: bool) -> str:
        return f"Tighten the {side} ring's nut, and lock it."
