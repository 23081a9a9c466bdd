"""What can be learned about a tree: explanations, comparisons, stress tests, replays and recorded runs."""
