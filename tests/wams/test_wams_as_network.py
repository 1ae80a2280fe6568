"""A wams model answers the questions of a network."""

from dataclasses import replace
from itertools import product

import pytest

import netrel
from netrel.errors import InputError
from netrel.model.failure import resolve
from tests.support.wams import link, wams

CHAIN = wams(["ab", "bc", "cd"], [{"id": "a"}, {"id": "b", "availability": 0.5}])


def served(model=CHAIN, **options):
    return {target.id: target.availability for target in netrel.availability(model, **options).targets}


def test_a_stations_failure_stops_its_own_data_only():
    assert served() == pytest.approx({"a": 0.81, "b": 0.45})
    assert netrel.availability(CHAIN).availability == pytest.approx(0.405)


def test_options_take_stations_and_nodes_by_their_own_names():
    assert served(targets=["b", "d"]) == pytest.approx({"b": 0.45, "d": 0.9})
    assert served(down=["station:b"]) == pytest.approx({"a": 0.81, "b": 0})
    assert served(down=["station:a"]) == pytest.approx({"a": 0, "b": 0.45})
    assert served(up=["station:b", "station:a"]) == pytest.approx({"a": 0.81, "b": 0.9})
    assert served(down=["node:b"]) == {"a": 0, "b": 0}
    assert served(node_availability=0.5) == pytest.approx({"a": 0.81 / 8, "b": 0.45 / 4})
    with pytest.raises(InputError, match="no node 'x'"):
        served(targets=["x"])


def test_paths_cuts_and_importance_name_the_equipment():
    assert {s.components for s in netrel.cuts(CHAIN).sets} == {("ab",), ("bc",), ("station:b",)}
    assert [set(s.components) for s in netrel.paths(CHAIN, targets=["a"]).sets] == [{"ab", "bc"}]
    ranked = netrel.importance(CHAIN).components
    assert (ranked[0].id, ranked[0].birnbaum) == ("station:b", pytest.approx(0.81))
    assert {component.id for component in ranked} == {"ab", "bc", "cd", "station:b"}


def test_a_one_way_link_carries_data_towards_its_head():
    model = wams([link("ac", directed=True), link("cb", directed=True)], [{"id": "a"}, {"id": "b"}])
    assert served(model) == pytest.approx({"a": 0.9, "b": 0})


def test_link_defaults_do_not_reach_a_station():
    defaults = {"failures_per_year": 1, "repair_hours": 8760}
    model = wams(["ac"], [{"id": "a", "failures_per_year": 2}], link_defaults=defaults)
    with pytest.raises(InputError, match="'station:a' has a failure rate but no repair time"):
        served(model)
    assert served(model, repair_hours=8760) == pytest.approx({"a": 1 / 2 / 3})


def test_links_keep_the_failure_data_that_the_defaults_give_them():
    forms = [
        {},
        {"availability": 0.7},
        {"unavailability": 0.2, "lifetime": {"exponential": {"rate": 1}}},
        {"failures_per_year": 2},
        {"failures_per_km_year": 0.1, "repair_hours": 5},
        {"repair_hours_per_km": 3, "length_km": 40},
        {"failures_per_year": 3, "repair_hours_per_km": 1, "length_km": 7},
    ]
    for own, defaults in product(forms, repeat=2):
        model = replace(CHAIN, links=[link("ab", **own), link("bc")], link_defaults=defaults)
        assert resolve(model.to_network().links[0]) == resolve(model.links[0], model.link_defaults)
