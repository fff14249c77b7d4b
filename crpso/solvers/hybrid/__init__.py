"""The default method: the paper's particles, each with a plan that ruin and recreate improves."""

from crpso.solvers.hybrid.search import search_hybrid

__all__ = ["search_hybrid"]
