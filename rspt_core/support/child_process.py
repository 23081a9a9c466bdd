"""Child processes for work that cannot be interrupted from inside: they are simply killed."""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Generator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

CHILD_FLAG = "--child"  # the ready-made program has no `python -c`, and takes this before a module's name


def start_child(module: str, **environment: str) -> subprocess.Popen[bytes]:
    """Run `module.main()` in a new interpreter, with pipes to its standard input and output."""
    return subprocess.Popen(
        _command(module),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | environment,
        # Ctrl-C is for the parent alone, which still wants the best tree.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _command(module: str) -> list[str]:
    if getattr(sys, "frozen", False):
        # On Windows, rspt-gui has no console and so no standard streams.
        return [str(Path(sys.executable).with_stem("rspt")), CHILD_FLAG, module]
    home = str(Path(__file__).parents[2])
    return [sys.executable, "-P", "-c", f"import sys; sys.path.append({home!a}); import {module}; {module}.main()"]


def ask_child(module: str, question: Any, while_waiting: Callable[[], None]) -> Generator[Any, None, None]:
    """Pickle the question to a new child and yield what it pickles back. `while_waiting` may raise to kill it."""
    child = start_child(module)
    answers: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def converse() -> None:
        assert child.stdin and child.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError), child:
            pickle.dump(question, child.stdin)
            child.stdin.flush()
            while True:
                answers.put(pickle.load(child.stdout))
        answers.put(child)

    threading.Thread(target=converse, daemon=True).start()
    try:
        while True:
            while_waiting()
            with suppress(queue.Empty):
                if (answer := answers.get(timeout=0.02)) is child:
                    return
                yield answer
    finally:
        child.kill()


def pipe_from_parent() -> IO[bytes]:
    """In a child: the standard input, moved to where no library finds it.

    On Windows a DLL that is being loaded looks at the standard input, and hangs while another thread is reading it.
    """
    pipe = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def exit_with_parent() -> None:
    """In a child: end as soon as the parent's pipe closes, even if the parent was killed."""
    pipe = pipe_from_parent()

    def watch() -> None:
        while os.read(pipe.fileno(), 4096):
            pass
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
