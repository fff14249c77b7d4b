"""Turns "which plan is better" into one cost for the search, and finds the size of a typical change to it."""

import math
from typing import NamedTuple

import numpy as np

from crpso.model import Problem
from crpso.model.rules import rules_used
from crpso.solvers.kernels.instance import Records
from crpso.solvers.records import ends_of

SAMPLED_CUSTOMERS = 200
NEIGHBOUR = 5
# Of a typical change: small enough to decide nothing but ties.
VEHICLE_TIE, CALL_TIE, LEAST_RATE = 1e-6, 1e-8, 1e-7
FIXED_COST_SHARE = 0.15  # of what a stop bears of the fixed costs, where those depend on the choice of vehicles


class Prices(NamedTuple):
    typical: float = 1.0  # about what the leg to a stop's fifth-nearest neighbour costs, so that units do not matter
    vehicle: float = 0.0  # added to every fixed cost
    call: float = 0.0  # taken off the distance between orders at one position
    least_rate: float = 0.0  # distance still guides the search where it is free
    shortfall: float = 0.0


def prices_of(problem: Problem, vehicles: Records, margin_is_priced: bool) -> Prices:
    customers, rank = problem.customers, min(NEIGHBOUR, len(problem.customers) - 1)
    sample = customers[:: 1 + len(customers) // SAMPLED_CUSTOMERS]
    distance, duration = problem.travel.table(sample, [*customers, *problem.depots, *problem.yards])
    spacing, drive = (
        _mean(np.partition(table[:, : len(customers)], rank, axis=1)[:, rank]) for table in (distance, duration)
    )
    rate, time_rate, fixed = (vehicles[name] for name in ("distance_rate", "time_rate", "fixed_cost"))
    typical = float(rate.mean() * spacing + (time_rate * vehicles["pace"]).mean() * drive)
    if np.ptp(fixed) > 0:
        share = np.minimum(1.0, np.mean([stop.demand for stop in customers]) / vehicles["capacity"])
        typical += FIXED_COST_SHARE * float(np.median(fixed * np.maximum(share, 1 / len(customers))))
    typical = typical or spacing

    # More than any two plans' costs can differ by.
    far, slow = (4 * table[np.isfinite(table)].max(initial=1.0) for table in (distance, duration))
    times = [time for stop in customers for window in stop.windows for time in window if time < math.inf]
    day = np.ptp(
        [
            *times,
            *vehicles["earliest_start"],
            *(end.open for end in ends_of(problem)),
            *(s.ready or 0 for s in customers),
        ]
    )
    stay = max(stop.service for stop in customers) + (vehicles["reload"] + vehicles["break_length"]).max()
    a_stop = rate.max() * far + time_rate.max() * (slow * vehicles["pace"].max() + stay + day) + fixed.max()
    ceiling = float(len(customers) * (a_stop + typical) + sum(stop.penalty or 0 for stop in customers))
    return Prices(
        typical,
        ceiling if problem.aim == "vehicles" else VEHICLE_TIE * typical,
        0.0 if "max_distance" in rules_used(problem) else CALL_TIE * spacing,
        LEAST_RATE * typical / spacing,
        20 * ceiling / drive if margin_is_priced else 0.0,
    )


def _mean(legs: np.ndarray) -> float:
    real = legs[(legs > 0) & np.isfinite(legs)]
    return float(real.mean()) if len(real) else 1.0
