"""Methods and peers side by side on many instances."""

import threading
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from statistics import fmean
from typing import TYPE_CHECKING, TypeVar

from crpso.errors import InputError
from crpso.experiments.executor import Executor
from crpso.experiments.noise import Difference, mean_difference
from crpso.experiments.peers import PEERS
from crpso.experiments.records import set_of
from crpso.experiments.results_file import ResultsFile
from crpso.experiments.trial import Outcome, Trial, seeds_from
from crpso.model import Problem
from crpso.solvers import METHOD_NAMES, Settings

if TYPE_CHECKING:
    from pandas import Series

ENTRANTS = (*METHOD_NAMES, *PEERS)
DEFAULT_SECONDS = 5.0

Run = tuple[Trial, Outcome]
Distances = TypeVar("Distances", float, "Series")


def bench_trials(problems: Sequence[Problem], entrants: Sequence[str], settings: Settings, seeds: int) -> list[Trial]:
    """Entrants take turns on each instance, so that a busy spell on the machine falls on all alike."""
    for entrant in entrants:
        if entrant not in ENTRANTS:
            raise InputError(f"There is no method or peer {entrant}. Choose from {', '.join(ENTRANTS)}.")
    seconds = settings.time_limit or DEFAULT_SECONDS
    ours = replace(
        settings, threads=settings.threads or 1, time_limit=settings.time_limit if settings.iterations else seconds
    )
    each = dict.fromkeys(PEERS, Settings(time_limit=seconds, threads=1))
    for method in METHOD_NAMES:
        each[method] = replace(ours, method=method, yard_rule=ours.yard_rule if method == "crpso" else "nearest")
    return [
        Trial(problem, replace(each[entrant], seed=seed), entrant if entrant in PEERS else None)
        for seed in seeds_from(settings.seed, seeds)
        for problem in problems
        for entrant in dict.fromkeys(entrants)
    ]


def run_missing(
    trials: Sequence[Trial],
    results: ResultsFile,
    executor: Executor,
    on_progress: Callable[[int, int], None],
    stop: threading.Event,
    again: Collection[str] = (),
) -> None:
    """Run the trials that are not yet in the file or failed there, and all those of the entrants in `again`."""
    missing = [
        trial for trial in trials if trial.entrant in again or (stored := results.find(trial)) is None or stored.failure
    ]
    done = len(trials) - len(missing)

    def keep(index: int, outcome: Outcome) -> None:
        nonlocal done
        results.add(missing[index], outcome)
        done += 1
        on_progress(done, len(trials))

    if missing:
        results.require_writable()
    on_progress(done, len(trials))
    executor.run(missing, keep, stop)


@dataclass(frozen=True)
class Standing:
    """One entrant at one setting. Its means are over `complete` runs: those with a plan that serves everyone."""

    label: str
    runs: Sequence[Run]

    @property
    def complete(self) -> list[tuple[Trial, float]]:
        return [(trial, outcome.cost or 0.0) for trial, outcome in self.runs if outcome.complete]

    @property
    def mean_cost(self) -> float | None:
        return _mean(cost for _, cost in self.complete)

    @property
    def mean_seconds(self) -> float | None:
        return _mean(outcome.seconds for _, outcome in self.runs if not outcome.failure)

    def gaps(self, best_known: dict[str, float]) -> list[float]:
        """In percent, for each complete run on an instance that has a best known cost."""
        named = ((cost, best_known.get(trial.problem.name)) for trial, cost in self.complete)
        return [gap(cost, best) for cost, best in named if best]

    def on(self, instance: str) -> "Standing":
        return Standing(self.label, [run for run in self.runs if run[0].problem.name == instance])

    def in_set(self, name: str) -> "Standing":
        return Standing(self.label, [run for run in self.runs if set_of(run[0].problem.name) == name])

    def against(self, other: "Standing") -> Difference | None:
        """Percent dearer than `other`, over the instances and seeds that both completed."""
        theirs = {(trial.problem.name, trial.settings.seed): cost for trial, cost in other.complete}
        pairs = ((cost, theirs.get((trial.problem.name, trial.settings.seed))) for trial, cost in self.complete)
        gaps = [gap(cost, base) for cost, base in pairs if base]
        return mean_difference(gaps) if gaps else None


def standings(runs: Iterable[Run]) -> list[Standing]:
    groups = defaultdict(list)
    for run in runs:
        groups[_label(run[0])].append(run)
    return [Standing(label, group) for label, group in groups.items()]


def gap(distance: Distances, base: Distances) -> Distances:
    """Equation (30), in percent."""
    return (distance - base) / base * 100


def _label(trial: Trial) -> str:
    """The entrant, then each setting that is not the default: `hybrid, 5 s, cp 0, no pooling`."""
    settings, usual = trial.settings, Settings(threads=1)
    words = [trial.entrant, *([f"{settings.time_limit:g} s"] if settings.time_limit else [])]
    for name in (field.name for field in fields(Settings) if field.name not in ("method", "seed", "time_limit")):
        value = getattr(settings, name)
        if value != getattr(usual, name):
            shown = f"{value:g}" if isinstance(value, float) else value
            words.append((f"no {name}" if value is False else f"{name} {shown}").replace("_", " "))
    return ", ".join(words)


def _mean(values: Iterable[float]) -> float | None:
    listed = list(values)
    return fmean(listed) if listed else None
