"""Answers each question exactly if that is cheap, else within bounds, else by sampling inside the bounds."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from netrel.engine.arrays import Floats
from netrel.engine.contraction.availability import AvailabilityQuestion
from netrel.engine.contraction.circuit import Circuit
from netrel.engine.contraction.curve import CurveQuestion
from netrel.engine.contraction.edges import ROOT, edges_of
from netrel.engine.contraction.refinement import CHEAP_PAIRS, Budget, Circuits, Verdict
from netrel.engine.contraction.sampler import Sampler
from netrel.engine.contraction.sensitivity import SensitivityQuestion, sampled_sensitivity
from netrel.engine.graph import Graph
from netrel.engine.structure import Accuracy, Curve, Estimate, Sensitivity

_Result = TypeVar("_Result")

DEFAULT_EFFORT = 100_000_000
_SAMPLING_STEPS_PER_OPERATION = 3
"""Following one link in 64 sampled states costs far less than joining a pair of rows."""
_FINER_THAN_SAMPLING = 1e-6


class NetworkStructure:
    """A solver for one network. It plans once and may be asked many times."""

    def __init__(self, graph: Graph) -> None:
        self._edges = edges_of(graph)
        self._circuits = Circuits(self._edges)

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(self._edges)

    def availability(
        self, up: Floats, down: Floats, accuracy: Accuracy, failure_frequency: Floats | None = None
    ) -> Estimate:
        """Solve for the system and every target. `failure_frequency` is each component's availability times rate."""
        question = AvailabilityQuestion(self._edges, up, down, failure_frequency, accuracy)
        by_target = np.count_nonzero(self._edges.targets != ROOT) > 1
        verdict = self._solve(question.weights, bool(by_target), accuracy, _effort(accuracy), question.judge)
        if verdict is not None and verdict.close_enough:
            return verdict.result
        bounds = question.with_simple_bounds(None if verdict is None else verdict.result)
        if failure_frequency is None and question.is_close(bounds):
            return bounds
        return question.with_sample(bounds, self._sampler.availability(down, failure_frequency, _steps(accuracy)))

    def sensitivity(self, up: Floats, down: Floats, accuracy: Accuracy) -> Sensitivity:
        """Solve for the effect of every component at once. Structural importance is this with all at one half."""
        question = SensitivityQuestion(self._edges, up, down, accuracy, _effort(accuracy))
        verdict = self._solve(question.weights, False, accuracy, _effort(accuracy), question.judge)
        result = None if verdict is None else verdict.result
        if verdict is None or not (verdict.close_enough or verdict.result.error < _FINER_THAN_SAMPLING):
            sampled = sampled_sensitivity(self._edges, up, down, self._sampler.sensitivity(down, _steps(accuracy)))
            result = sampled if result is None or sampled.error < result.error else result
        assert result is not None
        if result.method == "exact" or result.down_if_up.all():
            return result
        # Too rare to be seen is not impossible, and only the impossible may be given as 0.
        unseen = (result.down_if_up == 0) & self._sampler.can_fail_while_up(down)
        guess = min(result.error, result.down) / 2
        return replace(result, down_if_up=np.where(unseen, guess, result.down_if_up))

    def curve(self, up: Floats, down: Floats, accuracy: Accuracy, failure_frequency: Floats | None = None) -> Curve:
        """Solve for many (row, component) probabilities at once. Given densities, `frequency` is the system's."""
        question, effort = CurveQuestion(up, down, failure_frequency, accuracy), _effort(accuracy)
        budget = Budget(effort)
        if accuracy.exact:
            return question.exactly(self._circuits.demand_exact(False, accuracy.effort))
        if circuit := self._circuits.exact(False, budget, CHEAP_PAIRS):
            return question.exactly(circuit)
        # A circuit for one row serves those with better components too, so the worst row goes first.
        for row in np.argsort(-np.minimum(up, down).sum(axis=1), kind="stable").tolist():
            if question.is_open(row):
                share = Budget(max(budget.left // 4, effort // len(up)))
                budget.left -= share.left
                self._circuits.pruned(question.weights(row), False, share, partial(question.judge, row))
                budget.left += share.left
                if question.is_open(row) and (circuit := self._circuits.exact(False, Budget(effort), effort / 4)):
                    return question.exactly(circuit)
        rough = np.flatnonzero(question.open_rows() & (question.error > _FINER_THAN_SAMPLING)).tolist()
        for row in rough:
            frequency = None if failure_frequency is None else failure_frequency[row]
            question.add_sample(row, self._sampler.availability(down[row], frequency, _steps(accuracy) // len(rough)))
        return question.result()

    def _solve(
        self,
        weights: Floats,
        by_target: bool,
        accuracy: Accuracy,
        effort: int,
        judge: Callable[[Circuit], Verdict[_Result]],
    ) -> Verdict[_Result] | None:
        if accuracy.exact:
            return judge(self._circuits.demand_exact(by_target, accuracy.effort))
        budget = Budget(effort)
        if circuit := self._circuits.exact(by_target, budget, CHEAP_PAIRS):
            return judge(circuit)
        # Where an exact answer is within reach, pruning may not cost more than that would.
        reserve = budget.left - int(self._circuits.estimate) if 2 * self._circuits.estimate < budget.left else 0
        budget.left -= reserve
        verdict = self._circuits.pruned(weights, by_target, budget, judge)
        if verdict is not None and verdict.close_enough:
            return verdict
        budget.left += reserve
        circuit = self._circuits.exact(by_target, budget, budget.left)
        return verdict if circuit is None else judge(circuit)


def _effort(accuracy: Accuracy) -> int:
    return DEFAULT_EFFORT if accuracy.effort is None else accuracy.effort


def _steps(accuracy: Accuracy) -> int:
    return _SAMPLING_STEPS_PER_OPERATION * _effort(accuracy)
