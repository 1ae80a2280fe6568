"""Moves between records and arrays a column at a time, which on a large feeder costs more than the mathematics."""

import gc
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import repeat
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np

from netrel.engine.arrays import Floats
from netrel.schema.records import fields_of

_Record = TypeVar("_Record")


def column(parts: Sequence[object], name: str) -> Floats:
    """Return one numeric field of all parts, with NaN where it is unset."""
    values = list(map(attrgetter(name), parts))
    if values and values[0] is None and values.count(None) == len(values):
        return np.full(len(values), np.nan)
    return np.fromiter(values, np.float64, len(values))


def optional(values: Floats | None) -> Iterable[float | None]:
    """Return values for a field that is unset where they are NaN, or everywhere if there are none."""
    if values is None or (unset := np.isnan(values)).all():
        return repeat(None)
    listed: list[float | None] = (np.where(unset, np.array(None), values) if unset.any() else values).tolist()
    return listed


def records(cls: type[_Record], count: int, **columns: Iterable[Any]) -> tuple[_Record, ...]:
    """Build records from a column for each field, several times faster than their constructor would."""
    built = tuple(map(object.__new__, repeat(cls, count)))
    for name in fields_of(cls):
        deque(map(getattr(cls, name).__set__, built, columns[name]), maxlen=0)
    return built


@contextmanager
def collector_paused() -> Iterator[None]:
    """Spare the cycle collector from walking a large model again and again while results, which have none, are built."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
