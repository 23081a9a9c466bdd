"""The flow model of Carvalho (2016), solved by SCIP."""
