"""A quick last pass that settles ties in cost as a planner would. It needs the model alone, and draws no lots."""

from crpso.solvers.ties.settling import settle_ties

__all__ = ["settle_ties"]
