"""Keeps a result honest about what was done to its plan after the search."""

from dataclasses import replace

from crpso.model import Plan, Problem
from crpso.solvers.result import Result


def changed(result: Result, plan: Plan, sentence: str) -> Result:
    """The result with another plan. A bound or a proof was about the old one, so it goes.

    So does the record of the swarm, once it speaks of stops or vehicles that are no longer the problem's.
    """
    if _ids(plan.problem) != _ids(result.plan.problem):
        result = replace(result, particle=None, history=())
    return replace(result, plan=plan, changes=(*result.changes, sentence), optimal=False, lower_bound=None)


def _ids(problem: Problem) -> tuple[object, ...]:
    return list(problem.customer_by_id), list(problem.yard_by_id), len(problem.vehicles), problem.end
