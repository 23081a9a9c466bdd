"""Finding the arcs in rows of cells: the header, comments, remarks, and tables that are no list of arcs."""
