"""The keys and the dimensions of a ring's mount, and what follows directly from them."""
