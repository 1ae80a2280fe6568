"""`netrel convert` can set what a table cannot hold."""

import pytest

import netrel
from netrel.examples import example_file


def test_sources_targets_and_outages_are_written_into_the_model(run_cli, tmp_path):
    edits = ["--source", "x", "--target", "y", "--out-of-service", "e"]
    assert run_cli("convert", example_file("bridge"), *edits, "-o", tmp_path / "out.yaml").exit_code == 0
    model = netrel.load(tmp_path / "out.yaml")
    assert (model.sources, model.targets) == (("x",), ("y",))
    assert [link.id for link in model.links if not link.in_service] == ["e"]


@pytest.mark.parametrize(
    ("example", "edit", "words"),
    [
        ("bridge", ["--out-of-service", "z"], "there is no link 'z'"),
        ("bridge", ["--source", "z"], "there is no node 'z'"),
        ("rbts-bus2", ["--target", "z"], "a feeder model has no targets"),
    ],
)
def test_an_edit_that_does_not_fit_is_refused(run_cli, example, edit, words):
    done = run_cli("convert", example_file(example), *edit)
    assert (done.exit_code, done.stdout) == (2, "")
    assert words in done.stderr
