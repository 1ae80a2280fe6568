"""The decorator for hot loops: compiled by numba on first use, then kept in the user's cache folder."""

import hashlib
import logging
import os
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import config, event
from platformdirs import user_cache_path

from netrel.schema.bulk import in_bulk

_Function = TypeVar("_Function", bound=Callable[..., Any])

_log = logging.getLogger("netrel")


def kernel(function: _Function) -> _Function:
    """Compile `function`. It may call kernels of its own folder only, since the cache is keyed by that folder."""
    return _compiled(function, inline="never")


def inlined(function: _Function) -> _Function:
    """Compile a small helper into the body of each kernel that calls it."""
    return _compiled(function, inline="always")


def _compiled(function: _Function, inline: str) -> _Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", inline=inline, no_cfunc_wrapper=True)(function)
    # Numba reads this setting once, when caching is enabled; others in the process keep their own.
    previous, config.CACHE_DIR = config.CACHE_DIR, _cache_folder(Path(function.__code__.co_filename).parent)
    try:
        dispatcher.enable_caching()
    except (RuntimeError, AttributeError):  # no folder is writable, or NUMBA_DISABLE_JIT is set
        _log.debug("%s is not cached", function.__name__)
    finally:
        config.CACHE_DIR = previous
    return cast(_Function, dispatcher)


@cache
def _cache_folder(source_folder: Path) -> str:
    # Numba does not notice a change to a callee in another file, so the whole folder is in the key.
    digest = hashlib.sha256()
    for source in sorted(source_folder.glob("*.py")):
        digest.update(source.read_bytes())
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("netrel") / "kernels")
    return str(root / f"{source_folder.name}-{digest.hexdigest()[:16]}")


class _Compilation(event.Listener):  # type: ignore[misc]
    """Says once that a pause is compilation, and shortens it. Numba sends no event for what it loads from the cache."""

    def __init__(self) -> None:
        self._said = False
        self._under_way: list[ExitStack] = []

    def on_start(self, started: event.Event) -> None:
        self._under_way.append(ExitStack())
        if (started.data["dispatcher"].py_func.__module__ or "").startswith("netrel."):
            self._under_way[-1].enter_context(in_bulk())
            if not self._said:
                self._said = True
                _log.warning("compiling the engine; this happens once and takes up to 40 s")

    def on_end(self, ended: event.Event) -> None:
        if self._under_way:
            self._under_way.pop().close()


event.register("numba:compile", _Compilation())
