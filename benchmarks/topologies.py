"""Real and regular topologies with made-up, seeded failure data."""

import random
import warnings
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import networkx as nx

import netrel

_TOPOHUB = {name: f"sndlib/{name}" for name in ("germany50", "giul39", "india35", "pioro40")} | {
    "TataNld": "topozoo/TataNld"
}
_PANDAPOWER = {
    "IEEE 118": "case118",
    "IEEE 300": "case300",
    "PEGASE 2869": "case2869pegase",
    "PEGASE 9241": "case9241pegase",
}
_GRID_SIDES = {"8 x 8 grid": 8, "10 x 10 grid": 10}

SMALL = (*_TOPOHUB, "IEEE 118", "IEEE 300", *_GRID_SIDES)
POOR_LINKS, GOOD_LINKS = (0.01, 0.1), (1e-4, 1e-3)


@dataclass(frozen=True)
class Topology:
    """Links as (node, node, probability of being down)."""

    links: tuple[tuple[str, str, float], ...]

    @classmethod
    def of(cls, ends: Iterable[tuple[object, object]], down: tuple[float, float]) -> "Topology":
        """Draw each link's probability of being down from a range."""
        rng = random.Random(1)
        return cls(tuple((str(tail), str(head), rng.uniform(*down)) for tail, head in ends))

    def by_degree(self) -> list[str]:
        """Return the nodes, best connected first."""
        return [node for node, _ in Counter(node for link in self.links for node in link[:2]).most_common()]

    def farthest_from(self, node: str) -> str:
        """Return a node that is the most links away."""
        distances = nx.single_source_shortest_path_length(nx.Graph([link[:2] for link in self.links]), node)
        return str(max(distances, key=distances.__getitem__))

    def far_apart(self) -> tuple[str, str]:
        """Return two nodes on opposite sides: opposite corners, in a grid."""
        source = self.farthest_from(self.links[0][0])
        return source, self.farthest_from(source)

    def model(self, source: str, *targets: str) -> netrel.Network:
        """Return the network; without `targets`, every other node is one."""
        links = tuple(
            netrel.Link(f"e{index}", tail, head, unavailability=down)
            for index, (tail, head, down) in enumerate(self.links)
        )
        return netrel.Network(links=links, sources=(source,), targets=targets)


def topology(name: str, down: tuple[float, float]) -> Topology:
    """Load a topology from the topohub or pandapower package, or make a grid."""
    if name in _GRID_SIDES:
        return Topology.of(nx.grid_2d_graph(_GRID_SIDES[name], _GRID_SIDES[name]).edges, down)
    with warnings.catch_warnings(action="ignore"):
        if name in _TOPOHUB:
            import topohub

            return Topology.of(nx.node_link_graph(topohub.get(_TOPOHUB[name]), edges="edges").edges(), down)
        import pandapower.networks

        net = getattr(pandapower.networks, _PANDAPOWER[name])()
    lines = zip(net.line.from_bus, net.line.to_bus, strict=True)
    return Topology.of([*lines, *zip(net.trafo.hv_bus, net.trafo.lv_bus, strict=True)], down)
