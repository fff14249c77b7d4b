"""Processor time to keep a visitor's work and to bring it back, as a share of saving the same plan as a run.

Run it with `python -m benchmarks.keeping`.
"""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from crpso.dashboard.keeping import bring_back, keep
from crpso.dashboard.work import Workspace
from crpso.model import Route, check
from crpso.solvers import Result, Settings
from crpso.store import History
from crpso.store.kept_work import KeptWork
from tests.samples import scattered

STOPS_ON_A_ROUTE = 20


def seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def measure(stops: int, folder: Path) -> None:
    problem = replace(scattered(stops), end="open")
    problem = replace(problem, fleet=(replace(problem.fleet[0], count=stops),))
    ids = tuple(problem.customer_by_id)
    routes = [Route(n + 1, ids[at : at + STOPS_ON_A_ROUTE]) for n, at in enumerate(range(0, stops, STOPS_ON_A_ROUTE))]
    result = Result(plan=check(problem, routes), settings=Settings(), seconds=1.0)
    space = Workspace("local", problem, result=result, disk=KeptWork(str(stops), folder))
    steps = {"saved as a run": seconds(lambda: History(folder=folder).save(result))}
    steps["kept first"] = seconds(lambda: keep(space))
    steps["kept unchanged"] = seconds(lambda: keep(space))
    space.set_result(replace(result, changes=("Moved.",)))
    steps["kept after a move"] = seconds(lambda: keep(space))
    steps["brought back"] = seconds(lambda: bring_back(Workspace("local", problem), KeptWork(str(stops), folder)))
    for step, spent in steps.items():
        print(f"{stops:>6,} stops  {step:<18} {1000 * spent:7.1f} ms  {spent / steps['saved as a run']:5.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for size in (1_000, 10_000):
            measure(size, Path(scratch))
