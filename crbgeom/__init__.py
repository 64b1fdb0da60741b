"""Crossed roller bearings and their mounts as checked STEP models.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from crbgeom.api.bearing import Bearing, bearing
from crbgeom.api.loads import rate, select
from crbgeom.api.mount import Mount, mount
from crbgeom.batching import batch
from crbgeom.checks.findings import CheckFailed, Finding, Report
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
    "mount",
    "rate",
    "select",
]
