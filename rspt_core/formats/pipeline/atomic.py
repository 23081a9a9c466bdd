"""Writing a file so that it is at every moment either the old one or the new one, whole."""

import errno
import os
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from rspt_core.model.errors import InputError

_HELD_OPEN = (5, 32)  # the error codes of Windows
_PAUSES = (0.02, 0.05, 0.1, 0.3)


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Raises `InputError` if the disk or the folder refuses; the old file is then untouched."""
    try:
        # A link keeps pointing at the file.
        _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise write_error(error, path) from error


def write_error(error: OSError, path: str | os.PathLike[str]) -> InputError:
    """Why a file could not be written, in words for the user."""
    cause = "the folder does not exist" if error.errno == errno.ENOENT else (error.strerror or str(error)).lower()
    return InputError(f"cannot write the file: {cause}", file=os.fspath(path))


def _replace(target: Path, content: bytes) -> None:
    if target.exists() and not target.is_file():
        target.write_bytes(content)  # a pipe or a device must not be swapped for a file
        return
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    spare = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        with spare.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no old file, or the file system has no modes
            shutil.copymode(target, spare)
        _swap(spare, target)
    except BaseException:
        with suppress(OSError):
            spare.unlink()
        raise


def _swap(spare: Path, target: Path) -> None:
    """Windows will not replace an open file. A virus scanner holds one for a moment, and Excel for good."""
    for pause in _PAUSES:
        try:
            os.replace(spare, target)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _HELD_OPEN:
                raise
        time.sleep(pause)
    raise PermissionError(errno.EACCES, "another program has it open, so close it there first")
