"""`paths`: which components are enough to keep the system working?"""

from netrel.questions.sets import SetsRequest, SetsResult
from netrel.schema.records import options, record


@options
class PathsRequest(SetsRequest):
    """The minimal sets of components that keep the system working, whatever else is down.

    They are listed smallest first, then likeliest. With several targets, each set serves them all.
    """


@record
class PathsResult(SetsResult):
    """Minimal paths, smallest first, then likeliest."""
