"""Jobs that run off the window's thread, solving among them."""
