"""The makers' figures: data only."""
