"""The default method: the paper's particles, each with a plan that ruin and recreate improves."""

from crpso.solvers.hybrid.search import Hybrid

__all__ = ["Hybrid"]
