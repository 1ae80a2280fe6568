"""Start, finish and slack of every node, in one pass over the arcs each way."""

from typing import NamedTuple

import numpy as np

from netrel.engine.arrays import Floats, Ints
from netrel.engine.compiled import kernel
from netrel.engine.timing.sums import ROUNDING, add, exceeds


class Arcs(NamedTuple):
    """Arcs ordered so that those out of a node stand together, after all those into it."""

    tails: Ints
    heads: Ints
    delays: Floats


class Schedule(NamedTuple):
    """One customer's way through the network. `starts` and `finishes` hold rows of (sum, remainder)."""

    completion: float
    """Infinite if a sum has overflowed, and then the rest means nothing."""
    starts: Floats
    finishes: Floats
    slacks: Floats
    """Exactly 0 where there is none but for rounding."""
    levels: Ints
    awaited: Ints
    """For each node, the one whose part reaches it last; -1 for an input."""


def schedule(arcs: Arcs, services: Floats) -> Schedule:
    """Return the earliest times at which every node can serve."""
    count = len(services)
    starts, finishes, remaining = np.empty((3, count, 2))
    slacks, levels, awaited = np.empty(count), np.zeros(count, np.int64), np.empty(count, np.int64)
    completion = _both_passes(*arcs, services, starts, finishes, remaining, slacks, awaited)
    _levels(arcs.tails, arcs.heads, levels)
    return Schedule(completion, starts, finishes, slacks, levels, awaited)


def critical_path(times: Schedule, outputs: Ints) -> list[int]:
    """Return the nodes of one longest path, from an input to one of `outputs`."""
    finishes = times.finishes[outputs]
    latest = np.flatnonzero(finishes[:, 0] == finishes[:, 0].max())
    node = int(outputs[latest[np.argmax(finishes[latest, 1])]])
    awaited, path = times.awaited.data, []
    while node >= 0:
        path.append(node)
        node = awaited[node]
    return path[::-1]


def arc_stays(arcs: Arcs, times: Schedule) -> Floats:
    """Return how long a part stays on each arc: its delay, and then its wait for the other parts."""
    until = times.starts[arcs.heads]
    stays = (until - times.finishes[arcs.tails]).sum(axis=1)
    return np.where(stays - arcs.delays > ROUNDING * until[:, 0], stays, arcs.delays)


def sample_schedules(arcs: Arcs, services: Floats, critical_counts: Ints) -> Floats:
    """Return the completion time for each row of service times, and count the rows in which each node is critical."""
    samples, count = services.shape
    completions = np.empty(samples)
    starts, finishes, remaining = np.empty((3, count, 2))
    slacks, awaited = np.empty(count), np.empty(count, np.int64)
    _sample(*arcs, services, starts, finishes, remaining, slacks, awaited, completions, critical_counts)
    return completions


@kernel
def _both_passes(
    tails: Ints,
    heads: Ints,
    delays: Floats,
    services: Floats,
    starts: Floats,
    finishes: Floats,
    remaining: Floats,
    slacks: Floats,
    awaited: Ints,
) -> float:
    """Fill all from `starts` on, and return the completion time. `remaining` is the longest time after a finish."""
    for node in range(len(services)):
        starts[node, 0] = starts[node, 1] = remaining[node, 0] = remaining[node, 1] = 0.0
        awaited[node] = -1
    for arc in range(len(tails)):
        tail, head = tails[arc], heads[arc]
        high, low = add(starts[tail, 0], starts[tail, 1], services[tail])
        high, low = add(high, low, delays[arc])
        if awaited[head] < 0 or exceeds(high, low, starts[head, 0], starts[head, 1]):
            starts[head, 0], starts[head, 1], awaited[head] = high, low, tail
        if not high < np.inf:
            return np.inf
    last_high = last_low = 0.0
    for node in range(len(services)):
        high, low = add(starts[node, 0], starts[node, 1], services[node])
        finishes[node, 0], finishes[node, 1] = high, low
        if not high < np.inf:
            return np.inf
        if exceeds(high, low, last_high, last_low):
            last_high, last_low = high, low
    for arc in range(len(tails) - 1, -1, -1):
        tail, head = tails[arc], heads[arc]
        high, low = add(remaining[head, 0], remaining[head, 1], services[head])
        high, low = add(high, low, delays[arc])
        if exceeds(high, low, remaining[tail, 0], remaining[tail, 1]):
            remaining[tail, 0], remaining[tail, 1] = high, low
    for node in range(len(services)):
        high, low = add(finishes[node, 0], finishes[node, 1] + remaining[node, 1], remaining[node, 0])
        slack = (last_high - high) + (last_low - low)
        slacks[node] = slack if slack > ROUNDING * last_high else 0.0
    return last_high


@kernel
def _levels(tails: Ints, heads: Ints, levels: Ints) -> None:
    for arc in range(len(tails)):
        levels[heads[arc]] = max(levels[heads[arc]], levels[tails[arc]] + 1)


@kernel
def _sample(
    tails: Ints,
    heads: Ints,
    delays: Floats,
    services: Floats,
    starts: Floats,
    finishes: Floats,
    remaining: Floats,
    slacks: Floats,
    awaited: Ints,
    completions: Floats,
    critical_counts: Ints,
) -> None:
    for row in range(len(services)):
        completions[row] = _both_passes(
            tails, heads, delays, services[row], starts, finishes, remaining, slacks, awaited
        )
        for node in range(len(slacks)):
            critical_counts[node] += slacks[node] == 0
