"""What to say of a file that has no place for the bearing: what it has, and what would fit."""

import math
from collections.abc import Iterator

from crbgeom.catalog import Ring, Side, sizes
from crbgeom.errors import InputError
from crbgeom.measure.bolt_circles import circle_axes, circles_about, plan_of
from crbgeom.measure.mesh_files import is_mesh_file
from crbgeom.measure.space import spoken
from crbgeom.measure.survey import Survey
from crbgeom.ring.design.sides import outward
from crbgeom.ring.interface import LOOSEST_SEAT
from crbgeom.ring.own.find_bearing import ring_like
from crbgeom.ring.own.find_seats import NEAR, SeatFinder
from crbgeom.ring.own.proposals import TIGHTEST_SEAT, proposals

_CHECK = "Check the designation, and which file is which part."
# How a file's lengths come out when it names the wrong unit: inches, cm or m, either way round.
_UNIT_RATIOS = [ratio**power for ratio in (25.4, 10, 1000) for power in (1, -1)]
# The radius of a taper that was meant as a seat changes by less than this share of its length.
_TAPER = 0.25


def no_seat(label: str, finders: list[SeatFinder]) -> InputError:
    """The error for a housing or shaft with no seat: its nearest one, and the likely cause."""
    ring, side = finders[0].ring, finders[0].side
    seat, pattern = ring.diameter(side), ring.holes(side)
    noun = "bore" if side == "outer" else "outside diameter"
    wanted = f"a Ø{seat:g} {noun}"
    if pattern:
        wanted = f"{pattern.count} holes on PCD {pattern.pcd:g}, or {wanted} as a pilot"
    said = [f"{label} has no place for the {side} ring of {ring.name}, which needs {wanted}."]
    walls = [wall for finder in finders for wall in finder.walls]
    if walls:
        wall = min(walls, key=lambda wall: abs(wall.diameter - seat))
        where = spoken(wall.axis.at(sum(wall.spans[0]) / 2))
        said.append(f"Its nearest {noun} is Ø{wall.diameter:.6g}, at {where}.")
    else:
        said.append(f"It has no round {noun} at all.")
    circles = [circle for finder in finders for circle in _bolt_circles(finder)] if pattern else []
    if pattern and circles:
        count, pcd = min(circles, key=lambda circle: abs(circle[1] - pattern.pcd))
        said.append(f"Its nearest bolt circle is {count} holes on PCD {pcd:.5g}.")
    if fitting := proposals([finder.part for finder in finders], least=1):
        said.append(f"It would fit {fitting[0]}.")
    fix = next(_likely_causes(finders, seat, is_mesh_file(label)), _CHECK)
    return InputError(" ".join([*said, fix]))


def no_pressing_face(label: str, ring: Ring, side: Side) -> InputError:
    """The error for a flange that has no face over its ring."""
    least, greatest = sorted((ring.pitch, ring.diameter(side)))
    return InputError(
        f"{label} has no flat face that could press the {side} ring of {ring.name}, between "
        f"Ø{least:g} and Ø{greatest:g} about a bore, a rim or a bolt circle. "
        f"If it is in segments with wide gaps, check it in its assembly. {_CHECK}"
    )


def no_bearing(label: str, solids: list[Survey], ring: Ring) -> InputError:
    """The error for an assembly that does not hold the bearing, with the nearest ring in it."""
    wanted = ring.d, ring.D, ring.B
    said = f"{label} holds no {ring.name}: no solids make up a ring of {_size(wanted)}."
    rings = ring_like(solids)
    for bore, _, width in rings:
        # The bore may be one solid's, and the outside another's.
        for other in _rings_of_diameter("inner", bore):
            if abs(other.B - width) < 0.1 and any(abs(size[1] - other.D) < 0.1 for size in rings):
                size = _size((other.d, other.D, other.B))
                return InputError(
                    f"{said} It holds one of {size}, such as {other.name}. Name that."
                )
    if rings:
        said += f" The nearest is {_size(min(rings, key=lambda size: math.dist(size, wanted)))}."
    return InputError(
        f"{said} Put the bearing in it, or give the housing and the shaft one by one."
    )


def _size(size: tuple[float, float, float]) -> str:
    return " × ".join(f"{each:.5g}" for each in size)


def _rings_of_diameter(side: Side, seat: float) -> list[Ring]:
    return [
        ring
        for ring in _rings()
        if TIGHTEST_SEAT <= outward(side) * (seat - ring.diameter(side)) <= LOOSEST_SEAT
    ]


def _rings() -> list[Ring]:
    return [size for size in sizes() if isinstance(size, Ring)]


def _bolt_circles(finder: SeatFinder) -> list[tuple[int, float]]:
    axes = circle_axes(finder.holes, finder.ring.d / 8, 2 * finder.ring.D)
    return [c for axis in axes for c in circles_about(plan_of(finder.holes, axis))]


def _likely_causes(finders: list[SeatFinder], seat: float, is_mesh: bool) -> Iterator[str]:
    for finder in finders:
        # A mesh is for printing, so its seat may have play.
        allowed = LOOSEST_SEAT if is_mesh else 0.01
        for ratio in _UNIT_RATIOS:
            if any(abs(wall.diameter * ratio - seat) < allowed for wall in finder.walls):
                yield f"Scaled by {ratio:.4g} it would fit: check the unit that it was exported in."
        for face in (face for face in finder.part.faces if face.kind == "cone"):
            diameters, (low, high) = 2 * face.axis.away(face.points), face.span(face.axis)
            least, most = float(diameters.min()), float(diameters.max())
            if least - NEAR < seat < most + NEAR and most - least < 2 * _TAPER * (high - low):
                yield f"Its taper from Ø{least:.5g} to Ø{most:.5g} is too steep for a seat."
        if all(face.kind in ("plane", "other") for face in finder.part.faces):
            if is_mesh:
                yield "A round face needs ten facets or more: export the mesh with finer facets."
            elif all(face.kind == "plane" for face in finder.part.faces):
                yield "All its faces are flat. If it came from a mesh, give the STL or 3MF itself."
