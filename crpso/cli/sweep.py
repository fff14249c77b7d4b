"""crpso sweep: a grid of two swarm settings, over several seeds."""

import argparse
import json
import sys
from pathlib import Path

from crpso.cli import FAILED, INTERRUPTED, SOME_UNSERVED
from crpso.cli.experiment_options import add_experiment_options, executor_from, runs_bar, write_output
from crpso.cli.input_options import add_input_options, problem_from, require_complete
from crpso.cli.search_options import add_search_options, settings_from
from crpso.cli.watching import stop_on_interrupt
from crpso.errors import InputError
from crpso.experiments.estimate import describe_wait, estimate_seconds, measure_pace
from crpso.experiments.findings import Findings
from crpso.experiments.sweep import DEFAULT_VALUES, PARAMETERS, Axis, Sweep, parse_axis
from crpso.experiments.tables import csv_table, markdown_table
from crpso.experiments.trial import Outcome
from crpso.solvers import Settings

JSON_FORMAT = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--output", type=Path, metavar="RUNS.csv", help="write a row for each run")
    grid = parser.add_argument_group("grid", "Two of these may have several values (default: Cp and Cg).")
    for parameter, label in PARAMETERS.items():
        grid.add_argument("--" + parameter.replace("_", "-"), metavar="A,B", help=f"{label}: one value or several")
    add_experiment_options(parser, seeds=3)
    add_input_options(parser)
    add_search_options(parser, without=PARAMETERS)


def run(arguments: argparse.Namespace) -> int:
    sweep, executor = _sweep_from(arguments), executor_from(arguments)
    if arguments.output and (arguments.output.suffix.lower() != ".csv" or not arguments.output.parent.is_dir()):
        raise InputError(f"Cannot write {arguments.output}. Name a .csv file in a folder that exists.")
    if sys.stderr.isatty() and not executor.scheduler:
        paces = {sweep.settings.method: measure_pace(sweep.problem, sweep.settings.method)}
        seconds = estimate_seconds(sweep.trials, paces, executor.local_workers)
        print(f"{len(sweep.trials):,} runs, {describe_wait(seconds)}. Ctrl-C keeps those finished.", file=sys.stderr)

    outcomes: dict[int, Outcome] = {}
    try:
        with stop_on_interrupt() as stop, runs_bar() as show:

            def keep(index: int, outcome: Outcome) -> None:
                outcomes[index] = outcome
                show(len(outcomes), len(sweep.trials))

            show(0, len(sweep.trials))
            executor.run(sweep.trials, keep, stop)
    finally:
        findings = Findings(sweep, outcomes)
        if outcomes:  # also when the cluster was lost part of the way through
            _report(arguments, findings)

    for failure in dict.fromkeys(findings.failures):
        print(f"crpso: {findings.failures.count(failure)} of the runs failed. {failure}", file=sys.stderr)
    if stop.is_set():
        return INTERRUPTED
    if findings.failures:
        return FAILED
    return SOME_UNSERVED if findings.cells[0].unserved else 0


def _sweep_from(arguments: argparse.Namespace) -> Sweep:
    axes = {name: parse_axis(name, text) for name in PARAMETERS if (text := getattr(arguments, name)) is not None}
    none_varied = all(len(axis.values) == 1 for axis in axes.values())
    for name in ("cp", "cg"):
        axes.setdefault(name, Axis(name, DEFAULT_VALUES[name] if none_varied else (getattr(Settings(), name),)))
    across, down, *fixed = sorted(axes.values(), key=lambda axis: len(axis.values) == 1)
    if any(len(axis.values) != 1 for axis in fixed):
        raise InputError("A sweep varies two settings at most. Give each of the others one value.")
    settings = settings_from(arguments, without=PARAMETERS)
    for axis in fixed:
        settings = axis.applied(settings, axis.values[0])
    problem = problem_from(arguments, arguments.file)
    require_complete(problem)
    return Sweep(problem, settings, across, down, arguments.seeds)


def _report(arguments: argparse.Namespace, findings: Findings) -> None:
    sweep = findings.sweep
    source = sweep.problem.travel.description
    if arguments.json:
        report = {"format": JSON_FORMAT, "planned": len(sweep.trials)}
        print(json.dumps({**report, "verdict": findings.verdict(), "runs": findings.rows()}))
    else:
        header = ["Setting", "Seeds", findings.measure, "Deviation", "Unserved", "Seconds", "Standing"]
        rows = [
            [
                cell.label,
                str(len(cell.runs)),
                f"{cell.mean:,.2f}",
                "" if cell.deviation is None else f"{cell.deviation:,.2f}",
                f"{cell.unserved:.3g}",
                f"{cell.seconds:.2f}",
                findings.standing(cell),
            ]
            for cell in findings.cells
        ]
        print(f"Means of {len(findings.outcomes)} of {len(sweep.trials)} runs. Distances: {source}.")
        print(f"\n{markdown_table(header, rows)}\n\n{findings.verdict()}")
    if arguments.output:
        write_output(arguments.output, csv_table(findings.rows()))
