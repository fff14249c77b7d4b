"""The effect of a change, in a planner's words."""

import math

from crpso.model import Place, Plan
from crpso.model.units import format_amount, format_distance, format_duration
from crpso.solvers.replanning import Answer, Measure, difference, spread
from crpso.views.text import counted


def distance_change(before: Plan, after: Plan) -> str:
    """+2.4 km (+1.1%)."""
    change, clock = after.distance - before.distance, after.problem.geographic
    if not math.isfinite(change):
        return "not comparable, as a leg has no road"
    size = format_distance(abs(change), clock)
    if size == format_distance(0, clock):
        return "unchanged"
    sign = "+" if change > 0 else "−"
    return f"{sign}{size} ({sign}{abs(change) / before.distance:.1%})" if before.distance else sign + size


def consequences(before: Plan, after: Plan) -> str:
    """The change in distance, then in vehicles and stops served where there is one."""
    vehicles, served = len(after.schedules) - len(before.schedules), after.served - before.served
    sentences = [f"Distance {distance_change(before, after)}."]
    if vehicles:
        sentences.append(f"{counted(abs(vehicles), 'vehicle')} {'more' if vehicles > 0 else 'fewer'}.")
    if served:
        sentences.append(f"{counted(abs(served), 'stop')} {'more' if served > 0 else 'fewer'} served.")
    return " ".join(sentences)


def new_yards(before: Plan, after: Plan) -> list[str]:
    """For plans whose vehicle numbers mean the same."""
    parked = {(route.vehicle, route.yard) for route in before.routes}
    return [
        f"Vehicle {trip.route.vehicle} now parks at {trip.places[-1].label}."
        for trip in after.schedules
        if trip.route.yard and (trip.route.vehicle, trip.route.yard) not in parked
    ]


def verdict(answer: Answer, *, real: bool) -> str:
    """Where the two sides serve different stops, their distances are not compared."""
    before, after, served = answer.baseline, answer.result.plan, answer.difference.served
    if served:
        effect = f"{counted(abs(served), 'more stop')} {'can be served' if served > 0 else 'cannot be served'}"
        return f"If {answer.condition}, {effect}."
    change = distance_change(before, after)
    if real or after.distance > before.distance:
        return f"If {answer.condition}: distance {change}."
    cost = "nothing that this search could find" if change == "unchanged" else change.replace("−", "")
    return f"The full yards cost {cost}."


def moved_stops(before: Plan, after: Plan) -> list[str]:
    return [move.stop for move in difference(before, after).moves if move.before and move.after]


def workload_range(plan: Plan, by: Measure) -> str:
    """6 to 11 stops, or 3 h 10 min to 7 h 45 min."""
    least, most, *_ = spread(plan, by)
    ends = [
        format_amount(end) if by == "stops" else format_duration(end, plan.problem.geographic) for end in (least, most)
    ]
    return " to ".join(dict.fromkeys(ends)) + (" stops" if by == "stops" else "")


def place_name(place: Place) -> str:
    """Names can repeat, so the id goes with them."""
    return f"{place.name} ({place.id})" if place.name not in ("", place.id) else place.id
