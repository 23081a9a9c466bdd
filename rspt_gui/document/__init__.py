"""The open network, its runs and its undoable edits."""
