"""A plan's headline figures."""

from crpso.dashboard.frame import figures
from crpso.exports.summary import distance_text
from crpso.model import Plan, Problem
from crpso.model.objective import has_costs


def headline(problem: Problem, plan: Plan | None) -> None:
    """Cost leads where there are costs, and takes the room of the yards."""
    distance = distance_text(plan.distance, problem.geographic).removesuffix(" km") if plan else "–"
    cards = [
        ("Distance", distance, "km" if problem.geographic else ""),
        ("Vehicles", f"{len(plan.schedules):,}" if plan else "–", f"of {len(problem.vehicles):,}"),
        ("Served", f"{plan.served:,}" if plan else "–", f"of {len(problem.customers):,}"),
    ]
    if has_costs(problem):
        cards.insert(0, ("Cost", distance_text(plan.cost, geographic=False) if plan else "–", ""))
    elif problem.end == "yard":
        cards.append(("Yards used", f"{len(plan.parked):,}" if plan else "–", f"of {len(problem.yards):,}"))
    missed = plan and any(problem.customer_by_id[stop.id].penalty is None for stop in plan.unserved)
    figures(*cards, alert="Served" if missed else "")
