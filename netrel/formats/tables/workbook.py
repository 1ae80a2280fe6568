"""Excel workbooks. openpyxl reads the values, after a survey that bounds the work and finds what it would hide."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import IO, Any
from xml.parsers import expat

from netrel.errors import LimitError, NetrelError
from netrel.formats.reading import OLD_WORKBOOK, InputFile, counted
from netrel.formats.tables.delimited import trimmed
from netrel.formats.tables.sheet import MOST_CELLS, MOST_ROWS, Row, Sheet, StoredNumber, Unreadable

LARGEST_UNPACKED = 100 * 2**20
MOST_ELEMENTS = 5_000_000

_MOST_ELEMENTS_IN_MEMORY = 300_000
_DEEPEST = 50
_MOST_PARTS = 2000
_NO_RESULT = Unreadable("is a formula with no saved result; open the workbook in a spreadsheet and save it")


def read_workbook(file: InputFile) -> tuple[list[Sheet], list[str]]:
    """Return the visible sheets that hold anything, and notes on the others."""
    if file.data.startswith(OLD_WORKBOOK):
        raise file.error("is an old .xls workbook or has a password; save it as .xlsx without one")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _read(file)
    except (NetrelError, MemoryError):
        raise
    except Exception as error:  # noqa: BLE001 - zipfile and openpyxl raise all sorts on a damaged file
        raise file.error(f"is damaged or is not an xlsx workbook ({str(error)[:100] or 'cut short'})") from None


def _read(file: InputFile) -> tuple[list[Sheet], list[str]]:
    surveys = _survey(file)
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True, keep_links=False)
    sheets, notes = [], []
    allowance = _Allowance(file)
    page: Any
    for page in book.worksheets:
        if page.sheet_state != "visible":
            notes.append(f"The hidden sheet {page.title!r} was not read.")
            continue
        survey = surveys[page._worksheet_path]
        page.reset_dimensions()  # some programs state a size that is too small
        if rows := _rows(page, survey, allowance):
            hidden = sum(row.line in survey.hidden_rows for row in rows)
            remarks = (f"Sheet {page.title!r} has {counted(hidden, 'hidden row')}, read like the others.",)
            sheets.append(Sheet(page.title, file.path, rows, notes=remarks if hidden else ()))
    return sheets, notes


@dataclass
class _Allowance:
    """Counts the cells visited, empty ones too, since a few far cells can span a vast sheet."""

    file: InputFile
    cells: int = MOST_CELLS

    def spend(self, cells: int, row: int) -> None:
        self.cells -= cells
        if self.cells < 0 or row > MOST_ROWS:
            raise LimitError(f"{self.file.path}: a workbook may span at most {MOST_ROWS} rows and {MOST_CELLS} cells")


@dataclass
class _Survey:
    """What one XML part holds that openpyxl's streaming reader does not tell."""

    file: InputFile
    merged: list[str] = field(default_factory=list)
    without_result: list[str] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    _depth: int = 0
    _held: int = 0
    """The elements that openpyxl would hold at once: it lets go only of each row and shared string."""
    _cell: dict[str, str] = field(default_factory=dict)
    _awaits_result: bool = False

    def run(self, stream: IO[bytes]) -> None:
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.StartDoctypeDeclHandler = self._doctype
        while chunk := stream.read(2**22):
            self._parser.Parse(chunk)
        self._parser.Parse(b"", True)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        self._depth += 1
        self._held += 1
        if self._depth > _DEEPEST or self._held > _MOST_ELEMENTS_IN_MEMORY:
            raise LimitError(f"{self.file.path}: holds far more markup than data; copy the tables to a new workbook")
        if name == "c":
            self._cell = attributes
        elif name == "f" and self._cell:
            self._awaits_result = True
        elif name == "v" and self._awaits_result:
            self._parser.CharacterDataHandler = self._result
        elif name in ("row", "si"):
            self._held_before = self._held - 1
            if attributes.get("hidden") in ("1", "true"):
                self.hidden_rows.add(int(attributes.get("r", 0)))
        elif name == "mergeCell":
            self.merged.append(attributes["ref"])

    def _result(self, text: str) -> None:
        self._awaits_result = False

    def _end(self, name: str) -> None:
        name = name.rpartition(":")[2]
        self._depth -= 1
        if name == "c":
            # A formula may rightly give empty text.
            if self._awaits_result and self._cell.get("t") not in ("str", "inlineStr"):
                self.without_result.append(self._cell["r"])
            self._parser.CharacterDataHandler, self._awaits_result, self._cell = None, False, {}
        elif name in ("row", "si"):
            self._held = self._held_before

    def _doctype(self, *_: object) -> None:
        raise self.file.error("declares a DOCTYPE or XML entities, which no workbook needs")


def _survey(file: InputFile) -> dict[str, _Survey]:
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        parts = archive.infolist()
        # zipfile never gives more of a part than its stated size.
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > LARGEST_UNPACKED:
            raise _too_large(file, f"{LARGEST_UNPACKED // 2**20} MiB or {_MOST_PARTS} parts")
        names = [part.filename for part in parts if part.filename.lower().endswith((".xml", ".rels"))]
        if sum(text.count(b"<") - text.count(b"</") for text in map(archive.read, names)) > MOST_ELEMENTS:
            raise _too_large(file, f"{MOST_ELEMENTS} XML elements")
        surveys = {name: _Survey(file) for name in names if not name.endswith("calcChain.xml")}
        for name, survey in surveys.items():
            with archive.open(name) as stream:
                survey.run(stream)
    return surveys


def _too_large(file: InputFile, limit: str) -> LimitError:
    return LimitError(f"{file.path}: unpacks to more than the limit of {limit}; save the tables as CSV")


def _rows(page: Any, survey: _Survey, allowance: _Allowance) -> list[Row]:
    from openpyxl.utils.cell import coordinate_to_tuple

    grid: dict[int, list[str]] = {}
    for line, cells in enumerate(page.iter_rows(), 1):
        allowance.spend(len(cells), line)
        if cells:
            grid[line] = ["" if cell.value is None else _text(cell) for cell in cells]
    for line, column in map(coordinate_to_tuple, survey.without_result):
        grid[line][column - 1] = _NO_RESULT
    for line, column, text in _merged_copies(grid, survey.merged, allowance):
        allowance.spend(max(0, column - len(grid[line])), line)
        grid[line] += [""] * (column - len(grid[line]))
        grid[line][column - 1] = text
    return [Row(line, cells) for line, cells in grid.items() if any(cells)]


def _merged_copies(
    grid: dict[int, list[str]], ranges: list[str], allowance: _Allowance
) -> Iterator[tuple[int, int, str]]:
    """A cell merged downwards holds for each row that it spans. One merged sideways is a title, and stays single."""
    from openpyxl.utils.cell import range_boundaries

    for left, top, _, bottom in map(range_boundaries, ranges):
        if left and top and bottom and len(grid.get(top, ())) >= left:
            allowance.spend(bottom - top, bottom)
            below = (line for line in range(top + 1, bottom + 1) if any(grid.get(line, ())))
            yield from ((line, left, grid[top][left - 1]) for line in below)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return Unreadable(f"holds the spreadsheet error {value}") if cell.data_type == "e" else trimmed(value)
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, int | float):
        return Unreadable(f"holds a date or time ({value}); format the column as text or numbers and type it again")
    shown_as = cell.number_format or ""
    if "%" in shown_as and "%" in re.sub(r'"[^"]*"|\\.', "", shown_as):
        return StoredNumber(f"{Decimal(repr(value)).scaleb(2):f}%")
    if float(value).is_integer() and abs(value) < 1e15:
        # The format 000 is how a spreadsheet keeps the zeros of the id 007.
        return StoredNumber(str(int(value)).zfill(len(shown_as) if not shown_as.strip("0") else 0))
    return StoredNumber(repr(value))
