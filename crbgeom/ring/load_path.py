"""What holds a ring: the stack of bodies on each face, and the fastening that joins the two.

A ring with mounting holes is held by its own screws instead. `retention`, the flange rules and
`screw-strength` all read their answer here.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import fmean
from typing import NamedTuple, get_args

from shapely import Polygon

from crbgeom.assembly.facts import Tie, TieKind
from crbgeom.catalog import ScrewSize, Side
from crbgeom.fastening import Fastening, joined_to
from crbgeom.fastening.hole_lines import SAME_LINE, circles, in_line
from crbgeom.fastening.model import Kind
from crbgeom.geometry.body import Body, Hole
from crbgeom.geometry.materials import STEEL
from crbgeom.geometry.plane import FAR, room_behind, shadow, slack
from crbgeom.geometry.precision import HOLE_POSITION
from crbgeom.geometry.section import Point
from crbgeom.rating.tightening import screw_torque
from crbgeom.ring.design.sides import HOLDER, other, outward
from crbgeom.ring.interface import FACES, Interface
from crbgeom.ring.joint import Joint, once_per_side

_SURE: tuple[TieKind, ...] = ("one part", "screws", "thread")
# A part that is no nut, cap or clip, such as a yoke, belongs to a stack only within this many mm.
_WIDEST_GAP = 3.0
THICKEST_CLIP = 5.0


class Stack(NamedTuple):
    """Bodies that press each other, from the one on the ring's face to the one that is fastened."""

    bodies: tuple[Body, ...]
    gaps: tuple[float, ...]  # in front of each body

    @property
    def play(self) -> float:
        """The sum of the gaps."""
        return sum(self.gaps)


@dataclass(frozen=True)
class LoadPath:
    """The way of the clamping force, from one face of a ring round to the other."""

    stacks: Mapping[int, Stack]  # by face. A bare face has none
    tie: TieKind | None  # the most doubtful tie between their ends; None if nothing joins them

    @property
    def play(self) -> float:
        """How far the ring can move along the axis."""
        return sum(stack.play for stack in self.stacks.values())

    @property
    def bodies(self) -> list[Body]:
        """Every body of both stacks."""
        return [body for stack in self.stacks.values() for body in stack.bodies]

    @property
    def ends(self) -> list[Body]:
        """The last body of each stack."""
        return [stack.bodies[-1] for stack in self.stacks.values()]

    def face_behind(self, part: Body) -> int | None:
        """The face whose stack has this holder or flange behind a spacer that is no part of it."""
        for face, (first, *rest) in ((face, s.bodies) for face, s in self.stacks.items()):
            if first.role != part.role and any(body.role == part.role for body in rest):
                return face
        return None


def stacks_on(
    interface: Interface, face: int, bodies: Sequence[Body], *, with_gaps: bool
) -> list[Stack]:
    """For each body that stops the ring from moving towards one face, its tightest stack.

    The stacks come with the least play first.
    """

    def reach(body: Body) -> float:
        _, low, _, high = body.swept.bounds
        is_cap = body.is_round or high - low <= THICKEST_CLIP
        is_far_sought = is_cap and body.role != HOLDER[interface.side]
        return (FAR if is_far_sought else _WIDEST_GAP) if with_gaps else 0.0

    waiting = [
        Stack((body,), (gap,))
        for body in bodies
        if (gap := interface.gap(body, face)) is not None
        if gap <= min(reach(body), interface.ring.B)
    ]
    found: dict[Body, Stack] = {}
    while waiting:
        stack = min(waiting, key=_looseness)
        found[end := stack.bodies[-1]] = stack
        waiting = [each for each in waiting if each.bodies[-1] is not end]
        for body in (body for body in bodies if body not in found):
            if (room := room_behind(end, body, face, reach(body))) is not None:
                waiting.append(Stack((*stack.bodies, body), (*stack.gaps, room)))
    return list(found.values())


def is_spring(body: Body) -> bool:
    """Whether a ring lies flat on neither side all the way round, as a wave spring does not."""
    _, low, _, high = body.swept.bounds
    _, bottom, _, top = body.core.bounds
    return not body.is_round or min(bottom - low, high - top) > slack(body)


def _looseness(*stacks: Stack) -> tuple[float, int]:
    return round(sum(s.play for s in stacks), 2), sum(len(s.bodies) for s in stacks)


@once_per_side
def load_path(joint: Joint, side: Side) -> LoadPath:
    """The path that explains best how a ring is clamped, or why it is not.

    A path with no play comes first, and of those the one with the surest ties.
    """
    interface, ties = joint.interface[side], _ties(joint, side)
    bodies = [*pieces_of(joint, side), *_screw_heads(joint, side), *joint.other_rings.get(side, ())]
    tight = {face: stacks_on(interface, face, bodies, with_gaps=False) for face in FACES}
    path = _closed(tight, ties)
    if path and path.tie != "snug fit":
        return path
    loose = {face: stacks_on(interface, face, bodies, with_gaps=True) for face in FACES}
    if path is None:
        return _closed(loose, ties) or _open(tight, loose)
    # A snug ring may be a nut. But if a sure fastening lies further on, it is that one's spacer.
    sure = _closed(loose, [tie for tie in ties if tie.kind in _SURE])
    return sure if sure and set(path.ends) <= set(sure.bodies) else path


def is_floating(joint: Joint, side: Side) -> bool:
    """Whether this is the one free ring of a pair whose other bearing locates the joint.

    A split ring must be pressed together, so it cannot float. One that may be either kind can.
    """

    def is_held(ring: Side) -> bool:
        if joint.ring.holes(ring):
            return True
        path = load_path(joint, ring)
        return len(path.stacks) == len(FACES) and path.tie is not None and not path.play

    may_float = joint.located_by is not None and any(
        ring.split != side for ring in (joint.ring, *joint.ring.rivals)
    )
    return may_float and not is_held(side) and is_held(other(side))


def _closed(stacks: Mapping[int, list[Stack]], ties: Sequence[Tie]) -> LoadPath | None:
    """The tightest two stacks, one on each face, whose ends the surest ties join."""
    kinds = get_args(TieKind)
    for count in range(len(_SURE), len(kinds) + 1):
        groups = _groups(tie for tie in ties if tie.kind in kinds[:count])
        pairs = [
            (lower, upper)
            for lower, upper in product(stacks[-1], stacks[1])
            if upper.bodies[-1].name in groups.get(end := lower.bodies[-1].name, {end})
        ]
        if pairs:
            lower, upper = min(pairs, key=lambda pair: _looseness(*pair))
            return LoadPath({-1: lower, 1: upper}, kinds[count - 1])
    return None


def _open(tight: Mapping[int, list[Stack]], loose: Mapping[int, list[Stack]]) -> LoadPath:
    """The longest stack on each face, where nothing joins the two."""
    options = {
        face: tight[face] or [s for s in loose[face][:1] if s.play <= _WIDEST_GAP] for face in FACES
    }
    longest = {f: max(each, key=lambda s: len(s.bodies)) for f, each in options.items() if each}
    return LoadPath(longest, None)


def _groups(ties: Iterable[Tie]) -> dict[str, set[str]]:
    """For each body in a tie, all the bodies that the ties join it to."""
    groups: dict[str, set[str]] = {}
    for tie in ties:
        whole = set(tie.bodies).union(*(groups.get(name, ()) for name in tie.bodies))
        groups |= dict.fromkeys(whole, whole)
    return groups


def pieces_of(joint: Joint, side: Side) -> list[Body]:
    """One side's solids one by one: a housing of three plates is three here."""
    return [piece for body in joint.parts(side) for piece in body.pieces or (body,)]


@once_per_side
def piece_fastenings(joint: Joint, side: Side) -> Sequence[Fastening]:
    """What is screwed to what among those solids."""
    if any(body.pieces for body in joint.parts(side)):
        return joint.fastenings_among(side, pieces_of(joint, side))
    return joint.fastenings[side]


def _ties(joint: Joint, side: Side) -> list[Tie]:
    ties = list(joint.connections.ties)
    for each in piece_fastenings(joint, side):
        names = [body.name for body in each.bodies]
        names += [each.screw.name] if each.screw and each.screw.name else []
        if each.holds or each.is_drawn:
            is_tight = each.holds and not each.overrun
            ties.append(Tie("screws" if is_tight else "faulty screws", tuple(names)))
    return ties


def _screw_heads(joint: Joint, side: Side) -> list[Body]:
    """The heads of drawn screws that lie on the ring itself."""
    named = (screw for screw in joint.screws_of(side) if screw.name and not joint.ring.holes(side))
    heads = (Body(screw.name or "", shadow(screw.centre, screw.head), Polygon()) for screw in named)
    return [head for head in heads if any(joint.interface[side].gap(head, f) == 0 for f in FACES)]


@dataclass(frozen=True)
class RingScrews:
    """The screws that hold one ring. Where they differ, the figures are the commonest size's."""

    kind: Kind
    size: ScrewSize
    centres: tuple[Point, ...]
    pcd: float  # the mean, if they are not on one circle
    grip: float | None  # from under the head to the thread; None if the nuts are not drawn
    engaged: float | None  # the least; None likewise
    tapped: Body | None  # the part, ring, nut or insert that has the thread
    under_head: Body

    @property
    def count(self) -> int:
        return len(self.centres)


@once_per_side
def ring_fastenings(joint: Joint, side: Side) -> list[Fastening]:
    """The screws that are meant to hold a ring, with any that are drawn but hold nothing.

    They go through a bolted ring, or from a clamped ring's flange to its housing or shaft.
    """
    screws = [each for each in joint.fastenings[side] if each.holds or each.is_drawn]
    is_bolted, holder = joint.ring.holes(side) is not None, joint.holder(side)
    screwed_part = joint.rings[side] if is_bolted else joint.flange(side)
    through = [each for each in screws if screwed_part in each.bodies]
    if direct := [each for each in through if holder in each.bodies]:
        return direct
    if is_bolted:
        return through
    if holder is None:
        return [each for each in through if not each.holds]
    # A flange may be screwed to a further plate, which is itself screwed to the housing.
    held = joined_to(holder, (each for each in screws if each not in through))
    return [each for each in through if held.intersection(each.bodies)]


def ring_screws(joint: Joint, side: Side) -> RingScrews | None:
    """The figures of the screws that hold a ring, or None if no screw does."""
    holding = [each for each in ring_fastenings(joint, side) if each.holds and each.under_head]
    if not holding:
        return None
    size = commonest_size(holding)
    alike = [each for each in holding if each.size and size and each.size.name == size.name]
    weakest = min(alike, key=lambda each: each.engaged or 0)
    assert weakest.size and weakest.under_head, "a fastening that holds has a size"
    return RingScrews(
        kind=weakest.kind,
        size=weakest.size,
        centres=tuple(each.centre for each in alike),
        pcd=2 * fmean(each.r for each in alike),
        grip=weakest.grip,
        engaged=weakest.engaged,
        tapped=weakest.tapped,
        under_head=weakest.under_head.body,
    )


def commonest_size(fastenings: Iterable[Fastening]) -> ScrewSize | None:
    """The size that most of the screws have. Of two that are as common, the smaller."""
    sizes = [each.size for each in fastenings if each.size]
    counts = Counter(size.name for size in sizes)
    return min(sizes, key=lambda size: (-counts[size.name], size.diameter), default=None)


def is_clamped_instead(joint: Joint, side: Side) -> bool:
    """Whether a bolted ring lies between parts on both faces, and none of its holes is used."""
    ring_body = joint.rings[side]
    if not ring_body.holes or ring_fastenings(joint, side):
        return False
    # A part that has some of the ring's holes, in the wrong size, was meant to be bolted.
    if any(ring_body in each.bodies for each in joint.fastenings[side]):
        return False
    contacts = (each for body in joint.parts(side) for each in joint.interface[side].contacts(body))
    return len({contact.face for contact in contacts}) == len(FACES)


def flange_holes(joint: Joint, side: Side) -> list[Hole]:
    """The holes in a flange that are for its screws.

    If no screw holds the flange, they are its main circle of holes.
    """
    flange, holder = joint.flange(side), joint.holder(side)
    if flange is None:
        return []
    if used := ring_fastenings(joint, side):
        return [each.hole_in(flange) for each in used]
    holes = [hole for hole in flange.holes if hole.r > HOLE_POSITION]
    paired = [hole for hole in holes if holder and in_line(holder, hole, SAME_LINE)]
    for candidates in (paired, [hole for hole in holes if hole.is_through or not holder]):
        if found := [circle for circle in circles(candidates) if len(circle) > 1]:
            return found[0]
    return []


def holes_beside_seat(joint: Joint, side: Side) -> list[Hole]:
    """The circle of holes nearest to the seat, in the face that a flange would be screwed to."""
    holder = joint.holder(side)
    contact = holder and joint.interface[side].contact(holder)
    if not (holder and contact):
        return []
    way, seat = -contact.face, joint.ring.diameter(side) / 2
    beside = [
        hole
        for hole in holder.holes
        if hole.r > HOLE_POSITION  # the bore of a hollow shaft is not a screw hole
        if hole.is_open(way) and way * hole.end(way) > 0 and outward(side) * (hole.r - seat) > 0
    ]
    # One hole is a stray, and two are more likely for dowels.
    return min(
        (holes for holes in circles(beside) if len(holes) > 1),
        key=lambda holes: (len(holes) == 2, round(abs(holes[0].r - seat), 2)),
        default=[],
    )


def ring_torque(joint: Joint, side: Side, size: ScrewSize) -> float:
    """The torque in N·m. A part whose material is not known is taken to be steel."""
    if joint.dimensions:
        return joint.dimensions.holder(side).fastening.torque
    holder, flange, holes = joint.holder(side), joint.flange(side), joint.ring.holes(side)
    in_holder = (holder and holder.material) or STEEL
    if holes and holes.tapped:
        return screw_torque(joint.ring, size, STEEL, in_holder)
    under_head = (flange and flange.material) or STEEL
    threads = joint.choices.holder(side).threads or "tapped"
    return screw_torque(joint.ring, size, in_holder, under_head, threads)
