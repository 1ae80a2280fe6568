"""Builds many result records at once from their columns."""

from collections import deque
from collections.abc import Iterable
from dataclasses import MISSING
from itertools import repeat
from typing import TypeVar

import numpy as np

from netrel.schema.records import fields_of

_Record = TypeVar("_Record")


def records_from(cls: type[_Record], count: int, **columns: Iterable[object]) -> tuple[_Record, ...]:
    """Return `count` records that have no checks of their own, each field taken from its column or else its default.

    A frozen dataclass's constructor sets each field through Python. Filling the slots directly is several times faster.
    """
    records = tuple(map(object.__new__, repeat(cls, count)))
    for name, field in fields_of(cls).items():
        column = columns.pop(name) if name in columns or field.default is MISSING else repeat(field.default)
        values = column.tolist() if isinstance(column, np.ndarray) else column
        deque(map(getattr(cls, name).__set__, records, values), maxlen=0)
    if columns:
        raise TypeError(f"{cls.__name__} has no field {next(iter(columns))}")
    return records
