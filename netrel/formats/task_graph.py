"""Files of the Standard Task Graph Set (`.stg`) as queueing networks. A communication cost becomes a delay."""

from collections.abc import Iterator
from typing import NamedTuple

from netrel.formats.reading import InputFile, build
from netrel.model.base import Model

UNIT_NOTE = "The file gives its times no unit. They are kept as written, whatever time_unit says."

_DUMMY_TASKS = 2
_LONGEST_NUMBER = 15


class WholeNumbers(NamedTuple):
    """A line of whole numbers."""

    line: int
    numbers: list[int]


def whole_numbers(file: InputFile, text: str, line: int) -> WholeNumbers:
    """Read a line that holds nothing else."""
    words = text.split()
    file.limit_values(len(words))
    for word in words:
        if not (word.isascii() and word.isdigit() and len(word) <= _LONGEST_NUMBER):
            raise file.error(f"a whole number must stand here, not {word[:40]!r}", line)
    return WholeNumbers(line, list(map(int, words)))


def read(file: InputFile) -> Model:
    """Read the tasks, with the dummy entry and exit."""
    file.limit_values(file.text.count("\n"))
    texts = ((line, text.partition("#")[0].strip()) for line, text in enumerate(file.text.split("\n"), 1))
    rows = (whole_numbers(file, text, line) for line, text in texts if text)
    first = next(rows, WholeNumbers(1, []))
    if len(first.numbers) != 1:
        raise file.error("a task graph starts with its number of tasks, alone on a line", first.line)
    nodes: list[dict[str, object]] = []
    arcs: list[dict[str, object]] = []
    lines: dict[str, list[int]] = {"nodes": [], "arcs": []}
    has_costs = False
    for row in rows:
        if len(row.numbers) < 3:
            raise file.error("a task needs its number, its time and its count of predecessors", row.line)
        task = str(row.numbers[0])
        nodes.append({"id": task, "service_time": row.numbers[1]})
        lines["nodes"].append(row.line)
        for line, (predecessor, cost) in _predecessors(file, row, rows):
            arcs.append({"from_node": str(predecessor), "to_node": task, "delay": cost})
            lines["arcs"].append(line)
            has_costs |= cost > 0
    if len(nodes) != first.numbers[0] + _DUMMY_TASKS:
        cause = (
            f"states {first.numbers[0]} tasks and so needs {first.numbers[0] + _DUMMY_TASKS} with the entry and exit"
        )
        raise file.error(f"{cause}, but lists {len(nodes)}; is the file cut short?", first.line)
    notes = [UNIT_NOTE, "Every task starts as soon as it can, as if it had a processor of its own."]
    notes += ["Every communication cost counts, as the delay of its arc."] if has_costs else []
    return build({"notes": notes, "queueing": {"nodes": nodes, "arcs": arcs}}, file.locator(lines))


def _predecessors(file: InputFile, row: WholeNumbers, rest: Iterator[WholeNumbers]) -> Iterator[WholeNumbers]:
    """Yield each predecessor and its cost. They follow on the task's line or, with costs, on a line each."""
    task, _, count, *inline = row.numbers
    if len(inline) == count:
        yield from (WholeNumbers(row.line, [predecessor, 0]) for predecessor in inline)
        return
    for _ in range(count or 1):
        following = next(rest, None)
        if inline or following is None or len(following.numbers) != 2:
            raise file.error(f"task {task} states {count} predecessors, but does not list that many", row.line)
        yield following
