"""Runs the bound after a search: says where there is none, keeps the time, and reports."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Plan
from crpso.solvers.proving.network import kinds_of, slots_by_end
from crpso.solvers.proving.proof import Proof
from crpso.solvers.proving.watching import watch
from crpso.solvers.result import CurvePoint, Progress, Result
from crpso.solvers.settings import MOST_SECONDS

MOST_STOPS = 1_000
MOST_LEGS = 3_000_000


def why_no_bound(plan: Plan) -> str | None:
    """A sentence for the user, or None if `with_lower_bound` can work on this plan."""
    problem = plan.problem
    if plan.violations:
        return "There is no bound for a plan that breaks a rule. Mend it, or solve again."
    if len(problem.customers) > MOST_STOPS:
        return f"There is no bound above {MOST_STOPS:,} stops, and this problem has {len(problem.customers):,}."
    nodes = 1 + len(problem.customers) + len(slots_by_end(problem))
    if (legs := nodes**2 * sum(1 + (kind.max_trips > 1) for kind in kinds_of(problem))) > MOST_LEGS:
        return (
            f"There is no bound above {MOST_LEGS:,} possible legs over all vehicle types, and this problem has "
            f"{legs:,}. Use fewer stops, yards or vehicle types."
        )
    return None


def with_lower_bound(
    result: Result,
    seconds: float,
    *,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """The result with `lower_bound` and `optimal` after at most so long, and with any better plan found on the way.

    No plan costs less than the bound, unless it is worse in what comes before cost. Setting `stop` gives the bound
    so far. The clock starts once the kernels are compiled.
    """
    if not 0 < seconds <= MOST_SECONDS:
        raise InputError(f"The time for the bound must be above 0 and at most {MOST_SECONDS:,} seconds.")
    if result.optimal:
        return result
    if reason := why_no_bound(result.plan):
        raise InputError(reason)
    from crpso.solvers.bound.cutting import minimise
    from crpso.solvers.bound.warming import warm_up

    warm_up()
    proof, began = Proof(result.plan, minimise), time.perf_counter()

    def report() -> Progress:
        plan, spent = proof.plan, time.perf_counter() - began
        bound = min(max(proof.lower_bound, result.lower_bound or 0.0), plan.cost)
        known = bound if bound or math.isclose(plan.cost, 0) else None
        point = CurvePoint(0, proof.steps, spent, plan.cost, plan.cost, len(plan.unserved), known)
        progress = Progress(point, min(1.0, spent / seconds), None, lambda: plan)
        if on_progress:
            on_progress(progress)
        return progress

    watch(proof, proof.run, began + seconds, stop or threading.Event(), report)
    optimal, last = proof.optimal, report()
    bounded = replace(result, lower_bound=last.point.lower_bound, optimal=optimal)
    if last.plan is result.plan:
        return bounded
    changes = (*result.changes, "Replaced by a better plan, found while working on the lower bound.")
    return replace(bounded, plan=last.plan, particle=None, changes=changes)
