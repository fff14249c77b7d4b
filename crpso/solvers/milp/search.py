"""Runs the exact model: declines what it cannot do, keeps the time, and reports."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import takewhile

import numpy as np

from crpso.errors import InputError
from crpso.model import Problem, check
from crpso.solvers.milp.arcs import Arcs, arcs_of
from crpso.solvers.milp.branching import minimise
from crpso.solvers.proving.goals import COST, TIES, goals_before_cost, required
from crpso.solvers.proving.proof import Proof, part_way
from crpso.solvers.proving.watching import watch
from crpso.solvers.result import CurvePoint, Progress, Result
from crpso.solvers.settings import Settings

DEFAULT_SECONDS = 60.0
MOST_CUSTOMERS = 200
MOST_YARDS = 200
MOST_TYPES = 20
MOST_ARCS = 50_000
TIES_SHARE = 0.02  # of the time that is left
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
    arcs = _arcs_within_reach(problem)
    preparation = time.perf_counter() - began
    first = warm_start()
    # The warm start's own seconds leave out compilation.
    began = time.perf_counter() - first.seconds - preparation
    proof = Proof(check(problem, ()) if first.plan.violations else first.plan, partial(minimise, seed=settings.seed))
    proof.raise_floor(COST, _first_bound(proof, arcs))
    curve: list[CurvePoint] = []

    def report() -> Progress:
        plan, seconds = proof.plan, time.perf_counter() - began
        bound, iteration = min(proof.lower_bound, plan.cost), curve[-1].iteration + 1 if curve else 0
        point = CurvePoint(iteration, proof.steps, seconds, plan.cost, plan.cost, len(plan.unserved), bound)
        curve[:] = [*(curve if len(curve) < MOST_POINTS else curve[::2]), point]
        progress = Progress(point, min(1.0, seconds / limit), None, lambda: plan)
        if on_progress:
            on_progress(progress)
        return progress

    report()
    watch(proof, partial(_solve, proof), began + limit, stop, report)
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


def _solve(proof: Proof, deadline: float) -> None:
    """Once the plan is proved optimal, a little more time goes on the ties, each of them where it could matter."""
    proof.run(deadline)
    if not proof.optimal:
        return
    problem, limits, deadline = proof.problem, proof.limits(), part_way(deadline, TIES_SHARE)
    idle = {
        "calls": len({(stop.x, stop.y) for stop in problem.customers}) == len(problem.customers),
        "capacity": len({kind.capacity for kind in problem.vehicles}) == 1,
    }
    for goal in TIES:
        if not idle.get(goal.entry):
            proof.work_on(goal, limits, deadline)
            limits[goal] = proof.value(goal)


def _first_bound(proof: Proof, arcs: Arcs) -> float:
    """Each customer that must be served is reached by some leg."""
    served_in_full = takewhile(lambda goal: not proof.value(goal), goals_before_cost(proof.problem))
    ways_in = np.full(arcs.nodes, np.inf)
    np.minimum.at(ways_in, arcs.head, arcs.costs)
    return float(ways_in[1 : arcs.first_end][required(proof.problem, dict.fromkeys(served_in_full, 0))].sum())


def _arcs_within_reach(problem: Problem) -> Arcs:
    _require_at_most(len(problem.customers), MOST_CUSTOMERS, "customers")
    _require_at_most(len(problem.yards) if problem.end == "yard" else 0, MOST_YARDS, "yards")
    _require_at_most(len(set(problem.vehicles)), MOST_TYPES, "vehicle types")
    arcs = arcs_of(problem)
    _require_at_most(len(arcs.kind), MOST_ARCS, "possible legs over all vehicle types")
    return arcs


def _require_at_most(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(
            f"This problem is too large for the exact model: it has {count:,} {what}, and the limit is {most:,}. "
            "Use the method hybrid."
        )
