"""The table of one ranking."""

from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from rspt_core.analysis.compare import format_change
from rspt_core.analysis.what_if import Ranking, WhatIfRow, rank_rows
from rspt_core.model.measure import Measure
from rspt_core.model.result import describe_quality
from rspt_core.support.wording import listing
from rspt_gui.common.widgets import escape_tip

_Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()
_Role = Qt.ItemDataRole
_COLUMNS: dict[Ranking, tuple[str, ...]] = {
    "failures": ("Node", "Relays", "Cuts off", "Path cost", "Regret"),
    "links": ("Link", "Regret", "Path cost"),
    "roots": ("Node", "Joins", "Path cost", "Regret"),
}
_TIPS = {
    "Relays": "For how many other nodes it relays in the present tree",
    "Cuts off": "How many other nodes would have no way to a root",
    "Joins": "How many nodes would be reached that are not now",
    "Path cost": "The change in what all paths cost at typical costs, over the nodes that both trees serve",
    "Regret": "The change in {score}, over the nodes that both trees serve. ≈ marks a tree with no proof",
}


class RankingModel(QAbstractTableModel):
    """Holds the solved cases, with the worst failure or the greatest gain first."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rows: list[WhatIfRow] = []
        self.relayed: Mapping[str, int] = {}
        self.titles = _COLUMNS["failures"]

    def show(self, ranking: Ranking, rows: Iterable[WhatIfRow], relayed: Mapping[str, int]) -> None:
        """Replace the rows. `relayed` is each node's load in the present tree."""
        self.beginResetModel()
        self.relayed = relayed
        self.titles, self.rows = _COLUMNS[ranking], rank_rows(rows)
        self.endResetModel()

    def rowCount(self, parent: _Index = _TOP) -> int:
        """Return the number of cases."""
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _TOP) -> int:
        """Return the number of columns."""
        return 0 if parent.isValid() else len(self.titles)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        """Return a cell's text, tooltip or alignment."""
        row, title = self.rows[index.row()], self.titles[index.column()]
        if role == _Role.DisplayRole:
            return self._format_cell(row, title, 4)
        if role == _Role.ToolTipRole:
            names = {"Cuts off": row.cut_off, "Joins": row.joined}.get(title)
            if not row.has_figures and title in ("Path cost", "Regret"):
                return escape_tip(row.no_tree.capitalize() or "The target would be cut off")
            doubt = f"\n{describe_quality(row.result)}" if title == "Regret" and row.result.status != "optimal" else ""
            return escape_tip(listing(names, 20) if names else self._format_cell(row, title, 12) + doubt)
        return _choose_alignment(index.column()) if role == _Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        """Return a column's title, tooltip or alignment."""
        if orientation != Qt.Orientation.Horizontal or section >= len(self.titles):
            return None
        if role not in (_Role.DisplayRole, _Role.ToolTipRole):
            return _choose_alignment(section) if role == _Role.TextAlignmentRole else None
        title, measure = self.titles[section], self.rows[0].result.measure if self.rows else Measure()
        if role == _Role.ToolTipRole:
            return escape_tip(_TIPS.get(title, "").format(score=measure.full_name))
        return measure.column_title if title == "Regret" else title

    def _format_cell(self, row: WhatIfRow, title: str, digits: int) -> str:
        match title:
            case "Relays":
                return str(self.relayed.get(row.case.node, 0))
            case "Cuts off" | "Joins":
                return str(len(row.cut_off if title == "Cuts off" else row.joined))
            case "Regret" if row.no_tree:
                return "no tree"
            case "Path cost" | "Regret" if not row.has_figures:
                return "–"
            case "Path cost":
                return format_change(row.added_path_cost, digits)
            case "Regret":
                return ("" if row.proven else "≈ ") + format_change(row.added_regret, digits)
        return row.case.label


def _choose_alignment(column: int) -> Qt.AlignmentFlag:
    return (Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft) | Qt.AlignmentFlag.AlignVCenter
