"""The search methods. Importing this package loads no Numba and compiles nothing."""

from crpso.solvers.bound import why_no_bound, with_lower_bound
from crpso.solvers.result import CurvePoint, Frame, Particle, Progress, Result
from crpso.solvers.settings import METHOD_NAMES, Method, Settings
from crpso.solvers.solving import is_warm, solve, warm_up

__all__ = [
    "METHOD_NAMES", "CurvePoint", "Frame", "Method", "Particle", "Progress", "Result", "Settings",
    "is_warm", "solve", "warm_up", "why_no_bound", "with_lower_bound",
]  # fmt: skip
