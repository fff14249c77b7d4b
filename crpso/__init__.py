"""Plans deliveries for hired vehicles that park at third-party logistics yards.

The names here are the public API, and later releases keep them. Everything in the submodules is private.
"""

from crpso.errors import CrpsoError, InputError, RoutingError, SolverError
from crpso.exports import load, save
from crpso.model import Customer, Depot, Pin, Plan, Problem, Route, VehicleType, Yard, check
from crpso.readers import read
from crpso.solvers import Progress, Result, Settings, solve
from crpso.solvers.replanning import even_out
from crpso.travel import GreatCircles, Matrices, StraightLines, on_roads

__all__ = [
    "CrpsoError", "Customer", "Depot", "GreatCircles", "InputError", "Matrices", "Pin", "Plan", "Problem", "Progress",
    "Result", "Route", "RoutingError", "Settings", "SolverError", "StraightLines", "VehicleType", "Yard",
    "check", "even_out", "load", "on_roads", "read", "save", "solve",
]  # fmt: skip
