"""`cuts`: the minimal sets that bring the system down."""

from netrel.analysis.sets import minimal_sets
from netrel.questions.cuts import CutsRequest, CutsResult


def solve(request: CutsRequest) -> CutsResult:
    """List minimal cuts."""
    return minimal_sets(request, "cuts", CutsResult)
