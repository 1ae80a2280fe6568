"""Small queueing networks for tests."""

from itertools import combinations

from netrel.model.queueing import Queueing


def queueing(services, arcs=(), capacities=None, **fields):
    """Build from {node: service time or law} and (from, to, delay) triples."""
    nodes = [
        {
            "id": name,
            "service" if isinstance(time, dict) else "service_time": time,
            "capacity": (capacities or {}).get(name),
        }
        for name, time in services.items()
    ]
    return Queueing(nodes=nodes, arcs=[{"from_node": u, "to_node": v, "delay": d} for u, v, d in arcs], **fields)


def random_dag(rng, most_nodes):
    """Return services and arcs, listed in no helpful order. Times are a few tenths, so that ties are common."""
    names = [f"n{index}" for index in range(rng.randint(1, most_nodes))]
    services = {name: rng.randint(0, 7) / 10 for name in names}
    rng.shuffle(names)
    density = rng.uniform(0.1, 0.6)
    arcs = [(u, v, rng.choice([0, 0, 0.1, 0.3])) for u, v in combinations(names, 2) if rng.random() < density]
    rng.shuffle(arcs)
    return services, arcs
