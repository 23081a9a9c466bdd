"""Saving the document, writing copies in other formats, and asking about unsaved work."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox, QWidget

from rspt_core.formats import FORMATS, format_of, losses, save
from rspt_core.model.errors import RsptError
from rspt_core.support.wording import count
from rspt_gui.common.widgets import Say, message_box, show_error
from rspt_gui.document.contents import Contents, project_of
from rspt_gui.document.document import Document
from rspt_gui.shell.files.chooser import FileChooser, file_filter
from rspt_gui.shell.files.known_files import remember
from rspt_gui.tasks.job import Job, JobControl

Then = Callable[[], None]
OWN_FORMAT = FORMATS["rspt"]
_Button = QMessageBox.StandardButton


class Saver(QObject):
    """Writes in a job. Only a `.rspt` file is ever written back to; Save leaves any other source as it is."""

    def __init__(self, document: Document, chooser: FileChooser, say: Say, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._chooser, self._say, self._parent = document, chooser, say, parent
        self._written = True
        self._job = Job(self)
        self._job.failed.connect(self._refuse)

    @property
    def busy(self) -> bool:
        return self._job.busy

    def finish(self) -> bool:
        """Wait for a save that is under way. False if it ends with an error or a question for the user."""
        if not self.busy:
            return True
        self._job.wait()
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
        if path and format_of(path) is OWN_FORMAT:
            self._write(path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        self._chooser.ask_path(
            "Save as", [file_filter(OWN_FORMAT)], f"{self._chooser.stem}.rspt", lambda path: self._write(path, then)
        )

    def export(self) -> None:
        filters = [file_filter(kind) for kind in FORMATS.values() if kind.writable and kind is not OWN_FORMAT]
        self._chooser.ask_path("Export the network", filters, self._chooser.stem, self._write)

    def _confirm(self, path: Path, lost: list[str]) -> None:
        self._say("")
        items = "".join(f"\n  •  {phrase}" for phrase in lost)
        text = f"{path.name} cannot hold:\n{items}\n\nThe open network keeps them, and so does a .rspt file."
        box = message_box(self._parent, "Write a copy?", text, QMessageBox.Icon.Question)
        box.setStandardButtons(_Button.Save | _Button.Cancel)
        box.finished.connect(lambda answer: self._write(path, agreed=True) if answer == _Button.Save else None)
        box.open()

    def _write(self, path: Path, then: Then | None = None, *, agreed: bool = False) -> None:
        self.finish()
        contents, self._written = self._document.contents, False

        def work(_: JobControl) -> list[str]:
            project = project_of(contents)
            lost = [] if agreed else losses(project, path)
            if not lost:
                save(project, path)
            return lost

        self._say(f"Saving {path.name}…")
        self._job.run(work, lambda lost: self._confirm(path, lost) if lost else self._saved(path, contents, then))

    def _saved(self, path: Path, contents: Contents, then: Then | None) -> None:
        """A file in another format is only a copy, so unsaved changes stay unsaved."""
        self._written = True
        remember(path)
        if format_of(path) is not OWN_FORMAT:
            self._say(f"Wrote a copy to {path}")
            return
        self._document.mark_saved(path, contents)
        self._say(f"Saved {path}")
        if then:
            self.when_safe(then)  # there may have been an edit during the save

    def _refuse(self, error: RsptError) -> None:
        self._say("")
        show_error(self._parent, "Cannot save", f"{error}\n\nYour work is still open.")
