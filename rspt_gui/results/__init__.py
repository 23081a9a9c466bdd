"""Which result is on show, and the overlay that draws it."""
