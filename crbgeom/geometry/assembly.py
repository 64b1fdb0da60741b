"""Parts placed in a tree of named groups."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crbgeom.geometry.part import Part


class Pose(NamedTuple):
    """Turn about X, then Y, then Z, in degrees, and then move the origin to (x, y, z)."""

    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    about_x: float = 0.0
    about_y: float = 0.0
    about_z: float = 0.0

    @property
    def matrix(self) -> NDArray[np.float64]:
        """4 x 4, for column vectors."""
        (cx, cy, cz), (sx, sy, sz) = (f(np.radians(self[3:])) for f in (np.cos, np.sin))
        return np.array(
            [
                [cz * cy, cz * sy * sx - sz * cx, cz * sy * cx + sz * sx, self.x],
                [sz * cy, sz * sy * sx + cz * cx, sz * sy * cx - cz * sx, self.y],
                [-sy, cy * sx, cy * cx, self.z],
                [0.0, 0.0, 0.0, 1.0],
            ]
        )


@dataclass(frozen=True)
class Placed:
    part: Part
    poses: tuple[Pose, ...] = (Pose(),)


@dataclass(frozen=True)
class Group:
    """What moves as one in a user's assembly. A group has no pose of its own."""

    name: str
    members: tuple["Placed | Group", ...]

    def placed(self) -> Iterator[Placed]:
        for member in self.members:
            if isinstance(member, Group):
                yield from member.placed()
            else:
                yield member

    @property
    def mass(self) -> float:
        return sum(placed.part.mass * len(placed.poses) for placed in self.placed())
