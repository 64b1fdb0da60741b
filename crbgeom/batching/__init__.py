"""Many targets into one library of files."""

from crbgeom.batching.api import batch
from crbgeom.batching.results import Batch, BatchItem

__all__ = ["Batch", "BatchItem", "batch"]
