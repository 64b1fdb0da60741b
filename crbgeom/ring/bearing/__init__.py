"""A ring bearing alone: its model, mass, rating and description."""
