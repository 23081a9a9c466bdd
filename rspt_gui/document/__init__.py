"""The open network, its undoable edits, and the ways in which it is saved and recovered."""
