"""Even workloads: the vehicles in use get a tighter limit on stops or hours, and the plan is solved again."""

import math
import threading
from dataclasses import replace
from statistics import fmean
from typing import Literal, NamedTuple, get_args

import numpy as np

from crpso.errors import InputError
from crpso.model import Plan, Schedule
from crpso.model.ranking import rank
from crpso.model.schedule import TOLERANCE
from crpso.solvers.replanning.comparison import numbered_like, vehicle_of
from crpso.solvers.replanning.fleets import renumbered, with_only
from crpso.solvers.replanning.parking import settle
from crpso.solvers.replanning.record import changed
from crpso.solvers.replanning.search import OnProgress, Searches, half_effort, require_sound_pins
from crpso.solvers.result import Result
from crpso.solvers.settings import Settings

Measure = Literal["stops", "hours"]
TRIALS = 4
EVEN_HOURS = 0.15  # a range of this share of the mean; closing it further costs much distance for little


class Spread(NamedTuple):
    """The workloads of the vehicles in use, in stops or in the problem's unit of time."""

    least: float
    most: float
    mean: float
    deviation: float


def spread(plan: Plan, by: Measure) -> Spread:
    loads = [_workload(driven, by) for driven in plan.schedules] or [0.0]
    return Spread(min(loads), max(loads), fmean(loads), float(np.std(loads)))


def is_even(plan: Plan, by: Measure) -> bool:
    """Whether the routes that may change are within one stop of each other, or within `EVEN_HOURS`."""
    loads = [_workload(driven, by) for driven in _unpinned(plan)] or [0.0]
    return max(loads) - min(loads) <= (1 if by == "stops" else EVEN_HOURS * fmean(loads))


def even_out(
    result: Result,
    by: Measure,
    settings: Settings | None = None,
    *,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """The most even plan found that drops nobody, adds no vehicle and keeps the pins and the margin, or `result`."""
    if by not in get_args(Measure):
        raise InputError(f"Workloads are evened by stops or by hours, not by {by}.")
    if not all(math.isfinite(driven.shift) for driven in result.plan.schedules):
        raise InputError("A route has a leg with no road. Undo that change, or search again, before evening out.")
    require_sound_pins(result.plan)
    searches = Searches(settings or half_effort(result), TRIALS, on_progress, stop)
    best, left_out = result.plan, {stop.id for stop in result.plan.unserved}
    shortfall = rank(best).shortfall
    too_tight, loose_enough = 0.0, math.inf
    for _ in range(TRIALS):
        if searches.stopped or is_even(best, by):
            break
        loads = [_workload(driven, by) for driven in _unpinned(best)]
        low, high = max(too_tight, fmean(loads)), min(loose_enough, max(loads))
        # Stops can often be shared exactly. Hours cannot, as they grow with the distance that evening out adds.
        limit = low if by == "stops" and not too_tight else low + (high - low) / 3
        trial = _under_limit(best, by, limit, searches)
        dropped = any(stop.id not in left_out for stop in trial.unserved)
        if trial.violations or dropped or rank(trial).shortfall > shortfall:
            too_tight = limit
        else:
            loose_enough = limit
            if spread(trial, by).deviation < spread(best, by).deviation - TOLERANCE:
                best = trial
    if best is result.plan:
        return result
    return replace(changed(result, best, f"Evened out the {by}."), seconds=result.seconds + searches.seconds)


def _workload(driven: Schedule, by: Measure) -> float:
    return len(driven.visits) if by == "stops" else driven.shift


def _unpinned(plan: Plan) -> list[Schedule]:
    pinned = {pin.vehicle for pin in plan.problem.pins if pin.whole}
    return [driven for driven in plan.schedules if driven.route.vehicle not in pinned]


def _under_limit(plan: Plan, by: Measure, limit: float, searches: Searches) -> Plan:
    kinds = {driven.route.vehicle: driven.vehicle_type for driven in plan.schedules}
    held = {pin.vehicle: len(pin.stops) for pin in plan.problem.pins}
    schedules = sorted(_unpinned(plan), key=lambda driven: -len(driven.visits))
    # A limit of 8.25 stops lets the fullest quarter of the vehicles take 9, and the others 8.
    each, extra = divmod(math.ceil(limit * len(schedules) - TOLERANCE), len(schedules))
    for place, driven in enumerate(schedules):
        number, kind = driven.route.vehicle, driven.vehicle_type
        if by == "stops":
            most = max(each + (place < extra), held.get(number, 1))
            kinds[number] = replace(kind, max_stops=min(most, kind.max_stops or most))
        else:
            kinds[number] = replace(kind, max_shift=min(limit, kind.max_shift))
    narrowed, numbers = with_only(plan.problem, kinds)
    # Under a tight limit, the search would rather pay a stop's penalty than find room for it.
    served = vehicle_of(plan.routes)
    stops = (
        replace(stop, penalty=None) if stop.penalty is not None and stop.id in served else stop
        for stop in narrowed.customers
    )
    found = searches.run(replace(narrowed, customers=tuple(stops)), renumbered(plan.routes, numbers)).plan
    routes = renumbered(found.routes, {new: old for old, new in numbers.items()})
    return settle(plan.problem, numbered_like(plan.problem, plan.routes, routes))
