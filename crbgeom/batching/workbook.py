"""The rows of an Excel workbook."""

import io
import warnings
import zipfile
from pathlib import Path
from typing import Any

from crbgeom.errors import InputError
from crbgeom.files import MEGABYTE
from crbgeom.text import Row

SIGNATURE = b"PK\x03\x04"
# A workbook is compressed, so its size on disk says little of the work of reading it.
_UNPACKED_LIMIT = 50 * MEGABYTE
# Formatting can stretch a sheet to all of Excel's 16,384 columns.
_MOST_COLUMNS = 256


def read_sheets(path: Path, content: bytes) -> dict[str, list[Row]]:
    """The rows that hold anything, by visible sheet. A formula gives the value last saved."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(
                each.file_size for each in archive.infolist() if each.filename.endswith(".xml")
            )
        if unpacked <= _UNPACKED_LIMIT:
            with warnings.catch_warnings(action="ignore"):  # of styles, which are not read
                book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
                visible = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
                return {sheet.title: _rows(sheet) for sheet in visible}
    except Exception as error:  # openpyxl lets out whatever its parsers raise
        raise InputError(
            f"{path} cannot be read as an Excel workbook ({error}). Save it as .xlsx or CSV."
        ) from error
    raise InputError(
        f"{path} unpacks to {unpacked / MEGABYTE:.0f} MB, over the limit of "
        f"{_UNPACKED_LIMIT / MEGABYTE:g} MB. Save the parts list in a workbook of its own."
    )


def _rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # some programs record a wrong extent, which would hide rows
    rows = []
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells = ["" if value is None else str(value).strip() for value in values[:_MOST_COLUMNS]]
        if any(cells):
            rows.append((number, cells))
    return rows
