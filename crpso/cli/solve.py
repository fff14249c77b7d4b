"""`crpso solve`: plan the deliveries in a file."""

import argparse
import json
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import get_args

from crpso import exports
from crpso.cli import SOME_UNSERVED
from crpso.cli.checkpoints import checkpoint_path, writing_checkpoints
from crpso.cli.input_options import add_input_options, problem_from, require_complete
from crpso.cli.plan_text import evenness_text, plan_text
from crpso.cli.search_options import add_search_options, settings_from
from crpso.cli.watching import progress_bar, stop_on_interrupt
from crpso.errors import InputError
from crpso.exports.summary import require_geographic
from crpso.model import Plan, Problem
from crpso.model.diagnosis import shortages
from crpso.model.ranking import Rank, rank
from crpso.solvers import Progress, Result, Settings, solve, why_no_bound, with_lower_bound
from crpso.solvers.replanning import Measure, even_out
from crpso.solvers.settings import MOST_SECONDS
from crpso.store.checkpoint import Checkpoint


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a customer list, an instance, or a saved plan (.json)")
    add_input_options(parser)
    add_search_options(parser)
    parser.add_argument("--even", choices=get_args(Measure), help="then even out the vehicles' stops or hours")
    parser.add_argument(
        "--bound", type=float, metavar="SECONDS", help="then work this long on a lower bound on the cost"
    )
    parser.add_argument("--json", action="store_true", help="print the plan as one JSON object")
    parser.add_argument(
        "--output", type=Path, action="append", default=[], metavar="PLAN",
        help=f"save the plan as {', '.join(exports.SUFFIXES)}; may be given more than once",
    )  # fmt: skip


def run(arguments: argparse.Namespace) -> int:
    settings = settings_from(arguments)
    if arguments.bound is not None and not 0 < arguments.bound <= MOST_SECONDS:
        raise InputError(f"--bound must be above 0 and at most {MOST_SECONDS:,} seconds.")
    for path in arguments.output:
        exports.require_writable(path)
        if path.resolve() == arguments.file.resolve():
            raise InputError(
                f"Saving the plan as {path} would replace the file that it is made from. Choose another name."
            )
    problem = problem_from(arguments, arguments.file)
    require_complete(problem)
    if any(path.suffix.lower() == ".gpx" for path in arguments.output):
        require_geographic(problem)
    for note in (*problem.notes, *shortages(problem)):
        print(f"Note: {note}", file=sys.stderr)

    checkpoint, interim = Checkpoint(problem, settings), checkpoint_path(arguments.output)
    is_spare = interim not in arguments.output
    with progress_bar(problem, settings) as show, stop_on_interrupt() as stop:
        with writing_checkpoints(checkpoint, interim, announce=is_spare):
            result = _search(arguments, problem, settings, show, checkpoint, stop)
        failures = _save_each(result, arguments.output)
    if is_spare and not failures:
        with suppress(OSError):
            interim.unlink()
    print(json.dumps(exports.result_to_dict(result), allow_nan=False) if arguments.json else plan_text(result))
    if failures:
        raise InputError("\n".join(failures))
    return SOME_UNSERVED if result.plan.unserved else 0


def _search(
    arguments: argparse.Namespace,
    problem: Problem,
    settings: Settings,
    show: Callable[[Progress], None],
    checkpoint: Checkpoint,
    stop: threading.Event,
) -> Result:
    def on_progress(progress: Progress) -> None:
        show(progress)
        checkpoint.note(progress)

    result = solve(problem, settings, on_progress=on_progress, stop=stop)
    checkpoint.settle(result)
    if arguments.bound and not stop.is_set():
        if reason := why_no_bound(result.plan):
            print(f"Note: {reason}", file=sys.stderr)
        else:
            result = with_lower_bound(result, arguments.bound, stop=stop, on_progress=show)
            checkpoint.settle(result)
    if arguments.even and not stop.is_set():
        shortest, result = result, even_out(result, arguments.even, on_progress=show, stop=stop)
        if _is_bounded_alike(shortest.plan, result.plan):
            result = replace(result, lower_bound=shortest.lower_bound)
        print(evenness_text(shortest.plan, result.plan, arguments.even), file=sys.stderr)
        checkpoint.settle(result)
    return result


def _is_bounded_alike(first: Plan, second: Plan) -> bool:
    """A bound holds for every plan that is equal in all that comes before cost."""
    before_cost = Rank._fields.index("cost")
    return rank(first)[:before_cost] == rank(second)[:before_cost]


def _save_each(result: Result, paths: list[Path]) -> list[str]:
    """Why some could not be written. One that fails does not hold up the others."""
    failures = []
    for path in paths:
        try:
            exports.save(result, path)
        except InputError as error:
            failures.append(str(error))
    return failures
