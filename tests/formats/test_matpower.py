"""MATPOWER cases."""

import random

import pytest

import netrel
from tests.support.files import SAMPLES, garbled, is_read, notes_of, refusal, without_notes, written

CASE = (SAMPLES / "four_bus.m").read_text()


def loaded(tmp_path, text, **options):
    return netrel.load(written(tmp_path / "case.m", text), **options)


def demands(model):
    return {node.id: node.average_kw for node in model.nodes}


def test_a_case_is_a_network():
    model = netrel.load(SAMPLES / "four_bus.m")
    assert [(link.id, link.from_node, link.to_node, link.type, link.in_service) for link in model.links] == [
        ("1", "1", "2", "line", True),
        ("2", "2", "3", "transformer", True),
        ("3", "1", "3", "line", False),
        ("dc1", "3", "40", "dc_line", True),
    ]
    assert (model.name, model.sources) == ("four_bus", ("1", "3"))
    assert demands(model) == {"1": None, "2": 2500, "3": 10000, "40": None}
    for words in ("with all at them: '5'", "like any other: 'dc1'", "(PMAX is 0): '3'", "demand was left out: '40'"):
        assert words in notes_of(model)
    assert netrel.availability(model, link_availability=0.9).availability == pytest.approx(0.99 * 0.9)


def test_a_radial_case_can_be_a_feeder():
    model = netrel.load(SAMPLES / "four_bus.m", kind="feeder")
    result = netrel.feeder(model, failures_per_year=0.1, repair_hours=2)
    assert (model.sources, result.customers, result.saidi) == (("1",), 3, pytest.approx(0.6))


@pytest.mark.parametrize(
    "text",
    [
        CASE.replace("\n", "\r\n").encode("utf-16"),
        CASE.replace("mpc", "grid"),
        CASE.replace("function mpc", "function [baseMVA, bus, gen, branch]").replace("mpc.", ""),
        CASE + "mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase);\nsystem('never run');",
    ],
)
def test_other_ways_to_write_it(tmp_path, text):
    assert without_notes(loaded(tmp_path, text)) == without_notes(netrel.load(SAMPLES / "four_bus.m"))


def test_loads_that_code_converts_from_kw(tmp_path):
    assert demands(loaded(tmp_path, CASE + "mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;"))["2"] == 2.5
    model = loaded(tmp_path, CASE + "mpc.bus(:, PD) = mpc.bus(:, PD) * pf;")
    assert demands(model)["2"] is None
    assert "line 34 changes the loads" in notes_of(model)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CASE + "mpc.branch(2, BR_STATUS) = 0;", "case.m:34: changes the branch matrix with code"),
        (CASE + "mpc.branch(2, 11) = 0;", "changes the branch matrix with code"),
        (CASE + "mpc.branch(2, :) = [];", "changes the branch matrix with code"),
        (CASE + "mpc = scale_load(2, mpc);", "case.m:34: takes the case from 'scale_load'"),
        (CASE + "mpc.gen = [];", "the gen matrix a second time"),
        (CASE[: CASE.index("\t3\t5")], "case.m:25: the branch matrix must be plain numbers"),
        (CASE[: CASE.index("mpc.branch")], "has no branch matrix"),
        (CASE.replace("\t3\t5\t", "\t3\t6\t"), "case.m:29: this branch row names bus 6"),
        (CASE.replace("\t3\t5\t0.01", "\t3\t5"), "case.m:29: this branch row has 12 columns"),
        (CASE.replace("\t3\t2\t1e1", "\t2\t2\t1e1"), "case.m:13: bus 2 is already on line 12"),
        (CASE.replace("\t3\t2\t1e1", "\t3.5\t2\tNaN"), "BUS_I must be a bus number, not '3.5'\ncase.m:13: PD must"),
    ],
)
def test_faults_name_their_line(tmp_path, text, words):
    assert words in refusal(written(tmp_path / "case.m", text))


def test_garbled_cases(tmp_path):
    rng = random.Random(1)
    assert {is_read(written(tmp_path / "x.m", garbled(CASE.encode(), rng))) for _ in range(300)} == {True, False}
