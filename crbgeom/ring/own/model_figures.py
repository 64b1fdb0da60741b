"""The holes and the shoulders that a vendor's model of a bearing shows."""

from collections.abc import Sequence

import numpy as np

from crbgeom.assembly.file import PlacedBearing
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import SIDES, BoltCircle, Ring, Side
from crbgeom.fastening.hole_sizes import (
    clearance_misfit,
    clearance_size,
    drilled_for,
    thread_misfit,
    thread_sizes,
)
from crbgeom.geometry.body import Hole
from crbgeom.geometry.plane import along_r
from crbgeom.measure.bolt_circles import ON_PATTERN, places_filled
from crbgeom.measure.space import clusters, frame
from crbgeom.ring.own.find_seats import COUNTERBORE
from crbgeom.wording import number

_FEWEST_HOLES = 3
# A face is read this far inside the ring, in mm, clear of its lettering.
_UNDER_FACE = 0.05
# Where a model's two rings touch, each one's shoulder limit is taken this far from the joint.
_RUNNING_GAP = 0.5


def drawn_holes(bearing: PlacedBearing, solids: Sequence[Solid]) -> dict[Side, BoltCircle | None]:
    """The largest circle of evenly spaced holes in each ring of the model."""
    to_z = frame(bearing.axis)
    found = (h.moved(to_z @ s.matrix).along_z() for s in solids for h in s.original.holes)
    # A split ring has each of its holes in two solids.
    holes = {np.round(h.centre, 1).tobytes(): h for h in found if h and h.r > bearing.ring.d / 2}
    circles = [
        _bolt_circle(alike)
        for circle in clusters(holes.values(), lambda hole: hole.r, ON_PATTERN)
        for alike in clusters(circle, lambda hole: hole.narrowest.diameter, ON_PATTERN)
    ]

    def largest(side: Side) -> BoltCircle | None:
        own = (c for c in circles if c and (c.pcd > bearing.ring.pitch) == (side == "outer"))
        return max(own, key=lambda circle: circle.count, default=None)

    return {side: largest(side) for side in SIDES}


def _bolt_circle(holes: list[Hole]) -> BoltCircle | None:
    first, count = holes[0], len(holes)
    plan = np.array([hole.centre for hole in holes])
    if count < _FEWEST_HOLES or places_filled(plan, count, first.r) < count:
        return None
    drawn, widest = first.narrowest.diameter, max(first.bores)
    # A hole of Ø2.5 is more often the tap drill of M3 than an M2.5 at its full size.
    threads = [drilled] if (drilled := drilled_for(first)) else thread_sizes(first)
    readings = [(thread_misfit(drawn, size), True, size.name) for size in threads]
    if passing := clearance_size(drawn):
        readings.append((clearance_misfit(drawn, passing), False, passing.name))
    if not readings:
        return None
    _, is_tapped, screw = min(readings)
    is_counterbored = widest.diameter > COUNTERBORE * drawn
    return BoltCircle(
        count=count,
        pcd=round(2 * first.r, 2),
        screw=screw,
        tapped=is_tapped,
        hole=None if is_tapped else drawn,
        counterbore=widest.diameter if is_counterbored else None,
        counterbore_depth=widest.length if is_counterbored else None,
        face=-1 if is_counterbored and widest.low < first.narrowest.low else 1,
    )


def as_measured(bearing: PlacedBearing, solids: Sequence[Solid]) -> Ring:
    """An outline's ring with the shoulders and holes of its model, if that shows them all."""
    ring, drawn = bearing.ring, drawn_holes(bearing, solids)
    inner, outer = (drawn[side] or ring.holes(side) for side in SIDES)
    ds, Dh = (_edge(bearing, solids, side) for side in SIDES)
    if not (inner and outer and ds and Dh):
        return ring
    pitch = (ds + Dh) / 2
    ds, Dh = min(ds, pitch - _RUNNING_GAP), max(Dh, pitch + _RUNNING_GAP)
    holes = " and ".join(f"{c.count} x {c.screw} on PCD {number(c.pcd)}" for c in (inner, outer))
    remark = (
        f"The catalogue lacks figures for {ring.name}, so they were measured from its model in "
        f"the file: ds {number(ds)}, Dh {number(Dh)}, {holes}. Compare them with its drawing."
    )
    figures = {"ds": ds, "Dh": Dh, "pitch": pitch, "inner_holes": inner, "outer_holes": outer}
    return ring.model_copy(update=figures | {"remarks": (*ring.remarks, remark)})


def _edge(bearing: PlacedBearing, solids: Sequence[Solid], side: Side) -> float | None:
    """The diameter at which one ring's faces end towards the rollers. The narrower face counts."""
    ring, to_z = bearing.ring, frame(bearing.axis)
    rings = [s.moved(to_z).squared_up() for s in solids if s.original.size > ring.d]
    sections = [solid.body.swept for solid in rings]
    low, high = ring.faces(side)
    ends = []
    for z in (low + _UNDER_FACE, high - _UNDER_FACE):
        spans = [span for section in sections for span in along_r(section, z)]
        # The face that lies nearest to this ring's seat, unless it runs on across the other ring.
        own = (max if side == "outer" else min)(spans, key=sum, default=None)
        if own and own[1] - own[0] < (ring.D - ring.d) * 3 / 8:
            ends.append(round(2 * own[0 if side == "outer" else 1], 2))
    return (max if side == "outer" else min)(ends, default=None)
