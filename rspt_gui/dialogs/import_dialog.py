"""The import dialog: it reads the file again after every choice, so what it shows is what will open."""

import re
import shlex
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QPlainTextEdit,
    QProgressBar,
    QSizePolicy,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from rspt_core.formats import FORMATS, ImportOptions, format_of
from rspt_core.formats.pipeline.options import IMPORT_FLAGS, as_text, flag
from rspt_core.formats.pipeline.raw_table import RawTable
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.preview import Preview, preview
from rspt_core.model.errors import ChoiceNeeded, InputError
from rspt_core.model.network import Network
from rspt_core.support.wording import count, number
from rspt_gui.common.widgets import Role, plain_label, sentence, set_role
from rspt_gui.dialogs.flag_words import with_labels
from rspt_gui.dialogs.import_fields import ImportFields
from rspt_gui.document.contents import Contents, contents_of
from rspt_gui.tasks.job import Job, JobControl

_LABELS = {flag(name): choice.label for name, choice in IMPORT_FLAGS.items()}
_TYPING_PAUSE_MS = 250
_ARCS_SHOWN = 100
_COLUMNS_SHOWN = 60
_WIDEST_COLUMN = 200


class ImportDialog(QDialog):
    loaded = Signal(Contents)  # just before `accepted`

    def __init__(self, path: Path, options: ImportOptions | None = None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._path = path
        self._contents: Contents | None = None
        self._open_when_read = self._touched = False
        self.message = plain_label(wrap=True)
        self.file_rows, self.arcs = _table("The start of the file"), _table("The arcs as read")
        self.notes = QPlainTextEdit(readOnly=True)
        self.choices = ImportFields(options or ImportOptions())
        self.flags = plain_label(role="muted")
        self.progress = QProgressBar()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel)
        self.open_button = self.buttons.button(QDialogButtonBox.StandardButton.Open)
        self._lay_out()
        self._reader = Job(self)
        self._reader.progressed.connect(self._show_progress)
        self._reader.failed.connect(self._refuse)
        self._reader.crashed.connect(lambda: self._refuse(InputError("the file could not be read")))
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._read)
        self.choices.changed.connect(self._reconsider)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._say("Reading the file…", "muted")
        self._read()

    @property
    def busy(self) -> bool:
        return self._reader.busy or self._pause.isActive()

    def accept(self) -> None:
        """Open the file, or do so when the reading that is under way has succeeded."""
        if self.busy:
            self._open_when_read = True
        elif self._contents is not None:
            self.loaded.emit(self._contents)
            super().accept()

    def done(self, result: int) -> None:
        self._pause.stop()
        self._reader.abandon()
        super().done(result)

    def _lay_out(self) -> None:
        self.message.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.flags.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.flags.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress.setFixedWidth(200)
        self.notes.setAccessibleName("Notes")
        self.notes.setTabChangesFocus(True)
        self.arcs.verticalHeader().hide()
        self.arcs.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        file, result = QVBoxLayout(), QVBoxLayout()
        for column, widget, stretch in ((file, self.file_rows, 1), (result, self.arcs, 3), (result, self.notes, 2)):
            column.addWidget(plain_label(widget.accessibleName(), "muted"))
            column.addWidget(widget, stretch)
        middle, bottom = QHBoxLayout(), QHBoxLayout()
        middle.addLayout(file, 3)
        middle.addLayout(result, 2)
        bottom.addWidget(self.flags, 1)
        bottom.addWidget(self.progress)
        bottom.addWidget(self.buttons)
        layout = QVBoxLayout(self)
        layout.addWidget(self.message)
        layout.addLayout(middle, 1)
        layout.addWidget(self.choices)
        layout.addLayout(bottom)
        self.resize(1080, 620)

    def _reconsider(self) -> None:
        self._reader.abandon()
        self._contents, self._open_when_read, self._touched = None, False, True
        self.open_button.setEnabled(True)
        self._pause.start()

    def _read(self) -> None:
        known = FORMATS.get(self.choices.fields["input_format"].value) or format_of(self._path)
        self.choices.keep_only(known.options if known else ("input_format",))
        try:
            options = self.choices.options()
        except InputError as error:
            self._refuse(error)
            return
        words = shlex.join(word for name, value in options.given().items() for word in (flag(name), as_text(value)))
        self.flags.setText(words and f"On the command line: {words}")
        self._show_progress([("Reading", 0.0)])
        self._reader.run(partial(_attempt, self._path, options), self._show_outcome)

    def _show_progress(self, reports: list[tuple[str, float]]) -> None:
        task, share = reports[-1]
        self.progress.setFormat(f"{task}…")
        self.progress.setValue(round(100 * share))
        self.progress.show()

    def _show_outcome(self, outcome: tuple[Preview, Contents | None]) -> None:
        found, self._contents = outcome
        self.choices.show_found(found)
        self._show_file(found)
        if isinstance(found.outcome, InputError):
            self._refuse(found.outcome)
            return
        self._show_network(found.outcome.network)
        if self._open_when_read:
            self.accept()

    def _show_file(self, found: Preview) -> None:
        top, roles = found.top, {column: role for role, column in found.columns.items()}
        titles = [top.title(column) for column in range(len(top.header))]
        if roles:
            titles = [f"{title}\n{f'({roles[n]})' if n in roles else ''}" for n, title in enumerate(titles)]
        _fill(self.file_rows, RawTable(titles, top.rows, top.places))
        self.file_rows.resizeColumnsToContents()
        for column in range(self.file_rows.columnCount()):
            self.file_rows.setColumnWidth(column, min(self.file_rows.columnWidth(column) + 16, _WIDEST_COLUMN))
        self.file_rows.horizontalHeader().setStretchLastSection(not found.is_table)

    def _show_network(self, network: Network) -> None:
        arcs = [[*arc[:2], number(arc.lower, 6), number(arc.upper, 6)] for arc in network.arcs[:_ARCS_SHOWN]]
        _fill(self.arcs, RawTable(["Tail", "Head", "Lower", "Upper"], arcs, []))
        self.notes.setPlainText(with_labels("\n".join(f"• {note}" for note in network.notes), _LABELS))
        size = f"{count(len(network.nodes), 'node')} and {count(len(network.arcs), 'arc')}"
        if network.root is None:
            self._say(f"{size}, with no clear root. Choose one under “Root”, or later on the canvas.", "warning")
        else:
            self._say(f"Ready to open: {size}, with the root {network.root}.", "good")
        self._settle("root" if network.root is None else "")

    def _refuse(self, error: InputError) -> None:
        # A road network's other files have errors of their own.
        other_file = Path(error.file).name if error.file not in ("", str(self._path)) else ""
        text = str(InputError(error.cause, place=error.place, file=other_file))
        self._say(sentence(with_labels(text, _LABELS)), "warning")
        self.arcs.setRowCount(0)
        self.notes.clear()
        self._settle(error.option if isinstance(error, ChoiceNeeded) else "")

    def _settle(self, asked: str) -> None:
        ready = self._contents is not None
        self._open_when_read &= ready
        self.progress.hide()
        self.open_button.setEnabled(ready)
        self.notes.setEnabled(ready)
        self.notes.setPlaceholderText("Nothing was merged, dropped or repaired." if ready else "")
        self.choices.point_at(asked)
        if asked and not self._touched:
            self.choices.fields[asked].setFocus()

    def _say(self, text: str, role: Role) -> None:
        self.message.setText(text)
        set_role(self.message, role)


def _attempt(path: Path, options: ImportOptions, control: JobControl) -> tuple[Preview, Contents | None]:
    found = preview(Source(path, options, control.stopped, lambda *report: control.report(report)))
    if isinstance(found.outcome, InputError):
        return found, None
    control.report(("Laying out", 1.0))
    return found, contents_of(found.outcome)


def _table(name: str) -> QTableWidget:
    table = QTableWidget()
    table.setAccessibleName(name)
    table.setWordWrap(False)
    table.setTabKeyNavigation(False)
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
    return table


def _fill(table: QTableWidget, sheet: RawTable) -> None:
    table.clear()
    table.setColumnCount(min(len(sheet.header), _COLUMNS_SHOWN))
    table.setRowCount(len(sheet.rows))
    table.setHorizontalHeaderLabels(sheet.header[:_COLUMNS_SHOWN])
    table.setVerticalHeaderLabels([re.sub(r"^\D*(\d+).*", r"\1", place, flags=re.DOTALL) for place in sheet.places])
    for row, cells in enumerate(sheet.rows):
        for column, cell in enumerate(cells[:_COLUMNS_SHOWN]):
            table.setItem(row, column, QTableWidgetItem(cell[:300]))
