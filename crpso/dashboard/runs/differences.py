"""How runs differ, as plain rows with a column for each run. The others are measured against the first."""

import math
from collections.abc import Mapping

from crpso.exports.summary import distance_text, facts, verdict
from crpso.model import Plan
from crpso.model.objective import has_costs
from crpso.solvers import METHOD_NAMES, Result
from crpso.solvers.replanning import Difference

_ALWAYS_SHOWN = ("Cost", "Distance", "Difference", "Stops served", "Vehicles used", "Search time", "Method")


def figures_together(results: Mapping[str, Result]) -> dict[str, dict[str, str]]:
    """A row for each headline figure, and for each other figure or setting in which the runs differ."""
    first = next(iter(results.values()))
    priced = any(has_costs(result.plan.problem) for result in results.values())
    columns = {name: _figures(result, first, priced) for name, result in results.items()}
    marked = any(result.plan.violations for result in results.values())
    rows = {}
    for figure in dict.fromkeys(figure for column in columns.values() for figure in column):
        cells = {name: column.get(figure, "") for name, column in columns.items()}
        if figure in _ALWAYS_SHOWN or len(set(cells.values())) > 1 or (figure == "Rules" and marked):
            rows[figure] = cells
    return rows


def moved_stops(plans: Mapping[str, Plan], differences: Mapping[str, Difference]) -> list[dict[str, str]]:
    """A row for each stop that moved in some plan. `differences` lead from the first plan to each other."""
    first = next(iter(plans))
    rows: dict[str, dict[str, str]] = {}
    for name, difference in differences.items():
        for stop, before, after in difference.moves:
            customer = plans[name].problem.customer_by_id.get(stop) or plans[first].problem.customer_by_id[stop]
            blank = {"Stop": f"{customer.name} ({stop})" if customer.name else stop} | dict.fromkeys(plans, "Not moved")
            row = rows.setdefault(stop, blank)
            row[first], row[name] = _where(plans[first], stop, before), _where(plans[name], stop, after)
            if after is not None and (match := difference.matches.get(after)) != after:
                row[name] += f" (was numbered {match})" if match else " (a new route)"
    return list(rows.values())


def _where(plan: Plan, stop: str, vehicle: int | None) -> str:
    if vehicle is not None:
        return f"Vehicle {vehicle}"
    return "Unserved" if stop in plan.problem.customer_by_id else "Not in its data"


def _figures(result: Result, first: Result, priced: bool) -> dict[str, str]:
    plan, settings = result.plan, result.settings
    known, change = facts(result), plan.cost - first.plan.cost
    comparable = result is not first and math.isfinite(change) and first.plan.cost > 0
    del known["Search"]
    known.pop("Cost", None)
    return {
        **({"Cost": distance_text(plan.cost, geographic=False)} if priced else {"Distance": known["Distance"]}),
        "Difference": f"{change:+,.2f} ({change / first.plan.cost:+.1%})" if comparable else "",
        "Rules": verdict(plan),
        **known,
        "Search time": f"{result.seconds:,.1f} s" + (", stopped early" if result.stopped else ""),
        "Changes": str(len(result.changes)),
        "Pinned stops": str(sum(len(pin.stops) for pin in plan.problem.pins)),
        "Method": METHOD_NAMES[settings.method],
        "Swarm size": str(settings.particles or ""),
        "Iterations": str(settings.iterations or ""),
        "Cp": f"{settings.cp:g}",
        "Cg": f"{settings.cg:g}",
        "Inertia": f"{settings.inertia_start:g} to {settings.inertia_end:g}",
        "Seed": str(settings.seed),
        "Time limit": f"{settings.time_limit:g} s" if settings.time_limit else "None",
        "Yard rule": settings.yard_rule,
        "Pooling": "On" if settings.pooling else "Off",
    }
