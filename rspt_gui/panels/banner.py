"""A strip above the canvas for what must be read but need not be answered at once."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QHBoxLayout, QMessageBox, QPushButton, QToolButton

from rspt_gui.common.widgets import icon, message_box, plain_label

_MOST_SHOWN = 3
_LONGEST_LINE = 220


class Banner(QFrame):
    """Shows notes until they are dismissed, and above them a question until it is answered."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.label = plain_label(wrap=True)
        self._notes: Sequence[str] = ()
        self._question = ""
        self._more = QPushButton("Show all")
        self._more.clicked.connect(self._show_all)
        self._dismiss = QToolButton(autoRaise=True)
        self._dismiss.setIcon(icon("close"))
        self._dismiss.setToolTip("Dismiss")
        self._dismiss.setAccessibleName("Dismiss")
        self._dismiss.clicked.connect(self.dismiss)
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 4, 6, 4)
        row.addWidget(self.label, 1)
        row.addWidget(self._more)
        row.addWidget(self._dismiss)
        self.hide()

    def tell(self, notes: Sequence[str]) -> None:
        self._notes = notes
        self._show()

    def dismiss(self) -> None:
        self.tell(())

    def ask(self, question: str) -> None:
        """Show a question, or remove it if the text is empty."""
        if question != self._question:
            self._question = question
            self._show()

    def _show(self) -> None:
        shown = [
            note[: _LONGEST_LINE - 1] + "…" if note[_LONGEST_LINE:] else note for note in self._notes[:_MOST_SHOWN]
        ]
        self.label.setText("\n".join(filter(None, [self._question, *shown])))
        self._more.setText(f"Show all {len(self._notes)}" if len(self._notes) > len(shown) else "Show all")
        self._more.setVisible(shown != list(self._notes))
        self._dismiss.setVisible(bool(self._notes))
        self.setVisible(bool(self.label.text()))

    def _show_all(self) -> None:
        message_box(self, "Notes", "\n\n".join(self._notes), QMessageBox.Icon.Information).open()
