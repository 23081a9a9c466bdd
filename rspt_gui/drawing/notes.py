"""The free text notes on the canvas. They grow and shrink with the zoom, so they keep their place among the nodes."""

from collections.abc import Iterator

from rspt_core.formats import Annotation
from rspt_gui.drawing.primitives.shapes import Box, Shape, Text
from rspt_gui.drawing.primitives.text import LINE_HEIGHT, text_width, wrapped
from rspt_gui.drawing.viewport import Viewport

NOTE_TYPE = 17
NOTE_WIDTH = 520.0
_PADDING = 12.0


def note_size(note: Annotation) -> tuple[float, float]:
    """A note's width and height in the plane. Its position is its top left corner."""
    lines = wrapped(note.text, NOTE_TYPE, NOTE_WIDTH)
    width = max((text_width(line, NOTE_TYPE) for line in lines), default=0.0)
    return width + 2 * _PADDING, len(lines) * LINE_HEIGHT * NOTE_TYPE + 2 * _PADDING


def note_box(viewport: Viewport, note: Annotation) -> Box:
    zoom, (width, height) = viewport.camera.zoom, note_size(note)
    x, y = viewport.camera.to_screen((note.x, note.y)).tolist()
    return Box(x, y, width * zoom, height * zoom, viewport.theme.note, viewport.theme.rule, corner=6 * zoom)


def note_shapes(viewport: Viewport) -> Iterator[Shape]:
    zoom = viewport.camera.zoom
    size = int(NOTE_TYPE * zoom + 0.2)
    for index, note in enumerate(viewport.scene.notes):
        box = note_box(viewport, note)
        selected = index in viewport.scene.selection.annotations
        yield box._replace(outline=viewport.theme.accent, line_width=2.5) if selected else box
        for row, line in enumerate(wrapped(note.text, NOTE_TYPE, NOTE_WIDTH) if size >= 3 else ()):
            y = box.y + (_PADDING + (row + 0.5) * LINE_HEIGHT * NOTE_TYPE) * zoom
            yield Text(box.x + _PADDING * zoom, y, line, size, viewport.theme.ink, centred=False)
