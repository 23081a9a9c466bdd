"""Opening and saving a window's document. Nothing here blocks: each question is a box with a continuation."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from rspt_core.formats import FORMATS, Format, ImportOptions, Project, format_of, load, losses, save
from rspt_core.model.errors import ChoiceNeeded, InputError, RsptError
from rspt_gui.dialogs.import_dialog import ImportDialog
from rspt_gui.document.contents import Contents, contents_of, project_of
from rspt_gui.document.recovery import Recovery, Slot
from rspt_gui.places import resource, settings
from rspt_gui.widgets import message_box, show_error
from rspt_gui.worker import Channel

if TYPE_CHECKING:
    from rspt_gui.window import Window

Then = Callable[[], None]

_OWN_FORMAT = FORMATS["rspt"]
_MOST_RECENT = 10
_Button = QMessageBox.StandardButton


def examples() -> list[Path]:
    return sorted(resource("examples").glob("*.rspt"))


def example_title(path: Path) -> str:
    """The file's name, without the number that orders it."""
    return path.stem.partition("-")[2].replace("_", " ").capitalize()


def recent_files() -> list[Path]:
    return [Path(line) for line in str(settings().value("recent", "")).split("\n") if line]


class Files(QObject):
    """Only a `.rspt` file is ever written back to; any other is a source, which Save leaves as it is."""

    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self.recovery = Recovery(window.document)
        self.recovery.failed.connect(window.say)
        self._window, self._document = window, window.document

    def new(self) -> None:
        self.open_contents(Contents(), "Untitled")

    def open(self, path: Path, options: ImportOptions | None = None, then: Then | None = None) -> None:
        path = path.absolute()

        def refuse(error: RsptError) -> None:
            if isinstance(error, ChoiceNeeded):
                self.import_with_options(path, options, then)
            else:
                show_error(self._window, "Cannot open the file", str(error))

        as_saved = options is None or not options.given()
        arrive = partial(self._arrive, path, as_saved, then)
        self._window.tasks.run(f"Opening {path.name}", partial(_read, path, options), arrive, refuse)

    def import_with_options(self, path: Path, options: ImportOptions | None = None, then: Then | None = None) -> None:
        dialog = ImportDialog(path, options, self._window)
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
        self.when_safe(partial(self._replace, contents, title))

    def recover(self, slot: Slot) -> None:
        """Take over the unsaved work of a window that did not close."""

        def arrive(work: tuple[Contents, str, Path | None]) -> None:
            self.recovery.adopt(slot)
            self._document.replace(*work, modified=True)
            self._window.banner.tell(["This work was not saved when the program last ended, and has been recovered."])

        def refuse(error: RsptError) -> None:
            show_error(self._window, "Cannot recover the work", f"{error}\n\nThe file is kept as {slot.set_aside()}")

        self._window.tasks.run("Recovering unsaved work", lambda channel: slot.read(), arrive, refuse)

    def when_safe(self, then: Then) -> None:
        """Call `then` once unsaved work has been saved or given up."""
        if not self._document.modified:
            then()
            return
        text = f"{self._document.title} has unsaved changes. Save them?"
        box = message_box(self._window, "Unsaved changes", text, QMessageBox.Icon.Question)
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
        path = self._document.path
        if path and format_of(path) is _OWN_FORMAT:
            self._write(path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        self.ask_path("Save as", [_filter(_OWN_FORMAT)], f"{self.stem}.rspt", lambda path: self._write(path, then))

    def export(self) -> None:
        filters = [_filter(kind) for kind in FORMATS.values() if kind.writable and kind is not _OWN_FORMAT]
        self.ask_path("Export the network", filters, self.stem, self._write)

    @property
    def stem(self) -> str:
        """The document's name without a suffix, for files made from it."""
        title = self._document.title
        return Path(title.removesuffix(".gz")).stem if format_of(title) else title

    def ask_source(self, title: str, then: Callable[[Path], None]) -> None:
        everything = " ".join(kind.patterns for kind in FORMATS.values())
        filters = [f"Networks ({everything})", *map(_filter, FORMATS.values()), "All files (*)"]
        dialog = self._file_dialog(title, filters, then)
        dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.open()

    def ask_path(self, title: str, filters: str | Sequence[str], name: str, then: Callable[[Path], None]) -> None:
        """For a file to write. A name with no suffix gets that of the chosen filter."""
        dialog = self._file_dialog(title, filters.split(";;") if isinstance(filters, str) else filters, then)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_first_suffix(chosen)))
        dialog.setDefaultSuffix(_first_suffix(dialog.nameFilters()[0]))
        dialog.selectFile(name if name.endswith(f".{dialog.defaultSuffix()}") else f"{name}.{dialog.defaultSuffix()}")
        dialog.open()

    def _file_dialog(self, title: str, filters: Sequence[str], then: Callable[[Path], None]) -> QFileDialog:
        near = [path for path in (self._document.path, *recent_files()) if path]
        dialog = QFileDialog(self._window, title, str(near[0].parent) if near else "")
        dialog.setNameFilters(list(filters))
        dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
        dialog.finished.connect(dialog.deleteLater)
        return dialog

    def _arrive(self, path: Path, as_saved: bool, then: Then | None, contents: Contents) -> None:
        """Unsaved work is asked about only now, so a load that fails asks nothing."""
        was_modified = self._document.modified

        def replace() -> None:
            just_saved_there = was_modified and not self._document.modified and self._document.path == path
            if not just_saved_there:
                # Options may have dropped arcs, and Save must not write that over the whole.
                own = path if as_saved or format_of(path) is not _OWN_FORMAT else None
                self._replace(contents, path.name, own)
            _remember(path)
            if then:
                then()

        self.when_safe(replace)

    def _replace(self, contents: Contents, title: str, path: Path | None = None) -> None:
        self._window.tasks.cancel()
        self._document.replace(contents, title, path)
        self._window.banner.tell(contents.notes)
        self._window.canvas.setFocus()
        if len(contents.sketch.structure.ends):
            self._window.root_picker.with_root()

    def _write(self, path: Path, then: Then | None = None, *, agreed: bool = False) -> None:
        """A poorer format is a copy: the document stays as it was, unsaved changes and all."""
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            project = project_of(self._document.contents)
            if not agreed and (lost := losses(project, path)):
                self._confirm(path, lost)
                return
            save(project, path)
        except InputError as error:
            show_error(self._window, "Cannot save", f"{error}\n\nYour work is still open.")
            return
        finally:
            QApplication.restoreOverrideCursor()
        _remember(path)
        if format_of(path) is not _OWN_FORMAT:
            self._window.say(f"Wrote a copy to {path}")
            return
        self._document.mark_saved(path)
        self._window.say(f"Saved {path}")
        if then:
            then()

    def _confirm(self, path: Path, lost: list[str]) -> None:
        items = "".join(f"\n  •  {phrase}" for phrase in lost)
        text = f"{path.name} cannot hold:\n{items}\n\nThe open network keeps them, and so does a .rspt file."
        box = message_box(self._window, "Write a copy?", text, QMessageBox.Icon.Question)
        box.setStandardButtons(_Button.Save | _Button.Cancel)
        box.finished.connect(lambda answer: self._write(path, agreed=True) if answer == _Button.Save else None)
        box.open()


def _read(path: Path, options: ImportOptions | None, channel: Channel) -> Contents:
    project = load(path, options, stop=channel.stop.is_set, progress=lambda *step: channel.reports.append(step))
    channel.reports.append(("Laying out", 0.0))
    return contents_of(project)


def _remember(path: Path) -> None:
    paths = dict.fromkeys([path, *recent_files()])
    settings().setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))


def _filter(kind: Format) -> str:
    return f"{kind.label} ({kind.patterns})"


def _first_suffix(name_filter: str) -> str:
    return name_filter.partition("*.")[2].rstrip(")").partition(" ")[0]
