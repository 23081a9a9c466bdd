"""Keeps a copy of unsaved work on disk. A copy whose lock has no living owner was left by a crash."""

import json
import threading
import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from rspt_core.formats import FORMATS, dumps, format_of, loads
from rspt_core.formats.pipeline.atomic import write_atomically
from rspt_core.model.errors import InputError
from rspt_gui.common.paths import state_folder
from rspt_gui.document.contents import Contents, contents_of, project_of
from rspt_gui.document.document import Document
from rspt_gui.tasks.job import Job, JobControl

_DELAY_MS = 300
_ARCS_PER_MS = 25  # a large network takes long to write, so it is written less often
_SUFFIX = ".unsaved"


class RecoveredWork(NamedTuple):
    contents: Contents
    title: str
    path: Path | None
    source: Path | None


class RecoveryCopy:
    """One window's unsaved work on disk: a line of JSON with its title and files, then a `.rspt` file's text."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # only a dead owner frees it, not age

    def claim(self) -> bool:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        lock = self._lock
        # Qt trusts a lock that bears another host name, as after a laptop has changed networks. But the system lets a
        # lock be removed only if no living process holds it open.
        return lock.isLocked() or lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))

    def release(self) -> None:
        with suppress(OSError):
            self.path.unlink()
        self._lock.unlock()

    def set_aside(self) -> Path:
        """Keep a copy that cannot be read, where it will not be offered again."""
        with suppress(OSError):
            self.path = self.path.rename(self.path.with_suffix(".damaged"))
        self._lock.unlock()
        return self.path

    def read(self) -> RecoveredWork:
        try:
            head, _, body = self.path.read_text(encoding="utf-8").partition("\n")
            title, path, source = [*json.loads(head), ""][:3]  # older copies name no source
        except (OSError, ValueError, TypeError):
            raise InputError("the copy of the unsaved work is damaged") from None
        own, imported = (Path(str(name)) if name else None for name in (path, source))
        if own and not imported and format_of(own) is not FORMATS["rspt"]:
            imported = own
        return RecoveredWork(contents_of(loads(body)), str(title), own, imported)


def abandoned_work() -> list[RecoveryCopy]:
    """The copies left by a crash. Each is locked, so that no other process recovers it too."""
    copies = map(RecoveryCopy, sorted(_folder().glob(f"*{_SUFFIX}")))
    return [stored for stored in copies if stored.claim() and stored.path.exists()]


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._stored = RecoveryCopy(_folder() / f"{uuid.uuid4().hex}{_SUFFIX}")
        self._writing = threading.Lock()
        self._job = Job(self)
        self._job.failed.connect(self._report)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._copy)
        for signal in (document.changed, document.runs_changed, document.file_changed):
            signal.connect(self._plan)

    def adopt(self, stored: RecoveryCopy) -> None:
        """Take over a recovered copy. It stays on disk until the work is saved, in case of a second crash."""
        self._discard()
        self._stored = stored

    def close(self) -> None:
        self._timer.stop()
        self._discard()

    def _plan(self) -> None:
        """Schedule the next copy. The timer is not restarted, or steady editing would put it off for ever."""
        if not self._document.modified:
            self._timer.start(0)
        elif not self._timer.isActive():
            self._timer.start(_DELAY_MS + len(self._document.structure.ends) // _ARCS_PER_MS)

    def _copy(self) -> None:
        document = self._document
        if not document.modified:
            self._discard()
        elif self._job.busy:
            self._plan()
        else:
            self._stored.claim()
            head = json.dumps([document.title, str(document.path or ""), str(document.source or "")])
            self._job.run(partial(self._write, self._stored.path, head, document.contents))

    def _write(self, path: Path, head: str, contents: Contents, control: JobControl) -> None:
        content = f"{head}\n{dumps(project_of(contents))}".encode()
        with self._writing:
            if not control.stopped():
                write_atomically(path, content)

    def _discard(self) -> None:
        self._job.abandon()
        with self._writing:
            self._stored.release()

    def _report(self, error: InputError) -> None:
        self.failed.emit(f"Unsaved work is not safe from a crash: {error}")


def _folder() -> Path:
    return state_folder() / "recovery"
