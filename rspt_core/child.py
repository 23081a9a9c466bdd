"""Child processes for work that cannot be interrupted from inside: they are simply killed."""

import os
import subprocess
import sys
import threading
from pathlib import Path


def start_child(module: str, **environment: str) -> subprocess.Popen[bytes]:
    """Run `module.main()` in a new interpreter, with pipes to its standard input and output."""
    home = str(Path(__file__).parent.parent)
    code = f"import sys; sys.path.append({home!r}); import {module}; {module}.main()"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | environment,
        # Ctrl-C is for the parent alone, which still wants the best tree.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def exit_with_parent() -> None:
    """In a child: end as soon as the parent's pipe closes, even if the parent was killed."""

    def watch() -> None:
        while os.read(0, 4096):
            pass
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
