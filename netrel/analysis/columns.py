"""Builds many result records at once from their columns.

A frozen dataclass's constructor sets each field through a Python call, which for a large network costs several times
more than the calculation. Here a mutable twin with the same slots is filled, and then becomes the record.
"""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import repeat
from operator import call
from typing import Any, TypeVar

import numpy as np

from netrel.schema.bulk import in_bulk
from netrel.schema.records import fields_of

_Record = TypeVar("_Record")


def records_from(cls: type[_Record], count: int, **columns: Iterable[object]) -> tuple[_Record, ...]:
    """Return `count` records of a class with no base, each field taken from its column or else from its default."""
    kind: type = cls
    defaults = {name: repeat(field.default, count) for name, field in fields_of(kind).items() if not field.required}
    with in_bulk():
        return _builder(kind)(count, **(defaults | {name: _plain(column) for name, column in columns.items()}))


def _plain(column: Iterable[object]) -> Iterable[object]:
    """An array's buffer yields Python numbers, where the array itself yields numpy's."""
    return column.data if isinstance(column, np.ndarray) and column.dtype.kind in "biuf" else column


@cache
def _builder(cls: type) -> Callable[..., tuple[Any, ...]]:
    """Write the loop for one class, as `dataclasses` writes its methods: only plain assignments are fast."""
    names = list(fields_of(cls))
    source = f"""
def build(_count, *, {", ".join(names)}):
    _rows, _blanks = [], map(_call, _repeat(_Twin, _count))
    for _row, {", ".join(f"_row.{name}" for name in names)} in zip(_blanks, {", ".join(names)}, strict=True):
        _row.__class__ = _cls
        _rows.append(_row)
    return tuple(_rows)
"""
    scope: dict[str, Any] = {
        "_cls": cls,
        "_call": call,
        "_repeat": repeat,
        "_Twin": type("Twin", (), {"__slots__": names}),
    }
    exec(source, scope)
    build: Callable[..., tuple[Any, ...]] = scope["build"]
    return build
