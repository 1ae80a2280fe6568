"""Puts the arcs of a digraph in topological order, or finds the cycles that prevent it."""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_MOST_CYCLES = 20
_NEW, _OPEN, _DONE = range(3)

Cycle = tuple[int, list[int]]
"""The arc that closes a cycle, and the nodes round it."""


class ArcOrder(NamedTuple):
    """Arcs ordered so that those out of a node stand together, after all those into it."""

    arcs: "array[int]"
    tails: "array[int]"
    heads: "array[int]"
    delays: "array[float]"
    cycles: list[Cycle]
    """If there are any, the order means nothing."""


def order_arcs(node_count: int, tails: Sequence[int], heads: Sequence[int], delays: Sequence[float]) -> ArcOrder:
    """Order arcs between numbered nodes, in time linear in their number and at any depth."""
    leaving: list[list[int]] = [[] for _ in range(node_count)]
    for arc, tail in enumerate(tails):
        leaving[tail].append(arc)
    cycles: list[Cycle] = []
    last_first = list(_depth_first(leaving, heads, cycles))
    arcs = array("q", [arc for node in reversed(last_first) for arc in leaving[node]])
    ordered_tails, ordered_heads = (array("q", map(ends.__getitem__, arcs)) for ends in (tails, heads))
    return ArcOrder(arcs, ordered_tails, ordered_heads, array("d", map(delays.__getitem__, arcs)), cycles)


def _depth_first(leaving: list[list[int]], heads: Sequence[int], cycles: list[Cycle]) -> Iterator[int]:
    """Yield each node after all that it leads to, and add the cycles met on the way to `cycles`."""
    states = bytearray(len(leaving))
    for root, arcs in enumerate(leaving):
        if states[root] != _NEW:
            continue
        states[root] = _OPEN
        path, untried = [root], [iter(arcs)]
        while path:
            for arc in untried[-1]:
                head = heads[arc]
                if states[head] == _NEW:
                    states[head] = _OPEN
                    path.append(head)
                    untried.append(iter(leaving[head]))
                    break
                if states[head] == _OPEN and len(cycles) < _MOST_CYCLES:
                    cycles.append((arc, path[path.index(head) :]))
            else:
                states[path[-1]] = _DONE
                untried.pop()
                yield path.pop()
