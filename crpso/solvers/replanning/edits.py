"""Changes by hand. They are carried out even if they break a rule; the plan's `violations` then say which."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Pin, Route, check
from crpso.solvers.replanning.insertion import insert, least_bad_insertion
from crpso.solvers.replanning.parking import passing_free_slots, settle
from crpso.solvers.replanning.record import changed
from crpso.solvers.result import Result


def move_stop(result: Result, stop: str, vehicle: int, position: int | None = None, trip: int | None = None) -> Result:
    """Put a stop, served or not, on a vehicle: at an index among its other stops, or else where it fits best.

    At a reload, `trip` (from 0) says on which side it goes; otherwise it takes the better one, or starts a new trip.
    A route whose last stop changes goes to its nearest free yard.
    Pins bind the search only, so they follow the move.
    """
    plan, problem = result.plan, result.plan.problem
    if stop not in problem.customer_by_id:
        raise InputError(f"There is no stop {stop}.")
    if not 1 <= vehicle <= len(problem.vehicles):
        raise InputError(f"There is no vehicle {vehicle}: the fleet has {len(problem.vehicles)}.")
    routes = {route.vehicle: _without(route, stop) for route in plan.routes}
    target, others = routes.get(vehicle, Route(vehicle, ())), list(routes.values())
    if position is None:
        routes[vehicle] = least_bad_insertion(problem, target, stop, others).route
    elif not 0 <= position <= len(target.stops):
        raise InputError(f"Vehicle {vehicle} has {len(target.stops)} other stops, so no position {position}.")
    elif trip is None or problem.vehicles[vehicle - 1].max_trips == 1:
        routes[vehicle] = insert(problem, target, position, stop, others).route
    else:
        as_it_was = next((route for route in plan.routes if route.vehicle == vehicle), target)
        routes[vehicle] = _on_trip(as_it_was, stop, position, trip)

    same_ending = [old for old in plan.routes if routes[old.vehicle].stops[-1:] == old.stops[-1:]]
    routes |= {old.vehicle: replace(routes[old.vehicle], yard=old.yard) for old in same_ending}
    by_choice = passing_free_slots(plan) & {old.vehicle for old in same_ending}
    problem = replace(problem, pins=tuple(_following(problem.pins, stop, vehicle, routes)))
    place = routes[vehicle].stops.index(stop) + 1
    sentence = f"Moved {problem.customer_by_id[stop].label} to vehicle {vehicle}, as stop {place}."
    return changed(result, settle(problem, routes.values(), plan.yard_rule, by_choice), sentence)


def move_to_yard(result: Result, vehicle: int, yard: str, *, swap_with: int | None = None) -> Result:
    """Park a vehicle at another yard. The vehicle `swap_with` takes the slot that it leaves; no other moves."""
    plan = result.plan
    routes = {route.vehicle: route for route in plan.routes}
    for number in (vehicle, swap_with or vehicle):
        if number not in routes:
            raise InputError(f"Vehicle {number} has no stops, so it parks nowhere.")
    if yard not in plan.problem.yard_by_id:
        raise InputError(f"There is no yard {yard}.")
    if swap_with:
        routes[swap_with] = replace(routes[swap_with], yard=routes[vehicle].yard)
    routes[vehicle] = replace(routes[vehicle], yard=yard)
    sentence = f"Parked vehicle {vehicle} at {plan.problem.yard_by_id[yard].label}"
    sentence += f", swapping with vehicle {swap_with}." if swap_with else "."
    return changed(result, check(plan.problem, routes.values(), plan.yard_rule), sentence)


def _without(route: Route, stop: str) -> Route:
    return replace(route.without({stop}), yard=None if route.stops[-1] == stop else route.yard)


def _on_trip(route: Route, stop: str, position: int, trip: int) -> Route:
    trips = [[other for other in stops if other != stop] for stops in route.trips] or [[]]
    if not 0 <= trip < len(trips):
        raise InputError(f"Vehicle {route.vehicle} has no trip {trip + 1}.")
    trips[trip].insert(max(0, position - sum(map(len, trips[:trip]))), stop)
    stops = tuple(other for each in trips for other in each)
    yard = route.yard if stops[-1:] == route.stops[-1:] else None
    return Route(route.vehicle, stops, yard, tuple(each[0] for each in trips if each))


def _following(pins: Sequence[Pin], stop: str, vehicle: int, routes: dict[int, Route]) -> Iterator[Pin]:
    held = {held for pin in pins for held in pin.stops if held != stop or not pin.whole}
    whole = {pin.vehicle for pin in pins if pin.whole}
    for number in sorted({vehicle, *(pin.vehicle for pin in pins)} & routes.keys()):
        stops = tuple(other for other in routes[number].stops if number in whole or other in held)
        if stops:
            yield Pin(number, stops, whole=number in whole)
