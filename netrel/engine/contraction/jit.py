"""Decorators for kernels that allocate nothing.

Without reference counts, a call that passes arrays costs nothing, and compilation takes half as long.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.runtime import rtsys

from netrel.engine.compiled import kernel

_Function = TypeVar("_Function", bound=Callable[..., Any])

_INTERNAL = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}

any_int = cast(Callable[[int], int], np.int64)
"""Hides a constant argument, for which numba would compile the function once more."""


def entry(function: _Function) -> _Function:
    """Compile and cache a kernel that Python calls."""
    compiled = kernel(function)
    getattr(compiled, "targetoptions", {})["_nrt"] = False  # a plain function under NUMBA_DISABLE_JIT
    if hasattr(cache := getattr(compiled, "_cache", None), "_load_overload"):
        _load_without_the_compiler(cache)
    return compiled


def _load_without_the_compiler(cache: Any) -> None:
    """Before it reads its cache, numba imports all that it can compile, and scipy. That is half of a short command."""
    load = cache.load_overload

    def load_quickly(signature: Any, context: Any) -> Any:
        try:
            rtsys.initialize(context)
            return cache._load_overload(signature, context)
        except (OSError, TypeError):  # an unreadable cache, or a numba that works otherwise
            return load(signature, context)

    cache.load_overload = load_quickly


def step(function: _Function) -> _Function:
    """Compile a function that only kernels of the same folder call."""
    return cast(_Function, numba.njit(**_INTERNAL)(function))


def hot_step(function: _Function) -> _Function:
    """Like `step`, for the body of an inner loop."""
    return cast(_Function, numba.njit(forceinline=True, **_INTERNAL)(function))
