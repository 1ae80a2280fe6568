"""Answers `compare`."""

from netrel.errors import Fault, InputError
from netrel.model.feeder import Feeder
from netrel.model.network import Network
from netrel.questions.compare import CompareRequest, CompareResult


def solve(request: CompareRequest) -> CompareResult:
    """Return what differs between two feeders or two networks, and between their answers."""
    match request.before, request.after:
        case Feeder(), Feeder():
            from netrel.analysis.compare.feeders import compare_feeders

            return compare_feeders(request)
        case Network(), Network():
            from netrel.analysis.compare.networks import compare_networks

            return compare_networks(request)
    cause = f"this is a {request.after.kind} model and the one before is a {request.before.kind}; they must be alike"
    raise InputError(Fault(cause, ("after",)))
