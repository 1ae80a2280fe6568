"""Closed forms, warnings and refusals of availability and importance."""

import math

import pytest

import netrel
from netrel import Link, Network, Node

BRIDGE = netrel.example("bridge")


def test_the_bridge_polynomial():
    p = 0.9
    assert netrel.availability(BRIDGE).availability == pytest.approx(2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5, 1e-15)


def test_lost_supply_is_counted_for_each_target_and_summed():
    model = Network(
        nodes=[Node("x", customers=100, average_kw=500), Node("y", customers=10)],
        links=[Link("a", "s", "x", unavailability=0.001), Link("b", "s", "y", unavailability=0.01)],
        sources=["s"],
    )
    result = netrel.availability(model)
    x, y = result.targets
    assert (x.customer_hours, x.eens_mwh) == pytest.approx((876, 4.38))
    assert (y.customer_hours, y.eens_mwh) == (pytest.approx(876), None)
    assert (result.customer_hours, result.eens_mwh) == pytest.approx((1752, 4.38))
    assert "leave out the loads at 'y'" in netrel.availability(model, targets=["x"]).warnings[0]


def test_times_are_in_the_unit_of_the_model():
    links = [Link("a", "s", "t", failures_per_year=876, repair_hours=10)]
    [point] = netrel.availability(Network(links=links, sources=["s"], time_unit="hours"), times=[5]).points
    assert point.unavailability == pytest.approx(0.5 * (1 - math.exp(-1)), 1e-14)


def test_an_unreachable_target_is_a_result_with_a_warning():
    result = netrel.availability(BRIDGE, down=["c", "d"])
    assert (result.availability, result.unavailability) == (0, 1)
    assert "unreachable" in result.warnings[0]


def test_importance_ranks_the_most_critical_first_and_equals_in_model_order():
    assert [row.id for row in netrel.importance(BRIDGE).components] == list("abcde")
    ranked = netrel.importance(BRIDGE, down=["a"]).components
    assert [row.id for row in ranked] == list("bdce")


def test_importance_without_failure_data_is_structural_only():
    result = netrel.importance(Network(links=[Link("a", "s", "t"), Link("b", "s", "t")], sources=["s"]))
    assert [(row.structural, row.birnbaum) for row in result.components] == [(0.5, None)] * 2
    assert "only structural" in result.warnings[0]


def test_a_ratio_of_zero_to_zero_is_left_out_with_a_warning():
    result = netrel.importance(Network(links=[Link("a", "s", "t", availability=1)], sources=["s"]))
    [row] = result.to_dict()["components"]
    assert row["risk_achievement_worth"] == "Infinity"
    assert row.keys().isdisjoint({"criticality", "risk_reduction_worth"})
    assert "0 to 0" in result.warnings[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"down": ["x"]}, "did you mean 'node:x'"),
        ({"down": ["a"], "up": ["a"]}, "both up and down"),
        ({"targets": "t"}, "must be a list"),
        ({"sources": ["nowhere"]}, "no node 'nowhere'"),
        ({"times": [1]}, "only a long-run probability"),
        ({"times": [-1]}, "at least 0"),
        ({"link_availability": 0.9, "failures_per_year": 1}, "keep one"),
    ],
)
def test_a_bad_option(options, words):
    with pytest.raises(netrel.InputError, match=words):
        netrel.availability(BRIDGE, **options)


def test_the_wrong_kind_of_model_says_what_it_does_answer():
    with pytest.raises(netrel.InputError, match="this is a network model, which answers check, availability"):
        netrel.feeder(BRIDGE)


def test_no_duration_is_given_where_the_bounds_show_only_that_outages_are_rare():
    rates = {"failures_per_year": 0.001, "repair_hours": 10}
    links = [Link(f"{i}-{j}", i, j, **rates) for i in range(14) for j in range(i)]
    result = netrel.availability(Network(links=[*links, Link("spur", 0, "end", **rates)], sources=[0]))
    durations = {target.id: target.mean_outage_hours for target in result.targets}
    assert result.method == "bounded"
    assert durations.pop("end") == pytest.approx(10, 1e-6)
    assert set(durations.values()) == {None}
    assert "mean_outage_hours is left out" in result.warnings[0]
