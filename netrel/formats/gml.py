"""GML, as the Internet Topology Zoo has it: labels may repeat, and parallel links need not be declared."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from netrel.formats.graph_files import Element, network_of
from netrel.formats.reading import DEEPEST_NESTING, InputFile
from netrel.model.base import Model

_TOKEN = re.compile(r'"[^"]*"|#[^\n]*|[][\n"]|[^][\s"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w{1,30});")
_WHOLE = re.compile(r"[+]?0*(\d+)", re.ASCII)


class _Pair(NamedTuple):
    key: str
    value: "str | list[_Pair]"
    line: int


def read(file: InputFile) -> Model:
    """Read the one graph of a file as a network."""
    graphs = [pair.value for pair in _parse(file) if pair.key == "graph" and isinstance(pair.value, list)]
    if len(graphs) != 1:
        raise file.error(f"must hold one `graph [ ... ]`, but has {len(graphs)}")
    [graph] = graphs
    own = {key: value for key, value, _ in graph if isinstance(value, str)}
    if own.get("directed", "0") not in ("0", "1") or own.keys() & {"node", "edge"}:
        raise file.error("`directed` must be 0 or 1, and each `node` and `edge` a list in brackets")
    nodes = [_element(file, pair, ("id",)) for pair in graph if pair.key == "node"]
    edges = [_element(file, pair, ("id", "source", "target")) for pair in graph if pair.key == "edge"]
    for edge in edges:
        edge.directed = edge.attributes.pop("directed", own.get("directed")) == "1"
        edge.attributes.pop("key", None)  # only tells parallel edges apart
    lists = (pair for pair in graph if isinstance(pair.value, list) and pair.key not in ("node", "edge"))
    for stray in lists:
        if any(inner.key in ("source", "target", "node", "edge") for inner in stray.value if isinstance(inner, _Pair)):
            raise file.error(f"{stray.key[:40]!r} holds part of the graph, but is not `node` or `edge`", stray.line)
    return network_of(file, own.get("label") or own.get("name", ""), nodes, edges)


def _element(file: InputFile, pair: _Pair, identifying: tuple[str, ...]) -> Element:
    element = Element(pair.line)
    for key, value, line in pair.value if isinstance(pair.value, list) else ():
        if isinstance(value, list):
            if key in ("node", "edge", "graph"):
                raise file.error(f"a {key} starts inside the {pair.key} of line {pair.line}; is a ] missing?", line)
            # Drawing programs keep positions under `graphics`.
            for inner in value if key == "graphics" else ():
                if inner.key in ("x", "y") and isinstance(inner.value, str):
                    element.attributes.setdefault(inner.key, inner.value)
            if key != "graphics":
                element.add(key, "[...]")
        elif key not in identifying:
            element.add(key, value)
        elif getattr(element, key) is None:
            setattr(element, key, value)
        else:
            raise file.error(f"the {pair.key} of line {pair.line} has two values for {key}", line)
    return element


def _parse(file: InputFile) -> list[_Pair]:
    file.limit_values(file.text.count("[") + file.text.count("\n"))
    stack = [_Pair("", top := list[_Pair](), 1)]
    holders = [top]
    tokens = _tokens(file)
    for token, line in tokens:
        if token == "]" and len(stack) > 1:
            stack.pop()
            holders.pop()
            continue
        if not _KEY.fullmatch(token):
            raise file.error(f"is not valid GML: a key must come here, not {token[:40]!r}", line)
        value, _ = next(tokens, ("]", line))
        if value == "]":
            raise file.error(f"is not valid GML: {token[:40]!r} has no value; is the file cut short?", line)
        inner: list[_Pair] = []
        holders[-1].append(pair := _Pair(token, inner if value == "[" else _text(value), line))
        if value == "[":
            stack.append(pair)
            holders.append(inner)
            if len(stack) > DEEPEST_NESTING:
                raise file.error(f"is nested more than {DEEPEST_NESTING} deep", line)
    if len(stack) > 1:
        raise file.error(f"the [ of {stack[-1].key[:40]!r} is never closed; is the file cut short?", stack[-1].line)
    if stray := next((pair for pair in top if pair.key in ("node", "edge")), None):
        raise file.error(f"a {stray.key} stands outside the graph; is there a ] too many?", stray.line)
    return top


def _tokens(file: InputFile) -> Iterator[tuple[str, int]]:
    line = 1
    for count, found in enumerate(_TOKEN.finditer(file.text)):
        token = found[0]
        if token == '"':
            raise file.error("has a quote that is never closed", line)
        if token[0] not in "\n#":
            file.limit_values(count // 3)
            yield token, line
        line += token.count("\n")


def _text(token: str) -> str:
    if token[0] == '"':
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    return whole[1] if len(token) < 100 and (whole := _WHOLE.fullmatch(token)) else token
