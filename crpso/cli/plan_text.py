"""A plan in a few lines of plain text."""

from collections.abc import Iterator, Sequence

from crpso.exports.columns import measure_columns, terms
from crpso.exports.summary import cost_parts, margin_text, money_text, short_stops
from crpso.exports.tables import unserved_table
from crpso.model import Plan, Problem, Schedule, Trip, Visit
from crpso.model.objective import has_costs, objective_of
from crpso.model.units import format_amount, format_distance, format_duration, format_hours, format_load, format_time
from crpso.solvers import METHOD_NAMES, Result
from crpso.solvers.replanning import Measure, spread


def plan_text(result: Result) -> str:
    plan, problem = result.plan, result.plan.problem
    lines = [line for schedule in plan.schedules for line in _route_lines(problem, schedule)]
    lines += [*_unserved_lines(plan), *(f"Short of the margin: {stop}" for stop in short_stops(plan)), ""]
    if has_costs(problem):
        lines.append(f"Cost: {' = '.join(filter(None, [money_text(plan.cost), cost_parts(plan)]))}.")
    lines.append(
        f"Distance: {format_distance(plan.distance, problem.geographic)}. Vehicles: {len(plan.schedules)}. "
        f"Served: {plan.served} of {len(problem.customers)}."
    )
    if problem.margin:
        lines.append(f"Margin: {margin_text(plan)}.")
    lines += [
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


def _route_lines(problem: Problem, schedule: Schedule) -> Iterator[str]:
    clock, kind, rest = problem.geographic, schedule.vehicle_type, schedule.rest
    who = ", ".join(filter(None, [kind.name * (len(problem.fleet) > 1), kind.driver]))
    figures = [
        format_distance(schedule.distance, clock),
        *([f"cost {money_text(schedule.cost)}"] if has_costs(problem) else []),
        *([] if schedule.route.reloads else [_load_text(problem, schedule.trips[0])]),
        f"{format_time(schedule.leave, clock)} to {format_time(schedule.finish, clock)}",
        *([f"break {format_hours(rest.start, rest.end, clock)}"] if rest else []),
    ]
    depot = f" from {schedule.depot.label}" if problem.other_depots else ""
    yield f"Vehicle {schedule.route.vehicle}{f' ({who})' if who else ''}{depot}: {', '.join(figures)}"
    for number, trip in enumerate(schedule.trips, 1):
        calls = [_call_text(problem, call) for call in schedule.calls if any(call[0] is each for each in trip.visits)]
        if number < len(schedule.trips) and (reload := schedule.trips[number].reload):
            calls.append(f"reload {format_hours(reload.start, reload.end, clock)}")
        elif schedule.end:
            calls.append(f"{schedule.end.kind} {schedule.end.label}")
        heading = f"Trip {number}, leaves {format_time(trip.leave, clock)}, {_load_text(problem, trip)}: "
        yield f"  {heading if schedule.route.reloads else ''}{' > '.join(calls)}"


def _load_text(problem: Problem, trip: Trip) -> str:
    loads = dict(zip(problem.measures, trip.loads, strict=True))
    others = [measure for measure in list(measure_columns(problem))[1:] if loads[measure]]
    return " + ".join(
        [
            f"load {format_load(loads['demand'], problem.units.get('demand'))}",
            *(f"{format_amount(loads[measure])} {problem.units.get(measure, measure)}" for measure in others),
        ]
    )


def _call_text(problem: Problem, call: Sequence[Visit]) -> str:
    stops = [visit.customer for visit in call]
    pickup, skills = sum(stop.pickup for stop in stops), sorted({skill for stop in stops for skill in stop.skills})
    notes = [f"{len(stops)} orders"] * (len(stops) > 1) + skills
    notes += [f"collect {format_load(pickup, problem.units.get('demand'))}"] * bool(pickup)
    return " + ".join(dict.fromkeys(stop.label for stop in stops)) + (f" ({', '.join(notes)})" if notes else "")


def _unserved_lines(plan: Plan) -> Iterator[str]:
    table = unserved_table(plan)
    priority = [column for column in terms(plan.problem) if column.key == "priority"]
    for row in table.rows:
        urgency = "".join(f" (priority {table.text(row, column)})" for column in priority)
        yield f"Unserved: {row['place'].label}{urgency}. {row['reason']}"


def _proof(result: Result) -> str:
    if result.optimal:
        return " Proved optimal."
    if result.lower_bound is None or not result.plan.cost:
        return ""
    bound = objective_of(result.plan.problem).text(result.lower_bound)
    return f" Lower bound {bound}, gap {1 - result.lower_bound / result.plan.cost:.2%}."
