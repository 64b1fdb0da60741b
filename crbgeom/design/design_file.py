"""Design files and `--set`, read into plain settings. What the keys mean is up to the product."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from crbgeom.errors import InputError
from crbgeom.files import MEGABYTE, StrPath
from crbgeom.text import read_text

FORMAT = 1
_SIZE_LIMIT = MEGABYTE
# What word processors and chat programs make of quotes and spaces.
_PLAIN = str.maketrans({"“": '"', "”": '"', "„": '"', "\xa0": " ", "\u3000": " ", "\u200b": ""})
_DECIMAL_COMMA = re.compile(r"^([^#=\n]+=[ \t]*)([+-]?\d+,\d+)(?=[ \t]*(?:#|$))", re.MULTILINE)


def is_design_file(target: StrPath) -> bool:
    return not isinstance(target, str) or target.strip().lower().endswith(".toml")


def read_design(path: StrPath) -> tuple[str, dict[str, Any]]:
    """The designation that a design file names, and its other settings."""
    text = _DECIMAL_COMMA.sub(r'\1"\2"', read_text(path, _SIZE_LIMIT).translate(_PLAIN))
    try:
        settings = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{Path(path)} is not valid TOML: {error}. "
            'Write each line as key = value, with text in quotes: bearing = "RB5013".'
        ) from None
    version = settings.pop("format", FORMAT)
    if isinstance(version, bool) or version not in (FORMAT, str(FORMAT)):
        raise InputError(
            f"{Path(path)} has format = {version!r}, but this crbgeom reads format {FORMAT}. "
            "Correct the line, or upgrade crbgeom if a newer one wrote the file."
        )
    designation = settings.pop("bearing", None)
    if not isinstance(designation, str):
        raise InputError(f'{Path(path)} names no bearing. Begin it with bearing = "RB5013".')
    return designation, settings


def parse_assignments(assignments: Iterable[str]) -> dict[str, Any]:
    """`housing.wall=12` as {"housing": {"wall": "12"}}. A later value replaces an earlier one."""
    settings: dict[str, Any] = {}
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        names = [name.strip().replace("-", "_") for name in key.split(".", 2)]
        if not (equals and all(names)):
            raise InputError(f"--set {assignment} is not KEY=VALUE. Write --set housing.wall=12.")
        value: Any = text.strip().strip("\"'")
        for name in reversed(names):
            value = {name: value}
        settings = merged(settings, value)
    return settings


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(base)
    for key, value in changes.items():
        if isinstance(value, Mapping):
            before = result.get(key)
            value = merged(before if isinstance(before, Mapping) else {}, value)
        result[key] = value
    return result
