"""What each bearing of a machine is called, and which `[[joint]]` entries are meant for it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from crbgeom.assembly.graph import Graph
from crbgeom.assembly.solids import Solid
from crbgeom.jobs import as_tuple
from crbgeom.ring.own.recognise import Recognised
from crbgeom.settings import SettingError, merged
from crbgeom.wording import is_called

BODY_LISTS = ("ignore", "with_inner", "with_outer")


def joint_names(bearings: Sequence[Recognised]) -> list[str]:
    """For each bearing, the outermost name in the file that no other one has, or else a number."""
    uses = Counter(name for bearing in bearings for name in bearing.names)
    return [
        next((name for name in reversed(bearing.names) if uses[name] == 1), f"joint {place}")
        for place, bearing in enumerate(bearings, 1)
    ]


def keys_by_bearing(
    entries: Sequence[Mapping[str, Any]], named: Mapping[str, Recognised], graph: Graph
) -> dict[str, dict[str, Any]]:
    """The keys of the entries that pick each bearing.

    An entry with a full name overrides one with a wildcard. Any other conflict is refused.
    """
    keys: dict[tuple[str, bool], dict[str, Any]] = defaultdict(dict)
    listed = f"The joints are: {', '.join(named)}."
    for entry in entries:
        given = dict(entry)
        if not isinstance(pattern := given.pop("name", None), str):
            raise SettingError(f"A [[joint]] has no name. Give it one in quotes. {listed}", "joint")
        picked = (
            [name for name in named if is_called(pattern, [name])]
            or [name for name, each in named.items() if is_called(pattern, each.names)]
            or [n for n, each in named.items() if is_called(pattern, _holder_names(each, graph))]
        )
        if not picked:
            raise SettingError(
                f"[[joint]] name = {pattern!r} matches no joint, no bearing and no part that "
                f"touches one. {listed}",
                "joint",
            )
        for place in ((name, bool({*pattern} & {*"*?"})) for name in picked):
            if merged(keys[place], given) != merged(given, keys[place]):
                raise SettingError(
                    f"Two [[joint]] entries give {place[0]} different values for one key. "
                    "Keep one value.",
                    "joint",
                )
            keys[place] = merged(keys[place], given)
    return {name: with_keys(keys[name, True], keys[name, False]) for name in named}


def _holder_names(bearing: Recognised, graph: Graph) -> list[str]:
    def touches(part: Solid, ring: Solid) -> bool:
        return part not in bearing.solids and bool(graph.contact(ring, part))

    parts = (part for ring in bearing.solids for part in graph.near(ring) if touches(part, ring))
    return [name for part in parts for name in (part.name, *part.path)]


def with_keys(base: Mapping[str, Any], more: Mapping[str, Any]) -> dict[str, Any]:
    """As `merged`, but lists of bodies are added to each other."""
    lists = {key: [*as_tuple(base.get(key)), *as_tuple(more.get(key))] for key in BODY_LISTS}
    settings = merged(base, more) | lists
    return {key: value for key, value in settings.items() if value != []}
