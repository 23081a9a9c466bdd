"""Opening files, examples and recovered work. Nothing here blocks: each question is a box with a callback."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rspt_core.formats import ImportOptions, Project, format_of, load
from rspt_core.model.errors import ChoiceNeeded, RsptError
from rspt_gui.common.widgets import show_error
from rspt_gui.common.window_words import in_window_words
from rspt_gui.dialogs.import_dialog import ImportDialog
from rspt_gui.document.contents import Contents, contents_of
from rspt_gui.document.document import Document
from rspt_gui.panels.banner import Banner
from rspt_gui.panels.task_bar import TaskBar
from rspt_gui.shell.files.known_files import example_title, remember
from rspt_gui.shell.files.recovery import RecoveredWork, Recovery, RecoveryCopy
from rspt_gui.shell.files.saving import OWN_FORMAT, Saver, Then
from rspt_gui.tasks.job import JobControl


class Opener(QObject):
    """Reads in a job, and replaces the document once its unsaved work is safe."""

    opened = Signal()

    def __init__(self, document: Document, saver: Saver, tasks: TaskBar, banner: Banner, parent: QWidget) -> None:
        super().__init__(parent)
        self._options: ImportOptions | None = None  # those that the open file was asked for with
        self.recovery = Recovery(document)
        self._document, self._saver, self._tasks, self._banner, self._parent = document, saver, tasks, banner, parent
        banner.options_wanted.connect(self._import_again)

    def new(self) -> None:
        self.open_contents(Contents(), "Untitled")

    def open(self, path: Path, options: ImportOptions | None = None, then: Then | None = None) -> None:
        self._saver.finish()
        path = path.absolute()

        def refuse(error: RsptError) -> None:
            if isinstance(error, ChoiceNeeded):
                self.import_with_options(path, options, then)
            else:
                show_error(self._parent, "Cannot open the file", in_window_words(str(error)))

        arrive = partial(self._arrive, path, options if options and options.given() else None, then)
        self._tasks.run(f"Opening {path.name}", partial(_read, path, options), arrive, refuse)

    def import_with_options(self, path: Path, options: ImportOptions | None = None, then: Then | None = None) -> None:
        dialog = ImportDialog(path, options, self._parent)
        loaded: list[Contents] = []
        dialog.loaded.connect(lambda contents: loaded.append(contents))
        dialog.accepted.connect(lambda: self._arrive(path, dialog.choices.options(), then, loaded.pop()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def open_example(self, path: Path) -> None:
        """An example that is no project has its root in node 0."""
        options = None if format_of(path) is OWN_FORMAT else ImportOptions(root="0")
        self.open_project(load(path, options), example_title(path))

    def open_project(self, project: Project, title: str) -> None:
        self.open_contents(contents_of(project), title)

    def open_contents(self, contents: Contents, title: str) -> None:
        self._saver.when_safe(partial(self._replace, contents, title))

    def recover(self, stored: RecoveryCopy) -> None:
        """Take over the unsaved work of a window that did not close."""

        def arrive(work: RecoveredWork) -> None:
            self.recovery.adopt(stored)
            self._document.replace(work.contents, work.title, work.path, source=work.source, modified=True)
            self._banner.tell(["This work was not saved when the program last ended, and has been recovered."])

        def refuse(error: RsptError) -> None:
            show_error(self._parent, "Cannot recover the work", f"{error}\n\nThe file is kept as {stored.set_aside()}")

        self._tasks.run("Recovering unsaved work", lambda control: stored.read(), arrive, refuse)

    def _import_again(self) -> None:
        if source := self._document.source:
            self.import_with_options(source, self._options)

    def _arrive(self, path: Path, options: ImportOptions | None, then: Then | None, contents: Contents) -> None:
        """Show a loaded file. Unsaved work is asked about only here, so a load that fails asks nothing."""
        was_modified = self._document.modified

        def replace() -> None:
            just_saved_there = was_modified and not self._document.modified and self._document.path == path
            if not just_saved_there:
                # Options may have dropped arcs, and Save must not write that over the whole.
                whole = options is None and not contents.imported and format_of(path) is OWN_FORMAT
                own = path if whole or format_of(path) is not OWN_FORMAT else None
                self._replace(contents, path.name, own, None if whole else path)
                self._options = options
            remember(path)
            if then:
                then()

        self._saver.when_safe(replace)

    def _replace(self, contents: Contents, title: str, path: Path | None = None, source: Path | None = None) -> None:
        self._tasks.cancel()
        self._document.replace(contents, title, path, source=source)
        self._banner.tell(contents.notes, imported=source is not None)
        self.opened.emit()


def _read(path: Path, options: ImportOptions | None, control: JobControl) -> Contents:
    project = load(path, options, stop=control.stopped, progress=lambda *step: control.report(step))
    control.report(("Laying out", 0.0))
    return contents_of(project)
