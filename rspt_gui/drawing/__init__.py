"""The one description of the drawing. A `Scene` says what to show; `compose` turns it into plain shapes.

The screen and every exported figure render the same shapes.
"""
