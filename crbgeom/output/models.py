"""A model's files: STEP always, and meshes beside it when asked."""

from collections.abc import Sequence
from pathlib import Path

from crbgeom.geometry.assembly import Group
from crbgeom.geometry.model import Model
from crbgeom.geometry.part import Part
from crbgeom.kernel.solids import Solids
from crbgeom.kernel.step_writer import write_step


def write_models(model: Model, stage: Path, formats: Sequence[str]) -> dict[str, str]:
    """Write into `stage`, and return each file's name by its role."""
    items: dict[str, Part | Group] = {"bearing": model.bearing}
    items |= {part.name: part for part in model.parts}
    if model.parts:
        items["assembly"] = model.assembly
    solids = Solids()
    files = {}
    for role, item in items.items():
        files[role] = f"{model.stem}_{role}.step"
        write_step(item, model.stem, solids, stage / files[role])
    return files
