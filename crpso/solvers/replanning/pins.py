"""Pins hold stops to their vehicle, or a whole route as it is, while the rest is solved again."""

from collections.abc import Collection
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Pin, check
from crpso.solvers.replanning.record import changed
from crpso.solvers.result import Result


def with_pins(result: Result, *, routes: Collection[int] = (), stops: Collection[str] = ()) -> Result:
    """The same plan with just these pins, in place of any that it had.

    The `routes`, by vehicle, keep their stops in order and take no others. The `stops` stay on their vehicles.
    """
    plan, held = result.plan, set(stops)
    if idle := set(routes) - {route.vehicle for route in plan.routes}:
        raise InputError(f"Vehicle {min(idle)} has no route to pin.")
    if unserved := held.difference(*(route.stops for route in plan.routes)):
        raise InputError(f"No vehicle serves {min(unserved)}. Move it to one before pinning it.")
    pins = (
        Pin(route.vehicle, route.stops, whole=True)
        if route.vehicle in routes
        else Pin(route.vehicle, tuple(stop for stop in route.stops if stop in held))
        for route in plan.routes
    )
    problem = replace(plan.problem, pins=tuple(pin for pin in pins if pin.stops))
    if problem.pins == plan.problem.pins:
        return result
    sizes = {"route": len(set(routes)), "stop": sum(len(pin.stops) for pin in problem.pins if not pin.whole)}
    what = " and ".join(f"{size:,} {noun}{'s' * (size > 1)}" for noun, size in sizes.items() if size)
    sentence = f"Pinned {what}." if what else "Unpinned everything."
    return changed(result, check(problem, plan.routes, plan.yard_rule), sentence)
