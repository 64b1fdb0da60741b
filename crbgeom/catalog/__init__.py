"""The makers' data as validated records."""
