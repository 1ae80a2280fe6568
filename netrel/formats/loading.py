"""Tells a file's format and hands it to the right reader."""

import re
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

from netrel.errors import Fault, InputError, refuse, suggestion
from netrel.formats.reading import InputFile, PathLike, faults_from
from netrel.model.base import KINDS, Model
from netrel.schema.bulk import in_bulk

# Each of these modules has `read(file: InputFile) -> Model`.
_READER_BY_SUFFIX = {
    ".yaml": "yaml_model",
    ".yml": "yaml_model",
    ".csv": "tables.model",
    ".tsv": "tables.model",
    ".xlsx": "tables.model",
    ".xlsm": "tables.model",
    ".gml": "gml",
    ".graphml": "graphml",
    ".sm": "psplib",
    ".stg": "task_graph",
    ".m": "matpower",
    ".dss": "opendss",
}
_READER_BY_CONTENT = (
    (r'\A\s*\{.{0,200}"pandapowerNet"', "pandapower"),
    (r'\A\s*(\{\s*"|\[)', "json_model"),
    (r"\A\s*\?SNDlib", "sndlib"),
    (r"\A\s*<.*<(\w+:)?graphml\b", "graphml"),
    (r"\A\s*<", "sndlib"),
    (r"^[ \t]*graph\s*\[", "gml"),
    (r"^file with basedata|^PRECEDENCE RELATIONS", "psplib"),
    (r"^function\s+mpc\b|^mpc\.\w+\s*=", "matpower"),
    (rf"\A\s*\{{|^({'|'.join(KINDS)}|name|notes|time_unit|format_version):(\s|$)", "yaml_model"),
)

SUFFIXES = (*_READER_BY_SUFFIX, ".json", ".xml", ".txt")
"""The endings of the files in a folder that may be models."""


def load(
    path: PathLike,
    *,
    columns: Mapping[str, str] | None = None,
    failure_data: PathLike | None = None,
    kind: str | None = None,
) -> Model:
    """Read a model from a model file, tables, a graph, a grid or a task graph.

    Args:
        path: A file, or a folder of tables.
        columns: The header that holds each field, where it is not a usual one, as in `{"repair_hours": "Duration"}`.
        failure_data: A table of failure data to join to the model by id, by end nodes or by type.
        kind: The kind of model to make, where the file allows more than one.

    Returns:
        The model. Its `notes` say what was assumed or left out.

    Raises:
        InputError: With every fault found, each with its file and line.
    """
    if kind is not None and kind not in KINDS:
        raise InputError(Fault(f"must be one of {', '.join(KINDS)}, not {kind!r}{suggestion(kind, KINDS)}", ("kind",)))
    file = InputFile(Path(path), dict(columns or {}), kind)
    try:
        model = _read(file)
        if failure_data is not None:
            model = _joined(model, file.beside(failure_data))
    except InputError as error:
        # A slip in --column is the likeliest cause of other faults, once every table has been seen.
        all_seen = file.seen.fields and (failure_data is None or Path(failure_data) in file.seen.paths)
        raise InputError([*(file.column_faults() if all_seen else ()), *error.faults]) from None
    refuse(file.column_faults())
    return model


def _read(file: InputFile) -> Model:
    with faults_from(file), in_bulk():
        model: Model = import_module(f"netrel.formats.{_reader_of(file)}").read(file)
    if file.kind not in (None, model.kind):
        raise file.error(f"holds a {model.kind} model, and cannot be read as {file.kind}")
    return model


def _joined(model: Model, table: InputFile) -> Model:
    from netrel.formats.failure_data import join_failure_data

    with faults_from(table):
        return join_failure_data(model, table)


def _reader_of(file: InputFile) -> str:
    suffix = file.path.suffix.lower()
    if file.path.is_dir():
        return "tables.model"
    if not file.data.strip():
        raise file.error("is empty")
    if suffix in _READER_BY_SUFFIX:
        return _READER_BY_SUFFIX[suffix]
    if file.is_workbook:
        return "tables.model"
    found = (reader for sign, reader in _READER_BY_CONTENT if re.search(sign, file.start, re.MULTILINE | re.DOTALL))
    reader = next(found, "tables.model")
    return "json_model" if suffix == ".json" and reader != "pandapower" else reader
