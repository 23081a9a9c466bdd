"""The search that proves a tree optimal, on a model with one variable for each path."""
