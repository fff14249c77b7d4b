"""The flags that say how a file is read, and what it lacks."""

import argparse
from pathlib import Path
from typing import Any, get_args

from crpso.cli.road_options import add_road_options, with_roads
from crpso.errors import InputError
from crpso.model import End, Problem
from crpso.readers import read

_OPTIONS: dict[str, dict[str, Any]] = {
    "yards": {"metavar": "N|FILE", "help": "make the last N rows yards, or read the yards from a file"},
    "slots": {"type": int, "metavar": "K", "help": "parking slots in each yard"},
    "end": {"choices": get_args(End), "help": "where routes end (default: yard, or open without yards)"},
    "depot": {"metavar": "LAT,LON|FILE", "help": "the depot's position (X,Y in planar data), or a file with it"},
    "vehicles": {"type": int, "metavar": "M", "help": "number of vehicles (default: enough)"},
    "capacity": {"type": float, "metavar": "C", "help": "load that each vehicle carries"},
    "fleet": {"metavar": "FILE", "help": "vehicle types: name, count, capacity, and more"},
    "max_shift": {"type": float, "metavar": "MINUTES", "help": "longest shift of any vehicle"},
    "speed": {"type": float, "metavar": "KMH", "help": "average speed for the estimate (default: 40)"},
    "detour": {"type": float, "metavar": "FACTOR", "help": "road distance over straight-line distance (default: 1.3)"},
}
_REMEDIES = {
    "customers": "Add a row for each delivery.",
    "depot": "Give --depot LAT,LON or --depot FILE.",
    "fleet": "Give --capacity C (and --vehicles M), or --fleet FILE.",
    "yards": "Give --yards FILE, or --end open.",
}


def add_input_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("input")
    for name, option in _OPTIONS.items():
        group.add_argument("--" + name.replace("_", "-"), **option)
    add_road_options(parser)


def problem_from(arguments: argparse.Namespace, path: str | Path) -> Problem:
    return with_roads(read(path, **{name: getattr(arguments, name) for name in _OPTIONS}), arguments)


def require_complete(problem: Problem) -> None:
    if problem.missing:
        raise InputError(" ".join(f"{sentence} {_REMEDIES[need]}" for need, sentence in problem.missing.items()))
