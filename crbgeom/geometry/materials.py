"""What parts are made of."""

from dataclasses import dataclass

Colour = tuple[float, float, float]


@dataclass(frozen=True)
class Material:
    name: str
    density: float  # kg/m³, a handbook's typical figure
    is_steel: bool


STEEL = Material("steel", 7850, is_steel=True)
STAINLESS = Material("stainless", 7900, is_steel=True)
ALUMINIUM = Material("aluminium", 2700, is_steel=False)
RESIN = Material("resin", 1140, is_steel=False)
RUBBER = Material("rubber", 1200, is_steel=False)
BRASS = Material("brass", 8500, is_steel=False)

# Those that a mount's parts may be made of.
STRUCTURAL = {material.name: material for material in (STEEL, STAINLESS, ALUMINIUM)}
