"""Finds a margin with which far fewer stops would be late, and the plan that has it."""

import math
import threading
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from crpso.solvers.replanning.delays import Delays, simulate_delays
from crpso.solvers.replanning.parking import settle
from crpso.solvers.replanning.record import changed
from crpso.solvers.replanning.search import OnProgress, Searches, half_effort, is_better, require_sound_pins
from crpso.solvers.result import Result
from crpso.solvers.settings import Settings

TRIALS = 3
MENDED = 0.2  # of the late stops are left, or fewer
AT_RISK = 0.95  # a stop that is on time less often than this
STEP = 5


class Remedy(NamedTuple):
    """The margin is that of the result's problem."""

    result: Result
    delays: Delays


def find_margin(
    result: Result,
    variation: float,
    settings: Settings | None = None,
    *,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Remedy | None:
    """Solve again with wider margins until one mends the delays, or else give the one that helps most, if any does."""
    plan = result.plan
    require_sound_pins(plan)
    searches = Searches(settings or half_effort(result), TRIALS, on_progress, stop)
    as_is = fewest = simulate_delays(plan, variation)
    margin, best = max(_first_guess(as_is), _rounded_up(plan.problem.margin + 1)), None
    for _ in range(TRIALS):
        if searches.stopped or fewest.late_stops <= MENDED * as_is.late_stops:
            break
        problem = replace(plan.problem, margin=margin)
        retimed, found = settle(problem, plan.routes), searches.run(problem, plan.routes).plan
        trial = found if is_better(found, retimed) else retimed
        if (delays := simulate_delays(trial, variation)).late_stops < fewest.late_stops:
            best, fewest = trial, delays
        margin = _rounded_up(1.5 * margin)
    if best is None:
        return None
    mended = changed(result, best, f"Solved again with a margin of {best.problem.margin:g} minutes.")
    return Remedy(replace(mended, seconds=result.seconds + searches.seconds), fewest)


def _first_guess(delays: Delays) -> float:
    """How far a typical stop that is at risk falls behind on a bad day."""
    behind = [delays.behind[stop] for stop, chance in delays.on_time.items() if chance < AT_RISK]
    return _rounded_up(float(np.median(behind))) if behind else 0.0


def _rounded_up(minutes: float) -> float:
    return float(STEP * math.ceil(minutes / STEP))
