"""`crbgeom.rate` and `crbgeom.select`."""

from collections.abc import Mapping
from typing import Any, Literal, TypeVar, cast

from crbgeom.api.bearing import Bearing, Catalogs
from crbgeom.api.bearing import bearing as find_bearing
from crbgeom.api.design_keys import DesignKeys
from crbgeom.catalog import Ring, Table, record_names, sizes
from crbgeom.errors import InputError
from crbgeom.jobs import as_dict, as_tuple
from crbgeom.rating.candidates import Selection
from crbgeom.rating.load_rules import judge_table, judged
from crbgeom.rating.loads import Duty, Loads, TableLoads
from crbgeom.rating.results import Rating, Result, RingOrTableRating, TableRating
from crbgeom.rating.ring_life import rate_ring
from crbgeom.rating.size_limits import Limits, Ordering, SortKey
from crbgeom.rating.table_life import rate_table
from crbgeom.ring.bearing.rating import whole_rating
from crbgeom.ring.search import Search
from crbgeom.ring.stiffness.bearing import deflections
from crbgeom.settings import validated
from crbgeom.text import stated_encoding

D = TypeVar("D", bound=Duty)


def rate(
    bearing: Bearing | Result | str,
    *,
    radial: float = 0,
    axial: float = 0,
    moment: float = 0,
    fw: float = 1,
    ft: float = 1,
    rpm: float | None = None,
    swing: float | None = None,
    cycles: float | None = None,
    temperature: float | None = None,
    hours: float | None = None,
    safety: float | None = None,
    max_tilt: float | None = None,
    force: float | None = None,
    moment_a: float | None = None,
    moment_b: float | None = None,
    moment_c: float | None = None,
    stroke: float | None = None,
    catalog: Catalogs = (),
    encoding: str | None = None,
) -> RingOrTableRating:
    """A bearing's life and static safety by its maker's formulas, and a ring's estimated tilt.

    Loads are in N and moments in N·m. A ring turns at `rpm`, or through `swing` degrees and back
    `cycles` times a minute. A table moves `stroke` mm and back `cycles` times a minute, under
    `force` and the three moments. `fw` and `ft` are the load and temperature factors, and
    `temperature` is in °C. `hours`, `safety` and `max_tilt` (in arcminutes) are requirements, and
    the result's `meets` says whether they are met.
    """
    given = _given(
        {"radial": radial, "axial": axial, "moment": moment, "fw": fw, "ft": ft}
        | {"rpm": rpm, "swing": swing, "cycles": cycles, "temperature": temperature}
        | {"hours": hours, "safety": safety, "max_tilt": max_tilt}
        | {"force": force, "stroke": stroke}
        | {"moment_a": moment_a, "moment_b": moment_b, "moment_c": moment_c}
    )
    record = find_bearing(bearing, catalog=catalog, encoding=encoding)._record
    return cast(RingOrTableRating, _rate(record, given))


def _rate(record: Ring | Table, given: Mapping[str, Any]) -> Rating | TableRating:
    if record.C is None and record.C0 is None:
        raise InputError(
            f"{record_names.order_code(record)} cannot be rated: the catalogue has no load ratings "
            "(C and C0) for it. Ask the maker for them, or choose another size."
        )
    if isinstance(record, Table):
        duty = _loads(TableLoads, given, f"{record.name} is a linear table", "stroke and cycles")
        table = rate_table(record, duty)
        return judged(table, duty, judge_table(record, duty, table))
    loads = _loads(
        Loads, given, f"{record.name} is a ring", "radial, axial, moment and rpm or swing"
    )
    (deflection,) = deflections([(record, loads)])
    return whole_rating(record, loads, rate_ring(record, loads), deflection)


def select(
    *,
    radial: float = 0,
    axial: float = 0,
    moment: float = 0,
    fw: float = 1,
    ft: float = 1,
    rpm: float | None = None,
    swing: float | None = None,
    cycles: float | None = None,
    temperature: float | None = None,
    hours: float | None = None,
    safety: float | None = None,
    max_tilt: float | None = None,
    bore: float | None = None,
    bore_min: float | None = None,
    bore_max: float | None = None,
    outside_min: float | None = None,
    outside_max: float | None = None,
    width_min: float | None = None,
    width_max: float | None = None,
    through_bore: float | None = None,
    holes: bool | None = None,
    rotating: Literal["inner", "outer"] | None = None,
    sort: SortKey = "size",
    limit: int | None = None,
    settings: DesignKeys | None = None,
    maker: str | None = None,
    series: str | None = None,
    catalog: Catalogs = (),
    encoding: str | None = None,
) -> Selection:
    """A list of the rings that will do: all of them, by outside diameter and then width.

    The loads are those of `rate`, and the limits are in mm. Without `safety`, each ring must
    reach its maker's guide figure. If the list is empty, its `nearest` says what comes closest.
    `sort` gives another order, and `limit` keeps only the first rings.

    With `through_bore`, `max_tilt`, `sort="joint-mass"` or `settings`, each ring's mount must pass
    its check too. `settings` holds the keywords of `mount`, as in `{"shaft": {"length": 80}}`.
    """
    options = (
        {"radial": radial, "axial": axial, "moment": moment, "fw": fw, "ft": ft}
        | {"rpm": rpm, "swing": swing, "cycles": cycles, "temperature": temperature}
        | {"hours": hours, "safety": safety, "max_tilt": max_tilt}
        | {"bore": bore, "bore_min": bore_min, "bore_max": bore_max}
        | {"outside_min": outside_min, "outside_max": outside_max}
        | {"width_min": width_min, "width_max": width_max, "through_bore": through_bore}
        | {"holes": holes, "rotating": rotating, "sort": sort, "limit": limit}
    )
    design_keys = as_dict(settings, 'settings={"shaft": {"length": 80}}')
    with stated_encoding(encoding):
        return start_search(options, design_keys, maker, series, catalog).best_rings()


def start_search(
    options: Mapping[str, Any],
    settings: Mapping[str, Any],
    maker: str | None,
    series: str | None,
    catalog: Catalogs,
    *,
    mounted: bool = False,
) -> Search:
    """Validate the loads, limits and order in `options`, and find the rings to choose among.

    With `mounted`, each ring's mount must pass even if no option asks for one.
    """
    given = _given(options)

    def part(keys: Mapping[str, Any]) -> dict[str, Any]:
        return {key: given[key] for key in keys if key in given}

    loads = validated(Loads, part(Loads.model_fields))
    limits = validated(Limits, part(Limits.model_fields))
    ordering = validated(Ordering, part(Ordering.model_fields))
    rings = [each for each in sizes(maker, series, as_tuple(catalog)) if isinstance(each, Ring)]
    if not rings:
        raise InputError("select chooses among rings, not linear tables. Use rate on a table.")
    return Search(rings, loads, limits, ordering, settings, as_tuple(catalog), mounted)


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _loads(model: type[D], given: Mapping[str, Any], kind: str, suitable: str) -> D:
    for key in given:
        if key not in model.model_fields:
            raise InputError(f"{kind}, so {key} does not apply. Give {suitable}.")
    return validated(model, given)
