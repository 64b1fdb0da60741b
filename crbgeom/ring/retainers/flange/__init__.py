"""A presser flange, screwed to the housing or the shaft.

`sizing` gives it the makers' proportions, `strength` makes it hold, and `play` says how far it
can float on its screws.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import shapely

from crbgeom.catalog import Ring, Side
from crbgeom.geometry.body import Body
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.materials import Material
from crbgeom.geometry.plane import overlap, slack
from crbgeom.geometry.practice import either, running_gap
from crbgeom.geometry.precision import CONTACT
from crbgeom.rating.screw_circle import ScrewCircle, presser_circle
from crbgeom.ring.design.choices import Choices
from crbgeom.ring.design.dimensions import FlangeDimensions, HolderDimensions, SizedScrews
from crbgeom.ring.design.ring_figures import advised_shoulder
from crbgeom.ring.design.seat import Seat
from crbgeom.ring.joint import Joint
from crbgeom.ring.load_path import piece_fastenings
from crbgeom.ring.phrases import the
from crbgeom.ring.retainers.flange.play import flange_float
from crbgeom.ring.retainers.flange.sizing import inner_circle, outer_circle, size_flange
from crbgeom.ring.retainers.flange.strength import flange_screws, strengthened
from crbgeom.ring.retainers.retainer import TIGHTEN, MadeRetainer, SizedRetainer, measured_screws


class PresserFlange(MadeRetainer):
    """It may be one piece, or segments that each have screws of their own."""

    name = "a presser flange"

    def is_on(self, joint: Joint, side: Side) -> bool:
        return joint.flange(side) is not None

    def step(self, joint: Joint, side: Side, is_first: bool) -> str:
        if not is_first:
            return f"Fit the {side} flange likewise."
        step = f"Fit the {side} flange. {TIGHTEN}"
        sized = joint.dimensions.flanges if joint.dimensions else ()
        if sized and not any(flange.ground_step for flange in sized):
            step += " Keep it centred. A gap stays open under it, and must be even all round."
        return step

    def fault(self, joint: Joint, side: Side) -> str | None:
        flange = joint.flange(side)
        segments = segments_of(flange) if flange else []
        if len(segments) < 2:
            return None
        screws = (each for each in piece_fastenings(joint, side) if each.holds or each.is_drawn)
        screwed = {body.name for each in screws for body in each.bodies}
        loose = [segment for segment in segments if segment.name not in screwed]
        if len(loose) in (0, len(segments)):
            return None
        return (
            f"the {side} flange is in segments, so each needs screws of its own. "
            f"Nothing fastens {the(loose[0])}."
        )

    def screws(self, joint: Joint, side: Side, unknown: Material) -> ScrewCircle | None:
        if dims := joint.dimensions:
            holder, (flange,) = dims.holder(side), (f for f in dims.flanges if f.holds == side)
            return flange_screws(flange, holder.material, holder.tapping.kind)
        screws = measured_screws(joint, side, unknown)
        pressed = (joint.ring.diameter(side) + advised_shoulder(joint.ring, side)) / 2
        return screws and presser_circle(screws.screw, screws.count, screws.diameter, pressed)

    def suits(self, ring: Ring) -> bool:
        return ring.mounting == "clamped"

    def sized(self, seat: Seat, choices: Choices) -> SizedRetainer:
        if seat.holds == "outer":
            circle, wall = outer_circle(seat, choices)
        else:
            circle, wall = inner_circle(seat, choices), 0.0
        return _SizedFlange(seat, choices, size_flange(seat, circle, choices, wall), wall)


@dataclass(frozen=True)
class _SizedFlange(SizedRetainer):
    plate: FlangeDimensions
    housing_wall: float

    @property
    def flange(self) -> FlangeDimensions:
        return self.plate

    @property
    def circle(self) -> Circle:
        return self.plate.fastening.circle

    @property
    def holes_reach(self) -> float:
        return either(self.plate.fastening.hole_depth, 0) - self.seat.depth

    @property
    def wall(self) -> float:
        return self.housing_wall

    @property
    def widest_bore(self) -> float:
        return self.plate.rim

    @property
    def in_opening(self) -> tuple[float, float]:
        return self.plate.shoulder, flange_float(self.circle.size)

    def fastening(self, thickness: float) -> SizedScrews:
        return self.plate.fastening

    def room_needed(self, holder: HolderDimensions | None, face: float) -> float:
        return self.plate.height + 2 * running_gap(self.seat.ring)

    def strengthened(self) -> Self:
        return replace(self, plate=strengthened(self.seat, self.plate, self.choices, self.wall))


def segments_of(flange: Body) -> list[Body]:
    """The flange's segments, each as high as the shims under it, or else the flange itself.

    The section of the whole would hide a fault that only one segment has.
    """
    if not flange.pieces:
        return [flange]
    outermost = max(flange.pieces, key=lambda piece: abs(piece.swept.centroid.y))
    segments = [piece for piece in flange.pieces if _are_side_by_side(piece, outermost)]
    if len(segments) < 2:
        return [flange]
    shims = [piece for piece in flange.pieces if piece not in segments]
    return [replace(_on_shims(each, shims), material=flange.material) for each in segments]


def _are_side_by_side(a: Body, b: Body) -> bool:
    """Whether two parts take the same room in the section, each at its own angles."""
    return not (a.is_round or b.is_round) and bool(overlap(a.swept, b.swept, slack(a, b)))


def _on_shims(segment: Body, shims: Sequence[Body]) -> Body:
    section = segment.swept
    for shim in sorted(shims, key=lambda each: each.swept.distance(segment.swept)):
        if shim.swept.distance(section) <= CONTACT:
            grown = shapely.union(section, shim.swept).buffer(CONTACT, join_style="mitre")
            section = grown.buffer(-CONTACT, join_style="mitre")
    return replace(segment, swept=section)
