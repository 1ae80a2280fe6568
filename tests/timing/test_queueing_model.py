"""What a queueing model accepts, and how it names what it refuses."""

import gc
from itertools import pairwise

import pytest

import netrel
from netrel.analysis.columns import records_from
from netrel.errors import InputError
from netrel.model.base import Model
from netrel.model.queueing import Arc, Queueing, QueueNode
from netrel.questions.timing import NodeOccupancy
from tests.support.queueing import queueing


def faults_of(**fields):
    with pytest.raises(InputError) as caught:
        Queueing(**fields)
    return [str(fault) for fault in caught.value.faults]


def test_each_cycle_is_named_without_the_nodes_that_only_lead_to_it():
    arcs = [Arc(*ends) for ends in ("ab", "bc", "cd", "db", "de", "ff")]
    assert faults_of(arcs=arcs) == [
        "arc 'd>b' (queueing.arcs[3]): closes the cycle 'b' > 'c' > 'd' > 'b'",
        "arc 'f>f' (queueing.arcs[5]): closes the cycle 'f' > 'f'",
    ]


def test_a_long_cycle_is_named_briefly():
    [fault] = faults_of(arcs=[Arc(str(u), str(v)) for u, v in pairwise([*range(5000), 0])])
    assert fault.endswith("'49' > (4950 more) > '0'")


def test_all_faults_come_together():
    nodes = [
        {"id": "weld", "service_time": -2},
        {"id": "both", "service_time": 1, "service": {"exponential": {"rate": 1}}},
        {"id": "weld", "service_time": 1},
    ]
    points = [{"time": 2, "rate": 1}, {"time": 2, "rate": 3}]
    text = "\n".join(
        faults_of(
            nodes=nodes, arcs=[{"from_node": "wled", "to_node": "both", "delay": -1}], arrivals={"points": points}
        )
    )
    for words in (
        "'weld' (queueing.nodes[0].service_time): must be at least 0",
        "has both service_time and service",
        "already that of nodes[0]",
        "(queueing.arcs[0].delay): must be at least 0",
        "no node 'wled'; did you mean 'weld'?",
        "points[1].time: must be later",
    ):
        assert words in text


@pytest.mark.parametrize("arrivals", [{}, {"rate": 1, "points": [{"time": 0, "rate": 1}]}])
def test_arrivals_have_one_form(arrivals):
    [fault] = faults_of(nodes=[QueueNode("a")], arrivals=arrivals)
    assert "rate" in fault
    assert "points" in fault


def test_an_empty_model_is_refused():
    assert faults_of() == ["queueing: has no nodes and no arcs"]


def test_a_node_without_a_time_is_valid_until_it_is_timed():
    model = Queueing(nodes=[QueueNode("a", service_time=0), QueueNode("b")])
    assert netrel.check(model).nodes == 2
    with pytest.raises(InputError, match="no service time for 'b'"):
        netrel.timing(model)


def test_arcs_alone_are_timed_by_their_delays():
    model = Queueing(arcs=[Arc("a", "b", delay=2), Arc("b", "c", delay=3)], arrivals={"rate": 2})
    result = netrel.timing(model, times=[10])
    assert (result.completion_time, result.critical_path) == (5, ("a", "b", "c"))
    assert [arc.mean for arc in result.points[0].arcs] == [4, 6]
    assert "lists no nodes" in result.warnings[0]


def test_default_arc_ids_are_unique():
    model = Queueing(arcs=[Arc("a", "b"), Arc("a", "b"), Arc("b", "c", id="a>b#2"), Arc("a", "c")])
    assert model.arc_ids == ("a>b", "a>b#3", "a>b#2", "a>c")


@pytest.mark.parametrize("delay", [0, 1e308])
def test_times_past_a_float_are_refused(delay):
    with pytest.raises(InputError, match="more than a float"):
        netrel.timing(queueing({"a": 1e308, "b": 1e308}, [("a", "b", delay)]))


def test_model_and_result_survive_their_plain_forms():
    services = {"a": 1, "b": {"exponential": {"rate": 2}}}
    model = queueing(services, [("a", "b", 1)], {"b": 2}, arrivals={"rate": 1})
    assert Model.from_dict(model.to_dict()) == model
    result = netrel.timing(model, times=[3], simulate=10, all_pairs=True)
    assert type(result).from_dict(result.to_dict()) == result


def test_records_built_from_columns_equal_those_built_singly():
    built = records_from(NodeOccupancy, 2, id="ab", mean=[1.0, 2.0])
    assert built == (NodeOccupancy(id="a", mean=1.0), NodeOccupancy(id="b", mean=2.0))
    with pytest.raises(TypeError, match="maen"):
        records_from(NodeOccupancy, 1, id="a", mean=[1.0], maen=[1.0])
    with pytest.raises(ValueError, match="shorter"):
        records_from(NodeOccupancy, 2, id="ab", mean=[1.0])
    assert gc.isenabled()


def test_a_cycle_is_reported_beside_a_negative_time():
    nodes = [{"id": "a", "service_time": -1}, {"id": "b", "service_time": 1}]
    negative, cycle = faults_of(nodes=nodes, arcs=[Arc("a", "b"), Arc("b", "a")])
    assert "must be at least 0, not -1" in negative
    assert "closes the cycle 'a' > 'b' > 'a'" in cycle
