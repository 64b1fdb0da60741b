"""The solids of an assembly. Each part is measured once, and only when that is needed."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
import shapely
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.TopoDS import TopoDS_Shape

from crbgeom.geometry.body import Body
from crbgeom.geometry.precision import CONTACT, MESH_DEFLECTION
from crbgeom.measure.bodies import measure
from crbgeom.measure.contact import Surfaces
from crbgeom.measure.cylinders import Cylinder, find_cylinders
from crbgeom.measure.fasteners import Fastener, as_fastener
from crbgeom.measure.holes import DrilledHole, find_holes
from crbgeom.measure.space import (
    Z_AXIS,
    Array,
    matrix_of,
    moved_shape,
    reach,
    rotation,
    share_of_turn,
    transformed,
)
from crbgeom.measure.step_reader import NamedSolid
from crbgeom.measure.survey import Survey, damaged, diameters_of, survey

if TYPE_CHECKING:
    from manifold3d import Manifold

# A rectangle in the (r, z) plane: least r, least z, greatest r, greatest z.
Bounds = tuple[float, float, float, float]

# Half of a split housing reaches round this share of a turn, less its gap.
_HALF_TURN = 0.45
# A smaller move than this is only floating-point error.
_EXACT = 1e-8


@dataclass(frozen=True, eq=False)
class Original:
    """A part in its own frame, with the measurements that all its copies share."""

    name: str
    shape: TopoDS_Shape
    copies: int = 1
    surveyed: Survey | None = None  # if that was done already, as it is for a mesh

    @cached_property
    def survey(self) -> Survey:
        """Its faces and their meshes."""
        return self.surveyed or survey(self.name, self.shape)

    @cached_property
    def face_axes(self) -> tuple[Array, Array, Array]:
        """For each flat and each cylinder: a point on its axis, its direction, and its radius."""
        faces = [face for face in self.survey.faces if face.kind in ("plane", "cylinder")]
        rows = np.array([(*f.axis.point, *f.axis.direction, f.radius) for f in faces])
        rows = rows.reshape(-1, 7)
        return rows[:, :3], rows[:, 3:6], rows[:, 6]

    @cached_property
    def surfaces(self) -> Surfaces:
        """Its flats and cylinders."""
        return Surfaces(self.survey)

    @cached_property
    def volume_mesh(self) -> "Manifold":
        """The volume inside its mesh. It is empty if the mesh does not close."""
        from crbgeom.measure.mesh_volumes import volume_of  # slow to load

        return volume_of(self.survey)

    @cached_property
    def diameters(self) -> set[float]:
        """Those of its cylinders, by which most parts are ruled out before they are meshed."""
        return diameters_of(self.shape)

    @cached_property
    def cylinders(self) -> list[Cylinder]:
        """Its bores and its outside cylinders."""
        return find_cylinders(self.survey)

    @cached_property
    def fastener(self) -> Fastener | None:
        """The part as a screw, if it has that shape."""
        return as_fastener(self.survey)

    @cached_property
    def holes(self) -> list[DrilledHole]:
        """Its holes, on any axis."""
        return find_holes(self.survey)

    @cached_property
    def hole_lines(self) -> tuple[Array, Array]:
        """The two ends of each hole, and its diameter."""
        ends = [(h.axis.at(h.bores[0].low), h.axis.at(h.bores[-1].high)) for h in self.holes]
        return np.array(ends), np.array([hole.diameter for hole in self.holes])

    @cached_property
    def without_thread(self) -> "Original":
        """A screw redrawn to clear its tapped hole. Any other part is left as it is."""
        return Original(self.name, self.fastener.at_root().shape) if self.fastener else self

    @cached_property
    def corners(self) -> Array:
        """The eight corners of a box round it."""
        if self.surveyed is None:
            return np.array(list(product(*_box(self.name, self.shape).T)))
        box = self.surveyed.box + np.array([[-MESH_DEFLECTION], [MESH_DEFLECTION]])
        return np.array(list(product(*box.T)))

    @cached_property
    def size(self) -> float:
        """The diagonal of that box."""
        return math.dist(self.corners[0], self.corners[-1])


@dataclass(frozen=True, eq=False)
class Solid:
    """One copy of a part, where it lies."""

    name: str  # unique in its assembly
    number: int  # see `selection.numbers`
    original: Original
    matrix: Array  # from the part's own frame
    path: tuple[str, ...] = ()  # the sub-assemblies round it, outermost first
    own_name: str = ""  # what the user calls it, if the file gives it a name
    argument: str = ""  # what to type after --ignore to name it

    def moved(self, matrix: Array) -> "Solid":
        """The same solid in another frame."""
        return replace(self, matrix=matrix @ self.matrix)

    def squared_up(self) -> "Solid":
        """Set parallel to Z and centred on it, if it misses that only by round-off."""
        points, directions, radii = self.original.face_axes
        directions = directions @ self.matrix[:3, :3].T
        tilts = np.hypot(directions[:, 0], directions[:, 1])
        is_upright = tilts * self.original.size / 2 <= CONTACT
        if not is_upright.any():
            return self
        upright = directions[tilts.argmin()]
        move, middle = np.eye(4), self.original.corners.mean(axis=0)
        middle = transformed(middle, self.matrix)
        move[:3, :3] = rotation(upright * np.sign(upright[2]), Z_AXIS.direction)
        move[:3, 3] = middle - move[:3, :3] @ middle
        centres = transformed(points[is_upright & (radii > 0)], move @ self.matrix)[:, :2]
        offsets = np.hypot(*centres.T)
        if offsets.min(initial=math.inf) <= CONTACT:
            move[:2, 3] -= centres[offsets.argmin()]
        return self if np.allclose(move, np.eye(4), rtol=0, atol=_EXACT) else self.moved(move)

    @cached_property
    def inverse(self) -> Array:
        """The move into the part's own frame."""
        return np.asarray(np.linalg.inv(self.matrix), dtype=np.float64)

    @property
    def shape(self) -> TopoDS_Shape:
        """The kernel's solid, in place."""
        return moved_shape(self.original.shape, self.matrix)

    @cached_property
    def box(self) -> Array:
        """The lowest and the highest corner of a box round it. This needs no mesh."""
        if self.original.copies == 1 and self.original.surveyed is None:
            return _box(self.name, self.shape)
        corners = transformed(self.original.corners, self.matrix)
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    @cached_property
    def rough_sweep(self) -> Bounds:
        """A rectangle round all that it sweeps in a turn about Z. This needs no mesh."""
        (left, front, low), (right, back, high) = self.box.tolist()
        nearest = math.hypot(max(left, -right, 0), max(front, -back, 0))
        farthest = math.hypot(max(-left, right), max(-front, back))
        return nearest, low, farthest, high

    @cached_property
    def sweep(self) -> Bounds:
        """The smallest such rectangle, to within the error of a mesh."""
        triangles = transformed(self.original.survey.triangles, self.matrix)
        nearest, farthest = reach(triangles)
        heights = triangles[..., 2]
        error = MESH_DEFLECTION
        return nearest - error, heights.min() - error, farthest + error, heights.max() + error

    @cached_property
    def reaches_round(self) -> bool:
        """Whether it goes at least half way round the Z axis, or lies across it."""
        (left, front, _), (right, back, _) = self.box.tolist()
        if max(left, front, -right, -back) > (1 - 2 * _HALF_TURN) * 2 * self.original.size:
            return False
        return share_of_turn(transformed(self.original.survey.points, self.matrix)) > _HALF_TURN

    @cached_property
    def survey(self) -> Survey:
        """Its faces and their meshes, in place."""
        return replace(self.original.survey.moved(self.matrix), name=self.name)

    @cached_property
    def body(self) -> Body:
        """The solid as the rules see it, measured about Z."""
        return measure(self.name, self.survey)


def placed(solids: Sequence[NamedSolid]) -> list[tuple[Original, Array]]:
    """For each solid of a file, its part and the move that puts the part in place."""
    copies = Counter(solid.instance for solid in solids)
    originals: dict[int, Original] = {}
    found = []
    for solid in solids:
        matrix = matrix_of(solid.location)
        if abs(np.linalg.det(matrix) - 1) > 1e-5:  # A mirrored or scaled copy is another part.
            found.append((Original(solid.name, solid.shape), np.eye(4)))
            continue
        if solid.instance not in originals:
            originals[solid.instance] = Original(solid.name, solid.original, copies[solid.instance])
        found.append((originals[solid.instance], matrix))
    return found


def passing_close(
    these: Sequence[Solid], those: Sequence[Solid], distance: float
) -> list[tuple[Solid, Solid]]:
    """The pairs whose rough sweeps come that close to each other. This needs no mesh."""
    if not (these and those):
        return []
    ours, theirs = (np.array([solid.rough_sweep for solid in group]) for group in (these, those))
    ours += (-distance, -distance, distance, distance)
    found = shapely.STRtree(shapely.box(*theirs.T)).query(shapely.box(*ours.T))
    return [(these[i], those[j]) for i, j in sorted(found.T.tolist())]


def sweep_gap(a: Solid, b: Solid) -> float:
    """In a turn, the two stay at least this far apart."""
    one, other = a.sweep, b.sweep
    return max(one[0] - other[2], other[0] - one[2], one[1] - other[3], other[1] - one[3])


def _box(name: str, shape: TopoDS_Shape) -> Array:
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box, False)
    if box.IsVoid() or box.IsOpen():
        raise damaged(name)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])
