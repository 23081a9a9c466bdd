"""Opening, saving, exporting and recovering a window's document."""
