"""The paper's exact model, on HiGHS."""

from crpso.solvers.milp.search import DEFAULT_SECONDS, solve_exactly

__all__ = ["DEFAULT_SECONDS", "solve_exactly"]
