"""The values that everything else works on: networks, problems, results, events and errors."""
