"""The free text notes on the canvas. They grow and shrink with the zoom, so they keep their place among the nodes."""

from collections.abc import Iterator

from rspt_core.formats import Annotation
from rspt_gui.drawing.frame import Frame
from rspt_gui.drawing.shapes import Box, Shape, Text
from rspt_gui.drawing.text import LINE_HEIGHT, text_width, wrapped

NOTE_TYPE = 17
NOTE_WIDTH = 520.0
_PADDING = 12.0


def note_size(note: Annotation) -> tuple[float, float]:
    """Its width and height in the plane. The note's own position is its top left corner."""
    lines = wrapped(note.text, NOTE_TYPE, NOTE_WIDTH)
    width = max((text_width(line, NOTE_TYPE) for line in lines), default=0.0)
    return width + 2 * _PADDING, len(lines) * LINE_HEIGHT * NOTE_TYPE + 2 * _PADDING


def note_box(frame: Frame, note: Annotation) -> Box:
    zoom, (width, height) = frame.camera.zoom, note_size(note)
    x, y = frame.camera.to_screen((note.x, note.y)).tolist()
    return Box(x, y, width * zoom, height * zoom, frame.theme.note, frame.theme.rule, corner=6 * zoom)


def note_shapes(frame: Frame) -> Iterator[Shape]:
    zoom = frame.camera.zoom
    size = int(NOTE_TYPE * zoom + 0.2)
    for index, note in enumerate(frame.scene.sketch.annotations):
        box = note_box(frame, note)
        selected = index in frame.scene.selection.annotations
        yield box._replace(outline=frame.theme.accent, line_width=2.5) if selected else box
        for row, line in enumerate(wrapped(note.text, NOTE_TYPE, NOTE_WIDTH) if size >= 3 else ()):
            y = box.y + (_PADDING + (row + 0.5) * LINE_HEIGHT * NOTE_TYPE) * zoom
            yield Text(box.x + _PADDING * zoom, y, line, size, frame.theme.ink, centred=False)
