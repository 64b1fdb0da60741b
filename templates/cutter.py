"""A housing and a shaft with no outside: an endless block, with only the seat and its holes cut.

What such a block leaves free is the cutter that users subtract from a block of their own.
"""

from dataclasses import replace

from crbgeom.geometry.practice import running_gap
from crbgeom.geometry.section import Section
from crbgeom.geometry.turned import HolePattern, Turned
from crbgeom.ring.design.dimensions import HolderDimensions, MountDimensions
from crbgeom.ring.design.hole_patterns import ring_holes

from ._holder import grease_port, seat_outline

_LEAST_REACH = 1000.0


def reach(mount: MountDimensions) -> float:
    """How far the cutter goes from the bearing's centre, along the axis and across it."""
    return max(_LEAST_REACH, 2 * mount.housing.outside)


def housing_block(mount: MountDimensions) -> Turned:
    """The block has a recess over the seat for the flange, and one under it for a shaft's head."""
    dims, shaft, far = mount.housing, mount.shaft, 2 * reach(mount)
    shoulder, bore, gap = dims.shoulder / 2, dims.bore / 2, running_gap(dims.ring)
    lip = dims.relieved
    rim = mount.outer_flange.rim if mount.outer_flange else 0.0
    over = max(dims.outside, rim) / 2 + gap
    # A shaft on the housing's side has its head under the housing.
    under, bottom = (shaft.head / 2 + gap, dims.back) if shaft.side < 0 else (bore, -far)
    under = max(under, bore)
    section = Section.walk(
        [
            *seat_outline(dims),
            (shoulder, dims.face),
            (shoulder, lip),
            (bore, lip),
            (bore, bottom),
            (under, bottom),
            (under, -far),
            (far, -far),
            (far, far),
            (over, far),
            (over, dims.front),
        ]
    )
    return Turned(section, _holes(dims, -far), grease_port(dims, 2 * far))


def shaft_block(mount: MountDimensions) -> Turned:
    """The block is whole only beyond the load face, where it is clear of the fixed parts."""
    dims, far = mount.shaft, 2 * reach(mount)
    shoulder, head, bore = dims.shoulder / 2, dims.head / 2, dims.bore / 2
    under_head = dims.relieved
    end = dims.side * far
    section = Section.walk(
        [
            *seat_outline(dims),
            (shoulder, dims.face),
            (shoulder, under_head),
            (head, under_head),
            (head, dims.back),
            (far, dims.back),
            (far, end),
            (bore, end),
            (bore, dims.front),
        ]
    )
    return Turned(section, _holes(replace(dims, head=2 * far), end), grease_port(dims, dims.bore))


def _holes(dims: HolderDimensions, end: float) -> tuple[HolePattern, ...]:
    """The ring's holes and the removal holes, with counterbores that run on to z = `end`."""
    endless = replace(dims, back=end, pilot=None)
    if dims.removal is None:
        return (ring_holes(endless),)
    depth = dims.removal.counterbore_depth + abs(end - dims.back)
    removal = replace(dims.removal, counterbore_depth=depth)
    return ring_holes(endless), *removal.holes(endless)
