"""Writes model files, with one link, node or load to a line."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from netrel.errors import Fault, InputError
from netrel.formats.reading import PathLike
from netrel.model.base import Model

_WIDTH = 110
_PLAIN_TEXT = re.compile(r"[^\W\d][\w./>-]*(?: [\w./>-]+)*")
_YAML_WORDS = frozenset(("null", "true", "false", "yes", "no", "on", "off"))
_UNPRINTABLE_IN_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


def save(model: Model, path: PathLike) -> None:
    """Write a model file, as YAML or JSON by the ending of its name. `load` reads back an equal model."""
    target = Path(path)
    if target.suffix.lower() not in (".yaml", ".yml", ".json"):
        raise InputError(Fault("the name of a model file must end in .yaml, .yml or .json", origin=str(target)))
    text = to_json(model) if target.suffix.lower() == ".json" else to_yaml(model)
    try:
        target.write_text(text, encoding="utf-8", newline="\n")
    except OSError as error:
        raise InputError(Fault(f"cannot be written: {error.strerror or error}", origin=str(target))) from None


def to_yaml(model: Model) -> str:
    """Return the text of a model file in YAML."""
    return "".join(f"{line}\n" for line in _yaml_lines(model.to_dict()))


def to_json(model: Model) -> str:
    """Return the text of a model file in JSON."""
    return _json(model.to_dict(), "") + "\n"


def _is_spread(value: object, on_one_line: str) -> bool:
    """Whether a value gets a line for each member: a list of records, what holds one, or what is too long."""
    if isinstance(value, list):
        return any(isinstance(item, dict) for item in value) or len(on_one_line) > _WIDTH
    return isinstance(value, dict) and any(_is_spread(member, on_one_line) for member in value.values())


def _yaml_lines(mapping: dict[str, Any]) -> Iterator[str]:
    for key, value in mapping.items():
        line = "" if _is_spread(value, "") else _flow(value)
        if not _is_spread(value, line):
            yield f"{key}: {line}"
            continue
        yield f"{key}:"
        inner = _yaml_lines(value) if isinstance(value, dict) else (f"- {_flow(item)}" for item in value)
        yield from (f"  {text}" for text in inner)


def _flow(value: object) -> str:
    if isinstance(value, str):
        # Quotes go round whatever another YAML reader might take for a number, date or truth value.
        if _PLAIN_TEXT.fullmatch(value) and value.lower() not in _YAML_WORDS:
            return value
        return _UNPRINTABLE_IN_YAML.sub(lambda found: f"\\u{ord(found[0]):04x}", json.dumps(value, ensure_ascii=False))
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(member)}" for key, member in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    text = repr(value).lower()
    # YAML 1.1 takes 1e-05 for text.
    return text.replace("e", ".0e") if isinstance(value, float) and "." not in text else text


def _json(value: Any, indent: str) -> str:
    line = "" if _is_spread(value, "") else json.dumps(value, ensure_ascii=False)
    if not _is_spread(value, line):
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        brackets, members = "{}", [f'{inner}"{key}": {_json(member, inner)}' for key, member in value.items()]
    else:
        brackets, members = "[]", [inner + json.dumps(item, ensure_ascii=False) for item in value]
    return f"{brackets[0]}\n" + ",\n".join(members) + f"\n{indent}{brackets[1]}"
