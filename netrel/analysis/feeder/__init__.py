"""Answers `feeder`."""

from dataclasses import replace
from typing import cast

import numpy as np

from netrel.analysis.feeder.explanation import explain_load, suggest_switches
from netrel.analysis.feeder.indices import Indices
from netrel.analysis.feeder.layout import Layout, lay_out
from netrel.analysis.feeder.review import request_faults, untimed_faults, warnings_about
from netrel.errors import InputError, refuse
from netrel.model.feeder import Feeder
from netrel.questions.feeder import FeederRequest, FeederResult
from netrel.schema.bulk import in_bulk


def solve(request: FeederRequest) -> FeederResult:
    """Return the indices of a feeder, with the explanation and suggestions that were asked for."""
    # Figures that overflow are refused as a whole, once they are known.
    with in_bulk(), np.errstate(over="ignore", invalid="ignore"):
        layout = _checked_layout(request)
        indices = Indices(layout)
        suggestions = suggest_switches(layout, request.suggest, indices.system) if request.suggest else ()
        return indices.result(
            interruptions=explain_load(layout, request.explain) if request.explain is not None else (),
            suggestions=suggestions,
            warnings=tuple(warnings_about(layout, indices, request, len(suggestions))),
        )


def _checked_layout(request: FeederRequest) -> Layout:
    model = cast(Feeder, request.model)
    if request.sources:
        model = replace(model, sources=request.sources)
    faults = list(request_faults(model, request))
    try:
        layout = lay_out(model, request)
    except InputError as error:
        raise InputError([*faults, *error.faults]) from None
    refuse([*faults, *untimed_faults(layout)])
    return layout
