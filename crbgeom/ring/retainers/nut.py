"""A lock nut on the shaft, or a threaded ring in the housing."""

from crbgeom.catalog import Side
from crbgeom.geometry.body import Body
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import load_path
from crbgeom.ring.phrases import called
from crbgeom.ring.retainers.retainer import Retainer
from crbgeom.wording import number

_THREADS = ("thread", "possible thread", "snug fit")


class Nut(Retainer):
    """`assembly.nuts` reads the thread, however it is drawn."""

    name = "a lock nut"

    def is_on(self, joint: Joint, side: Side) -> bool:
        path = load_path(joint, side)
        ends = {body.name for body in path.ends if body.role is None}
        threads = (tie for tie in joint.connections.ties if tie.kind in _THREADS)
        return path.tie is not None and any(ends.intersection(tie.bodies) for tie in threads)

    def fault(self, joint: Joint, side: Side) -> str | None:
        ends = {body.name for body in load_path(joint, side).ends}
        for tie in joint.connections.ties:
            if tie.too_short and ends.issuperset(tie.bodies):
                first, second = (called(joint, name) for name in tie.bodies)
                return (
                    f"{first} and {second} share only {number(tie.too_short)} mm of thread, which "
                    "is under three turns (common practice). Make the thread longer."
                )
        return None

    def step(self, joint: Joint, side: Side, is_first: bool) -> str:
        return f"Tighten the {side} ring's nut, and lock it."


def is_screwed_on(joint: Joint, part: Body, holder: Body) -> bool:
    """Whether a cap overlaps its holder as a thread does."""
    names = {each.name for body in (part, holder) for each in (body, *body.pieces)}
    threads = (tie for tie in joint.connections.ties if tie.kind in ("thread", "possible thread"))
    return any(part.name in tie.bodies and names.issuperset(tie.bodies) for tie in threads)
