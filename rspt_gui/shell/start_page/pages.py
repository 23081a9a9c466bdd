"""Switches a window between its start page and its network."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from rspt_core.analysis.lessons import Lesson
from rspt_gui.shell.parts import WindowParts
from rspt_gui.shell.start_page.page import StartPage

_STAYING_MENUS = {"file", "file.examples", "theme", "help"}  # their commands do not act on the drawing


class Pages(QStackedWidget):
    """Shows the frame, or the start page until a network opens or a command needs the drawing."""

    turned = Signal(bool)  # whether the start page is now on show

    def __init__(self, parts: WindowParts, parent: QWidget) -> None:
        """The frame must be the first page that is added. The start page is built when it is first wanted."""
        super().__init__(parent)
        self._parts = parts
        self.start_page: StartPage | None = None
        parts.commands.bind("file.start_page", self.show_start_page)
        parts.commands.starting.connect(self._follow_command)
        parts.document.replaced.connect(self.show_frame)

    def show_start_page(self) -> None:
        """Cover the network with the start page. Nothing of the network is lost."""
        if self.start_page is None:
            self.start_page = StartPage(self._parts.commands)
            self.start_page.file_chosen.connect(self._parts.files.open)
            self.start_page.lesson_chosen.connect(self._present_lesson)
            self.start_page.dismissed.connect(self.show_frame)
            self.addWidget(self.start_page)
        document = self._parts.document
        self.start_page.back_button.setVisible(bool(document.structure.names) or document.modified)
        self.setCurrentWidget(self.start_page)
        self.start_page.setFocus()
        self.turned.emit(True)

    def show_frame(self) -> None:
        """Leave the start page, if it is on show."""
        if self.currentWidget() is self.start_page:
            self.setCurrentIndex(0)
            self._parts.canvas.setFocus()
            self.turned.emit(False)

    def _present_lesson(self, lesson: Lesson | Path) -> None:
        """Open a lesson and start its slides, so that a student needs only this one click."""
        parts, present = self._parts, self._parts.commands["teach.present"].trigger
        if isinstance(lesson, Path):
            parts.files.open(lesson, then=present)
        else:
            parts.files.open_project(lesson.project, lesson.title, then=present)

    def _follow_command(self, command_id: str) -> None:
        if self._parts.commands.path(command_id)[-1].id not in _STAYING_MENUS:
            self.show_frame()
