"""How the hybrid's time and memory grow, on generated customers at its default effort. Each size has a new process.

python -m benchmarks.scaling [CUSTOMERS ...]

The last row is a day of 1,000 customers with every rule at once.
"""

import multiprocessing
import resource
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor

import crpso
from crpso.solvers import warm_up
from tests.samples import full_day, scattered

SIZES = (1_000, 2_000, 10_000)
PEAK_UNITS_A_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


def measure(customers: int, every_rule: bool = False) -> str:
    problem, reports = full_day(customers) if every_rule else scattered(customers), list[crpso.Progress]()
    warm_up("hybrid", problem)
    result = crpso.solve(problem, crpso.Settings(threads=1), on_progress=reports.append)
    needed = {stop.id for stop in problem.customers if stop.penalty is None}
    complete = next(
        (report.point.seconds for report in reports if needed.isdisjoint(stop.id for stop in report.plan.unserved)),
        float("nan"),
    )
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / PEAK_UNITS_A_MEGABYTE

    stop, wait = threading.Event(), result.seconds / 2
    threading.Timer(wait, stop.set).start()
    began = time.perf_counter()
    crpso.solve(problem, crpso.Settings(threads=1, time_limit=600), stop=stop)
    lag = time.perf_counter() - began - wait
    served = f"{result.plan.served:,}"
    return f"| {customers:,} | {served} | {complete:.2f} | {result.seconds:.1f} | {lag:.2f} | {megabytes:,.0f} |"


def main() -> None:
    print("| Customers | Served | First complete plan, s | Whole run, s | From Stop to a plan, s | Peak memory, MB |")
    print("|---" * 6 + "|")
    for customers in [int(word) for word in sys.argv[1:]] or SIZES:
        _print_row(customers, False)
    _print_row(1_000, True)


def _print_row(customers: int, every_rule: bool) -> None:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        print(pool.submit(measure, customers, every_rule).result(), flush=True)


if __name__ == "__main__":
    main()
