"""Starts this package's own modules as processes."""

import os
import sys


def python_command(module: str, *arguments: str) -> list[str]:
    """Return the command that runs a module. Unlike multiprocessing, it never imports the user's script again."""
    return [sys.executable, "-P", "-m", module, *arguments]


def python_environment() -> dict[str, str]:
    """Return the environment in which a child finds the same packages as this process."""
    return {**os.environ, "PYTHONPATH": os.pathsep.join(path for path in sys.path if path)}
