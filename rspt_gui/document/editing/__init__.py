"""The edits that a user can make. Each is one named undo step, made of the elementary changes in `steps`."""
