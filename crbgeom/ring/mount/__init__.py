"""The mount that crbgeom generates: its sizing, its model, and what its sheets say."""
