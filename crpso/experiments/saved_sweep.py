"""A sweep's grid and outcomes as versioned JSON. Its problem and settings are stored beside this."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from crpso.errors import InputError
from crpso.experiments.sweep import PARAMETERS, Axis, Point, Sweep
from crpso.experiments.trial import Outcome
from crpso.exports.codec import Codec
from crpso.model import Problem
from crpso.solvers import Settings
from crpso.views.descents import thinned

FORMAT = 1
MOST_CURVE_POINTS = 60


@dataclass(frozen=True)
class _Document:
    format: int
    across: Axis
    down: Axis
    seeds: int
    further: tuple[tuple[Point, int], ...]
    outcomes: dict[int, Outcome]


def sweep_to_dict(sweep: Sweep, outcomes: Mapping[int, Outcome]) -> dict[str, Any]:
    brief = {index: replace(run, curve=tuple(thinned(run.curve, MOST_CURVE_POINTS))) for index, run in outcomes.items()}
    return Codec().write(_Document(FORMAT, sweep.across, sweep.down, sweep.seeds, sweep.further, brief), _Document)


def sweep_from(problem: Problem, settings: Settings, saved: Any) -> tuple[Sweep, dict[int, Outcome]]:
    if isinstance(saved, dict) and isinstance(saved.get("format"), int) and saved["format"] > FORMAT:
        raise InputError("That sweep was saved by a newer crpso. Upgrade crpso.")
    try:
        document = Codec().read(saved, _Document, "sweep")
        if not {document.across.parameter, document.down.parameter} <= PARAMETERS.keys():
            raise InputError("it varies a setting that is not known.")
        return Sweep(
            problem, settings, document.across, document.down, document.seeds, document.further
        ), document.outcomes
    except InputError as error:
        raise InputError(f"That sweep cannot be opened: {error}") from None
