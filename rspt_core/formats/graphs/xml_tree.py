"""XML as a small tree with line numbers and without namespaces. Entities are refused, never expanded or fetched."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from rspt_core.formats.pipeline.cells import shown
from rspt_core.formats.pipeline.decoding import decode, marked_encoding
from rspt_core.formats.pipeline.source import Source
from rspt_core.model import limits
from rspt_core.model.errors import InputError

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf-?(?:16|32))([\w.-]+)["']""", re.IGNORECASE)
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CHUNK = 1 << 16


@dataclass(slots=True)
class Element:
    """`text` is the element's own, without its children's."""

    tag: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    @property
    def place(self) -> str:
        return f"line {self.line}"

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> "Element | None":
        return next((child for child in self.children if child.tag == tag), None)

    def below(self, tag: str) -> Iterator["Element"]:
        """At any depth."""
        for child in self.children:
            if child.tag == tag:
                yield child
            if child.children:
                yield from child.below(tag)

    def required(self, attribute: str) -> str:
        if not self.attributes.get(attribute):
            raise InputError(f"<{self.tag}> has no {attribute}", place=self.place)
        return self.attributes[attribute]


def parse(source: Source, top: str) -> Element:
    """The top element, which must be named `top`."""
    content = source.content()
    declared = _DECLARED.match(content)
    encoding = source.options.encoding or marked_encoding(content) or (declared[1].decode() if declared else None)
    text = decode(content, encoding, source.notes)
    if not text.strip():
        raise InputError("the file is empty")
    limits.check_count(text.count("<"), limits.XML_TAGS, "XML tags")
    found = _tree(text, source)
    if found.tag != top:
        raise InputError(f"expected <{top}> but found <{found.tag}>", place=found.place)
    return found


def quoted(text: str) -> str:
    """An attribute's value, with its quotes."""
    if _FORBIDDEN.search(text):
        raise InputError(f"the name {shown(text)} has a character that XML cannot hold")
    return quoteattr(text)


def _tree(text: str, source: Source) -> Element:
    # Expat refuses blank lines before the declaration; people's files have them.
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate()
    open_elements = [Element("", {}, 0)]
    pieces: list[list[str]] = [[]]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped)
        open_elements[-1].children.append(element)
        open_elements.append(element)
        pieces.append([])
        if len(open_elements) > limits.NESTING:
            limits.check_nesting(len(open_elements), element.place)

    def end(_tag: str) -> None:
        open_elements.pop().text = "".join(pieces.pop()).strip()

    def refuse(*_details: object) -> NoReturn:
        raise InputError("XML entities are not read", place=f"line {parser.CurrentLineNumber + skipped}")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: pieces[-1].append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        for offset in range(0, len(body), _CHUNK):
            source.report("Reading", offset / len(body))
            parser.Parse(body[offset : offset + _CHUNK].encode(errors="replace").decode())
        parser.Parse("", True)
    except expat.ExpatError as error:
        cause = f"the XML is damaged or cut short ({expat.ErrorString(error.code)})"
        raise InputError(cause, place=f"line {error.lineno + skipped}") from None
    return open_elements[0].children[0]
