"""A ring's facts, laid out for reading."""

from collections.abc import Iterator
from textwrap import fill

from crbgeom.catalog.fits import typed_limits
from crbgeom.catalog.order import family_of
from crbgeom.catalog.record import SIDES
from crbgeom.catalog.ring_record import Ring
from crbgeom.ring.bearing.mass import ESTIMATED_MASS
from crbgeom.ring.describe.facts import Facts
from crbgeom.ring.describe.short_phrases import SPLITS, bolt_circle, span
from crbgeom.ring.stiffness.bearing import HOW_CLOSE, NO_STIFFNESS

Line = tuple[str, str]

_LINE_WIDTH = 100
_LABEL_WIDTH = 30
_FIGURE_WIDTH = 12
_LABELS = {
    "d": "Bore d",
    "D": "Outside D",
    "B": "Width B",
    "inner_width": "Inner ring's width",
    "outer_width": "Outer ring's width",
    "dp": "Roller pitch dp",
    "pitch": "Pitch in the model",
    "rating_pitch": "Pitch for ratings",
    "ds": "Shaft shoulder ds, at most",
    "ds_advised": "  advised",
    "Dh": "Housing shoulder Dh, at least",
    "Dh_advised": "  advised",
    "r": "Corner r",
    "C": "Dynamic rating C",
    "C0": "Static rating C0",
    "mass": "Mass",
}
_UNITS = {"C": "kN", "C0": "kN", "mass": "kg"}
_ALWAYS_SHOWN = ("dp", "ds", "Dh", "r", "C", "C0", "mass")
_SEALS = {(): "none", (1,): "on +Z, the marked face", (-1,): "on -Z", (1, -1): "on both faces"}
_ROLLERS = (
    "Rollers (estimated from C0 and the room in the rings; no maker prints them)\n"
    "  {count} of Ø{diameter:.1f} mm. The raceway and seals are estimates too."
)
_FITS = "Fits, in µm: the seat's limits, then clearance (+) or interference (-)"


def ring_text(ring: Ring, facts: Facts) -> str:
    """The text that `show` prints for a ring."""
    construction = "an envelope" if ring.envelope_only else ring.mounting
    title = f"{ring.maker} {ring.designation}: crossed roller bearing, series {ring.series}"
    sections = {
        "Figures": _figures(ring, facts),
        "Features": _features(ring, facts),
        "In service": _service(facts["service"]),
        "Accuracy": _accuracy(facts["accuracy"]),
        "Internal clearance": _clearances(ring, facts),
        _FITS: _fits(facts["fits"]),
        "Same d, D and B from other makers, and what differs": _equivalents(facts),
    }
    lines = [f"{title}, {SPLITS[ring.split]}, {construction}"]
    for heading, section in sections.items():
        if rows := [_hanging(f"  {label:{_LABEL_WIDTH}} ", text) for label, text in section]:
            lines += ["", heading, *rows]
    lines += ["", *(_hanging("Note: ", note) for note in _notes(ring, facts))]
    lines += [_hanging("Source: ", ring.row.source), "", _ROLLERS.format(**facts["rollers"])]
    return "\n".join(lines)


def _hanging(start: str, text: str) -> str:
    return fill(text, _LINE_WIDTH, initial_indent=start, subsequent_indent=" " * len(start))


def _figures(ring: Ring, facts: Facts) -> Iterator[Line]:
    for symbol, label in _LABELS.items():
        value, origin = facts[symbol], facts["provenance"].get(symbol)
        if symbol == "mass" and value is None:
            yield label, f"{facts['estimated_mass']:.3g} kg".ljust(_FIGURE_WIDTH) + "estimated"
        elif value is None:
            if symbol in _ALWAYS_SHOWN:
                yield label, "not printed"
        elif not (symbol.endswith("pitch") and value == ring.dp):
            if origin == "derived":
                origin += ": (d + D) / 2" if value == (ring.d + ring.D) / 2 else ": (ds + Dh) / 2"
            yield label, f"{value:g} {_UNITS.get(symbol, 'mm')}".ljust(_FIGURE_WIDTH) + origin
    stiffness = facts["Km"]
    yield (
        "Tilting stiffness Km",
        f"{stiffness:.3g} N·m/rad, estimated" if stiffness else "not known",
    )


def _service(service: Facts) -> Iterator[Line]:
    maker, speed, coldest = service["limits_of"], service["speed_limit"], service["coldest"]
    if speed:
        yield "Speed, with grease", f"up to {speed:,} rpm ({maker})"
    else:
        yield "Speed", f"no limit is on file; {maker} cautions against continuous high speed"
    start = "up" if coldest is None else f"{coldest:g}"
    yield "Temperature", f"{start} to {service['hottest']:g} °C ({maker})"
    yield "Grease", service["grease"]


def _features(ring: Ring, facts: Facts) -> Iterator[Line]:
    def marked(feature: str, text: str) -> str:
        return f"{text} ({facts['provenance'][feature]})"

    for side in SIDES:
        if holes := ring.holes(side):
            yield f"{side.title()} ring's holes", marked(f"{side}_holes", bolt_circle(holes))
    if oil := ring.oil:
        groove = "a groove" if oil.grooved else "no groove"
        groove += f" {oil.groove_width:g} wide" if oil.groove_width else ""
        holes_text = f"{oil.count} x Ø{oil.diameter:g} in the {oil.ring} ring, with {groove}"
        yield "Oil holes", marked("oil", holes_text)
    yield "Seals", _SEALS[ring.seal_faces]
    if ring.nipple:
        yield "Grease nipple", marked("nipple", ring.nipple.name)


def _accuracy(accuracy: Facts) -> Iterator[Line]:
    if grade := accuracy["grade"]:
        rings = accuracy["graded_rings"]
        grade += f" on the {rings[0]} ring" if len(rings) == 1 else ""
        yield "Grade", grade + (", assumed: none was ordered" if accuracy["grade_assumed"] else "")
    deviations = {"Bore": accuracy["bore"], "Outside": accuracy["outside"]}
    deviations |= {f"{side.title()} ring's width": accuracy["width"][side] for side in SIDES}
    if not any(deviations.values()):
        yield "Tolerances and runout", "not known"
    else:
        for label, limits in deviations.items():
            yield label, f"{span(limits)} µm" if limits else "not printed"
        for side, runout in accuracy["runout"].items():
            yield f"{side.title()} ring's runout", _runout(runout)
    origin = "borrowed from THK's RB" if accuracy["A_borrowed"] else "the larger of the two"
    yield "Width tolerance A", f"{accuracy['A']:g} mm, {origin}"


def _runout(runout: Facts | None) -> str:
    if runout is None:
        return "not printed"
    special = " (to special order)" if runout["special_order"] else ""
    return f"radial {runout['radial']:g} µm, axial {runout['axial']:g} µm{special}"


def _clearances(ring: Ring, facts: Facts) -> Iterator[Line]:
    for each in facts["clearances"]:
        is_settled = ring.clearance or each["code"] == family_of(ring).unmarked_clearance
        label = each["code"] if is_settled else f"{each['code']}, if ordered"
        if each["kind"] == "starting_torque":
            yield label, f"starting torque {each['least']:g} to {each['most']:g} N·m, without seals"
        elif each["kind"]:
            direction = each["kind"].removesuffix("_clearance")
            yield label, f"{direction} {span((each['least'], each['most']))} µm"
        else:
            yield label, "not known for this size"


def _fits(fits: list[Facts]) -> Iterator[Line]:
    """One entry for each different pair of seats, named by the conditions that share it."""
    groups: dict[tuple[str, str], list[Facts]] = {}
    for fit in fits:
        groups.setdefault((_seat(fit["shaft"]), _seat(fit["housing"])), []).append(fit)
    for (shaft, housing), group in groups.items():
        turning = dict.fromkeys(fit["rotating"] for fit in group)
        if len(group) == len(fits):
            labels = ["Either ring turning"]
        elif len(turning) == 1 and len(group) > 1:
            labels = [f"{group[0]['rotating'].title()} ring turning"]
        else:
            labels = [f"{fit['rotating'].title()} turning, {fit['load']} load" for fit in group]
        for label in labels:
            yield label, f"shaft    {shaft}"
            yield "", f"housing  {housing}"


def _seat(classes: list[Facts]) -> str:
    choices = []
    for each in classes:
        text = each["class"]
        if each["limits"] and not typed_limits(text):
            text += f" ({span(each['limits'])})"
        choices.append(f"{text} gives {span(each['fit'])}" if each["fit"] else text)
    return "; or ".join(choices)


def _equivalents(facts: Facts) -> Iterator[Line]:
    for each in facts["equivalents"]:
        differences = "; ".join(each["differences"]) or "the same shoulders and holes"
        yield f"{each['maker']} {each['designation']}", differences


def _notes(ring: Ring, facts: Facts) -> Iterator[str]:
    yield from ring.remarks
    yield from ring.notes
    if ring.borrowed_rules:
        yield f"The rules for the mount's shape, and the life formulas, are {ring.rules}'s."
    yield HOW_CLOSE if facts["Km"] else NO_STIFFNESS
    if ring.mass is None:
        yield ESTIMATED_MASS
    sentences = (text for fit in facts["fits"] for text in fit["note"].split(". ") if text)
    yield from dict.fromkeys(f"Fits: {text.rstrip('.')}." for text in sentences)
