"""Acyclic queueing networks, in which each customer is split at forks and reassembled at joins."""

from collections.abc import Iterator
from dataclasses import field
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

from netrel.errors import MOST_SUGGESTIONS, Fault, suggestion
from netrel.model.arc_order import ArcOrder, order_arcs
from netrel.model.base import Model
from netrel.model.laws import Law
from netrel.schema.records import Part, record
from netrel.schema.values import Count, Id, NonNegative

_MOST_NODES_NAMED = 50


@record
class QueueNode(Part):
    """A step that serves every customer at once, with no waiting for a server."""

    id: Id = field(kw_only=False)
    """Unique among the nodes."""
    service_time: NonNegative | None = None
    """How long each customer stays, in the model's time unit."""
    service: Law | None = None
    """The law of a random service time, in place of service_time."""
    capacity: Count | None = None
    """How many customers it holds without overflowing."""

    def faults(self) -> Iterator[Fault]:
        if self.service_time is not None and self.service is not None:
            yield Fault("has both service_time and service; keep one", ("service",))


@record
class Arc(Part):
    """One node must finish before another can start."""

    from_node: Id = field(kw_only=False)
    """The node that comes first."""
    to_node: Id = field(kw_only=False)
    """The node that waits for it."""
    delay: NonNegative = 0.0
    """The time in transit, in the model's time unit."""
    id: Id | None = None
    """Unique among the arcs. By default `from_node>to_node`, followed by `#2`, `#3` and so on if that is taken."""


class Interpolation(StrEnum):
    """How the arrival rate runs between two points."""

    STEP = "step"
    """It holds until the next point."""
    LINEAR = "linear"
    """It changes evenly."""


@record
class RatePoint(Part):
    """The arrival rate at one time."""

    time: NonNegative
    """In the model's time unit."""
    rate: NonNegative
    """Customers per unit of time."""


@record
class Arrivals(Part):
    """A Poisson stream of customers, each of which enters at every input at once."""

    rate: NonNegative | None = None
    """A constant rate from time 0, in place of points."""
    points: tuple[RatePoint, ...] = ()
    """The rate at rising times. It is 0 before the first, and keeps its last value after the last."""
    interpolation: Interpolation = Interpolation.STEP
    """How the rate runs between points."""

    def faults(self) -> Iterator[Fault]:
        if self.rate is None and not self.points:
            yield Fault("needs a rate, or points")
        if self.rate is not None and self.points:
            yield Fault("has both rate and points; keep one", ("points",))
        for index, (earlier, later) in enumerate(pairwise(self.points), start=1):
            if later.time <= earlier.time:
                cause = f"must be later than the point before, at {earlier.time!r}, not {later.time!r}"
                yield Fault(cause, ("points", index, "time"))


@record
class Queueing(Model):
    """An acyclic network in which each customer is split at forks and reassembled at joins."""

    kind: ClassVar[str] = "queueing"

    nodes: tuple[QueueNode, ...] = ()
    """Every node. If none is listed, the ends of the arcs are the nodes, and only delays take time."""
    arcs: tuple[Arc, ...] = ()
    """Every arc. They may not form a cycle."""
    arrivals: Arrivals | None = None
    """The stream of customers, which occupancy needs."""

    @cached_property
    def node_numbers(self) -> dict[str, int]:
        """The id of every node, numbered in order of first mention."""
        ids = [node.id for node in self.nodes] or [end for arc in self.arcs for end in (arc.from_node, arc.to_node)]
        return {name: number for number, name in enumerate(dict.fromkeys(ids))}

    @cached_property
    def arc_ids(self) -> tuple[str, ...]:
        """The id of every arc, given or by default."""
        taken = {arc.id for arc in self.arcs}
        repeats: dict[str, int] = {}
        ids = []
        for arc in self.arcs:
            name = plain = arc.id or f"{arc.from_node}>{arc.to_node}"
            while arc.id is None and name in taken:
                repeats[plain] = repeats.get(plain, 1) + 1
                name = f"{plain}#{repeats[plain]}"
            taken.add(name)
            ids.append(name)
        return tuple(ids)

    @cached_property
    def arc_order(self) -> ArcOrder:
        """The arcs in the order in which customers can pass them, as found by the search for cycles."""
        numbers = self.node_numbers
        tails = [numbers[arc.from_node] for arc in self.arcs]
        heads = [numbers[arc.to_node] for arc in self.arcs]
        return order_arcs(len(numbers), tails, heads, [arc.delay for arc in self.arcs])

    def counts(self) -> tuple[int, int]:
        return len(self.node_numbers), len(self.arcs)

    def reference_faults(self) -> Iterator[Fault]:
        known = self.node_numbers
        if not known:
            yield Fault("has no nodes and no arcs")
        unknown = (
            (index, end, name)
            for index, arc in enumerate(self.arcs)
            if arc.from_node not in known or arc.to_node not in known
            for end, name in (("from_node", arc.from_node), ("to_node", arc.to_node))
            if name not in known
        )
        count = 0
        for count, (index, end, name) in enumerate(unknown, start=1):
            hint = suggestion(name, known) if count <= MOST_SUGGESTIONS else ""
            yield Fault(f"there is no node {name!r}{hint}", ("arcs", index, end))
        if not count:  # cycles rest on the ids alone, so they are reported beside faulty times
            yield from self._cycle_faults()

    def _cycle_faults(self) -> Iterator[Fault]:
        ids = list(self.node_numbers)
        for closing_arc, cycle in self.arc_order.cycles:
            steps = [repr(ids[node]) for node in cycle[:_MOST_NODES_NAMED]]
            if len(cycle) > len(steps):
                steps.append(f"({len(cycle) - len(steps)} more)")
            yield Fault(f"closes the cycle {' > '.join([*steps, steps[0]])}", ("arcs", closing_arc))
