"""Opening files, examples and recovered work. Nothing here blocks: each question is a box with a callback."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rspt_core.formats import ImportOptions, Project, format_of, load
from rspt_core.model.errors import ChoiceNeeded, RsptError
from rspt_gui.common.widgets import show_error
from rspt_gui.dialogs.import_dialog import ImportDialog
from rspt_gui.document.contents import Contents, contents_of
from rspt_gui.document.document import Document
from rspt_gui.panels.banner import Banner
from rspt_gui.panels.task_bar import TaskBar
from rspt_gui.shell.files.known_files import example_title, remember
from rspt_gui.shell.files.recovery import Recovery, RecoveryCopy
from rspt_gui.shell.files.saving import OWN_FORMAT, Saver, Then
from rspt_gui.tasks.job import JobControl


class Opener(QObject):
    """Reads in a job, and replaces the document once its unsaved work is safe."""

    opened = Signal()

    def __init__(self, document: Document, saver: Saver, tasks: TaskBar, banner: Banner, parent: QWidget) -> None:
        super().__init__(parent)
        self.recovery = Recovery(document)
        self._document, self._saver, self._tasks, self._banner, self._parent = document, saver, tasks, banner, parent

    def new(self) -> None:
        self.open_contents(Contents(), "Untitled")

    def open(self, path: Path, options: ImportOptions | None = None, then: Then | None = None) -> None:
        self._saver.finish()
        path = path.absolute()

        def refuse(error: RsptError) -> None:
            if isinstance(error, ChoiceNeeded):
                self.import_with_options(path, options, then)
            else:
                show_error(self._parent, "Cannot open the file", str(error))

        as_saved = options is None or not options.given()
        arrive = partial(self._arrive, path, as_saved, then)
        self._tasks.run(f"Opening {path.name}", partial(_read, path, options), arrive, refuse)

    def import_with_options(self, path: Path, options: ImportOptions | None = None, then: Then | None = None) -> None:
        dialog = ImportDialog(path, options, self._parent)
        loaded: list[Contents] = []
        dialog.loaded.connect(lambda contents: loaded.append(contents))
        dialog.accepted.connect(lambda: self._arrive(path, False, then, loaded.pop()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def open_example(self, path: Path) -> None:
        self.open_project(load(path), example_title(path))

    def open_project(self, project: Project, title: str) -> None:
        self.open_contents(contents_of(project), title)

    def open_contents(self, contents: Contents, title: str) -> None:
        self._saver.when_safe(partial(self._replace, contents, title))

    def recover(self, stored: RecoveryCopy) -> None:
        """Take over the unsaved work of a window that did not close."""

        def arrive(work: tuple[Contents, str, Path | None]) -> None:
            self.recovery.adopt(stored)
            self._document.replace(*work, modified=True)
            self._banner.tell(["This work was not saved when the program last ended, and has been recovered."])

        def refuse(error: RsptError) -> None:
            show_error(self._parent, "Cannot recover the work", f"{error}\n\nThe file is kept as {stored.set_aside()}")

        self._tasks.run("Recovering unsaved work", lambda control: stored.read(), arrive, refuse)

    def _arrive(self, path: Path, as_saved: bool, then: Then | None, contents: Contents) -> None:
        """Show a loaded file. Unsaved work is asked about only here, so a load that fails asks nothing."""
        was_modified = self._document.modified

        def replace() -> None:
            just_saved_there = was_modified and not self._document.modified and self._document.path == path
            if not just_saved_there:
                # Options may have dropped arcs, and Save must not write that over the whole.
                own = path if as_saved or format_of(path) is not OWN_FORMAT else None
                self._replace(contents, path.name, own)
            remember(path)
            if then:
                then()

        self._saver.when_safe(replace)

    def _replace(self, contents: Contents, title: str, path: Path | None = None) -> None:
        self._tasks.cancel()
        self._document.replace(contents, title, path)
        self._banner.tell(contents.notes)
        self.opened.emit()


def _read(path: Path, options: ImportOptions | None, control: JobControl) -> Contents:
    project = load(path, options, stop=control.stopped, progress=lambda *step: control.report(step))
    control.report(("Laying out", 0.0))
    return contents_of(project)
