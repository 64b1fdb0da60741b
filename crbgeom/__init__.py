"""Crossed roller bearings and their mounts as checked STEP models.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from crbgeom.errors import InputError
from crbgeom.version import VERSION as __version__

__all__ = [
    "Bearing",
    "CheckFailed",
    "Finding",
    "InputError",
    "Mount",
    "Report",
    "__version__",
    "batch",
    "bearing",
    "check",
    "mount",
    "rate",
    "select",
]

# Each name is imported on first use, so that a command or a script pays only for what it calls.
_HOMES = {
    "api.bearing": ("Bearing", "bearing"),
    "api.check": ("check",),
    "api.rating": ("rate", "select"),
    "api.mount": ("Mount", "mount"),
    "batching": ("batch",),
    "findings": ("CheckFailed", "Finding", "Report"),
}

if TYPE_CHECKING:
    from crbgeom.api.bearing import Bearing, bearing
    from crbgeom.api.check import check
    from crbgeom.api.mount import Mount, mount
    from crbgeom.api.rating import rate, select
    from crbgeom.batching import batch
    from crbgeom.findings import CheckFailed, Finding, Report
else:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"crbgeom.{home}"), name)
        raise AttributeError(f"module 'crbgeom' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
