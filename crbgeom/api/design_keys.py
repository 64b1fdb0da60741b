"""The keywords of `crbgeom.mount`, which are a design file's keys, for type checkers."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

BodyNames = str | int | Sequence[str | int]


class DesignKeys(TypedDict, total=False):
    """Each part's own keys are in the manual, and are checked when the mount is made."""

    rotating: Literal["inner", "outer"]
    load: Literal["normal", "shock"]
    arrangement: Literal["opposed", "same-side"] | None
    style: Literal["standard", "light"]
    material: str | None
    play: float | None
    threads: Literal["tapped", "inserts", "nuts"] | None
    insert_hole: float | None
    travel: float | Sequence[float] | None
    ignore: BodyNames
    with_inner: BodyNames
    with_outer: BodyNames
    housing: Mapping[str, Any]
    shaft: Mapping[str, Any]
    outer_flange: Mapping[str, Any]
    inner_flange: Mapping[str, Any]
    outer_ring: Mapping[str, Any] | None
    inner_ring: Mapping[str, Any] | None
    loads: Mapping[str, Any] | None
    accept: Sequence[Mapping[str, Any]]
    position: float | None
