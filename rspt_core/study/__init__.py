"""What the teaching views show: explanations, comparisons, routes, stress tests and recorded runs."""
