"""The distribution of capacity."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

import netrel
from tests.support.random_blocks import carried, random_logic


def units(capacities, availability=0.9):
    return [
        {"id": f"u{n}", "capacity": capacity, "availability": availability} for n, capacity in enumerate(capacities)
    ]


def in_parallel(components):
    return netrel.Blocks(components=components, structure={"parallel": [each["id"] for each in components]})


def close(exact):
    return pytest.approx(float(exact), rel=1e-11, abs=0)


def test_random_diagrams_against_every_state():
    chances = [
        [Fraction(1, 10**15), 1 - Fraction(1, 10**15)],
        [Fraction(1, 5), Fraction(3, 10), Fraction(1, 2)],
        [0, 1],
    ]
    for seed in range(150):
        rng = random.Random(seed)
        step = rng.choice([1, Fraction(1, 10), Fraction(1, 3)])
        levels = {
            f"c{n}": [(step * rng.randint(0, 4), p) for p in rng.choice(chances)] for n in range(rng.randint(2, 6))
        }
        logic = random_logic(rng, list(levels))
        expected = Counter()
        for state in product(*levels.values()):
            if chance := math.prod(p for _, p in state):
                expected[carried(logic, {name: c for name, (c, _) in zip(levels, state, strict=True)})] += chance
        components = [
            {"id": name, "levels": [{"capacity": float(c), "probability": float(p)} for c, p in pairs]}
            for name, pairs in levels.items()
        ]
        model, demand = netrel.Blocks(components=components, **logic), 3 * step
        result = netrel.capacity(model, demand=float(demand))
        assert [(row.capacity, row.probability) for row in result.levels] == [
            (close(c), close(p)) for c, p in sorted(expected.items())
        ], seed
        assert result.expected_capacity == close(sum(c * p for c, p in expected.items()))
        assert result.demand_met_probability == close(sum(p for c, p in expected.items() if c >= demand))
        assert result.demand_unmet_probability == close(sum(p for c, p in expected.items() if c < demand))
        assert result.expected_shortfall == close(sum(p * max(demand - c, 0) for c, p in expected.items()))
        assert netrel.availability(model).unavailability == close(expected[0])


def test_levels_that_differ_by_rounding_are_one_and_read_as_written():
    result = netrel.capacity(in_parallel(units([0.1, 0.2, 0.1 + 0.2])), demand=0.1 + 0.2)
    assert [row.capacity for row in result.levels] == [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]
    assert result.demand_met_probability == close(0.9 + 0.1 * 0.81)


def test_a_large_vote_is_a_binomial_with_its_tail_at_zero():
    components = units([5] * 200)
    model = netrel.Blocks(components=components, structure={"at_least": 150, "of": [each["id"] for each in components]})
    result = netrel.capacity(model)
    assert [row.capacity for row in result.levels] == [0, *range(750, 1001, 5)]
    assert result.levels[0].probability == close(netrel.availability(model).unavailability)
    assert result.levels[1].probability == close(math.comb(200, 150) * 0.9**150 * 0.1**50)
    assert "at_least" in result.warnings[0]


def test_what_ifs():
    model = netrel.example("pumping-station")
    result = netrel.capacity(model, down=["pump1"], up=["pump2", "main"])
    assert [(row.capacity, row.probability) for row in result.levels] == [(40, close(0.1)), (70, close(0.9))]


def test_a_component_in_two_parallel_branches_is_named():
    shared = netrel.Blocks(components=units([1, 1, 1]), path_sets=[["u0", "u1"], ["u0", "u2"]])
    assert "'u0'" in netrel.capacity(shared).warnings[0]
    assert netrel.capacity(shared.dual()).warnings == ()


def test_all_missing_data_is_named():
    model = in_parallel([{"id": "a", "availability": 0.9}, {"id": "b", "capacity": 3}])
    with pytest.raises(netrel.InputError, match=r"no capacity is known for 'a'.*\n'b' has no availability"):
        netrel.capacity(model)


def test_too_many_repeated_components_are_refused_by_name():
    ring = [[f"u{n}", f"u{(n + 1) % 30}"] for n in range(30)]
    with pytest.raises(netrel.LimitError, match="repeated components 'u0'"):
        netrel.capacity(netrel.Blocks(components=units([1] * 30), cut_sets=ring))


def test_too_many_levels_are_refused():
    with pytest.raises(netrel.LimitError, match="too many levels"):
        netrel.capacity(in_parallel(units([2**power for power in range(30)])))
