"""Start-up: sets the process up, opens the first windows, and runs the event loop."""

import signal
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from rspt_core.formats import ImportOptions
from rspt_core.kernels.runtime import compile_in_background, stop_deferring
from rspt_core.version import VERSION
from rspt_gui.app.error_handler import ErrorHandler
from rspt_gui.common.appearance import follow_system
from rspt_gui.common.option_fields import set_value
from rspt_gui.common.paths import APPLICATION, find_resource
from rspt_gui.shell.files.open_files import OpenFile, is_open_in_other_process, is_same_path, raise_in_other_process
from rspt_gui.shell.files.recovery import find_abandoned_work
from rspt_gui.shell.window import Window
from rspt_gui.tasks.interpreter import share_interpreter

_COMPILER_DELAY_MS = 200  # the window is painted first


class SolverChoice(NamedTuple):
    """What the command line says about solving. With an algorithm, the file is solved as soon as it is open."""

    algorithm: str | None = None
    time_limit: float | None = None
    options: Mapping[str, Any] = {}


class Application(QApplication):
    """The Qt application, which also opens the files that macOS hands over."""

    def event(self, event: QEvent) -> bool:
        """Open a file that was double-clicked on macOS, which sends an event and not an argument."""
        if isinstance(event, QFileOpenEvent) and event.file():
            open_document(Path(event.file()))
            return True
        return super().event(event)


def open_document(path: Path) -> None:
    """Open a file in the window that has it already, or in an unused window, or else in a new one."""
    windows = [window for window in QApplication.topLevelWidgets() if isinstance(window, Window) and window.isVisible()]
    if holder := OpenFile.find(path):
        holder.bring_forward()
        return
    unused = (w for w in windows if not (w.document.modified or w.document.path or w.document.source or w.tasks.busy))
    (next(unused, None) or Window.opened()).files.open(path)


def run(path: Path | None, options: ImportOptions, choice: SolverChoice, *, present: bool = False) -> int:
    """Open the first windows and run the event loop. Return the exit code."""
    application = Application(sys.argv[:1])
    set_up(application)
    ErrorHandler(application).install()
    # Python would raise KeyboardInterrupt inside some slot. Unsaved work comes back, as after any kill.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if not open_first_windows(path, options, choice, present=present):
        print(f"{path} is already open in another window.", file=sys.stderr)
        return 0
    stop_deferring()  # or the kernels might be loaded later by the window's own thread, which would stall
    QTimer.singleShot(_COMPILER_DELAY_MS, compile_in_background)
    return application.exec()


def open_first_windows(
    path: Path | None, options: ImportOptions, choice: SolverChoice, *, present: bool = False
) -> bool:
    """Open a window for each piece of recovered work, and one for the file unless it is among them.

    With `present`, the file's slides start at once.
    Return False if no window is needed, because another process has the file open and has raised its window.
    """
    recovered = []
    for work in find_abandoned_work():
        recovered.append(Window.opened())
        recovered[-1].files.recover(work)
    if path is None:
        for window in recovered or [Window.opened()]:
            _preset(window, choice)
            if not recovered:
                window.pages.show_start_page()
        return True
    for window in recovered:
        window.tasks.wait()  # wait until the load shows which file the recovered work belongs to
    as_saved, algorithm = options.is_empty, choice.algorithm
    if as_saved and not algorithm and is_open_in_other_process(path) and raise_in_other_process(path):
        return bool(recovered)
    holder = next((window for window in recovered if as_saved and is_same_path(window.document.path, path)), None)
    window = holder or Window.opened()
    _preset(window, choice)
    then = window.solve_bar.solve if algorithm else window.commands["teach.present"].trigger if present else None
    if holder is None:
        window.files.open(path, options, then)
    else:
        window.open_file.bring_forward()
        if then:
            then()
    return True


def _preset(window: Window, choice: SolverChoice) -> None:
    """Put the algorithm, its options and the time limit into a window's toolbar."""
    bar = window.solve_bar
    bar.choose(choice.algorithm or bar.algorithm)
    bar.options.time_limit.setValue(choice.time_limit or 0)
    for option, field in bar.options.fields.items():
        if option.name in choice.options:
            set_value(field, choice.options[option.name])


def set_up(application: QApplication) -> None:
    """Give the application its name, icon and theme, and prepare it for work in other threads."""
    application.setApplicationName(APPLICATION)
    application.setDesktopFileName("rspt-studio")  # by which Wayland finds the icon
    application.setApplicationVersion(VERSION)
    application.setWindowIcon(QIcon(str(find_resource("icons/rspt-studio.svg"))))
    follow_system()
    share_interpreter(application)
