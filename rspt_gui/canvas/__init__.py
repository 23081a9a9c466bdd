"""The widget that shows the drawing, and the tools and gestures that edit it."""
