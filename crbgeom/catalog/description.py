"""What `show` says of a product."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Description:
    data: dict[str, Any]
    """The value of `show --json`."""
    text: str
    """The same facts, laid out for reading."""
