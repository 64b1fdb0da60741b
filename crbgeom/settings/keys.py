"""The spelling of design keys, and the merging of one set of keys into another."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from crbgeom.errors import InputError

# Real keys have two levels, as in `housing.wall`. Deeper ones are left for validation to refuse.
_DEEPEST = 4


class SettingError(InputError):
    """A design key that cannot be used. `key` is its full name, such as `housing.wall`.

    It is empty where the fault lies between several keys.
    """

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key


def key_spelling(key: str) -> str:
    """`Grease-Port`, `grease port` and `greasePort` are all `grease_port`."""
    plain = unicodedata.normalize("NFKC", key).strip()
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", "_", plain)
    return re.sub(r"[\s‐–—−-]+", "_", words).lower()


def respelled(settings: Mapping[str, Any], group: tuple[str, ...] = ()) -> dict[str, Any]:
    """The settings with each key in its own spelling, and `housing.wall` under `housing`."""
    result: dict[str, Any] = {}
    for key, value in settings.items():
        name, dot, rest = key_spelling(str(key)).partition(".")
        path = (*group, name)
        if dot:
            value = {rest: value}
        if isinstance(value, Mapping) and len(path) < _DEEPEST:
            value = respelled(value, path)
        _add_once(result, path, value)
    return result


def _add_once(settings: dict[str, Any], path: tuple[str, ...], value: Any) -> None:
    name = path[-1]
    if name not in settings:
        settings[name] = value
    elif isinstance(settings[name], dict) and isinstance(value, dict):
        for key, inner in value.items():
            _add_once(settings[name], (*path, key), inner)
    else:
        key = ".".join(path)
        raise SettingError(f"{key} is given twice, in two spellings. Keep one.", key)


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`base` with the changes made, however each of them spells its keys."""
    return _overlaid(respelled(base), respelled(changes))


def _overlaid(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in changes.items():
        if isinstance(value, dict) and isinstance(result.get(key), dict):
            value = _overlaid(result[key], value)
        result[key] = value
    return result


def parse_assignments(assignments: Iterable[str]) -> dict[str, Any]:
    """`housing.wall=12` as {"housing": {"wall": "12"}}. A later value replaces an earlier one."""
    settings: dict[str, Any] = {}
    for assignment in assignments:
        key, equals, text = assignment.replace("＝", "=", 1).partition("=")
        if not (equals and all(name.strip() for name in key.split("."))):
            raise InputError(f"--set {assignment} is not KEY=VALUE. Write --set housing.wall=12.")
        dotted = ".".join(name.strip() for name in key.split("."))
        settings = merged(settings, {dotted: _value(_unquoted(text))})
    return settings


def _unquoted(text: str) -> str:
    """Quotation marks are removed only in pairs, because `0.5"` is half an inch."""
    text = text.strip()
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "\"'"
    return text[1:-1] if is_quoted else text


def _value(text: str) -> object:
    """Text, or a list if it is in square brackets. The shell may have removed the list's quotes."""
    if not (text.startswith("[") and text.endswith("]")):
        return text
    try:
        return tomllib.loads(f"list = {text}")["list"]
    except (ValueError, RecursionError):
        separator = ";" if ";" in text else ","
        return [_unquoted(item) for item in text[1:-1].split(separator) if item.strip()]


def entries(given: object, key: str) -> list[dict[str, Any]]:
    """The tables under a heading such as `[[joint]]`, which may be repeated."""
    tables: Iterable[Any] = (
        given if isinstance(given, list | tuple) else [] if given is None else [given]
    )
    if not all(isinstance(table, Mapping) for table in tables):
        raise SettingError(f"{key} is a list of entries. Begin each with a line [[{key}]].", key)
    return [respelled(table) for table in tables]
