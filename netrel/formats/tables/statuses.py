"""Columns that say whether a row is in service, under a usual header or another."""

from collections.abc import Callable, Sequence
from functools import partial

from netrel.formats.tables.cells import DASHES, read_truth
from netrel.formats.tables.headers import key_of

OPEN, CLOSED = "open", "closed"
"""What `read_status` gives for the position of a switch."""

Status = bool | str

_SERVING = ("inservice", "in", "on", "up", "active", "enabled", "online", "energized", "energised", "operational")
_NOT_SERVING = ("outofservice", "notinservice", "out", "oos", "off", "down", "inactive", "disabled", "offline")
_WORDS: dict[str, Status] = {word: word in _SERVING for word in (*_SERVING, *_NOT_SERVING)}
_WORDS |= {OPEN: OPEN, CLOSED: CLOSED}
_OPPOSITES: dict[Status, Status] = {True: False, False: True, OPEN: CLOSED, CLOSED: OPEN}
_TOO_VAGUE_AS_HEADERS = ("in", "out", "on", "off", "up", "down")
_NOUNS = ("", "link", "line", "branch", "edge", "circuit", "node", "bus", "load", "switch", "service", "operating")
_STATUS_HEADERS = frozenset(noun + word for noun in _NOUNS for word in ("status", "state"))


def read_status(cell: str) -> Status:
    """Return whether something is in service, or `OPEN` or `CLOSED`."""
    try:
        return read_truth(cell)
    except ValueError:
        if (word := key_of(cell)) in _WORDS:
            return _WORDS[word]
    raise ValueError(f"must be true or false (or 1, 0, in service, out of service, closed, open), not {cell[:40]!r}")


def reader_under(header: str) -> Callable[[str], Status] | None:
    """Return the reader of a column such as `Line status`, or of ticks under one such as `Out of service`."""
    key = key_of(header).removeprefix("is")
    if key in _STATUS_HEADERS:
        return read_status
    return partial(_read_tick, _WORDS[key]) if key in _WORDS and key not in _TOO_VAGUE_AS_HEADERS else None


def reads_all(read: Callable[[str], Status], cells: Sequence[str]) -> bool:
    """Whether a column holds statuses and nothing else. `State` may as well be a part of a country."""
    filled = set(cells) - {"", *DASHES}
    try:
        return bool([read(cell) for cell in filled])
    except ValueError:
        return False


def _read_tick(status: Status, cell: str) -> Status:
    return status if read_truth(cell) else _OPPOSITES[status]
