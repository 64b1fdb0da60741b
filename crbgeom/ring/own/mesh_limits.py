"""What the facets of an STL or 3MF part leave in doubt."""

from collections.abc import Iterator

import numpy as np

from crbgeom.catalog import Ring, Side
from crbgeom.findings import Finding
from crbgeom.geometry.precision import CAD_ACCURACY
from crbgeom.measure.holes import holes_along_z
from crbgeom.measure.space import Z_AXIS, reach
from crbgeom.measure.survey import Face, Survey
from crbgeom.ring.design.sides import HOLDER, outward
from crbgeom.ring.interface import LOOSEST_SEAT
from crbgeom.ring.joint import Topic
from crbgeom.ring.phrases import finding, the
from crbgeom.wording import Aside, number

# On the diameter, in mm. Facets that take less than this from a seat are lost in a printer's error.
_PRINTING_ERROR = 0.25
# A polygon no wider than this, in mm, may be a screw's hole, and this many make a pattern.
_WIDEST_HOLE = 12.0
_FEWEST_HOLES = 3
_FINER = "Export the mesh with finer facets, or give the part as STEP."


def mesh_note(role: str, label: str) -> Aside:
    """How a mesh was read, for the report."""
    unit = " STL has no unit, so millimetres are assumed." if label.lower().endswith("stl") else ""
    return Aside(f"{role}: this is a mesh. Round faces are measured at the facets' corners.{unit}")


def unreadable_in(ring: Ring, side: Side, part: Survey, role: str) -> Iterator[tuple[Topic, str]]:
    """What a mesh that lies in the bearing's frame is too coarse to show, each with the reason."""
    if role == HOLDER[side] and any(_is_rough_corner(ring, side, face) for face in part.faces):
        yield (
            "corner",
            f"The mesh of {the(role)} is too coarse to show the seat's corner radius. {_FINER}",
        )
    if _polygon_holes(part) >= _FEWEST_HOLES:
        yield (
            "holes",
            f"The holes in the mesh of {the(role)} have too few facets to be measured. {_FINER}",
        )


def narrowed_seat(ring: Ring, part: Survey) -> Iterator[Finding]:
    """A warning on a housing: a printer makes the facets, not the circle through their corners."""
    bottom, top = ring.faces("outer")
    walls = [
        face.triangles
        for face in part.faces
        if face.kind == "cylinder"
        and face.axis.is_same(Z_AXIS)
        and -CAD_ACCURACY < 2 * face.radius - ring.D < LOOSEST_SEAT + CAD_ACCURACY
        and bottom < sum(face.span(Z_AXIS)) / 2 < top
    ]
    across = 2 * reach(np.concatenate(walls))[0] if walls else ring.D
    if across < ring.D - _PRINTING_ERROR:
        message = (
            f"the facets of the housing's seat are only {number(round(across, 2))} apart, so a "
            f"print of this mesh would not take a ring of Ø{number(ring.D)}. {_FINER}"
        )
        yield finding("seat", "warn", "housing", message, across, ring.D, (across / 2, 0.0))


def _is_rough_corner(ring: Ring, side: Side, face: Face) -> bool:
    """Whether the face is a small fillet in the seat's corner, whose facets fit no one radius."""
    if face.kind not in ("revolved", "other") or not ring.r:
        return False
    size = 1.5 * ring.r
    radii, heights = Z_AXIS.away(face.points), face.points[:, 2]
    outwards = (radii - ring.diameter(side) / 2) * outward(side)
    low, high = ring.faces(side)
    is_beside_seat = outwards.min() > -size and outwards.max() < LOOSEST_SEAT / 2 + CAD_ACCURACY
    is_at_face = any(np.abs(heights - level).max() < size for level in (low, high))
    return bool(is_beside_seat and outwards.min() < -CAD_ACCURACY and is_at_face)


def _polygon_holes(part: Survey) -> int:
    """How many small holes along Z are not round, leaving out the nut pockets of round holes."""
    centres = np.array([hole.centre for hole in holes_along_z(part)]).reshape(-1, 2)
    unseen = {face for face in part.faces if _is_small_upright_facet(face)}
    count = 0
    while unseen:
        walls = [unseen.pop()]
        for wall in walls:
            beside = part.neighbours(wall) & unseen
            unseen -= beside
            walls += beside
        normals = np.concatenate([wall.normals for wall in walls])[:, :2]
        plan = np.concatenate([wall.triangles for wall in walls]).mean(axis=1)[:, :2]
        middle, size = plan.mean(axis=0), np.ptp(plan, axis=0).max()
        is_closed = np.linalg.norm(normals.sum(axis=0)) < 0.01 * np.abs(normals).sum()
        is_hole = ((plan - middle) * normals).sum() < 0
        is_pocket = (np.linalg.norm(centres - middle, axis=1) < size / 2).any()
        count += bool(is_closed and is_hole and size < _WIDEST_HOLE and not is_pocket)
    return count


def _is_small_upright_facet(face: Face) -> bool:
    is_upright = np.abs(face.normals[:, 2]).sum() < 1e-3 * face.area
    is_small = np.ptp(face.points[:, :2], axis=0).max() < _WIDEST_HOLE
    return bool(face.kind in ("plane", "other") and is_upright and is_small)
