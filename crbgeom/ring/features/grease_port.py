"""A port through the seat to the bearing's oil holes, and the rule `lubrication`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from crbgeom.catalog import Oil, screw_size
from crbgeom.findings import Finding, Status, skipped
from crbgeom.geometry.body import Passage
from crbgeom.geometry.model import BoughtItem
from crbgeom.geometry.plane import along_r, shared, slack
from crbgeom.geometry.practice import LEAST_WEB, round_down, round_up
from crbgeom.geometry.section import Point
from crbgeom.geometry.turned import PortPattern
from crbgeom.ring.design.choices import HolderChoices
from crbgeom.ring.design.dimensions import (
    Feature,
    Holder,
    HolderDimensions,
    HousingDimensions,
    MountDimensions,
    ShaftDimensions,
)
from crbgeom.ring.design.ring_figures import oil_phase
from crbgeom.ring.design.sides import HOLDER, outward
from crbgeom.ring.interface import LOOSEST_SEAT
from crbgeom.ring.joint import Joint
from crbgeom.ring.phrases import bearing, finding, the
from crbgeom.wording import number

# The threads that a port may have. Where none fits, it is a plain hole for a needle.
_PORT_THREADS = ("M6", "M5", "M3", "M2")
_NEEDLE_HOLES = (1.5, 1.0)
# The least bore in which an angled nipple can be screwed in, and a gun's coupler put on it.
_NARROWEST_BORE_FOR_GUN = 40.0
# The groove in the seat is this much wider than the port, and ends this far from the seat's end.
_GROOVE_MARGIN = 0.25
# Grease nipples are stocked in these threads. A smaller port is closed with a set screw.
_NIPPLE_THREADS = ("M3", "M5", "M6")
# The least depth of a groove that carries grease, and the least gap that lets a gun in.
_SHALLOWEST_GROOVE = 0.2
_OPEN_GAP = 10.0


@dataclass(frozen=True)
class Grease(Feature):
    """The port through a seat to the ring's oil holes, at z = 0."""

    diameter: float
    thread: str | None
    phase: float
    groove_width: float  # both 0 where the ring has a groove of its own
    groove_depth: float

    def ports(self, dims: HolderDimensions, far_side: float) -> tuple[PortPattern, ...]:
        floor = dims.seat / 2 + outward(dims.holds) * self.groove_depth
        outside, inside = sorted((floor, far_side / 2), reverse=True)  # a drill comes from outside
        return (PortPattern(1, 0, self.diameter, outside, inside, True, self.thread, self.phase),)

    def in_seat(self, dims: HolderDimensions) -> list[Point]:
        seat, edge = dims.seat / 2, dims.side * self.groove_width / 2
        floor = seat + outward(dims.holds) * self.groove_depth
        return [(seat, -edge), (floor, -edge), (floor, edge), (seat, edge)]

    def bought(self, dims: HolderDimensions) -> tuple[BoughtItem, ...]:
        side = dims.holds
        has_room = side == "outer" or dims.bore >= _NARROWEST_BORE_FOR_GUN
        if self.thread in _NIPPLE_THREADS and has_room:
            # In the shaft's bore, an angled nipple points along the axis, where the gun comes from.
            shape = "Straight" if side == "outer" else "90°"
            return (BoughtItem("Grease nipple", f"{shape}, {self.thread}", 1, "steel", side),)
        if self.thread and side == "outer":
            kind = f"ISO 4026 {self.thread} × 3; take it out to grease with a needle nozzle"
            return (BoughtItem("Grease plug", kind, 1, "steel", side),)
        kind = f"Push-in plug for a hole Ø{number(self.diameter, 1)}; grease with a needle nozzle"
        return (BoughtItem("Grease plug", kind, 1, "plastic", side),)

    def steps(self, dims: HolderDimensions) -> tuple[str, ...]:
        return (f"Fit the grease nipple or plug in the {HOLDER[dims.holds]}'s radial port.",)


def add(dims: Holder, given: HolderChoices, mount: MountDimensions) -> Holder:
    """The part with its port, unless the design leaves it out."""
    return replace(dims, grease=_sized(dims)) if given.grease_port else dims


def _sized(dims: HolderDimensions) -> Grease | None:
    """A port between two of the ring's screws, if the seat hides the oil holes."""
    ring, screws = dims.ring, dims.fastening.circle
    if ring.oil is None or ring.oil.ring != dims.holds:
        return None
    if isinstance(dims, ShaftDimensions) and not dims.bore:
        return None

    def room(phase: float) -> float:
        """The widest port that leaves a web to the nearest screw."""
        nearest = min(90.0, abs(math.remainder(phase, 360 / screws.count)))
        between = screws.pcd * math.sin(math.radians(nearest)) - dims.tapping.width(screws.size)
        return between - 2 * LEAST_WEB

    midway = 180 / screws.count
    threads = [s for s in map(screw_size, _PORT_THREADS) if s.minor <= ring.B / 3]
    size = next((s for s in threads if s.diameter <= room(midway)), None)
    plain = next((hole for hole in _NEEDLE_HOLES if hole <= room(midway)), _NEEDLE_HOLES[-1])
    diameter, full = (size.minor, size.diameter) if size else (plain, plain)
    width = groove_depth = 0.0
    if ring.needs_seat_groove:
        width = round_up(max(diameter, ring.oil.diameter) + _GROOVE_MARGIN)
        groove_depth = min(1.0, max(0.5, round_down(ring.B / 16)))
    half = max(diameter, width) / 2
    if dims.seat_depth - dims.chamfer < abs(dims.face) + half + _GROOVE_MARGIN:
        return None
    phase = midway
    if isinstance(dims, HousingDimensions) and dims.fixing and dims.foot != "none":
        # A grease gun comes in over the foot, so the port also lies between the fixing screws.
        phases = [midway * (2 * i + 1) for i in range(screws.count)]
        phases += [midway / 2] if room(midway / 2) >= full else []
        pitch, first = 360 / dims.fixing.count, dims.fixing.phase
        phase = max(phases, key=lambda each: round(abs(math.remainder(each - first, pitch)), 6))
    return Grease(diameter, size.name if size else None, phase, width, groove_depth)


def lubrication(joint: Joint) -> Iterator[Finding]:
    """Grease must be able to reach the bearing's oil holes."""
    ring, oil = joint.ring, joint.ring.oil
    if oil is None:
        yield skipped("lubrication", f"{bearing(joint)} has no oil holes on record.")
        return
    if (body := joint.holder(oil.ring)) is None:
        return
    out, seat = outward(oil.ring), ring.diameter(oil.ring) / 2
    gaps = [out * (r - seat) for span in along_r(body.core, 0) for r in span]
    gap = min((each for each in gaps if each > -LOOSEST_SEAT), default=math.inf)
    ports = [
        passage
        for passage in body.passages
        if shared((passage.r_low, passage.r_high), (seat + out * gap,) * 2) > -_SHALLOWEST_GROOVE
        and abs(passage.z) < (passage.diameter + oil.diameter) / 2
    ]
    grooved = not ring.needs_seat_groove or gap >= _SHALLOWEST_GROOVE
    name, where = the(body), (seat, 0.0)
    if gap >= _OPEN_GAP:
        yield finding(
            "lubrication", "pass", body.name, f"{name} leaves the oil holes open.", where=where
        )
    elif any(grooved or _on_oil_hole(joint, oil, port) for port in ports):
        message = f"a port in {name} leads to the oil holes."
        # A port in a shaft opens in its bore, unless it leads on through other holes.
        bore = 2 * min((r for r, _ in along_r(body.core, 0)), default=0) if out < 0 else 0
        is_narrow = 0 < bore < _NARROWEST_BORE_FOR_GUN - 2 * slack(body)
        if is_narrow:
            message += (
                f" It opens in a bore of Ø{number(bore)}, which is too narrow for a nipple and a "
                "grease gun. Use a bent needle nozzle."
            )
        status: Status = "warn" if is_narrow else "pass"
        yield finding("lubrication", status, body.name, message, where=where, is_advice=is_narrow)
    else:
        fix = "Add a port at the ring's mid-width" + (
            "." if grooved else ", into a groove in the seat."
        )
        if joint.is_sized(body.name):
            needs = "a seat that reaches past them" + (" and a bore" if out < 0 else "")
            fix = f"Leave {body.name}.grease_port on; it needs {needs}."
        message = (
            f"{name} covers the oil holes of {bearing(joint)}, and no port reaches them. {fix}"
        )
        yield finding("lubrication", "warn", body.name, message, where=where, is_advice=True)


def _on_oil_hole(joint: Joint, oil: Oil, port: Passage) -> bool:
    """Only a bolted ring keeps its holes at a known angle."""
    off = math.radians(math.remainder(port.angle - oil_phase(joint.ring), 360 / oil.count))
    apart = abs(off) * joint.ring.diameter(oil.ring) / 2
    return joint.ring.mounting == "bolted" and apart < (port.diameter + oil.diameter) / 2
