"""Turns a list of designations, or a whole parts list, into requests."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from crbgeom.batching.cells import CellReader, Found
from crbgeom.batching.list_layout import (
    ASIDE_ROLES,
    ORDER_ROLES,
    ListRow,
    aside_columns,
    classified_rows,
    with_columns,
)
from crbgeom.batching.plan import Request
from crbgeom.catalog import Ring, Table
from crbgeom.catalog.order import codes_given
from crbgeom.designation.maker_names import makers_in
from crbgeom.errors import InputError
from crbgeom.files import MEGABYTE, StrPath
from crbgeom.text.formulas import UnsavedFormula
from crbgeom.text.row_kinds import filled
from crbgeom.text.tables import Worksheet, read_tables

SIZE_LIMIT = 10 * MEGABYTE
# More than a whole machine has, and still read in seconds.
MOST_ROWS = 20_000


def read_list(path: Path, catalogs: Sequence[StrPath]) -> list[Request]:
    """A request for each bearing in the list, and a skipped one for each other row."""
    if path.suffix.lower() == ".toml":
        raise InputError(
            f"{path} is a design file, not a list. Use build, or name it in a text file."
        )
    sheets, encoding_note = read_tables(path, SIZE_LIMIT)
    if (count := sum(len(sheet.rows) for sheet in sheets)) > MOST_ROWS:
        raise InputError(f"{path} has {count:,} rows, over the limit of {MOST_ROWS:,}. Split it.")
    reader = CellReader(path.parent, catalogs)
    requests = [request for sheet in sheets for request in _read_sheet(sheet, reader)]
    if not any(map(_asks_for_a_bearing, requests)):
        mention = next((f"Row {x.row}: {x.reason} " for x in requests if x.target), "")
        raise InputError(
            f"{path} names no crossed roller bearing and no design file. {mention}"
            f"Write a designation, such as RB5013, on a line or in a cell. {encoding_note}".strip()
        )
    requests = _without_mentions_of_built_sizes(requests)
    if encoding_note:
        first = next(at for at, each in enumerate(requests) if _asks_for_a_bearing(each))
        requests[first] = requests[first].with_remarks([encoding_note])
    return requests


def _asks_for_a_bearing(request: Request) -> bool:
    return request.verdict == "failed" or not request.reason


def _without_mentions_of_built_sizes(requests: list[Request]) -> list[Request]:
    """A skipped row is printed if it mentions a bearing. That is needless if another builds it."""
    built = {each.size_name for each in requests if not each.reason}
    return [
        replace(each, target=None) if each.reason and each.size_name in built else each
        for each in requests
    ]


def _read_sheet(sheet: Worksheet, reader: CellReader) -> list[Request]:
    rows = [
        each for row in classified_rows(sheet, reader) for each in _one_bearing_each(row, reader)
    ]
    found = [_read_row(row, reader) if row.kind == "part" else {} for row in rows]
    of_parts = [in_row for row, in_row in zip(rows, found, strict=True) if row.kind == "part"]
    ignored = _lookalike_columns(of_parts)
    unsaved: dict[int, list[UnsavedFormula]] = defaultdict(list)
    for formula in sheet.unsaved:
        unsaved[formula.row].append(formula)

    numbered: list[tuple[int, Request]] = []
    for row, in_row in zip(rows, found, strict=True):
        requests = _each_once([in_row[column] for column in in_row if column not in ignored])
        if not requests and (row.kind != "comment" or len(filled(row.cells)) > 1):
            requests = [reader.other_row(row.cells, row.kind)]
        if row.kind != "comment" and (formulas := unsaved.get(row.number)):
            requests = [_with_unsaved_formulas(each, row, formulas) for each in requests]
        numbered += [(row.number, request) for request in requests]
    # A row that holds nothing but such formulas is not among the sheet's rows.
    for number in unsaved.keys() - {row.number for row in rows}:
        if doubtful := [each for each in unsaved[number] if not each.is_arithmetic]:
            numbered.append((number, _failure(doubtful[0].address, doubtful[0])))
    numbered.sort(key=lambda pair: pair[0])
    return [replace(request, row=number, sheet=sheet.title) for number, request in numbered]


def _one_bearing_each(row: ListRow, reader: CellReader) -> list[ListRow]:
    """A copy of the row for each designation, if one of its cells lists several.

    A row with a maker or an order code in another cell is left to fail, because it does not say
    which of the bearings that is for.
    """
    if row.kind != "part":
        return [row]
    asides = aside_columns(row.cells, row.roles)
    for column, cell in enumerate(row.cells):
        if column in asides or not (names := reader.listed_names(cell)):
            continue
        others = [(at, text) for at, text in enumerate(row.cells) if text and at != column]
        if any(row.roles.get(at) in ORDER_ROLES or makers_in(text) for at, text in others):
            break
        before, after = row.cells[:column], row.cells[column + 1 :]
        return [row._replace(cells=[*before, name, *after]) for name in names]
    return [row]


def _with_unsaved_formulas(
    request: Request, row: ListRow, formulas: list[UnsavedFormula]
) -> Request:
    """Fail the row if a formula could name its bearing, or give its maker or an order code."""
    has_bearing = request.target is not None and not request.reason
    for formula in formulas:
        role = row.roles.get(formula.column)
        if formula.is_arithmetic or row.kind == "total" or role in ASIDE_ROLES:
            continue
        if role in ORDER_ROLES or not has_bearing:
            return _failure(request.input, formula)
        request = request.with_remarks([formula.problem])
    return request


def _failure(text: str, formula: UnsavedFormula) -> Request:
    return Request(text, verdict="failed", reason=formula.problem)


def _read_row(row: ListRow, reader: CellReader) -> Found:
    asides = aside_columns(row.cells, row.roles)
    return {
        column: with_columns(request, row.cells, row.roles, reader.catalogs)
        for column, request in reader.read_row(row.cells, asides).items()
    }


def _lookalike_columns(found: list[Found]) -> set[int]:
    """The columns of in-house part numbers that look like designations: RA-1001, RA-1002.

    Such a column is filled in most rows and never names a real size, while another column does.
    """
    cells = [(column, request) for in_row in found for column, request in in_row.items()]
    real = {column for column, request in cells if request.target is not None}
    doubtful = Counter(column for column, _ in cells if column not in real)
    return {column for column, count in doubtful.items() if real and 2 * count > len(found) > 1}


def _each_once(requests: list[Request]) -> list[Request]:
    """Where a row has both a description and an order code of one size, the fuller one counts."""
    kept: list[Request] = []
    for request in requests:
        if not any(_covers(other, request) for other in kept):
            kept = [*(other for other in kept if not _covers(request, other)), request]
    return kept


def _covers(request: Request, other: Request) -> bool:
    """Whether `other` asks for nothing that `request` does not."""
    first, second = request.target, other.target
    if isinstance(first, Ring) and isinstance(second, Ring):
        return first.name == second.name and codes_given(first) >= codes_given(second)
    if isinstance(first, Table) and isinstance(second, Table):
        return first.name == second.name and first.stainless >= second.stainless
    return request.input == other.input
