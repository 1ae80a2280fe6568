"""Users' names and the schema's field names, as text for people."""

import json
import unicodedata
from collections.abc import Iterable, Sequence

_JOINERS = "\u200c\u200d"  # needed to spell Persian, Indic scripts and emoji
_SPELLINGS = {
    **{word: word.upper() for word in ("saifi", "saidi", "caidi", "asai", "maifi", "e", "eens")},
    **{word: word.upper() for word in ("mttf", "mtbf", "mttr", "aic", "bic", "ks")},
    "aicc": "AICc",
    "birnbaum": "Birnbaum",
    "mwh": "(MWh)",
    "us": "(µs)",
}


def printable(text: str) -> str:
    """Spell out the characters that would move a cursor, reorder a line or not show, such as `\\x1b`."""
    if text.isprintable():
        return text
    return "".join(char if _shows(char) else ascii(char)[1:-1] for char in text)


def _shows(char: str) -> bool:
    return char.isprintable() or char in _JOINERS or unicodedata.category(char) == "Zs"


def joined(items: Iterable[object]) -> str:
    """Put a list in one cell. An item that has a comma or starts with a quote is quoted, to read only one way."""
    texts = map(str, items)
    return ", ".join(json.dumps(text, ensure_ascii=False) if "," in text or text[:1] == '"' else text for text in texts)


def label_of(field_name: str) -> str:
    """Turn `simulation.mttf` into `Simulation MTTF`."""
    label = " ".join(_SPELLINGS.get(word, word) for word in field_name.replace(".", "_").split("_"))
    return label[:1].upper() + label[1:]


def counted(count: int, noun: str) -> str:
    """Return `1 link` or `1,200 branches`."""
    ending = "" if count == 1 else "es" if noun.endswith(("ch", "s")) else "s"
    return f"{count:,} {noun}{ending}"


def in_words(names: Sequence[str], most: int = 5) -> str:
    """Return `a, b and c`, counting the names past the first `most`."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most + 1 else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def shortened(name: str, most: int) -> str:
    """Fit a name into a picture. Its two ends stay, since similar names differ at either."""
    name = printable(name)
    return name if len(name) <= most else f"{name[: most // 2]}…{name[-(most - most // 2 - 1) :]}"
