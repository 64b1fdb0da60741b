"""What a file shows about how its bodies are joined, as the rules take it. Bodies go by name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from crbgeom.catalog import SIDES, Side
from crbgeom.fastening import Fastening
from crbgeom.geometry.section import Point

# The rules give these names to bodies, so a user's body of the same name needs its number too.
RESERVED_NAMES = frozenset(
    ["housing", "shaft", "grease_nipple"]
    + [f"{side}_{thing}" for side in SIDES for thing in ("ring", "flange", "screws")]
)

# What a judgement rests on, beside what the user states. The shape can make a pass. A name can
# only turn a failure into a warning, and only where the shape agrees with it.
Evidence = Literal["shape", "name"]

# From the surest way of joining two bodies to the most doubtful.
TieKind = Literal[
    "one part",  # the user gave both in one file
    "screws",  # drawn, or only their holes
    "thread",  # the shape shows a nut
    "press fit",
    "possible thread",  # a thread's overlap, or a nut's name, and no other sign
    "snug fit",  # a plain ring with no play: it may be threaded, pressed on or loose
    "contact",  # between the solids of one housing or shaft: welded, glued or loose
    "faulty screws",  # drawn, but they meet no thread or they bottom
]


class Tie(NamedTuple):
    """Bodies that are fastened to each other."""

    kind: TieKind
    bodies: tuple[str, ...]
    too_short: float | None = None  # how far a nut is on its thread, if that holds nothing


# All but a clash may be meant. An overlap that the shape shows to be meant is not listed at all.
OverlapKind = Literal[
    "clash", "press fit", "possible thread", "named soft", "named unit", "assumed head"
]


class Overlap(NamedTuple):
    """Two bodies that share volume."""

    kind: OverlapKind
    first: str
    second: str
    where: Point
    pin: float = 0.0  # the two diameters of a fit or a thread
    bore: float = 0.0
    screw: str | None = None  # its own name, if the second is a screw that holds no ring


# The kind of item that turns with neither ring.
BELT = "belt"


class Bridge(NamedTuple):
    """A body that touches both sides, and has the shape of an item that rightly does."""

    kind: str  # "motor", "seal", "second bearing" and so on
    bodies: tuple[str, ...]
    touches: frozenset[str]  # the bodies of the other side that such an item would touch
    evidence: Evidence | None  # None if nothing says that it is such an item


class Guess(NamedTuple):
    """A body whose side was guessed, and which would rub if the guess is wrong."""

    body: str
    side: Side
    reason: str  # completes "... was taken to go with the inner ring, because"
    would_rub: str
    where: Point


class OtherScrew(NamedTuple):
    """A screw that holds nothing or bottoms, far from the bearing or at an angle to it."""

    fastening: Fastening  # in the screw's own frame
    where: Point
    is_in_joint: bool  # whether it goes through a housing, a shaft or a flange


@dataclass(frozen=True)
class Connections:
    """How the bodies meet, apart from the screws that their holes show."""

    overlaps: tuple[Overlap, ...] = ()
    ties: tuple[Tie, ...] = ()
    bridges: tuple[Bridge, ...] = ()
    guesses: tuple[Guess, ...] = ()
    other_screws: tuple[OtherScrew, ...] = ()
    # What to type after --ignore for each body without a role, the likeliest to be at fault first.
    arguments: Mapping[str, str] = field(default_factory=dict)

    def may_touch(self, a: str, b: str) -> bool:
        """Whether a recognised item accounts for the contact of two bodies across the joint."""
        return any(
            (a in each.bodies and b in each.touches) or (b in each.bodies and a in each.touches)
            for each in self.bridges
            if each.evidence
        )
