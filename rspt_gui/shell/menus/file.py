"""The File menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QWidget

from rspt_gui.common.commands import Commands
from rspt_gui.common.widgets import menu_text
from rspt_gui.dialogs.generate_dialog import GenerateDialog
from rspt_gui.document.document import Document
from rspt_gui.shell.files.chooser import FileChooser
from rspt_gui.shell.files.known_files import example_title, examples, recent_files
from rspt_gui.shell.files.opening import Opener
from rspt_gui.shell.files.saving import Saver


def install(
    commands: Commands,
    document: Document,
    files: Opener,
    saver: Saver,
    chooser: FileChooser,
    new_window: Callable[[], object],
    parent: QWidget,
) -> None:
    add = partial(commands.add, "File")
    add("&New", files.new, "Ctrl+N", "file-outline")
    add("New &window", new_window, "Ctrl+Shift+N")
    add(
        "&Generate…",
        partial(_generate, files, parent),
        "Ctrl+G",
        tip="Make a random network: layers, a grid or sensors",
    )
    commands.separate("File")
    add("&Open…", partial(chooser.ask_source, "Open", files.open), "Ctrl+O", "folder-open-outline")
    commands.menu("File/Open &recent").aboutToShow.connect(partial(_list_recent, commands, files))
    for path in examples():
        commands.add("File/Open e&xample", example_title(path), partial(files.open_example, path))
    add(
        "&Import with options…",
        partial(chooser.ask_source, "Import with options", files.import_with_options),
        "Ctrl+Shift+O",
        tip="Choose the columns, the root, the percentiles and more, with a preview",
    )
    commands.separate("File")
    add("&Save", saver.save, "Ctrl+S", "content-save-outline")
    add("Save &as…", saver.save_as, "Ctrl+Shift+S")
    commands.add(
        "File/&Export",
        "&Network…",
        saver.export,
        tip="Write a copy as a table, a graph file or a benchmark file",
        enabled=lambda: len(document.structure.ends),
    )
    commands.separate("File")
    add("&Close window", parent.close, "Ctrl+W")
    add("&Quit", QApplication.closeAllWindows, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)


def _generate(files: Opener, parent: QWidget) -> None:
    """Open the generator's dialog. It is kept between uses, with the user's numbers."""
    if (dialog := parent.findChild(GenerateDialog)) is None:
        dialog = GenerateDialog(parent)
        # Queued, so that a question about unsaved work comes after the dialog has gone.
        dialog.generated.connect(files.open_contents, Qt.ConnectionType.QueuedConnection)
    dialog.open()


def _list_recent(commands: Commands, files: Opener) -> None:
    menu = commands.menu("File/Open recent")
    menu.clear()
    for path in recent_files():
        menu.addAction(menu_text(f"{path.name}  –  {path.parent}"), partial(files.open, path))
    if menu.isEmpty():
        menu.addAction("No files yet").setEnabled(False)
