"""Measured parts become findings."""
