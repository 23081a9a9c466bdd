"""The bundled examples and the recently used files."""

from pathlib import Path

from rspt_gui.common.paths import resource, settings

_MOST_RECENT = 10


def examples() -> list[Path]:
    return sorted(resource("examples").glob("[0-9]*"))


def example_title(path: Path) -> str:
    """The file's name, without the number that orders it."""
    return path.name.partition(".")[0].partition("-")[2].replace("_", " ").capitalize()


def recent_files() -> list[Path]:
    return [Path(line) for line in str(settings().value("recent", "")).split("\n") if line]


def remember(path: Path) -> None:
    paths = dict.fromkeys([path, *recent_files()])
    settings().setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))
