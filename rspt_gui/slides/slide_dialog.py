"""The dialog in which a slide gets its words and its question."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from rspt_core.formats.pipeline.project import Slide
from rspt_core.support.wording import listing
from rspt_gui.common.style import MARGIN
from rspt_gui.common.widgets import make_wrapping_label, set_role
from rspt_gui.slides.pages import build_first_page, has_better_tree
from rspt_gui.slides.preview import PagePreview
from rspt_gui.tasks.job import Job

_PAUSE_MS = 150
_QUESTION_TITLES = {"node": "Which node is it?", "tree": "Build a better tree"}
_QUESTION_HINT = (
    "To ask for a node, select it before you add the slide. To ask for a better tree, show one that is not the "
    "best. To ask about Dijkstra's queue, start a playback."
)
_NO_BETTER_TREE = (
    "The solver finds no better tree than this one, so the class cannot be asked to build one. "
    "Show a worse tree first, for example with Teach ▸ Try your own tree."
)


class SlideDialog(QDialog):
    """Edits a slide's title, text, question, answer and notes, beside a preview of what the class sees first."""

    def __init__(self, slide: Slide, parent: QWidget, *, new: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add a slide" if new else "Edit the slide")
        self._slide = slide
        self.title = QLineEdit(slide.title)
        self.title.setMinimumWidth(340)
        self.title.selectAll()
        self.text = self._make_box(slide.text, "A line or two under the title")
        self.answer = self._make_box(slide.answer, "Takes the place of the text at the slide's last click")
        self.notes = self._make_box(slide.notes, "Only your own screen shows these")
        self.question = QComboBox()
        self.question.addItem("None", None)
        labels = {
            "node": f"Click a node (the answer is {listing(slide.view.selected or ['?'], 3)})",
            "queue": "Which node leaves the queue next?",
            "tree": "Build a better tree",
        }
        for kind in slide.view.list_questions():
            self.question.addItem(labels[kind], kind)
        self.question.setCurrentIndex(max(self.question.findData(slide.question), 0))
        self.preview = PagePreview("Preview")
        self.preview.setFixedSize(self.preview.sizeHint())
        self.hint = make_wrapping_label("muted")
        self.hint.setText(_QUESTION_HINT)
        self._check = Job(self)
        self.question.currentIndexChanged.connect(self._check_question)
        self._lay_out("Add slide" if new else "OK")
        pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        pause.timeout.connect(self._show_preview)
        for signal in (self.title.textChanged, self.text.textChanged, self.question.currentIndexChanged):
            signal.connect(lambda *_: pause.start())
        if new:
            self.question.currentIndexChanged.connect(self._suggest_title)
        self.finished.connect(pause.stop)
        self.finished.connect(self._clean_up)
        self._show_preview()

    @property
    def slide(self) -> Slide:
        """The slide as the fields now describe it."""
        text, answer, notes = (box.toPlainText().strip() for box in (self.text, self.answer, self.notes))
        title, question = self.title.text().strip(), self.question.currentData()
        return replace(self._slide, title=title, text=text, answer=answer, notes=notes, question=question)

    @property
    def checking(self) -> bool:
        """Whether the solver is still looking for an answer to the chosen question."""
        return self._check.busy

    def _make_box(self, text: str, hint: str) -> QPlainTextEdit:
        box = QPlainTextEdit(text, placeholderText=hint, tabChangesFocus=True)
        box.setFixedHeight(3 * self.fontMetrics().lineSpacing() + MARGIN)
        return box

    def _lay_out(self, accept: str) -> None:
        form, grid = QFormLayout(), QGridLayout(self)
        form.addRow("&Title", self.title)
        form.addRow("Te&xt", self.text)
        form.addRow("&Question", self.question)
        form.addRow("&Answer", self.answer)
        form.addRow("&Notes", self.notes)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText(accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        grid.setContentsMargins(MARGIN, MARGIN, MARGIN, MARGIN)
        grid.setSpacing(MARGIN)
        grid.addWidget(self.preview, 0, 0)
        grid.addLayout(form, 0, 1)
        grid.addWidget(self.hint, 1, 0)
        grid.addWidget(buttons, 1, 1)
        self.title.setFocus()

    def _check_question(self) -> None:
        """Look for a better tree when the class is to be asked for one."""
        self._check.abandon()
        if self.question.currentData() == "tree":
            view = self._slide.view
            self._check.run(lambda control: has_better_tree(view, control.stopped), self._withdraw_unless)

    def _withdraw_unless(self, answerable: bool) -> None:
        if not answerable:
            self.question.setCurrentIndex(0)
            self.hint.setText(_NO_BETTER_TREE)
            set_role(self.hint, "warning")

    def _suggest_title(self) -> None:
        """Replace the suggested title when a question is chosen, since it may name the answer."""
        if not self.title.isModified():
            self.title.setText(_QUESTION_TITLES.get(self.question.currentData(), self._slide.title))

    def _show_preview(self) -> None:
        self.preview.show_page(partial(build_first_page, self.slide))

    def _clean_up(self) -> None:
        for job in self.findChildren(Job):
            job.close()
        self.deleteLater()
