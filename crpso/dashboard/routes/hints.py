"""For the stop that is held or chosen: whether each vehicle can take it, and what that would add."""

import math

import streamlit as st

from crpso import solvers
from crpso.dashboard.change_wording import signed
from crpso.dashboard.compiling import COMPILING
from crpso.dashboard.routes.state import RoutesState
from crpso.model import Problem
from crpso.model.objective import objective_of
from crpso.solvers.replanning.comparison import vehicle_of
from crpso.solvers.replanning.fits import Fit, fits
from crpso.views.map_shapes import Hint


def hints(state: RoutesState) -> list[Hint]:
    """The best first."""
    if state.stop is None:
        return []
    if not solvers.is_warm("hybrid", state.problem):
        st.toast(COMPILING)
    own = vehicle_of(state.plan.routes).get(state.stop)
    return [
        Hint(fit.vehicle, fit.added is not None, _text(fit, state.problem, own=fit.vehicle == own))
        for fit in state.worked_out(fits, state.stop)
    ]


def _text(fit: Fit, problem: Problem, *, own: bool) -> str:
    if fit.added is None:
        return fit.obstacle or "does not fit"
    shortfall, _, cost = fit.added
    if not math.isfinite(cost):
        return "fits"
    if own and abs(cost) < 1e-5:
        return "as it is now"
    return signed(cost, objective_of(problem).text(abs(cost))) + ", less margin" * (shortfall > 1e-3)
