"""What programs may rely on, as plain data. `python -m tests.public_surface` prints it, to be kept for a release."""

import argparse
import dataclasses
import inspect
import json
import re
from pathlib import Path

import crpso
from crpso import cli

PACKAGE = Path(crpso.__file__).parent
# Not exported, but handed to callers by what is.
REACHED = {
    "crpso.model": ("Schedule", "Visit", "Unserved", "Violation", "Window"),
    "crpso.solvers": ("CurvePoint", "Frame", "Particle"),
}


def surface():
    things = {name: getattr(crpso, name) for name in crpso.__all__}
    reached = {
        name: getattr(__import__(module, fromlist=[name]), name) for module in REACHED for name in REACHED[module]
    }
    return {
        "parameters": {name: _parameters(thing) for name, thing in things.items()},
        "members": {name: _members(thing) for name, thing in (things | reached).items() if inspect.isclass(thing)},
        "flags": {command: _flags(command) for command in cli.COMMANDS},
        "variables": sorted(
            {name for path in PACKAGE.rglob("*.py") for name in re.findall(r"CRPSO_[A-Z_]+", path.read_text("utf-8"))}
        ),
        "pages": sorted(path.stem for path in (PACKAGE.parent / "pages").glob("*.py")),
    }


def _parameters(thing):
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return []
    return [
        {"name": p.name, "kind": p.kind.name, "default": None if p.default is p.empty else repr(p.default)}
        for p in inspect.signature(thing).parameters.values()
    ]


def _members(kind):
    names = {field.name for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    inherited = set(dir(Exception)) | set(dir(tuple))
    bases = {base.__name__ for base in kind.__mro__[1:] if issubclass(base, Exception)}
    return sorted(names | bases | {name for name in dir(kind) if name[0] != "_" and name not in inherited})


def _flags(command):
    (commands,) = (action for action in cli._parser(command)._actions if isinstance(action, argparse._SubParsersAction))
    return {
        name: {"takes": action.nargs, "choices": sorted(map(str, action.choices or ())), "required": action.required}
        for action in commands.choices[command]._actions
        for name in action.option_strings or [action.dest]
    }


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1))
