import json
import math
import random
from decimal import Decimal, localcontext

import numpy as np
import pytest
from pytest import approx

import netrel
from netrel.errors import InputError, LimitError
from netrel.model.markov import Markov
from tests.support.lives import chain, markov_model, vote


def close(value, rel=1e-11):
    return approx(value, rel=rel, abs=0)


def precisely(size, moves, rewards, time):
    """Return the probabilities and the accumulated reward from state 0, by the exponential series in 150 digits."""
    with localcontext(prec=150):
        generator = np.full((size + 1, size + 1), Decimal(0))
        for (tail, head), value in moves.items():
            generator[tail, head] += Decimal(value)
            generator[tail, tail] -= Decimal(value)
        generator[:size, size] = [Decimal(reward) for reward in rewards]
        halvings = 60 + max(int(math.log2(time)), 0)
        term = matrix = np.diag([Decimal(1)] * (size + 1))
        for order in range(1, 16):
            term = term @ generator * (Decimal(time) / 2**halvings / order)
            matrix = matrix + term
        for _ in range(halvings):
            matrix = matrix @ matrix
        return matrix[0, :size].astype(float), float(matrix[0, size])


@pytest.mark.parametrize("seed", range(40))
def test_stiff_and_reducible_chains_against_high_precision(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 6)
    moves = {tuple(rng.sample(range(size), 2)): 10 ** rng.uniform(-5, 5) for _ in range(rng.randint(size, 3 * size))}
    up = np.array([True, *(rng.random() < 0.6 for _ in range(size - 1))])
    rewards = [rng.uniform(0, 9) for _ in range(size)]
    model = Markov(
        states=[{"id": n, "up": bool(up[n]), "reward": rewards[n]} for n in range(size)],
        transitions=[{"from_state": a, "to_state": b, "rate": value} for (a, b), value in moves.items()],
        initial=0,
    )
    result = netrel.markov(model, times=[1e-7, 0.37, 1e5])
    until_down = {move: value for move, value in moves.items() if up[move[0]]}
    for point in result.points:
        (now, earned), (unrepaired, _) = (precisely(size, m, rewards, point.time) for m in (moves, until_down))
        found = (point.availability, point.unavailability, point.reliability, point.unreliability)
        expected = (now[up].sum(), now[~up].sum(), unrepaired[up].sum(), unrepaired[~up].sum())
        assert found == approx(expected, rel=1e-11, abs=1e-100)
        assert point.accumulated_reward == close(earned)
    limit, _ = precisely(size, moves, rewards, 1e60)
    assert [state.probability for state in result.states] == approx(limit, rel=1e-13, abs=1e-100)
    assert (result.unavailability, result.reward_rate) == approx(
        (limit[~up].sum(), limit @ rewards), rel=1e-13, abs=1e-100
    )
    left, time_up = precisely(size, until_down, up.astype(float), 1e60)
    assert result.mttf == (math.inf if left[up].sum() > 1e-100 else close(time_up, 1e-13))


def test_two_states_in_closed_form():
    model = markov_model({("on", "off"): 1e-9, ("off", "on"): 3}, ["off"], {"on": 2, "off": -5}, time_unit="days")
    result = netrel.markov(model, times=[0, 1e300])
    down = 1e-9 / (3 + 1e-9)
    assert (result.unavailability, result.mttf, result.mean_outage_hours) == close((down, 1e9, 8))
    assert result.failures_per_year == close(365e-9 * (1 - down))
    start, end = result.points
    assert (start.availability, start.reliability, start.accumulated_reward) == (1, 1, 0)
    assert (end.unavailability, end.reliability, end.accumulated_reward) == close((down, 0, (2 - 7 * down) * 1e300))
    assert not result.warnings


def test_absorbing_and_unreachable_states_are_named():
    moves = {("new", "scrap"): 1, ("new", "museum"): 3, ("spare", "new"): 1, ("new", "new"): 7, ("new", "lost"): 0}
    result = netrel.markov(markov_model(moves, ["scrap"]))
    assert (result.availability, result.mttf, result.mean_outage_hours) == (0.75, math.inf, None)
    text = "\n".join(result.warnings)
    for words in (
        "from 'new': 'spare', 'lost'",
        "no effect: 'new'",
        "entered: 'scrap', 'museum'",
        "2 separate",
        "infinite",
    ):
        assert words in text


def test_a_lone_state_and_a_start_that_is_down():
    lone = netrel.markov(Markov(states=[{"id": "a", "up": True, "reward": 2}], initial="a"), times=[3])
    assert (lone.availability, lone.mttf, lone.points[0].accumulated_reward) == (1, math.inf, 6)
    broken = netrel.markov(markov_model({("off", "on"): 1, ("on", "off"): 1}, ["off"]), times=[1])
    assert (broken.mttf, broken.points[0].reliability) == (0, 0)
    assert broken.points[0].availability == close(-math.expm1(-2) / 2)


def test_repeated_transitions_add():
    fields = chain({("a", "x"): 1}, ["x"])
    assert netrel.markov(Markov(**fields | {"transitions": fields["transitions"] * 4})).mttf == 0.25


def test_every_fault_in_a_chain_is_named():
    fields = chain({("good", "bad"): 1}, ["bad"], initial="god")
    fields["states"].append({"id": "good", "up": True})
    fields["transitions"].append({"from_state": "bad", "to_state": "nowhere", "rate": 1})
    for build, subject in ((lambda: Markov(**fields), ""), (lambda: vote(1, {"markov": fields}), "component 'c0'")):
        with pytest.raises(InputError) as refusal:
            build()
        assert len(refusal.value.faults) == 3
        for words in (subject, "did you mean 'good'", "already", "no state 'nowhere'"):
            assert words in str(refusal.value)
    with pytest.raises(InputError, match=r"transition 'a>b'.*at least 0"):
        markov_model({("a", "b"): -1}, ["b"])
    with pytest.raises(LimitError, match="from 'a' to 'b'"):
        netrel.markov(markov_model({("a", "b"): 1e300}, ["b"]))


@pytest.mark.parametrize(("unit", "per_year"), [("years", 1), ("hours", 8760)])
def test_a_two_state_chain_is_a_component_with_a_rate_and_a_repair_time(unit, per_year):
    stages = {"markov": chain({("on", "off"): 0.5 / per_year, ("off", "on"): 876 / per_year}, ["off"])}
    plain = {"failures_per_year": 0.5, "repair_hours": 10}
    staged, simple = (
        netrel.availability(vote(1, data, plain, time_unit=unit), times=[0.001 * per_year]) for data in (stages, plain)
    )
    for name in ("unavailability", "failures_per_year", "mean_outage_hours"):
        assert getattr(staged, name) == close(getattr(simple, name))
    assert staged.points[0].unavailability == close(simple.points[0].unavailability)


def test_a_deteriorating_transformer_in_a_network():
    model = netrel.example("substation")
    stages = model.links[-1].markov
    alone = netrel.markov(
        Markov(states=stages.states, transitions=stages.transitions, initial=stages.initial), times=[4]
    )
    only_it = {"up": ["north-line"], "down": ["new-transformer"]}
    result = netrel.availability(model, times=[4], **only_it)
    assert (result.unavailability, result.failures_per_year) == close((alone.unavailability, alone.failures_per_year))
    assert result.points[0].unavailability == close(alone.points[0].unavailability)
    assert netrel.lifetime(model, **only_it).mttf == close(alone.mttf)


def test_a_component_that_is_never_repaired():
    model = vote(1, {"markov": chain({("on", "off"): 2}, ["off"])})
    result = netrel.availability(model, times=[1])
    assert (result.availability, result.points[0].availability) == (0, close(math.exp(-2)))


def test_the_command_line(run_cli, tmp_path):
    path = tmp_path / "model.yaml"
    path.write_text(run_cli("example", "deteriorating").stdout)
    done = run_cli("markov", path, "--times", "1,10", "--json")
    assert json.loads(done.stdout) == netrel.markov(netrel.load(path), times=[1, 10]).to_dict()
