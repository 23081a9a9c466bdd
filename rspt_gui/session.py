"""One run of the program: sets the process up, opens the first windows, and runs the event loop."""

import signal
import sys
from pathlib import Path

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from rspt_core.formats import ImportOptions
from rspt_core.kernels.runtime import compile_in_background
from rspt_core.version import VERSION
from rspt_gui.appearance import follow_system
from rspt_gui.document.recovery import abandoned_work
from rspt_gui.faults import FaultHandler
from rspt_gui.files import examples, recent_files
from rspt_gui.places import APPLICATION, resource
from rspt_gui.threads import share_interpreter
from rspt_gui.window import Window


def run(path: Path | None, options: ImportOptions, algorithm: str | None, time_limit: float | None) -> int:
    application = QApplication(sys.argv[:1])
    set_up(application)
    FaultHandler(application).install()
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
