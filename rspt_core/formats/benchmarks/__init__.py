"""The formats of published benchmark collections."""
