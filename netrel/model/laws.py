"""Lifetime laws, in the model's time unit."""

from collections.abc import Iterator
from typing import Annotated

from netrel.errors import Fault
from netrel.schema.records import Part, fields_of, record
from netrel.schema.values import NonNegative, Positive, Range


@record
class Exponential(Part):
    """A constant hazard."""

    rate: NonNegative
    """Failures per unit of time; 0 never fails."""


@record
class Weibull(Part):
    """R = exp(-(t / scale)^shape)."""

    shape: Annotated[float, Range(above=0)]
    """Under 1 the hazard falls, and over 1 it rises."""
    scale: Positive
    """The time by which 63.2% have failed."""


@record
class Law(Part):
    """Exactly one law."""

    exponential: Exponential | None = None
    """A constant hazard."""
    weibull: Weibull | None = None
    """A hazard that is a power of time."""

    def faults(self) -> Iterator[Fault]:
        given = [name for name in fields_of(Law) if getattr(self, name) is not None]
        if len(given) != 1:
            yield Fault(f"needs exactly one of {', '.join(fields_of(Law))}; it has {' and '.join(given) or 'none'}")
