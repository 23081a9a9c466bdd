"""The plots under the canvas. Each does its work only while it can be seen."""
