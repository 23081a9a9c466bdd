"""The start page: a new sketch, recent files, lessons and examples, each one click away."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from rspt_core import solve
from rspt_core.analysis.lessons import Lesson, load_lessons
from rspt_core.formats import ImportOptions, Project, load
from rspt_core.model.errors import ChoiceNeeded, RsptError
from rspt_core.support.wording import count
from rspt_gui.common.commands import Commands
from rspt_gui.common.paths import APPLICATION
from rspt_gui.common.style import GAP, MARGIN
from rspt_gui.common.widgets import make_plain_label
from rspt_gui.document.contents import project_to_snapshot
from rspt_gui.shell.files.known_files import list_examples, list_own_lessons, list_recent_files, load_example
from rspt_gui.shell.start_page.cards import CARD_GAP, Card, Shelf
from rspt_gui.shell.start_page.thumbnail import Thumbnail
from rspt_gui.tasks.job import Job, JobControl

_MOST_COLUMNS = 8
_NARROWEST_CARD, _WIDEST_CARD = 134, 216
_SIDE_MARGIN, _SHELF_GAP = 48, 22
_LARGEST_PREVIEWED_FILE = 2_000_000  # bytes; a larger one would keep the processor busy for seconds

Reader = Callable[[JobControl], Project]


class StartPage(QScrollArea):
    """Offers ways to begin. The files are read in a job, and their thumbnails appear one by one."""

    file_chosen = Signal(Path)
    lesson_chosen = Signal(object)  # a built-in `Lesson`, or the path of the user's own
    dismissed = Signal()  # the user wants the window's network back

    def __init__(self, commands: Commands) -> None:
        """Lay the page out. Its buttons and cards run the commands of the menus."""
        super().__init__(widgetResizable=True)
        self._commands = commands
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent, self.lessons, self.examples = Shelf("Recent", one_row=True), Shelf("Lessons"), Shelf("Examples")
        self.back_button, self.new_button = QPushButton("Back"), QPushButton("New sketch")
        self.open_button = QPushButton("Open a file…")
        self.new_button.setProperty("role", "primary")
        self.back_button.clicked.connect(self.dismissed)
        self.new_button.clicked.connect(commands["file.new"].trigger)
        self.open_button.clicked.connect(commands["file.open"].trigger)
        self.open_button.setToolTip("Or drop a file on this window")
        self._drop_hint = make_plain_label("Or drop a file here: a project, a table of links, a graph or a radio trace")
        self._drop_hint.setObjectName("dropHint")
        self._drop_hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._body = QWidget()
        self._column = QVBoxLayout(self._body)
        self._column.setSpacing(_SHELF_GAP)
        self._column.addStretch(1)
        self._column.addLayout(self._build_header())
        for part in (self._drop_hint, self.recent, self.lessons, self.examples):
            self._column.addWidget(part)
        self._column.addStretch(2)
        self.setWidget(self._body)
        self._bundled = self._fill_bundled_shelves()
        self._previewed: list[Card] = []
        self._job = Job(self)
        self._job.progressed.connect(self._show_thumbnails)

    def showEvent(self, event: QShowEvent) -> None:
        """List the recent files anew, and start to draw the thumbnails that are missing."""
        if event.spontaneous():
            return
        paths = [path for path in list_recent_files() if _read_file_size(path) is not None][:_MOST_COLUMNS]
        cards = [Card(path.name, _describe_age(path), str(path), "file-document-outline") for path in paths]
        for card, path in zip(cards, paths, strict=True):
            card.clicked.connect(partial(self._choose_file, path))
        self.recent.set_cards(cards)
        self._drop_hint.setVisible(not cards)
        own = self._fill_own_lessons()
        cards, paths = [*cards, *own], [*paths, *own.values()]
        self._arrange()
        missing = {card: read for card, read in self._bundled.items() if card.thumbnail is None}
        self._previewed = [*missing, *cards]
        readers: list[Reader] = [*missing.values(), *(partial(_read_recent, path) for path in paths)]
        self._job.run(partial(_make_thumbnails, readers, len(missing)), lambda _: None)

    def hideEvent(self, event: QHideEvent) -> None:
        """Stop reading files for thumbnails that nobody would see."""
        if not event.spontaneous():
            self._job.abandon()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Fit as many columns as there is room for."""
        super().resizeEvent(event)
        self._arrange()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Go back on Esc, and press the focused button on Enter."""
        focused = self.focusWidget()
        if event.key() == Qt.Key.Key_Escape:
            self.dismissed.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            (focused if isinstance(focused, QPushButton) else self.new_button).click()
        else:
            super().keyPressEvent(event)

    def _build_header(self) -> QHBoxLayout:
        words, header = QVBoxLayout(), QHBoxLayout()
        words.setSpacing(0)
        words.addWidget(make_plain_label(APPLICATION, "title"))
        words.addWidget(make_plain_label("Routing trees that hold up when link costs vary", "subtitle"))
        header.setSpacing(GAP)
        header.addLayout(words, 1)
        for button in (self.back_button, self.new_button, self.open_button):
            button.setObjectName("large")
            header.addWidget(button)
        return header

    def _fill_bundled_shelves(self) -> dict[Card, Reader]:
        """Make the cards of the lessons and examples, and return how to read the network of each."""
        lesson_cards: dict[Card, Reader] = {}
        for lesson in load_lessons():
            card = Card(lesson.title, f"Lesson {lesson.number}", "Go through its slides")
            card.clicked.connect(partial(self._choose_lesson, lesson))
            lesson_cards[card] = partial(_read_lesson, lesson)
        example_cards: dict[Card, Reader] = {}
        for number, path in enumerate(list_examples(), 1):
            command_id = f"file.example.{number}"
            example_cards[self._make_command_card(command_id, self._commands.row(command_id).label)] = partial(
                _read_example, path
            )
        generate = self._make_command_card("file.generate", "Random network", "Make your own", "dice-multiple-outline")
        self.lessons.set_cards([*lesson_cards])
        self.examples.set_cards([*example_cards, generate])
        return lesson_cards | example_cards

    def _fill_own_lessons(self) -> dict[Card, Path]:
        """Make a card for each of the user's own lessons that still exists, and return their files."""
        paths = [path for path in list_own_lessons() if _read_file_size(path) is not None]
        cards = {Card(path.stem, "Your own", str(path), "presentation"): path for path in paths}
        for card, path in cards.items():
            card.clicked.connect(partial(self._choose_lesson, path))
        self.lessons.set_cards([*self.lessons.cards[: len(load_lessons())], *cards])
        return cards

    def _choose_lesson(self, lesson: Lesson | Path, _checked: bool = False) -> None:
        self.lesson_chosen.emit(lesson)

    def _make_command_card(self, command_id: str, title: str, note: str = "", icon_name: str = "") -> Card:
        card = Card(title, note, self._commands.row(command_id).tip, icon_name)
        card.clicked.connect(self._commands[command_id].trigger)
        return card

    def _choose_file(self, path: Path, _checked: bool = False) -> None:
        self.file_chosen.emit(path)

    def _arrange(self) -> None:
        room = self.width() - 2 * _SIDE_MARGIN + CARD_GAP
        columns = min(max(room // (_NARROWEST_CARD + CARD_GAP), 1), _MOST_COLUMNS)
        card_width = min(room // columns - CARD_GAP, _WIDEST_CARD)
        margin = (self.width() - columns * (card_width + CARD_GAP) + CARD_GAP) // 2
        scroll_bar = self.width() - self.viewport().width()
        self._column.setContentsMargins(margin, GAP, margin - scroll_bar, MARGIN)
        for shelf in (self.recent, self.lessons, self.examples):
            shelf.arrange(columns, card_width)

    def _show_thumbnails(self, reports: list[tuple[int, Thumbnail]]) -> None:
        for place, thumbnail in reports:
            card = self._previewed[place]
            card.thumbnail = thumbnail
            card.note = card.note or count(len(thumbnail.xy), "node")
            card.update()


def _make_thumbnails(readers: Sequence[Reader], bundled: int, control: JobControl) -> None:
    """Report (place, thumbnail) for each network that can be read. The first `bundled` ones get their midpoint tree.

    The trees come last, since just after installing they may have to wait for the compiler.
    """
    unsolved = []
    for place, read in enumerate(readers):
        if control.stopped():
            return
        try:
            project = read(control)
            contents = project_to_snapshot(project)
        except RsptError:
            continue  # the card keeps its icon; opening the file says what is wrong, or asks
        kept = [run.result for run in contents.runs if contents.sketch.structure.owns(run.problem)]
        control.report((place, Thumbnail.of(contents, kept[-1] if kept else None)))
        if place < bundled and not kept:
            unsolved.append((place, project, contents))
    for place, project, contents in unsolved:
        if not control.stopped():
            control.report((place, Thumbnail.of(contents, solve(project.network, "am", stop=control.stopped))))


def _read_lesson(lesson: Lesson, _control: JobControl) -> Project:
    return lesson.project


def _read_example(path: Path, _control: JobControl) -> Project:
    return load_example(path)


def _read_recent(path: Path, control: JobControl) -> Project:
    if (_read_file_size(path) or 0) > _LARGEST_PREVIEWED_FILE:
        raise RsptError("the file is too large for a thumbnail")
    try:
        return load(path, stop=control.stopped, keep_uncosted=True)
    except ChoiceNeeded:
        # A trace asks for the root of its DODAG. Its links can be drawn without one.
        return load(path, ImportOptions(dodag="none"), stop=control.stopped)


def _read_file_size(path: Path) -> int | None:
    """Return a file's size, or None if it is gone."""
    try:
        return path.stat().st_size if path.is_file() else None
    except (OSError, ValueError):
        return None


def _describe_age(path: Path) -> str:
    """Say when a file was last changed: "Today", "Yesterday", a weekday, or a date."""
    try:
        day = date.fromtimestamp(path.stat().st_mtime)
    except (OSError, ValueError, OverflowError):
        return ""
    days_ago = (date.today() - day).days
    if days_ago in (0, 1):
        return "Yesterday" if days_ago else "Today"
    return f"{day:%A}" if 1 < days_ago < 7 else f"{day.day} {day:%b %Y}"
