"""Starts this package's own modules as processes."""

import os
import sys
from subprocess import PIPE
from typing import Any


def python_command(module: str, *arguments: str) -> list[str]:
    """Return the command that runs a module. Unlike multiprocessing, it never imports the user's script again."""
    return [sys.executable, "-P", "-m", module, *arguments]


def child_options() -> dict[str, Any]:
    """Return the keywords for a child that is fed through pipes, finds this process's packages, and hears no Ctrl-C.

    Such a child ends when its standard input does, so it never outlives its parent.
    """
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(path for path in sys.path if path)}
    return {"stdin": PIPE, "stdout": PIPE, "env": environment, "process_group": 0}
