"""Finds the rings that will do, in order. A mount is tried only when its turn comes."""

import heapq
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from crbgeom.catalog import Ring, record_names
from crbgeom.catalog.index import Catalogs, doubts_about
from crbgeom.errors import InputError
from crbgeom.joint_figures import ARCMIN_PER_RADIAN
from crbgeom.rating.candidates import Candidate, Selection
from crbgeom.rating.formulas import column, known
from crbgeom.rating.loads import Loads
from crbgeom.rating.ring_life import RatedRings
from crbgeom.rating.selection import Sieve
from crbgeom.rating.size_limits import Limits, Ordering
from crbgeom.ring.bearing.mass import bearing_mass
from crbgeom.ring.bearing.rating import whole_rating
from crbgeom.ring.stiffness.bearing import Deflection, deflections, tilt_stiffness
from crbgeom.settings import merged

if TYPE_CHECKING:
    from crbgeom.ring.trial_mount import TrialMounts

# Gives a ring's group from its place in the list.
_Group = Callable[[int], Hashable]


class _Match(NamedTuple):
    place: int  # in the list of all rings
    joint_mass: float | None = None
    joint_tilt: float | None = None


class Search:
    """One selection among `rings`. `settings` are the user's design keys for the mount."""

    def __init__(
        self,
        rings: Sequence[Ring],
        loads: Loads,
        limits: Limits,
        ordering: Ordering,
        settings: Mapping[str, Any],
        catalogs: Catalogs,
        mounted: bool,
    ) -> None:
        self._catalogs = catalogs
        self._rings, self._loads, self._ordering = rings, loads, ordering
        self.needs_mount = mounted or bool(
            settings or limits.through_bore or loads.max_tilt or ordering.sort == "joint-mass"
        )
        self._settings = _mount_settings(settings, loads, limits)
        self._mounts = _trial_mounts(self._settings, limits) if self.needs_mount else None
        self._rated = RatedRings(rings, loads)
        tilts = None
        if loads.max_tilt:
            # A bearing that tilts too far alone needs no trial of its mount.
            alone = deflections([(ring, loads) for ring in rings])
            tilts = column(each.largest("tilt") for each in alone) * ARCMIN_PER_RADIAN
        self._sieve = Sieve(self._rated, limits, tilts)
        self._faults: dict[int, str] = {}

    @cached_property
    def suitable(self) -> list[int]:
        """The rings that will do as bare bearings, by their place in `rings`, smallest first."""
        return self._sieve.passing()

    def best_rings(self) -> Selection:
        """As many rings as the ordering's limit allows."""
        matches = self._matches(group=lambda place: place)
        return self._selection(list(islice(matches, self._ordering.limit)))

    def best_sizes(self, count: int) -> Selection:
        """The best ring of each of the first `count` sizes, and then the others of those sizes.

        A size is d, D and B. Only the best ring of a size has had its mount tried.
        """
        best = list(islice(self._matches(group=self._size), count))
        first_of_size = {self._size(match.place): match.place for match in best}
        others = [
            _Match(place)
            for place in self.suitable
            if first_of_size.get(self._size(place)) not in (None, place) and self._may_pass(place)
        ]
        return self._selection(best + others)

    def _size(self, place: int) -> tuple[float, float, float]:
        ring = self._rings[place]
        return ring.d, ring.D, ring.B

    def _may_pass(self, place: int) -> bool:
        """Whether nothing is known against the ring's mount."""
        has_no_mount = self.needs_mount and self._rings[place].envelope_only
        return place not in self._faults and not has_no_mount

    def _matches(self, group: _Group) -> Iterator[_Match]:
        """One ring of each group, in order. Once a ring passes, its group is not tried again."""
        if self._mounts and self._ordering.sort == "joint-mass":
            return self._by_joint_mass(self._mounts, group)
        return self._in_order(group)

    def _in_order(self, group: _Group) -> Iterator[_Match]:
        settled: set[Hashable] = set()
        for place in self._sorted():
            if group(place) not in settled and (match := self._tried(place)):
                settled.add(group(place))
                yield match

    def _sorted(self) -> list[int]:
        """Rings that are equal in the chosen figure stay in the order of size."""
        life = np.nan_to_num(self._rated.L10m)
        keys: dict[str, Callable[[int], float]] = {
            "size": lambda _: 0,
            "mass": lambda place: bearing_mass(self._rings[place]),
            "stiffness": lambda place: -(tilt_stiffness(self._rings[place]) or 0),
            "life": lambda place: -life[place],
        }
        return sorted(self.suitable, key=keys[self._ordering.sort])

    def _tried(self, place: int) -> _Match | None:
        """The ring as a match, unless it needs a mount and that fails."""
        if self._mounts is None:
            return _Match(place)
        trial = self._mounts.trial(self._rings[place])
        if trial.fault:
            self._faults[place] = trial.fault
            return None
        return _Match(place, trial.mass, trial.tilt)

    def _by_joint_mass(self, mounts: "TrialMounts", group: _Group) -> Iterator[_Match]:
        """Lightest first, without checking the mounts of the heavy ones.

        Each ring waits in a queue under a mass that its joint cannot be below: first the
        bearing's, then with the made parts, and last the true one. Only the front is refined.
        """
        queue = [(bearing_mass(self._rings[p]), rank, p) for rank, p in enumerate(self.suitable)]
        heapq.heapify(queue)
        sized: set[int] = set()
        checked: dict[int, _Match] = {}
        settled: set[Hashable] = set()
        while queue:
            _, rank, place = heapq.heappop(queue)
            if place in checked:
                yield checked[place]
            elif group(place) in settled:
                continue
            elif place not in sized:
                sized.add(place)
                heapq.heappush(queue, (mounts.least_mass(self._rings[place]), rank, place))
            elif match := self._tried(place):
                settled.add(group(place))
                checked[place] = match
                heapq.heappush(queue, (match.joint_mass or 0, rank, place))

    def _selection(self, matches: Sequence[_Match]) -> Selection:
        loaded = deflections([(self._rings[match.place], self._loads) for match in matches])
        selection = Selection(map(self._candidate, matches, loaded))
        selection.nearest = None if selection else self._nearest()
        selection.unrated = self._names(self._sieve.unrated())
        selection.unmounted = self._names(self._faults)
        rings = (self._rings[match.place] for match in matches)
        selection.notes = doubts_about(rings, self._catalogs)
        selection.settings = self._settings
        return selection

    def _names(self, places: Iterable[int]) -> tuple[str, ...]:
        return tuple(record_names.order_code(self._rings[place]) for place in places)

    def _nearest(self) -> str:
        if not self._faults:
            return self._sieve.nearest()
        # A ring whose holes are not published has no mount whatever the user asks.
        place = min(self._faults, key=lambda each: self._rings[each].envelope_only)
        name = record_names.order_code(self._rings[place])
        return f"{name} would do alone, but its mount does not pass. {self._faults[place]}"

    def _candidate(self, match: _Match, deflection: Deflection) -> Candidate:
        place, loads = match.place, self._loads
        ring, hours = self._rings[place], float(self._rated.hours[place])
        rating = whole_rating(ring, loads, self._rated[place], deflection)
        return Candidate(
            **vars(rating),
            d=ring.d,
            D=ring.D,
            B=ring.B,
            mass=bearing_mass(ring),
            mass_estimated=ring.mass is None,
            life_margin=known(hours / loads.hours) if loads.hours else None,
            safety_margin=known(float(self._rated.fs[place]) / float(self._sieve.safety[place])),
            joint_mass=match.joint_mass,
            joint_tilt=match.joint_tilt,
        )


def _trial_mounts(settings: Mapping[str, Any], limits: Limits) -> "TrialMounts":
    # Imported here, because a plain selection needs neither the sizing nor the rules.
    from crbgeom.ring.trial_mount import TrialMounts

    return TrialMounts(settings, limits.through_bore)


def _mount_settings(given: Mapping[str, Any], loads: Loads, limits: Limits) -> dict[str, Any]:
    """The user's design keys, with those that follow from the other options."""
    if "loads" in given:
        raise InputError("Give select its loads as options, such as moment, not as design keys.")
    implied: dict[str, Any] = {}
    if limits.rotating:
        implied["rotating"] = limits.rotating
    if limits.through_bore:
        implied["shaft"] = {"bore": limits.through_bore}
    if stated := loads.model_dump(exclude_defaults=True):
        implied["loads"] = stated
    if limits.rotating and str(given.get("rotating", limits.rotating)).lower() != limits.rotating:
        raise InputError("rotating is given twice, with different values. Leave one out.")
    return merged(implied, given)
