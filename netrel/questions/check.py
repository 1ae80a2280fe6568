"""`check`: is the model valid, and what does it hold?"""

from netrel.questions.common import ModelRequest
from netrel.result import Result
from netrel.schema.records import options, record


@options
class CheckRequest(ModelRequest):
    """Say what a model holds, and what was assumed or left out in reading it."""


@record
class CheckResult(Result):
    """What a valid model holds."""

    kind: str
    """network, blocks, feeder, wams, queueing or markov."""
    name: str
    """The model's title."""
    nodes: int
    """How many nodes it has; for blocks, components; for markov, states."""
    links: int
    """How many links, branches, arcs or transitions it has."""
    questions: tuple[str, ...]
    """The questions that take this kind of model."""
