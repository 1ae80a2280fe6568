"""Answers `feeder`."""

from dataclasses import replace
from typing import cast

import numpy as np

from netrel.analysis.feeder.columns import collector_paused
from netrel.analysis.feeder.explanation import explain_load, suggest_switches
from netrel.analysis.feeder.indices import indices_of
from netrel.analysis.feeder.layout import Layout, lay_out
from netrel.analysis.feeder.review import request_faults, untimed_faults, warnings_about
from netrel.errors import InputError, refuse
from netrel.model.feeder import Feeder
from netrel.questions.feeder import FeederRequest, FeederResult


def solve(request: FeederRequest) -> FeederResult:
    """Return the indices of a feeder, with the explanation and suggestions that were asked for."""
    # Figures that overflow are refused as a whole, once they are known.
    with collector_paused(), np.errstate(over="ignore", invalid="ignore"):
        layout = _checked_layout(request)
        result = indices_of(layout)
        result = replace(
            result,
            interruptions=explain_load(layout, request.explain) if request.explain is not None else (),
            suggestions=suggest_switches(layout, request.suggest, result) if request.suggest else (),
        )
        return replace(result, warnings=tuple(warnings_about(layout, request, result)))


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
