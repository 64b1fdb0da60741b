"""Other makers' rings of the same outline, and why they may not be drop-in replacements."""

from dataclasses import dataclass

from crbgeom.catalog.index import Catalogs, index
from crbgeom.catalog.order import hole_styles, order
from crbgeom.catalog.record import SIDES
from crbgeom.catalog.ring import Ring
from crbgeom.catalog.row import Row
from crbgeom.catalog.wording import SPLITS, bolt_circle, figure


@dataclass(frozen=True)
class Equivalent:
    ring: Ring
    differences: tuple[str, ...]
    """In shoulders, construction and holes: what a mount would notice."""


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


def _hole_style(ring: Ring) -> tuple[bool, int] | None:
    holes = ring.inner_holes
    return None if holes is None else (holes.tapped, holes.face)


def _differences(ring: Ring, other: Ring) -> tuple[str, ...]:
    found = [
        f"{symbol} {figure(theirs)}, not {figure(ours)}"
        for symbol in ("ds", "Dh", "r", "ds_advised", "Dh_advised")
        if (theirs := getattr(other, symbol)) != (ours := getattr(ring, symbol)) and theirs
        if ours
    ]
    found += [
        f"{symbol.replace('_', ' ')} {figure(theirs)}"
        for symbol in ("ds_advised", "Dh_advised")
        if (theirs := getattr(other, symbol)) and not getattr(ring, symbol)
    ]
    if other.split != ring.split:
        found.append(SPLITS[other.split])
    for side in SIDES:
        if (holes := other.holes(side)) != ring.holes(side):
            found.append(f"{side} holes {bolt_circle(holes)}")
    if (other.oil and other.oil.ring) != (ring.oil and ring.oil.ring):
        found.append(f"oil holes in the {other.oil.ring} ring" if other.oil else "no oil holes")
    return tuple(found)
