"""crpso bench: methods and peers side by side on a folder of instances."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from crpso.cli import FAILED, INTERRUPTED, SOME_UNSERVED
from crpso.cli.experiment_options import add_experiment_options, executor_from, runs_bar, write_output
from crpso.cli.input_options import add_input_options, problem_from, require_complete
from crpso.cli.search_options import add_search_options, settings_from
from crpso.cli.watching import stop_on_interrupt
from crpso.errors import InputError
from crpso.experiments.bench import ENTRANTS, Standing, bench_trials, run_missing, standings
from crpso.experiments.bench_table import by_instance, summary
from crpso.experiments.peers import PEERS
from crpso.experiments.records import Instance, instances_in
from crpso.experiments.results_file import ResultsFile
from crpso.model import Problem
from crpso.readers import best_known

JSON_FORMAT = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Each run has one thread, and 5 seconds unless --time-limit or --iterations is given."
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="instances, or published sets beside a records.csv")
    add = parser.add_argument
    add("--methods", type=_names, metavar="A,B", help=f"of {', '.join(ENTRANTS)} (default: hybrid and installed peers)")
    add(
        "--match", type=_names, default=["*"], metavar="A,B", help="only the files or sets named so, such as 'R1*,C101'"
    )
    add(
        "--results", type=Path, default="bench-results.jsonl", metavar="FILE", help="resume from (default: %(default)s)"
    )
    add("--again", type=_names, default=[], metavar="A,B", help="run these methods again, though they have results")
    add("--report", action="store_true", help="run nothing; compare every setting that the results file holds")
    add("--output", type=Path, metavar="TABLE.md", help="write the table, with a row for each instance too")
    add_experiment_options(parser, seeds=1)
    add_input_options(parser)
    add_search_options(parser, without=["method"])


def run(arguments: argparse.Namespace) -> int:
    instances = instances_in(arguments.folder, arguments.match)
    problems = [_read(arguments, instance) for instance in instances]
    pairs = zip(instances, problems, strict=True)
    bests = {each.name: best for each, problem in pairs if (best := _best(arguments, each, problem))}
    results = ResultsFile(arguments.results)
    interrupted = False
    if arguments.report:
        trials = [trial for problem in problems for trial in results.trials_of(problem)]
        trials = [trial for trial in trials if trial.entrant in (arguments.methods or ENTRANTS)]
        if not trials:
            raise InputError(f"{results.path} has no runs on this data. Give the input options that they had.")
    else:
        # Only crpso accepts either yard rule; each entrant then takes what applies to it.
        settings = settings_from(argparse.Namespace(**vars(arguments), method="crpso"))
        entrants = _entrants(arguments, published=any(instance.rounding for instance in instances))
        trials = bench_trials(problems, entrants, settings, arguments.seeds)
        with stop_on_interrupt() as stop, runs_bar() as show:
            run_missing(trials, results, executor_from(arguments), show, stop, arguments.again)
        if interrupted := stop.is_set():
            print(f"Stopped. The same command resumes from {results.path}.", file=sys.stderr)

    runs = [(trial, outcome) for trial in trials if (outcome := results.find(trial))]
    _report(arguments, problems, standings(runs), bests)
    if interrupted:
        return INTERRUPTED
    if any(outcome.failure for trial, outcome in runs if not trial.peer):
        return FAILED
    return SOME_UNSERVED if any(outcome.unserved for trial, outcome in runs if not trial.peer) else 0


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _read(arguments: argparse.Namespace, instance: Instance) -> Problem:
    """A published instance is read as its record was set, unless an option says otherwise."""
    unsaid = {name: value for name, value in _as_published(instance).items() if getattr(arguments, name) is None}
    try:
        problem = problem_from(argparse.Namespace(**vars(arguments) | unsaid), instance.path)
        require_complete(problem)
    except InputError as error:
        raise InputError(f"{instance.path.name}: {error} To leave this file out, use --match.") from None
    return replace(problem, name=instance.name)


def _as_published(instance: Instance) -> dict[str, str]:
    return {"yards": "0", "end": "depot", "rounding": instance.rounding} if instance.rounding else {}


def _best(arguments: argparse.Namespace, instance: Instance, problem: Problem) -> float | None:
    """A record holds only for the problem that it was set on."""
    parser = argparse.ArgumentParser()
    add_input_options(parser)
    published = _as_published(instance)
    defaults = vars(parser.parse_args([])).items()
    unchanged = all(getattr(arguments, name) in (default, published.get(name)) for name, default in defaults)
    holds = instance.record and unchanged and problem.aim == "cost" and not problem.margin
    return instance.record if holds else best_known(problem)


def _entrants(arguments: argparse.Namespace, published: bool) -> list[str]:
    peers = [name for name, peer in PEERS.items() if peer.installed and (name == "pyvrp") == published]
    entrants: list[str] = arguments.methods or ["hybrid", *peers]
    for name in entrants:
        if name in PEERS and not PEERS[name].installed and not arguments.scheduler:
            raise InputError(f"The peer {name} is not installed. Install it with: pip install 'crpso[peers]'")
    for name in arguments.again:
        if name not in entrants:
            raise InputError(f"--again names {name}, which is not among the methods: {', '.join(entrants)}.")
    return entrants


def _report(
    arguments: argparse.Namespace, problems: Sequence[Problem], table: Sequence[Standing], bests: dict[str, float]
) -> None:
    sources = "; ".join(dict.fromkeys(problem.travel.description for problem in problems))
    text = f"Instances: {len(problems)}. Distances: {sources}.\n\n{summary(table, bests)}"
    runs = [
        {
            "instance": trial.problem.name,
            "entrant": trial.entrant,
            "label": standing.label,
            "seed": trial.settings.seed,
            "best_known": bests.get(trial.problem.name),
            "cost": outcome.cost,
            **outcome.figures(),
        }
        for standing in table
        for trial, outcome in standing.runs
    ]
    print(json.dumps({"format": JSON_FORMAT, "runs": runs}) if arguments.json else text)
    if arguments.output:
        write_output(arguments.output, f"{text}\n\n{by_instance(table, bests)}\n".encode())
