"""The layout of a parts list: which rows are parts, and which columns say more about a bearing."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from crbgeom.batching.cells import CellReader
from crbgeom.batching.plan import Request
from crbgeom.catalog import Ring, Table
from crbgeom.catalog.makers import MAKERS, known_codes
from crbgeom.catalog.order import family_of
from crbgeom.catalog.spelling import plain, spelling
from crbgeom.designation.codes import split_codes
from crbgeom.designation.lookup import lookup
from crbgeom.designation.maker_names import makers_in
from crbgeom.errors import InputError
from crbgeom.files import StrPath
from crbgeom.text import Row
from crbgeom.text.row_kinds import filled, is_marked_as_footnote, is_row_number, is_total
from crbgeom.text.tables import Worksheet

Roles = dict[int, str]

Kind = Literal["part", "heading", "total", "comment", "title or note"]

# A title block is no longer than this. Headings further down begin a second table.
_MOST_TITLE_ROWS = 12
_SENTENCE_OR_SECTION_TITLE = re.compile(
    r"\b(is|are|was|were|be|must|should|may|can|see|use|has|have)\b|[a-z]{3}\.$|[:。]$"
    r"|\b(joint|assembly|actuator|module|project|parts)$",
    re.IGNORECASE,
)
_DITTO = ("〃", "″", '"', "''", "ditto", "同上")


"""What each known column holds, by its place: a key of `_HEADINGS`."""

_HEADINGS = {
    "maker": r"(maker|make|manufacturer|mf[rg]|brand|hersteller|fabricant|marque)( name)?"
    r"|品牌|厂家|制造商|廠牌|メーカー|제조사|producent|výrobce|производитель",
    "seal": r"seal(s|ed|ing)?|(ab)?dichtung|密封(形式)?|シール|씰|уплотнение",
    "clearance": r"((radial|axial|internal) )?(clearance|preload|play)|(lager)?luft|vorspannung"
    r"|(径向)?游隙|[间間]隙|(ラジアル)?すきま|틈새|зазор",
    "grade": r"grade|class|accuracy|precision|tolerance|genauigkeit|精度(等[级級])?|정밀도",
    "holes": r"(mounting )?holes?|安装孔|取付穴",
    "codes": r"suffix(es)?|options?|variant|后缀",
    "alternative": r"(alt(ernat(iv)?e)?|equivalent|substitute|second|2nd|old|former|previous)s?"
    r"( (maker|manufacturer|brand|source|supplier|vendor|part)s?( no| number)?)?|replaces",
    "remark": r"(note|remark|comment|bemerkung)(s|en)?"
    r"|used (on|in|with|for)|where used|for|fits|parent|next assembly|mates with"
    r"|备注|備[考註]|비고|примечание",
    "other": r"#|(part|item|model|order|stock)( (no|number|name|code))?|no|pos|ref|name|code|type"
    r"|designation|description|qty|quantity|count|price|material|supplier|bezeichnung|menge|anzahl"
    r"|名[称稱]|型[号號番式]|[规規]格|[数數]量|序[号號]|品名|품명|수량|наименование",
}
_HEADING_FILLER = r"\(.*\)|[.:?]|(?<=\w) (type|code|style|symbol|class|grade)$"
_MAKER_NAMES = frozenset(map(spelling, MAKERS))
_CODE_ROLES = ("seal", "clearance", "grade", "holes", "codes")
# The columns that change which bearing is built, and those that only say something about it.
ORDER_ROLES = ("maker", *_CODE_ROLES)
ASIDE_ROLES = ("alternative", "remark")
_NO = ("NO", "N", "NONE", "OPEN", "FALSE", "WITHOUT", "UNSEALED", "NEIN", "无", "無", "なし")
_NOT_GIVEN = ("", "NA", "0", "STANDARD", "STD", "NORMAL", "DEFAULT", "ANY", "普通", "标准", *_NO)
_BOTH_SEALS = r"Y|YES|TRUE|JA|有|あり|SEALED|2RS|(BOTH|DOUBLE|TWO|2)(SIDES?|SEALS?|SEALED)?"


def heading_roles(cells: list[str]) -> Roles:
    """The roles of the cells that read as headings. A row with a count in it has none."""
    if any(map(str.isdigit, cells)):
        return {}
    roles = {}
    for place, cell in enumerate(cells):
        words = " ".join(plain(cell[:60]).lower().replace("_", " ").split())
        words = re.sub(_HEADING_FILLER, "", words).strip()
        for role, pattern in _HEADINGS.items():
            if re.fullmatch(pattern, words):
                roles[place] = role
                break
    return roles


def aside_columns(cells: list[str], roles: Roles) -> set[int]:
    """The columns that remark on the row. A note that is only a maker's name is not one."""
    return {
        column
        for column, role in roles.items()
        if role == "alternative"
        or (role == "remark" and spelling("".join(cells[column : column + 1])) not in _MAKER_NAMES)
    }


def with_columns(
    request: Request, cells: list[str], roles: Roles, catalogs: Sequence[StrPath]
) -> Request:
    """The request with the order codes and the maker that its row gives in other columns."""
    if not isinstance(request.target, Ring | Table):
        return request
    record, codes, remarks = request.target, [], []
    given = [(roles[at], cell) for at, cell in enumerate(cells) if cell and at in roles]
    try:
        for role, cell in given:
            if role == "maker":
                remarks += _other_maker_remark(record, cell)
            elif role in _CODE_ROLES and cell != request.input:
                if (code := _code(record, role, cell)) is None:
                    remarks.append(f"{cell[:40]!r} in the {role} column is not an order code.")
                elif code:
                    codes.append(code)
        if codes:
            record = lookup(request.input, catalogs, free_text=True, codes=codes)
        unsealed = any(role == "seal" and spelling(cell) in _NO for role, cell in given)
        if unsealed and isinstance(record, Ring) and record.seal_faces:
            raise InputError(f"{record.designation} has a seal, but the seal column says none.")
    except InputError as error:
        return Request(request.input, verdict="failed", reason=str(error))
    return replace(request, target=record).with_remarks(remarks)


def _code(record: Ring | Table, role: str, cell: str) -> str | None:
    """The order code that a cell asks for: empty for none, and None if it is not understood."""
    run = spelling(re.sub(r"(?<=\w)\s*\(.*\)", "", cell))
    if run in _NOT_GIVEN:
        return ""
    if role == "seal" and isinstance(record, Ring) and re.fullmatch(_BOTH_SEALS, run):
        seals = family_of(record).maker.seal_faces
        return next((code for code, faces in seals.items() if len(faces) == 2), None)
    if role == "grade":
        run = re.sub(r"^(?:CLASS|GRADE)?([2456])[级級]?$", r"P\1", run)
    # Any maker's code counts here, so that the wrong maker's is refused and not passed over.
    vocabularies = [known_codes(maker) for maker in MAKERS] + [{"M": "material"}]
    for vocabulary in vocabularies:
        in_role = {code: slot for code, slot in vocabulary.items() if role in (slot, "codes")}
        if split_codes(run, in_role):
            return run
    return None


def _other_maker_remark(record: Ring | Table, maker: str) -> list[str]:
    """Many makers copy a name, and their shoulders and holes may differ from those on file."""
    is_on_file = makers_in(maker) or spelling(record.maker) in spelling(maker)
    if is_on_file or not any(map(str.isalpha, maker)):
        return []
    return [
        f"The row's maker, {maker[:40]}, is not on file, so this is {record.maker}'s. "
        "Compare the two drawings."
    ]


class ListRow(NamedTuple):
    """One row of a list, with the roles of the columns under the headings above it."""

    number: int
    cells: list[str]
    kind: Kind
    roles: Roles


def classified_rows(sheet: Worksheet, reader: CellReader) -> Iterator[ListRow]:
    """Each row of the sheet, with its kind."""
    headings = _headings(sheet.rows, reader)
    start = _table_start(sheet.rows, headings)
    roles: Roles = {}
    above = ListRow(0, [], "comment", {})
    for number, cells in sheet.rows:
        kind: Kind = "part"
        if number in headings:
            # Headings may take two rows.
            roles = (roles if above.kind == "heading" else {}) | headings[number]
            kind = "heading"
        elif _is_comment(cells):
            kind = "comment"
        elif is_total(cells):
            kind = "total"
        elif number in sheet.prose or _is_beside_the_table(number, cells, start):
            kind = "part" if reader.has_whole_target(cells) else "title or note"
        elif above.kind == "part":
            cells = _without_dittos(cells, above.cells)
        above = ListRow(number, cells, kind, roles)
        yield above


def _headings(rows: list[Row], reader: CellReader) -> dict[int, Roles]:
    """The rows of headings. One known word is enough only in the first row of several cells."""
    found = {}
    needed = 1
    for number, cells in rows:
        if len(filled(cells)) > 1:
            roles = heading_roles(cells)
            if len(roles) >= needed and not reader.has_whole_target(cells):
                found[number] = roles
            if number in found or not _is_comment(cells):
                needed = 2
    return found


def _table_start(rows: list[Row], headings: dict[int, Roles]) -> int | None:
    """The number of the table's first row. None for a plain list of one item a line."""
    for number, _ in rows[:_MOST_TITLE_ROWS]:
        if len(headings.get(number, ())) > 1:
            return number
    data = [(number, cells) for number, cells in rows if not _is_comment(cells)]
    wide = [number for number, cells in data if len(filled(cells)) > 1]
    return wide[0] if wide and 2 * len(wide) >= len(data) else None


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("#") and not is_row_number(cells[0])


def _is_beside_the_table(number: int, cells: list[str], start: int | None) -> bool:
    """Titles and footnotes often mention a bearing, but do not ask for it."""
    first, *others = filled(cells)
    if start is None:
        return first[0].isalpha() and is_marked_as_footnote(cells)  # here `*` is a bullet
    if number < start:
        return True
    if any(map(str.isdigit, others)):
        return False
    is_prose = not others and _SENTENCE_OR_SECTION_TITLE.search(first) is not None
    return is_prose or is_marked_as_footnote(cells)


def _without_dittos(cells: list[str], above: list[str]) -> list[str]:
    return [
        above[place] if cell.lower() in _DITTO and place < len(above) else cell
        for place, cell in enumerate(cells)
    ]
