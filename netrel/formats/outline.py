"""Finds the lines of fields in YAML and JSON. This reads the file again, so it is done only for faults."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from netrel.errors import FieldPath

Token = tuple[Literal["mapping", "list", "scalar", "end"], str, int]
"""What starts or ends, its text if it is a scalar, and its line."""


@dataclass(slots=True)
class _Open:
    path: FieldPath
    is_mapping: bool
    count: int = 0
    key: str = ""


def places(tokens: Iterable[Token]) -> Iterator[tuple[FieldPath, int]]:
    """Yield the path and line of every key and list item."""
    stack: list[_Open] = []
    for kind, text, line in tokens:
        if kind == "end":
            stack.pop()
            continue
        path: FieldPath = ()
        if stack:
            parent = stack[-1]
            is_key = parent.is_mapping and parent.count % 2 == 0
            if is_key:
                parent.key = text
            path = (*parent.path, parent.key if parent.is_mapping else parent.count)
            parent.count += 1
            if is_key or not parent.is_mapping:
                yield path, line
        if kind != "scalar":
            stack.append(_Open(path, kind == "mapping"))


def lines_of(tokens: Iterable[Token], paths: Sequence[FieldPath]) -> Iterator[int | None]:
    """Yield the line of each path or, where that is not written, of the nearest field that encloses it."""
    wanted = {path[:length] for path in paths for length in range(1, len(path) + 1)}
    lines = {path: line for path, line in places(tokens) if path in wanted}
    for path in paths:
        yield next((lines[path[:length]] for length in range(len(path), 0, -1) if path[:length] in lines), None)


def repeated_key(key: str) -> str:
    """Say that a mapping has a key twice."""
    return f"{key[:100]!r} is given twice in one mapping; keep one"
