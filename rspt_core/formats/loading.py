"""Projects in: from a file, or from the text that the clipboard and crash recovery carry."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from rspt_core.formats.native import project_file
from rspt_core.formats.pipeline.options import ImportOptions, flag, options_from_keywords
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.source import Progress, Source
from rspt_core.formats.registry import entry_point, format_to_read
from rspt_core.model.errors import InputError
from rspt_core.model.events import StopCheck
from rspt_core.model.network import Network
from rspt_core.support.wording import listing


def read(path: str | os.PathLike[str], **options: Any) -> Network:
    """Read a network in any format. Its `notes` say what was merged, dropped or repaired.

    The options are the import flags of the command line: `read("trace.k7", root="0", percentiles=(0, 100))`.
    A file that can be understood in several ways raises `ChoiceNeeded`, which names the option to give.
    """
    return load(path, options_from_keywords(options)).network


def load(
    path: str | os.PathLike[str],
    options: ImportOptions | None = None,
    *,
    stop: StopCheck | None = None,
    progress: Progress | None = None,
) -> Project:
    """Raises `InputError`, or `Stopped` once `stop` says so. A network with no clear root is returned without one."""
    return load_source(Source(Path(path), options, stop, progress))


def load_source(source: Source) -> Project:
    try:
        source.content()
        found = format_to_read(source.path, source.options.input_format)
        if idle := [name for name in source.options.given() if name not in found.options]:
            source.notes.append(f"Ignored {listing([*map(flag, idle)])}: not an option for {found.label} files.")
            source.options = replace(source.options, **dict.fromkeys(idle))
        project: Project = entry_point(found.reader)(source)
    except InputError as error:
        error.file = error.file or str(source.path)
        raise
    return project


def dumps(project: Project) -> str:
    """The text of a `.rspt` file."""
    return project_file.write(project).decode()


def loads(text: str) -> Project:
    return project_file.read(Source(Path(), content=text.encode(errors="backslashreplace")))
