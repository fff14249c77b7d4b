"""Even workloads: the vehicles in use get a tighter limit on stops or hours, and the plan is solved again."""

import math
import threading
from dataclasses import replace
from statistics import fmean, pstdev
from typing import Literal, NamedTuple, get_args

from crpso.errors import InputError
from crpso.model import Plan, Schedule, VehicleType
from crpso.solvers.replanning.comparison import numbered_like
from crpso.solvers.replanning.fleets import renumbered, with_only
from crpso.solvers.replanning.parking import settle
from crpso.solvers.replanning.record import changed
from crpso.solvers.replanning.search import OnProgress, Searches, require_sound_pins, usual_effort
from crpso.solvers.result import Result
from crpso.solvers.settings import Settings

Measure = Literal["stops", "hours"]
TRIALS = 4


class Spread(NamedTuple):
    """The workloads of the vehicles in use, in stops or in the problem's unit of time."""

    least: float
    most: float
    mean: float
    deviation: float


def spread(plan: Plan, by: Measure) -> Spread:
    loads = [_workload(trip, by) for trip in plan.schedules] or [0.0]
    return Spread(min(loads), max(loads), fmean(loads), pstdev(loads))


def even_out(
    result: Result,
    by: Measure,
    settings: Settings | None = None,
    *,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """The most even plan found that drops nobody, adds no vehicle and keeps the pins, or else `result` itself."""
    if by not in get_args(Measure):
        raise InputError(f"Workloads are evened by stops or by hours, not by {by}.")
    require_sound_pins(result.plan)
    searches = Searches(settings or usual_effort(result), TRIALS, on_progress, stop)
    best = result.plan
    too_tight, loose_enough = spread(best, by).mean, spread(best, by).most
    for _ in range(TRIALS if best.schedules else 0):
        limit = (too_tight + loose_enough) / 2
        trial = _under_limit(best, by, limit, searches)
        if trial.violations or trial.served < result.plan.served:
            too_tight = limit
        else:
            loose_enough = limit
            best = min(best, trial, key=lambda plan: spread(plan, by).deviation)
    if best is result.plan:
        return result
    return replace(changed(result, best, f"Evened out the {by}."), seconds=result.seconds + searches.seconds)


def _workload(trip: Schedule, by: Measure) -> float:
    return len(trip.visits) if by == "stops" else trip.shift


def _under_limit(plan: Plan, by: Measure, limit: float, searches: Searches) -> Plan:
    pinned = {pin.vehicle for pin in plan.problem.pins}
    kinds = {
        trip.route.vehicle: trip.vehicle_type
        if trip.route.vehicle in pinned
        else _limited(trip.vehicle_type, by, limit)
        for trip in plan.schedules
    }
    narrowed, numbers = with_only(plan.problem, kinds)
    found = searches.run(narrowed, renumbered(plan.routes, numbers)).plan
    routes = renumbered(found.routes, {new: old for old, new in numbers.items()})
    return settle(plan.problem, numbered_like(plan.problem, plan.routes, routes))


def _limited(kind: VehicleType, by: Measure, limit: float) -> VehicleType:
    if by == "stops":
        return replace(kind, max_stops=min(math.ceil(limit), kind.max_stops or math.ceil(limit)))
    return replace(kind, max_shift=min(limit, kind.max_shift))
