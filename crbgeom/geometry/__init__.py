"""What a part is, without the CAD kernel."""
