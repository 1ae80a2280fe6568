"""Single-mode projects of PSPLIB (`.sm`) as queueing networks. Resources are left out."""

import re
from collections.abc import Iterator

from netrel.errors import Fault, refuse
from netrel.formats.reading import InputFile, build
from netrel.formats.task_graph import UNIT_NOTE, WholeNumbers, whole_numbers
from netrel.model.base import Model

_NOTES = (UNIT_NOTE, "Resources and the due date were left out, so no job waits for a resource.")


def read(file: InputFile) -> Model:
    """Read the jobs, their durations and their successors."""
    file.limit_values(file.text.count("\n"))
    lines = file.text.split("\n")
    relations = _section(file, lines, "PRECEDENCE RELATIONS")
    durations = _section(file, lines, "REQUESTS/DURATIONS")
    refuse(_relation_faults(file, relations))
    refuse(_count_faults(file, relations, durations))
    arcs = [(line, row[0], successor) for line, row in relations for successor in row[3:]]
    body = {
        "nodes": [{"id": str(row[0]), "service_time": row[2]} for _, row in durations],
        "arcs": [{"from_node": str(job), "to_node": str(successor)} for _, job, successor in arcs],
    }
    locate = file.locator({"nodes": [line for line, _ in durations], "arcs": [line for line, _, _ in arcs]})
    return build({"notes": [*_NOTES, *_release_notes(file, lines)], "queueing": body}, locate)


def _section(file: InputFile, lines: list[str], title: str) -> list[WholeNumbers]:
    """Return the rows of numbers between a title's column headings and the next line of stars."""
    start = next((index for index, text in enumerate(lines) if text.lstrip().startswith(title)), None)
    if start is None:
        raise file.error(f"has no section {title}; it is cut short, or is not a PSPLIB file")
    rows: list[WholeNumbers] = []
    for number, text in enumerate(map(str.strip, lines[start + 1 :]), start + 2):
        if text.startswith("*"):
            return rows
        if text and not text.startswith(("jobnr", "pronr", "--")):
            rows.append(whole_numbers(file, text, number))
    raise file.error(f"the section {title} does not end with a line of stars; is the file cut short?", start + 1)


def _relation_faults(file: InputFile, relations: list[WholeNumbers]) -> Iterator[Fault]:
    for line, row in relations:
        if len(row) < 3 or row[2] != len(row) - 3:
            cause = "a job needs its number, its modes, its count of successors, and that many successors"
            yield Fault(cause, origin=file.origin(line))
        elif row[1] != 1:
            yield Fault(f"job {row[0]} has {row[1]} modes; only single-mode files are read", origin=file.origin(line))


def _count_faults(file: InputFile, relations: list[WholeNumbers], durations: list[WholeNumbers]) -> Iterator[Fault]:
    width = max((len(row) for _, row in durations), default=0)
    for line, row in durations:
        if len(row) < max(3, width):
            yield Fault("a job needs its number, mode, duration and use of each resource", origin=file.origin(line))
    if sorted(row[0] for _, row in relations) != sorted(row[0] for _, row in durations):
        yield Fault("the jobs under PRECEDENCE RELATIONS are not those under REQUESTS/DURATIONS")
    stated = re.search(r"^jobs[^:\n]*:\s*(\d{1,18})", file.text, re.MULTILINE)
    if stated and int(stated[1]) != len(relations):
        yield Fault(f"states {stated[1]} jobs, but lists {len(relations)}")


def _release_notes(file: InputFile, lines: list[str]) -> Iterator[str]:
    if any(text.lstrip().startswith("PROJECT INFORMATION") for text in lines):
        for _, row in _section(file, lines, "PROJECT INFORMATION"):
            if len(row) > 2 and row[2]:
                yield f"Times count from the release of project {row[0]}, which the file puts at {row[2]}."
