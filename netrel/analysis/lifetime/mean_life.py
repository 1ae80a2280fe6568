"""The area under the reliability."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from netrel.analysis.lifetime.curve import SMALLEST_RELIABILITY, LifeCurve
from netrel.engine.survival.quadrature import LATEST, Integral, edges_around


class MeanLife:
    """The integral of a reliability whose mean is finite, from time 0 and from each of some times."""

    def __init__(self, curve: LifeCurve, times: Sequence[float]) -> None:
        self._curve = curve
        self.horizon = min(1e250 * curve.typical_time, LATEST)
        edges = edges_around(curve.typical_time, [*curve.lives.kinks, self.horizon])
        self._beyond, self._doubt = self._power_tail()
        self.integral = Integral(curve.reliability, edges[edges <= self.horizon], [0.0, *times], self._beyond)
        self.value = self.integral.after(0.0)

    def _power_tail(self) -> tuple[float, float]:
        """Return the area past the horizon, where only a power of time leaves any, and the doubt in it."""
        if self._curve.lives.has_rate.all():
            return 0.0, 0.0
        times = self.horizon * np.array([1.0, 1e-20])
        found = self._curve.at(times)
        if found.up[0] < SMALLEST_RELIABILITY or np.isnan(found.hazard).any():
            return 0.0, 0.0
        excess, earlier_excess = (times * found.hazard - 1).tolist()
        if excess <= 0:
            return math.inf, 0.0
        area = self.horizon * float(found.up[0]) / excess
        return area, area * abs(excess - earlier_excess) / excess

    def warnings(self) -> Iterator[str]:
        if self.value == math.inf:
            yield "the mean life is finite, but too long for floating point"
        elif self._doubt > 1e-9 * self.value:
            yield f"{self._beyond / self.value:.2g} of the mean life lies past {self.horizon:.0e} and is extrapolated"
        if not self.integral.converged:
            yield "the integral of the reliability did not settle, so mean lives have fewer correct digits than usual"
