"""Everything that is known of a ring as ordered, as plain data: the value of `show --json`."""

from itertools import product
from typing import Any, get_args

from crbgeom.catalog import accuracy
from crbgeom.catalog.equivalents import equivalents
from crbgeom.catalog.fits import fit_range, has_iso286, iso286, recommended_fits
from crbgeom.catalog.index import Catalogs
from crbgeom.catalog.order import family_of, offered
from crbgeom.catalog.record import SIDES, Load, Side
from crbgeom.catalog.ring import Ring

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
    fields = {"maker", "series", "name", "designation", *FIGURES, *_FEATURES}
    return ring.model_dump(mode="json", include=fields) | {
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
    }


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
            # A nipple's head and length are always read off a drawing's loose figures.
            doubted = feature == "nipple" or any(column.startswith(prefix) for column in inferred)
            found[feature] = "partly inferred" if doubted else "printed"
    return found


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
    codes = (ring.clearance,) if ring.clearance else offered(ring.row, family_of(ring), "clearance")
    unknown = dict.fromkeys(accuracy.Clearance._fields)
    return [
        {"code": code} | (found._asdict() if (found := accuracy.clearance(ring, code)) else unknown)
        for code in codes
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
