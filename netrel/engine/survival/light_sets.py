"""Decides whether a path or a cut is lighter than a bound, without listing any.

Reliability ends like the power of time that is the least sum of the components' powers on a path, and unreliability
begins like that on a cut. So this tells whether a mean is infinite, and whether a hazard starts infinite.
"""

import math
from collections.abc import Callable

import numpy as np

from netrel.engine.arrays import Floats
from netrel.errors import LimitError

_TILT = 600.0
_MOST_STEPS_PER_COMPONENT = 100


def has_light_set(chance: Callable[[Floats], Floats], weights: Floats, bound: float) -> bool:
    """Say whether an event is brought about by some set of components whose weights sum to at most `bound`.

    `chance` takes rows of each component's probability of being in the set, and gives at least that of the event.
    """
    waiting = [(weights == 0, weights > 0, bound)]
    for _ in range(_MOST_STEPS_PER_COMPONENT * (len(weights) + 10)):
        if not waiting:
            return False
        taken, undecided, left = waiting.pop()
        undecided = undecided & (weights <= left)
        # With these probabilities, a set that is light enough is alone as likely as exp(-_TILT).
        tilted = taken.astype(np.float64)
        tilted[undecided] = np.exp(-_TILT * weights[undecided] / left)
        with_all, when_tilted = chance(np.array([taken | undecided, tilted], dtype=np.float64))
        if with_all < 0.5 or when_tilted < math.exp(-_TILT - 1e-6):
            continue
        if weights[undecided].sum() <= left:
            return True
        heaviest = np.arange(len(weights)) == np.argmax(np.where(undecided, weights, 0.0))
        waiting.append((taken | heaviest, undecided & ~heaviest, left - float(weights[heaviest][0])))
        waiting.append((taken, undecided & ~heaviest, left))
    raise LimitError("too many sets of components are near the line between a finite and an infinite mean or hazard")
