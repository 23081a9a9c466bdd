"""The controls for a network that has a list of scenarios, or measurements. They hide for any other."""
