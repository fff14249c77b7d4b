"""The command line. Each command is a module with `add_arguments(parser)` and `run(arguments) -> exit status`."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from crpso.errors import CrpsoError, SolverError

FAILED = 1
BAD_INPUT = 2
SOME_UNSERVED = 3
INTERRUPTED = 130

COMMANDS = {
    "serve": "open the dashboard (the default)",
    "inspect": "show what is read from a file",
    "solve": "plan the deliveries in a file",
    "sweep": "compare swarm settings over several seeds",
    "bench": "run methods and peers side by side on a folder of instances",
    "roads": "prepare and serve road distances from an OpenStreetMap extract",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv) or ["serve"]
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe's code page cannot hold every customer's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = _parser(words[0]).parse_args(words)
    try:
        return int(arguments.run(arguments))
    except CrpsoError as error:
        print(f"crpso: {error}", file=sys.stderr)
        return FAILED if isinstance(error, SolverError) else BAD_INPUT
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except KeyboardInterrupt:
        return INTERRUPTED


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="crpso", description="Plan deliveries that end at 3PL yards.")
    parser.add_argument("--version", action="version", version=f"crpso {version('crpso')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary.capitalize() + ".")
        # Only the chosen command is imported, so that none pays for another's libraries.
        if name == chosen:
            module = importlib.import_module(f"crpso.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
