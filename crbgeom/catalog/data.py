"""The data files that ship in `catalogs/`."""

import csv
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from crbgeom import catalogs

FOLDER = Path(catalogs.__file__).parent


@cache
def read_table(name: str) -> tuple[dict[str, str], ...]:
    """The rows of a shipped CSV file by column name, without its `#` lines."""
    lines = (FOLDER / name).read_text(encoding="utf-8").splitlines()
    return tuple(csv.DictReader(line for line in lines if not line.startswith("#")))


def read_toml(name: str) -> dict[str, Any]:
    return tomllib.loads((FOLDER / name).read_text(encoding="utf-8"))
