"""Turns records into the dicts, lists and scalars that JSON holds."""

import math
from enum import Enum
from typing import Any

from netrel.schema.records import fields_of


def to_plain(value: Any, *, keep_defaults: bool) -> Any:
    """Return `value` as JSON data. Unset fields are left out, and infinity becomes `"Infinity"`."""
    kind: type = type(value)
    if kind is str or kind is int or kind is bool:
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else _spell_infinity(value)
    if kind is tuple:
        return [to_plain(item, keep_defaults=keep_defaults) for item in value]
    if isinstance(value, Enum):
        return value.value
    plain = {}
    for name, field in fields_of(kind).items():
        member = getattr(value, name)
        if member is not None and (keep_defaults or member != field.default):
            plain[name] = to_plain(member, keep_defaults=keep_defaults)
    return plain


def _spell_infinity(value: float) -> str:
    if math.isnan(value):
        raise ArithmeticError("a calculation gave NaN, which is a fault in netrel")
    return "Infinity" if value > 0 else "-Infinity"
