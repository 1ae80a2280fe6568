"""Results whose long tables become records only when they are read."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self


class DefersTables:
    """A base for records with slots. Whoever reads a deferred field gets an ordinary tuple."""

    _builders: dict[str, Callable[[], tuple[Any, ...]]]

    def _deferring(self, **builders: Callable[[], tuple[Any, ...]]) -> Self:
        """Empty the named fields of a record that has just been built, until they are read."""
        vars(self)["_builders"] = builders
        for name in builders:
            object.__delattr__(self, name)
        return self

    if not TYPE_CHECKING:  # a type checker would take this to allow any attribute

        def __getattr__(self, name: str) -> Any:
            builder = vars(self).get("_builders", {}).get(name)
            if builder is not None:
                object.__setattr__(self, name, builder())
            return object.__getattribute__(self, name)
