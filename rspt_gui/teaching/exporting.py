"""The commands that send the picture or the tree on show to a file or to the clipboard."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtGui import QGuiApplication, QImage

from rspt_core.formats.results import write_result
from rspt_gui.drawing.compose import figure
from rspt_gui.drawing.shapes import Drawing
from rspt_gui.export import FigureFormat, export_figure
from rspt_gui.teaching.job import Job
from rspt_gui.teaching.stage import Stage
from rspt_gui.widgets import show_error

if TYPE_CHECKING:
    from rspt_gui.window import Window


class Exporter(QObject):
    """What is on show is taken at once. It is rendered in a worker thread, since 140,000 arcs take seconds."""

    def __init__(self, window: "Window", stage: Stage) -> None:
        super().__init__(window)
        self._window, self._stage = window, stage
        self._copying = self._new_job()
        self._writing: list[Job] = []

    def save_figure(self, kind: FigureFormat) -> None:
        self._save("figure", kind.label, kind.suffix, partial(export_figure, self._drawing()))

    def save_result(self, label: str) -> None:
        if tree := self._stage.tree:
            self._save("result", label, f".{label.lower()}", partial(write_result, tree))

    def copy_figure(self, kind: FigureFormat) -> None:
        drawing = self._drawing()
        self._window.say("Copying the figure…")
        self._copying.run(lambda _: kind.render(drawing), partial(self._fill_clipboard, kind))

    def _drawing(self) -> Drawing:
        return figure(self._stage.canvas.scene)

    def _save(self, what: str, label: str, suffix: str, write: Callable[[Path], None]) -> None:
        def start(path: Path) -> None:
            self._window.say(f"Writing {path.name}…")
            self._idle_job().run(lambda _: write(path), lambda _: self._window.say(f"Wrote {path.name}."))

        name = f"{self._window.files.stem} {what}{suffix}"
        self._window.files.ask_path(f"Export the {what} as {label}", f"{label} (*{suffix})", name, start)

    def _idle_job(self) -> Job:
        """A second export must not drop one that is still being written."""
        if all(job.busy for job in self._writing):
            self._writing.append(self._new_job())
        return next(job for job in self._writing if not job.busy)

    def _new_job(self) -> Job:
        job = Job(self)
        job.refused.connect(self._refuse)
        return job

    def _refuse(self, cause: str) -> None:
        self._window.say("Nothing was exported.")
        show_error(self._window, "Cannot export", cause)

    def _fill_clipboard(self, kind: FigureFormat, content: bytes) -> None:
        data = QMimeData()
        data.setData(kind.media_type, content)
        if kind.suffix == ".png":
            data.setImageData(QImage.fromData(content))
        elif kind.suffix == ".svg":
            data.setText(content.decode())  # drawing programs that do not know the media type read SVG from text
        QGuiApplication.clipboard().setMimeData(data)
        self._window.say(f"Copied the figure as {kind.label}.")
