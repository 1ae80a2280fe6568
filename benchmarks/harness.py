"""Timing, memory and the printing of figures beside their targets."""

import gc
import os
import platform
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

_Value = TypeVar("_Value")


def timed(
    work: Callable[[], _Value], repeats: int = 1, clock: Callable[[], float] = time.process_time
) -> tuple[float, _Value]:
    """Return the least time in seconds of `repeats` runs, CPU time by default, and the last value."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = clock()
        value = work()
        times.append(clock() - start)
    return min(times), value


def peak_megabytes() -> float:
    """Return the most memory that this process has held."""
    status = Path("/proc/self/status")
    if status.exists():  # unlike ru_maxrss, this does not inherit the parent's peak
        return float(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def heading(title: str) -> None:
    """Start a section, naming the machine."""
    print(f"\n{title}  [{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}]", flush=True)


def figure(
    label: str, value: float, unit: str = "", *, at_most: float | None = None, at_least: float | None = None
) -> None:
    """Print one figure and, if it has a target, whether it is met."""
    line = f"  {label:<70} {value:>10.4g} {unit:<3}"
    if at_most is not None:
        line += f"  target <= {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        line += f"  target >= {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    print(line.rstrip(), flush=True)
