"""Minimal paths and cuts, and block diagrams. Run as `python -m benchmarks.sets`."""

import random
from collections.abc import Iterable
from functools import partial
from itertools import pairwise

import networkx as nx

import netrel
from benchmarks.harness import figure, heading, timed


def _network(ends: Iterable[tuple[object, object]], source: object, targets: Iterable[object] = ()) -> netrel.Network:
    rng = random.Random(1)
    links = tuple(
        netrel.Link(f"e{index}", str(tail), str(head), unavailability=rng.uniform(1e-4, 1e-3))
        for index, (tail, head) in enumerate(ends)
    )
    return netrel.Network(links=links, sources=(str(source),), targets=tuple(map(str, targets)))


def _first_sets() -> None:
    grid, ladder = nx.grid_2d_graph(20, 20).edges, nx.grid_2d_graph(2, 2000).edges
    cases = {
        "20 x 20 grid, corner to corner": (_network(grid, (0, 0), [(19, 19)]), 1000),
        "20 x 20 grid, three targets": (_network(grid, (0, 0), [(19, 19), (0, 19), (9, 9)]), 10),
        "20 x 20 grid, all nodes": (_network(grid, (0, 0)), 1000),
        "ladder of 2000 rungs, end to end": (_network(ladder, (0, 0), [(1, 1999)]), 10),
    }
    for name, (model, limit) in cases.items():
        for question in (netrel.paths, netrel.cuts):
            question(model, limit=1)  # compiles
            seconds, result = timed(partial(question, model, limit=limit))
            stopped = ", stopped by the effort" if "--effort" in " ".join(result.warnings) else ""
            figure(f"{name}: first {result.count} {question.__name__}{stopped}", seconds, "s")


def _chains() -> None:
    short, long = (_network(pairwise(range(links + 1)), 0, [links]) for links in (10_000, 100_000))
    for question in (netrel.paths, netrel.cuts):
        ratio = timed(partial(question, long), 2)[0] / timed(partial(question, short), 3)[0]
        figure(f"{question.__name__} of a chain of 100,000 links, over 10,000", ratio, "x", at_most=15)


def _vote() -> None:
    names = [f"u{index}" for index in range(200)]
    model = netrel.Blocks(
        components=tuple(netrel.Component(name, availability=0.9, capacity=1) for name in names),
        structure=netrel.Block(at_least=150, of=tuple(netrel.Block(component=name) for name in names)),
    )
    for question in (netrel.availability, netrel.importance, netrel.paths, netrel.cuts, netrel.capacity):
        figure(f"vote of 150 in 200: {question.__name__}", timed(partial(question, model), 2)[0], "s")


def main() -> None:
    heading("Minimal sets and block diagrams, CPU time")
    _first_sets()
    _chains()
    _vote()


if __name__ == "__main__":
    main()
