"""The lower bound on Solomon's 56 instances, back to the depot: python -m benchmarks.bounds FOLDER

FOLDER holds solomon/ and published/solomon_optima.csv. It exits with 1 if a bound is above a proved optimum, and, when
all 56 are run, if the plans are on average over 2% above their bounds or fewer than 25 are proved optimal.
"""

import argparse
import csv
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import crpso
from crpso.solvers import with_lower_bound
from crpso.solvers.bound.warming import warm_up

MOST_GAP, LEAST_PROVED = 0.02, 25


class Row(NamedTuple):
    searched: float
    cost: float
    bound: float
    optimal: bool
    seconds: float

    @property
    def gap(self) -> float:
        return self.cost / self.bound - 1 if self.bound else float("inf")


def measure(path: Path, search_seconds: float, seconds: float) -> Row:
    problem = crpso.read(path, yards=0, end="depot", rounding="dimacs")
    searched = crpso.solve(problem, crpso.Settings(time_limit=search_seconds, threads=1))
    warm_up()
    began = time.perf_counter()
    result = with_lower_bound(searched, seconds)
    spent = time.perf_counter() - began
    return Row(searched.plan.cost, result.plan.cost, result.lower_bound or 0.0, result.optimal, spent)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("instances", nargs="*", help="such as R105; all by default")
    parser.add_argument("--search", type=float, default=5.0, help="seconds for the plan")
    parser.add_argument("--bound", type=float, default=30.0, help="seconds for the bound")
    parser.add_argument("--jobs", type=int, default=1, help="instances at once")
    arguments = parser.parse_args()
    with (arguments.folder / "published" / "solomon_optima.csv").open(encoding="utf-8") as table:
        optima = {row["instance"]: float(row["optimum"]) for row in csv.DictReader(table)}
    names = arguments.instances or list(optima)
    paths = [arguments.folder / "solomon" / f"{name}.txt" for name in names]

    print("| Instance | Search | Plan | Optimum | Bound | Plan above bound | Seconds |\n|---|--:|--:|--:|--:|--:|--:|")
    rows: dict[str, Row] = {}
    with ProcessPoolExecutor(arguments.jobs) as pool:
        measured = pool.map(partial(measure, search_seconds=arguments.search, seconds=arguments.bound), paths)
        for name, row in zip(names, measured, strict=True):
            rows[name] = row
            costs = " | ".join(f"{cost:.1f}" for cost in (row.searched, row.cost, optima[name], row.bound))
            print(
                f"| {name} | {costs} | {'proved' if row.optimal else f'{row.gap:.2%}'} | {row.seconds:.1f} |",
                flush=True,
            )
    gap, proved = fmean(row.gap for row in rows.values()), sum(row.optimal for row in rows.values())
    wrong = [name for name, row in rows.items() if row.bound > optima[name] + 1e-6]
    print(f"\nMean {gap:.2%}; {proved} of {len(rows)} proved optimal; above the optimum: {', '.join(wrong) or 'none'}.")
    return int(bool(wrong) or (len(rows) == len(optima) and (gap > MOST_GAP or proved < LEAST_PROVED)))


if __name__ == "__main__":
    sys.exit(main())
