"""Reads and writes design files: TOML that names a bearing and sets the keys of its mount."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from crbgeom.errors import InputError
from crbgeom.files import MEGABYTE, StrPath
from crbgeom.settings.keys import SettingError, respelled
from crbgeom.text.decoding import read_decoded
from crbgeom.text.numbers import narrow

FORMAT = 1
_SIZE_LIMIT = MEGABYTE

# A comment or a quoted text. Word processors and input methods replace the quotation marks.
_COMMENT_OR_TEXT = re.compile(
    r"""[#＃].*|(?<!\d)(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'"""
    r"""|[“”„＂"](?P<double>[^“”„＂"\n]*)[“”＂"]|[‘’‚](?P<single>[^‘’‚\n]*)[‘’])"""
)
# In a Windows path, TOML would take \t and \n for a tab and a line break.
_PATH_LINE = re.compile(
    r"^\s*(assembly\s*=.*|reason\s*=.*\b[a-z]:)\\", re.IGNORECASE | re.MULTILINE
)
_HEADING = re.compile(r"\[([\w .-]+)\]")
_KEY = re.compile(r"[\w .–-]+")
_FIGURE = re.compile(r"[Øø⌀φΦ]? ?[-+−]?[.,]?\d[^\0]*")
_TOML_NUMBER = re.compile(r"[-+]?(?:0|[1-9](?:_?[0-9])*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_SWITCHES = dict.fromkeys(("true", "yes", "on"), "true") | dict.fromkeys(
    ("false", "no", "off"), "false"
)
# Stands for a quoted text while the rest of its line is rewritten.
_PLACEHOLDER = "\0"


class Design(NamedTuple):
    """The content of a design file."""

    bearing: str  # empty if it names only an assembly
    settings: dict[str, Any]
    notes: tuple[str, ...] = ()
    """What the user should know about how the file was read."""


def is_design_file(target: StrPath) -> bool:
    """Whether a target is the path of a design file, and not a designation."""
    return not isinstance(target, str) or target.strip().lower().endswith(".toml")


def open_design(path: StrPath) -> Design:
    """Read a design file."""
    decoded = read_decoded(path, _SIZE_LIMIT)
    design = design_from_text(decoded.text, str(Path(path)))
    # A wrong guess at the encoding does no harm in a comment.
    if decoded.guessed and not str(design).isascii():
        return design._replace(notes=(decoded.note(Path(path).name),))
    return design


def design_from_text(text: str, name: str = "The design file") -> Design:
    """Read the text of a design file. `name` is the file's name in errors."""
    settings = respelled(_parse(text, name))
    for key in ("bearing", "format", "assembly"):
        for heading, groups in settings.items():
            is_there = any(
                isinstance(g, dict) and key in respelled(g)
                for g in (groups if isinstance(groups, list) else [groups])
            )
            if is_there and (heading, key) != ("joint", "bearing"):
                raise SettingError(
                    f"{name} has its {key} line under [{heading}], where it counts as a key of "
                    f"{heading}. Move it to the top, above the first [heading].",
                    key,
                )
    version = settings.pop("format", FORMAT)
    if narrow(str(version)).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise SettingError(
            f"{name} has format = {version!r}, but this crbgeom reads format {FORMAT}. "
            "Correct the line, or upgrade crbgeom if a newer one wrote the file.",
            "format",
        )
    bearing = settings.pop("bearing", "" if "assembly" in settings else None)
    if not isinstance(bearing, str):
        raise SettingError(f'{name} names no bearing. Begin it with bearing = "RB5013".', "bearing")
    return Design(bearing, settings)


def _parse(text: str, name: str) -> dict[str, Any]:
    with suppress(ValueError, RecursionError):
        if not _PATH_LINE.search(text):
            return tomllib.loads(text)
    try:
        return tomllib.loads(as_valid_toml(text))
    except (ValueError, RecursionError) as error:
        fix = 'Write each line as key = value, with text in quotes: bearing = "RB5013".'
        if str(error).startswith(("Cannot overwrite", "Cannot declare")):
            fix = "That line repeats a key or a [heading]. Keep only one."
            if re.search(r"'(joint|accept)'", str(error)):
                fix = "Give each entry two pairs of brackets: [[joint]] or [[accept]]."
        raise InputError(f"{name} is not valid TOML: {error}. {fix}") from None


def design_to_text(bearing: str, settings: Mapping[str, Any]) -> str:
    """A design file with these settings. Keys that are None and empty groups are left out."""
    import tomli_w

    return tomli_w.dumps({"format": FORMAT, "bearing": bearing} | _given(respelled(settings)))


def _given(settings: Mapping[str, Any]) -> dict[str, Any]:
    values = {
        key: _given(value) if isinstance(value, Mapping) else value
        for key, value in settings.items()
    }
    return {key: value for key, value in values.items() if value not in (None, {})}


def as_valid_toml(text: str) -> str:
    """Accepts `wall = 12.5 mm`, decimal commas, spaces in keys and full-width characters.

    What is in quotation marks is kept exactly, because it may be a body's name.
    """
    return "\n".join(map(_line, text.replace(_PLACEHOLDER, "").split("\n")))


def _line(line: str) -> str:
    texts: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        if match[0][0] in "#＃":
            return ""
        requoted = match["double"] if match["double"] is not None else match["single"]
        if requoted is None and _PATH_LINE.match(line) and "\\\\" not in match[0]:
            requoted = match[0][1:-1]
        texts.append(match[0] if requoted is None else json.dumps(requoted, ensure_ascii=False))
        return _PLACEHOLDER

    code = narrow(_COMMENT_OR_TEXT.sub(set_aside, line))
    code = "".join(each for each in code if unicodedata.category(each) != "Cf").strip()
    key, equals, value = code.partition("=")
    if code.startswith("[[") and (heading := _HEADING.fullmatch(code[1:-1])):
        code = f"[[{_key(heading[1])}]]"
    elif heading := _HEADING.fullmatch(code):
        code = f"[{_key(heading[1])}]"
    elif equals and _KEY.fullmatch(key.strip()):
        code = f"{_key(key)} = {_value(value.strip())}"
    return re.sub(_PLACEHOLDER, lambda _: texts.pop(0), code)


def _key(key: str) -> str:
    return ".".join(f'"{name.strip()}"' for name in key.split("."))


def _value(value: str) -> str:
    if _FIGURE.fullmatch(value) and not _TOML_NUMBER.fullmatch(value):
        return json.dumps(value, ensure_ascii=False)  # read later, with its unit and decimal mark
    return _SWITCHES.get(value.lower(), value.replace("−", "-"))
