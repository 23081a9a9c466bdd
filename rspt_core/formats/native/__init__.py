"""Our own format, `.rspt`, which holds a whole project."""
