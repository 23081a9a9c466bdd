"""The commands on the undo stack."""

import weakref
from dataclasses import replace
from typing import Protocol

from PySide6.QtGui import QUndoCommand

from rspt_core.support.wording import count
from rspt_gui.document.contents import Run
from rspt_gui.document.editing.edits import Edit
from rspt_gui.document.editing.steps import EditStep, FitRules, apply_all
from rspt_gui.document.selection import Selection
from rspt_gui.document.sketch import Sketch
from rspt_gui.document.structure import Structure


class Editable(Protocol):
    """What the commands need of the document."""

    sketch: Sketch
    selection: Selection
    runs: tuple[Run, ...]

    def set_sketch(self, sketch: Sketch, selection: Selection) -> None: ...

    def set_runs(self, runs: tuple[Run, ...]) -> None: ...


class EditCommand(QUndoCommand):
    """Does and undoes an edit, and restores the selection with it. It keeps only the steps for its next move."""

    def __init__(self, document: Editable, edit: Edit) -> None:
        super().__init__(edit.name)
        self._document = document
        self._steps: list[EditStep] = [*edit.steps, FitRules()]
        self._repeats = edit.repeats
        self._before = document.selection
        self._after = document.selection if edit.selection is None else edit.selection
        self._left: weakref.ref[Structure] | None = None

    def redo(self) -> None:
        self._move(self._after)

    def undo(self) -> None:
        self._move(self._before)

    def _move(self, selection: Selection) -> None:
        """If a run still holds the structure that the last move left, it is used again, with its caches."""
        present = self._document.sketch
        sketch, self._steps = apply_all(self._steps, present)
        if sketch.structure is not present.structure:
            sketch = replace(sketch, structure=(self._left and self._left()) or sketch.structure)
            self._left = weakref.ref(present.structure)
        self._document.set_sketch(sketch, selection)

    def id(self) -> int:
        return 1 if self._repeats else -1

    def mergeWith(self, later: QUndoCommand) -> bool:
        """Join repeated nudges into one. Undo steps hold absolute positions, so the first undoes them all."""
        return isinstance(later, EditCommand) and later._before == self._after


class DropRuns(QUndoCommand):
    def __init__(self, document: Editable, runs: list[Run]) -> None:
        super().__init__(f"Remove {count(len(runs), 'run')}")
        self._document = document
        self._dropped = sorted(((document.runs.index(run), run) for run in runs), key=lambda index: index[0])

    def redo(self) -> None:
        dropped = [run for _, run in self._dropped]
        self._document.set_runs(tuple(run for run in self._document.runs if run not in dropped))

    def undo(self) -> None:
        runs = list(self._document.runs)
        for index, run in self._dropped:
            runs.insert(index, run)
        self._document.set_runs(tuple(runs))
