import json
import random
from importlib.resources import files

import pytest
import yaml

from netrel.errors import InputError
from netrel.formats import load, save
from netrel.model.network import Link, Network
from tests.support.files import SAMPLES, refusal, written

EXAMPLES = sorted(path for path in files("netrel.examples").iterdir() if path.name.endswith(".yaml"))
AWKWARD_IDS = ["01", "1", "1.10", "1e3", "NO", "null", "~", "<<", "a: b", "a #b", " a", "é", "2024-01-02", "*a", "a,b"]
AWKWARD_IDS += ["a\nb", "a\rb", "\x85", "\u2028", "\ufeff", "\x7f", "\0", "😀", '"', "\\", "0x1F", "1:30", "a -", "²"]


def test_yaml_ids_stay_as_written():
    model = load(SAMPLES / "ring.yaml")
    assert [(link.id, link.from_node) for link in model.links] == [("north", "007"), ("1.10", "NO")]
    assert model.links[1].in_service is False
    assert model.links[1].repair_hours == 12


def test_json_ids_stay_as_written(tmp_path):
    text = '{"name": 2024, "network": {"links": [{"id": 1.10, "from_node": 1e3, "to_node": 7, "availability": 9e-1}]}}'
    model = load(written(tmp_path / "m.json", text))
    assert model == Network(name="2024", links=[Link("1.10", "1e3", "7", availability=0.9)])


@pytest.mark.parametrize("suffix", [".yaml", ".json"])
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_examples_survive_saving(tmp_path, example, suffix):
    model = load(example)
    save(model, tmp_path / f"m{suffix}")
    assert load(tmp_path / f"m{suffix}") == model


@pytest.mark.parametrize(("suffix", "peer"), [(".yaml", yaml.safe_load), (".json", json.loads)])
def test_awkward_ids_and_numbers_survive_saving_and_mean_the_same_to_other_readers(tmp_path, suffix, peer):
    rng = random.Random(1)
    lengths = [1e-5, 1e22, 5e-324, *(rng.random() * 10 ** rng.randint(-30, 30) for _ in AWKWARD_IDS)]
    links = [Link(name, name, "t", length_km=km) for name, km in zip(AWKWARD_IDS, lengths, strict=False)]
    model = Network(name="yes", notes=["a: b"], links=links, sources=AWKWARD_IDS)
    save(model, path := tmp_path / f"m{suffix}")
    assert load(path) == model
    text = path.read_text(encoding="utf-8")
    assert peer(text) == model.to_dict()
    assert sum("from_node" in line for line in text.split("\n")) == len(links)


def test_saving_refuses_an_unknown_ending_and_a_missing_folder(tmp_path):
    model = load(SAMPLES / "ring.yaml")
    with pytest.raises(InputError, match=r"must end in \.yaml"):
        save(model, tmp_path / "m.csv")
    with pytest.raises(InputError, match="cannot be written"):
        save(model, tmp_path / "none" / "m.yaml")


def test_merge_keys_and_aliases(tmp_path):
    text = """
network:
  links:
    - &a {id: a, from_node: &s s, to_node: t, availability: 0.9}
    - &b {<<: *a, id: b, availability: 0.8}
    - {id: c, <<: [*b, *a]}
  sources: [*s]
"""
    model = load(written(tmp_path / "m.yaml", text))
    assert [(link.id, link.availability) for link in model.links] == [("a", 0.9), ("b", 0.8), ("c", 0.8)]
    assert model.sources == ("s",)


def test_every_yaml_fault_has_its_line(tmp_path):
    text = """network:
  links:
    - id: a
      from_node: s
      to_node: t
      availability: 1.5
    - {id: b, from_node: s, to_node: t, availabilty: 0.5}
    - {id: c, from_node: s, to_node: t, to_node: u}
  sources:
    - s
    - x
"""
    lines = refusal(written(tmp_path / "m.yaml", text)).split("\n")
    assert [line.split(": ")[0] for line in lines] == ["m.yaml:8", "m.yaml:6", "m.yaml:7", "m.yaml:11"]
    assert "'to_node' is given twice" in lines[0]


def test_every_json_fault_has_its_line(tmp_path):
    text = """{"name": "a \\" [ {", "network": {"links": [
        {"id": "a", "from_node": "s", "to_node": "t"},
        {"id": "b", "from_node": "s",
         "to_node": "t", "availability": NaN},
        {"id": "c", "from_node": "s", "to_node": "t", "id": "d"}]}}"""
    lines = refusal(written(tmp_path / "m.json", text)).split("\n")
    assert [line.split(": ")[0] for line in lines] == ["m.json:5", "m.json:4"]
    assert "'id' is given twice" in lines[0]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("m.yaml", "", "m.yaml: is empty"),
        ("m.yaml", "# nothing\n", "a model is a mapping"),
        ("m.yaml", "network:\n\tlinks: []\n", "indent with spaces"),
        ("m.yaml", "name:\xa0a\nnetwork: {}\n", "line 1 has a no-break space"),
        ("m.yaml", "name: a\n---\nname: b\n", "more than one YAML document"),
        ("m.yaml", "name: !!python/object/apply:os.getcwd []\n", "m.yaml:1: the tag"),
        ("m.yaml", "network: &a {links: [*a]}\n", "has no anchor that ends before it"),
        ("m.yaml", "name: a\nnetwork: \x07\n", "m.yaml:2: is not valid YAML: it holds the control character"),
        ("m.yaml", "name: é\n".encode() + b"notes: [\xe9]\n", "m.yaml:2: is damaged"),
        ("m.json", '{"name": "\\ud83d\\ude00",\n"notes": ["\\ud83d"]}', "m.json:2: '\\ud83d' holds half"),
        ("m.json", '{\n"network": {"links": [', "m.json:2: is not valid JSON"),
    ],
)
def test_refusals_name_the_cause(tmp_path, name, content, message):
    assert message in refusal(written(tmp_path / name, content))


def test_options_that_do_not_apply_are_refused(tmp_path):
    assert "cannot be read as feeder" in refusal(SAMPLES / "ring.yaml", kind="feeder")
    assert "did you mean 'feeder'" in refusal(SAMPLES / "ring.yaml", kind="feder")
    assert "no columns to map" in refusal(SAMPLES / "ring.yaml", columns={"id": "UID"})
    assert "none.yaml: cannot be read" in refusal(tmp_path / "none.yaml")


@pytest.mark.parametrize("name", ["ring.yaml", "ring.gml", "ring.graphml", "coast.txt", "coast.xml", "diamond.sm"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_format_is_told_by_its_content_in_any_encoding(tmp_path, name, encoding):
    text = (SAMPLES / name).read_text(encoding="utf-8").replace("\n", "\r\n")
    assert load(written(tmp_path / "download", text.encode(encoding))) == load(SAMPLES / name)
