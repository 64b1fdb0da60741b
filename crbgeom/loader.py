"""The one way from the package to its templates."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def template(part: str) -> Callable[..., Any]:
    """The `build` function of templates/<part>.py."""
    build: Callable[..., Any] = import_module(f"crbgeom.templates.{part}").build
    return build
