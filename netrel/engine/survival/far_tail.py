"""Hazard and mean residual life at ages where the reliability itself is too small for floating point.

There a few paths of equal cumulative hazard hold nearly all the reliability, and they still do when every component's
cumulative hazard is scaled down. That is checked, and where it does not hold the answer is NaN.
"""

from collections.abc import Callable

import numpy as np

from netrel.engine.arrays import Floats

Hazards = Callable[[Floats], tuple[Floats, Floats]]
"""From times to the cumulative hazard and the hazard, by time and component."""
Solver = Callable[[Floats, Floats], tuple[Floats, Floats]]
"""From those two to the system's cumulative hazard and hazard."""

_DEPTHS = (400.0, 640.0)
_BISECTIONS = 16
_AGREEMENT = 1e-9
_ROUNDING_DOMINATES = 1e7


def far_hazards(hazards: Hazards, solver: Solver, times: Floats) -> tuple[Floats, Floats]:
    """Return the system's cumulative hazard and hazard."""
    spent, rates = hazards(times)
    scale = _scale_to_depth(solver, spent, rates)
    (deep, hazard), (middle, _), (shallow, shallow_hazard) = (
        solver(share * scale[:, None] * spent, rates) for share in (1.0, 0.75, 0.5)
    )
    with np.errstate(all="ignore"):
        steady = np.abs(deep + shallow - 2 * middle) <= _AGREEMENT
        steady &= np.abs(hazard - shallow_hazard) <= _AGREEMENT * hazard
        total = deep + 2 * (deep - shallow) * (1 / scale - 1)
    return np.where(steady, total, np.nan), np.where(steady, hazard, np.nan)


def far_residual_life(hazards: Hazards, solver: Solver, time: float, spent: float, hazard: float) -> float:
    """Integrate by Gauss and Laguerre's rule in log time, which is exact for a tail that is a power of time."""
    decay = time * hazard - 1
    if not decay > 1e-3:
        return np.nan
    if spent > _ROUNDING_DOMINATES:
        return 1 / (hazard - 1 / time)
    estimates = []
    for order in (5, 8):
        nodes, weights = np.polynomial.laguerre.laggauss(order)
        with np.errstate(over="ignore"):
            later, _ = far_hazards(hazards, solver, np.minimum(time * np.exp(nodes / decay), 1e308))
        estimates.append(time / decay * float(weights @ np.exp(nodes + nodes / decay - (later - spent))))
    return estimates[1] if abs(estimates[0] - estimates[1]) <= 1e-6 * estimates[1] else np.nan


def _scale_to_depth(solver: Solver, spent: Floats, rates: Floats) -> Floats:
    """Find for each row the factor that brings the system's cumulative hazard just within floating point."""
    with np.errstate(over="ignore"):
        total = np.clip(np.where(np.isfinite(spent), spent, 0.0).sum(axis=1), _DEPTHS[1], 1e308)
    low, high = np.log(_DEPTHS[1] / total), np.zeros(len(spent))
    scale, open_rows = np.exp(low), np.arange(len(spent))
    for _ in range(_BISECTIONS):
        depth, _ = solver(scale[open_rows, None] * spent[open_rows], rates[open_rows])
        shallow, deep = open_rows[depth < _DEPTHS[0]], open_rows[depth > _DEPTHS[1] + 1]
        low[shallow], high[deep] = np.log(scale[shallow]), np.log(scale[deep])
        if not len(open_rows := np.concatenate((shallow, deep))):
            break
        scale[open_rows] = np.exp((low + high)[open_rows] / 2)
    return np.asarray(scale)
