"""A lower bound on a plan's cost, by column generation over routes. Importing this package loads no Numba."""

from crpso.solvers.bound.bounding import why_no_bound, with_lower_bound

__all__ = ["why_no_bound", "with_lower_bound"]
