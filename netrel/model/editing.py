"""Lasting changes to a model that was read from a file that cannot hold them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from netrel.errors import Fault, refuse
from netrel.model.base import Model
from netrel.model.network import unknown_names
from netrel.schema.records import fields_of


def edited(model: Model, *, sources: Sequence[str], targets: Sequence[str], out_of_service: Sequence[str]) -> Model:
    """Return the model with these sources and targets, where given, and these links or branches out of service."""
    fields = fields_of(type(model))
    changes: dict[str, Any] = {name: ids for name, ids in (("sources", sources), ("targets", targets)) if ids}
    refuse(Fault(f"a {model.kind} model has no {name}") for name in changes if name not in fields)
    if out_of_service:
        table, noun = ("branches", "branch") if "branches" in fields else ("links", "link")
        parts, out = getattr(model, table, ()), set(out_of_service)
        unknown = unknown_names(noun, out_of_service, {part.id: None for part in parts})
        refuse(Fault(fault.cause) for fault in unknown)
        changes[table] = [replace(part, in_service=False) if part.id in out else part for part in parts]
    return replace(model, **changes) if changes else model
