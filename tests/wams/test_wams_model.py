"""Routes, frame sizes and the faults of a wams model."""

import struct

import pytest

import netrel
from netrel.errors import InputError
from netrel.model.base import Model
from tests.support.wams import link, wams

LINKS = ["ab", "bc1", "bc2", "ac", link("cd", directed=True), "da"]


@pytest.mark.parametrize(
    ("route", "words"),
    [
        (["a", "x", "c"], "['a', 'x', 'c'] goes from 'a' to 'x', which no link joins"),
        (["a", "b"], "ends at 'b', not at the center 'c'"),
        (["b", "a", "c"], "starts at 'b', not at the station"),
        (["a", "b", "c"], "over 'bc1', 'bc2'; say which one, as in {nodes: [...], links: ['bc1']}"),
        (["a", "d", "c"], "against the one-way link 'cd'"),
        (["a", "b", "a", "c"], "passes 'a' more than once"),
        ({"links": ["ab", "bx"]}, "names 'bx', which is no link"),
        ({"links": ["ab"]}, "ends at 'b'"),
        ({"links": ["ab", "ac"]}, "is at 'b', from where the link 'ac' does not lead"),
        ({"links": ["da", "cd"]}, "is at 'd', from where the link 'cd' does not lead"),
        ({"nodes": ["a", "c"], "links": ["bc1"]}, "does not pass the link 'bc1'"),
        ([], "needs nodes or links"),
    ],
)
def test_a_faulty_route_is_named(route, words):
    with pytest.raises(InputError) as caught:
        wams(LINKS, [{"id": "a", "routes": [["a", "c"], route]}])
    assert all(str(fault).startswith("station 'a' (wams.stations[0].routes[1])") for fault in caught.value.faults)
    assert words in str(caught.value)


def test_a_route_can_say_which_parallel_link():
    routes = [{"nodes": ["a", "b", "c"], "links": ["bc2"]}, {"links": ["ab", "bc1"]}]
    model = wams(LINKS, [{"id": "a", "routes": routes}])
    assert Model.from_dict(model.to_dict()) == model
    [station] = netrel.wams(model).stations
    assert [route.links for route in station.routes] == [("ab", "bc2"), ("ab", "bc1")]
    assert {route.nodes for route in station.routes} == {("a", "b", "c")}
    assert station.availability == pytest.approx(0.9 * 0.99)


def test_the_one_parallel_link_in_service_needs_no_naming():
    model = wams([link("ac1", in_service=False), "ac2"], [{"id": "a", "routes": [["a", "c"]]}])
    assert netrel.wams(model).stations[0].routes[0].links == ("ac2",)


def test_all_faults_come_together():
    links = [link("ac", buffer_frames=-1), {"id": "station:a", "from_node": "a", "to_node": "c"}]
    stations = [{"id": "z"}, {"id": "a", "pmu_bytes": 1, "pmu_layout": {"phasors": 1}}, {"id": "a"}]
    with pytest.raises(InputError) as caught:
        wams(links, stations, center="C")
    assert {fault.field.removeprefix("wams.") for fault in caught.value.faults} == {
        "links[0].buffer_frames",
        "links[1].id",
        "center",
        "stations[0].id",
        "stations[1].pmu_layout",
        "stations[2].id",
    }


def bytes_of(station, **fields):
    model = wams(["ac"], [{"id": "a", **station}], **fields)
    return model.bytes_per_period(model.stations[0])


def test_the_sizes_of_pypmus_sample_frames():
    """The data frames in the tests of pyPMU (Šandi, Popović, Krstajić) have 52 bytes for one PMU and 88 for two."""
    layout = {"phasors": 4, "analogs": 3, "digital_words": 1, "float_phasors": False, "float_frequency": False}
    assert [bytes_of({"pmus": count, "pmu_layout": layout}) for count in (1, 2)] == [52, 88]


@pytest.mark.parametrize("phasor", "hf")
@pytest.mark.parametrize("analog", "hf")
@pytest.mark.parametrize("frequency", "hf")
def test_sizes_follow_the_fields_of_a_data_frame(phasor, analog, frequency):
    sync_size_id_soc_fraction, stat, digitals, check = "HHHII", "H", "2H", "H"
    block = stat + phasor * 2 * 7 + frequency * 2 + analog * 5 + digitals
    layout = {"phasors": 7, "analogs": 5, "digital_words": 2}
    layout |= {"float_phasors": phasor == "f", "float_analogs": analog == "f", "float_frequency": frequency == "f"}
    assert bytes_of({"pmus": 3}, pmu_layout=layout) == struct.calcsize(
        f">{sync_size_id_soc_fraction}{block * 3}{check}"
    )


def test_a_stations_sizes_win_over_the_models():
    assert bytes_of({"pmus": 6, "frames": 2}) == 6 * 92 + 2 * 24
    assert bytes_of({"pmus": 2}, pmu_bytes=40, frame_bytes=60) == 140
    assert bytes_of({"pmu_bytes": 10}, pmu_layout={"phasors": 8}) == 10 + 24
    assert bytes_of({"pmu_layout": {"phasors": 1}}, pmu_bytes=40, frame_bytes=44) == 18 + 44


def test_a_frame_past_the_standards_size_is_refused():
    assert bytes_of({"pmus": 712}) > 65_000
    assert bytes_of({"pmus": 713, "frames": 2}) > 65_535
    with pytest.raises(InputError, match=r"65612 bytes, and IEEE C37\.118\.2 allows 65535"):
        bytes_of({"pmus": 713})
