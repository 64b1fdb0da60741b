"""Reads what the cells of one row of a parts list ask for."""

import os
import re
from collections.abc import Sequence, Set
from itertools import pairwise
from pathlib import Path

from crbgeom.batching.plan import Request
from crbgeom.catalog import Ring, Table
from crbgeom.catalog.index import index
from crbgeom.catalog.spelling import plain, split_words
from crbgeom.designation.lookup import LONGEST_TEXT, is_designation_alone, lookup, names_a_bearing
from crbgeom.designation.maker_names import is_about_its_maker, makers_in
from crbgeom.designation.marketplace import matching_rings
from crbgeom.designation.prose import compares, describes_a_bearing, is_description, without_links
from crbgeom.errors import InputError
from crbgeom.files import StrPath
from crbgeom.settings import is_design_file
from crbgeom.text.row_kinds import filled

Found = dict[int, Request]

_PART = (
    r"(?:housing|retainer|holder|clamp|cover|cap|lid|flange|spacer|shim|shaft|seat|mount|plate"
    r"|bracket|adapt[eo]r|hub|sleeve|washer|(?:lock)?nut|screw|bolt|pin|grease|nipple|jig|fixture"
    r"|support|stand|body|casing|enclosure|bushing|gasket|pulley|coupling|rig|dummy|mock-?up"
    r"|tool|carrier|block|(?:retaining|clamp(?:ing)?|spacer|snap|o)[ -]ring|drawing|list|bom)s?"
    r"|\w*(?:gehäuse|deckel|flansch|welle|platte|schraube|stückliste)|корпус|крышка|фланец"
)
# Before a name these say where the bearing goes: `Base RB5013`. After it they are a made part.
_PART_OR_PLACE = (
    r"(?:base|frame|chassis|pedestal|foot|column|arm|link|yoke|fork|platform|platter|turntable"
    r"|rotor|stator|spindle|axle|gear|wheel|dis[ck]|case|shell|cup|collar|insert|guard|shield"
    r"|gauge|template|top|bottom|sockel|rahmen|halter|aufnahme)s?"
    r"(?![ _-](?:joint|axis|rotation|yaw|pitch|roll))"
)
_BEARING = r"bearings?|(?:roller|slewing)[ -](?:ring|table|guide)s?|\w*lager|roulement|подшипник"
_BEARING_ANYWHERE = rf"{_BEARING}|[轴軸][承受]|ベアリング|ローラ|베어링"
# These make the word before them a description, as in `flange type` or `housing side`.
_QUALIFIER = r"type|style|side|end|holes?|circle|mounted|fit"
# What follows is about something else than the subject, or adds detail to it.
_END_OF_SUBJECT = re.compile(
    r"\b(?:for|with|without|w/|and|incl|in|on|at|to|of|between|fits|holds|für|mit|pour|для)\b|[,;(+]",
    re.I,
)
_NOUN = re.compile(
    rf"(?<![^\W\d_])(?:(?P<part>{_PART})|(?P<place>{_PART_OR_PLACE})"
    rf"|{_BEARING}|{_QUALIFIER})(?![^\W\d_])"
    r"|[轴軸][承受]|ベアリング|ローラ|베어링"
    r"|(?P<asian_part>[座盖蓋]|法兰|法蘭|[压壓]板|[垫墊][片圈]|螺[钉釘栓]|清[单單]|ハウジング|フランジ|하우징)",
    re.IGNORECASE,
)
_NAME = re.compile(r"[A-Za-z]{2}[ -]?\d\d")
# Words that follow a bearing's name and describe it: `sealed`, `stainless`, `joint`.
_DESCRIBES = re.compile(r".*(?:ed|less)|seals?|open|steel|spare|joint|axis|pcs|pieces?|each|off")
_FOR_A_BEARING = re.compile(
    r"\b(?:for|fits|holds|suits?|für|pour|для) (?:(?:the|an?|THK|IKO|HIWIN) )*[A-Z]{2,6}[ -]?\d\d",
    re.IGNORECASE,
)


"""What one row's cells ask for, by column."""

_TRAILING_COMMENT = re.compile(r"\s+#(\s.*)?$")
# With one of these words, a text is about a machine or a document and not about a bearing.
_LARGER_THING = re.compile(r"\b(assembly|actuator|joint|project|list|bom|for)s?\b", re.IGNORECASE)
# Letters and then digits, but not `ID 50` or `OD 80`.
_ORDER_CODE = re.compile(r"[A-Za-z]{2}\d{2}|[A-Z]{2}(?<![IO]D)[ -]\d{2}")
_PROSE = re.compile(r"[a-z]{3}\b|[^\x00-\x7f]")
# A part that is numbered after its bearing: RB5013-H01.
_DRAWING_NUMBER = re.compile(r"\d[-_][A-Z]*\d+$")
_COUNT_OR_SIZE = re.compile(r"^\d+$|\d\s*[x×]\s*\d")
# Not a slash or "or", which offer a choice between bearings.
_LIST_SEPARATOR = re.compile(r"[\n;；，、+&]|,(?!\d)|\b(?:and|und)\b")
_SHOWN_CHARACTERS = 200


class CellReader:
    """Reads the rows of one list. It remembers each text, because lists repeat themselves."""

    def __init__(self, folder: Path, catalogs: Sequence[StrPath]) -> None:
        self._folder = folder
        self.catalogs = tuple(catalogs)
        self._seen: dict[str, Request | None] = {}

    def read_row(self, cells: list[str], remark_columns: Set[int]) -> Found:
        """A request for each cell that asks for a bearing or a design file, by column."""
        if len(cells) == 1:
            cells = [_TRAILING_COMMENT.sub("", cells[0])]
        texts = list(map(_on_one_line, cells))
        found = {column: each for column, text in enumerate(texts) if (each := self._read(text))}
        found = found or self._split_names(texts)
        if found:
            found = self._without_mere_mentions(found, texts, remark_columns)
        if not found:
            return found
        subjects = [text for column, text in enumerate(texts) if column not in remark_columns]
        makers = [each for text in subjects if is_about_its_maker(text) for each in makers_in(text)]
        requests = list(found.values())
        return {
            column: self._by_maker(each, makers, requests).with_remarks(_doubts(each, subjects))
            for column, each in found.items()
        }

    def listed_names(self, cell: str) -> list[str]:
        """The designations in a cell that lists several bearings and nothing else."""
        pieces = filled([piece.strip() for piece in _LIST_SEPARATOR.split(cell)])
        whole = self._read(_on_one_line(cell)) if len(pieces) > 1 else None
        if whole is None or whole.verdict != "failed":
            return []
        are_names = all(is_designation_alone(piece, self.catalogs) for piece in pieces)
        return pieces if are_names else []

    def _split_names(self, texts: list[str]) -> Found:
        """A series in one cell and its size in the next: `RB`, `5013`."""
        series = index(self.catalogs).by_prefix
        joined = {
            column: letters + size
            for column, (letters, size) in enumerate(pairwise(texts))
            if letters.upper() in series and size[:2].isdigit()
        }
        return {column: each for column, text in joined.items() if (each := self._read(text))}

    def has_whole_target(self, cells: list[str]) -> bool:
        """Whether a cell is a designation or a design file, and not a sentence about one."""
        texts = filled(cells)
        if any(self._read(text) and self._is_alone(text) for text in texts):
            return True
        # A wrong size that stands alone must fail, and not pass for a title.
        text = texts[0]
        is_prose = _PROSE.search(text) or _LARGER_THING.search(text) or is_another_part(text)
        return len(texts) == 1 and not is_prose

    def other_row(self, cells: list[str], kind: str) -> Request:
        """The request for a row that asks for no designation. It says why nothing is built."""
        texts = list(map(_on_one_line, filled(cells)))
        shown = ", ".join(filled(cells)).replace("\n", " ")[:_SHOWN_CHARACTERS]
        for request in filter(None, map(self._read, texts)):
            if isinstance(record := request.target, Ring | Table):
                what = "another part" if kind == "part" else f"a {kind}"
                reason = (
                    f"This row is read as {what} that only mentions {record.name}. "
                    "To build the bearing, write its designation alone in a cell."
                )
                return Request(shown, None if kind == "comment" else record, reason=reason)
        if kind == "part" and (reason := self._unnamed_bearing(texts)):
            return Request(shown, verdict="failed", reason=reason)
        return Request(shown, reason="This row names no crossed roller bearing.")

    def _unnamed_bearing(self, texts: list[str]) -> str:
        """Why the row fails, if it is for a crossed roller bearing but has no designation."""
        if not any(_COUNT_OR_SIZE.search(text) or _ORDER_CODE.search(text) for text in texts):
            return ""
        described = any(
            describes_a_bearing(text)
            and not is_another_part(text)
            and not _LARGER_THING.search(text)
            for text in texts
        )
        # A size alone on its row, or with just the word "bearing", may be a ring on file.
        words = re.sub(r"(?i)bearings?|mm|pcs|x|[\W\d_]", "", plain(" ".join(texts)))
        if words and not described:
            return ""
        if matches := matching_rings(plain(", ".join(texts)), index(self.catalogs)):
            return f"This row gives a size but no designation. {matches}"
        if not described:
            return ""
        return (
            "This looks like a crossed roller bearing, but has no designation that is on file. "
            "Write one, such as RB5013, or add the size with --catalog."
        )

    def _is_alone(self, text: str) -> bool:
        if is_design_file(text):
            return True
        # A designation may have any Chinese words beside it, including those for another part.
        return is_designation_alone(text, self.catalogs) and (
            text.isascii() or not is_another_part(text)
        )

    def _without_mere_mentions(self, found: Found, texts: list[str], remarks: Set[int]) -> Found:
        """Drop the cells that mention a bearing on the row of another part or another bearing."""
        subjects = [text for column, text in enumerate(texts) if text and column not in remarks]
        of_another_part = any(map(is_another_part, subjects)) and not any(
            map(is_called_a_bearing, subjects)
        )
        asked: Found = {}
        asides: Found = {}
        for column, request in found.items():
            text = request.input
            is_loose = _PROSE.search(text) or _DRAWING_NUMBER.search(text)
            is_mention = is_another_part(text) or (of_another_part and is_loose and request.target)
            if is_mention and not self._is_alone(text):
                continue
            is_aside = column in remarks or (compares(text) and not is_design_file(text))
            (asides if is_aside else asked)[column] = request
        if not asked:
            return {} if of_another_part else asides
        # A remark may still give the full order code of the row's own bearing.
        names = {each.size_name for each in asked.values()} - {None}
        return asked | {
            column: aside
            for column, aside in asides.items()
            if aside.size_name in names and self._is_alone(aside.input)
        }

    def _by_maker(self, request: Request, makers: list[str], row: list[Request]) -> Request:
        """Makers use one name for different sizes, so a maker in another cell counts."""
        if is_design_file(request.input) or makers_in(request.input):
            return request
        for other in row:
            if isinstance(size := other.target, Ring | Table) and makers_in(other.input):
                reading = self._read(f"{size.maker} {request.input}")
                if reading and reading.size_name == size.name:
                    return reading
        readings = [each for maker in makers if (each := self._read(f"{maker} {request.input}"))]
        made = [each for each in readings if each.target is not None]
        if made:
            return made[0]
        # Beside another bearing, this may be a second source that the maker's cell is not about.
        return readings[0] if readings and len(row) == 1 else request

    def _read(self, text: str) -> Request | None:
        if text not in self._seen:
            self._seen[text] = self._interpret(text)
        return self._seen[text]

    def _interpret(self, text: str) -> Request | None:
        if is_design_file(text):
            return Request(text, self._design_path(text))
        if not names_a_bearing(text, self.catalogs):
            return None
        try:
            record = lookup(text, self.catalogs, free_text=True)
        except InputError as error:
            if describes_a_bearing(text) and not _ORDER_CODE.search(text):
                return None  # a description, whose designation may be in another cell
            return Request(text, verdict="failed", reason=str(error))
        return Request(text, record)

    def _design_path(self, text: str) -> Path:
        """Beside the list, or else from the working folder."""
        path = Path(text.replace("\\", "/"))
        beside = self._folder / path
        return path if os.path.lexists(path) and not os.path.lexists(beside) else beside


def _on_one_line(cell: str) -> str:
    return without_links(cell).replace("\n", " ").strip()


def _doubts(request: Request, subjects: list[str]) -> list[str]:
    """No list has every word for a part, so `RB5013 gimbal` is built with a remark."""
    word = unknown_last_word(request.input) if request.size_name else None
    if not word or any(map(is_called_a_bearing, subjects)):
        return []
    return [f"This row is read as the bearing itself, although it ends in {word[:40]!r}."]


def is_another_part(cell: str) -> bool:
    """True for `Housing for RB5013` and `RU42 clamp plate`; false for `Shaft bearing RB5013`.

    The last noun of the cell's subject decides, as it does in English and in Chinese.
    """
    text = plain(cell[:LONGEST_TEXT])
    subject = _END_OF_SUBJECT.split(text)[0]
    name = _NAME.search(subject)
    nouns = [
        noun
        for noun in _NOUN.finditer(subject)
        if not noun["place"] or (name and name.start() < noun.start())
    ]
    if nouns and any(nouns[-1].group("part", "place", "asian_part")):
        return True  # stores put the noun first too: `PLATE, BEARING, RU178`
    return not name and not compares(text) and _FOR_A_BEARING.search(text) is not None


def unknown_last_word(cell: str) -> str | None:
    """The word that ends the cell's subject after a name, if it could be the name of a part."""
    subject = _END_OF_SUBJECT.split(plain(cell[:LONGEST_TEXT]))[0]
    name, words = _NAME.search(subject), split_words(subject)
    if not name or (last := words[-1]).start < name.end():
        return None
    # A word in capitals is an order code, or is reported already as not read.
    is_a_word = last.text.isalpha() and len(last.text) > 3 and not last.text.isupper()
    is_known = is_description(last) or makers_in(last.text) or _NOUN.match(last.text)
    if not is_a_word or is_known or _DESCRIBES.fullmatch(last.text.lower()):
        return None
    return last.text


def is_called_a_bearing(cell: str) -> bool:
    """Whether the cell has a word for a bearing, and is not about another part."""
    has_the_word = re.search(_BEARING_ANYWHERE, cell[:LONGEST_TEXT], re.IGNORECASE)
    return has_the_word is not None and not is_another_part(cell)
