"""XML as a small tree that knows its lines. Entities are refused, so nothing is expanded or fetched."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from xml.parsers import expat

from netrel.errors import LimitError
from netrel.formats.reading import DEEPEST_NESTING, InputFile

MOST_ELEMENTS = 1_500_000

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w-]+)")


@dataclass(slots=True)
class Tag:
    """An element, named without its namespace."""

    name: str
    attributes: dict[str, str]
    line: int
    children: list["Tag"] = field(default_factory=list)
    text: str = ""

    def named(self, *path: str) -> Iterator["Tag"]:
        """Yield the elements that a path of names leads to."""
        for child in self.children:
            if child.name == path[0]:
                yield from child.named(*path[1:]) if path[1:] else (child,)

    def text_of(self, *path: str) -> str | None:
        """Return the text of the first element that a path leads to."""
        return next((tag.text for tag in self.named(*path)), None)


def parse_xml(file: InputFile) -> Tag:
    """Return the root element."""
    text = _text(file)
    if text.count("<") - text.count("</") > MOST_ELEMENTS:
        raise LimitError(f"{file.path}: may have at most {MOST_ELEMENTS} XML elements")
    body = text.lstrip()
    blank_lines = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate("utf-8")
    stack: list[tuple[Tag, list[str]]] = [(Tag("", {}, 0), [])]

    def start(name: str, attributes: dict[str, str]) -> None:
        tag = Tag(name.rpartition(":")[2], attributes, parser.CurrentLineNumber + blank_lines)
        stack[-1][0].children.append(tag)
        stack.append((tag, []))
        if len(stack) > DEEPEST_NESTING:
            raise file.error(f"is nested more than {DEEPEST_NESTING} deep", tag.line)

    def end(name: str) -> None:
        tag, pieces = stack.pop()
        tag.text = "".join(pieces).strip()

    def characters(piece: str) -> None:
        stack[-1][1].append(piece)

    def doctype(name: str, system: str | None, public: str | None, has_declarations: int) -> None:
        if has_declarations:
            entity()

    def entity(*_: object) -> None:
        cause = "declares or uses XML entities, which are refused; write their text out and remove the DOCTYPE"
        raise file.error(cause, parser.CurrentLineNumber + blank_lines)

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = characters
    parser.StartDoctypeDeclHandler, parser.SkippedEntityHandler = doctype, entity
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        hint = (
            "; is the file cut short?" if len(stack) > 1 and not body.rstrip().endswith(stack[1][0].name + ">") else ""
        )
        cause = f"is not valid XML: {expat.ErrorString(error.code)} at column {error.offset + 1}{hint}"
        raise file.error(cause, error.lineno + blank_lines) from None
    return stack[0][0].children[0]


def _text(file: InputFile) -> str:
    """Editors change a file's encoding and not its declaration, so that is believed only if the file is not UTF-8."""
    declared = _DECLARED_ENCODING.match(file.data)
    with suppress(UnicodeError):
        file.data.decode("utf-8")
        return file.text
    if declared and not declared[1].lower().startswith(b"utf"):
        with suppress(LookupError, ValueError):
            return file.data.decode(declared[1].decode()).encode().decode()
    return file.text
