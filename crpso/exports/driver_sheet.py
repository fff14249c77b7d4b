"""What one driver's sheet says. It names no other vehicle's customers, and no costs."""

import hashlib
import math
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from crpso.exports.columns import Row, measure_columns, terms
from crpso.exports.day_rows import violations_of
from crpso.exports.links import navigation_link, phone_numbers
from crpso.exports.sketch import sketch
from crpso.exports.summary import distance_text, title
from crpso.exports.table import Column, Table
from crpso.exports.tables import loading_table, needs_loading_lists, timetable, vehicle_table
from crpso.model import Plan, Problem, Schedule
from crpso.model.units import format_amount, format_duration, format_load, format_time

Sheet = dict[str, Any]
_LETTERS = {"depot": "D", "reload": "D", "yard": "P", "break": ""}


def driver_sheets(plan: Plan, most_street_points: int, vehicle: int | None = None) -> Iterator[Sheet]:
    problem, day = plan.problem, timetable(plan, vehicle)
    loading = loading_table(plan, vehicle).rows if needs_loading_lists(plan) else []
    rows_of, loading_of = _by_vehicle(day.rows), _by_vehicle(loading)
    for schedule, totals in zip(plan.schedules, vehicle_table(plan).rows, strict=True):
        route = schedule.route
        if route.vehicle not in rows_of:
            continue
        calls = [_call(problem, day, rows) for rows in calls_of(rows_of[route.vehicle])]
        yield {
            "schedule": schedule,
            "figures": _figures(problem, schedule, totals),
            "sketch": sketch(problem, schedule, most_street_points),
            "calls": calls,
            "collects": any(visit.customer.pickup for visit in schedule.visits),
            "loading": list(_loading_lists(problem, schedule, loading_of.get(route.vehicle, []))),
            "broken": [each.message for each in violations_of(plan, schedule) if each.stop in (None, *route.stops)],
            "key": hashlib.sha256(ascii((title(plan), route, schedule.leave)).encode()).hexdigest()[:16],
        }


def calls_of(rows: list[Row]) -> list[list[Row]]:
    """One vehicle's rows, with the orders that follow each other at one address taken together."""
    return [list(call) for _, call in groupby(rows, lambda row: row.get("call") or -id(row))]


def stop_numbers(call: list[Row]) -> str:
    """Such as 4, or 4–6. Empty where it is no customer."""
    first, last = call[0].get("stop", ""), call[-1].get("stop", "")
    return f"{first}" if first == last else f"{first}–{last}"


def _by_vehicle(rows: Iterable[Row]) -> dict[int, list[Row]]:
    return {vehicle: list(own) for vehicle, own in groupby(rows, lambda row: row["vehicle"])}


def _figures(problem: Problem, schedule: Schedule, totals: Row) -> dict[str, str]:
    clock, capacity, unit = problem.geographic, schedule.vehicle_type.capacity, problem.units.get("demand")
    stops, calls, trips = len(schedule.visits), len(schedule.calls), len(schedule.trips)
    load = f"{format_amount(schedule.load)} of {format_load(capacity, unit)}"
    return {
        "Leaves": format_time(schedule.leave, clock),
        "Finishes": format_time(schedule.finish, clock),
        "Shift": format_duration(totals["shift"], clock) if math.isfinite(schedule.shift) else "",
        "Stops": f"{stops:,}" + (f" in {calls:,} call{'s' * (calls > 1)}" if calls < stops else ""),
        "Distance": distance_text(schedule.distance, clock),
        **({"Trips": str(trips)} if trips > 1 else {}),
        "Fullest" if trips > 1 else "Load": load if capacity < math.inf else format_load(schedule.load, unit),
    }


def _call(problem: Problem, day: Table, rows: list[Row]) -> dict[str, Any]:
    first, last, clock = rows[0], rows[-1], problem.geographic
    places, wait = [row["place"] for row in rows], sum(row.get("wait") or 0 for row in rows)
    names = list(dict.fromkeys(place.label for place in places))
    shared = {heading: text for heading, text in places[0].extra.items() if text}
    shared = {h: text for h, text in shared.items() if all(place.extra.get(h) == text for place in places)}
    is_customer, pickup = first["kind"] == "customer", sum(row.get("pickup") or 0 for row in rows)

    def time(row: Row, key: str) -> str:
        return day.text(row, Column(key, "", "time"))

    return {
        "kind": first["kind"],
        "mark": stop_numbers(rows) or _LETTERS[first["kind"]],
        "trip": first["trip"],
        "place": places[0],
        "name": ", ".join(names),
        "windows": list(dict.fromkeys(row["window"] for row in rows if row.get("window"))),
        "arrival": time(first, "arrival"),
        "start": time(first, "start"),
        "departure": time(last, "departure"),
        "wait": format_duration(round(wait, 2), clock) if (0.5 if clock else 0.005) < wait < math.inf else "",
        "deliver": _amounts(problem, rows) if is_customer else [],
        "collect": format_load(pickup, problem.units.get("demand")) if pickup else "",
        "leg": f"{first['leg']:.1f}" if math.isfinite(first.get("leg", math.inf)) else "",
        "details": shared,
        "orders": [_order(problem, day, row, shared, len(names) > 1) for row in rows] if is_customer else [],
        "navigation": navigation_link(places[0]) if clock and first["kind"] != "break" else "",
        "phones": phone_numbers(places),
    }


def _order(problem: Problem, day: Table, row: Row, shared: dict[str, str], named: bool) -> dict[str, Any]:
    place = row["place"]
    own = {heading: text for heading, text in place.extra.items() if text and heading not in shared}
    told = [c for c in terms(problem) if c.key in ("skills", "priority") and getattr(place, c.key)]
    spare = format_duration(max(0.0, row["spare"]), problem.geographic)
    return {
        "id": place.id,
        "name": place.name if named else "",
        "window": row["window"],
        "amounts": _amounts(problem, [row]),
        "details": [*((column.title, day.text(row, column)) for column in told), *own.items()],
        "tight": f"Tight: {spare} to spare" if row["short"] else "",
        "broken": row["broken"],
    }


def _amounts(problem: Problem, rows: list[Row]) -> list[str]:
    """Each load of these orders together, with its unit."""
    amounts = []
    for measure, column in measure_columns(problem).items():
        amount, unit = sum(row[column.key] for row in rows), problem.units.get(measure)
        if amount and measure == "volume" and not unit:
            amounts.append(f"vol. {format_amount(amount)}")
        elif amount:
            amounts.append(format_load(amount, unit or (None if measure == "demand" else measure)))
    return amounts


def _loading_lists(problem: Problem, schedule: Schedule, rows: list[Row]) -> Iterator[dict[str, Any]]:
    for number, trip in enumerate(schedule.trips, 1):
        if not (orders := [row for row in rows if row["trip"] == number]):
            continue
        yield {
            "trip": number,
            "leave": format_time(trip.leave, problem.geographic),
            "total": _amounts(problem, orders),
            "orders": [row | {"amounts": _amounts(problem, [row])} for row in orders],
        }
