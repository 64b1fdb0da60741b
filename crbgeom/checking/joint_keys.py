"""What each bearing of a machine is called, and which `[[joint]]` entries are meant for it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from crbgeom.assembly.graph import Graph
from crbgeom.assembly.solids import Solid
from crbgeom.ring.own.recognise import Recognised
from crbgeom.settings import SettingError, merged
from crbgeom.wording import is_called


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
    """The keys of the entries that pick each bearing. A later entry overrides an earlier one."""
    keys: dict[str, dict[str, Any]] = {name: {} for name in named}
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
        keys |= {name: merged(keys[name], given) for name in picked}
    return keys


def _holder_names(bearing: Recognised, graph: Graph) -> list[str]:
    def touches(part: Solid, ring: Solid) -> bool:
        return part not in bearing.solids and bool(graph.contact(ring, part))

    parts = (part for ring in bearing.solids for part in graph.near(ring) if touches(part, ring))
    return [name for part in parts for name in (part.name.partition(" #")[0], *part.path)]
