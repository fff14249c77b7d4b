"""A problem as arrays.

Places are numbered customers first, then yards, the depot, and "nowhere", which is no distance from anything.
Routes that stay open or return to the depot are given one stand-in yard, so kernels know a single end rule.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model import Depot, Problem, Window, Yard
from crpso.model.travel import Floats
from crpso.travel import GreatCircles, StraightLines

Records = NDArray[Any]
Indices = NDArray[np.uint32]

SLACK = 1e-7  # a tenth of the checker's tolerance, so that rounding never turns a kept rule into a broken one
HORIZON = 1e12  # stands for "never closes"; finite, so that differences stay numbers
NO_ROAD = 1e15  # later than the horizon, so a leg that cannot be driven is always too late
NOBODY = -1

PLACE = np.dtype(
    [
        ("open", "f8"),
        ("first_close", "f8"),
        ("second_open", "f8"),  # with one window, the second repeats the first
        ("close", "f8"),
        ("service", "f8"),
        ("demand", "f8"),
        ("volume", "f8"),
        ("pinned_to", "i4"),
        ("slots", "i4"),
    ],
    align=True,
)
VEHICLE = np.dtype(
    [
        ("capacity", "f8"),
        ("volume", "f8"),
        ("fixed_cost", "f8"),
        ("max_shift", "f8"),
        ("max_stops", "i4"),
        ("kind", "i4"),  # vehicles of one kind are interchangeable; a pinned vehicle is a kind of its own
        ("pinned", "?"),
        ("frozen", "?"),
    ],
    align=True,
)


class Instance(NamedTuple):
    customers: int
    depot: int
    nowhere: int
    real_yards: bool
    timed_yards: bool  # some route may be unable to end at some yard
    symmetric: bool  # known to be, between customers and the depot
    one_kind: bool  # all vehicles are interchangeable
    shifts: bool  # some vehicle has a longest shift
    second_windows: bool  # some place has one
    places: Records
    vehicles: Records
    distance: Floats
    duration: Floats
    nearest_yards: Indices  # for each customer, the yards' places from near to far


def build_instance(problem: Problem) -> Instance:
    customers, depot = problem.customers, problem.origin
    real_yards = problem.end == "yard"
    ends: tuple[Yard | Depot, ...] = problem.yards if real_yards else (depot,)
    everywhere = [*customers, *ends, depot, depot]
    distance, duration = (
        np.require(table, np.float64, ["C", "W"]) for table in problem.travel.table(everywhere, everywhere)
    )
    no_road = not math.isfinite(distance.max() + duration.max())
    if no_road:
        missing = ~(np.isfinite(distance) & np.isfinite(duration))
        distance[missing] = duration[missing] = NO_ROAD
    first_yard, depot_place = len(customers), len(customers) + len(ends)
    for table in (distance, duration):
        table[:, -1] = 0.0
        if problem.end == "open":
            table[:, first_yard] = 0.0

    places, vehicles = _places(problem, ends), _vehicles(problem)
    shifts = bool(np.isfinite(vehicles["max_shift"]).any())
    limited = (places["close"][first_yard:depot_place] < HORIZON).any() or shifts
    nearest = np.argsort(distance[:first_yard, first_yard:depot_place], axis=1, kind="stable") + first_yard
    return Instance(
        customers=len(customers),
        depot=depot_place,
        nowhere=depot_place + 1,
        real_yards=real_yards,
        timed_yards=real_yards and bool(limited or no_road),
        symmetric=isinstance(problem.travel, StraightLines | GreatCircles),
        one_kind=len(set(vehicles["kind"].tolist())) == 1,
        shifts=shifts,
        second_windows=any(len(customer.windows) > 1 for customer in customers),
        places=places,
        vehicles=vehicles,
        distance=distance,
        duration=duration,
        nearest_yards=nearest.astype(np.uint32),
    )


def _places(problem: Problem, ends: tuple[Yard | Depot, ...]) -> Records:
    def hours(*windows: Window) -> tuple[float, ...]:
        first, second = (windows[0], windows[-1]) if windows else (Window(-HORIZON),) * 2
        return first.open, min(first.close + SLACK, HORIZON), second.open, min(second.close + SLACK, HORIZON)

    pinned_to = {stop: pin.vehicle - 1 for pin in problem.pins for stop in pin.stops}
    rows = [
        (*hours(*c.windows), c.service, c.demand, c.volume, pinned_to.get(c.id, NOBODY), 0) for c in problem.customers
    ]
    for end in ends:
        end_hours = hours() if problem.end == "open" else hours(Window(end.open, end.close))
        slots = min(end.slots, len(problem.vehicles)) if isinstance(end, Yard) else len(problem.vehicles)
        rows.append((*end_hours, 0, 0, 0, NOBODY, slots))
    rows += [(*hours(Window(problem.origin.open)), 0, 0, 0, NOBODY, 0), (*hours(), 0, 0, 0, NOBODY, 0)]
    return np.array(rows, dtype=PLACE)


def _vehicles(problem: Problem) -> Records:
    most = len(problem.customers)
    rows = [
        (
            v.capacity + SLACK,
            v.volume + SLACK,
            v.fixed_cost,
            v.max_shift + SLACK,
            min(v.max_stops or most, most),
            kind,
            0,
            0,
        )
        for kind, v in enumerate(problem.fleet)
        for _ in range(v.count)
    ]
    vehicles = np.array(rows, dtype=VEHICLE)
    for kind, pin in enumerate(problem.pins, len(problem.fleet)):
        vehicle = vehicles[pin.vehicle - 1]
        vehicle["kind"], vehicle["pinned"], vehicle["frozen"] = kind, True, pin.whole
        if pin.whole:
            vehicle["max_stops"] = min(vehicle["max_stops"], len(pin.stops))
    return vehicles
