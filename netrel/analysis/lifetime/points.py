"""The system at the times asked for, and the times by which shares of it have failed."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy.optimize import elementwise

from netrel.analysis.lifetime.curve import LifeCurve, Survival
from netrel.analysis.lifetime.mean_life import MeanLife
from netrel.engine.arrays import Bools, Floats
from netrel.engine.survival.far_tail import far_hazards, far_residual_life
from netrel.engine.survival.quadrature import edges_around
from netrel.questions.lifetime import LifeQuantile, LifetimePoint

_MOST_TIMES_NAMED = 5


def points_at(
    curve: LifeCurve, times: Floats, found: Survival, mean: MeanLife | None, warnings: list[str]
) -> tuple[LifetimePoint, ...]:
    """Complete what was found at each time. Without `mean`, the mean life is infinite."""
    hazard, residual = found.hazard.copy(), np.full(len(times), np.nan if mean else np.inf)
    lost = np.isnan(hazard)
    if mean:
        for index in np.flatnonzero(~lost & (times < mean.horizon)):
            residual[index] = mean.integral.after(times[index]) / found.up[index]
    dead = np.zeros(len(times), dtype=np.bool_)
    if lost.any():
        dead[lost] = ~curve.may_work(times[lost])
        residual[dead] = 0.0
    if curve.method == "exact" and (far := lost & ~dead).any():
        hazard[far], far_residual = _far_tail(curve, times[far], finite_mean=mean is not None)
        residual[far] = far_residual
    warnings += _warnings(times, dead, (np.isnan(hazard) | np.isnan(residual)) & ~dead)
    table = np.column_stack((times, found.up, found.down, found.error, hazard, residual))
    return tuple(
        LifetimePoint(
            time=time,
            reliability=up,
            unreliability=down,
            hazard=None if math.isnan(rate) else rate,
            mean_residual_life=None if math.isnan(remaining) else remaining,
            reliability_error=None if curve.method == "exact" else error,
        )
        for time, up, down, error, rate, remaining in table.tolist()
    )


def _far_tail(curve: LifeCurve, times: Floats, *, finite_mean: bool) -> tuple[Floats, Floats]:
    def hazards(at: Floats) -> tuple[Floats, Floats]:
        spent, rates = curve.lives.hazards(at)
        # A component whose own reliability is out of range may still be the one that counts. No scale then fits.
        spent[(np.isinf(spent) & (at[:, None] < curve.lives.ends)).any(axis=1)] = np.inf
        return spent, rates

    def solver(spent: Floats, rates: Floats) -> tuple[Floats, Floats]:
        found = curve.given(spent, rates)
        with np.errstate(divide="ignore"):
            return -np.log(found.up), found.hazard

    spent, hazard = far_hazards(hazards, solver, times)
    rows = zip(times.tolist(), spent.tolist(), hazard.tolist(), strict=True)
    return hazard, np.array([far_residual_life(hazards, solver, *row) if finite_mean else np.inf for row in rows])


def _warnings(times: Floats, dead: Bools, unknown: Bools) -> Iterator[str]:
    if dead.any():
        yield f"the system has surely failed by time {times[dead].min():g}, so from then on it has no hazard"
    if unknown.any():
        named = ", ".join(f"{time:g}" for time in times[unknown][:_MOST_TIMES_NAMED])
        more = " and others" if np.count_nonzero(unknown) > _MOST_TIMES_NAMED else ""
        yield f"the reliability is too small to give a hazard or a mean residual life at time {named}{more}"


def quantiles_of(curve: LifeCurve, shares: Sequence[float]) -> tuple[LifeQuantile, ...]:
    """Return the time by which each share has failed."""
    if not shares:
        return ()
    goals = np.array(shares)
    edges = edges_around(curve.typical_time)

    def excess(up: Floats, down: Floats, share: Floats) -> Floats:
        """Compare the odds of failure, which keep their precision at both ends, on a scale that is nearly straight."""
        return np.asarray(np.log(down + 1e-300 * share) - np.log(up + 1e-300) - np.log(share / (1 - share)))

    def at_log_time(logarithms: Floats, share: Floats) -> Floats:
        up, down, _ = curve.sides(curve.typical_time * np.exp(logarithms.ravel()))
        return excess(up, down, share.ravel()).reshape(logarithms.shape)

    with np.errstate(all="ignore"):
        up, down, _ = curve.sides(edges)
        reached = excess(up, down, goals[:, None]) >= 0
        first = np.argmax(reached, axis=1)
        times = np.where(reached.any(axis=1), 0.0, np.inf)
        if (inside := first > 0).any():
            logarithms = np.log(edges) - math.log(curve.typical_time)
            bracket = (logarithms[first[inside] - 1] - 1e-9, logarithms[first[inside]] + 1e-9)
            tolerances: Any = {"xatol": 1e-14 if curve.method == "exact" else 1e-4}
            found = elementwise.find_root(at_log_time, bracket, args=(goals[inside],), tolerances=tolerances)
            # An estimated curve may differ between calls, and so lose the sign change at an end of the bracket.
            nearer_end = np.where(np.abs(found.f_bracket[0]) < np.abs(found.f_bracket[1]), *bracket)
            times[inside] = curve.typical_time * np.exp(np.where(found.success, found.x, nearer_end))
    return tuple(LifeQuantile(share=share, time=time) for share, time in zip(shares, times.tolist(), strict=True))
