"""The text of a STEP file, however it was packed or saved."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import IO

from crbgeom.errors import InputError
from crbgeom.files import CAD_FILE_LIMIT, MEGABYTE, read_bytes
from crbgeom.text import decode

EXPORT_AGAIN = "Export it again from your CAD as STEP (AP203, AP214 or AP242), with solid bodies."

_START = re.compile(rb"\s*(?:/\*.*?\*/\s*)*?(ISO-10303-21\s*;)", re.DOTALL)
_HEAD_BYTES = 4096
_END = b"END-ISO-10303-21"
_ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
_SUFFIXES = (".stp", ".step", ".p21")
# What Python raises for an archive that is cut short, corrupt, encrypted or of an unknown method.
ARCHIVE_ERRORS = (OSError, EOFError, RuntimeError, ValueError, zlib.error, zipfile.BadZipFile)


def step_text(path: Path) -> tuple[bytes, str]:
    """The file as UTF-8, without what an editor or a mailer added before or after it.

    The second value is a note for the user if the encoding of the names is a guess.
    """
    raw = _unpacked(read_bytes(path, CAD_FILE_LIMIT), path)
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raw = raw.decode("utf-16", "replace").encode()
    raw = raw.removeprefix(codecs.BOM_UTF8)
    if not raw or raw.isspace():
        raise InputError(f"{path} is empty. {EXPORT_AGAIN}")
    if raw.startswith(b"version https://git-lfs"):
        raise InputError(
            f"{path} is only a pointer of Git LFS. Fetch the file with `git lfs pull`."
        )
    start = _START.match(raw[:_HEAD_BYTES])
    if not start:
        raise InputError(
            f"{path} is not a STEP file: it does not begin ISO-10303-21. {EXPORT_AGAIN}"
        )
    end = raw.rfind(_END)
    if end < 0:
        raise InputError(f"{path} is truncated: its last line is missing. Copy or export it again.")
    return _as_utf8(raw[start.start(1) : end] + _END + b";\n", path)


def _as_utf8(raw: bytes, path: Path) -> tuple[bytes, str]:
    """STEP has escapes for letters outside ASCII, but many exporters write their code page."""
    if raw.isascii():
        return raw, ""
    pieces = raw.split(b"'")
    names = list(dict.fromkeys(piece for piece in pieces if not piece.isascii()))
    # A long line may be broken anywhere, even inside a letter. All names are guessed together.
    decoded = decode(b"\n".join(name.translate(None, b"\r\n") for name in names))
    texts = decoded.text.split("\n") if decoded else []
    if decoded is None or len(texts) != len(names):
        return raw, f"The names in {path} are in no one known encoding, so they may look wrong."
    recoded = {name: text.encode() for name, text in zip(names, texts, strict=True)}
    note = decoded.note(f"the names in {path}")
    return b"'".join(recoded.get(piece, piece) for piece in pieces), note


def _unpacked(raw: bytes, path: Path) -> bytes:
    """A .stpZ file is gzip from some CAD systems, and zip from others."""
    if not raw.startswith((_ZIP, _GZIP)):
        return raw
    try:
        is_zip = raw.startswith(_ZIP)
        with _only_member(raw, path) if is_zip else gzip.open(io.BytesIO(raw)) as stream:
            text = stream.read(CAD_FILE_LIMIT + 1)
    except InputError:
        raise
    except ARCHIVE_ERRORS as error:
        raise InputError(
            f"{path} is a damaged or encrypted archive. Unpack it, or export it again."
        ) from error
    if len(text) > CAD_FILE_LIMIT:
        raise InputError(
            f"{path} unpacks to more than the limit of {CAD_FILE_LIMIT // MEGABYTE} MB. "
            "Export only the parts round the bearing."
        )
    return text


def _only_member(raw: bytes, path: Path) -> IO[bytes]:
    archive = zipfile.ZipFile(io.BytesIO(raw))
    files = [
        each
        for each in archive.infolist()
        if not each.is_dir() and not each.filename.startswith("__MACOSX/")
    ]
    if len(files) > 1:
        files = [each for each in files if each.filename.lower().endswith(_SUFFIXES)]
    if len(files) != 1:
        raise InputError(
            f"{path} is an archive that holds {len(files) or 'no'} STEP files. "
            "Unpack it, and give one STEP file."
        )
    return archive.open(files[0])
