"""`cuts`: which failures are enough to bring the system down?"""

from netrel.questions.sets import SetsRequest, SetsResult
from netrel.schema.records import options, record


@options
class CutsRequest(SetsRequest):
    """The minimal sets of components whose failure brings the system down, whatever else works.

    They are listed smallest first, then likeliest. With several targets, each set cuts off at least one.
    """


@record
class CutsResult(SetsResult):
    """Minimal cuts, smallest first, then likeliest."""
