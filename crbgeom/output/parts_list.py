"""The numbered list of what to buy and what to make."""

import csv
from dataclasses import dataclass
from pathlib import Path

from crbgeom.geometry.model import Model
from crbgeom.geometry.part import Part
from crbgeom.output.wording import kilograms, number, title

HEADINGS = ("Item", "Qty", "Part", "Specification", "Material", "Mass each (kg)", "Torque (N·m)")
BEARING_ITEM = 1
# A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


@dataclass(frozen=True)
class Item:
    number: int
    quantity: int
    name: str
    specification: str
    material: str
    mass: float | None
    torque: float | None = None

    @property
    def cells(self) -> tuple[str, ...]:
        """Under HEADINGS. What the maker does not print is left empty."""
        mass = "" if self.mass is None else kilograms(self.mass)
        torque = "" if self.torque is None else number(self.torque)
        counts = str(self.number), str(self.quantity)
        return *counts, self.name, self.specification, self.material, mass, torque


def items(model: Model) -> list[Item]:
    """The bearing, each of `model.parts`, then each of `model.screws`."""
    listed = [Item(BEARING_ITEM, 1, "Bearing", model.order_code, "bought in", model.mass)]
    for part in model.parts:
        source = drawing_name(model, part)
        listed.append(
            Item(len(listed) + 1, 1, title(part.name), source, part.material.name, part.mass)
        )
    for screws in model.screws:
        listed.append(
            Item(
                len(listed) + 1,
                len(screws.poses),
                f"Screws, {title(screws.holds).lower()}",
                f"ISO 4762 {screws.size} × {number(screws.length)}",
                screws.part.material.name,
                screws.part.mass,
                screws.torque,
            )
        )
    return listed


def drawing_name(model: Model, part: Part) -> str:
    return f"{model.stem}_{part.name}"


def write_parts_list(model: Model, stage: Path) -> dict[str, str]:
    name = f"{model.stem}_parts_list.csv"
    # Excel reads UTF-8 only after a byte order mark.
    with (stage / name).open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADINGS)
        writer.writerows([_as_text(cell) for cell in item.cells] for item in items(model))
    return {"parts_list": name}


def _as_text(cell: str) -> str:
    # Where the list separator is a semicolon, Excel would start a new cell at one.
    cell = cell.replace(";", ",")
    return f"'{cell}" if cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell
