"""What every export says about the plan as a whole."""

from crpso.model import Plan
from crpso.model.units import format_distance, format_duration
from crpso.solvers import METHOD_NAMES, Result

_ENDS = {"yard": "At a yard", "open": "At the last stop", "depot": "At the depot"}


def title(plan: Plan) -> str:
    return plan.problem.name or "Delivery plan"


def verdict(plan: Plan) -> str:
    count = len(plan.violations)
    return f"BREAKS {count} RULE{'S' if count > 1 else ''}" if count else "Keeps every rule"


def distance_text(distance: float, geographic: bool) -> str:
    return format_distance(distance, geographic) if distance < float("inf") else "No road"


def facts(result: Result) -> dict[str, str]:
    """The headline figures and where they come from, by label."""
    plan, problem = result.plan, result.plan.problem
    clock = problem.geographic
    lines = {
        "Distance": distance_text(plan.distance, clock),
        "Stops served": f"{plan.served:,} of {len(problem.customers):,}",
        "Vehicles used": f"{len(plan.routes):,} of {len(problem.vehicles):,}",
    }
    if problem.end == "yard":
        lines["Yards used"] = f"{len(plan.parked):,} of {len(problem.yards):,}"
    if (shifts := sum(trip.shift for trip in plan.schedules)) < float("inf"):
        lines["Time on shift"] = format_duration(round(shifts, 2), clock)
    if plan.cost != plan.distance:
        lines["With fixed costs"] = distance_text(plan.cost, clock)
    if result.optimal:
        lines["Lower bound"] = "Proved optimal"
    elif result.lower_bound is not None:
        lines["Lower bound"] = distance_text(result.lower_bound, clock)
    search = f"{METHOD_NAMES[result.settings.method]}, seed {result.settings.seed}, {result.seconds:.1f} s"
    return lines | {
        "Routes end": _ENDS[problem.end],
        "Distances": problem.travel.description,
        "Search": search + (", stopped early" if result.stopped else ""),
    }
