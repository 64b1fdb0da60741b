"""Reads a catalogue file as validated rows. The makers' files and a user's own have one format."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from crbgeom.catalog.columns import COLUMNS, is_number, read_cell
from crbgeom.catalog.layout import CellError, Column, SizeTable, comments, plain_table
from crbgeom.catalog.makers import known_codes
from crbgeom.catalog.row import Row
from crbgeom.catalog.row_checks import first_fault
from crbgeom.catalog.spelling import spelling
from crbgeom.errors import InputError
from crbgeom.files import MEGABYTE, StrPath
from crbgeom.text.numbers import DecimalMark, decimal_mark_of
from crbgeom.text.tables import Worksheet, read_tables

# About ten thousand rows: many times all the makers' catalogues together.
LARGEST_FILE = 1 * MEGABYTE
_REQUIRED = ("name", "d", "D", "B")
# A bearing is built the same without these, so a formula that cannot be read is only reported.
_NOT_SHAPING = ("C", "C0", "mass", "note", "source")
# A `# word:` line this similar to a column's name is a misspelt setting, and not a comment.
_MISSPELT = 0.8
# A setting takes fewer other names than a heading does, so `# Weight: see drawing` is a comment.
_SETTING_NAMES = {"bore": "d", "outside": "D", "width": "B", "da": "ds", "Da": "Dh"}
_SETTING_NAMES |= dict.fromkeys(("notes", "remark", "remarks", "comment", "comments"), "note")
_SETTING_NAMES |= {column: column for column in COLUMNS}

Values = dict[str, Any]
Key = tuple[str, str]
"""The spellings of a size's maker and name."""


class CatalogEntry(NamedTuple):
    """One size, with what the user should know about how it was read."""

    row: Row
    remarks: tuple[str, ...]


def read_catalog(path: StrPath, *, own: bool = True) -> list[CatalogEntry]:
    """The sizes in a file, each with its option rows. Errors name the file, row and column.

    A user's `own` file may have any layout, and its figures are compared with real rings'.
    The makers' files skip both steps, and their imports, because every command loads those files.
    """
    sheets, encoding_note = read_tables(path, LARGEST_FILE)
    reader = _Reader(Path(path).name, own)
    has_headings = False
    for sheet in sheets:
        try:
            has_headings |= reader.read_sheet(sheet)
        except CellError as error:
            where = f"{path}, sheet {sheet.title}" if sheet.title else path
            raise InputError(f"{where}, {error} {encoding_note}".strip()) from error
    if not has_headings:
        raise InputError(
            f"{path} has no row of headings. It needs at least: name, d, D, B, ds, Dh, r."
        )
    if not reader.sizes:
        raise InputError(f"{path} has no bearings. Add a row under the headings.")
    file_notes = list(filter(None, (encoding_note, reader.formula_note)))
    return [
        CatalogEntry(row, (*reader.remarks.get(key, ()), *file_notes))
        for key, row in reader.sizes.items()
    ]


@dataclass
class _Reader:
    file_name: str
    own: bool
    sheet_title: str | None = None
    decimal_mark: DecimalMark | None = None
    formula_note: str = ""
    settings: Values = field(default_factory=dict)
    sizes: dict[Key, Row] = field(default_factory=dict)
    remarks: dict[Key, list[str]] = field(default_factory=dict)
    places: dict[Key, str] = field(default_factory=dict)

    def read_sheet(self, sheet: Worksheet) -> bool:
        """Add the sheet's sizes. Returns whether it has a row of headings."""
        if sheet.title != self.sheet_title:
            self.sheet_title, self.settings = sheet.title, {}
        if self.own:
            from crbgeom.catalog.layout import size_tables

            tables = size_tables(sheet)
            self.decimal_mark = _decimal_mark(tables)
        else:
            tables = [plain_table(sheet)]
        self._check_formulas(sheet, tables)
        for number, cells in comments(sheet):
            self._read_setting(number, cells)
        for table in tables:
            for number, cells in table.rows:
                self._read_row(number, cells, table.columns)
        return bool(tables)

    def _check_formulas(self, sheet: Worksheet, tables: list[SizeTable]) -> None:
        """A formula with no saved value would pass for a figure that was left out."""
        for formula in sheet.unsaved:
            for column in filter(None, (table.columns.get(formula.column) for table in tables)):
                if column.name not in _NOT_SHAPING:
                    raise CellError(formula.row, column.name, formula.problem)
                self.formula_note = self.formula_note or f"{self.file_name}: {formula.problem}"

    def _read_setting(self, number: int, cells: list[str]) -> None:
        """`# column: value` gives a column's value for every row. Other lines are comments."""
        # A spreadsheet splits the line at its commas, and a decimal comma must survive that.
        line = re.sub(r"(?<=\d), (?=\d)", ",", ", ".join(filter(None, cells)))
        if not (setting := re.fullmatch(r"#\s*(\w{1,40})\s*:[\s,]*(.*)", line, re.DOTALL)):
            return
        word, text = setting.groups()
        if column := _setting_column(word):
            values = self._values(number, [(Column(column), text)])
            self.settings = _overlaid(self.settings, values)
        elif close := get_close_matches(word.lower(), COLUMNS, 1, _MISSPELT):
            raise CellError(number, word, f"no such column. Did you mean {close[0]}?")

    def _read_row(self, number: int, cells: list[str], columns: dict[int, Column | None]) -> None:
        given = []
        for place, cell in enumerate(cells):
            if cell and place not in columns:
                problem = "has no heading. Look for a decimal comma that has split a number."
                raise CellError(number, str(place + 1), f"{cell[:40]!r} {problem}")
            if cell and (column := columns[place]):
                given.append((column, cell))
        values = self._values(number, given)
        if "option" in values:
            self._add_option(number, values)
        else:
            self._add_size(number, values)

    def _add_size(self, number: int, values: Values) -> None:
        values = _overlaid({"source": self.file_name} | self.settings, values)
        # The letters that a name begins with are its series, unless the file says otherwise.
        letters = re.match(r"[^\W\d_]+", values.get("name", ""))
        row = self._row(number, {"series": letters[0] if letters else "Custom"} | values)
        here = f"row {number}" + (f" of sheet {self.sheet_title}" if self.sheet_title else "")
        for column, name in (("name", row.name), *(("aliases", alias) for alias in row.aliases)):
            first = self.places.setdefault(_key(row.maker, name), here)
            if first != here:
                raise CellError(number, column, f"{name} repeats {first}. Rename one.")
        self.sizes[_key(row.maker, row.name)] = row

    def _add_option(self, number: int, values: Values) -> None:
        named = self.settings | values
        key = _key(named.get("maker", Row.model_fields["maker"].default), named.get("name", ""))
        if (size := self.sizes.get(key)) is None:
            raise CellError(number, "name", "an option needs a row above it with the same name.")
        if values["option"] not in (codes := known_codes(size.family.split()[0])):
            raise CellError(number, "option", f"no such code. Use one of: {', '.join(codes)}.")
        if any(other.option == values["option"] for other in size.options):
            raise CellError(number, "option", f"{size.name} already has this one. Remove one.")
        option = self._row(number, _overlaid(dict(size) | {"options": ()}, values))
        self.sizes[key] = size.model_copy(update={"options": (*size.options, option)})

    def _values(self, number: int, cells: list[tuple[Column, str]]) -> Values:
        values: Values = {}
        for (column, unit), text in cells:
            try:
                value = read_cell(column, text, self.decimal_mark, unit)
            except InputError as error:
                raise CellError(number, column, str(error)) from error
            if column == "note" and value:
                values[column] = values.get(column, ()) + value
            elif value is not None and column != "format":
                values[column] = value
        return values

    def _row(self, number: int, values: Values) -> Row:
        for column in _REQUIRED:
            if column not in values:
                raise CellError(number, column, "is missing. Every bearing needs it.")
        try:
            row = Row.model_validate(values)
        except ValidationError as error:
            detail = error.errors()[0]
            given = detail["input"]
            shown = f"{given:g}" if isinstance(given, float) else repr(given)[:40]
            problem = f"{shown} {detail['msg'].split(maxsplit=1)[1]}."
            raise CellError(number, str(detail["loc"][0]), problem) from error
        fault = first_fault(row)
        # Lengths in inches cause other faults too, so a wrong unit is reported first.
        if self.own and not (fault and fault[0] in ("d", "D", "ds", "dp", "Dh")):
            self._check_plausible(number, row)
        if fault:
            raise CellError(number, fault[0], f"{fault[1]}.")
        return row

    def _check_plausible(self, number: int, row: Row) -> None:
        from crbgeom.catalog.row_checks import doubts

        for column, problem, is_impossible in doubts(row):
            if is_impossible:
                raise CellError(number, column, f"{problem}.")
            remarks = self.remarks.setdefault(_key(row.maker, row.name), [])
            remarks.append(f"Check {column} in {self.file_name}, row {number}: {problem}.")


def _setting_column(word: str) -> str | None:
    """The column that a setting names. Case counts only where it tells two columns apart."""
    alike = (column for name, column in _SETTING_NAMES.items() if name.lower() == word.lower())
    return _SETTING_NAMES.get(word) or next(alike, None)


def _decimal_mark(tables: list[SizeTable]) -> DecimalMark | None:
    return decimal_mark_of(
        cells[place]
        for table in tables
        for place, column in table.columns.items()
        if column and is_number(column.name)
        for _, cells in table.rows
        if place < len(cells)
    )


def _key(maker: str, name: str) -> Key:
    return spelling(maker), spelling(name)


def _overlaid(base: Values, changes: Values) -> Values:
    """Later values win, but notes add up."""
    return base | changes | {"note": base.get("note", ()) + changes.get("note", ())}
