"""Everything that needs the CAD kernel."""
