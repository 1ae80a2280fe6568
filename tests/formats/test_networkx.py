import networkx as nx
import numpy as np
import pytest

from netrel.errors import InputError
from netrel.formats import from_networkx
from netrel.model.network import Link, Node


def test_parallel_edges_stay_distinct_and_isolated_nodes_stay():
    graph = nx.MultiGraph([(1, 2, {"availability": np.float64(0.9)}), (1, 2), (1, 2, {"id": "1-2#2"})])
    graph.add_node("alone", availability=0.5)
    model = from_networkx(graph, sources=[1], targets=2)
    assert model.links == (Link("1-2", "1", "2", availability=0.9), Link("1-2#3", "1", "2"), Link("1-2#2", "1", "2"))
    assert model.nodes[2] == Node("alone", availability=0.5)
    assert (model.sources, model.targets, model.link_defaults, model.notes) == (("1",), ("2",), None, ())


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_directed_edges_are_one_way(kind):
    model = from_networkx(kind([("a", "b"), ("b", "a")]))
    assert model.links == (Link("a>b", "a", "b", directed=True), Link("b>a", "b", "a", directed=True))


def test_attributes_can_be_mapped_and_the_rest_are_noted():
    graph = nx.grid_2d_graph(1, 2)
    nx.set_edge_attributes(graph, 40, "dist")
    nx.set_edge_attributes(graph, 1, "weight")
    nx.set_node_attributes(graph, 0.9, "availabilty")
    model = from_networkx(graph, sources=(0, 0), attributes={"length_km": "dist"}, link_defaults={"availability": 0.9})
    assert (model.links[0].length_km, model.sources) == (40, ("(0, 0)",))
    assert "'availabilty'" in model.notes[0]
    assert "'weight'" in model.notes[1]


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        ([(1, "1")], {}, "would both have the id '1'"),
        ([(1, 2, {"dist": 1})], {"attributes": {"length_km": "dst"}}, "did you mean 'dist'"),
        ([(1, 2, {"dist": 1})], {"attributes": {"length": "dist"}}, "did you mean 'length_km'"),
        ([(1, 2, {"availability": 90})], {}, "link '1-2'"),
        ([(1, 2)], {"sources": [3]}, "there is no node '3'"),
    ],
)
def test_refusals(edges, options, message):
    with pytest.raises(InputError, match=message):
        from_networkx(nx.Graph(edges), **options)
