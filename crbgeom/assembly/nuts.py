"""Lock nuts on a shaft and threaded rings in a housing, however their threads are drawn.

The two parts may overlap by a thread's depth, have one diameter, stand a thread's depth apart or
have modelled threads. Their sections show all of these, so only the sections are read.
"""

from typing import Literal, NamedTuple

from crbgeom.assembly.names import is_named_nut
from crbgeom.assembly.solids import Solid
from crbgeom.catalog import Side
from crbgeom.catalog.data import read_table
from crbgeom.fastening.hole_sizes import ROOT_PITCHES
from crbgeom.geometry.body import Body
from crbgeom.geometry.plane import FAR, rectangle
from crbgeom.geometry.precision import MESH_DEFLECTION
from crbgeom.measure.contact import LOOSEST_FIT, is_standard_thread

_KM_NUTS = "standards/lock_nuts.csv"
# A section is read this far inside its edges, in mm, clear of the error of a mesh.
_MARGIN = 1.5 * MESH_DEFLECTION
# A nut and its shaft may be drawn up to this far apart, in mm.
THREAD_GAP = 3.0
# Less thread than this, in mm along the axis, holds nothing.
_SHORTEST_THREAD = 1.0
# A nut that is mostly off its thread needs this many turns on it.
_FEWEST_TURNS = 3
# An overlap of less than this many mm on the diameter is a press fit.
_SHALLOWEST_THREAD = 0.3
# A slot or a flat for a spanner is at least this deep, in mm.
_SPANNER_DEPTH = 0.5
# Sizes within this many mm of a standard nut's are that nut's.
_AS_DRAWN = 0.15
# The most clearance that is drawn on a thread's diameter, and the least radius of one, in mm.
_LOOSEST_NUT = 0.55
_SMALLEST_RADIUS = 3.0
# A nut's wall is no wider than this many mm, or this share of its bore's radius.
_WIDEST_SMALL_NUT = 12.0
_WIDEST_SHARE = 0.6
# A ring with more flats than this is a gear.
_MOST_FLATS = 32


class NutFit(NamedTuple):
    """How a ring sits on the part that it may be screwed to."""

    kind: Literal["thread", "possible thread", "snug fit"]  # as in `TieKind`
    is_only_overlap: bool  # whether the two overlap nowhere but at the thread
    overlap: float  # on the diameter; negative where there is play
    too_short: float | None = None  # as in `Tie`


def nut_fit(solid: Solid, mate: Body, side: Side, *, on_holder: bool) -> NutFit | None:
    """How a solid is held on `mate`: round it on the inner side, and inside it on the outer.

    `on_holder` says that `mate` is the housing or the shaft, where a nut is to be expected.
    """
    nut, out = solid.body, 1 if side == "outer" else -1
    thread = nut.swept.bounds[2 if out > 0 else 0]
    is_open = not (nut.is_round or nut.slits)  # as a circlip is. A clamp has a screw in its slit.
    if thread < _SMALLEST_RADIUS or is_open or _is_flange(nut, mate):
        return None
    crest = rectangle((thread - _MARGIN, thread + _MARGIN), (-FAR, FAR))
    _, low, _, high = nut.swept.intersection(crest).bounds
    if high - low < _SHORTEST_THREAD:
        return None
    beside = mate.swept.intersection(rectangle((0, FAR), (low + _MARGIN, high - _MARGIN)))
    if beside.area == 0 or beside.bounds[3] - beside.bounds[1] < _SHORTEST_THREAD:
        return None
    mate_thread = beside.bounds[0 if out > 0 else 2]
    play = 2 * out * (mate_thread - thread)
    minor, major = sorted((2 * thread, 2 * mate_thread))
    pitch = _pitch(major)
    is_standard = is_standard_thread(major, minor)
    if abs(play) > ROOT_PITCHES * pitch and not is_standard:
        return None

    # Slots alone make no nut of a ring whose bore is simply the wrong size.
    is_tap_drill = abs(abs(play) - pitch) < _AS_DRAWN
    is_helix = any(face.kind == "other" for face in solid.original.survey.faces)
    # Threads come in too many pitches to list, so any overlap up to the coarsest may be one.
    is_drawn = is_standard or (on_holder and play < -_SHALLOWEST_THREAD)
    suits_thread = is_drawn or is_tap_drill or is_helix or -LOOSEST_FIT < play < _LOOSEST_NUT
    # On a shaft, a ring with holes in its face is more often a hub, unless a thread is drawn.
    holes_count = side == "outer" or (on_holder and is_drawn)
    kind: Literal["thread", "possible thread", "snug fit"]
    # A nut has no keyway. On a shaft, slots across one face are more often a coupling's jaws.
    may_be_castellated = side == "outer" or is_drawn
    is_hub = not is_helix and _is_notched(nut, thread, high - low if may_be_castellated else 0)
    is_turned_by_spanner = suits_thread and _takes_spanner(solid, side, holes_count)
    if not is_hub and (_is_km_nut(nut, major) or is_turned_by_spanner):
        kind = "thread"
    elif (is_drawn or is_tap_drill or abs(play) < LOOSEST_FIT) and is_named_nut(solid.name):
        kind = "possible thread"
    elif is_standard:
        kind = "possible thread" if play < 0 else "snug fit"
    elif abs(play) < LOOSEST_FIT:
        kind = "snug fit"
    else:
        return None
    band = rectangle((minor / 2 - _AS_DRAWN, major / 2 + _AS_DRAWN), (low - pitch, high + pitch))
    elsewhere = nut.swept.intersection(mate.swept).difference(band)
    engaged = beside.bounds[3] - beside.bounds[1] + _MARGIN
    is_short = kind == "thread" and engaged < min(_FEWEST_TURNS * pitch, (high - low) / 2)
    is_only_overlap = elsewhere.buffer(-_MARGIN / 2).is_empty
    return NutFit(kind, is_only_overlap, -play, round(engaged, 1) if is_short else None)


def _pitch(diameter: float) -> float:
    """The pitch of the lock nut for this diameter, or for the next larger one."""
    rows = read_table(_KM_NUTS)
    row = next((row for row in rows if float(row["thread"]) >= diameter - _AS_DRAWN), rows[-1])
    return float(row["pitch"])


def _is_flange(ring: Body, mate: Body) -> bool:
    """Whether it has through holes that lie over the mate, as those for screws would."""
    least, _, greatest, _ = mate.swept.bounds
    through = (hole for hole in ring.holes if hole.is_through)
    _, low, _, high = ring.swept.bounds
    reach = low - _SHORTEST_THREAD, high + _SHORTEST_THREAD
    return any(
        max(least, _MARGIN) < hole.r < greatest
        and mate.swept.intersects(rectangle((hole.r, hole.r + _MARGIN), reach))
        for hole in through
    )


def _is_km_nut(nut: Body, thread: float) -> bool:
    _, low, radius, high = nut.swept.bounds
    return any(
        abs(float(row["outside"]) - 2 * radius) < _AS_DRAWN
        and abs(float(row["width"]) - (high - low)) < _AS_DRAWN
        and abs(float(row["thread"]) - thread) < ROOT_PITCHES * _pitch(thread)
        for row in read_table(_KM_NUTS)
    )


def _takes_spanner(solid: Solid, side: Side, holes_count: bool) -> bool:
    """Whether a slim ring has slots, flats or pin holes by which to turn it."""
    nut = solid.body
    bore, _, outside, _ = nut.swept.bounds
    is_slim = outside - bore <= max(_WIDEST_SMALL_NUT, _WIDEST_SHARE * bore)
    if not is_slim or len(solid.original.surfaces.planes) > _MOST_FLATS:
        return False
    if holes_count and sum(hole.r > _MARGIN for hole in nut.holes) >= 2:
        return True
    return _is_notched(nut, bore if side == "outer" else outside, 0)


def _is_notched(ring: Body, edge: float, length: float) -> bool:
    """Whether a notch at least that long is cut in one edge."""
    if not ring.is_round:
        return False
    rim = rectangle((edge - _SPANNER_DEPTH, edge + _SPANNER_DEPTH), (-FAR, FAR))
    notches = ring.swept.difference(ring.core).buffer(-_SPANNER_DEPTH / 2).intersection(rim)
    _, low, _, high = notches.bounds
    return not notches.is_empty and high - low + _SPANNER_DEPTH + _MARGIN >= length
