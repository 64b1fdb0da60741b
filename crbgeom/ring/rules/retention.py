"""The rule that each ring is held along the axis: on both of its faces, or by its own bolts."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from crbgeom.assembly.facts import TieKind
from crbgeom.catalog import Side, width_tolerance
from crbgeom.fastening.hole_sizes import is_hardware
from crbgeom.findings import Finding, Status, skipped
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import room_behind, slack
from crbgeom.geometry.precision import CONTACT
from crbgeom.ring.design.clamping import FLANGE_GAP
from crbgeom.ring.design.sides import FLANGE, HOLDER
from crbgeom.ring.interface import FACES
from crbgeom.ring.joint import OUTER_FIRST, Joint
from crbgeom.ring.load_path import (
    LoadPath,
    is_clamped_instead,
    is_floating,
    is_spring,
    load_path,
    ring_fastenings,
)
from crbgeom.ring.phrases import finding, listed, the
from crbgeom.ring.retainers import retainer_of
from crbgeom.ring.retainers.retainer import Retainer
from crbgeom.ring.rules.bolt_pattern import has_holes_for_ring, match_holes
from crbgeom.wording import number

_RULE = "retention"
# Ties that may not hold, each with what the user should know of it.
_DOUBTS: dict[TieKind | None, str] = {
    "press fit": "Only a press fit joins {}. Check that it carries the axial load, or add screws.",
    "possible thread": (
        "Only a name or an overlap suggests that {} are screwed together. If one is a nut, draw "
        "its slots or flats. If not, fasten it."
    ),
    "snug fit": (
        "Nothing shows that {} are screwed together. If one is a nut, draw its slots or flats. "
        "If not, fasten it."
    ),
    "contact": (
        "No screws or holes join {}. If they are one part, export them as one solid. "
        "If not, fasten them."
    ),
}


def retention(joint: Joint) -> Iterator[Finding]:
    """Each ring is held on both faces or bolted, and what presses it is itself fastened."""
    for side in OUTER_FIRST:
        yield _Retention(joint, side).judge()


@dataclass(frozen=True)
class _Retention:
    """The verdict on one ring."""

    joint: Joint
    side: Side

    def judge(self) -> Finding:
        joint, side = self.joint, self.side
        if absent := [role for role in (HOLDER[side], FLANGE[side]) if role in joint.not_given]:
            return skipped(_RULE, f"The {side} ring needs {the(absent[0])}, which was not given.")
        if not joint.parts(side):
            message = (
                f"nothing in the assembly holds the {side} ring, so that side was not checked. "
                f"Export the joint with its {HOLDER[side]}."
            )
            return self._finding("warn", message, [])
        if is_floating(joint, side):
            message = f"the {side} ring floats, and {joint.located_by} locates the joint."
            is_split = joint.ring.split == side
            message += (
                f" But that ring is split on {joint.ring.name}, so use another kind." * is_split
            )
            holders = filter(None, [joint.holder(side)])
            return self._finding("warn" if is_split else "pass", message, holders)
        if (holder := joint.holder(side)) is None:
            return self._without_holder()
        return self._clamped() if joint.ring.mounting == "clamped" else self._bolted(holder)

    def _bolted(self, holder: Body) -> Finding:
        joint, side = self.joint, self.side
        if is_clamped_instead(joint, side):
            clamped = self._clamped()
            if clamped.status not in ("pass", "warn"):
                return clamped
            message = (
                f"{clamped.message} Its own bolt holes are unused, and its ratings are for a "
                "bolted ring. Bolt it, or ask the maker."
            )
            return replace(clamped, status="warn", message=message)
        fastenings = ring_fastenings(joint, side)
        if any(each.holds and not each.overrun for each in fastenings):
            return self._finding("pass", f"the {side} ring is bolted to {the(holder)}.", [holder])
        if fastenings or has_holes_for_ring(joint, side) or side not in joint.readable("holes"):
            return self._screws_do_not_hold()
        message = f"the {side} ring is neither bolted nor clamped. Bolt it to {the(holder)}."
        return self._finding("fail", message, [holder])

    def _clamped(self) -> Finding:
        joint, side = self.joint, self.side
        path, retainer = load_path(joint, side), retainer_of(joint, side)
        if retainer and (fault := retainer.fault(joint, side)):
            return self._finding("fail", fault, filter(None, [joint.flange(side)]))
        for body in filter(None, (joint.holder(side), joint.flange(side))):
            if not (joint.interface[side].contacts(body) or path.face_behind(body)):
                see = "flange-gap" if body.role == FLANGE[side] else "shoulder-contact"
                reason = f"The {side} ring does not touch {the(body)}: see {see}."
                return skipped(_RULE, reason, body.name)
        if retainer and not retainer.needs_both_faces:
            message = (
                f"the {side} ring is held by {retainer.name}. {retainer.weakness(joint, side)}"
            )
            return self._finding("warn", message, filter(None, [joint.holder(side)]))
        if len(path.stacks) < len(FACES):
            return self._bare_face(path)
        if path.tie in (None, "faulty screws"):
            return self._not_fastened(path)
        if path.play > (retainer.free_play + CONTACT if retainer else 0):
            return self._play(path, retainer)
        return self._held(path, retainer)

    def _bare_face(self, path: LoadPath) -> Finding:
        on_ring = [stack.bodies[0] for stack in path.stacks.values()]
        faces = f"on one face only, by {the(on_ring[0])}" if on_ring else "on neither face"
        message = f"the {self.side} ring is held {faces}. Add a presser flange or a lock nut."
        return self._finding(
            "fail", message, on_ring or filter(None, [self.joint.holder(self.side)])
        )

    def _not_fastened(self, path: LoadPath) -> Finding:
        joint, side = self.joint, self.side
        holes = match_holes(joint, side)
        if path.tie or (holes and holes.status == "fail") or side not in joint.readable("holes"):
            return self._screws_do_not_hold()
        loose, firm = self._holder_last(path.ends)
        message = (
            f"nothing fastens {the(loose)} to {the(firm)}, so the {side} ring is not held. "
            "Add screws or a lock nut."
        )
        return self._finding("fail", message, [loose, firm])

    def _screws_do_not_hold(self) -> Finding:
        holes = match_holes(self.joint, self.side)
        see = "bolt-pattern" if holes and holes.status == "fail" else "thread-engagement"
        return skipped(_RULE, f"No screws were found to hold the {self.side} ring: see {see}.")

    def _play(self, path: LoadPath, retainer: Retainer | None) -> Finding:
        gaps = [
            (gap, the(before) if before else f"the {self.side} ring", the(body))
            for stack in path.stacks.values()
            for gap, before, body in zip(
                stack.gaps, (None, *stack.bodies), stack.bodies, strict=False
            )
        ]
        places = [f"{a} and {b}" for gap, a, b in sorted(gaps, reverse=True) if gap]
        at = f" at {retainer.name.replace('a ', 'the ', 1)}" if retainer else ""
        message = (
            f"the {self.side} ring has {number(path.play)} mm of axial play{at}. "
            f"Close the gap between {', and between '.join(places)}."
        )
        found = self._finding("fail", message, self._holder_last(path.bodies))
        limit = retainer.free_play if retainer else 0
        return replace(found, measured=round(path.play, 3), limit=limit)

    def _held(self, path: LoadPath, retainer: Retainer | None) -> Finding:
        bodies = self._holder_last(path.bodies)
        names = listed(self.joint, (body.name for body in bodies))
        doubts = [retainer.weakness(self.joint, self.side) if retainer else None]
        stacks = (stack.bodies[:-1] or stack.bodies for stack in path.stacks.values())
        springy = [body for stack in stacks for body in stack if not body.role and is_spring(body)]
        if not any(doubts) and springy:
            doubts.append(
                f"But {the(springy[0])} presses only at points, as a spring or a screw's head "
                "does. Press the ring all round, with solid parts."
            )
        if not any(doubts) and (stop := self._hard_stop(path)):
            bodies = list(stop)
            doubts.append(
                f"But {the(stop[0])} also lands on {the(stop[1])}, so it would not press a ring "
                f"that is under width. Leave a gap of {number(FLANGE_GAP)} there, or fit it to "
                "the real ring at assembly."
            )
        if doubt := _DOUBTS.get(path.tie):
            doubts.append(doubt.format(" and ".join(map(the, self._holder_last(path.ends)))))
        held = f"the {self.side} ring is held on both faces, by {names}."
        message = " ".join(filter(None, (held, *doubts)))
        return self._finding("warn" if any(doubts) else "pass", message, bodies)

    def _hard_stop(self, path: LoadPath) -> tuple[Body, Body] | None:
        """A part of a stack that would land before it presses a ring that is under width.

        It lands on the holder, or on a shim there. `flange-gap` judges a flange on the bare holder.
        """
        holder = self.joint.holder(self.side)
        if holder is None:
            return None
        least = width_tolerance(self.joint.ring) - slack(holder)

        def room(body: Body, under: Body, way: int) -> float:
            found = room_behind(body, under, way, least)
            return math.inf if found is None else found

        loose = [b for b in self.joint.parts(self.side) if b.role is None and b not in path.bodies]
        for face, stack in path.stacks.items():
            for body in (body for body in stack.bodies if body.role != holder.role):
                if body.role is None and room(body, holder, -face) < least:
                    return body, holder
                for shim in loose:
                    if room(shim, holder, -face) + room(body, shim, -face) < least:
                        return body, shim
        return None

    def _without_holder(self) -> Finding:
        """There are parts on this ring, but none is its housing or shaft.

        The rules on the seat and the shoulder then have nothing to judge, so this must not pass.
        """
        joint, side = self.joint, self.side
        interface, parts, holder = joint.interface[side], joint.parts(side), HOLDER[side]
        unchecked = f"no one part is the {side} ring's {holder}, so its seat was not checked."
        if joint.ring.mounting == "clamped":
            clamped = self._clamped()
            if clamped.status == "fail":
                return clamped
            if not any(map(interface.is_seated_in, parts)):
                message = (
                    f"no part centres the {side} ring. "
                    f"Give the {holder} a seat of Ø{number(2 * interface.seat_radius)}."
                )
                return self._finding("fail", message, load_path(joint, side).bodies)
            if clamped.status == "warn":
                return replace(clamped, message=f"{clamped.message} Also, {unchecked}")
        elif not any(map(interface.contacts, parts)):
            screws = ring_fastenings(joint, side)
            screwed = [
                b for each in screws for b in each.bodies if b in parts and not is_hardware(b)
            ]
            if screwed:
                message = (
                    f"the {side} ring's screws go into {listed(joint, (b.name for b in screwed))}, "
                    f"but no part touches the ring. Bring the {holder} up to the ring's face."
                )
                return self._finding("fail", message, screwed)
        fix = f"Export the joint with a {holder} that carries the ring all round."
        return self._finding("warn", f"{unchecked} {fix}", [])

    def _holder_last(self, bodies: Iterable[Body]) -> list[Body]:
        return sorted(bodies, key=lambda body: body.role == HOLDER[self.side])

    def _finding(self, status: Status, message: str, bodies: Iterable[Body]) -> Finding:
        names = [body.role or body.name for body in bodies]
        where = self.joint.interface[self.side].seat_radius, 0.0
        return finding(_RULE, status, next(iter(names), None), message, where=where, bodies=names)
