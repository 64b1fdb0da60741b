"""A ring's whole rating: the maker's life and safety figures, and the estimated stiffness."""

from dataclasses import replace

from crbgeom.catalog import Ring
from crbgeom.rating.load_rules import judge_ring, judged
from crbgeom.rating.loads import Loads
from crbgeom.rating.results import Rating
from crbgeom.ring.stiffness.bearing import HOW_CLOSE, NO_STIFFNESS, Deflection, tilt_stiffness


def whole_rating(ring: Ring, loads: Loads, by_maker: Rating, deflection: Deflection) -> Rating:
    """The maker's figures with the estimates added, judged against the requirements."""
    stiffness = tilt_stiffness(ring)
    notes = (HOW_CLOSE, deflection.note, NO_STIFFNESS if stiffness is None else None)
    rating = replace(
        by_maker,
        Km=stiffness,
        tilt=deflection.largest("tilt"),
        tilt_min=deflection.least_tilt,
        contact_pressure=deflection.largest("pressure"),
        axial_deflection=deflection.largest("axial"),
        radial_deflection=deflection.largest("radial"),
        notes=(*by_maker.notes, *filter(None, notes)),
    )
    return judged(rating, loads, judge_ring(ring, loads, rating))
