"""The flags that say how a file is read, and what it lacks."""

import argparse
import re
from pathlib import Path
from typing import Any, get_args

from crpso.cli.address_options import add_address_options, locator_from
from crpso.cli.road_options import add_road_options, with_roads
from crpso.errors import InputError
from crpso.exports import is_saved_plan, load
from crpso.model import Coordinates, End, Problem
from crpso.model.problem import Aim
from crpso.readers import read_as
from crpso.readers.building.assembly import with_aim
from crpso.readers.columns.column_roles import ROLES
from crpso.readers.columns.fleet_roles import FLEET_ROLES
from crpso.readers.formats.grids import content_of
from crpso.readers.options import DecimalMark, DurationUnit, ReadOptions, TimeUnit, UrgentEnd
from crpso.travel.estimates import Rounding

_ROLE_NAMES, _FLEET_ROLE_NAMES = (", ".join([*roles, "load:NAME", "skill:NAME"]) for roles in (ROLES, FLEET_ROLES))
_AIMS: dict[str, dict[str, Any]] = {
    "aim": {"choices": get_args(Aim), "help": "the lowest cost, or first the fewest vehicles (default: cost)"},
    "margin": {"type": float, "metavar": "MINUTES", "help": "start service this long before a window closes"},
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "yards": {"metavar": "N|FILE", "help": "make the last N rows yards, or read the yards from a file"},
    "slots": {"type": int, "metavar": "K", "help": "parking slots in each yard"},
    "end": {"choices": get_args(End), "help": "where routes end (default: yard, or open without yards)"},
    "depot": {"metavar": "LAT,LON|FILE", "help": "the depot's position (X,Y in planar data), or a file with it"},
    "vehicles": {"type": int, "metavar": "M", "help": "number of vehicles (default: enough)"},
    "capacity": {"type": float, "metavar": "C", "help": "load that each vehicle carries"},
    "fleet": {"metavar": "FILE", "help": "vehicle types: name, count, capacity, and more"},
    "max_shift": {"type": float, "metavar": "MINUTES", "help": "longest shift of any vehicle"},
    "service": {"type": float, "metavar": "MINUTES", "help": "service time of the stops that give none"},
    "speed": {"type": float, "metavar": "KMH", "help": "average speed for the estimate (default: 40)"},
    "detour": {"type": float, "metavar": "FACTOR", "help": "road distance over straight-line distance (default: 1.3)"},
    "rounding": {"choices": get_args(Rounding), "help": "round each leg on a plane, as benchmarks do (default: none)"},
}
_OVERRULING: dict[str, dict[str, Any]] = {
    "column": {"action": "append", "metavar": "ROLE=HEADER", "help": f"a header, a number or none, for: {_ROLE_NAMES}"},
    "fleet_column": {"action": "append", "metavar": "ROLE=HEADER", "help": f"the same, for: {_FLEET_ROLE_NAMES}"},
    "unit": {"action": "append", "metavar": "ROLE=UNIT", "help": "a column's unit, such as demand=t or position=m"},
    "fleet_unit": {"action": "append", "metavar": "ROLE=UNIT", "help": "the same, such as max_shift=hours"},
    "ignore": {"action": "append", "metavar": "HEADER", "help": "a column of the list or the fleet that is no rule"},
    "leave_out": {"action": "append", "metavar": "STATUS", "help": "leave out the orders or vehicles with this status"},
    "keep": {"action": "append", "metavar": "STATUS", "help": "plan the orders or vehicles with this status"},
    "urgent": {"choices": get_args(UrgentEnd), "help": "which number in the priority column is the most urgent"},
    "sheet": {"metavar": "NAME", "help": "the workbook's sheet with the stops"},
    "header_row": {"type": int, "metavar": "N", "help": "the header's row; 0 if there is none"},
    "depot_row": {"metavar": "ID|none", "help": "the row that is the depot"},
    "coordinates": {"choices": get_args(Coordinates), "help": "whether x and y are degrees"},
    "swap": {"action": "store_true", "help": "exchange latitude and longitude"},
    "time_unit": {"choices": get_args(TimeUnit), "help": "the unit of windows written as plain numbers"},
    "service_unit": {"choices": get_args(DurationUnit), "help": "the unit of service times written as plain numbers"},
    "decimal": {"choices": get_args(DecimalMark), "help": "the decimal mark in numbers such as 1,250"},
    "encoding": {"metavar": "NAME", "help": "a text file's encoding, such as cp1250"},
    "skip_bad_rows": {"action": "store_true", "help": "leave out rows that cannot be read, and list them"},
}
_PAIRS = {"column": "demand=Weight", "fleet_column": "capacity=Payload", "unit": "demand=t", "fleet_unit": "capacity=t"}
_REMEDIES = {
    "customers": "Add a row for each delivery.",
    "depot": "Give --depot LAT,LON or --depot FILE.",
    "fleet": "Give --capacity C (and --vehicles M), or --fleet FILE.",
    "yards": "Give --yards FILE, or --end open.",
    "travel": "Give --distances and --durations for every place, or --osrm URL.",
}


def add_input_options(parser: argparse.ArgumentParser) -> None:
    # Before Python 3.14, argparse takes the southern depot -33.9,18.4 for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    for title, options in (
        ("input", _OPTIONS),
        ("which plan is better", _AIMS),
        ("overruling what was assumed about FILE", _OVERRULING),
    ):
        group = parser.add_argument_group(title)
        for name, option in options.items():
            group.add_argument("--" + name.replace("_", "-"), **option)
    add_address_options(parser)
    add_road_options(parser)


def problem_from(arguments: argparse.Namespace, path: str | Path) -> Problem:
    options = {name: getattr(arguments, name) for name in _OPTIONS | _OVERRULING}
    aims = {name: getattr(arguments, name) for name in _AIMS}
    content = content_of(path)
    if is_saved_plan(content):
        if given := [name for name, value in options.items() if value is not None and value is not False]:
            flag = "--" + given[0].replace("_", "-")
            raise InputError(f"A saved plan holds its whole problem, so {flag} does not apply. Leave it out.")
        return with_roads(with_aim(load(content, Path(path).name).plan.problem, ReadOptions(**aims)), arguments)
    for name, example in _PAIRS.items():
        options[name + "s"] = _pairs(name, options.pop(name) or [], example)
    chosen = ReadOptions(locate=locator_from(arguments), **aims, **options)
    return with_roads(read_as(content, chosen, Path(path).name), arguments)


def needs_of(problem: Problem) -> list[str]:
    """What the problem lacks, each with the flag that supplies it."""
    return [f"{sentence} {_REMEDIES.get(need, '')}".strip() for need, sentence in problem.missing.items()]


def require_complete(problem: Problem) -> None:
    if needs := needs_of(problem):
        raise InputError(" ".join(needs))


def _pairs(name: str, choices: list[str], example: str) -> dict[str, str]:
    flag = "--" + name.replace("_", "-")
    for choice in choices:
        if "=" not in choice:
            raise InputError(f"Write {flag} {choice} as {_OVERRULING[name]['metavar']}, such as {flag} {example}.")
    return dict(choice.split("=", 1) for choice in choices)
