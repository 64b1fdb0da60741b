"""Life and static safety by the makers' formulas, and the choice of a size."""
