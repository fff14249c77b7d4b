"""Keeps a result honest about what was done to its plan after the search."""

from dataclasses import replace

from crpso.model import Plan
from crpso.solvers.result import Result


def changed(result: Result, plan: Plan, sentence: str) -> Result:
    """The result with another plan. A bound or a proof was about the old one, so it goes."""
    return replace(result, plan=plan, changes=(*result.changes, sentence), optimal=False, lower_bound=None)
