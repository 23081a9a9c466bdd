"""Start-up: sets the process up, opens the first windows, and runs the event loop."""

import signal
import sys
from pathlib import Path

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from rspt_core.formats import ImportOptions
from rspt_core.kernels.runtime import compile_in_background
from rspt_core.version import VERSION
from rspt_gui.app.error_handler import ErrorHandler
from rspt_gui.common.appearance import follow_system
from rspt_gui.common.paths import APPLICATION, resource
from rspt_gui.shell.files.known_files import examples, recent_files
from rspt_gui.shell.files.recovery import abandoned_work
from rspt_gui.shell.window import Window
from rspt_gui.tasks.interpreter import share_interpreter


def run(path: Path | None, options: ImportOptions, algorithm: str | None, time_limit: float | None) -> int:
    application = QApplication(sys.argv[:1])
    set_up(application)
    ErrorHandler(application).install()
    # Python would raise KeyboardInterrupt inside some slot. Unsaved work comes back, as after any kill.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    recovered = abandoned_work()
    for work in recovered:
        Window.opened().files.recover(work)
    if path:
        window = Window.opened()
        window.solve_bar.choose(algorithm or window.solve_bar.algorithm)
        window.solve_bar.options.time_limit.setValue(time_limit or 0)
        window.files.open(path, options, window.solve_bar.solve if algorithm else None)
    elif not recovered:
        window = Window.opened()
        if not recent_files():
            window.files.open_example(examples()[0])
    compile_in_background()
    return application.exec()


def set_up(application: QApplication) -> None:
    application.setApplicationName(APPLICATION)
    application.setApplicationVersion(VERSION)
    application.setWindowIcon(QIcon(str(resource("icons/rspt-studio.svg"))))
    follow_system()
    share_interpreter(application)
