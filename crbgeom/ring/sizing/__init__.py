"""A bearing and the user's choices become every dimension of a mount."""
