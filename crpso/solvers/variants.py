"""Which variant of the kernels a problem needs: the plain one, or the full one with every rule."""

from dataclasses import replace

import numpy as np

from crpso.model import Problem
from crpso.model.diagnosis import possible_only_together
from crpso.model.problem import once_for_each_problem
from crpso.model.rules import unsupported

_PLAIN = ("windows", "fixed_costs", "fewest_vehicles", "margin")
SMALL = 30  # customers; so few leave little choice, so that the best route may have no drivable part


@once_for_each_problem
def is_plain(problem: Problem) -> bool:
    kinds = {replace(kind, name="", driver="", count=1) for kind in problem.fleet if kind.count}
    kept = _PLAIN if problem.end == "yard" else (*_PLAIN, "end_hours")
    if len(kinds) > 1 or unsupported(problem, kept) or needs_chains(problem):
        return False
    if problem.end != "yard" or problem.travel.metric:
        return True
    return bool(np.isfinite(problem.travel.table(problem.customers, problem.yards)).all())


def step_slowness(problem: Problem) -> int:
    """About how many plain steps of the search take as long as one on this problem."""
    if problem.missing or is_plain(problem):
        return 1
    return 4 if any(kind.max_trips > 1 for kind in problem.fleet) else 2


@once_for_each_problem
def needs_chains(problem: Problem) -> bool:
    """Whether a route may keep the rules although none of its stops could be put in one at a time."""
    return not problem.travel.metric and (len(problem.customers) <= SMALL or possible_only_together(problem))
