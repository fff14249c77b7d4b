"""Runs the exact model: declines what it cannot do, keeps the time, and reports."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Problem, check
from crpso.solvers.milp.network import Network, network_of
from crpso.solvers.milp.proof import Proof
from crpso.solvers.result import CurvePoint, Progress, Result
from crpso.solvers.settings import Settings

DEFAULT_SECONDS = 60.0
MOST_CUSTOMERS = 200
MOST_YARDS = 200
MOST_TYPES = 20
MOST_ARCS = 50_000
REPORT_SECONDS = 0.2
MOST_POINTS = 500


def solve_exactly(
    problem: Problem,
    settings: Settings,
    warm_start: Callable[[], Result],
    on_progress: Callable[[Progress], object] | None,
    stop: threading.Event,
) -> Result:
    """The optimum, or the best plan and a lower bound. `warm_start` gives the first plan, within the time limit."""
    began, limit = time.perf_counter(), settings.time_limit or DEFAULT_SECONDS
    network = _network_within_reach(problem)
    preparation = time.perf_counter() - began
    first = warm_start()
    # The warm start's own seconds leave out compilation.
    began = time.perf_counter() - first.seconds - preparation
    proof = Proof(network, check(problem, ()) if first.plan.violations else first.plan, settings.seed)
    curve: list[CurvePoint] = []

    def report() -> Progress:
        plan, seconds = proof.plan, time.perf_counter() - began
        bound, iteration = min(proof.lower_bound, plan.cost), curve[-1].iteration + 1 if curve else 0
        point = CurvePoint(iteration, proof.nodes, seconds, plan.cost, plan.cost, len(plan.unserved), bound)
        curve[:] = [*(curve if len(curve) < MOST_POINTS else curve[::2]), point]
        progress = Progress(point, min(1.0, seconds / limit), None, lambda: plan)
        if on_progress:
            on_progress(progress)
        return progress

    report()
    if not stop.is_set():
        _watch(proof, began + limit, stop, report)
    optimal, last = proof.optimal, report()
    return Result(
        plan=last.plan,
        settings=replace(settings, time_limit=limit),
        seconds=last.point.seconds,
        curve=tuple(curve),
        stopped=stop.is_set() and not optimal,
        lower_bound=last.point.lower_bound,
        optimal=optimal,
    )


def _watch(proof: Proof, deadline: float, stop: threading.Event, report: Callable[[], Progress]) -> None:
    """HiGHS can be deaf for seconds, so it works in a thread of its own, which is left to wind down."""
    pool = ThreadPoolExecutor(1, thread_name_prefix="crpso-milp")
    work = pool.submit(proof.run, deadline)
    try:
        while not wait([work], REPORT_SECONDS).done:
            if stop.is_set() or time.perf_counter() > deadline + REPORT_SECONDS:
                return
            report()
        work.result()
    finally:
        proof.halt.set()
        pool.shutdown(wait=False)


def _network_within_reach(problem: Problem) -> Network:
    if problem.pins:
        raise InputError("The exact model cannot keep pinned stops. Unpin them, or use the method hybrid.")
    _require_at_most(len(problem.customers), MOST_CUSTOMERS, "customers")
    _require_at_most(len(problem.yards) if problem.end == "yard" else 0, MOST_YARDS, "yards")
    _require_at_most(len(set(problem.vehicles)), MOST_TYPES, "vehicle types")
    network = network_of(problem)
    _require_at_most(len(network.arcs.kind), MOST_ARCS, "possible legs over all vehicle types")
    return network


def _require_at_most(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(
            f"This problem is too large for the exact model: it has {count:,} {what}, and the limit is {most:,}. "
            "Use the method hybrid."
        )
