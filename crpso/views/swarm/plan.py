"""A checked plan, as both the decoding and the replay draw it."""

from collections.abc import Sequence

from crpso.model import Place, Plan
from crpso.model.units import format_distance
from crpso.views.route_map import Scene
from crpso.views.text import counted


def indices_of(places: Sequence[Place]) -> dict[str | None, int]:
    return {place.id: index for index, place in enumerate(places)}


def plan_scene(plan: Plan, before: Plan | None = None) -> Scene:
    """The figures say how the plan differs from the one `before`."""
    problem = plan.problem
    customers, yards = indices_of(problem.customers), indices_of(problem.yards)
    return {
        "routes": [
            {"vehicle": route.vehicle, "stops": [customers[s] for s in route.stops], "yard": yards.get(route.yard)}
            | ({"tripSizes": list(map(len, route.trips))} if route.reloads else {})
            for route in plan.routes
        ],
        "unserved": [[customers[stop.id], stop.reason] for stop in plan.unserved],
        "warning": f"This plan breaks {counted(len(plan.violations), 'rule')}" if plan.violations else "",
        "figures": [
            ["Distance", format_distance(plan.distance, problem.geographic), *_change(plan, before or plan)],
            ["Vehicles", f"{len(plan.routes):,}"],
            ["Served", f"{plan.served:,}", *([f"{len(plan.unserved):,} left out", "worse"] if plan.unserved else [])],
        ],
    }


def _change(plan: Plan, before: Plan) -> list[str]:
    """A shorter plan is better only if it serves as many, and costs less."""
    change, geographic = plan.distance - before.distance, plan.problem.geographic
    amount = format_distance(abs(change), geographic)
    if amount == format_distance(0, geographic):
        return []
    telling = plan.served == before.served and (plan.cost < before.cost) == (change < 0)
    mood = "" if not telling else "better" if change < 0 else "worse"
    return [("−" if change < 0 else "+") + amount, mood]
