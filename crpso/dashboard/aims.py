"""The aim and the margin that an uploaded list starts with, and what the paper's methods do without."""

from dataclasses import replace

from crpso.model import Problem
from crpso.model.objective import has_costs
from crpso.model.problem import Aim, once_for_each_problem
from crpso.model.rules import rules_used
from crpso.model.units import format_duration
from crpso.readers.building.problem_warnings import ASSUMED_VEHICLES
from crpso.solvers import Method
from crpso.solvers.settings import PAPER_METHODS

STARTING_MARGIN = 10.0


def with_starting_aims(problem: Problem) -> Problem:
    """For a list that has just been uploaded."""
    if not problem.geographic:
        return problem
    return replace(problem, aim=_starting_aim(problem), margin=STARTING_MARGIN)


def aim_after_edit(before: Problem, after: Problem) -> Problem:
    """An aim that nobody chose follows the fleet when that is first supplied, or first given costs."""
    supplied = (after.vehicles and not before.vehicles) or (has_costs(after) and not has_costs(before))
    if supplied and before.aim == after.aim == _starting_aim(before) == "vehicles":
        return replace(after, aim=_starting_aim(after))
    return after


def as_solved_by(method: Method, problem: Problem) -> Problem:
    """The paper's methods know no aim and no margin, so these are set aside for them."""
    return without_aims(problem) if method in PAPER_METHODS else problem


def set_aside_note(method: Method, problem: Problem) -> str:
    """Empty if nothing that matters is set aside."""
    lost = rules_used(problem).keys() - rules_used(as_solved_by(method, problem)).keys()
    parts = {
        "fewest_vehicles": "the aim of fewest vehicles",
        "margin": f"the margin of {format_duration(problem.margin, problem.geographic)}",
    }
    named = " and ".join(words for rule, words in parts.items() if rule in lost)
    return f"Set aside for the paper's methods: {named}." if named else ""


def without_aims(problem: Problem) -> Problem:
    return _without_aims(problem) if problem.aim != "cost" or problem.margin else problem


@once_for_each_problem
def _without_aims(problem: Problem) -> Problem:
    return replace(problem, aim="cost", margin=0.0)


def _starting_aim(problem: Problem) -> Aim:
    counted = problem.vehicles and not any(note.startswith(ASSUMED_VEHICLES) for note in problem.notes)
    return "vehicles" if problem.geographic and not counted and not has_costs(problem) else "cost"
