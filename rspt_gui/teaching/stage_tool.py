"""A canvas tool that also holds the stage: both begin and end together."""

from PySide6.QtGui import QAction

from rspt_gui.canvas.tools import Tool
from rspt_gui.teaching.stage import Plan, Stage


class StageTool(Tool):
    """`action` is checked while the tool is in use."""

    action: QAction

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage.canvas)
        self.stage = stage
        self.document = stage.document
        stage.canvas.tool_changed.connect(self._follow_tool)

    def begin(self) -> None:
        """Called before the first `plan`."""

    def plan(self) -> Plan | None:
        raise NotImplementedError

    def leave(self) -> None:
        self.action.setChecked(False)
        if self.canvas.tool is self:
            self.canvas.use(None)

    def toggle(self, wanted: bool) -> None:
        if wanted:
            self.stage.clear()
            self.canvas.use(self)
            self.canvas.setFocus()
            self.begin()
            self.stage.show(self)
        else:
            self.stage.release(self)

    def _follow_tool(self) -> None:
        if self.canvas.tool is not self:
            self.stage.release(self)
