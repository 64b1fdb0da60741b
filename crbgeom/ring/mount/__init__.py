"""A sized mount as a joint and as a model, with what its sheets say."""
