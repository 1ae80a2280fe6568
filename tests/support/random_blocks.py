"""Small seeded block structures as plain data, and what they mean. It imports nothing from netrel."""


def random_structure(rng, names, *, repeats, depth=3):
    """Without `repeats`, every name is used once."""
    if len(names) == 1 or (repeats and (depth == 0 or rng.random() < 0.15)):
        return rng.choice(names)
    count = rng.randint(2, min(4, len(names)))
    shares = [names if repeats else names[index::count] for index in range(count)]
    parts = [random_structure(rng, share, repeats=repeats, depth=depth - 1) for share in shares]
    return rng.choice([{"series": parts}, {"parallel": parts}, {"at_least": rng.randint(1, count), "of": parts}])


def random_logic(rng, names):
    """Return the structure, path sets or cut sets of a model."""
    form = rng.choice(["structure", "structure", "structure", "path_sets", "cut_sets"])
    if form == "structure":
        return {form: random_structure(rng, names, repeats=rng.random() < 0.7)}
    return {form: [rng.sample(names, rng.randint(1, min(4, len(names)))) for _ in range(rng.randint(1, 6))]}


def carried(logic, capacities):
    """Return the system's capacity. It works when that is more than 0."""
    if "path_sets" in logic:
        return sum(min(capacities[name] for name in members) for members in logic["path_sets"])
    if "cut_sets" in logic:
        return min(sum(capacities[name] for name in members) for members in logic["cut_sets"])
    return _carried(logic["structure"], capacities)


def _carried(block, capacities):
    if isinstance(block, str):
        return capacities[block]
    parts = [_carried(part, capacities) for part in block.get("series") or block.get("parallel") or block["of"]]
    if "series" in block:
        return min(parts)
    return sum(parts) if sum(part > 0 for part in parts) >= block.get("at_least", 1) else 0
