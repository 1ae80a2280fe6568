"""The example files that come with netrel. The first line of each is a comment that says what it is."""

from importlib.resources import files
from importlib.resources.abc import Traversable

from netrel.errors import InputError, suggestion


def example_files() -> dict[str, Traversable]:
    """Return every example by name."""
    found = (file for file in files(__name__).iterdir() if file.name.endswith((".yaml", ".csv")))
    return {file.name.rpartition(".")[0]: file for file in sorted(found, key=lambda file: file.name)}


def example_file(name: str) -> Traversable:
    """Return the example with this name."""
    known = example_files()
    if name not in known:
        raise InputError(f"there is no example {name!r}{suggestion(name, known)} (there are {', '.join(known)})")
    return known[name]
