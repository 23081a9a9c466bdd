"""The What if tab: where the network is weak, and what would help most."""
