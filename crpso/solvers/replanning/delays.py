"""What delay would do: the planned day, driven many times with legs that take more or less time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from crpso.errors import InputError
from crpso.model import Customer, Plan, Problem, Schedule, Visit
from crpso.model.schedule import ANY_TIME, TOLERANCE
from crpso.model.travel import Floats

DAYS = 1_000
MOST_VARIATION = 1.0
BAD_DAY = 0.95  # the share of days that are better


@dataclass(frozen=True)
class Delays:
    """By stop: the share of days on which it is served in time, and how far behind the plan it is on a bad day."""

    on_time: dict[str, float]
    behind: dict[str, float]

    @property
    def late_stops(self) -> float:
        """On an average day."""
        return sum(1 - chance for chance in self.on_time.values())


def simulate_delays(plan: Plan, variation: float, *, days: int = DAYS, seed: int = 1) -> Delays:
    """Each leg's time is drawn by itself: log-normal, with the planned mean and a deviation of `variation` times that.

    Vehicles leave as planned, keep their order and their break, wait for windows and goods, and serve a stop even if
    they are late. A stop with two windows is on time in either.
    """
    if not 0 <= variation <= MOST_VARIATION:
        raise InputError(f"Legs may vary by 0 to {MOST_VARIATION:.0%}, not {variation:.0%}.")
    sigma, on_time, behind = math.sqrt(math.log1p(variation**2)), {}, {}
    for driven in plan.schedules:
        # A stream for each vehicle, so that a change to one route leaves the others' figures as they were.
        random = np.random.default_rng([seed, driven.route.vehicle])
        factors = random.lognormal(-(sigma**2) / 2, sigma, (len(driven.places) - 1, days))
        for visit, starts in _starts(plan.problem, driven, factors):
            stop = visit.customer
            on_time[stop.id] = float(np.mean(starts <= (stop.windows or ANY_TIME)[-1].close + TOLERANCE))
            bad_day = float(np.quantile(starts, BAD_DAY, method="higher"))
            behind[stop.id] = max(0.0, bad_day - visit.start) if math.isfinite(bad_day) else 0.0
    return Delays(on_time, behind)


def _starts(problem: Problem, driven: Schedule, factors: Floats) -> Iterator[tuple[Visit, Floats]]:
    """When each visit starts on each day. `factors` has a row for each leg."""
    kind, rest, places = driven.vehicle_type, driven.rest, driven.places
    drives = problem.travel.legs(places[:-1], places[1:]).duration[:, None] / kind.speed_factor * factors
    clock, place = np.full(factors.shape[1], driven.leave), 0

    def rested(clock: Floats, due: bool = True) -> Floats:
        if due and rest and rest.before == place:
            return np.maximum(clock, kind.break_from or 0.0) + kind.break_minutes
        return clock

    for trip in driven.trips:
        if trip.reload:
            place += 1
            break_first = rest is not None and rest.end <= trip.reload.start + TOLERANCE
            clock = rested(rested(clock + drives[place - 1], break_first) + kind.reload_minutes, not break_first)
            ready = (visit.customer.ready for visit in trip.visits if visit.customer.ready is not None)
            clock = np.maximum(clock, max(ready, default=-math.inf))
        for visit in trip.visits:
            place += 1
            starts = _in_window(visit.customer, rested(clock + drives[place - 1]))
            yield visit, starts
            clock = starts + visit.customer.service


def _in_window(stop: Customer, arrivals: Floats) -> Floats:
    first, last = (stop.windows or ANY_TIME)[0], (stop.windows or ANY_TIME)[-1]
    return np.maximum(arrivals, np.where(arrivals <= first.close + TOLERANCE, first.open, last.open))
