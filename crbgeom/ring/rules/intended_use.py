"""The rules on using a bearing as its maker intends. They give a finding only for a fault."""

from collections.abc import Iterator

from crbgeom.catalog.order import unlisted_codes
from crbgeom.findings import Finding
from crbgeom.ring.design.sides import other
from crbgeom.ring.joint import Joint
from crbgeom.ring.phrases import bearing, finding, the


def split_ring(joint: Joint) -> Iterator[Finding]:
    """The one-piece ring is the one that runs true, so it should be the one that turns."""
    turning = joint.rotating
    if joint.ring.split == turning and joint.ring.mounting == "clamped":
        message = (
            f"the {turning} ring turns, but that ring of {bearing(joint)} is split, so it runs "
            f'less true. If it is the {other(turning)} ring that turns, set rotating = "'
            f'{other(turning)}". Otherwise order a series whose {turning} ring is in one piece.'
        )
        yield finding("split-ring", "warn", None, message, unit="")


def plastic(joint: Joint) -> Iterator[Finding]:
    """The makers' rules and ratings are for a bearing that is held in metal."""
    printed = [body for _, body in joint.named() if body.material and body.material.is_plastic]
    if printed:
        names = [f"{the(body)} ({body.material.name})" for body in printed if body.material]
        message = (
            f"{joint.ring.maker}'s mounting rules and load ratings assume metal. Plastic bends and "
            f"creeps, so expect far less load, stiffness and accuracy with {', '.join(names)}."
        )
        yield finding("plastic", "warn", printed[0].name, message, unit="")


def order_code(joint: Joint) -> Iterator[Finding]:
    """Warn of each code that is accepted although the maker does not list it for the series."""
    for sentence in unlisted_codes(joint.ring):
        yield finding("order-code", "warn", "bearing", sentence, unit="")
