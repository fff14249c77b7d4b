"""Says what cannot work before solving, and why a customer was left out afterwards."""

import math
from collections.abc import Sequence

import numpy as np

from crpso.model.fleet import VehicleType
from crpso.model.places import Customer, Depot, Window, Yard
from crpso.model.plan import Route, Unserved
from crpso.model.problem import Problem
from crpso.model.schedule import TOLERANCE
from crpso.model.units import format_amount, format_duration, format_time


def impossible_stops(problem: Problem, customers: Sequence[Customer] | None = None) -> dict[str, str]:
    """The customers that no vehicle can serve alone, by id, each with the cause and a remedy."""
    customers = problem.customers if customers is None else customers
    if problem.missing or not customers:
        return {}
    drives = problem.travel.table([problem.origin], customers).duration[0].tolist()
    ends = _ends(problem)
    onward = problem.travel.table(customers, ends).duration if ends else np.zeros((len(customers), 1))
    hours = np.array([(end.open, end.close) for end in ends] or [(-math.inf, math.inf)])
    causes = (
        _too_big(problem, customer) or _too_far(problem, customer, drive, onward_drives, hours)
        for customer, drive, onward_drives in zip(customers, drives, onward, strict=True)
    )
    return {customer.id: cause for customer, cause in zip(customers, causes, strict=True) if cause}


def shortages(problem: Problem) -> list[str]:
    """Sentences on totals that the fleet, or the part of it that can park, cannot carry."""
    if problem.missing:
        return []
    vehicles, customers = problem.vehicles, problem.customers
    usable = min(len(vehicles), _slots(problem))
    who, remedy = f"the fleet of {usable}", "Add vehicles, or use larger ones."
    if usable < len(vehicles):
        who, remedy = f"the {usable} that the yards have slots for", "Add slots, or use larger vehicles."
    totals = (
        ("a load of {}", sum(c.demand for c in customers), [v.capacity for v in vehicles]),
        ("a volume of {}", sum(c.volume for c in customers), [v.volume for v in vehicles]),
        ("{} stops", len(customers), [v.max_stops or math.inf for v in vehicles]),
    )
    return [
        f"The orders add up to {what.format(format_amount(needed))}, but {who} can take {format_amount(room)}. {remedy}"
        for what, needed, limits in totals
        if needed > (room := sum(sorted(limits, reverse=True)[:usable])) + TOLERANCE
    ]


def explain_unserved(problem: Problem, routes: Sequence[Route]) -> tuple[Unserved, ...]:
    served = {stop for route in routes for stop in route.stops}
    left_out = [customer for customer in problem.customers if customer.id not in served]
    impossible = impossible_stops(problem, left_out)
    used = {route.vehicle for route in routes}
    spare = {kind for number, kind in enumerate(problem.vehicles, 1) if number not in used} if left_out else set()
    return tuple(
        Unserved(customer.id, f"Impossible even alone: {impossible[customer.id]}", True)
        if customer.id in impossible
        else Unserved(customer.id, f"Did not fit this plan: {_crowded_out(problem, customer, used, spare)}", False)
        for customer in left_out
    )


def _crowded_out(problem: Problem, customer: Customer, used: set[int], spare: set[VehicleType]) -> str:
    if len(used) >= _slots(problem):
        return "every yard slot is taken. Add a slot" + ("." if spare else " and a vehicle.")
    if not any(_carries(kind, customer) for kind in spare):
        return "every vehicle that could carry it is in use. Add a vehicle, or widen its window."
    return "no free vehicle took it. Search for longer, allow longer shifts, or add slots at a yard that it can reach."


def _slots(problem: Problem) -> int:
    return sum(yard.slots for yard in problem.yards) if problem.end == "yard" else len(problem.vehicles) + 1


def _ends(problem: Problem) -> list[Yard | Depot]:
    if problem.end == "yard":
        return [yard for yard in problem.yards if yard.slots]
    return [problem.origin] if problem.end == "depot" else []


def _carries(kind: VehicleType, customer: Customer) -> bool:
    return customer.demand <= kind.capacity + TOLERANCE and customer.volume <= kind.volume + TOLERANCE


def _too_big(problem: Problem, customer: Customer) -> str | None:
    kinds = [kind for kind in problem.fleet if kind.count]
    if any(_carries(kind, customer) for kind in kinds):
        return None
    largest = max(kind.capacity for kind in kinds)
    if customer.demand > largest + TOLERANCE:
        cause = (
            f"its demand of {format_amount(customer.demand)} is above the largest capacity, {format_amount(largest)}"
        )
    else:
        cause = f"no vehicle with the capacity for its demand takes its volume of {format_amount(customer.volume)}"
    return f"{cause}. Split the order, or add a larger vehicle."


def _too_far(problem: Problem, customer: Customer, drive: float, onward: np.ndarray, hours: np.ndarray) -> str | None:
    clock, end = problem.geographic, "the depot" if problem.end == "depot" else "a yard"
    if not _slots(problem):
        return "no yard has a slot. Add slots."
    if not math.isfinite(drive) or not np.isfinite(onward).any():
        way = f"from it to {end}" if math.isfinite(drive) else "to it from the depot"
        return f"no road leads {way}. Check its position."
    arrival = problem.origin.open + drive
    windows = [window for window in customer.windows or [Window(arrival)] if arrival <= window.close + TOLERANCE]
    if not windows:
        closes, soonest = format_time(customer.windows[-1].close, clock), format_time(arrival, clock)
        return f"its window closes at {closes}, but no vehicle arrives before {soonest}. Widen it, or leave earlier."

    shortest_shift = math.inf
    for window in windows:
        in_time = max(arrival, window.open) + customer.service + onward <= hours[:, 1] + TOLERANCE
        gate_wait = np.maximum(0.0, hours[:, 0] - (window.close + customer.service + onward))
        shifts = drive + customer.service + onward + gate_wait
        shortest_shift = min(shortest_shift, shifts[in_time].min(initial=math.inf))
    if shortest_shift == math.inf:
        return f"after it, a vehicle cannot reach {end} before closing time. Extend those hours, or move its window."
    longest = max(kind.max_shift for kind in problem.fleet if kind.count and _carries(kind, customer))
    if shortest_shift > longest + TOLERANCE:
        takes, limit = format_duration(shortest_shift, clock), format_duration(longest, clock)
        return f"the trip takes {takes}, above the longest shift of {limit}. Allow a longer shift."
    return None
