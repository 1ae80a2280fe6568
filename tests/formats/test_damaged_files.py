"""Whatever a file holds, a reader gives a model or one of netrel's own errors, within bounds."""

import io
import json
import random
import subprocess
import sys
import zipfile

import pytest

from netrel.formats import load
from netrel.formats.saving import to_json
from tests.support.files import SAMPLES, garbled, is_read, without_notes, written

ROWS = {"links": [["from", "to", "availability"], ["s", "t", 0.9]]}
SHEET = "xl/worksheets/sheet1.xml"
TEXT_SAMPLES = [
    "ring.yaml",
    "ring.csv",
    "ring.gml",
    "ring.graphml",
    "coast.txt",
    "coast.xml",
    "diamond.sm",
    "diamond.stg",
]
TABLES = {
    "branches.csv": "id,from,to,Device,to_device.success,to_device,MTBF (h),MTTR (h),status\n"
    'a,0,1,fuse,1,fuse,9,"1,5",1\n',
    "loads.csv": "bus,customers,Load (MW),status\n1,5,0.5,on\n",
    "nodes.csv": "id,source,lifetime.weibull.shape,lifetime,status\n0,yes,,{exponential: {rate: 1}},1\n1,,,,1\n",
    "stations.csv": "id,routes\n1,1>0\n",
    "sources.csv": "node\n0\n",
    "settings.csv": "name,value\nname,F\nnotes,a;b\ntime_unit,hours\n",
}

LOAD_UNDER_CAPS = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (40, 40))
from netrel.errors import NetrelError
from netrel.formats import load
for path in sys.argv[1:]:
    try:
        print(json.dumps(repr(load(path))[:200]))
    except NetrelError as error:
        print(json.dumps(str(error)[-300:]))
"""


def rezipped(data, part, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, 1, 1) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return packed.getvalue()


@pytest.mark.parametrize("name", [*TEXT_SAMPLES, "ring.json"])
def test_garbled_text(tmp_path, name):
    clean = to_json(load(SAMPLES / "ring.yaml")).encode() if name == "ring.json" else (SAMPLES / name).read_bytes()
    rng = random.Random(name)
    outcomes = {is_read(written(tmp_path / name, garbled(clean, rng))) for _ in range(250)}
    assert outcomes == {True, False}


def test_garbled_folders(tmp_path):
    rng, outcomes = random.Random(1), set()
    folder = written(tmp_path / "f", TABLES)
    for _ in range(200):
        name = rng.choice(list(TABLES))
        written(folder / name, garbled(TABLES[name].encode(), rng))
        outcomes.add(is_read(folder, kind=rng.choice(["network", "feeder", "wams", "queueing", "markov"])))
        written(folder / name, TABLES[name])
    assert outcomes == {True, False}


def test_garbled_failure_data(tmp_path):
    rng, model = random.Random(1), written(tmp_path / "m.csv", "id,from,to,type\na,1,2,line\nb,1,2,\n")
    clean = b"id,from,to,type,failures_per_year,availability\na,,,,1,\n,1,2,,,0.9\n,,,line,2,\nnode:1,,,,,1\n"
    outcomes = {is_read(model, failure_data=written(tmp_path / "r.csv", garbled(clean, rng))) for _ in range(200)}
    assert outcomes == {True, False}


def test_garbled_workbooks(tmp_path):
    rng, path = random.Random(1), written(tmp_path / "t.xlsx", ROWS)
    clean, outcomes = path.read_bytes(), set()
    for _ in range(60):
        part = rng.choice([SHEET, SHEET, "xl/workbook.xml", "xl/styles.xml", "docProps/app.xml"])
        outcomes.add(is_read(written(path, rezipped(clean, part, lambda data: garbled(data, rng)))))
    for _ in range(60):  # last, since the archive's time stamps change what is drawn
        outcomes.add(is_read(written(path, garbled(clean, rng))))
    assert outcomes == {True, False}


@pytest.mark.parametrize("name", ["ring.gml", "ring.graphml", "coast.txt", "coast.xml", "diamond.sm", "diamond.stg"])
def test_a_file_cut_anywhere_is_refused_or_loses_nothing(tmp_path, name):
    data, whole = (SAMPLES / name).read_bytes(), without_notes(load(SAMPLES / name))
    for length in range(0, len(data), 3):
        if is_read(path := written(tmp_path / name, data[:length])):
            assert without_notes(load(path)) == whole


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_bombs_are_refused_under_caps_on_memory_and_time(tmp_path):
    book = written(tmp_path / "t.xlsx", ROWS).read_bytes()

    def with_rows(markup):
        return rezipped(book, SHEET, lambda data: data.replace(b"</sheetData>", markup + b"</sheetData>"))

    aliases = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(30))
    merges = "a0: &a0 {x: y}\n" + "".join(f"a{n + 1}: &a{n + 1} {{<<: [{f'*a{n},' * 9}]}}\n" for n in range(30))
    entities = (
        '<!DOCTYPE g [<!ENTITY a0 "x">' + "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 9}">' for n in range(30)) + "]>"
    )
    outside = f'<!DOCTYPE g [<!ENTITY a SYSTEM "{written(tmp_path / "other.txt", "x").as_uri()}">]>'
    cases = {
        "aliases.yaml": (aliases, "aliases expand"),
        "merges.yaml": (merges, "aliases expand"),
        "deep.yaml": ("[" * 10**6, "nest"),
        "blocks.yaml": (
            "blocks: {components: [{id: a}], structure: " + "{series: [" * 190 + "a" + "]}" * 190 + "}",
            "nested",
        ),
        "deep.json": ("[" * 10**6, "nested"),
        "wide.json": ("[" + "[]," * 6_000_000, "limit"),
        "deep.gml": ("graph [ " * 10**6, "nested"),
        "deep.graphml": ("<a>" * 10**6, "nested"),
        "wide.graphml": ("<graphml>" + "<a/>" * 2_000_000, "at most"),
        "entities.graphml": (entities + "<graphml>&a30;</graphml>", "entities"),
        "outside.xml": (outside + "<network>&a;</network>", "entities"),
        "count.stg": ("99999999999999\n0 0 99999999999999\n", "predecessors"),
        "wide.csv": ("from,to" + "," * 11_000_000, "at most"),
        "large.xlsx": (with_rows(b" " * 101 * 2**20), "unpacks to more"),
        "many.xlsx": (with_rows(b"<row/>" * 6_000_000), "unpacks to more"),
        "deep.xlsx": (with_rows(b"<a>" * 1000), "markup"),
        "long.xlsx": (with_rows(b'<row r="3">' + b"<c/>" * 400_000 + b"</row>"), "markup"),
        "low.xlsx": (with_rows(b'<row r="99999999999"><c><v>1</v></c></row>'), "may span"),
        "far.xlsx": (
            with_rows(b"".join(b'<row r="%d"><c r="XFD%d"/></row>' % (n, n) for n in range(3, 9000))),
            "may span",
        ),
        "entities.xlsx": (rezipped(book, SHEET, lambda data: entities.encode() + data), "entities"),
    }
    paths = [str(written(tmp_path / name, content)) for name, (content, _) in cases.items()]
    done = subprocess.run([sys.executable, "-c", LOAD_UNDER_CAPS, *paths], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    for (name, (_, cause)), line in zip(cases.items(), done.stdout.splitlines(), strict=True):
        assert cause in json.loads(line).rpartition(name)[2], name
