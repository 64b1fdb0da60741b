"""Making the circle of screws at the foot or the load face hold a third of M0."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

from crbgeom.catalog import ScrewSize, screw_size
from crbgeom.errors import InputError
from crbgeom.geometry.drilling import Circle
from crbgeom.geometry.practice import STOCK_SIZES
from crbgeom.rating.loads import Loads
from crbgeom.rating.screw_circle import ScrewCircle, moment_to_hold
from crbgeom.ring.design.dimensions import Holder
from crbgeom.ring.design.screw_circles import circle_load, screws_hold
from crbgeom.settings import MOST_HOLES

# Four screws in a square foot can need more than a flange's largest.
_SIZES = (*STOCK_SIZES, "M20", "M24")


def with_enough_screws(
    plain: Holder,
    start: Circle | None,
    screws_of: Callable[[Holder], ScrewCircle | None],
    remade: Callable[[ScrewSize, int], Holder | None],
    loads: Loads | None,
    *,
    fixed_size: bool,
    fixed_count: bool,
    or_strongest: bool = False,
) -> Holder:
    """The part with more screws, or else larger ones.

    It is left as it is if it holds the user's loads. If nothing holds, it is left as it is too,
    unless `or_strongest`.

    `start` is the plain part's circle. `remade` gives the part with another size and count, or
    None if they do not fit. A multiple of the count is tried first, because it keeps every hole
    of the plain pattern.
    """
    wanted = moment_to_hold(plain.ring)
    if start is None or wanted is None or plain.material.is_plastic:
        return plain
    if loads and _holds_loads(screws_of(plain), loads, abs(plain.back)):
        return plain

    def moment_held(part: Holder | None) -> float:
        screws = part and screws_of(part)
        return screws.moment_held() if screws else 0.0

    def attempt(size: ScrewSize, count: int) -> Holder | None:
        with suppress(InputError):
            return remade(size, count)
        return None

    larger = (size for size in map(screw_size, _SIZES) if size.diameter > start.size.diameter)
    strongest = plain
    for size in (start.size, *(() if fixed_size else larger)):
        part = plain if size == start.size else attempt(size, start.count)
        held = moment_held(part)
        if part and held >= wanted:
            return part
        if or_strongest and part and held > moment_held(strongest):
            strongest = part
        if fixed_count or not held:
            continue
        for count in _counts(start.count, wanted / held):
            part = attempt(size, count)
            if part and moment_held(part) >= wanted:
                return part
    return strongest


def _holds_loads(screws: ScrewCircle | None, loads: Loads, distance: float) -> bool:
    load = circle_load(loads, distance)
    return bool(screws and load and screws_hold(screws, load))


def _counts(count: int, factor: float) -> Iterator[int]:
    """The least multiple of `count`, then the least even number, that is `factor` times as many."""
    for more in (count * math.ceil(factor), 2 * math.ceil(count * factor / 2)):
        if more <= MOST_HOLES:
            yield more
