"""Crossed roller bearings and their mounts as checked STEP models."""
