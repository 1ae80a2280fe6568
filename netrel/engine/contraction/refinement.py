"""Decides between an exact circuit and a pruned one, and lowers the threshold of pruning until bounds are close."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from netrel.engine.arrays import Floats
from netrel.engine.contraction.circuit import MOST_PAIRS, Circuit, build_circuit
from netrel.engine.contraction.edges import Edges
from netrel.engine.contraction.planner import plans_for
from netrel.engine.contraction.tables.layout import Layout, layout_of
from netrel.engine.structure import Accuracy
from netrel.errors import LimitError

_Result = TypeVar("_Result")

CHEAP_PAIRS = 10_000_000
_ESTIMATE_SLACK = 4
"""How far a plan's estimate may be from the truth."""
_FIRST_THRESHOLDS = (1e-10, 1e-6, 1e-4)
_FIRST_SHARE = 16
"""A first try may take this fraction of the effort."""
_LONGEST_STEP = 1e-7
_MARGIN = 0.5
_FLEETING = 1e-4


@dataclass(frozen=True, slots=True, eq=False)
class Verdict(Generic[_Result]):
    """What a pruned circuit gave, and how much it may skip for that to be good enough."""

    result: _Result
    close_enough: bool
    goal: float


@dataclass(slots=True)
class Budget:
    """The pairs of rows that may still be made."""

    left: int


@dataclass(frozen=True, slots=True)
class _Attempt:
    threshold: float
    size: int
    skipped: float


def allowance(accuracy: Accuracy, values: Floats) -> Floats:
    """Return how far apart the bounds on each value may be."""
    return np.maximum(accuracy.tolerance * values, accuracy.absolute_tolerance)


def pruning_weights(up: Floats, down: Floats, frequency: Floats | None) -> Floats:
    """Return the probabilities by component, but let a state that passes in no time count for the frequency."""
    weights = np.column_stack((up, down))
    if frequency is not None:
        weights[(weights == 0) & (frequency > 0)[:, None]] = _FLEETING
    return weights


class Circuits:
    """The plans of one network, and the exact circuit once it is built."""

    def __init__(self, edges: Edges) -> None:
        self._edges = edges
        self._exact: dict[bool, Circuit] = {}
        self._failed_at: dict[bool, int] = {}

    @cached_property
    def _planned(self) -> tuple[Layout | None, float]:
        for plan in plans_for(self._edges):
            if layout := layout_of(self._edges, plan.joins):
                return layout, plan.cost
        return None, math.inf

    @property
    def estimate(self) -> float:
        """About how many pairs the exact circuit has."""
        return self._planned[1]

    def exact(self, by_target: bool, budget: Budget, most_estimated: float) -> Circuit | None:
        """Return the exact circuit, unless it is estimated at more than `most_estimated` or proves too large."""
        layout, most = self._planned[0], min(budget.left, MOST_PAIRS, int(_ESTIMATE_SLACK * most_estimated))
        if layout is None or self.estimate > min(most_estimated, _ESTIMATE_SLACK * most):
            return None
        circuit = self._exact.get(by_target)
        if circuit is None and most > self._failed_at.get(by_target, -1):
            weights = np.ones((self._edges.component_count, 2))
            circuit = build_circuit(self._edges, layout, weights, 0.0, most, self.estimate, by_target)
        if circuit is None or circuit.size > most:
            self._failed_at[by_target] = max(most, self._failed_at.get(by_target, -1))
            budget.left -= most // 2
            return None
        self._exact[by_target] = circuit
        return circuit

    def demand_exact(self, by_target: bool, effort: int | None) -> Circuit:
        """Return the exact circuit, or raise `LimitError`."""
        most = MOST_PAIRS if effort is None else min(effort, MOST_PAIRS)
        if circuit := self.exact(by_target, Budget(most), 2 * MOST_PAIRS):
            return circuit
        if self.estimate == math.inf:
            size = "tables over more than 56 nodes, with over 1e+30 rows"
        elif self.estimate > most:
            size = f"an estimated {self.estimate:.0e} operations, and the limit is {most:.2g}"
        else:
            size = f"more than the limit of {most:.2g} operations or their memory (estimated: {self.estimate:.0e})"
        raise LimitError(f"an exact answer needs {size}; leave out `exact` to get guaranteed bounds")

    def pruned(
        self, weights: Floats, by_target: bool, budget: Budget, judge: Callable[[Circuit], Verdict[_Result]]
    ) -> Verdict[_Result] | None:
        """Return the verdict on the finest pruned circuit that is needed or can be afforded."""
        layout = self._planned[0]
        if layout is None:
            return None
        attempts: list[_Attempt] = []
        verdict, coarse = None, list(_FIRST_THRESHOLDS)
        threshold, expected = coarse.pop(0), 16.0 * len(self._edges.tails)
        while True:
            most = budget.left if attempts else max(budget.left // _FIRST_SHARE, min(budget.left, int(expected)))
            circuit = build_circuit(self._edges, layout, weights, threshold, most, expected, by_target)
            budget.left -= most if circuit is None else circuit.size
            if circuit is None:
                if attempts or not coarse:
                    return verdict
                threshold = coarse.pop(0)
                continue
            verdict = judge(circuit)
            attempts.append(_Attempt(threshold, circuit.size, circuit.skipped))
            del circuit
            step = None if verdict.close_enough else _next_step(attempts, verdict.goal, budget.left)
            if step is None:
                return verdict
            threshold, expected = step


def _next_step(attempts: list[_Attempt], goal: float, affordable: int) -> tuple[float, float] | None:
    """Return the next threshold and the size expected of it. Both size and skipped mass go as its powers."""
    last = attempts[-1]
    decay, growth = 0.8, 0.2
    if len(attempts) > 1:
        span = math.log(attempts[-2].threshold / last.threshold)
        decay = min(1.0, max(0.1, math.log(attempts[-2].skipped / last.skipped) / span))
        growth = max(0.02, math.log(max(last.size, 1) / max(attempts[-2].size, 1)) / span)
    goal = goal or last.skipped * _LONGEST_STEP  # no failure has been seen yet
    wanted = min(_MARGIN, math.exp(max(-700, math.log(max(_MARGIN * goal / last.skipped, 1e-300)) / decay)))
    factor = max(wanted, _LONGEST_STEP if len(attempts) < 3 else _LONGEST_STEP**3)
    if factor > wanted:
        factor = max(factor, wanted ** (2 / 3))
    room = 0.7 * min(affordable, MOST_PAIRS) / max(last.size, 1)
    if factor**-growth > room:
        # The goal is out of reach. Go on only while that narrows the bounds to some purpose.
        if room < 2 or last.skipped * room ** (-decay / growth) > 0.01:
            return None
        factor = room ** (-1 / growth)
    if last.threshold * factor < 1e-305:
        return None
    return last.threshold * factor, last.size * factor**-growth
