"""The one reader of tables: CSV, TSV, XLSX and Markdown, for parts lists and catalogues alike."""

from collections.abc import Sequence, Set
from pathlib import Path
from typing import NamedTuple

from crbgeom.errors import InputError
from crbgeom.files import StrPath, read_bytes
from crbgeom.text.decoding import XLS_SIGNATURE, ZIP_SIGNATURE, decode_file
from crbgeom.text.delimited import Row, delimited_rows
from crbgeom.text.formulas import UnsavedFormula


class Worksheet(NamedTuple):
    """One sheet of a workbook, one table of a Markdown file, or the whole of a CSV file."""

    rows: list[Row]
    title: str | None = None
    """Only where the file has several sheets, which then share their row numbers."""
    prose: Set[int] = frozenset()
    """The numbers of the rows that the file's format puts outside any table."""
    unsaved: Sequence[UnsavedFormula] = ()
    """Their cells are empty in `rows`, so the caller must report those that matter to it."""


class TableFile(NamedTuple):
    """The content of a file of tables."""

    sheets: list[Worksheet]
    encoding_note: str = ""
    """Empty unless the encoding was a guess."""


def read_tables(path: StrPath, limit_bytes: int) -> TableFile:
    """The file's rows. Its content decides the format, so a wrong file extension does no harm."""
    content = read_bytes(path, limit_bytes)
    if content.startswith(XLS_SIGNATURE):
        raise InputError(
            f"{path} is an old Excel workbook, or has a password. Save it as a plain .xlsx or CSV."
        )
    # The other formats' readers are imported late, because every command reads CSV at its start.
    if content.startswith(ZIP_SIGNATURE):
        from crbgeom.text.workbook import workbook_sheets

        sheets = workbook_sheets(content, path)
        several = len(sheets) > 1
        return TableFile(
            [
                Worksheet(rows, name if several else None, unsaved=unsaved)
                for name, (rows, unsaved) in sheets.items()
            ]
        )
    decoded = decode_file(content, path)
    note = decoded.note(Path(path).name)
    named_markdown = Path(path).suffix.lower() in (".md", ".markdown")
    if named_markdown or "|" in decoded.text:
        from crbgeom.text.markdown import is_rule, markdown_tables

        if named_markdown or any(map(is_rule, decoded.text.split("\n"))):
            tables, prose = markdown_tables(decoded.text)
            return TableFile([Worksheet(rows, prose=prose) for rows in tables], note)
    return TableFile([Worksheet(delimited_rows(decoded.text, path))], note)
