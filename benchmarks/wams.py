"""A WAMS of 1,000 stations, with found routes, worst cases and sizing: `python -m benchmarks.wams`.

The time is that of the whole question on a built model, availability over any route included.
"""

import math
from functools import partial

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

import netrel
from benchmarks.harness import figure, heading, peak_megabytes, timed
from netrel.model.wams import Station, Wams, WamsLink, WamsLinkData

_STATIONS = 1000

Span = tuple[int, int, float]


def mesh(stations: int, links_per_node: float) -> list[Span]:
    """Return the shortest spanning tree of random sites, and random further links between neighbours."""
    rng = np.random.default_rng(1)
    sites = rng.uniform(0, 40 * math.sqrt(stations), (stations + 1, 2))
    graph: nx.Graph[int] = nx.Graph()
    for a, b, c in Delaunay(sites).simplices.tolist():
        graph.add_weighted_edges_from((u, v, math.dist(sites[u], sites[v])) for u, v in ((a, b), (b, c), (c, a)))
    tree = nx.minimum_spanning_tree(graph)
    spare = [ends for ends in graph.edges if not tree.has_edge(*ends)]
    chosen = rng.choice(len(spare), round((links_per_node - 1) * stations), replace=False)
    return [(u, v, graph[u][v]["weight"]) for u, v in [*tree.edges, *(spare[index] for index in chosen)]]


def ring(stations: int) -> list[Span]:
    """Return one ring, on which routes are as long as they can be."""
    return [(node, (node + 1) % (stations + 1), 20.0) for node in range(stations + 1)]


def model_of(spans: list[Span]) -> Wams:
    """Return a model with the center at node 0 and a station at every other."""
    last = max(max(u, v) for u, v, _ in spans)
    return Wams(
        center="0",
        frames_per_second=50,
        link_defaults=WamsLinkData(
            failures_per_km_year=0.003,
            repair_hours=12,
            bits_per_second=1e8,
            buffer_frames=20,
            propagation_us_per_km=5,
            receiver_delay_us=5,
        ),
        links=tuple(WamsLink(f"{u}-{v}", str(u), str(v), length_km=length) for u, v, length in spans),
        stations=tuple(Station(str(node), availability=0.9997) for node in range(1, last + 1)),
    )


def main() -> None:
    netrel.wams(model_of(mesh(200, 1.5)))  # loads the compiled engine
    for name, spans in (
        ("sparse mesh", mesh(_STATIONS, 1.3)),
        ("dense mesh", mesh(_STATIONS, 2)),
        ("ring", ring(_STATIONS)),
    ):
        model = model_of(spans)
        seconds, result = timed(partial(netrel.wams, model, max_loss=1e-9))
        heading(f"wams: {name} of {len(model.stations):,} stations and {len(spans):,} links")
        figure(f"netrel.wams (any route: {result.any_route_method.value})", seconds, "s", at_most=10)
        figure("peak memory so far", peak_megabytes(), "MB", at_most=1000)


if __name__ == "__main__":
    main()
