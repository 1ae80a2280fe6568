"""Turns records into the dicts, lists and scalars that JSON holds."""

import math
from enum import Enum
from functools import cache
from typing import Any

from netrel.schema.bulk import in_bulk
from netrel.schema.records import fields_of


@in_bulk()
def to_plain(value: Any, *, keep_defaults: bool) -> Any:
    """Return `value` as JSON data. Unset fields are left out, and infinity becomes `"Infinity"`."""
    return _plain(value, keep_defaults)


def _plain(value: Any, keep_defaults: bool) -> Any:
    kind: type = type(value)
    if kind is str or kind is int or kind is bool:
        return value
    if kind is tuple:
        return [_plain(item, keep_defaults) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else _spell_infinity(value)
    if isinstance(value, Enum):
        return value.value
    plain = {}
    for name, default in _defaults(kind):
        member = getattr(value, name)
        if member is not None and (keep_defaults or member != default):
            # Most values are ids and finite numbers, and a call for each would double the cost.
            simple = type(member) is str or (type(member) is float and member - member == 0)
            plain[name] = member if simple else _plain(member, keep_defaults)
    return plain


@cache
def _defaults(cls: type) -> tuple[tuple[str, Any], ...]:
    return tuple((name, field.default) for name, field in fields_of(cls).items())


def _spell_infinity(value: float) -> str:
    if math.isnan(value):
        raise ArithmeticError("a calculation gave NaN, which is a fault in netrel")
    return "Infinity" if value > 0 else "-Infinity"
