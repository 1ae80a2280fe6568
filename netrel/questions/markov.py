"""`markov`: the availability, life and earnings of equipment that wears and is repaired in stages."""

from netrel.questions.common import ModelRequest, Times
from netrel.result import Result
from netrel.schema.records import options, record


@options
class MarkovRequest(ModelRequest):
    """Long-run availability and reward, and the mean time to the first failure, from the initial state."""

    times: Times = ()
    """Also give availability, reliability and accumulated reward at these times, in the model's time unit."""


@record
class StateProbability:
    """One state in the long run."""

    id: str
    """The state."""
    probability: float
    """The share of time spent in it."""


@record
class MarkovPoint:
    """The equipment at one time."""

    time: float
    """In the model's time unit."""
    availability: float
    """The probability that it works then."""
    unavailability: float
    """The probability that it does not, to its own relative precision."""
    reliability: float
    """The probability that it has never been down."""
    unreliability: float
    """The probability that it has, to its own relative precision."""
    accumulated_reward: float
    """The expected reward since time 0."""


@record
class MarkovResult(Result):
    """The long-run and transient behaviour of a Markov model."""

    availability: float
    """The long-run share of time in states that are up."""
    unavailability: float
    """The share in states that are down, to its own relative precision."""
    reward_rate: float
    """The long-run reward per unit of time."""
    mttf: float
    """The mean time until it is first down, in the model's time unit; infinite if that may never happen."""
    failures_per_year: float
    """How often it goes from up to down in the long run."""
    mean_outage_hours: float | None = None
    """How long such an outage lasts, where outages recur and all of them end."""
    states: tuple[StateProbability, ...] = ()
    """Every state, in the model's order."""
    points: tuple[MarkovPoint, ...] = ()
    """The equipment at each of the times asked for."""
