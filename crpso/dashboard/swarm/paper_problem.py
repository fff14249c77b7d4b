"""The user's problem, cut down to the rules that the paper's method keeps."""

from dataclasses import replace
from typing import Any

from crpso.model import Problem
from crpso.model.fields import beyond_format_1, fields_of
from crpso.model.rules import unsupported
from crpso.solvers.support import supported_rules


def left_out(problem: Problem) -> list[str]:
    """In a planner's words."""
    return unsupported(problem, supported_rules("crpso"))


def unpinned(problem: Problem) -> Problem:
    return replace(problem, pins=()) if problem.pins else problem


def as_in_paper(problem: Problem) -> Problem:
    """Pins aside, the paper's method keeps whatever the first format of the plan file could say."""
    problem = unpinned(problem)
    if not left_out(problem):
        return problem
    parts = {name: tuple(map(_plain, getattr(problem, name))) for name in ("customers", "fleet", "yards")}
    return _plain(problem, **parts, depot=problem.depot and _plain(problem.depot))


def _plain(thing: Any, **changes: Any) -> Any:
    defaults = {name: fields_of(type(thing))[name].default for name in beyond_format_1(thing)}
    return replace(thing, **defaults, **changes) if defaults or changes else thing
