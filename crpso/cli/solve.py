"""`crpso solve`: plan the deliveries in a file."""

import argparse
import json
import sys
from pathlib import Path
from typing import get_args

from crpso import exports
from crpso.cli import SOME_UNSERVED
from crpso.cli.input_options import add_input_options, problem_from, require_complete
from crpso.cli.plan_text import evenness_text, plan_text
from crpso.cli.search_options import add_search_options, settings_from
from crpso.cli.watching import progress_bar, stop_on_interrupt
from crpso.errors import InputError
from crpso.model.diagnosis import shortages
from crpso.solvers import solve
from crpso.solvers.replanning import Measure, even_out


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a customer list, an instance, or a saved plan (.json)")
    add_input_options(parser)
    add_search_options(parser)
    parser.add_argument("--even", choices=get_args(Measure), help="then even out the vehicles' stops or hours")
    parser.add_argument("--json", action="store_true", help="print the plan as one JSON object")
    parser.add_argument(
        "--output", type=Path, action="append", default=[], metavar="PLAN",
        help=f"save the plan as {', '.join(exports.SUFFIXES)}; may be given more than once",
    )  # fmt: skip


def run(arguments: argparse.Namespace) -> int:
    settings = settings_from(arguments)
    for path in arguments.output:
        exports.require_writable(path)
        if path.resolve() == arguments.file.resolve():
            raise InputError(
                f"Saving the plan as {path} would replace the file that it is made from. Choose another name."
            )
    problem = problem_from(arguments, arguments.file)
    require_complete(problem)
    for note in (*problem.notes, *shortages(problem)):
        print(f"Note: {note}", file=sys.stderr)

    with progress_bar(problem, settings) as on_progress, stop_on_interrupt() as stop:
        result = shortest = solve(problem, settings, on_progress=on_progress, stop=stop)
        if arguments.even and not stop.is_set():
            result = even_out(shortest, arguments.even, on_progress=on_progress, stop=stop)
    if arguments.even and not shortest.stopped:
        print(evenness_text(shortest.plan, result.plan, arguments.even), file=sys.stderr)
    print(json.dumps(exports.result_to_dict(result), allow_nan=False) if arguments.json else plan_text(result))
    for path in arguments.output:
        exports.save(result, path)
    return SOME_UNSERVED if result.plan.unserved else 0
