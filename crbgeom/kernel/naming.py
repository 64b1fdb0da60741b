"""What parts, groups and their instances are called, in every format alike."""

from collections.abc import Iterator

from crbgeom.geometry.assembly import Group, Placed, Pose
from crbgeom.geometry.part import Part


def product_name(item: Part | Group, stem: str) -> str:
    """Distinct from another model's, so that two models can share a user's assembly."""
    return item.name if isinstance(item, Part) and item.standard else f"{stem}_{item.name}"


def instances(placed: Placed, stem: str) -> Iterator[tuple[str, Pose]]:
    """Each placement's name and pose. A part that is placed more than once is numbered."""
    name = product_name(placed.part, stem)
    for number, pose in enumerate(placed.poses, start=1):
        yield (f"{name}_{number}" if len(placed.poses) > 1 else name), pose
