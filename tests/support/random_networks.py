"""Small seeded networks with every awkward feature, as the `network` part of a model file."""

import random

MOST_COMPONENTS = 9


def random_network(seed, *, one_way=False, risk_groups=False, rates=False):
    """Expect parallel links, self-loops, failing nodes, unreachable targets, and probabilities at and near 0 and 1."""
    rng = random.Random(seed)
    names = [f"n{index}" for index in range(rng.randint(2, 6))]

    def data():
        if rates:
            return {"failures_per_year": rng.choice([1e-4, 0.02, 0.5, 3, 400]), "repair_hours": rng.choice([1, 8, 200])}
        chance = rng.choice([0, 1, 1e-9, 1e-9, 1e-4, *(round(rng.random(), 3) for _ in range(10))])
        return {rng.choice(["availability", "unavailability", "unavailability"]): chance}

    failing = rng.sample(names, rng.choice([0, 0, 1, 2]))
    group_count = rng.randint(1, 2) if risk_groups else 0
    ends = [(rng.choice(names[:index]), names[index]) for index in range(1, len(names)) if rng.random() < 0.95]
    room = MOST_COMPONENTS - len(failing) - group_count - len(ends)
    ends += [
        rng.sample(names, 2) if rng.random() < 0.93 else [names[0]] * 2 for _ in range(rng.randint(room // 2, room))
    ]
    links = [
        {
            "id": f"e{index}",
            "from_node": tail,
            "to_node": head,
            "directed": one_way and rng.random() < 0.6,
            "in_service": rng.random() < 0.97,
            **data(),
        }
        for index, (tail, head) in enumerate(rng.sample(ends, len(ends)))
    ]
    members = [link["id"] for link in links] + [f"node:{name}" for name in names]
    return {
        "nodes": [{"id": name, **(data() if name in failing else {})} for name in names],
        "links": links,
        "risk_groups": [
            {"id": f"g{index}", "members": rng.sample(members, rng.randint(1, 3)), **data()}
            for index in range(group_count)
        ],
        "sources": [names[0], *rng.sample(names[1:], rng.choice([0, 0, 1]))],
        "targets": rng.choice([[], names[-1:], names[-1:], rng.sample(names, 2), rng.sample(names, len(names) - 1)]),
    }


def random_what_ifs(seed, network):
    """Return `down` and `up` options; most are empty."""
    rng = random.Random(f"what if {seed}")
    names = [link["id"] for link in network["links"]] + [f"node:{node['id']}" for node in network["nodes"]]
    names += [f"risk:{group['id']}" for group in network["risk_groups"]]
    first, *rest = rng.sample(names, 3)
    return rng.choice([{}, {}, {}, {"down": [first]}, {"up": rest}, {"down": [first], "up": rest}])
