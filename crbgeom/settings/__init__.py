"""Reads and validates the user's design keys, from a design file, `--set` or Python."""

from crbgeom.settings.design_file import (
    Design,
    design_from_text,
    design_to_text,
    is_design_file,
    open_design,
)
from crbgeom.settings.keys import SettingError, entries, merged, parse_assignments
from crbgeom.settings.validation import validated
from crbgeom.settings.values import (
    LONGEST,
    MOST_HOLES,
    SHORTEST,
    AnyCase,
    Count,
    Length,
    LengthOrZero,
    Number,
    Strict,
)

__all__ = [
    "LONGEST",
    "MOST_HOLES",
    "SHORTEST",
    "AnyCase",
    "Count",
    "Design",
    "Length",
    "LengthOrZero",
    "Number",
    "SettingError",
    "Strict",
    "design_from_text",
    "design_to_text",
    "entries",
    "is_design_file",
    "merged",
    "open_design",
    "parse_assignments",
    "validated",
]
