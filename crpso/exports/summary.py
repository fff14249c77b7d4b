"""What every export says about the plan as a whole."""

import math
import re

from crpso.errors import InputError
from crpso.geocoding.streets import CREDIT, LICENCE_URL
from crpso.model import Plan, Problem, Schedule
from crpso.model.objective import has_costs, objective_of
from crpso.model.ranking import short_of_margin
from crpso.model.units import format_distance, format_duration
from crpso.solvers import METHOD_NAMES, Result
from crpso.travel import Roads

NOT_WGS_84 = "Planar x and y, not the WGS 84 longitude and latitude of RFC 7946. A world map will misplace them."
_ENDS = {"yard": "At a yard", "open": "At the last stop", "depot": "At the depot"}


def title(plan: Plan) -> str:
    return plan.problem.name or "Delivery plan"


def file_stem(name: str) -> str:
    """Letters, digits and dashes only, which every disk and every shell takes as they are."""
    return "-".join(re.findall(r"\w+", name))[:50].strip("-") or "crpso"


def driver_stem(schedule: Schedule) -> str:
    return file_stem(f"vehicle {schedule.route.vehicle} {schedule.vehicle_type.driver}")


def require_geographic(problem: Problem) -> None:
    if not problem.geographic:
        raise InputError("GPX needs latitudes and longitudes, and these positions are planar. Choose another format.")


def verdict(plan: Plan) -> str:
    count = len(plan.violations)
    return f"BREAKS {count} RULE{'S' if count > 1 else ''}" if count else "Keeps every rule"


def distance_text(distance: float, geographic: bool) -> str:
    return format_distance(distance, geographic) if distance < math.inf else "No road"


def money_text(amount: float) -> str:
    return f"{amount:,.2f}" if amount < math.inf else "No road"


def cost_parts(plan: Plan) -> str:
    """Such as "50.00 fixed + 31.20 distance". Parts that are nothing are left out."""
    parts = {
        "fixed": sum(schedule.vehicle_type.fixed_cost for schedule in plan.schedules),
        "distance": sum(schedule.distance_cost for schedule in plan.schedules),
        "time": sum(schedule.time_cost for schedule in plan.schedules),
        "penalties": plan.penalties,
    }
    return " + ".join(f"{money_text(amount)} {name}" for name, amount in parts.items() if 0 < amount < math.inf)


def margin_text(plan: Plan) -> str:
    short = len(short_of_margin(plan))
    kept = f"{short:,} stop{'s are' if short > 1 else ' is'} short of it" if short else "kept at every stop"
    return f"{format_duration(plan.problem.margin, plan.problem.geographic)}, {kept}"


def short_stops(plan: Plan) -> list[str]:
    """Each stop that is short of the margin, with the time that it has."""
    return [
        f"{visit.customer.label} ({format_duration(max(0.0, visit.spare), plan.problem.geographic)} to spare)"
        for visit in short_of_margin(plan)
    ]


def road_credit(plan: Plan) -> str:
    """Owed wherever the routes follow streets. Empty where they do not."""
    return f"{CREDIT}, {LICENCE_URL}" if isinstance(plan.problem.travel, Roads) else ""


def facts(result: Result) -> dict[str, str]:
    """The headline figures and where they come from, by label."""
    plan, problem = result.plan, result.plan.problem
    clock, priced, schedules = problem.geographic, has_costs(problem), plan.schedules
    trips, calls = sum(len(each.trips) for each in schedules), sum(len(each.calls) for each in schedules)
    shifts, depots = sum(each.shift for each in schedules), len({each.depot.id for each in schedules})
    bound = result.lower_bound is not None and objective_of(problem).text(result.lower_bound)
    search = f"{METHOD_NAMES[result.settings.method]}, seed {result.settings.seed}, {result.seconds:.1f} s"
    lines = {
        "Cost": priced and money_text(plan.cost),
        "Distance": distance_text(plan.distance, clock),
        "Stops served": f"{plan.served:,} of {len(problem.customers):,}",
        "Calls": calls < plan.served and f"{calls:,}",
        "Vehicles used": f"{len(plan.routes):,} of {len(problem.vehicles):,}",
        "Trips": trips > len(schedules) and f"{trips:,}",
        "Depots used": bool(problem.other_depots) and f"{depots:,} of {len(problem.depots):,}",
        "Yards used": problem.end == "yard" and f"{len(plan.parked):,} of {len(problem.yards):,}",
        "Time on shift": shifts < math.inf and format_duration(round(shifts, 2), clock),
        "Cost is made of": priced and cost_parts(plan),
        "Aim": problem.aim == "vehicles" and "Fewest vehicles",
        "Margin": problem.margin > 0 and margin_text(plan),
        "Lower bound": "Proved optimal" if result.optimal else bound,
        "Routes end": _ENDS[problem.end],
        "Distances": problem.travel.description,
        "Map data": road_credit(plan),
        "Search": search + (", stopped early" if result.stopped else ""),
    }
    return {label: text for label, text in lines.items() if isinstance(text, str) and text}
