"""Datums, geometric tolerances and finishes for the working faces of a ring's made parts.

The makers print none of these figures, so they are ours. A crossed roller ring is thin and takes
the shape of what holds it. So no seat or shoulder may be less true than the ring itself, in the
grade that was ordered. The other working faces follow the same figure, as far as a lathe holds it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from crbgeom.catalog import SIDES, Ring, iso286, recommended_fits, typed_limits
from crbgeom.catalog.accuracy import runout
from crbgeom.catalog.fits import has_iso286
from crbgeom.geometry.part import Characteristic, Fit, Frame, Part, Pilot, Surface
from crbgeom.geometry.practice import round_down
from crbgeom.geometry.section import Line, Section
from crbgeom.geometry.turned import Turned
from crbgeom.ring.design.dimensions import FlangeDimensions, HolderDimensions
from crbgeom.ring.joint import Joint
from crbgeom.wording import number

# All lengths are in mm.
_MICRON = 0.001
# The finest tolerance that a good grinder holds and a shop can measure.
_FINEST = 0.002
# A seat that is shorter than this share of its diameter cannot give its axis a direction.
_SHORT_SEAT = 1 / 15
# A part whose seat must be truer than this share of IT5 has to be ground.
_GROUND_SHARE = 1 / 3
# A pilot that only centres a presser flange has no effect on how true the joint runs.
_FLANGE_PILOT_RUNOUT = 0.05
# The run-out assumed for a ring that is smaller or larger than the ISO 286 table.
_SMALL_RING_RUNOUT, _LARGE_RING_RUNOUT = 0.008, 0.1
# Ra in µm, by the largest tolerance that needs it. A face cannot be truer than it is smooth.
_ROUGHNESS = ((0.003, 0.4), (0.008, 0.8))
_FINE_TURNED = 1.6
_SAME_PLACE = 1e-4


@dataclass(frozen=True)
class _Accuracy:
    """How true the bearing runs, and the note that tells the shop where that figure is from."""

    radial: float
    axial: float
    note: str


def toleranced(parts: tuple[Part, ...], joint: Joint) -> tuple[Part, ...]:
    """Return the parts with a `Surface` for each working face. A user's own parts get none."""
    if joint.dimensions is None:
        return parts
    accuracy, sized = _accuracy(joint.ring), joint.dimensions.parts
    return tuple(
        _with_fit_note(_with_surfaces(part, sized[part.name], accuracy), joint) for part in parts
    )


def _with_fit_note(part: Part, joint: Joint) -> Part:
    """Pass on what the maker says about the fit of a clamped ring in the clearance ordered."""
    ring = joint.ring
    if not (ring.clearance and ring.mounting == "clamped" and part.tolerances_of(Fit)):
        return part
    note = recommended_fits(ring, joint.rotating, joint.load).note
    return replace(part, notes=(f"On the fit: {note}", *part.notes)) if note else part


def _accuracy(ring: Ring) -> _Accuracy:
    """The finer of the two rings sets the figures, because each ring's form affects the other."""
    ours = "Frames and finishes are ours, not the maker's. They follow the seat's tolerance and"
    printed = [each for side in SIDES if (each := runout(ring, side))]
    if printed:
        radial = min(each.radial for each in printed) * _MICRON
        axial = min(each.axial for each in printed) * _MICRON
        figures = number(radial, 4)
        if axial != radial:
            figures += f" radial, {number(axial, 4)} axial"
        return _Accuracy(radial, axial, f"{ours} the run-out of the bearing as ordered: {figures}.")
    beyond_table = _SMALL_RING_RUNOUT if ring.d < 10 else _LARGE_RING_RUNOUT
    assumed = _tolerance_band("h6", ring.d) or beyond_table
    note = f"{ours} an assumed run-out of {number(assumed)}, since the bearing's is not on file."
    return _Accuracy(assumed, assumed, note)


def _with_surfaces(
    part: Part, dims: HolderDimensions | FlangeDimensions, accuracy: _Accuracy
) -> Part:
    shape = part.based_on or part.shape
    # A printer holds none of these tolerances, and a template may have stated its own.
    if not isinstance(shape, Turned) or part.material.is_plastic or part.tolerances_of(Surface):
        return part
    notes = [*part.notes, accuracy.note]
    if isinstance(dims, HolderDimensions):
        surfaces = tuple(_holder_surfaces(part, shape.section, dims, accuracy))
        if accuracy.radial < _GROUND_SHARE * (_tolerance_band("h5", dims.seat) or 0):
            finish = "Grind" if part.material.is_steel else "Fine-turn"
            notes.append(f"Stress-relieve after roughing. {finish} the seat and the shoulder.")
    else:
        surfaces = tuple(_flange_surfaces(part, shape.section, dims, accuracy))
        notes.append("The flatness applies with the flange lying on its other face.")
    return replace(part, tolerances=(*part.tolerances, *surfaces), notes=tuple(notes))


def _holder_surfaces(
    part: Part, section: Section, dims: HolderDimensions, accuracy: _Accuracy
) -> Iterator[Surface]:
    """The seat is datum A and the shoulder is B. With no seat, the shoulder is A."""
    seat = _cylinder(section, dims.seat, dims.face, dims.front) if dims.seat_depth else None
    shoulder = _flat(section, dims.face, facing=-dims.side)
    mounting_face = _flat(section, dims.back, facing=dims.side)
    # The seat's form must also leave half of its size tolerance to the size itself.
    bands = (_tolerance_band(fit.fit_class, fit.diameter) for fit in part.tolerances_of(Fit))
    half_bands = [band / 2 for band in bands if band]
    roundness = min([accuracy.radial, *half_bands])
    squareness = min([accuracy.axial, *half_bands])
    if seat:
        yield _finished("seat", seat, _frame("roundness", roundness), datum="A")
    # The shoulder then gives the axis its direction, and the seat only centres it.
    is_short = dims.seat_depth - dims.chamfer - dims.corner < _SHORT_SEAT * dims.seat
    datums = ("B", "A") if seat and shoulder and is_short else ("A",)
    if shoulder:
        frame = _frame("flatness", squareness) if is_short else _frame("run-out", squareness, "A")
        yield _finished("shoulder", shoulder, frame, datum="B" if seat else "A")
    if mounting_face and (seat or shoulder):
        tolerance = _turnable(accuracy.axial, dims.seat)
        frame = _frame("run-out" if seat else "parallelism", tolerance, *datums)
        yield _finished("mounting face", mounting_face, frame)
    pilots = list(_pilots(part, section))
    if not seat:
        # The holes need an axis: the first pilot's, or else that of the shoulder's edge.
        centring = pilots[0][1] if pilots else _cylinder(section, dims.shoulder)
        if centring:
            yield Surface("pilot" if pilots else "shoulder's edge", *centring, datum="B")
        return
    for pilot, wall in pilots:
        if dims.side * (pilot.z - dims.face) > 0:
            tolerance = _turnable(accuracy.radial, dims.seat)
            yield _finished("pilot", wall, _frame("run-out", tolerance, *datums))
        else:
            frame = _frame("run-out", _FLANGE_PILOT_RUNOUT, *datums)
            yield Surface("flange's pilot", *wall, frames=(frame,))


def _flange_surfaces(
    part: Part, section: Section, dims: FlangeDimensions, accuracy: _Accuracy
) -> Iterator[Surface]:
    """The pressing face is datum A. The pilot, or else the step, gives the holes their axis."""
    if face := _flat(section, dims.face, facing=-dims.side):
        flatness = _frame("flatness", _turnable(accuracy.axial, dims.shoulder))
        yield _finished("pressing face", face, flatness, datum="A")
    pilot = next((wall for _, wall in _pilots(part, section)), None)
    if centring := pilot or _cylinder(section, dims.shoulder):
        yield Surface("pilot" if pilot else "pressing face's edge", *centring, datum="B")


def _pilots(part: Part, section: Section) -> Iterator[tuple[Pilot, Line]]:
    for pilot in part.tolerances_of(Pilot):
        if wall := _cylinder(section, pilot.diameter, pilot.z, pilot.z):
            yield pilot, wall


def _turnable(tolerance: float, diameter: float) -> float:
    """The tolerance, or half of IT5 at this diameter if that is more."""
    return max(tolerance, (_tolerance_band("h5", diameter) or 0) / 2)


def _frame(characteristic: Characteristic, tolerance: float, *datums: str) -> Frame:
    """The tolerance is rounded down to a whole micron."""
    return Frame(characteristic, max(_FINEST, round_down(tolerance, _MICRON)), datums)


def _finished(name: str, face: Line, frame: Frame, datum: str | None = None) -> Surface:
    finishes = (roughness for largest, roughness in _ROUGHNESS if frame.tolerance <= largest)
    return Surface(name, *face, datum, (frame,), next(finishes, _FINE_TURNED))


def _tolerance_band(fit_class: str, diameter: float) -> float | None:
    if not has_iso286(diameter) and not typed_limits(fit_class):
        return None
    lower, upper = iso286(fit_class, diameter)
    return (upper - lower) * _MICRON


def _cylinder(section: Section, diameter: float, *levels: float) -> Line | None:
    """Return the longest wall of this diameter. Given two levels, it must reach between them."""
    walls = []
    for edge in section.edges:
        if isinstance(edge, Line) and all(abs(2 * r - diameter) < _SAME_PLACE for r, _ in edge):
            low, high = sorted(z for _, z in edge)
            if not levels or (
                low - _SAME_PLACE <= max(levels) and min(levels) <= high + _SAME_PLACE
            ):
                walls.append(edge)
    return max(walls, key=lambda wall: abs(wall.end[1] - wall.start[1]), default=None)


def _flat(section: Section, level: float, facing: int) -> Line | None:
    """Return the widest flat face at this z that looks up (+1) or down (-1)."""

    def width(face: Line) -> float:
        # A section runs anticlockwise, so a face that looks up runs towards the axis.
        return facing * (face.start[0] - face.end[0])

    faces = [
        edge
        for edge in section.edges
        if isinstance(edge, Line) and all(abs(z - level) < _SAME_PLACE for _, z in edge)
    ]
    return max((face for face in faces if width(face) > 0), key=width, default=None)
