"""`crpso inspect`: what is read from a file, what was assumed, and what cannot work."""

import argparse
import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from crpso.cli.input_options import add_input_options, needs_of, problem_from
from crpso.model import Customer, Depot, Problem, VehicleType, Yard
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.model.fields import Field, fields_of, in_use
from crpso.model.rules import unsupported
from crpso.model.units import format_amount, format_distance, format_duration, format_hours, format_load, format_time
from crpso.readers import best_known

FORMAT = 1
STOPS_SHOWN = 5
TYPES_SHOWN = 10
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


def _rules(problem: Problem) -> list[str]:
    """Those beyond what every problem has."""
    return unsupported(problem, ())


def _as_data(problem: Problem) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "name": problem.name,
        "coordinates": problem.coordinates,
        "end": problem.end,
        "travel": problem.travel.description,
        "depot": _record(problem.depot) if problem.depot else None,
        "depots": [_record(depot) for depot in problem.depots],
        "customers": [_record(customer) for customer in problem.customers],
        "yards": [_record(yard) for yard in problem.yards],
        "fleet": [_record(kind) for kind in problem.fleet],
        "units": dict(problem.units),
        "aim": problem.aim,
        "margin": problem.margin,
        "rules": _rules(problem),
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
    unit = problem.units.get("demand")
    fleet = ", ".join(
        f"{kind.count} × {kind.name} of {format_load(kind.capacity, unit)}" for kind in problem.fleet[:TYPES_SHOWN]
    )
    fleet += f" and {len(problem.fleet) - TYPES_SHOWN:,} more types" * (len(problem.fleet) > TYPES_SHOWN)
    facts = {
        "Customers": f"{len(customers):,}, with a demand of {format_load(sum(c.demand for c in customers), unit)}",
        "Depot": f"{depot.label} at {_position(depot, clock)}" if depot else "none",
        "Depot hours": format_hours(depot.open, depot.close, clock) if depot else "",
        "More depots": "; ".join(f"{other.label} at {_position(other, clock)}" for other in problem.other_depots),
        "Yards": f"{len(problem.yards)}, with {sum(yard.slots for yard in problem.yards)} slots"
        if problem.yards
        else "none",
        "Fleet": fleet or "not known",
        "Routes end": ending,
        "Rules": ", ".join(_rules(problem)),
        "Aim": "the fewest vehicles, then the lowest cost" * (problem.aim == "vehicles"),
        "Margin": format_duration(problem.margin, clock) if problem.margin else "",
        "Distances": problem.travel.description,
        "Best known": f"{known:,.2f}" if (known := best_known(problem)) else "",
    }
    lines = [problem.name, *(f"  {label:<12} {fact}" for label, fact in facts.items() if fact), ""]
    lines += _first_stops(problem) + _fleet_table(problem)
    warnings = _warnings(problem)
    if len(warnings) > WARNINGS_SHOWN:
        warnings[WARNINGS_SHOWN:] = [f"{len(warnings) - WARNINGS_SHOWN:,} more, which --json lists."]
    for title, sentences in (("Notes", problem.notes), ("Cannot work", warnings), ("Still needed", needs_of(problem))):
        lines += ["", title, *(f"  - {sentence}" for sentence in sentences)] if sentences else []
    return lines


def _first_stops(problem: Problem) -> list[str]:
    clock, stops = problem.geographic, problem.customers
    fields = [fields_of(Customer)[name] for name in ("demand", "service", "windows")]
    fields += [field for field in _fields_in_use(Customer, stops) if field not in fields]
    rows = [["Id", "Name", "Latitude, longitude" if clock else "x, y", *(field.label for field in fields)]] + [
        [stop.id, stop.name[:30], _position(stop, clock), *(_shown(stop, field, problem) for field in fields)]
        for stop in stops[:STOPS_SHOWN]
    ]
    return _aligned(rows, len(stops) - STOPS_SHOWN)


def _fleet_table(problem: Problem) -> list[str]:
    """One line for each type, where the fleet says more than its counts and capacities."""
    fields = _fields_in_use(VehicleType, problem.fleet)
    lines = [
        f"  {kind.name}: "
        + "; ".join(
            f"{f.label.lower()} {_shown(kind, f, problem)}" for f in fields if getattr(kind, f.name) != f.default
        )
        for kind in problem.fleet[:TYPES_SHOWN]
    ]
    return ["", "Fleet", *lines] if {field.name for field in fields} - {"count", "capacity"} else []


def _fields_in_use(kind: type, things: Sequence[object]) -> list[Field]:
    named = ("id", "name", "x", "y", "extra")
    return [field for name, field in fields_of(kind).items() if name not in named and in_use(things, name)]


def _shown(thing: Customer | VehicleType, field: Field, problem: Problem) -> str:
    value, clock = getattr(thing, field.name), problem.geographic
    if value is None:
        return ""
    match field.unit:
        case "load":
            return format_load(value, problem.units.get("volume" if field.name == "volume" else "demand"))
        case "loads":
            return ", ".join(format_load(amount, problem.units.get(name, name)) for name, amount in value.items())
        case "windows":
            return ", ".join(format_hours(opens, closes, clock) for opens, closes in value) or "any time"
        case "words":
            return ", ".join(sorted(value))
        case "time":
            return format_time(value, clock)
        case "duration":
            return format_duration(value, clock)
        case "distance":
            return format_distance(value, clock)
    return value if isinstance(value, str) else format_amount(value)


def _aligned(rows: list[list[str]], more: int) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return lines + [f"  and {more:,} more"] * (more > 0)


def _position(place: Depot | Customer, geographic: bool) -> str:
    return f"{place.y:.5f}, {place.x:.5f}" if geographic else f"{place.x:g}, {place.y:g}"
