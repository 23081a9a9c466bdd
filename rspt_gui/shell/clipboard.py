"""Cut, copy and paste on the canvas. Other windows get the whole fragment, and other programs its arcs as rows."""

import csv
import io

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from rspt_core.formats import Project, dumps, loads, parse_rows, safe_cell
from rspt_core.formats.pipeline.cells import exact
from rspt_core.model.errors import InputError
from rspt_gui.canvas.view import Canvas
from rspt_gui.document import edits, fragments
from rspt_gui.panels.tables.pasting import paste_arcs

MEDIA_TYPE = "application/x-rspt+json"


def copy(canvas: Canvas) -> None:
    fragment = fragments.fragment_of(canvas.document.sketch, canvas.document.selection)
    data = QMimeData()
    data.setData(MEDIA_TYPE, dumps(fragment).encode())
    data.setText(_as_text(fragment))
    QGuiApplication.clipboard().setMimeData(data)


def cut(canvas: Canvas) -> None:
    copy(canvas)
    canvas.document.do(edits.delete(canvas.document.sketch, canvas.document.selection, "Cut"))


def paste(canvas: Canvas) -> None:
    """Paste a fragment or spreadsheet rows; a fragment goes to the pointer, if that is over the canvas."""
    document, data = canvas.document, QGuiApplication.clipboard().mimeData()
    was_empty = not len(document.sketch.xy)
    if data and data.hasFormat(MEDIA_TYPE):
        fragment = loads(bytes(data.data(MEDIA_TYPE).data()).decode(errors="replace"))
        document.do(fragments.insert(document.sketch, fragment, "Paste", canvas.pointer and canvas.pointer.point))
    elif data and data.text().strip():
        network = parse_rows(data.text())
        document.do(paste_arcs(document.sketch, network))
    else:
        raise InputError("the clipboard holds neither a part of a network nor rows of a table")
    if was_empty:
        canvas.fit()
    canvas.reveal(document.sketch.xy[document.selection.nodes])


def duplicate(canvas: Canvas) -> None:
    sketch = canvas.document.sketch
    canvas.document.do(fragments.insert(sketch, fragments.fragment_of(sketch, canvas.document.selection), "Duplicate"))


def _as_text(fragment: Project) -> str:
    network = fragment.network
    rows = [[safe_cell(arc.tail), safe_cell(arc.head), exact(arc.lower), exact(arc.upper)] for arc in network.arcs]
    rows = rows or [[safe_cell(text)] for text in (*network.nodes, *(note.text for note in fragment.annotations))]
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    return text.getvalue()
