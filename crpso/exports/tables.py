"""A plan as tables of plain rows, for the workbook, the CSV, the driver sheets and the dashboard."""

import math

from crpso.exports.columns import (
    Row,
    load_column,
    measure_columns,
    naming,
    only_if,
    order_row,
    quantities,
    terms,
    with_places,
)
from crpso.exports.day_rows import day_rows, violations_of
from crpso.exports.table import Column, Table
from crpso.model import Plan, Schedule
from crpso.model.fields import in_use
from crpso.model.objective import has_costs
from crpso.model.ranking import short_of_margin
from crpso.model.units import format_hours

LOADING = Column("loading", "Load order", "count")
_VEHICLE = Column("vehicle", "Vehicle", "count")


def vehicle_table(plan: Plan) -> Table:
    """One row for each vehicle that is used. Its loads are the most that is ever on board."""
    problem = plan.problem
    columns = [
        _VEHICLE,
        *_driver(plan),
        *only_if(len(problem.fleet) > 1, Column("type", "Vehicle type")),
        *only_if(problem.other_depots, Column("depot", "Depot")),
        *only_if(has_reloads(plan), Column("trips", "Trips", "count")),
        Column("stops", "Stops", "count"),
        Column("distance", "Distance", "distance"),
        *only_if(has_costs(problem), Column("cost", "Cost", "money")),
        Column("leave", "Leaves", "time"),
        Column("finish", "Finishes", "time"),
        Column("shift", "Hours" if problem.geographic else "Shift", "hours"),
        *only_if(any(schedule.rest for schedule in plan.schedules), Column("break", "Break", "time")),
        load_column(problem, "load", "Load"),
        Column("load_used", "Load used", "share"),
        *list(measure_columns(problem).values())[1:],
        *only_if(problem.end == "yard", Column("yard", "Yard")),
        *only_if(plan.violations, Column("broken", "Broken rules")),
    ]
    return Table(columns, [_vehicle_row(plan, schedule) for schedule in plan.schedules], problem.geographic)


def cost_table(plan: Plan) -> Table:
    """What each vehicle's cost is made of. It has no rows where no costs are given."""
    rows = [_vehicle_row(plan, schedule) for schedule in plan.schedules] if has_costs(plan.problem) else []
    parts = (("fixed_cost", "Fixed cost"), ("distance_cost", "Distance cost"), ("time_cost", "Time cost"))
    used = [Column(key, title, "money") for key, title in parts if any(row[key] for row in rows)]
    return Table([_VEHICLE, *used, *only_if(rows, Column("cost", "Cost", "money"))], rows, plan.problem.geographic)


def timetable(plan: Plan, vehicle: int | None = None) -> Table:
    """Of one vehicle, or of all. A row's `kind` is depot, customer, reload, break or yard."""
    problem = plan.problem
    schedules = [schedule for schedule in plan.schedules if vehicle in (None, schedule.route.vehicle)]
    closes = any(window.close < math.inf for stop in problem.customers for window in stop.windows)
    columns = [
        _VEHICLE,
        *_driver(plan),
        *only_if(has_reloads(plan), Column("trip", "Trip", "count")),
        Column("stop", "Stop", "count"),
        *only_if(any(len(s.calls) < len(s.visits) for s in plan.schedules), Column("call", "Call", "count")),
        Column("kind", "Type"),
        *naming(problem.places),
        Column("window", "Window"),
        Column("arrival", "Arrival", "time"),
        Column("wait", "Wait", "minutes"),
        Column("start", "Start", "time"),
        Column("departure", "Departure", "time"),
        *only_if(closes, Column("spare", "Spare", "minutes")),
        *only_if(short_of_margin(plan), Column("short", "Short of margin")),
        *quantities(problem),
        load_column(problem, "load", "On board"),
        Column("leg", "Leg", "distance"),
        *terms(problem),
        *only_if(plan.violations, Column("broken", "Broken rules")),
    ]
    return with_places(problem, columns, list(day_rows(plan, schedules)))


def loading_table(plan: Plan, vehicle: int | None = None) -> Table:
    """What goes on board for each trip, the last delivery first."""
    problem, day = plan.problem, timetable(plan, vehicle)
    loads = list(measure_columns(problem).values())
    columns = [_VEHICLE, Column("trip", "Trip", "count"), LOADING, Column("stop", "Stop", "count")]
    columns += [*naming(problem.customers), *loads, *(c for c in terms(problem) if c.key in ("ready", "skills"))]
    orders = (row for row in day.rows if row["kind"] == "customer")
    rows = [row for row in orders if not row.get("pickup") or any(row[column.key] for column in loads)]
    rows.sort(key=lambda row: (row["vehicle"], row["trip"], row["loading"]))
    return with_places(problem, columns, rows).without("x", "y")


def needs_loading_lists(plan: Plan) -> bool:
    """With one trip from one depot and one kind of load, the stops in reverse say it all."""
    problem = plan.problem
    return bool(in_use(problem.fleet, "max_trips") or has_reloads(plan) or problem.other_depots or problem.measures[2:])


def yard_table(plan: Plan) -> Table:
    problem = plan.problem
    columns = [
        *naming(problem.yards),
        Column("slots", "Slots", "count"),
        Column("used", "Used", "count"),
        Column("free", "Free", "count"),
        Column("vehicles", "Vehicles"),
        *only_if(any(yard.open or yard.close < math.inf for yard in problem.yards), Column("window", "Hours")),
    ]
    parked: dict[str | None, list[str]] = {yard.id: [] for yard in problem.yards}
    for route in plan.routes:
        parked.setdefault(route.yard, []).append(str(route.vehicle))
    rows = [
        {
            "place": yard,
            "slots": yard.slots,
            "used": len(parked[yard.id]),
            "free": max(0, yard.slots - len(parked[yard.id])),
            "vehicles": ", ".join(parked[yard.id]),
            "window": format_hours(yard.open, yard.close, problem.geographic),
        }
        for yard in problem.yards
    ]
    return with_places(problem, columns, rows)


def unserved_table(plan: Plan) -> Table:
    problem = plan.problem
    columns = [*naming(problem.customers), Column("window", "Window"), *quantities(problem), *terms(problem)]
    rows = [order_row(problem, problem.customer_by_id[left.id]) | {"reason": left.reason} for left in plan.unserved]
    return with_places(problem, [*columns, Column("reason", "Reason")], rows)


def broken_rules(plan: Plan, schedule: Schedule) -> list[str]:
    return [broken.message for broken in violations_of(plan, schedule)]


def has_reloads(plan: Plan) -> bool:
    return any(route.reloads for route in plan.routes)


def _driver(plan: Plan) -> list[Column]:
    return only_if(in_use(plan.problem.fleet, "driver"), Column("driver", "Driver"))


def _vehicle_row(plan: Plan, schedule: Schedule) -> Row:
    problem, kind = plan.problem, schedule.vehicle_type
    most = dict(
        zip(problem.measures, map(max, zip(*(trip.loads for trip in schedule.trips), strict=True)), strict=True)
    )
    # In whole minutes, so that the shift agrees with the two clock times beside it.
    by_the_clock = problem.geographic and math.isfinite(schedule.shift)
    return {
        **{column.key: most[measure] for measure, column in measure_columns(problem).items()},
        **{name: getattr(schedule, name) for name in ("distance", "leave", "finish", "load")},
        **{name: getattr(schedule, name) for name in ("cost", "distance_cost", "time_cost")},
        "vehicle": schedule.route.vehicle,
        "driver": kind.driver,
        "type": kind.name,
        "depot": schedule.depot.label,
        "trips": len(schedule.trips),
        "stops": len(schedule.visits),
        "fixed_cost": kind.fixed_cost,
        "shift": round(schedule.finish) - round(schedule.leave) if by_the_clock else schedule.shift,
        "break": schedule.rest.start if schedule.rest else None,
        "load_used": schedule.load / kind.capacity if kind.capacity < math.inf else None,
        "yard": schedule.end.label if schedule.end else None,
        "broken": " ".join(broken_rules(plan, schedule)),
    }
