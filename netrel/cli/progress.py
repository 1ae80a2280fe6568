"""Shows the progress of a long calculation on a terminal, and nothing for a short one or in a pipe."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from netrel.progress import listening

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 1.5


def progress_bar() -> "Progress":
    """Return a bar on standard error that leaves no trace."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    )


class _Display(threading.Thread):
    """Draws from its own thread, so that the bar moves while compiled code runs."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.latest: tuple[str, float | None] = ("working", None)
        self.finished = threading.Event()

    def note(self, stage: str, share_done: float | None) -> None:
        self.latest = stage, share_done

    def run(self) -> None:
        if self.finished.wait(_QUIET_SECONDS):
            return
        with progress_bar() as bar:
            shown, task = None, bar.add_task("", visible=False)
            while not self.finished.wait(0.1):
                stage, share = self.latest
                if shown != (stage, share is None):
                    shown = stage, share is None
                    bar.remove_task(task)
                    task = bar.add_task(stage, total=None if share is None else 1)
                bar.update(task, completed=share or 0)


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show progress for the length of the block."""
    if not sys.stderr.isatty():
        yield
        return
    display = _Display()
    display.start()
    try:
        with listening(display.note):
            yield
    finally:
        display.finished.set()
        display.join()
