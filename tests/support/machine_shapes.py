"""Small machines whose joints are those of `assembly_shapes`, without their screws."""

import cadquery as cq
from assembly_shapes import clamped_parts, tube
from own_shapes import ASKEW, block, disc


def joint_parts(**changes):
    parts = clamped_parts() | {"upper": None, "lower": None} | changes
    return {name: part for name, part in parts.items() if part is not None}


def unit(name, loc=None, **changes):
    """One joint as a sub-assembly. Its housing stands on z = 0, and its shaft ends at z = 39."""
    whole = cq.Assembly(name=name, loc=loc)
    for own_name, part in joint_parts(**changes).items():
        whole.add(part, name=own_name)
    return whole


def arm(shoulder=None, elbow=None, pose=ASKEW):
    """The elbow stands 200 from the shoulder, on a link. Each argument changes a joint's parts."""
    link = block(290, 110, 39, 49, at=(115, 0)).cut(disc(73, 39, 49, (200, 0)))
    whole = cq.Assembly(name="arm", loc=pose).add(unit("shoulder", **shoulder or {}))
    whole.add(link, name="link")
    return whole.add(unit("elbow", cq.Location((200, 0, 49)), **elbow or {}))


def thin_wall(wall):
    """A housing whose wall is that thin at one flat. THK asks 9."""
    return clamped_parts()["base"].cut(
        block(20, 20, 0, 19, at=(50 + wall, 0)).rotate((0, 0, 0), (0, 0, 1), 22.5)
    )


def pair(**changes):
    """A second RB5013 lies 20 under the first, and the inner cap presses both through a spacer."""
    parts = clamped_parts()
    below = {
        "base": parts["base"].union(tube(80, 110, -30, -10)).union(tube(73, 110, -10, 0)),
        "second": parts["vendor"].translate((0, 0, -33)),
        "spindle": parts["spindle"]
        .translate((0, 0, -33))
        .intersect(disc(50, -40, -14))
        .union(tube(20, 50, -14, 19))
        .union(tube(20, 57, 19, 39)),
        "spacer": tube(50.1, 57, -14, 6),
        "cap": parts["cap"].translate((0, 0, -33)),
    }
    return unit("spindle unit", ASKEW, **below | changes)
