"""`paths`: the minimal sets that keep the system working."""

from netrel.analysis.sets import minimal_sets
from netrel.questions.paths import PathsRequest, PathsResult


def solve(request: PathsRequest) -> PathsResult:
    """List minimal paths."""
    return minimal_sets(request, "paths", PathsResult)
