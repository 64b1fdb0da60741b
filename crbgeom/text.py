"""Text, tables and numbers, read as people and their spreadsheets really save them."""

import codecs
import csv
import io
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Literal

from crbgeom.errors import InputError
from crbgeom.files import StrPath, read_bytes

Row = tuple[int, list[str]]
DecimalMark = Literal[".", ","]

# UTF-32's marks come first because one of them begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Enough to tell a file's encoding and its delimiter, however large it is.
_SAMPLE_CHARACTERS = 65_536
# Half the bytes of Latin text in UTF-16 are zero, and few of Chinese text's; none of UTF-8's are.
_UTF16_ZERO_SHARE = 0.05
# Read as UTF-8, text in a code page is mostly undecodable, and damaged UTF-8 hardly at all.
_UTF8_DAMAGE_SHARE = 0.25
# A comma comes last: it also turns up inside numbers and prose.
_DELIMITERS = "\t;,"
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_PLAIN_NUMBER = re.compile(r"[0-9]{1,15}(?:\.[0-9]+)?")
_WESTERN_SIGNS = "\xa0°±²³µ×÷€£§®™–—‘’‚“”„…«»·½¼¾"


def read_text(path: StrPath, limit_bytes: int) -> str:
    """A file's text with `\\n` line ends, whatever it was encoded in."""
    raw = read_bytes(path, limit_bytes)
    if raw.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(f"{path} is a workbook or an archive, not text. Save it as CSV (UTF-8).")
    text = _decode(raw)
    if text is None or _CONTROL.search(text):
        raise InputError(f"{path} is not text in one known encoding. Save it again as UTF-8.")
    # \x1a is the end-of-file mark that some Windows tools still append.
    return re.sub(r"\r+\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def _decode(raw: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if raw.startswith(mark):
            return _decoded(raw, encoding)
    if raw.count(0) > _UTF16_ZERO_SHARE * len(raw):
        little_endian = raw[1::2].count(0) > raw[::2].count(0)
        return _decoded(raw, "utf-16-le" if little_endian else "utf-16-be")
    if (text := _decoded(raw, "utf-8")) is not None:
        return text
    if _is_damaged_utf8(raw):
        return None
    readings = [
        (_natural_share(text, is_natural), text)
        for encoding, is_natural in _CODE_PAGES.items()
        if (text := _decoded(raw, encoding)) is not None
    ]
    return max(readings, key=lambda reading: reading[0])[1] if readings else None


def _decoded(raw: bytes, encoding: str) -> str | None:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return None


def _is_damaged_utf8(raw: bytes) -> bool:
    """A stray byte must not turn every other accent in the file into nonsense."""
    beyond_ascii = "".join(_NOT_ASCII.findall(raw.decode("utf-8", "replace")))
    return beyond_ascii.count("\ufffd") < _UTF8_DAMAGE_SHARE * len(beyond_ascii)


def _natural_share(text: str, is_natural: Callable[[str], bool]) -> float:
    """How much of the text beyond ASCII looks like writing, and not like a wrong code page."""
    runs = _NOT_ASCII.findall(text[:_SAMPLE_CHARACTERS])
    return sum(len(run) for run in runs if is_natural(run)) / max(1, sum(map(len, runs)))


def _is_western(run: str) -> bool:
    """Accents and signs come one or two at a time, between plain letters."""
    run = run.strip("\xa0")
    return len(run) <= 2 and all(c in _WESTERN_SIGNS or (c >= "À" and c.isalpha()) for c in run)


def _is_cyrillic(run: str) -> bool:
    return len(run) > 2 and all(c in _WESTERN_SIGNS or "Ё" <= c <= "ё" for c in run)


def _is_everyday(encoding: str, first: bytes, last: bytes) -> Callable[[str], bool]:
    """These standards put their signs and most used characters in one range of codes."""
    return lambda run: all(first <= c.encode(encoding, "ignore") <= last for c in run)


# Of two readings that look equally natural, the earlier wins.
_CODE_PAGES: dict[str, Callable[[str], bool]] = {
    "cp1252": _is_western,
    "gb18030": _is_everyday("gb2312", b"\xa1\xa1", b"\xd7\xf9"),
    "cp950": _is_everyday("big5", b"\xa1\x40", b"\xc6\x7e"),
    "cp932": _is_everyday("shift_jis", b"\x81\x40", b"\x98\x72"),
    "cp1251": _is_cyrillic,
}


def read_rows(path: StrPath, limit_bytes: int) -> list[Row]:
    """The rows of a CSV file that hold anything: (number in a spreadsheet, trimmed cells)."""
    text = read_text(path, limit_bytes)
    declared = re.match(r'"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    rows: list[Row] = []
    number = 0
    try:
        delimiter = declared[1] if declared else _find_delimiter(text)
        for number, record in enumerate(_records(text, delimiter), start=1):
            cells = [cell.replace("\u200b", "").strip() for cell in record]
            if any(cells):
                rows.append((number, cells))
    except (csv.Error, ValueError) as error:
        raise InputError(
            f"{path}, row {number + 1}: not readable as CSV ({error}). "
            "Look for a quotation mark that is never closed."
        ) from error
    return rows


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    """Like `csv.reader`, but an open quotation mark may not swallow the rest of the file."""
    end = "\0"
    lines = io.StringIO(f"{text}\n{end}")
    for record in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
        if record == [end]:
            return
        if record and record[-1].endswith(end):
            raise csv.Error("a quoted cell runs to the end of the file")
        yield record


def _find_delimiter(text: str) -> str:
    """The delimiter that splits the most rows, and splits them most evenly."""
    lines = text[:_SAMPLE_CHARACTERS].split("\n")
    sample = [line for line in lines if not line.lstrip('" ').startswith("#")] or lines

    def merit(delimiter: str) -> tuple[int, int]:
        records = csv.reader((line.strip(" ") for line in sample), delimiter=delimiter)
        widths = Counter(len(record) for record in records if len(record) > 1)
        return widths.total(), max(widths.values(), default=0)

    return max(_DELIMITERS, key=merit)


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """A finite number, with a decimal point or comma and perhaps grouped thousands.

    `decimal_mark` is the mark that the rest of the file uses, if known. It settles `1,250`.
    """
    if _PLAIN_NUMBER.fullmatch(text) and decimal_mark != ",":
        return float(text)
    # Widths and spaces are made plain, but a superscript must not become a digit.
    plain = (
        c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
    )
    typed = "".join(plain).strip().replace("−", "-")
    if decimal_mark is None and re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", typed):
        raise InputError(
            f"{typed!r} is ambiguous. Write {typed.replace(',', '')} or {typed.replace(',', '.')}."
        )
    for mark in (",", ".") if decimal_mark == "," else (".", ","):
        grouping = " '’" + ("," if mark == "." else ".")
        whole = rf"(?:[1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+|\d*)"
        if re.fullmatch(rf"[+-]?(?=[{mark}]?\d){whole}(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?", typed):
            value = float(re.sub(f"[{grouping}]", "", typed).replace(",", "."))
            if math.isfinite(value):
                return value
    raise InputError(f"{text.strip()[:40]!r} is not a number. Write one such as 12 or 12.5.")
