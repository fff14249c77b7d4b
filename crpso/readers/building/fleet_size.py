"""How many vehicles are enough, where nobody said."""

import math
from dataclasses import replace

import numpy as np

from crpso.model import Customer, Place, Problem, Travel, VehicleType, Window
from crpso.readers.building.problem_warnings import ASSUMED_VEHICLES
from crpso.readers.report import Report
from crpso.travel import GreatCircles, StraightLines

_SECTOR = 150  # customers routed together, which keeps the work linear
_FEW = 12


def enough_vehicles(problem: Problem, kind: VehicleType, report: Report, usual: int = 0) -> VehicleType:
    """As many of `kind` as a rough plan needs, with room to spare; or the `usual` number, if that is enough."""
    start, opens = (problem.depot, problem.depot.open) if problem.depot else (problem.customers[0], 0.0)
    travel = problem.travel
    if travel.gap(problem.places) is not None:
        travel = GreatCircles() if problem.geographic else StraightLines()
    around = sorted(problem.customers, key=lambda customer: math.atan2(customer.y - start.y, customer.x - start.x))
    sectors = (around[first : first + _SECTOR] for first in range(0, len(around), _SECTOR))
    routes = sum(_routes_in(sector, start, opens, kind, travel) for sector in sectors)
    # Roads may be slower than the estimate, and the paper's decoder packs routes less tightly.
    count = usual if usual >= routes else min(len(around), max(_FEW, math.ceil(1.4 * routes) + 2))
    assumed = f"{count} {'is' if count == 1 else 'are'} assumed"
    report.note(f"{ASSUMED_VEHICLES}, so {assumed}. To use fewer, lower the count or set a fixed cost (--vehicles).")
    return replace(kind, count=count)


def _routes_in(sector: list[Customer], start: Place, opens: float, kind: VehicleType, travel: Travel) -> int:
    """Each vehicle takes whichever stop it can start soonest, until none fits."""
    drive = travel.table([*sector, start], sector).duration
    earliest, latest = np.array([customer.windows[-1] if customer.windows else Window() for customer in sector]).T
    demand, service = np.array([(max(customer.demand, customer.pickup), customer.service) for customer in sector]).T
    waiting = np.isfinite(drive[-1]) & (opens + drive[-1] <= latest) & (demand <= kind.capacity)
    routes = int(np.count_nonzero(~waiting) > 0)
    while waiting.any():
        routes += 1
        starts = np.where(waiting, np.maximum(opens + drive[-1], earliest), np.inf)
        room, shift_ends = kind.capacity, starts.min() - drive[-1, starts.argmin()] + kind.max_shift
        while math.isfinite(begin := starts[stop := int(starts.argmin())]):
            waiting[stop], room = False, room - demand[stop]
            starts = np.maximum(begin + service[stop] + drive[stop], earliest)
            fits = waiting & (starts <= latest) & (demand <= room) & (starts + service + drive[-1] <= shift_ends)
            starts[~fits] = np.inf
    return routes
