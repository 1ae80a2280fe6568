"""Two-terminal availability by Graphillion and RePyability at their defaults, in a process with a time limit."""

import importlib
import multiprocessing
import resource
import signal
import time
from collections.abc import Callable
from multiprocessing.connection import Connection

import networkx as nx

from benchmarks.topologies import POOR_LINKS, Topology

TIME_LIMIT = 30
_MEMORY_LIMIT = 12 << 30

_Solver = Callable[[Topology, str, str], float]


def _graphillion(topology: Topology, source: str, target: str) -> float:
    from graphillion import GraphSet

    numbers: dict[str, int] = {}
    down: dict[tuple[int, ...], float] = {}
    for tail, head, chance in topology.links:  # it takes no parallel links, and not every text as a name
        ends = tuple(sorted(numbers.setdefault(node, len(numbers) + 1) for node in (tail, head)))
        down[ends] = down.get(ends, 1) * chance
    GraphSet.set_universe(list(down))
    up = {ends: 1 - chance for ends, chance in down.items()}
    return float(GraphSet.reliability(up, [numbers[source], numbers[target]]))


def _repyability(topology: Topology, source: str, target: str) -> float:
    from repyability import Network

    return float(Network({f"e{index}": link for index, link in enumerate(topology.links)}, source, target).sf())


PEERS: dict[str, _Solver] = {"Graphillion": _graphillion, "RePyability": _repyability}


def run_peer(peer: str, topology: Topology, source: str, target: str) -> tuple[float, float] | None:
    """Return the seconds and the availability, or nothing if the peer gives no answer within the limits."""
    importlib.import_module(peer.lower())
    context = multiprocessing.get_context("fork")
    answers, sender = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(PEERS[peer], topology, source, target, sender))
    process.start()
    sender.close()
    try:
        answer: tuple[float, float] | None = answers.recv()
    except EOFError:
        answer = None
    process.join()
    if process.exitcode not in (0, -signal.SIGALRM, -signal.SIGABRT):  # C++ aborts when it runs out of memory
        raise SystemExit(f"{peer} failed with status {process.exitcode}, which must not pass for being slow")
    return answer


def _answer(solve: _Solver, topology: Topology, source: str, target: str, sender: Connection) -> None:
    solve(Topology.of(nx.grid_2d_graph(5, 5).edges, POOR_LINKS), "(0, 0)", "(4, 4)")
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_LIMIT, _MEMORY_LIMIT))
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(TIME_LIMIT)
    runs: list[float] = []
    while len(runs) < 3 and sum(runs) < 1:
        wall, processor = time.perf_counter(), time.process_time()
        try:
            value = solve(topology, source, target)
        except (MemoryError, NotImplementedError) as refusal:
            print(f"    {type(refusal).__name__}: {str(refusal)[:100]}")
            return
        # The lesser clock, so that neither threads nor a busy machine count against the peer.
        runs.append(min(time.perf_counter() - wall, time.process_time() - processor))
    sender.send((min(runs), value))
