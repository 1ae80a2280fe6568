"""Expected times in the states of a chain until it leaves them, by elimination without subtraction.

As in the method of Grassmann, Taksar and Heyman, each pivot is the sum of a state's remaining rates and not a
difference, so every result keeps its relative precision however far apart the rates are.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from netrel.engine.arrays import Bools, Floats, Ints
from netrel.errors import LimitError
from netrel.progress import report_progress

Rates = sparse.csr_array

MOST_DENSE_STATES = 10_000

_FEW_STATES = 100
_DENSE_SHARE = 0.04
_MOST_SPARSE_ENTRIES = 8_000_000
_BLOCK = 256


class _Step(NamedTuple):
    """The removal of some states, whose traffic is passed on to those that are kept."""

    removed: Ints | slice
    kept: Ints | slice
    stay: Any
    """By state of entry, the time in each removed state until one that is kept, or the exit, is reached."""
    onward: Any
    """By state of entry, the probability that each kept state is the first reached."""
    inward: Any
    """The rates from kept states to removed ones."""


class Occupation:
    """A chain with a rate of exit from each state, factored once for many starting distributions.

    Where times are too long for floating point, results hold infinity or NaN.
    """

    def __init__(self, rates: Rates, exits: Floats) -> None:
        self._steps: list[_Step] = []
        states = np.arange(len(exits))
        rng = np.random.default_rng(0)
        with np.errstate(all="ignore"):
            while len(states) > _FEW_STATES and rates.nnz < min(_DENSE_SHARE * len(states) ** 2, _MOST_SPARSE_ENTRIES):
                report_progress("eliminating states")
                rates, exits, states = self._remove(_cheap_unrelated_states(rates, rng), rates, exits, states)
            if len(states) > MOST_DENSE_STATES:
                raise LimitError(
                    f"the chain is too entangled: {len(states):,} states remain after sparse elimination, and the "
                    f"limit is {MOST_DENSE_STATES:,}; merge like states, or model independent parts as components"
                )
            self._core, self._core_steps = states, _dense_steps(rates.toarray(), exits.copy())

    def times(self, starts: Floats) -> Floats:
        """Return the expected time in each state, for each column of starting probabilities."""
        amounts = np.array(starts, dtype=np.float64)
        with np.errstate(all="ignore"):
            _pass_on(self._steps, amounts)
            core = amounts[self._core]
            _pass_on(self._core_steps, core)
            _collect(self._core_steps, core)
            amounts[self._core] = core
            _collect(self._steps, amounts)
        return amounts

    def _remove(self, chosen: Bools, rates: Rates, exits: Floats, states: Ints) -> tuple[Rates, Floats, Ints]:
        removed, kept = np.flatnonzero(chosen), np.flatnonzero(~chosen)
        leaving, staying = rates[removed][:, kept], rates[kept]
        stay = sparse.diags_array(1 / (leaving.sum(axis=1) + exits[removed]), format="csr")
        onward, inward = stay @ leaving, staying[:, removed]
        self._steps.append(_Step(states[removed], states[kept], stay, onward.T, inward.T))
        reduced = without_diagonal(staying[:, kept] + inward @ onward)
        return reduced, exits[kept] + inward @ (stay @ exits[removed]), states[kept]


def without_diagonal(matrix: Rates) -> Rates:
    """Drop, in place, the moves from a state to itself and those of rate 0."""
    rows = np.repeat(np.arange(matrix.shape[0], dtype=matrix.indices.dtype), np.diff(matrix.indptr))
    matrix.data[rows == matrix.indices] = 0.0
    matrix.eliminate_zeros()
    return matrix


def _pass_on(steps: list[_Step], amounts: Floats) -> None:
    for step in steps:
        amounts[step.kept] += step.onward @ amounts[step.removed]


def _collect(steps: list[_Step], amounts: Floats) -> None:
    for step in reversed(steps):
        amounts[step.removed] = step.stay @ (amounts[step.removed] + step.inward @ amounts[step.kept])


def _cheap_unrelated_states(rates: Rates, rng: np.random.Generator) -> Bools:
    """Choose states with no moves between them, from among those whose removal adds the fewest moves."""
    count = rates.shape[0]
    outgoing = np.diff(rates.indptr).astype(np.int64)
    cost = outgoing * np.bincount(rates.indices, minlength=count)
    rank = np.argsort(np.lexsort((rng.random(count), cost)))
    open_states: Bools = cost <= max(2 * np.quantile(cost, 0.1), 4)
    tails, heads = np.repeat(np.arange(count), outgoing), rates.indices
    chosen = np.zeros(count, dtype=np.bool_)
    while open_states.any():
        both_open = open_states[tails] & open_states[heads]
        tails, heads = tails[both_open], heads[both_open]
        best = open_states.copy()
        best[np.where(rank[tails] > rank[heads], tails, heads)] = False
        chosen |= best
        open_states &= ~best
        open_states[heads[best[tails]]] = False
        open_states[tails[best[heads]]] = False
    return chosen


def _dense_steps(rates: Floats, exits: Floats) -> list[_Step]:
    """Eliminate block by block, in place. The diagonal gathers returns to the same state, and is never read."""
    count, steps = len(exits), []
    for first in range(0, count, _BLOCK):
        block, rest = slice(first, first + _BLOCK), slice(first + _BLOCK, count)
        stay = _stay(rates[block, block], exits[block] + rates[block, rest].sum(axis=1))
        rates[block, rest] = stay @ rates[block, rest]
        exits[rest] += rates[rest, block] @ (stay @ exits[block])
        for row in range(first + _BLOCK, count, 2 * _BLOCK):  # in strips, so that no second matrix is held
            report_progress("eliminating states", 1 - (1 - first / count) ** 3)
            strip = slice(row, row + 2 * _BLOCK)
            rates[strip, rest] += rates[strip, block] @ rates[block, rest]
        steps.append(_Step(block, rest, stay.T, rates[block, rest].T, rates[rest, block].T))
    return steps


def _stay(rates: Floats, exits: Floats) -> Floats:
    """Return the expected time in each state from each state, by halves."""
    if len(exits) == 1:
        return 1 / exits[:, None]
    one, two = slice(len(exits) // 2), slice(len(exits) // 2, None)
    first = _stay(rates[one, one], exits[one] + rates[one, two].sum(axis=1))
    onward, back = first @ rates[one, two], rates[two, one] @ first
    stay = np.empty(rates.shape)
    stay[two, two] = _stay(rates[two, two] + rates[two, one] @ onward, exits[two] + back @ exits[one])
    stay[two, one] = stay[two, two] @ back
    stay[one, two] = onward @ stay[two, two]
    stay[one, one] = first + onward @ stay[two, one]
    return stay
