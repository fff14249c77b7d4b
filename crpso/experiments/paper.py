"""The paper's experiment (§4): plain PSO against CRPSO, with our hybrid beside them."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from crpso.experiments.bench import gap
from crpso.experiments.trial import Outcome, Trial, seeds_from
from crpso.model import Problem
from crpso.solvers import Method, Settings

METHODS: dict[Method, str] = {"pso": "PSO", "crpso": "CRPSO", "hybrid": "CRPSO + local search"}
FIGURES = ["distance", "vehicles", "seconds", "unserved"]
_SOLOMON_CLASS = re.compile(r"(RC|C|R)[12](?=\d\d(?!\d)|_\d+_\d)", re.IGNORECASE)


def paper_trials(problems: Sequence[Problem], seeds: int) -> list[Trial]:
    """Each method at its defaults, which for PSO and CRPSO are the paper's. The problems' names must differ."""
    return [
        Trial(problem, Settings(method=method, seed=seed, threads=1).for_problem(problem))
        for seed in seeds_from(1, seeds)
        for problem in problems
        for method in METHODS
    ]


def class_of(name: str) -> str:
    """Solomon's class, such as RC2. Any other instance is a class of its own."""
    match = _SOLOMON_CLASS.match(name)
    return match.group().upper() if match else name


def run_rows(trials: Sequence[Trial], outcomes: Mapping[int, Outcome]) -> list[dict[str, object]]:
    return [
        {
            "class": class_of(trial.problem.name),
            "instance": trial.problem.name,
            "method": trial.settings.method,
            "seed": trial.settings.seed,
            **outcomes[index].figures(),
            "distances": trial.problem.travel.description,
        }
        for index, trial in enumerate(trials)
        if index in outcomes
    ]


def by_instance(runs: Sequence[Mapping[str, object]]) -> pd.DataFrame:
    """Table 1, with a column for each (figure, method). An instance's means are over the seeds that all completed."""
    frame = pd.DataFrame(runs, columns=["class", "instance", "method", "seed", *FIGURES]).dropna()
    whole = frame[frame.groupby(["instance", "seed"])["method"].transform("size") == len(METHODS)]
    means = whole.astype(dict.fromkeys(FIGURES, float)).groupby(["class", "instance", "method"])[FIGURES].mean()
    return _with_gaps(means.unstack("method")) if len(means) else pd.DataFrame()


def by_class(table: pd.DataFrame) -> pd.DataFrame:
    """As in the paper, a class's gap is the mean of its instances' gaps. One that lacks a gap leaves it none."""
    return table.groupby("class").mean(skipna=False)


def published() -> pd.DataFrame:
    """The distances and vehicles of the paper's Table 1, as printed. They are not in Solomon's units."""
    frame = pd.read_csv(Path(__file__).with_name("paper_table.csv"))
    frame = frame.set_index([frame["instance"].map(class_of).rename("class"), "instance"])
    frame.columns = pd.MultiIndex.from_tuples([tuple(reversed(name.split("_"))) for name in frame.columns])
    frame["gap", "crpso"] = gap(frame["distance", "crpso"], frame["distance", "pso"])
    return frame


def _with_gaps(table: pd.DataFrame) -> pd.DataFrame:
    for method in list(METHODS)[1:]:
        comparable = (table["unserved", method] == table["unserved", "pso"]) & (table["distance", "pso"] > 0)
        table["gap", method] = gap(table["distance", method], table["distance", "pso"]).where(comparable)
    return table
