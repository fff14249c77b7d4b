"""Pins hold stops to their vehicle, or a whole route as it is, while the rest is solved again."""

from collections.abc import Collection
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Pin, check
from crpso.solvers.replanning.comparison import vehicle_of
from crpso.solvers.result import Result


def pin_routes(result: Result, vehicles: Collection[int]) -> Result:
    """These vehicles keep their stops, in order, and take no others."""
    routes = {route.vehicle: route for route in result.plan.routes}
    for vehicle in sorted(set(vehicles) - routes.keys()):
        raise InputError(f"Vehicle {vehicle} has no route to pin.")
    return _with_pins(result, {vehicle: Pin(vehicle, routes[vehicle].stops, whole=True) for vehicle in vehicles})


def pin_stops(result: Result, stops: Collection[str]) -> Result:
    """These stops stay on the vehicles that serve them now, in any order."""
    served_by = vehicle_of(result.plan.routes)
    pins = {pin.vehicle: pin for pin in result.plan.problem.pins}
    for stop in stops:
        if stop not in served_by:
            raise InputError(f"No vehicle serves {stop}. Move it to one before pinning it.")
        pin = pins.get(served_by[stop], Pin(served_by[stop], ()))
        pins[pin.vehicle] = pin if stop in pin.stops else replace(pin, stops=(*pin.stops, stop))
    return _with_pins(result, pins)


def unpin(result: Result) -> Result:
    """Without any pins."""
    plan = result.plan
    unpinned = check(replace(plan.problem, pins=()), plan.routes, plan.yard_rule)
    # A bound that was found under the pins need not hold without them.
    return replace(result, plan=unpinned, optimal=False, lower_bound=None) if plan.problem.pins else result


def _with_pins(result: Result, new: dict[int, Pin]) -> Result:
    plan = result.plan
    pins = {pin.vehicle: pin for pin in plan.problem.pins} | new
    problem = replace(plan.problem, pins=tuple(pins[vehicle] for vehicle in sorted(pins)))
    return replace(result, plan=check(problem, plan.routes, plan.yard_rule))
