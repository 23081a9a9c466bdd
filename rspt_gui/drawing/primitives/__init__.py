"""Shapes, curves, text and the camera: the parts of a drawing that know nothing of networks."""
