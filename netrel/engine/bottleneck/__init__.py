"""When a network fails, given when each of its components does. No paths or cuts are listed."""

import numpy as np

from netrel.engine.arrays import Floats
from netrel.engine.bottleneck.search import search_all
from netrel.engine.graph import NEVER_FAILS, Graph


class Bottlenecks:
    """A path lasts as long as its shortest-lived part, and the system until a target's longest-lived path fails."""

    def __init__(self, graph: Graph) -> None:
        link_needs = _needs(graph.link_components.tolist(), graph.link_risks.tolist())
        node_needs = _needs(graph.node_components.tolist(), graph.node_risks.tolist())
        # One more node, the last, feeds every source. Each arc needs its link and the node that it enters.
        arcs = [(graph.node_count, source, node_needs[source]) for source in graph.sources.tolist()]
        ends = zip(graph.tails.tolist(), graph.heads.tolist(), graph.directed.tolist(), link_needs, strict=True)
        for tail, head, directed, needs in ends:
            arcs.append((tail, head, needs + node_needs[head]))
            if not directed:
                arcs.append((head, tail, needs + node_needs[tail]))
        arcs.sort(key=lambda arc: arc[0])
        self._arrays = (
            np.searchsorted([tail for tail, _, _ in arcs], np.arange(graph.node_count + 2)).astype(np.int64),
            np.array([head for _, head, _ in arcs], dtype=np.int64),
            np.cumsum([0, *(len(needs) for _, _, needs in arcs)], dtype=np.int64),
            np.array([component for _, _, needs in arcs for component in needs], dtype=np.int64),
            np.isin(np.arange(graph.node_count + 1), graph.targets),
        )

    def failure_times(self, lifetimes: Floats) -> Floats:
        """Return when the system fails, for each row of (sample, component) lifetimes."""
        times = np.empty(len(lifetimes))
        search_all(*self._arrays, np.ascontiguousarray(lifetimes), times)
        return times


def _needs(own: list[int], risks: list[list[int]]) -> list[list[int]]:
    needs = [[] if component == NEVER_FAILS else [component] for component in own]
    for member, component in risks:
        needs[member].append(component)
    return needs
