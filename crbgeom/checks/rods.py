"""Whether a cylinder along Z, such as a screw's head or a key, runs into a part."""

import math

from shapely import Polygon

from crbgeom.checks.regions import Span, overlap, rectangle, slack
from crbgeom.geometry.body import Body, Bore
from crbgeom.geometry.section import Point


def shadow(centre: Point, rod: Bore) -> Polygon:
    """What the rod sweeps in a turn."""
    r = math.hypot(*centre)
    return rectangle((max(0, r - rod.diameter / 2), r + rod.diameter / 2), (rod.low, rod.high))


def strikes(body: Body, centre: Point, rod: Bore) -> Point | None:
    """Where the rod meets material, if it does."""
    left, bottom, right, top = body.swept.bounds
    r, reach = math.hypot(*centre), rod.diameter / 2
    if r + reach <= left or r - reach >= right or rod.high <= bottom or rod.low >= top:
        return None
    for low, high in _outside_holes(body, centre, rod):
        piece = Bore(rod.diameter, low, high)
        where = overlap(body.swept, shadow(centre, piece), slack(body))
        if where and (body.probe is None or body.probe.meets_rod(centre, piece)):
            return where
    return None


def _outside_holes(body: Body, centre: Point, rod: Bore) -> list[Span]:
    """The lengths of the rod that lie in no hole wide enough for it."""
    roomy = sorted(
        (bore.low, bore.high)
        for hole in body.holes
        if (off_centre := math.dist(hole.centre, centre)) < max(hole.bores).diameter
        for bore in hole.bores
        if rod.diameter + 2 * off_centre <= bore.diameter + slack(body)
    )
    spans, start = [], rod.low
    for low, high in (*roomy, (rod.high, rod.high)):
        if min(low, rod.high) - start > slack(body):
            spans.append((start, min(low, rod.high)))
        start = max(start, high)
    return spans
