"""Finds the catalogue column that a heading means, as makers and users write headings."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from crbgeom.catalog.columns import COLUMNS
from crbgeom.catalog.spelling import plain
from crbgeom.text.units import is_unit

# Other headings for each column, without spaces or punctuation. A symbol's case counts first.
_SYMBOLS = {"da": "ds", "Da": "Dh", "Cr": "C", "C0r": "C0", "Cor": "C0", "Co": "C0", "rs": "r"}
_SYMBOLS |= {"Dpw": "dp"}
_WORDS = {
    "name": "designation model modelno modelnumber bearing bearingno bearingnumber bearingmodel "
    "identificationnumber bezeichnung kurzzeichen 型号 型號 形番 型番 型式 呼び番号 형번 모델 "
    "обозначение",
    "maker": "manufacturer brand make mfr mfg hersteller 品牌 厂家 制造商 メーカー 제조사",
    "d": "bore borediameter innerdiameter insidediameter bohrung innendurchmesser 内径 內徑 내경",
    "D": "od outside outsidediameter outerdiameter außendurchmesser aussendurchmesser "
    "外径 外徑 외경",
    "B": "width breite 宽度 寬度 宽 幅 폭 ширина",
    "dp": "pitchdiameter rollerpitchdiameter rollerpitchcirclediameter",
    "ds": "shaftshoulder shaftshoulderdiameter",
    "Dh": "housingshoulder housingshoulderdiameter",
    "r": "chamfer corner cornerradius radius fillet 倒角 面取り",
    "C": "dynamicload dynamicrating dynamicloadrating basicdynamicloadrating 额定动载荷",
    "C0": "staticload staticrating staticloadrating basicstaticloadrating 额定静载荷",
    "mass": "weight wt gewicht masse 重量 质量 質量 중량 질량 масса вес",
    "note": "notes remark remarks comment comments bemerkung 备注 備考 비고",
}
# These mean the column only where no other heading does: `ID` may also number the rows.
_WEAK_WORDS = {
    "name": "partno partnumber part pn type size code item",
    "d": "id",
    "B": "height thickness h t w 高度",
    "mass": "m",
}
# Any other unknown heading is refused, because it could be a misnamed dimension.
_BOOKKEEPING = (
    "description supplier vendor price unitprice cost quantity qty stock leadtime link url "
    "datasheet no nr pos ref itemno 序号 ca c0a coa speed maxspeed limitingspeed"
)
_BRACKETS = r"[(\[]([^()\[\]]*)[)\]]?"
_LIMIT = r"(?i)[\s_.]*(?:min|max|approx)\.?$"


class ColumnHeading(NamedTuple):
    """What one heading says."""

    column: str | None
    """None if the heading is not known, and empty for a column that is not read."""
    unit: str = ""
    is_weak: bool = False


@lru_cache(maxsize=1024)
def read_heading(text: str) -> ColumnHeading:
    """The column and the unit of a heading such as `Dh`, `Part No.`, `r min` or `Bore d/mm`."""
    if text in COLUMNS:
        return ColumnHeading(text)
    if text.startswith("#"):
        return ColumnHeading("")
    words, unit = _split_unit(re.sub("[*¹²³†]+[⁾)]?", "", text[:100]))
    heading = _named(words)
    if heading.column is None:
        heading = _described_symbol(words)
    return heading._replace(unit=unit)


def _split_unit(text: str) -> tuple[str, str]:
    """The heading's words and its unit. Unknown words in brackets count as a unit."""
    text = " ".join(plain(text).split())
    symbols, unit = [], ""
    for inside in re.findall(_BRACKETS, text):
        inside = re.sub(_LIMIT, "", inside).strip(" ,")
        if inside in COLUMNS or inside.upper() in ("ID", "OD"):
            symbols.append(inside)
        elif inside and not inside.isdigit():
            unit = inside
    words = re.sub(_BRACKETS, " ", text).strip()
    last = re.fullmatch(r"(.+?)(?: in | ?[/,] ?|[ _])(\w+)", words)
    # In `Width H` and `Rating C`, the last word is a symbol and no unit.
    if last and is_unit(last[2]) and (len(last[2]) > 1 or last[2] in "Ng"):
        words, unit = last[1], last[2]
    elif is_unit(words) and words not in ("C", "c", "H", "h", "m"):
        words, unit = "", words
    return " ".join((re.sub(_LIMIT, "", words), *symbols)).strip(), unit


def _named(words: str) -> ColumnHeading:
    key = re.sub(r"[\W_]|^[ØøφΦ]", "", words)
    if key in COLUMNS or key in _SYMBOLS:
        return ColumnHeading(_SYMBOLS.get(key, key))
    return _by_word().get(re.sub("dia$", "diameter", key.lower()), ColumnHeading(None))


def _described_symbol(words: str) -> ColumnHeading:
    """`Outside diameter D` or `d bore`: words with a symbol, which must agree with each other."""
    first, _, after = words.partition(" ")
    before, _, last = words.rpartition(" ")
    for symbol, description in ((last, before), (first, after)):
        column, described = _named(symbol).column, _named(description).column
        if column and described and column.lower() == described.lower():
            return ColumnHeading(described)  # `BORE D` is the bore
        is_general = re.search(r"(?i)rating|load|shoulder|abutment", description)
        if is_general and column in ("C", "C0", "ds", "Dh") and "axial" not in description.lower():
            return ColumnHeading(column)
    return ColumnHeading(None)


@cache
def _by_word() -> dict[str, ColumnHeading]:
    headings = dict.fromkeys(_BOOKKEEPING.split(), ColumnHeading(""))
    headings |= {column.replace("_", "").lower(): ColumnHeading(column) for column in COLUMNS}
    headings |= {symbol.lower(): ColumnHeading(name) for symbol, name in reversed(_SYMBOLS.items())}
    for is_weak, table in ((False, _WORDS), (True, _WEAK_WORDS)):
        for column, words in table.items():
            headings |= dict.fromkeys(words.split(), ColumnHeading(column, is_weak=is_weak))
    return headings
