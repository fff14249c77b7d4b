"""A plan in a few lines of plain text."""

from crpso.model import Plan, Schedule
from crpso.model.units import format_amount, format_distance, format_duration, format_time
from crpso.solvers import METHOD_NAMES, Result
from crpso.solvers.replanning import Measure, spread


def plan_text(result: Result) -> str:
    plan, problem = result.plan, result.plan.problem
    lines = [_route_line(plan, trip) for trip in plan.schedules]
    lines += [f"Unserved: {problem.customer_by_id[stop.id].label}. {stop.reason}" for stop in plan.unserved]
    fixed = f" Fixed costs: {format_amount(plan.cost - plan.distance)}." if plan.cost > plan.distance else ""
    lines += [
        "",
        f"Distance: {format_distance(plan.distance, problem.geographic)}.{fixed} Vehicles: {len(plan.schedules)}. "
        f"Served: {plan.served} of {len(problem.customers)}.",
        f"{problem.travel.description}.",
        f"{METHOD_NAMES[result.settings.method]}, {'stopped after ' if result.stopped else ''}{result.seconds:.1f} s."
        + _proof(result),
    ]
    return "\n".join(lines)


def evenness_text(before: Plan, after: Plan, by: Measure) -> str:
    geographic = before.problem.geographic

    def span(plan: Plan) -> str:
        least, most = spread(plan, by)[:2]
        return " to ".join(format_duration(x, geographic) if by == "hours" else f"{x:g}" for x in (least, most))

    if after is before:
        return f"No more even plan was found: {by} for each vehicle run from {span(before)}."
    extra = after.distance - before.distance
    price = f"{format_distance(abs(extra), geographic)} {'more' if extra >= 0 else 'less'}"
    return f"Evened out: {by} for each vehicle run from {span(after)} instead of {span(before)}, for {price}."


def _route_line(plan: Plan, trip: Schedule) -> str:
    geographic = plan.problem.geographic
    kind = f" ({trip.vehicle_type.name})" if len(plan.problem.fleet) > 1 else ""
    return (
        f"Vehicle {trip.route.vehicle}{kind}: {format_distance(trip.distance, geographic)}, "
        f"load {format_amount(trip.load)}, {format_time(trip.leave, geographic)} to "
        f"{format_time(trip.finish, geographic)}\n  {' > '.join(visit.customer.label for visit in trip.visits)}"
        + (f" > {trip.end.kind} {trip.end.label}" if trip.end else "")
    )


def _proof(result: Result) -> str:
    if result.optimal:
        return " Proved optimal."
    if result.lower_bound is None or not result.plan.cost:
        return ""
    bound = format_distance(result.lower_bound, result.plan.problem.geographic)
    return f" Lower bound {bound}, gap {1 - result.lower_bound / result.plan.cost:.2%}."
