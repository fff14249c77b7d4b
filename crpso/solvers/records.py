"""A problem's places and vehicles as the kernels' records. Here each rule becomes data."""

import math
from collections.abc import Sequence

import numpy as np

from crpso.model import Customer, Depot, Problem, VehicleType, Window, Yard
from crpso.model.travel import Floats
from crpso.solvers.kernels.instance import HORIZON, NOBODY, PLACE, SLACK, VEHICLE, Flags, Records

_ANY_TIME = Window(-HORIZON)


def ends_of(problem: Problem) -> Sequence[Yard | Depot]:
    """The yards, or their stand-ins."""
    return problem.yards if problem.end == "yard" else problem.depots if problem.end == "depot" else [problem.origin]


def place_records(problem: Problem, kept_margins: Sequence[float] | None = None) -> Records:
    """A margin that must be kept is taken off each window's end."""
    customers, ends, n = problem.customers, ends_of(problem), len(problem.customers)
    windows = [_shortened(stop, kept_margins[row] if kept_margins else 0) for row, stop in enumerate(customers)]
    windows += [[_ANY_TIME if problem.end == "open" else Window(end.open, end.close)] for end in ends]
    windows += [*([Window(depot.open, depot.close)] for depot in problem.depots), [_ANY_TIME]]
    places = np.zeros(len(windows), PLACE)
    first, second = (np.array([own[index] for own in windows], np.float64).T for index in (0, -1))
    places["open"], places["first_close"] = first[0], np.minimum(first[1] + SLACK, HORIZON)
    places["second_open"], places["close"] = second[0], np.minimum(second[1] + SLACK, HORIZON)
    places["ready"], places["penalty"], places["pinned_to"] = -HORIZON, math.inf, NOBODY

    stops, vehicles = places[:n], len(problem.vehicles)
    pinned_to = {stop: pin.vehicle - 1 for pin in problem.pins for stop in pin.stops}
    for name in ("service", "demand", "pickup"):
        stops[name] = [getattr(stop, name) for stop in customers]
    stops["ready"] = [-HORIZON if stop.ready is None else stop.ready for stop in customers]
    stops["pinned_to"] = [pinned_to.get(stop.id, NOBODY) for stop in customers]
    stops["penalty"] = [
        math.inf if stop.penalty is None or stop.id in pinned_to else stop.penalty for stop in customers
    ]
    ranks = np.unique([stop.priority for stop in customers], return_inverse=True)[1]
    stops["priority"] = np.where(stops["penalty"] < math.inf, -1, ranks)
    places["slots"][n : n + len(ends)] = [
        min(end.slots, vehicles) if isinstance(end, Yard) else vehicles for end in ends
    ]
    return places


def _shortened(stop: Customer, margin: float) -> Sequence[Window]:
    if not margin:
        return stop.windows or [_ANY_TIME]
    wide_enough = [
        Window(opens, max(opens, closes - margin)) for opens, closes in stop.windows if closes - opens >= margin - SLACK
    ]
    return wide_enough or stop.windows or [_ANY_TIME]


def vehicle_records(problem: Problem) -> tuple[Records, list[VehicleType]]:
    """Also a type of each kind. Types that differ only in their names are one kind."""
    kinds: dict[object, int] = {}
    examples: list[VehicleType] = []
    rows = []
    for kind in problem.fleet:
        row = _vehicle_row(problem, kind)
        key = (row.tobytes(), kind.skills, tuple(map(kind.limit_of, problem.measures)))
        if kind.count and key not in kinds:
            kinds[key] = len(examples)
            examples.append(kind)
        row["kind"] = kinds.get(key, 0)
        rows.append(row)
    vehicles = np.repeat(np.concatenate(rows, dtype=VEHICLE), [kind.count for kind in problem.fleet])
    for pin in problem.pins:
        vehicle = vehicles[pin.vehicle - 1]
        vehicle["kind"], vehicle["pinned"], vehicle["frozen"] = len(examples), True, pin.whole
        examples.append(problem.vehicles[pin.vehicle - 1])
        if pin.whole:
            vehicle["max_stops"] = min(vehicle["max_stops"], len(pin.stops))
    return vehicles, examples


def _vehicle_row(problem: Problem, kind: VehicleType) -> Records:
    depot, most = problem.depot_of(kind), len(problem.customers)
    number, rests = problem.depots.index(depot), kind.break_minutes > 0
    values = {
        "capacity": min(kind.capacity + SLACK, HORIZON),
        "fixed_cost": kind.fixed_cost,
        "distance_rate": kind.cost_per_km,
        "time_rate": kind.cost_per_hour / 60,
        "pace": 1 / kind.speed_factor,
        "max_shift": min(kind.max_shift + SLACK, HORIZON),
        "max_distance": kind.max_distance + SLACK,
        "earliest_start": depot.open if kind.earliest_start is None else max(depot.open, kind.earliest_start),
        "latest_end": min(kind.latest_end + SLACK, HORIZON),
        "reload": kind.reload_minutes,
        "break_length": kind.break_minutes,
        "break_from": kind.break_from if rests else -HORIZON,
        "break_until": (kind.break_until or 0.0) + SLACK if rests else HORIZON,
        "max_stops": min(kind.max_stops or most, most),
        "max_trips": min(kind.max_trips, most),
        "depot": number,
        "end": {"yard": NOBODY, "depot": number, "open": 0}[problem.end],
    }
    row = np.zeros(1, VEHICLE)
    for name, value in values.items():
        row[name] = value
    return row


def allowed_kinds(problem: Problem, places: Records, vehicles: Records, examples: Sequence[VehicleType]) -> Flags:
    """For each customer, the kinds that may serve it: by skills, by the depot of its goods, and by pins."""
    needs = [(stop.skills, stop.depot) for stop in problem.customers]
    offers = [(kind.skills, problem.depot_of(kind).id) for kind in examples]
    rows = {
        need: [need[0] <= skills and need[1] in (None, "", depot) for skills, depot in offers] for need in set(needs)
    }
    allowed = np.array([rows[need] for need in needs], np.bool_)
    pinned_to = places["pinned_to"][: len(needs)]
    pinned = pinned_to != NOBODY
    allowed[pinned] &= vehicles["kind"][pinned_to[pinned], None] == np.arange(len(examples))
    return allowed


def further_loads(problem: Problem) -> tuple[Floats, Floats]:
    """The customers' loads and the vehicles' limits, in those measures after the demand that limit anything."""
    measures = [
        measure
        for measure in problem.measures[1:]
        if any(kind.limit_of(measure) < math.inf for kind in problem.fleet)
        and any(stop.load_of(measure) for stop in problem.customers)
    ]
    loads = [[stop.load_of(measure) for measure in measures] for stop in problem.customers]
    limits = [[kind.limit_of(measure) + SLACK for measure in measures] for kind in problem.vehicles]
    return np.array(loads, np.float64), np.array(limits, np.float64)
