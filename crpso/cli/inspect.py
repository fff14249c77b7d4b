"""`crpso inspect`: what is read from a file, what was assumed, and what cannot work."""

import argparse
import json
import math
from dataclasses import asdict
from typing import Any

from crpso.cli.input_options import add_input_options, needs_of, problem_from
from crpso.model import Customer, Depot, Problem, VehicleType, Yard
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.model.units import format_amount, format_duration, format_hours
from crpso.readers import best_known

FORMAT = 1
STOPS_SHOWN = 5
WARNINGS_SHOWN = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a list of stops, or a Solomon or VRPLIB instance")
    add_input_options(parser)
    parser.add_argument("--json", action="store_true", help="print everything that was read as one JSON object")


def run(arguments: argparse.Namespace) -> int:
    problem = problem_from(arguments, arguments.file)
    if arguments.json:
        print(json.dumps(_as_data(problem), ensure_ascii=False, allow_nan=False))
    else:
        # A name may hold a line break or a terminal's escape code.
        print("\n".join("".join(c if c.isprintable() else " " for c in line) for line in _as_lines(problem)))
    return 0


def _warnings(problem: Problem) -> list[str]:
    stops = impossible_stops(problem).items()
    return [
        *shortages(problem),
        *(f"{problem.customer_by_id[stop].label} cannot be served: {why}" for stop, why in stops),
    ]


def _as_data(problem: Problem) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "name": problem.name,
        "coordinates": problem.coordinates,
        "end": problem.end,
        "travel": problem.travel.description,
        "depot": _record(problem.depot) if problem.depot else None,
        "customers": [_record(customer) for customer in problem.customers],
        "yards": [_record(yard) for yard in problem.yards],
        "fleet": [_record(kind) for kind in problem.fleet],
        "best_known": best_known(problem),
        "notes": list(problem.notes),
        "missing": needs_of(problem),
        "warnings": _warnings(problem),
    }


def _record(thing: Depot | Customer | Yard | VehicleType) -> dict[str, Any]:
    return {field: _without_infinity(value) for field, value in asdict(thing).items()}


def _without_infinity(value: object) -> object:
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, dict):
        return {name: _without_infinity(part) for name, part in value.items()}
    if isinstance(value, tuple):
        return [_without_infinity(part) for part in value]
    return None if value == math.inf else value


def _as_lines(problem: Problem) -> list[str]:
    depot, customers, clock = problem.depot, problem.customers, problem.geographic
    ending = {"yard": "at a yard", "open": "at their last stop", "depot": "at the depot"}[problem.end]
    fleet = ", ".join(f"{kind.count} × {kind.name} of {format_amount(kind.capacity)}" for kind in problem.fleet)
    facts = {
        "Customers": f"{len(customers):,}, with a demand of {format_amount(sum(c.demand for c in customers))}",
        "Depot": f"{depot.label} at {_position(depot, clock)}" if depot else "none",
        "Depot hours": format_hours(depot.open, depot.close, clock) if depot else "",
        "Yards": f"{len(problem.yards)}, with {sum(yard.slots for yard in problem.yards)} slots"
        if problem.yards
        else "none",
        "Fleet": fleet or "not known",
        "Routes end": ending,
        "Distances": problem.travel.description,
        "Best known": f"{known:,.2f}" if (known := best_known(problem)) else "",
    }
    lines = [problem.name, *(f"  {label:<12} {fact}" for label, fact in facts.items() if fact), ""]
    lines += _first_stops(problem)
    warnings = _warnings(problem)
    if len(warnings) > WARNINGS_SHOWN:
        warnings[WARNINGS_SHOWN:] = [f"{len(warnings) - WARNINGS_SHOWN:,} more, which --json lists."]
    for title, sentences in (("Notes", problem.notes), ("Cannot work", warnings), ("Still needed", needs_of(problem))):
        lines += ["", title, *(f"  - {sentence}" for sentence in sentences)] if sentences else []
    return lines


def _first_stops(problem: Problem) -> list[str]:
    clock = problem.geographic
    rows = [["Id", "Name", "Latitude, longitude" if clock else "x, y", "Demand", "Service", "Windows"]] + [
        [
            stop.id,
            stop.name[:30],
            _position(stop, clock),
            format_amount(stop.demand),
            format_duration(stop.service, clock),
            ", ".join(format_hours(*window, clock) for window in stop.windows) or "any time",
        ]
        for stop in problem.customers[:STOPS_SHOWN]
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    more = len(problem.customers) - STOPS_SHOWN
    return lines + [f"  and {more:,} more"] * (more > 0)


def _position(place: Depot | Customer, geographic: bool) -> str:
    return f"{place.y:.5f}, {place.x:.5f}" if geographic else f"{place.x:g}, {place.y:g}"
