"""One file a part; each returns a description, reached through crbgeom.loader."""
