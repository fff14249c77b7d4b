"""The flags that become `Settings`."""

import argparse
from collections.abc import Collection
from dataclasses import fields
from typing import Any, get_args

from crpso.model import YardRule
from crpso.solvers import METHOD_NAMES, Settings

_OPTIONS: dict[str, dict[str, Any]] = {
    "method": {"choices": list(METHOD_NAMES), "help": "default: hybrid"},
    "particles": {"type": int, "metavar": "N", "help": "swarm size"},
    "iterations": {"type": int, "metavar": "N", "help": "how often the swarm moves"},
    "cp": {"type": float, "help": "pull towards a particle's own best (default: 2)"},
    "cg": {"type": float, "help": "pull towards the swarm's best (default: 2)"},
    "inertia_start": {"type": float, "metavar": "W", "help": "inertia in the first iteration (default: 0.9)"},
    "inertia_end": {"type": float, "metavar": "W", "help": "inertia in the last iteration (default: 0.4)"},
    "seed": {"type": int, "metavar": "N", "help": "default: 1"},
    "time_limit": {"type": float, "metavar": "SECONDS", "help": "use this long; with --iterations, a cap"},
    "threads": {"type": int, "metavar": "N", "help": "default: all cores"},
    "yard_rule": {"choices": get_args(YardRule), "help": "rank yards from the last stop or the reference point"},
    "pooling": {"action": argparse.BooleanOptionalAction, "help": "recombine good routes in hybrid (default: on)"},
}


def add_search_options(parser: argparse.ArgumentParser, without: Collection[str] = ()) -> None:
    """Add a flag for each setting, but for those that the command defines in its own way."""
    group = parser.add_argument_group("search")
    for name, option in _OPTIONS.items():
        if name not in without:
            group.add_argument("--" + name.replace("_", "-"), **option)


def settings_from(arguments: argparse.Namespace, without: Collection[str] = ()) -> Settings:
    given = {field.name: getattr(arguments, field.name) for field in fields(Settings) if field.name not in without}
    return Settings(**{name: value for name, value in given.items() if value is not None})
