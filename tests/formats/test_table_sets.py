"""Workbooks and folders that hold a whole model."""

import csv
import json
from importlib.resources import files

import pytest

import netrel
from netrel.formats import load
from netrel.model.feeder import Branch, Device, Load
from netrel.model.network import Link, Node, RiskGroup
from netrel.model.queueing import Arc, Arrivals, QueueNode, RatePoint
from tests.support.files import notes_of, refusal, without_notes, written

EXAMPLES = files("netrel.examples")
FEEDER = {
    "Branches.csv": "id,from,to,Device,from_device success,Status\n"
    "a,0,1,Circuit breaker,,closed\nb,1,2,Fuse,90%,1\nc,2,0,none,,open\n",
    "loads.csv": 'Bus,Customers,Load (MW)\n1,"1,000",0.5\n2,20,1.5\n',
    "sources.csv": "0\n",
    "settings.csv": "Setting;Value;Note\nSwitching time (min);30;by hand\n",
}


def flattened(record, prefix=""):
    cells = {}
    for name, value in record.items():
        if isinstance(value, dict):
            cells |= flattened(value, f"{prefix}{name}.")
        else:
            cells[prefix + name] = json.dumps(value) if isinstance(value, list) else value
    return cells


def tables_of(model):
    document = without_notes(model).to_dict()
    del document["format_version"]
    values, tables = {**document.pop(model.kind), **document}, {}
    for name, items in list(values.items()):
        if isinstance(items, list) and isinstance(items[0], dict):
            rows = [flattened(item) for item in values.pop(name)]
            headers = list(dict.fromkeys(key for row in rows for key in row))
            tables[name] = [headers, *([row.get(key) for key in headers] for row in rows)]
    if "points" in values.get("arrivals", ()):
        points = values["arrivals"].pop("points")
        tables["arrivals"] = [["time", "rate"], *([point["time"], point["rate"]] for point in points)]
    return tables | {"settings": list(flattened(values).items())}


def examples():
    models = {path.name: load(path) for path in EXAMPLES.iterdir() if path.name.endswith(".yaml")}
    return [pytest.param(model, id=name) for name, model in sorted(models.items()) if model.kind != "blocks"]


@pytest.mark.parametrize("model", examples())
def test_each_example_reads_the_same_from_a_folder(tmp_path, model):
    for name, rows in tables_of(model).items():
        with (tmp_path / f"{name}.csv").open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream).writerows(rows)
    assert without_notes(load(tmp_path)) == without_notes(model)


def test_rbts_bus_2_as_a_workbook_gives_the_indices_of_its_model_file(tmp_path):
    model = load(EXAMPLES / "rbts-bus2.yaml")
    expected, found = netrel.feeder(model), netrel.feeder(load(written(tmp_path / "rbts.xlsx", tables_of(model))))
    assert expected.saifi > 0
    assert (found.saifi, found.saidi, found.eens_mwh) == (expected.saifi, expected.saidi, expected.eens_mwh)
    assert found.loads == expected.loads


def test_a_feeder_as_an_operator_writes_it(tmp_path):
    model = load(written(tmp_path / "f", FEEDER))
    assert model.branches == (
        Branch("a", "0", "1", from_device=Device("breaker")),
        Branch("b", "1", "2", from_device=Device("fuse", success=0.9)),
        Branch("c", "2", "0", normally_open=True),
    )
    assert model.loads == (
        Load("1", "1", customers=1000, average_kw=500),
        Load("2", "2", customers=20, average_kw=1500),
    )
    assert (model.sources, model.switching_hours) == (("0",), 0.5)


def test_the_same_tables_as_a_network(tmp_path):
    tables = {name: text for name, text in FEEDER.items() if name != "settings.csv"}
    model = load(written(tmp_path / "f", tables), kind="network")
    assert [link.in_service for link in model.links] == [True, True, False]
    assert model.nodes == (Node("1", customers=1000, average_kw=500), Node("2", customers=20, average_kw=1500))


def test_a_network_with_nodes_and_risk_groups(tmp_path):
    tables = {
        "Lines": [["from", "to"], [1, 2], [2, 3]],
        "Transformers": [["hv_bus", "lv_bus"], [2, 4]],
        "Bus data": [["Bus ID", "lat", "lng", "Source", "in_service"], [1, 50, 8, "x", 1], [3, 51, 9, None, 0]],
        "Risk groups": [["id", "members", "unavailability"], ["duct", "1; node:2", 0.01]],
        "Targets": [["Where it matters"], ["Node"], [4]],
    }
    model = load(written(tmp_path / "n.xlsx", tables))
    assert model.links == (Link("1", "1", "2"), Link("3", "2", "4"))
    assert (model.nodes, model.sources, model.targets) == ((Node("1", x=8, y=50),), ("1",), ("4",))
    assert model.risk_groups == (RiskGroup("duct", members=("1", "node:2"), unavailability=0.01),)
    assert "links of nodes that are out of service were left out: '2'" in notes_of(model)


def test_a_wams_with_routes(tmp_path):
    tables = {
        "links": [["from", "to", "Bandwidth (Mbps)"], [1, 2, 2], [2, 3, 2], [1, 3, 2]],
        "stations": [["Station", "PMUs", "Routes"], [1, 2, "1>3; 1 > 2 > 3"], [2, 1, "2-3"]],
        "settings": [["Centre", "frames_per_second"], [3, 10]],
    }
    model = load(written(tmp_path / "w.xlsx", tables))
    assert (model.center, model.frames_per_second, model.links[0].bits_per_second) == ("3", 10, 2e6)
    routes = [[route.nodes for route in station.routes] for station in model.stations]
    assert routes == [[("1", "3"), ("1", "2", "3")], [("2", "3")]]
    del tables["settings"]
    assert "give it in a table named 'settings'" in refusal(written(tmp_path / "w.xlsx", tables))


def test_a_queueing_network(tmp_path):
    tables = {
        "tasks.csv": "Task,Duration\na,2\nb,3\n",
        "links.tsv": "predecessor\tsuccessor\tlag\na\tb\t1\n",
        "arrivals.csv": "time,rate\n0,1\n5,3\n",
    }
    model = load(written(tmp_path / "q", tables))
    assert model.nodes == (QueueNode("a", service_time=2), QueueNode("b", service_time=3))
    assert model.arcs == (Arc("a", "b", delay=1),)
    assert model.arrivals == Arrivals(points=(RatePoint(time=0, rate=1), RatePoint(time=5, rate=3)))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"loads.csv": "bus,customers\n1,5\n9,5\n"}, "f/loads.csv:3: load '9'"),
        ({"loads.csv": "bus,customers\n1,1.000\n"}, "'1.000' is ambiguous"),
        ({"loads.csv": "bus,customers\n1,2.5\n"}, "must be a whole number"),
        ({"settings.csv": "swiching_hours,1\n"}, "did you mean 'switching_hours'"),
        ({"settings.csv": "switching_hours,0,5\n"}, "takes one value"),
        ({"settings.csv": "name,F\nswitching_hours,-1\n"}, "f/settings.csv:2: feeder.switching_hours"),
        ({"settings.csv": "switching_hours,1\nswitching_hours,2\n"}, "given twice"),
        ({"settings.csv": "Switching time,30\n"}, "no unit"),
        ({"settings.csv": "notes,{}\n"}, "must be text"),
        ({"loads.tsv": "bus\n1\n"}, "both loads.csv and loads.tsv"),
    ],
)
def test_faults_name_their_table(tmp_path, change, message):
    assert message in refusal(written(tmp_path / "f", FEEDER | change))


def test_two_tables_that_could_be_the_links_are_refused(tmp_path):
    rows = [["from", "to"], ["s", "t"]]
    assert "could each be" in refusal(written(tmp_path / "n.xlsx", {"2023": rows, "2024": rows}))
    model = load(written(tmp_path / "n.xlsx", {"links": rows, "links old": rows}))
    assert len(model.links) == 1
    assert "not read: 'links old'" in notes_of(model)
