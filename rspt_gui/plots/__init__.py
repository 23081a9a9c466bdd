"""The plots. Each describes itself as a `Chart`, and does its work only while it can be seen."""
