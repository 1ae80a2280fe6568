"""Writes small files for the readers, and gathers what they say."""

from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from netrel.errors import InputError
from netrel.formats import load

SAMPLES = Path(__file__).parents[1] / "formats" / "samples"


def written(path, content):
    """Write text, bytes, or, for a workbook or a folder, the rows of each table by name."""
    if isinstance(content, dict) and path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in content.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
    elif isinstance(content, dict):
        path.mkdir()
        for name, text in content.items():
            written(path / name, text)
    else:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def refusal(path, **options):
    """Return the message with which a file is refused, without the folder."""
    with pytest.raises(InputError) as caught:
        load(path, **options)
    return str(caught.value).replace(f"{path.parent}/", "")


def without_notes(model):
    return replace(model, notes=())


def notes_of(model):
    return "\n".join(model.notes)
