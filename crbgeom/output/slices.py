"""A whole model in section: (r, z) for a ring, (y, z) for a table.

Screws, holes and rollers are brought into the plane, as on any assembly drawing.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely import affinity

from crbgeom.geometry.assembly import Placed, Pose
from crbgeom.geometry.body import Body, Region
from crbgeom.geometry.extruded import Extruded
from crbgeom.geometry.materials import Colour
from crbgeom.geometry.model import Model
from crbgeom.geometry.part import Shape
from crbgeom.geometry.turned import Turned
from crbgeom.output.holes import area_of, drilled, measured_cuts, milled_cuts, turned_cuts
from crbgeom.output.parts_list import BEARING_ITEM

_UNLISTED_COLOUR = (0.75, 0.75, 0.72)
# A turned piece is drawn only if its axis is within about 3° of the plane.
_IN_PLANE = 0.05
# A plane just beside the origin misses the vertices on a mesh's seam.
_BESIDE_THE_SEAM = 1e-3


@dataclass(frozen=True)
class Slice:
    name: str
    item: int | None  # in the parts list
    colour: Colour
    region: Region  # of a ring, the half at r > 0
    kind: Literal["bought", "made", "solid"]  # drawings do not hatch solid screws and rollers
    far_half: Region | None = None  # where it is not the mirror image
    swept: Region | None = None  # where a measured part has material at only some angles

    @property
    def whole(self) -> Region:
        """Both halves of a ring."""
        far = mirrored(self.region) if self.far_half is None else self.far_half
        return area_of(self.region.union(far))


def is_linear(model: Model) -> bool:
    return any(isinstance(each.part.shape, Extruded) for each in model.bearing.placed())


def mirrored(region: Region) -> Region:
    return affinity.scale(region, -1, 1, origin=(0, 0))


def slices(model: Model, bodies: Sequence[Body] = ()) -> list[Slice]:
    """Back to front. `bodies` stand in, by name, for parts that have no description."""
    linear = is_linear(model)
    measured = {body.name: body for body in bodies}
    cut: list[Slice] = []
    for item, part in enumerate(model.parts, BEARING_ITEM + 1):
        body = measured.pop(part.name, None)
        if isinstance(part.shape, Turned | Extruded):
            cut += _described(Placed(part), item, linear, "made")
        elif body:
            cut.append(_measured(body, item, part.colour))
        else:
            near, far = _through_the_solid(part.shape, linear)
            cut.append(Slice(part.name, item, part.colour, near, "made", far))
    cut += [_measured(body, None, _UNLISTED_COLOUR) for body in measured.values()]
    for placed in model.bearing.placed():
        cut += _described(placed, BEARING_ITEM, linear, "bought")
    for item, screws in enumerate(model.screws, BEARING_ITEM + 1 + len(model.parts)):
        cut += _described(Placed(screws.part, screws.poses), item, linear, "solid")
    return [each for each in cut if not each.region.is_empty or each.swept]


def bounds(regions: Sequence[Region]) -> tuple[float, float, float, float]:
    left, low, right, high = map(float, shapely.total_bounds(regions))
    return left, low, right, high


def _described(
    placed: Placed, item: int, linear: bool, kind: Literal["bought", "made", "solid"]
) -> Iterator[Slice]:
    part, shown = placed.part, list[Region]()
    # The poses of a ring's screws and rollers differ only in angle: one of each place is enough.
    places = {
        _place(pose, linear): pose
        for pose in reversed(placed.poses)
        if _lies_in(pose, part.shape, linear)
    }
    for pose in places.values():
        region, solid = _posed(part.shape, pose, linear)
        if not any(region.intersection(other).area > region.area / 100 for other in shown):
            shown.append(region)
            yield Slice(part.name, item, part.colour, region, "solid" if solid else kind)


def _place(pose: Pose, linear: bool) -> tuple[float, float]:
    return round(pose.y if linear else math.hypot(pose.x, pose.y), 3), round(pose.z, 3)


def _across(pose: Pose, linear: bool) -> tuple[float, float, float]:
    """The section's first axis, for a piece at this pose."""
    angle = math.pi / 2 if linear else math.atan2(pose.y, pose.x)
    return math.cos(angle), math.sin(angle), 0.0


def _lies_in(pose: Pose, shape: Shape, linear: bool) -> bool:
    if not isinstance(shape, Turned):
        return isinstance(shape, Extruded)
    normal = np.cross(_across(pose, linear), (0, 0, 1))
    return bool(abs(pose.matrix[:3, 2] @ normal) < _IN_PLANE)


def _posed(shape: Shape, pose: Pose, linear: bool) -> tuple[Region, bool]:
    """The region, and whether it is of a small solid piece away from the axis."""
    matrix = pose.matrix
    if isinstance(shape, Extruded):
        motion = [*matrix[1, 1:3], *matrix[2, 1:3], pose.y, pose.z]
        return affinity.affine_transform(_profile(shape), motion), False
    assert isinstance(shape, Turned)
    half = drilled(shape.section.polygon, turned_cuts(shape))
    across = _across(pose, linear)
    at, lean, rise = map(float, (matrix[:3, 3] @ across, matrix[:3, 2] @ across, matrix[2, 2]))
    if not linear and abs(at) < _IN_PLANE and abs(lean) < _IN_PLANE:
        return affinity.affine_transform(half, [1, 0, 0, rise, 0, pose.z]), False
    both = area_of(half.union(mirrored(half)))
    return affinity.affine_transform(both, [rise, lean, -lean, rise, at, pose.z]), True


def _profile(shape: Extruded) -> Region:
    pieces = list(joined_pieces(shape))
    whole = area_of(shapely.union_all([piece.polygon for piece in pieces]))
    return drilled(whole, milled_cuts(hole for piece in pieces for hole in piece.holes))


def joined_pieces(shape: Extruded) -> Iterator[Extruded]:
    yield shape
    if shape.joined:
        yield from joined_pieces(shape.joined)


def _measured(body: Body, item: int | None, colour: Colour) -> Slice:
    cuts = measured_cuts(body)
    swept = drilled(area_of(body.swept.difference(body.core)), cuts)
    return Slice(body.name, item, colour, drilled(body.core, cuts), "made", swept=swept or None)


def _through_the_solid(shape: Shape, linear: bool) -> tuple[Region, Region | None]:
    """A true cut, as its near and far halves. A part with no description came by the kernel."""
    from trimesh import Trimesh, intersections

    from crbgeom.kernel.mesh import mesh

    normal = np.array((1.0, 0, 0) if linear else (0, 1.0, 0))
    solid = Trimesh(*mesh(shape), process=False)
    segments = intersections.mesh_plane(solid, normal, normal * _BESIDE_THE_SEAM)  # type: ignore[no-untyped-call]
    edges = shapely.MultiLineString(list(segments[:, :, [1 if linear else 0, 2]].round(5)))
    region = area_of(shapely.build_area(shapely.node(edges)))
    if linear or region.is_empty:
        return region, None
    left, low, right, high = region.bounds
    near = area_of(region.intersection(shapely.box(0, low, max(right, 1), high)))
    return near, area_of(region.intersection(shapely.box(min(left, -1), low, 0, high)))
