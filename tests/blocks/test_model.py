"""What a block diagram accepts and refuses."""

import pytest

import netrel

COMPONENTS = [{"id": name, "availability": 0.9} for name in ("pump", "valve", 7)]


def refusal(components=COMPONENTS, **logic):
    with pytest.raises(netrel.InputError) as caught:
        netrel.Blocks(components=components, **logic)
    return str(caught.value)


def nested(depth):
    block = "pump"
    for level in range(depth):
        block = {"series" if level % 2 else "parallel": ["valve", block]}
    return block


@pytest.mark.parametrize(
    ("logic", "words"),
    [
        ({}, "needs one of structure"),
        ({"structure": "pump", "cut_sets": [["pump"]]}, "both structure and cut_sets"),
        ({"structure": {"series": ["pump", "valv"]}}, "series[1]: there is no component 'valv'; did you mean 'valve'?"),
        ({"path_sets": [["pump"], ["pump", "x"]]}, "path_sets[1][1]: there is no component 'x'"),
        ({"path_sets": [[]]}, "has no components"),
        ({"structure": {"at_least": 3, "of": ["pump", "valve"]}}, "requires 3, but there are only 2: 'pump', 'valve'"),
        ({"structure": {"at_least": 0, "of": ["pump"]}}, "at least 1"),
        ({"structure": {"of": ["pump"]}}, "at_least: is required"),
        ({"structure": {"at_least": 1, "series": ["pump"]}}, "listed under of"),
        ({"structure": {"series": ["pump"], "parallel": ["valve"]}}, "both series and parallel"),
        ({"structure": {"series": []}}, "is empty"),
        ({"structure": {"seris": ["pump"]}}, "did you mean 'series'?"),
        ({"structure": nested(65)}, "more than 64"),
        ({"structure": nested(2000)}, "blocks.structure"),
    ],
)
def test_bad_logic_is_named(logic, words):
    assert words in refusal(**logic)


def test_every_fault_is_reported_with_its_component():
    components = [
        {"id": "pipe", "levels": [{"capacity": 0, "probability": 0.1}, {"capacity": 5, "probability": 0.8}]},
        {"id": "tank", "capacity": -1},
        {"id": "main", "availability": 0.9, "levels": [{"capacity": 1, "probability": 1}]},
    ]
    lines = refusal(components, structure={"series": ["pipe", "tank", "pump"]}).splitlines()
    expected = [("'pipe'", "not 0.9"), ("'tank'", "at least 0"), ("'main'", "keep one"), ("'pump'", "no component")]
    assert len(lines) == len(expected)
    for line, (name, cause) in zip(lines, expected, strict=True):
        assert name in line
        assert cause in line


def test_the_deepest_nesting_works_and_survives_a_round_trip():
    model = netrel.Blocks(components=COMPONENTS, structure=nested(64))
    assert netrel.Model.from_dict(model.to_dict()) == model
    assert netrel.availability(model).availability == pytest.approx(0.9)


def test_a_number_names_the_same_component_as_its_text():
    model = netrel.Blocks(components=COMPONENTS, cut_sets=[[7, "7", "pump"]])
    assert netrel.cuts(model).sets[0].components == ("pump", "7")


def test_options_for_networks_are_refused():
    with pytest.raises(netrel.InputError, match="targets: is for networks"):
        netrel.paths(netrel.example("data-centre"), targets=["router"])


def test_an_option_fills_gaps_in_the_failure_data():
    model = netrel.Blocks(components=[{"id": "a"}, {"id": "b", "availability": 0.5}], path_sets=[["a", "b"]])
    assert netrel.availability(model, link_availability=0.8).availability == pytest.approx(0.4)


def test_a_system_held_down_says_so():
    result = netrel.cuts(netrel.example("data-centre"), down=["router"])
    assert [row.components for row in result.sets] == [()]
    assert "the system is down" in result.warnings[0]


def test_a_component_without_data_may_be_its_id_alone():
    model = netrel.Blocks(components=["pump", 7], path_sets=[["pump"], [7]])
    assert [cut.components for cut in netrel.cuts(model).sets] == [("pump", "7")]
