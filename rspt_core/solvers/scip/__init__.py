"""Safe use of the SCIP solver."""
