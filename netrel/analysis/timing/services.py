"""The service times of a queueing network, fixed and random."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from netrel.engine.arrays import Floats
from netrel.errors import Fault, listed, refuse
from netrel.model.laws import Law
from netrel.model.queueing import Queueing

if TYPE_CHECKING:
    from netrel.analysis.distributions import Distribution


class RandomService(NamedTuple):
    """Nodes whose service times are drawn independently from one law."""

    distribution: "Distribution"
    nodes: list[int]


class Services(NamedTuple):
    """Every node's mean service time, and the laws of those that are random."""

    means: Floats
    random: list[RandomService]


def services_of(model: Queueing) -> Services:
    """Return the service times, or say which nodes lack one."""
    if not model.nodes:
        return Services(np.zeros(len(model.node_numbers)), [])
    means = np.array([node.service_time for node in model.nodes], dtype=np.float64)
    by_law: dict[Law | None, list[int]] = {}
    for index in np.flatnonzero(np.isnan(means)).tolist():
        by_law.setdefault(model.nodes[index].service, []).append(index)
    faults, random = [], []
    for law, nodes in by_law.items():
        names = listed(model.nodes[node].id for node in nodes)
        if law is None:
            cause = f"no service time for {names}: give service_time, 0 if it takes none, or a service law"
            faults.append(Fault(cause, ("queueing", "nodes")))
            continue
        from netrel.analysis.distributions import distribution_of

        distribution = distribution_of(law)
        means[nodes] = mean = distribution.mean
        random.append(RandomService(distribution, nodes))
        if not math.isfinite(mean):
            cause = f"the service law of {names} has no finite mean, so completion has none either"
            faults.append(Fault(cause, ("queueing", "nodes", nodes[0], "service")))
    refuse(faults)
    return Services(means, random)
