"""Solves the two sides of a comparison, and takes the differences of their figures."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from netrel.errors import Fault, InputError, refuse
from netrel.model.base import Model
from netrel.questions.compare import CompareRequest, FigureChange
from netrel.result import Result
from netrel.schema.records import fields_of

SIDES = ("before", "after")

_ROUNDING = 1e-12


class _Named(Protocol):
    @property
    def id(self) -> str: ...


_Result = TypeVar("_Result", bound=Result)
_Item = TypeVar("_Item", bound=_Named)


def shared_options(request: CompareRequest, cls: type) -> dict[str, Any]:
    """Return the options of a comparison that a request of class `cls` has too."""
    return {name: getattr(request, name) for name in fields_of(cls) if name in fields_of(CompareRequest)}


def solve_both(request: CompareRequest, solve: Callable[[Model], _Result]) -> tuple[_Result, _Result]:
    """Answer for each model, or refuse with the faults of both."""
    results: list[_Result] = []
    faults: list[Fault] = []
    for side in SIDES:
        try:
            results.append(solve(getattr(request, side)))
        except InputError as error:
            faults += [_on_side(fault, side) for fault in error.faults]
    refuse(faults)
    return results[0], results[1]


def _on_side(fault: Fault, side: str) -> Fault:
    if fault.path and fault.path[0] in fields_of(CompareRequest):
        return replace(fault, cause=f"in the model {side}, {fault.cause}")
    return fault.under(side)


def warnings_of(before: Result, after: Result) -> Iterator[str]:
    """Yield the warnings of both sides, naming the side of each that only one has."""
    for warning in before.warnings:
        yield warning if warning in after.warnings else f"before: {warning}"
    yield from (f"after: {warning}" for warning in after.warnings if warning not in before.warnings)


def paired(before: Iterable[_Item], after: Iterable[_Item]) -> Iterator[tuple[str, _Item | None, _Item | None]]:
    """Yield each id with its item on either side."""
    earlier, later = ({item.id: item for item in items} for items in (before, after))
    return ((name, earlier.get(name), later.get(name)) for name in {**earlier, **later})


def difference(before: float | None, after: float | None) -> float | None:
    """Return after minus before, where a difference that rounding alone could make is 0."""
    if before is None or after is None:
        return None
    return 0.0 if before == after or abs(after - before) <= _ROUNDING * min(before, after) else after - before


def figure(name: str, before: float | None, after: float | None, change: float | None) -> FigureChange:
    """Return one figure on both sides."""
    relative = change / before if change is not None and before and before != float("inf") else None
    return FigureChange(id=name, before=before, after=after, change=change, relative_change=relative)


def figures(before: Result, after: Result, names: Iterable[str]) -> Iterator[FigureChange]:
    """Yield those of the named figures that either side has."""
    for name in names:
        earlier, later = getattr(before, name), getattr(after, name)
        if earlier is not None or later is not None:
            yield figure(name, earlier, later, difference(earlier, later))
