"""The notes on a part's sheet. They are workshop practice, and none is a maker's figure."""

from collections.abc import Iterator, Sequence

from crbgeom.geometry.extruded import Extruded
from crbgeom.geometry.part import Bound, Fit, Part, PlainSeat
from crbgeom.geometry.practice import EDGE_BREAK
from crbgeom.geometry.turned import Turned
from crbgeom.output.drawing.callouts import Pattern
from crbgeom.output.drawing.profile import Profile
from crbgeom.output.drawing.surface_callouts import is_flat
from crbgeom.output.labels import fit_name, limits
from crbgeom.wording import number

# Ra in µm, of each machined face that has no symbol of its own.
GENERAL_ROUGHNESS = 3.2
_IN_THE_PLANE = "Sections show each hole turned into the plane."
_EDGES = f"Deburr; break edges {EDGE_BREAK} max."


def general_tolerances(part: Part) -> str:
    """Return the title block's entry. ISO 2768 is for metal."""
    return "as printed" if part.material.is_plastic else "ISO 2768-mK"


def turned_notes(part: Part, shape: Turned, profile: Profile) -> list[str]:
    """Return the notes for a part that is turned from this shape."""
    notes = [*_seat_notes(part), *_datum_notes(profile), *part.notes]
    edges = [] if part.material.is_plastic else [_EDGES]
    if any(note.edge for note in profile.corner_notes):
        edges.append("A chamfer is given as its length along the axis × its angle to the axis.")
    if edges:
        notes.append(" ".join(edges))
    if any(not each.within for each in part.tolerances_of(Bound)) and not part.material.is_plastic:
        notes.append("A size marked min or max takes the general tolerance on one side only.")
    if shape.square:
        notes.append(square_foot_note(shape.square))
    if shape.slit:
        notes.append(f"Cut out a sector of {number(shape.slit)}°, centred on 0°.")
    if shape.socket:
        across, depth = map(number, shape.socket)
        notes.append(f"Hexagon socket in the top, on the axis: {across} A/F, {depth} deep.")
    if shape.holes or shape.ports:
        placing = [] if part.based_on else [_IN_THE_PLANE]
        placing.append("The table's angles run anticlockwise from 0°, as seen from the top.")
        if any(surface.datum for surface in profile.surfaces):
            placing.append("PCDs and angles are theoretically exact. All holes form one pattern.")
        notes += [" ".join(placing), *_thread_notes([*shape.holes, *shape.ports])]
    return notes


def square_foot_note(width: float) -> str:
    """Return the note that explains the sections of a square foot."""
    return (
        f"The foot is {number(width)} square. Sections are turned to pass through its corners, "
        "which lie on the largest diameter."
    )


def plate_notes(part: Part, shape: Extruded) -> list[str]:
    """Return the notes for a milled plate."""
    return [
        *part.notes,
        *([] if part.material.is_plastic else [_EDGES]),
        *([] if part.based_on else ["The section shows one hole of each row in the plane."]),
        "Pos. is the tolerance of position, from the edges marked 0.",
        *_thread_notes(shape.holes),
    ]


def _seat_notes(part: Part) -> Iterator[str]:
    for fit in part.tolerances_of(Fit):
        size = limits(fit) or "take its limits from ISO 286"
        yield (
            f"Seat Ø{number(fit.diameter)} {fit_name(fit)}: {size}. "
            "Finish the seat and its shoulder in one setting."
        )
    for seat in part.tolerances_of(PlainSeat):
        kind, how = ("play", "go in by hand") if seat.play >= 0 else ("interference", "press in")
        yield (
            f"Seat Ø{number(seat.diameter)} includes {number(abs(seat.play))} of {kind}, and has "
            f"no ISO class. Try the bearing in it: it should {how} and not rock."
        )


def _datum_notes(profile: Profile) -> Iterator[str]:
    datums = sorted(
        f"{each.datum} is the {each.name if is_flat(each) else 'axis of the ' + each.name}"
        for each in profile.surfaces
        if each.datum
    )
    if datums:
        yield f"Datum {'; '.join(datums)}. Frames are to ISO 1101."


def _thread_notes(patterns: Sequence[Pattern]) -> Iterator[str]:
    if any(each.thread for each in patterns):
        yield (
            "Threads are 6H. Depths run from the hole's mouth to full drill diameter, and to full "
            "thread as a minimum."
        )
