"""A stream of tokens with line numbers, for the GML and DOT parsers."""

import re
from typing import NamedTuple

from rspt_core.formats.pipeline.cells import shown
from rspt_core.formats.pipeline.source import Source
from rspt_core.model.errors import InputError

_TOKENS_PER_CHECK = 8192


class Token(NamedTuple):
    kind: str  # the name of the pattern's group, or "end"
    text: str


class Tokens:
    """`pattern` has one named group for each kind of token. What the group `skip` matches is passed over."""

    def __init__(self, source: Source, pattern: re.Pattern[str]) -> None:
        self._source = source
        self._pattern = pattern
        self._text = source.text()
        self._end = self._start = self._taken = 0
        self._line = 1
        self.next = self._scan()
        if self.next.kind == "end":
            raise InputError("the file is empty")

    @property
    def place(self) -> str:
        """Of the next token."""
        return f"line {self._line}"

    def take(self) -> Token:
        self._taken += 1
        if self._taken % _TOKENS_PER_CHECK == 0:
            self._source.report("Reading", self._end / len(self._text))
        token, self.next = self.next, self._scan()
        return token

    def accept(self, mark: str) -> bool:
        """Take the next token if it is this mark."""
        found = self.next == ("mark", mark)
        if found:
            self.take()
        return found

    def expect(self, mark: str) -> None:
        if not self.accept(mark):
            raise self.unexpected(mark)

    def unexpected(self, wanted: str) -> InputError:
        found = "the file ends" if self.next.kind == "end" else f"found {shown(self.next.text)}"
        return InputError(f"expected {wanted}, but {found}", place=self.place)

    def _scan(self) -> Token:
        while (match := self._pattern.match(self._text, self._end)) and match.lastgroup == "skip":
            self._end = match.end()
        self._line += self._text.count("\n", self._start, self._end)
        self._start = self._end
        if match:
            self._end = match.end()
            return Token(str(match.lastgroup), match[0])
        if self._end == len(self._text):
            return Token("end", "")
        mark = self._text[self._end]
        cause = f"the text that starts with {mark} never ends" if mark in '"<' else f"{mark!r} does not belong here"
        raise InputError(cause, place=self.place)
