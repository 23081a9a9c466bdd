"""Files of graph programs: GraphML, GML, GEXF and DOT."""
