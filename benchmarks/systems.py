"""Reliability curves, simulated lives and large Markov models: `python -m benchmarks.systems`."""

import random
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np

import netrel
from benchmarks.harness import figure, heading, peak_megabytes, timed
from netrel.model.markov import Markov, State, Transition
from netrel.model.network import Link, Network

_STATES = 10_000


def grid(case: str, targets: tuple[str, ...] = ()) -> Network:
    """Return one of pandapower's grids, fed at its slack bus, with a seeded failure rate on each branch."""
    import pandapower.networks

    net, chance = getattr(pandapower.networks, case)(), random.Random(0)
    ends = [*net.line[["from_bus", "to_bus"]].to_numpy().tolist(), *net.trafo[["hv_bus", "lv_bus"]].to_numpy().tolist()]
    links = tuple(
        Link(str(number), str(tail), str(head), failures_per_year=chance.uniform(0.05, 0.5))
        for number, (tail, head) in enumerate(ends)
    )
    return Network(links=links, sources=(str(net.ext_grid.bus.iloc[0]),), targets=targets)


def curves() -> None:
    heading("Reliability curves of the IEEE 118 grid")
    for label, targets in (("every bus", ()), ("one bus", ("0",))):
        model = grid("case118", targets)
        life = netrel.lifetime(model).mttf
        one, _ = timed(partial(netrel.lifetime, model, times=(life,)), repeats=5)
        figure(f"{label}: one point, with the mean life", 1000 * one, "ms")
        for span in (5, 100):
            times = tuple(np.linspace(0, span * life, 101)[1:].tolist())
            many, _ = timed(partial(netrel.lifetime, model, times=times), repeats=5)
            figure(f"{label}: 100 points up to {span} mean lives, over one point", many / one, "x", at_most=10)


def simulation() -> None:
    heading("Simulated lives of the IEEE 300 grid")
    model = grid("case300")
    netrel.lifetime(model, simulate=2)
    seconds, result = timed(partial(netrel.lifetime, model, simulate=100_000))
    assert result.simulation is not None
    figure("100,000 lives", seconds, "s")
    miss = abs(result.simulation.mttf - result.mttf) / result.simulation.standard_error
    figure("distance from the exact mean life, in standard errors", miss, at_most=4)


def lattice(dimensions: int, spread: float) -> Markov:
    """Return wear in several independent respects, whose speeds differ by up to `spread`."""
    side = round(_STATES ** (1 / dimensions))
    moves = []
    for state in range(_STATES):
        for axis in range(dimensions):
            stride, speed = side**axis, spread ** (axis / max(dimensions - 1, 1))
            if state // stride % side < side - 1:
                moves.append(Transition(str(state), str(state + stride), rate=speed / 2))
                moves.append(Transition(str(state + stride), str(state), rate=speed))
    states = tuple(State(str(state), up=state % side < 4) for state in range(_STATES))
    return Markov(states=states, transitions=tuple(moves), initial="0")


def tangle() -> Markov:
    """Return a ring with three random moves from each state, which has no structure to exploit."""
    chance = random.Random(0)
    moves = tuple(
        Transition(str(state), str(other), rate=chance.random())
        for state in range(_STATES)
        for other in ((state + 1) % _STATES, *chance.sample(range(_STATES), 3))
    )
    states = tuple(State(str(state), up=state % 50 != 49) for state in range(_STATES))
    return Markov(states=states, transitions=moves, initial="0")


def _solved(build: Callable[[], Markov]) -> tuple[float, float, float]:
    model = build()
    long_run, _ = timed(partial(netrel.markov, model))
    with_times, _ = timed(partial(netrel.markov, model, times=(5.0, 10.0)))
    return long_run, with_times, peak_megabytes()


def chains() -> None:
    heading(f"Markov models of {_STATES:,} states")
    shapes: dict[str, Callable[[], Markov]] = {
        "a line": partial(lattice, 1, 1),
        "100 x 100, rates 1e9 apart": partial(lattice, 2, 1e9),
        "10 x 10 x 10 x 10": partial(lattice, 4, 1),
        "10 x 10 x 10 x 10, rates 1e9 apart": partial(lattice, 4, 1e9),
        "random moves": tangle,
    }
    for label, build in shapes.items():
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as fresh:  # so that the peak is this chain's own
            long_run, with_times, memory = fresh.submit(_solved, build).result()
        figure(f"{label}: long run and mean life", long_run, "s", at_most=10)
        figure(f"{label}: with two times", with_times, "s")
        figure(f"{label}: peak memory", memory, "MB", at_most=1000)


if __name__ == "__main__":
    curves()
    simulation()
    chains()
