"""Examples, lessons and icons that ship inside the wheel."""
