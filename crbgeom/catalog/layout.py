"""Finds the tables in a user's catalogue: their headings, their units and their rows of sizes."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from crbgeom.catalog.columns import COLUMNS, unit_of
from crbgeom.catalog.headings import ColumnHeading, read_heading
from crbgeom.errors import InputError, nearest_hint
from crbgeom.text import Row
from crbgeom.text.row_kinds import filled, is_marked_as_footnote, is_row_number, is_total
from crbgeom.text.tables import Worksheet
from crbgeom.text.units import converts, is_unit

_OUTLINE = {"d", "D", "B"}
_NUMBER = re.compile(r"[Øø⌀φΦ]?\s?\d")


class CellError(InputError):
    """A fault in one cell. The reader adds the file's name to the message."""

    def __init__(self, row: int, column: str, problem: str) -> None:
        super().__init__(f"row {row}, column {column}: {problem}")


class Column(NamedTuple):
    """A column of the format, with the unit that its heading gives, if any."""

    name: str
    unit: str = ""


@dataclass
class SizeTable:
    """The rows under one set of headings."""

    columns: dict[int, Column | None]
    """By place. None is a column that has a heading but is not read."""
    rows: list[Row] = field(default_factory=list)

    def is_an_option(self, cells: list[str]) -> bool:
        """Whether the row has a code in the option column. Such a row may have no figures."""
        places = (place for place, column in self.columns.items() if column == Column("option"))
        return any("".join(cells[place : place + 1]).isupper() for place in places)


def comments(sheet: Worksheet) -> list[Row]:
    """The rows that begin with `#`."""
    return [row for row in sheet.rows if next(filter(None, row[1])).startswith("#")]


def plain_table(sheet: Worksheet) -> SizeTable:
    """The table of a file that has only comments, the columns' own names, and rows of sizes."""
    (_, headings), *rows = (row for row in sheet.rows if not row[1][0].startswith("#"))
    return SizeTable(dict(enumerate(map(Column, headings))), rows)


def size_tables(sheet: Worksheet) -> list[SizeTable]:
    """The sheet's tables, without titles, totals and footnotes. A long one may repeat headings."""
    tables: list[SizeTable] = []
    titles: list[Row] = []
    rows = [row for row in sheet.rows if row[0] not in sheet.prose]
    has_plain_headings = any(_is_headings(cells) for _, cells in rows if cells[0][:1] != "#")
    at = 0
    while at < len(rows):
        number, cells = rows[at]
        at += 1
        if cells[0].startswith("#") and not _is_data_after_all(cells, tables, has_plain_headings):
            continue
        if _is_headings(cells):
            below = _more_headings(rows[at : at + 2])
            at += len(below)
            above = titles[-1][1] if titles and titles[-1][0] == number - 1 else []
            prose = [row for row in sheet.rows if row[0] in sheet.prose]
            length_unit = _length_unit([*titles, *prose])
            tables.append(SizeTable(_columns(number, above, [cells, *below], length_unit)))
            titles = []
        elif filled(cells)[0].startswith("#") and len(filled(cells)) == 1:
            continue  # a comment in a sheet whose first columns are empty
        elif tables and tables[-1].is_an_option(cells):
            tables[-1].rows.append((number, cells))
        elif not tables or _is_a_note(cells) or _tops_headings(cells, rows[at : at + 1]):
            titles.append((number, cells))
        else:
            tables[-1].rows.append((number, cells))
    return tables


def _is_data_after_all(cells: list[str], tables: list[SizeTable], has_plain_headings: bool) -> bool:
    """A table's first column may be headed `#`, and may hold numbers such as `#1.1`."""
    if not tables:
        return not has_plain_headings and re.fullmatch(r"#\s?[\w.]*", cells[0]) is not None
    return tables[-1].columns.get(0) is None and is_row_number(cells[0])


def _figures(cells: list[str]) -> int:
    return len(list(filter(_NUMBER.match, cells)))


def _is_headings(cells: list[str]) -> bool:
    if any(map(_NUMBER.match, cells)):
        return False
    columns = [column for cell in filled(cells) if (column := read_heading(cell).column)]
    return len(columns) > 1 and not _OUTLINE.isdisjoint(columns)


def _more_headings(rows: list[Row]) -> list[list[str]]:
    """The first of these rows, for as long as they hold units or symbols and no figures."""
    more = []
    for _, cells in rows:
        headings = [read_heading(cell) for cell in filled(cells)]
        has_units = any(is_unit(each.unit) and each.column is None for each in headings)
        if _figures(cells) or cells[0].startswith("#") or not (has_units or _is_headings(cells)):
            break
        more.append(cells)
    return more


def _tops_headings(cells: list[str], following: list[Row]) -> bool:
    return not any(map(_NUMBER.match, cells)) and any(_is_headings(row) for _, row in following)


def _is_a_note(cells: list[str]) -> bool:
    """A total, a footnote or a section's title. A name with no figures is none of these."""
    texts = filled(cells)
    if is_total(cells):
        # A maker may be called Total, so a second word in the row makes it a size.
        return sum(not _NUMBER.match(text) and any(map(str.isalpha, text)) for text in texts) < 2
    if _figures(texts) >= len(_OUTLINE):
        return False
    first = texts[0]
    is_a_name = any(map(str.isdigit, first)) and len(first.split()) <= 2
    is_words = not is_a_name or re.search(r"[a-z]{4}|[^\x00-\x7f]{2}", first) is not None
    return is_marked_as_footnote(cells) or (is_words and not _figures(texts[1:]))


def _length_unit(titles: list[Row]) -> str:
    """Inches, if a title says "Dimensions in inches" and none speaks of mm."""
    text = " ".join(cell for _, cells in titles for cell in cells).lower()
    says_inches = "inch" in text and re.search(r"(unit|dimension)s?\b.{0,20}\binch", text)
    return "in" if says_inches and "mm" not in text else ""


def _columns(
    number: int, above: list[str], heading_rows: list[list[str]], length_unit: str
) -> dict[int, Column | None]:
    """The columns under these rows. The row above may head a group: `Load ratings (N)`."""
    headings: dict[int, ColumnHeading] = {}
    texts: dict[int, str] = {}
    group_unit = ""
    if len(filled(above)) < 2 and above[:1] != [""]:
        above = []  # a title
    for place in range(max(map(len, (above, *heading_rows)))):
        stack = [row[place] for row in heading_rows if place < len(row) and row[place]]
        if group := "".join(above[place : place + 1]):
            group_unit = read_heading(group).unit
            is_unnamed = all(read_heading(text).column is None for text in stack)
            if is_unnamed and read_heading(group).column is not None:
                stack.insert(0, group)
        if stack:
            texts[place] = stack[0]
            headings[place] = _stacked(stack, (group_unit, length_unit))
    columns: dict[int, Column | None] = dict.fromkeys(headings)
    for place in sorted(headings, key=lambda place: headings[place].is_weak):
        taken = {column.name: at for at, column in columns.items() if column}
        columns[place] = _column(number, texts, place, headings[place], taken)
    return columns


def _stacked(stack: list[str], default_units: tuple[str, ...]) -> ColumnHeading:
    """The headings of one column, from the top down. The lowest known one counts."""
    readings = [read_heading(text) for text in stack]
    known = [each for each in readings if each.column is not None]
    if not known:
        return ColumnHeading(None)
    heading = min(reversed(known), key=lambda each: each.is_weak)
    wanted = unit_of(heading.column or "")
    units = [each.unit for each in reversed(readings) if each.unit]
    units += [unit for unit in default_units if converts(unit, wanted)]
    return heading._replace(unit=units[0] if units and wanted else "")


def _column(
    number: int, texts: dict[int, str], place: int, heading: ColumnHeading, taken: dict[str, int]
) -> Column | None:
    name, text = heading.column, texts[place][:40]
    if name is None:
        hint = nearest_hint(text, COLUMNS)
        problem = f"no such column. {hint} To keep a column of your own, begin it with #."
        raise CellError(number, text, problem)
    if name in taken and name != "note":
        if not heading.is_weak:
            problem = "appears twice. Keep one; the bore is a small d and the outside a capital D."
            raise CellError(number, text, problem)
        if name == "B":
            problem = "could be the width, as another column could. Begin one of them with #."
            raise CellError(number, text, problem)
        return None
    if heading.unit and not converts(heading.unit, unit_of(name)):
        problem = f"the unit must be {unit_of(name)}, not {heading.unit}. Convert the column."
        raise CellError(number, text, problem)
    return Column(name, heading.unit) if name else None
