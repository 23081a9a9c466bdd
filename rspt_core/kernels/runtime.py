"""Runs each kernel as plain Python or compiled, so that a network of modest size never waits for numba.

A child process compiles into a cache: that keeps the window responsive, and it can be killed at exit.
Loading the kernels from that cache takes longer than a small solve, so small networks begin in plain Python anyway.
A kernel must give the same numbers either way, since the moment of the switch depends on the clock.
Kernels allocate nothing, which lets numba leave out reference counting.
"""

import atexit
import hashlib
import logging
import os
import pkgutil
import shutil
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, wraps
from pathlib import Path
from typing import Any, Literal, ParamSpec, TypeVar, get_args

import platformdirs
import psutil

from rspt_core.model import arrays
from rspt_core.support.child_process import ChildProcess

KernelGroup = Literal["paths", "acyclic", "scenarios", "cyclic"]
P = ParamSpec("P")
R = TypeVar("R")

COMPILING = "Compiling the solver for this computer; this happens only once."

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())  # a Python caller sees the warning only after setting up logging
_unregistered: list[Callable[..., Any]] = []
_enabled: set[KernelGroup] = set()
_requested: set[KernelGroup] = set()
_deferred: set[KernelGroup] = set()  # in the cache, but not yet worth loading
_lock = threading.RLock()
# What is left of the CPU time that deferred kernels may spend as plain Python. It starts at about the cost of loading,
# so a process never pays much more than twice what the better choice would have cost.
_plain_seconds_left = 0.35


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function that kernels call."""
    _unregistered.append(function)
    return function


def kernel(group: KernelGroup) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Mark a function that Python calls. It runs compiled, without the GIL, once its group is enabled."""

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        @wraps(function)
        def dispatch(*args: P.args, **kwargs: P.kwargs) -> R:
            if group in _requested and is_cached(group):
                enable(group)
            if group in _deferred and _plain_seconds_left <= 0:
                enable(group)
            if group not in _enabled:
                return _run_plain(function, *args, **kwargs)
            with _lock:
                compiled: Callable[P, R] = _compiled(function)
            return compiled(*args, **kwargs)

        return dispatch

    return decorate


def _run_plain(function: Callable[P, R], /, *args: P.args, **kwargs: P.kwargs) -> R:
    """Call a kernel as plain Python, and count its time."""
    global _plain_seconds_left
    started = time.thread_time()
    try:
        return function(*args, **kwargs)
    finally:
        _plain_seconds_left -= time.thread_time() - started


def enable(group: KernelGroup) -> None:
    """Run the group compiled from now on; whatever the cache lacks is compiled in this process on first use."""
    if group not in _enabled:
        _log.info("The kernels of the group %r now run compiled", group)
    _enabled.add(group)
    _requested.discard(group)
    _deferred.discard(group)


def stop_deferring() -> None:
    """Load kernels as soon as a run asks for them. This suits a program that stays open for many runs."""
    global _plain_seconds_left
    _plain_seconds_left = 0


def is_cached(group: KernelGroup) -> bool:
    """Return whether the group's compiled code is in the cache."""
    return marker(group).exists()


def marker(group: KernelGroup) -> Path:
    """Return the path of the file whose presence says that the group is compiled."""
    return cache_folder() / f"{group}.ready"


def compile_in_background() -> None:
    """Start filling the cache, if it is not full. Returns at once."""
    if not all(map(is_cached, get_args(KernelGroup))):
        _keep_compiling()


def request(group: KernelGroup, *, defer: bool = False) -> bool:
    """Ask for the group to be compiled, without waiting, and return whether it is ready now.

    Its kernels run as plain Python until it is. With `defer`, they also do so until that has cost this process as much
    as loading them would. Once numba is loaded for one group, the others are cheap and are not deferred.
    """
    if group in _enabled or is_cached(group):
        if defer and not _enabled:
            _deferred.add(group)
        else:
            for ready in (group, *_deferred):
                enable(ready)
        return True
    _requested.add(group)
    with suppress(OSError):
        marker(group).with_suffix(".wanted").touch()
    _keep_compiling()
    return False


def require(group: KernelGroup, while_waiting: Callable[[], None] = lambda: None) -> None:
    """Enable the group, waiting for the compiler if need be. `while_waiting` may raise to give up.

    A wait is logged as `COMPILING`, at the level WARNING.
    """
    if not request(group):
        _log.warning(COMPILING)
        while not is_cached(group) and _keep_compiling():
            while_waiting()
            time.sleep(0.05)
        enable(group)


def is_running_plain() -> bool:
    """Return whether some kernels that a run has asked for still run as plain Python."""
    return bool(_requested)


def groups_to_compile() -> Iterator[KernelGroup]:
    """Yield each group that the cache lacks, beginning with those that a run has asked for."""
    while missing := [group for group in get_args(KernelGroup) if not is_cached(group)]:
        yield min(missing, key=lambda group: group != "paths" and not marker(group).with_suffix(".wanted").exists())


def _keep_compiling() -> bool:
    """Start the compiling process unless this or another program has one. Return False if ours has ended."""
    pid_file = cache_folder() / "compiler"
    with _lock:
        if not _compiler.cache_info().currsize:
            with suppress(OSError, ValueError, psutil.Error):
                pid, started = pid_file.read_text().split()
                other = psutil.Process(int(pid))
                if other.create_time() == float(started) and other.status() != psutil.STATUS_ZOMBIE:
                    return True
            with suppress(OSError, psutil.Error):
                pid_file.write_text(f"{_compiler().pid} {psutil.Process(_compiler().pid).create_time()}")
        return _compiler().is_alive


@cache
def cache_folder() -> Path:
    """Return a writable cache folder for this version of the kernels.

    Its name depends on all their source files, because numba would miss an edit to a helper in another file.
    """
    import importlib.metadata  # slow, and not needed before the window appears

    digest = hashlib.sha256(f"{__file__} {sys.version} {importlib.metadata.version('numba')}".encode())
    for source in sorted([*Path(__file__).parent.rglob("*.py"), Path(arrays.__file__)]):
        digest.update(source.read_bytes())
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("rspt-studio", appauthor=False)
    folder = Path(base) / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        _log.info("The cache folder cannot be written, so the kernels are compiled anew: %s", error)
        folder = Path(tempfile.mkdtemp(prefix="rspt-")) / folder.name
        folder.mkdir()
        atexit.register(shutil.rmtree, folder.parent, ignore_errors=True)
    return folder


@cache
def _compiler() -> ChildProcess:
    process = ChildProcess(_import_and_call, NUMBA_CACHE_DIR=str(cache_folder().parent))
    process.start_call("rspt_core.solvers.warm_up:fill_cache")  # by name, since the solvers import the kernels
    atexit.register(process.kill)
    _log.info("Process %d compiles the kernels into %s", process.pid, cache_folder())
    return process


def _import_and_call(name: str) -> None:
    """Call the named function in the compiling process, and then end that process, since others watch for its end."""
    try:
        pkgutil.resolve_name(name)()
    except Exception:
        traceback.print_exc()
    sys.exit()


@cache
def _compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Wrap the function with numba, which compiles it or loads it from the cache at its first call."""
    from rspt_core.kernels import compiler

    while _unregistered:
        compiler.register_helper(_unregistered.pop())
    compiled: Callable[P, R] = compiler.wrap_kernel(function, cache_folder())
    return compiled
