"""The File menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication

from rspt_gui.dialogs.generate_dialog import GenerateDialog
from rspt_gui.files import example_title, examples, recent_files
from rspt_gui.widgets import menu_text

if TYPE_CHECKING:
    from rspt_gui.window import Window


def install(window: "Window") -> None:
    commands, files, document = window.commands, window.files, window.document
    add = partial(commands.add, "File")
    add("&New", files.new, "Ctrl+N", "file-outline")
    add("New &window", type(window).opened, "Ctrl+Shift+N")
    add("&Generate…", partial(_generate, window), "Ctrl+G", tip="Make a random network: layers, a grid or sensors")
    commands.separate("File")
    add("&Open…", partial(files.ask_source, "Open", files.open), "Ctrl+O", "folder-open-outline")
    commands.menu("File/Open &recent").aboutToShow.connect(partial(_list_recent, window))
    for path in examples():
        commands.add("File/Open e&xample", example_title(path), partial(files.open_example, path))
    add(
        "&Import with options…",
        partial(files.ask_source, "Import with options", files.import_with_options),
        "Ctrl+Shift+O",
        tip="Choose the columns, the root, the percentiles and more, with a preview",
    )
    commands.separate("File")
    add("&Save", files.save, "Ctrl+S", "content-save-outline")
    add("Save &as…", files.save_as, "Ctrl+Shift+S")
    commands.add(
        "File/&Export",
        "&Network…",
        files.export,
        tip="Write a copy as a table, a graph file or a benchmark file",
        enabled=lambda: len(document.structure.ends),
    )
    commands.separate("File")
    add("&Close window", window.close, "Ctrl+W")
    add("&Quit", QApplication.closeAllWindows, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)


def _generate(window: "Window") -> None:
    """The dialog is kept, and with it the user's numbers."""
    if (dialog := window.findChild(GenerateDialog)) is None:
        dialog = GenerateDialog(window)
        # Queued, so that a question about unsaved work comes after the dialog has gone.
        dialog.generated.connect(window.files.open_contents, Qt.ConnectionType.QueuedConnection)
    dialog.open()


def _list_recent(window: "Window") -> None:
    menu = window.commands.menu("File/Open recent")
    menu.clear()
    for path in recent_files():
        menu.addAction(menu_text(f"{path.name}  –  {path.parent}"), partial(window.files.open, path))
    if menu.isEmpty():
        menu.addAction("No files yet").setEnabled(False)
