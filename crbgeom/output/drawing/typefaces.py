"""Which typeface sets each letter. Sheets are in Helvetica, but a user's names may be any text."""

from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

# Helvetica's, as shares of its size. Arial, which the DXF names, has the same widths.
CAPITAL, DESCENDER = 0.718, 0.21
# Faces that a PDF reader supplies itself, by the encoding whose letters each has.
_EAST_ASIAN = {"gbk": "STSong-Light", "euc_kr": "HYGothic-Medium"}
_UNKNOWN = "\N{REPLACEMENT CHARACTER}"


def runs(text: str, bold: bool) -> list[tuple[str, str]]:
    """(typeface, letters) in turn."""
    plain = "Helvetica-Bold" if bold else "Helvetica"
    if _has("cp1252", text):
        return [(plain, text)]
    letters = [(plain, each) if _has("cp1252", each) else _uncommon(each) for each in text]
    grouped = groupby(letters, key=lambda pair: pair[0])
    return [(face, "".join(each for _, each in run)) for face, run in grouped]


def width(text: str, capital_height: float, bold: bool) -> float:
    size = capital_height / CAPITAL
    return sum(pdfmetrics.stringWidth(letters, face, size) for face, letters in runs(text, bold))


@cache
def _uncommon(letter: str) -> tuple[str, str]:
    embedded = _alphabets()
    # Past U+FFFF the PDF's text could not be searched or copied.
    if ord(letter) <= 0xFFFF and ord(letter) in embedded.face.charToGlyph:
        return embedded.fontName, letter
    for encoding, face in _EAST_ASIAN.items():
        if _has(encoding, letter):
            if face not in pdfmetrics.getRegisteredFontNames():
                pdfmetrics.registerFont(UnicodeCIDFont(face))
            return face, letter
    return embedded.fontName, _UNKNOWN


@cache
def _alphabets() -> TTFont:
    """Matplotlib's DejaVu Sans, which has all of Latin, Greek and Cyrillic."""
    package = find_spec("matplotlib")  # found and not imported, which is slow
    assert package and package.origin
    file = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
    font = TTFont("DejaVuSans", str(file))
    pdfmetrics.registerFont(font)
    return font


def _has(encoding: str, text: str) -> bool:
    return text.encode(encoding, "ignore").decode(encoding) == text
