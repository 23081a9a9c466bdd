"""What can go wrong, in words meant for the user."""

import re
from collections.abc import Mapping, Sequence

# A damaged file can turn a whole page into one name, which would bury the message that quotes it.
_ENDLESS_WORD = re.compile(r"(\S{120})\S{20,}")


class RsptError(Exception):
    """The base of every error whose message can be shown as it is."""


class InputError(RsptError, ValueError):
    """A file, network, tree or option is wrong. The message names the file, the place and the cause."""

    def __init__(self, cause: str, *, place: str = "", file: str = "") -> None:
        cause, place = _ENDLESS_WORD.sub(r"\1…", cause), _ENDLESS_WORD.sub(r"\1…", place)
        super().__init__(cause)
        self.cause = cause
        self.place = place
        self.file = file

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        return f"{where}: {self.cause}" if where else self.cause


class ChoiceNeeded(InputError):
    """The input can be understood in several ways. `option` names the argument that settles it.

    Where its `candidates` do not speak for themselves, `answers` has each reading in words, with the arguments for it.
    """

    def __init__(
        self,
        cause: str,
        *,
        option: str = "",
        candidates: Sequence[str] = (),
        answers: Mapping[str, Mapping[str, str]] | None = None,
        place: str = "",
        file: str = "",
    ) -> None:
        super().__init__(cause, place=place, file=file)
        self.option = option
        self.candidates = tuple(candidates)
        self.answers = answers or {}


class TooLarge(InputError):
    """A file or a model is past a stated limit."""


class Stopped(Exception):
    """Unwinds work whose stop check or time limit fired."""
