"""What every distribution of a life offers."""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from netrel.engine.arrays import Floats


class Distribution(ABC):
    """The distribution of a time to failure. Functions take finite times from 0 up, and are continuous from the right.

    All is derived from the cumulative hazard, since that keeps its relative precision at both ends of life.
    """

    kinks: tuple[float, ...] = ()
    """The times at which the density jumps."""
    end: float = math.inf
    """The longest possible life."""
    tail_power: float = math.inf
    """The p for which the reliability ends like t^-p: infinite if it falls faster, and 0 if it never reaches 0."""
    onset_power: float = 1.0
    """The p for which the unreliability begins like t^p, where that is under 1 and so the hazard starts infinite."""

    @property
    @abstractmethod
    def mean(self) -> float:
        """The mean life, which may be infinite."""

    @abstractmethod
    def sample(self, rng: np.random.Generator, size: int) -> Floats:
        """Draw independent lives."""

    @abstractmethod
    def _cumulative_hazard(self, times: Floats) -> Floats: ...

    @abstractmethod
    def _hazard(self, times: Floats) -> Floats: ...

    def _log_density(self, times: Floats) -> Floats:
        return np.log(self._hazard(times)) - self._cumulative_hazard(times)

    def hazards(self, times: ArrayLike) -> tuple[Floats, Floats]:
        """Return the cumulative hazard and the hazard together, which for some is cheaper."""
        return self.cumulative_hazard(times), self.hazard(times)

    def cumulative_hazard(self, times: ArrayLike) -> Floats:
        """Return -log(reliability)."""
        at = np.asarray(times, dtype=np.float64)
        with np.errstate(all="ignore"):
            return np.where(at < self.end, np.maximum(self._cumulative_hazard(at), 0.0), np.inf)

    def hazard(self, times: ArrayLike) -> Floats:
        """Return the failure rate of survivors, which is infinite from the longest possible life on."""
        at = np.asarray(times, dtype=np.float64)
        with np.errstate(all="ignore"):
            return np.where(at < self.end, self._hazard(at), np.inf)

    def log_density(self, times: ArrayLike) -> Floats:
        """Return the logarithm of the density."""
        at = np.asarray(times, dtype=np.float64)
        with np.errstate(all="ignore"):
            return np.where(at <= self.end, self._log_density(at), -np.inf)

    def reliability(self, times: ArrayLike) -> Floats:
        """Return the probability of outlasting each time."""
        return np.exp(-self.cumulative_hazard(times))


def cumulative_hazard_from(failed: Floats, log_reliability: Floats) -> Floats:
    """Return -log(reliability) from whichever side holds more digits."""
    return np.where(failed < 0.5, -np.log1p(-failed), -log_reliability)
