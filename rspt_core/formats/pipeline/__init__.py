"""The steps that every reader shares, from a file's bytes to a checked network."""
