"""Carries a plan over to changed data. Whatever can stay does, even if it now breaks a rule: the checker marks that."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Customer, Pin, Plan, Problem, Route
from crpso.solvers.replanning.comparison import vehicle_of
from crpso.solvers.replanning.fleets import successors
from crpso.solvers.replanning.late_orders import MOST_LATE_ORDERS
from crpso.solvers.replanning.parking import passing_free_slots, settle, within_slots
from crpso.solvers.replanning.placing import place_stops, urgent_and_hard_first
from crpso.solvers.replanning.record import changed
from crpso.solvers.result import Result


def carry_over(result: Result, problem: Problem) -> Result:
    """The plan under an edited problem, which must be complete. The pins are the plan's, and follow their stops.

    A removed stop leaves its route, and a vehicle whose yard or slot is gone finds another. New stops, those of a
    vehicle that is gone, and unserved ones that the edit may have helped are placed like late orders.
    """
    plan, old = result.plan, result.plan.problem
    problem, routes, numbers = _kept(plan, problem, plan.routes)
    same_means = replace(problem, customers=(), pins=(), notes=()) == replace(old, customers=(), pins=(), notes=())
    hopeless = {old.customer_by_id[stop.id] for stop in plan.unserved} if same_means else set()
    waiting = sorted((stop for stop in _left_out(problem, routes) if stop not in hopeless), key=urgent_and_hard_first)
    routes = place_stops(problem, routes, waiting[:MOST_LATE_ORDERS])
    return changed(result, _settled(plan, problem, routes, numbers), "Kept the plan through a change to the data.")


def cancel_order(result: Result, stop: str) -> Result:
    """Take a stop out of the problem. No other stop moves."""
    plan, old = result.plan, result.plan.problem
    if stop not in old.customer_by_id:
        raise InputError(f"There is no stop {stop}.")
    if len(old.customers) == 1:
        raise InputError("This is the only order, and a plan needs one.")
    others = tuple(other for other in old.customers if other.id != stop)
    cancelled = _settled(plan, *_kept(plan, replace(old, customers=others, pins=()), plan.routes))
    return changed(result, cancelled, f"Cancelled {old.customer_by_id[stop].label}.")


def take_vehicle_out(result: Result, vehicle: int, *, use_spares: bool = True) -> Result:
    """Take a vehicle out of the fleet, and share its stops among those in use. A spare takes only what they cannot."""
    plan, old = result.plan, result.plan.problem
    gone = next((driven for driven in plan.schedules if driven.route.vehicle == vehicle), None)
    if gone is None:
        raise InputError(f"Vehicle {vehicle} has no stops to share.")
    if len(old.vehicles) == 1:
        raise InputError("This is the only vehicle, and a plan needs one.")
    row = [row for row, kind in enumerate(old.fleet) for _ in range(kind.count)][vehicle - 1]
    fleet = tuple(replace(kind, count=kind.count - (at == row)) for at, kind in enumerate(old.fleet))
    others = [route for route in plan.routes if route.vehicle != vehicle]
    problem, routes, numbers = _kept(plan, replace(old, fleet=fleet, pins=()), others)
    # Its number now belongs to another vehicle, which is asked last so that it does not seem to be back.
    everyone = range(1, len(problem.vehicles) + 1)
    for resting in (everyone, (vehicle,), ()) if use_spares else (everyone,):
        waiting = [stop for stop in _left_out(problem, routes) if stop.id in gone.route.stops]
        routes = place_stops(problem, routes, waiting, resting)
    return changed(result, _settled(plan, problem, routes, numbers), f"Took vehicle {vehicle} out.")


def _kept(plan: Plan, problem: Problem, routes: Sequence[Route]) -> tuple[Problem, list[Route], dict[int, int]]:
    """The problem with the pins that still hold, what is left of the routes, and their new numbers by their old."""
    if problem.missing:
        raise InputError(" ".join(problem.missing.values()))
    ids = _new_ids(plan.problem, problem)
    shorter = [kept for route in routes if (kept := route.without(set(route.stops) - ids.keys())).stops]
    numbers = successors(plan.problem, problem, shorter)
    kept_routes = [
        Route(numbers[r.vehicle], tuple(map(ids.__getitem__, r.stops)), r.yard, tuple(map(ids.__getitem__, r.reloads)))
        for r in shorter
        if r.vehicle in numbers
    ]
    pins = tuple(_following(plan.problem.pins, ids, numbers))
    return problem if pins == problem.pins else replace(problem, pins=pins), within_slots(problem, kept_routes), numbers


def _new_ids(old: Problem, new: Problem) -> dict[str, str]:
    """For each stop that is still there. One whose id alone was changed is the same stop."""
    ids = {stop: stop for stop in old.customer_by_id if stop in new.customer_by_id}
    fresh = {replace(stop, id="?", name=""): stop.id for stop in new.customers if stop.id not in ids}
    for stop in (stop for stop in old.customers if fresh and stop.id not in ids):
        if renamed := fresh.pop(replace(stop, id="?", name=""), None):
            ids[stop.id] = renamed
    return ids


def _following(pins: Sequence[Pin], ids: Mapping[str, str], numbers: Mapping[int, int]) -> Iterator[Pin]:
    for pin in pins:
        if pin.vehicle in numbers and (stops := tuple(ids[stop] for stop in pin.stops if stop in ids)):
            yield Pin(numbers[pin.vehicle], stops, pin.whole)


def _left_out(problem: Problem, routes: Sequence[Route]) -> list[Customer]:
    served = vehicle_of(routes)
    return [stop for stop in problem.customers if stop.id not in served]


def _settled(plan: Plan, problem: Problem, routes: Sequence[Route], numbers: Mapping[int, int]) -> Plan:
    by_choice = {numbers[vehicle] for vehicle in passing_free_slots(plan) if vehicle in numbers}
    return settle(problem, routes, plan.yard_rule, by_choice)
