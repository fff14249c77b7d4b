"""The plan to go on from: the user's routes and pins, made to keep every rule."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from crpso.errors import InputError
from crpso.model import Problem, Route
from crpso.solvers.hybrid.annealer import Annealer
from crpso.solvers.hybrid.candidate import Candidate, vehicles_of
from crpso.solvers.kernels.instance import NOBODY, Instance
from crpso.solvers.parking import repark
from crpso.solvers.solution import Solution, solution_for, stops_of


def starting_plan(problem: Problem, annealer: Annealer, start: Sequence[Route]) -> Candidate:
    instance = annealer.instance
    pinned_to = instance.places["pinned_to"][: instance.customers]
    priority = instance.places["priority"][: instance.customers]
    pinned_first = np.lexsort((-priority, pinned_to == NOBODY))
    # What a plan skips at a penalty stays out, for the search to weigh up.
    order = pinned_first[priority[pinned_first] >= 0] if start else pinned_first
    routes = _usable(problem, start)
    pins = {pin.vehicle: pin.stops for pin in problem.pins}
    only_pinned = [route.without(set(route.stops) - set(pins.get(route.vehicle, ()))) for route in routes]
    as_pinned = _usable(problem, [])
    for attempt in (routes, only_pinned, as_pinned, [_with_reloads(problem, route) for route in as_pinned]):
        solution = solution_for(problem, instance, repark(problem, attempt))
        plan = annealer.load(solution, order)
        if not (lost := broken_pins(instance, plan.solution, solution)):
            return annealer.park_exactly(plan)
    raise InputError(f"Vehicle {min(lost) + 1} cannot serve its pinned stops and keep every rule. Unpin some of them.")


def broken_pins(instance: Instance, solution: Solution, model: Solution) -> set[int]:
    """The vehicles that lack a pinned stop, or whose frozen route differs from the model's."""
    if not instance.vehicles["pinned"].any():
        return set()
    pinned_to, stops, wanted = instance.places["pinned_to"][: instance.customers], stops_of(solution), stops_of(model)
    frozen = np.flatnonzero(instance.vehicles["frozen"]).tolist()
    lacking = pinned_to[(pinned_to != NOBODY) & (vehicles_of(solution) != pinned_to)].tolist()
    return {*lacking, *(vehicle for vehicle in frozen if stops.get(vehicle) != wanted.get(vehicle))}


def _usable(problem: Problem, start: Sequence[Route]) -> list[Route]:
    """Each known stop once, pinned stops on their own vehicles, and every route on a vehicle of its own."""
    pinned_to = {stop: pin.vehicle for pin in problem.pins for stop in pin.stops}
    frozen = {pin.vehicle: list(pin.stops) for pin in problem.pins if pin.whole}
    named = {route.vehicle for route in start} | set(pinned_to.values())
    spare = (number for number in range(1, len(problem.vehicles) + 1) if number not in named)
    stops_by_vehicle, seen = dict(frozen), {stop for stops in frozen.values() for stop in stops}
    for route in start:
        exists = 1 <= route.vehicle <= len(problem.vehicles)
        vehicle = route.vehicle if exists and route.vehicle not in stops_by_vehicle else next(spare, 0)
        for stop in route.stops if vehicle else ():
            if stop in problem.customer_by_id and stop not in seen and pinned_to.get(stop, vehicle) == vehicle:
                stops_by_vehicle.setdefault(vehicle, []).append(stop)
                seen.add(stop)
    for pin in problem.pins:
        stops_by_vehicle.setdefault(pin.vehicle, list(pin.stops))
    reloads = tuple(stop for route in start for stop in route.reloads)
    return [Route(vehicle, tuple(stops), None, reloads) for vehicle, stops in stops_by_vehicle.items()]


def _with_reloads(problem: Problem, route: Route) -> Route:
    """A pin does not say where its vehicle reloads, so it does wherever the next stop would not fit."""
    kind, reloads, trip = problem.vehicles[route.vehicle - 1], [], []
    for stop in map(problem.customer_by_id.__getitem__, route.stops):
        trip.append(stop)
        loads = {measure: sum(each.load_of(measure) for each in trip) for measure in problem.measures}
        loads["demand"] = max(loads["demand"], sum(each.pickup for each in trip))
        if any(load > kind.limit_of(measure) for measure, load in loads.items()):
            reloads.append(stop.id)
            trip = [stop]
    return replace(route, reloads=tuple(reloads))
