"""Saving the document, writing copies in other formats, and asking about unsaved work."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox, QWidget

from rspt_core.formats import FORMATS, format_of, losses, save
from rspt_core.model.errors import RsptError, Stopped
from rspt_core.support.wording import count
from rspt_gui.common.widgets import Say, message_box, show_error
from rspt_gui.document.contents import Contents, project_of
from rspt_gui.document.document import Document
from rspt_gui.panels.task_bar import TaskBar
from rspt_gui.shell.files.chooser import FileChooser, file_filter
from rspt_gui.shell.files.known_files import remember
from rspt_gui.tasks.job import JobControl

Then = Callable[[], None]
OWN_FORMAT = FORMATS["rspt"]
_Button = QMessageBox.StandardButton


class Saver(QObject):
    """Writes in a job. Only a `.rspt` file is ever written back to; Save leaves any other source as it is."""

    def __init__(self, document: Document, chooser: FileChooser, say: Say, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._chooser, self._say, self._parent = document, chooser, say, parent
        self._written = True
        self.bar = TaskBar(awaits_stop=True)

    @property
    def busy(self) -> bool:
        return self.bar.busy

    def finish(self) -> bool:
        """Wait for a save that is under way. False if it ends with an error or a question for the user."""
        if not self.busy:
            return True
        self.bar.wait()
        return self._written

    def when_safe(self, then: Then) -> None:
        """Call `then` once unsaved work has been saved or given up."""
        self.finish()
        if not self._document.modified:
            then()
            return
        document = self._document
        text = f"{document.title} has unsaved changes. Save them?"
        if document.history.isClean():
            runs = count(len(document.unsaved_runs), "run")
            text = f"You have {runs} on {document.title}, not saved yet. Save the network with its runs?"
        box = message_box(self._parent, "Unsaved changes", text, QMessageBox.Icon.Question)
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.setDefaultButton(_Button.Save)

        def obey(answer: int) -> None:
            if answer == _Button.Save:
                self.save(then)
            elif answer == _Button.Discard:
                then()

        box.finished.connect(obey)
        box.open()

    def save(self, then: Then | None = None) -> None:
        self.finish()
        path = self._document.path
        if path and _is_project(path):
            self._write(path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        name, write = f"{self._chooser.stem}.rspt", partial(self._write, then=then)
        self._chooser.ask_path("Save as", [file_filter(OWN_FORMAT)], name, write, whole=_is_project)

    def export(self) -> None:
        filters = [file_filter(kind) for kind in FORMATS.values() if kind.writable and kind is not OWN_FORMAT]
        name = self._chooser.stem + " copy" * bool(self._document.source)
        self._chooser.ask_path("Export the network", filters, name, self._write, whole=_is_project)

    def _confirm(self, path: Path, lost: list[str]) -> None:
        items = "".join(f"\n  •  {phrase}" for phrase in lost)
        text = f"{path.name} cannot hold:\n{items}\n\nThe open network keeps them, and so does a .rspt file."
        box = message_box(self._parent, "Write a copy?", text, QMessageBox.Icon.Question)
        box.setStandardButtons(_Button.Save | _Button.Cancel)
        box.finished.connect(lambda answer: self._write(path, agreed=True) if answer == _Button.Save else None)
        box.open()

    def _write(self, path: Path, then: Then | None = None, *, agreed: bool = False) -> None:
        self.finish()
        contents, self._written = self._document.contents, False

        def work(control: JobControl) -> list[str] | None:
            """What the file would lose, or None if the user stopped it."""
            project = project_of(contents)
            lost = [] if agreed else losses(project, path)
            try:
                if not lost:
                    save(project, path, stop=control.stopped)
            except Stopped:
                return None
            return lost

        def arrive(lost: list[str] | None) -> None:
            if lost is None:
                self._say(f"Stopped: nothing was written to {path.name}.")
            elif lost:
                self._confirm(path, lost)
            else:
                self._saved(path, contents, then)

        self.bar.run(f"Saving {path.name}", work, arrive, self._refuse)

    def _saved(self, path: Path, contents: Contents, then: Then | None) -> None:
        """A file in another format is only a copy, so unsaved changes stay unsaved."""
        self._written = True
        remember(path)
        if not _is_project(path):
            self._say(f"Wrote a copy to {path}")
            return
        self._document.mark_saved(path, contents)
        self._say(f"Saved {path}")
        if then:
            self.when_safe(then)  # there may have been an edit during the save

    def _refuse(self, error: RsptError) -> None:
        show_error(self._parent, "Cannot save", f"{error}\n\nYour work is still open.")


def _is_project(path: Path) -> bool:
    return format_of(path) is OWN_FORMAT
