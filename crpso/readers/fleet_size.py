"""How many vehicles are enough, where nobody said."""

import math
from collections.abc import Sequence

import numpy as np

from crpso.model import Customer, Place, Travel, VehicleType, Window

_SECTOR = 150  # customers routed together, which keeps the work linear
_FEW = 12


def quick_route_count(
    customers: Sequence[Customer], start: Place, opens: float, kind: VehicleType, travel: Travel
) -> int:
    """The routes of a rough plan: sector by sector, each vehicle takes whichever stop it can start soonest."""
    around = sorted(customers, key=lambda customer: math.atan2(customer.y - start.y, customer.x - start.x))
    sectors = (around[first : first + _SECTOR] for first in range(0, len(around), _SECTOR))
    return sum(_routes_in(sector, start, opens, kind, travel) for sector in sectors)


def with_room_to_spare(routes: int, customers: int) -> int:
    """Roads may be slower than the estimate, and the paper's decoder packs routes less tightly."""
    return max(1, min(customers, max(_FEW, math.ceil(1.4 * routes) + 2)))


def _routes_in(sector: list[Customer], start: Place, opens: float, kind: VehicleType, travel: Travel) -> int:
    drive = travel.table([*sector, start], sector).duration
    earliest, latest = np.array([customer.windows[-1] if customer.windows else Window() for customer in sector]).T
    demand, service = np.array([(customer.demand, customer.service) for customer in sector]).T
    waiting = (opens + drive[-1] <= latest) & (demand <= kind.capacity)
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
