"""Everything that is known of a ring as ordered, as plain data: the value of `show --json`."""

from dataclasses import dataclass
from itertools import product
from typing import Any, get_args

from crbgeom.catalog import accuracy
from crbgeom.catalog.fits import fit_range, has_iso286, iso286, recommended_fits
from crbgeom.catalog.index import Catalogs, index
from crbgeom.catalog.order import family_of, hole_styles, order
from crbgeom.catalog.record import SIDES, Load, Side
from crbgeom.catalog.ring_record import Ring
from crbgeom.catalog.row import Row
from crbgeom.rating.guides import running_limits
from crbgeom.ring.bearing.mass import estimated_mass
from crbgeom.ring.describe.short_phrases import SPLITS, bolt_circle, figure
from crbgeom.ring.design.internals import estimate
from crbgeom.ring.design.ring_figures import grease_advice
from crbgeom.ring.stiffness.bearing import tilt_stiffness


@dataclass(frozen=True)
class Equivalent:
    """Another maker's ring of the same size."""

    ring: Ring
    differences: tuple[str, ...]
    """The differences that matter to a mount: in shoulders, construction and holes."""


def equivalents(ring: Ring, catalogs: Catalogs = ()) -> list[Equivalent]:
    """Each size of the same d, D and B, in the hole style that comes closest."""
    found = []
    for listing in index(catalogs).listings:
        row = listing.size
        alike = listing.outline == (ring.d, ring.D, ring.B) and listing.maker != ring.maker
        if alike and isinstance(row, Row):
            styles = hole_styles(order(row, {}))
            other = max(styles, key=lambda each: _hole_style(each) == _hole_style(ring))
            found.append(Equivalent(other, _differences(ring, other)))
    return found


def _hole_style(ring: Ring) -> tuple[bool | None, int] | None:
    holes = ring.inner_holes
    return None if holes is None else (holes.tapped, holes.face)


def _differences(ring: Ring, other: Ring) -> tuple[str, ...]:
    found = []
    for symbol in ("ds", "Dh", "r", "ds_advised", "Dh_advised"):
        ours, theirs = getattr(ring, symbol), getattr(other, symbol)
        if ours and theirs and ours != theirs:
            found.append(f"{symbol} {figure(theirs)}, not {figure(ours)}")
        elif theirs and not ours and symbol.endswith("advised"):
            found.append(f"{symbol.replace('_', ' ')} {figure(theirs)}")
    if other.split != ring.split:
        found.append(SPLITS[other.split])
    for side in SIDES:
        if (holes := other.holes(side)) != ring.holes(side):
            found.append(f"{side} holes {bolt_circle(holes)}")
    if (other.oil and other.oil.ring) != (ring.oil and ring.oil.ring):
        found.append(f"oil holes in the {other.oil.ring} ring" if other.oil else "no oil holes")
    return tuple(found)


Facts = dict[str, Any]

FIGURES = (
    *("d", "D", "B", "inner_width", "outer_width", "dp", "pitch", "rating_pitch"),
    *("ds", "ds_advised", "Dh", "Dh_advised", "r", "C", "C0", "mass"),
)
_FEATURES = {
    *("split", "mounting", "envelope_only", "inner_holes", "outer_holes", "oil"),
    *("seal_faces", "nipple", "clearance", "grade", "rules", "borrowed_rules", "notes", "remarks"),
}


def ring_facts(ring: Ring, catalogs: Catalogs) -> Facts:
    """The ring's figures. `mass` is the maker's alone: where it is null, see `estimated_mass`."""
    fields = {"maker", "series", "name", "designation", *FIGURES, *_FEATURES}
    return ring.model_dump(mode="json", include=fields) | {
        "Km": tilt_stiffness(ring),
        "estimated_mass": round(estimated_mass(ring), 3) if ring.mass is None else None,
        "service": _service(ring),
        "source": ring.row.source,
        "provenance": _provenance(ring),
        "accuracy": _accuracy(ring),
        "clearances": _clearances(ring),
        "fits": _fits(ring),
        "equivalents": [
            {"maker": each.ring.maker, "name": each.ring.name}
            | {"designation": each.ring.designation, "differences": list(each.differences)}
            for each in equivalents(ring, catalogs)
        ],
        "rollers": _rollers(ring),
    }


def _rollers(ring: Ring) -> Facts:
    inside = estimate(ring)
    return {"count": inside.roller_count, "diameter": inside.roller_diameter, "basis": "estimated"}


def _provenance(ring: Ring) -> dict[str, str]:
    """Whether each figure that has a value is printed, derived by a stated rule, or inferred."""
    inferred = ring.row.inferred
    found = {
        symbol: "inferred" if symbol in inferred else "printed"
        for symbol in FIGURES
        if getattr(ring, symbol) is not None
    }
    for symbol in ("pitch", "rating_pitch"):
        if getattr(ring, symbol) != ring.dp:
            found[symbol] = "derived"
    for feature in ("oil", "nipple", "inner_holes", "outer_holes"):
        if getattr(ring, feature):
            prefix = feature.removesuffix("holes")
            columns = set(inferred) - {"inner_width", "outer_width"}
            # A nipple's head and length come from labels whose drawing is lost.
            doubted = feature == "nipple" or any(column.startswith(prefix) for column in columns)
            found[feature] = "partly inferred" if doubted else "printed"
    return found


def _service(ring: Ring) -> Facts:
    """The limits of speed in rpm and of temperature in °C, whose they are, and the grease."""
    limits = running_limits(ring)
    return {
        "limits_of": limits.maker,
        "speed_limit": limits.speed and round(limits.speed / ((ring.d + ring.D) / 2)),
        "coldest": limits.coldest,
        "hottest": limits.hottest,
        "grease": grease_advice(ring),
    }


def _accuracy(ring: Ring) -> Facts:
    """Deviations and runouts are in µm, and `A` in mm."""
    runouts = {side: accuracy.runout(ring, side) for side in SIDES}
    grade = accuracy.effective_grade(ring) if ring.row.listed_family else ring.grade
    return {
        "grade": grade,
        "grade_assumed": grade not in (ring.grade, family_of(ring).standard_grade, None),
        "graded_rings": list(accuracy.graded_sides(ring)),
        "bore": _listed(accuracy.diameter_tolerance(ring, "inner")),
        "outside": _listed(accuracy.diameter_tolerance(ring, "outer")),
        "width": {side: _listed(accuracy.ring_width_tolerance(ring, side)) for side in SIDES},
        "A": accuracy.width_tolerance(ring),
        "A_borrowed": accuracy.width_tolerance_is_borrowed(ring),
        "runout": {side: each and each._asdict() for side, each in runouts.items()},
    }


def _clearances(ring: Ring) -> list[Facts]:
    """The clearance that was ordered, or else each one on offer."""
    unknown = dict.fromkeys(accuracy.RadialClearance._fields)
    return [
        {"code": code} | (found._asdict() if (found := accuracy.clearance(ring, code)) else unknown)
        for code in accuracy.possible_clearances(ring)
    ]


def _fits(ring: Ring) -> list[Facts]:
    found = []
    for rotating, load in product(SIDES, get_args(Load)):
        fits = recommended_fits(ring, rotating, load)
        found.append(
            {
                "rotating": rotating,
                "load": load,
                "shaft": [_fit(ring, "inner", name) for name in fits.shaft],
                "housing": [_fit(ring, "outer", name) for name in fits.housing],
                "note": fits.note,
                "borrowed": fits.borrowed,
            }
        )
    return found


def _fit(ring: Ring, side: Side, name: str) -> Facts:
    """A seat's limits, and the clearance (+) or interference (-) that results, in µm."""
    if not has_iso286(ring.diameter(side)):
        return {"class": name, "limits": None, "fit": None}
    limits, result = iso286(name, ring.diameter(side)), fit_range(ring, side, name)
    return {"class": name, "limits": list(limits), "fit": _listed(result)}


def _listed(limits: tuple[float, float] | None) -> list[float] | None:
    return None if limits is None else list(limits)
