"""The rule `web`: thin metal in a generated part, between two of its faces or holes.

A hole that breaks out altogether is left to the rules on threads and bolt patterns.
"""

import math
from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from crbgeom.catalog import screw_size
from crbgeom.findings import Finding, Status, skipped
from crbgeom.geometry.body import Body, Bore, Hole
from crbgeom.geometry.plane import Span, shared
from crbgeom.geometry.practice import LEAST_WEB
from crbgeom.geometry.precision import OFF_FACE
from crbgeom.geometry.section import Point
from crbgeom.ring.joint import Joint
from crbgeom.ring.phrases import finding, the
from crbgeom.wording import number

# Thinner metal than this tears or bends while the part is being made.
_FOIL = 0.5
_R, _Z = 0, 1


class _Web(NamedTuple):
    thickness: float
    place: str  # for the message: "beside the M4 holes on PCD 89"
    where: Point


class _Face(NamedTuple):
    """A cylinder (axis 0) or a flat face (axis 1), of the section or of a hole."""

    axis: int
    level: float  # its r or its z
    facing: int  # +1 if it looks outwards or up, away from its metal
    span: Span  # along the other axis


class _Circle(NamedTuple):
    """Like holes on one pitch circle."""

    name: str
    hole: Hole
    bores: list[Bore]  # a thread counts at its full diameter
    angles: list[float]  # in radians


def web(joint: Joint) -> Iterator[Finding]:
    """Report the thinnest metal in each generated part."""
    if joint.dimensions is None:
        return
    for _, body in joint.named():
        if body.probe:
            reason = f"Thin metal is not looked for in {the(body)}, which a template made."
            yield skipped("web", reason, body.name)
        elif thinnest := min(_webs(body), default=None):
            thickness, place, where = thinnest
            message = (
                f"{the(body)} is {number(thickness)} thick {place}; {number(LEAST_WEB)} is "
                "the least (common practice, not the maker's rule)."
            )
            status: Status = "pass"
            if thickness < LEAST_WEB - OFF_FACE:
                status = "fail" if thickness < _FOIL - OFF_FACE else "warn"
                message += " Leave more metal there."
            yield finding("web", status, body.name, message, thickness, LEAST_WEB, where)


def _webs(body: Body) -> Iterator[_Web]:
    faces, circles = _faces(body), _circles(body)
    yield from _between_faces(body, faces)
    for circle in circles:
        yield from _beside_holes(circle, faces)
        yield from _beside_ports(circle, body)
    for one, other in combinations_with_replacement(circles, 2):
        yield from _between_holes(one, other)


def _faces(body: Body) -> list[_Face]:
    """The section's cylinders and flat faces. Chamfers and radii are left out."""
    faces = []
    for piece in shapely.get_parts(body.swept):
        corners = shapely.get_coordinates(orient(piece).exterior).tolist()
        for (r0, z0), (r1, z1) in pairwise(corners):
            # The outline runs anticlockwise: up its outside, and inwards along its top.
            if abs(r0 - r1) < 1e-9 and r0 > 0:
                faces.append(_Face(_R, r0, 1 if z1 > z0 else -1, (min(z0, z1), max(z0, z1))))
            elif abs(z0 - z1) < 1e-9:
                faces.append(_Face(_Z, z0, 1 if r1 < r0 else -1, (min(r0, r1), max(r0, r1))))
    return faces


def _across(one: _Face, other: _Face) -> tuple[float, Point] | None:
    """The distance between two faces that stand back to back, and the point midway."""
    if one.axis != other.axis or one.facing == other.facing:
        return None
    thickness = one.facing * (one.level - other.level)
    if thickness <= 0:
        return None
    overlap = shared(one.span, other.span)
    along = min(one.span[1], other.span[1]) - overlap / 2
    middle = (one.level + other.level) / 2
    where = (middle, along) if one.axis == _R else (along, middle)
    return math.hypot(thickness, min(0.0, overlap)), where


def _between_faces(body: Body, faces: list[_Face]) -> Iterator[_Web]:
    for one, other in combinations(faces, 2):
        if (found := _across(one, other)) is None:
            continue
        thickness, where = found
        # A ridge that is lower than it is wide, such as a flange's step, is not a web.
        height = min(face.span[1] - face.span[0] for face in (one, other))
        is_ridge = shared(one.span, other.span) > 0 and height <= 1.5 * thickness
        if not is_ridge and shapely.contains_xy(body.swept, *where):
            place = f"at Ø{number(round(2 * where[0], 1))}, z = {number(round(where[1], 1))}"
            yield _Web(thickness, place, where)


def _circles(body: Body) -> list[_Circle]:
    alike: dict[tuple[float, tuple[Bore, ...], str | None], list[Hole]] = {}
    for hole in body.holes:
        alike.setdefault((round(hole.r, 4), hole.bores, hole.thread), []).append(hole)
    circles = []
    for hole, *others in alike.values():
        least = screw_size(hole.thread).diameter if hole.thread else 0.0
        bores = [bore._replace(diameter=max(bore.diameter, least)) for bore in hole.bores]
        size = hole.thread or f"Ø{number(hole.narrowest.diameter)}"
        angles = [math.atan2(each.centre[1], each.centre[0]) for each in (hole, *others)]
        circles.append(
            _Circle(f"the {size} holes on PCD {number(2 * hole.r)}", hole, bores, angles)
        )
    return circles


def _beside_holes(circle: _Circle, faces: list[_Face]) -> Iterator[_Web]:
    hole, walls = circle.hole, []
    for i, (diameter, low, high) in enumerate(circle.bores):
        width = hole.r - diameter / 2, hole.r + diameter / 2
        walls += [_Face(_R, width[0], 1, (low, high)), _Face(_R, width[1], -1, (low, high))]
        if i == 0 and not hole.open_low:
            walls.append(_Face(_Z, low, 1, width))
        if i == len(circle.bores) - 1 and not hole.open_high:
            walls.append(_Face(_Z, high, -1, width))
    for wall in walls:
        for face in faces:
            if found := _across(wall, face):
                yield _Web(found[0], f"beside {circle.name}", found[1])


def _between_holes(one: _Circle, other: _Circle) -> Iterator[_Web]:
    turns = np.cos(np.subtract.outer(one.angles, other.angles))
    if one is other:
        if len(one.angles) == 1:
            return
        np.fill_diagonal(turns, -1)
    r, other_r = one.hole.r, other.hole.r
    centres = math.sqrt(max(0.0, r**2 + other_r**2 - 2 * r * other_r * float(turns.max())))
    place = f"between {one.name}" + ("" if one is other else f" and {other.name}")
    for ours in one.bores:
        for theirs in other.bores:
            aside = centres - (ours.diameter + theirs.diameter) / 2
            along_axis = -shared(ours[1:], theirs[1:])
            if max(aside, along_axis) > 0:
                thickness = math.hypot(max(0.0, aside), max(0.0, along_axis))
                z = min(max((theirs.low + theirs.high) / 2, ours.low), ours.high)
                yield _Web(thickness, place, ((r + other_r) / 2, z))


def _beside_ports(circle: _Circle, body: Body) -> Iterator[_Web]:
    r = circle.hole.r
    for port in body.passages:
        turn = min(
            abs(math.remainder(a - math.radians(port.angle), math.tau)) for a in circle.angles
        )
        if turn >= math.pi / 2 or not port.r_low < r * math.cos(turn) < port.r_high:
            continue
        for bore in circle.bores:
            aside = max(0.0, r * math.sin(turn) - bore.diameter / 2)
            along_axis = max(0.0, -shared(bore[1:], (port.z, port.z)))
            if (thickness := math.hypot(aside, along_axis) - port.diameter / 2) > 0:
                yield _Web(thickness, f"between the grease port and {circle.name}", (r, port.z))
