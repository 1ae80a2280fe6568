"""Continuous-time Markov chains, as models of their own or as the failure data of a component."""

from dataclasses import field

from netrel.schema.records import Part, record
from netrel.schema.values import Id, NonNegative, Real


@record
class State(Part):
    """One condition that the equipment can be in."""

    id: Id = field(kw_only=False)
    """Unique among the states."""
    up: bool
    """Whether the equipment works in this state."""
    reward: Real = 0.0
    """What this state earns per unit of time."""


@record
class Transition(Part):
    """A move from one state to another."""

    from_state: Id = field(kw_only=False)
    """The state that is left."""
    to_state: Id = field(kw_only=False)
    """The state that is entered."""
    rate: NonNegative
    """Moves per unit of time."""


@record
class MarkovChain(Part):
    """The stages through which one component wears, fails and is repaired."""

    states: tuple[State, ...]
    """Every state."""
    transitions: tuple[Transition, ...] = ()
    """Every move between states."""
    initial: Id
    """The state at time 0."""
