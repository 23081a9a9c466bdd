"""One field for every import option."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QGroupBox, QHBoxLayout, QLabel, QWidget

from rspt_core.formats import FORMATS, ImportOptions
from rspt_core.formats.pipeline.decoding import COMMON_ENCODINGS
from rspt_core.formats.pipeline.options import IMPORT_FLAGS, as_text, flag
from rspt_core.formats.preview import Preview
from rspt_core.formats.tables.delimited import SEPARATORS
from rspt_gui.common.widgets import plain_label, plain_tip, sentence, set_role

_GROUPS = {
    "Columns": ("tail_column", "head_column", "lower_column", "upper_column", "cost_column", "time_column"),
    "Costs": ("spread", "default_cost", "percentiles", "cap", "links"),
    "Network": ("root", "direction", "dodag"),
    "File": ("input_format", "sheet", "encoding", "separator", "decimal", "header_row"),
}
# The fields that take any text, with what their lists suggest.
_SUGGESTED: dict[str, Sequence[str]] = {
    "root": (),
    "spread": ("0 %", "10 %", "20 %", "50 %"),
    "default_cost": ("1", "1-2", "1-3"),
    "percentiles": ("10-90", "25-75", "0-100"),
    "cap": ("4", "10", "100"),
    "encoding": COMMON_ENCODINGS,
    "separator": tuple(SEPARATORS),
    "header_row": ("0", "1", "2"),
}
_RIVALS = {
    "cost_column": ("lower_column", "upper_column"),
    "lower_column": ("cost_column",),
    "upper_column": ("cost_column",),
}
_AUTOMATIC = "Automatic"
_MOST_ROOTS_LISTED = 2000  # any other can be typed


class ImportField(QComboBox):
    """The input for one import option.

    Its value is the text that the option's flag takes, or "" to leave the choice to the file.
    """

    def __init__(self, name: str) -> None:
        super().__init__(editable=name in _SUGGESTED, minimumContentsLength=11)
        self.name = name
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setToolTip(plain_tip(f"{sentence(IMPORT_FLAGS[name].help)}\nOn the command line: {flag(name)}"))
        if line := self.lineEdit():
            self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            # Completion would turn a typed 1 into 10, and the node a into A.
            self.setCompleter(None)  # type: ignore[arg-type]
            line.setClearButtonEnabled(True)
        self.offer([*FORMATS] if name == "input_format" else _SUGGESTED.get(name, IMPORT_FLAGS[name].choices))

    @property
    def value(self) -> str:
        return self.currentText() if self.isEditable() or self.currentIndex() > 0 else ""

    def choose(self, value: str) -> None:
        if self.isEditable():
            self.setEditText(value)
            return
        listed = [self.itemText(index) for index in range(1, self.count())]
        if value and value not in listed:
            self.addItem(value)
        self.setCurrentIndex([*listed, value].index(value) + 1 if value else 0)

    def offer(self, values: Sequence[str]) -> None:
        """List these values, keeping the one that is chosen."""
        items = [*values] if self.isEditable() else [_AUTOMATIC, *values]
        first = int(not self.isEditable())
        if self.count() and items[first:] == [self.itemText(index) for index in range(first, self.count())]:
            return
        with QSignalBlocker(self):
            value = self.value
            self.clear()
            self.addItems(items)
            if self.isEditable():
                self.setCurrentIndex(-1)
            self.choose(value)

    def show_found(self, found: str) -> None:
        """Show the value found in the file, unless the user has chosen one."""
        text = f"Auto: {found}" if found and not self.value else _AUTOMATIC
        if line := self.lineEdit():
            line.setPlaceholderText(text)
        else:
            with QSignalBlocker(self):
                self.setItemText(0, text)


class ImportFields(QWidget):
    changed = Signal()

    def __init__(self, options: ImportOptions) -> None:
        super().__init__()
        self.fields = {name: ImportField(name) for name in IMPORT_FLAGS}
        self._labels: dict[str, QLabel] = {}
        self._forms: dict[str, QFormLayout] = {}
        self._applicable: Collection[str] = IMPORT_FLAGS
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for title, names in _GROUPS.items():
            box = QGroupBox(title)
            layout.addWidget(box, 1)
            form = self._forms[title] = QFormLayout(box, verticalSpacing=4)
            form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
            for name in names:
                self._labels[name] = plain_label(IMPORT_FLAGS[name].label)
                self._labels[name].setBuddy(self.fields[name])
                form.addRow(self._labels[name], self.fields[name])
        for name, value in options.given().items():
            self.fields[name].choose(as_text(value))
        for field in self.fields.values():
            field.show_found("")
            field.currentTextChanged.connect(self._edited)

    def options(self) -> ImportOptions:
        """The chosen options. Raises `InputError` while a field holds something that its option cannot take."""
        given: dict = {name: self.fields[name].value or None for name in self._applicable}
        return ImportOptions(**given)

    def keep_only(self, applicable: Collection[str]) -> None:
        self._applicable = applicable
        for title, names in _GROUPS.items():
            form = self._forms[title]
            for name in names:
                form.setRowVisible(self.fields[name], name in applicable)
            if box := form.parentWidget():
                box.setVisible(any(name in applicable for name in names))

    def show_found(self, found: Preview) -> None:
        titles = [found.top.title(column) for column in range(len(found.top.header) * found.is_table)]
        # Of two columns with one name, the second goes by its number.
        names = [title if titles.index(title) == column else str(column + 1) for column, title in enumerate(titles)]
        for name in _GROUPS["Columns"]:
            column = found.columns.get(name.removesuffix("_column"))
            self.fields[name].offer(names)
            self.fields[name].show_found("" if column is None else titles[column])
        self.fields["sheet"].offer(found.sheets)
        if found.nodes:
            self.fields["root"].offer(found.nodes[:_MOST_ROOTS_LISTED])
        root = None if isinstance(found.outcome, Exception) else found.outcome.network.root
        self.fields["root"].show_found(root or "")

    def point_at(self, asked: str) -> None:
        """Mark the field that a question is about, if any."""
        for name, label in self._labels.items():
            set_role(label, "warning" if name == asked else "")
            font = label.font()
            font.setBold(name == asked)
            label.setFont(font)

    def _edited(self) -> None:
        field = self.sender()
        if isinstance(field, ImportField) and field.value:
            for name in _RIVALS.get(field.name, ()):
                self.fields[name].choose("")
        self.changed.emit()
