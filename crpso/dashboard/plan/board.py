"""The map, the headline figures and the curve, which refresh together while a run goes on."""

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.charts import show_chart
from crpso.dashboard.frame import figures
from crpso.dashboard.maps import show_map
from crpso.dashboard.plan.earlier import EarlierRuns
from crpso.dashboard.plan.remarks import remarks
from crpso.dashboard.plan.snapshot import Snapshot, snapshot
from crpso.dashboard.state import SOLVE, Workspace
from crpso.model.units import format_distance
from crpso.views.curves import convergence
from crpso.views.route_map import route_map

QUICKEST_REFRESH_SECONDS = 0.5
SLOWEST_REFRESH_SECONDS = 3.0
# Checking and drawing a plan takes time from the search, so a larger one is refreshed less often.
REFRESH_SECONDS_PER_STOP = 0.0015


def board(space: Workspace) -> None:
    job, running = jobs.current(SOLVE), jobs.running(SOLVE)
    pause = QUICKEST_REFRESH_SECONDS + REFRESH_SECONDS_PER_STOP * len(space.problem.customers)

    # Idle or not, the elements keep their places, so that the map and the chart are never remounted.
    @st.fragment(run_every=min(pause, SLOWEST_REFRESH_SECONDS) if running else None)
    def refresh() -> None:
        if running and not running.active:
            st.rerun()
        now = snapshot(space, running)
        with st.container(key="plan-board", horizontal=True):
            show_map(route_map(now.problem, now.plan, reference_points=now.reference_points), "plan-map")
            with st.container(key="plan-side", gap="xsmall"):
                _headline(now)
                _curve(space, now)
                with st.container(key="plan-remarks", gap="xsmall"):
                    remarks(space, job, bool(running))

    refresh()


def _headline(now: Snapshot) -> None:
    problem, plan = now.problem, now.plan
    distance = format_distance(plan.distance, problem.geographic).removesuffix(" km") if plan else "–"
    cards = [
        ("Distance", distance, "km" if problem.geographic else ""),
        ("Vehicles", f"{len(plan.schedules):,}" if plan else "–", f"of {len(problem.vehicles):,}"),
        ("Served", f"{plan.served:,}" if plan else "–", f"of {len(problem.customers):,}"),
    ]
    if problem.end == "yard":
        cards.append(("Yards used", f"{len(plan.parked):,}" if plan else "–", f"of {len(problem.yards):,}"))
    figures(*cards, alert="Served" if plan and plan.unserved else "")


def _curve(space: Workspace, now: Snapshot) -> None:
    exact = now.settings.method == "milp"
    fixed_costs = any(kind.fixed_cost for kind in now.problem.fleet)
    figure = convergence(
        now.curve,
        () if exact else space.page_state(EarlierRuns).of(now.problem),
        against="seconds" if exact else "iteration",
        y_title=("Distance + fixed costs" if fixed_costs else "Distance") + (" (km)" if now.problem.geographic else ""),
        show_mean=not exact,
    )
    figure.layout.uirevision = f"{id(now.problem)} {now.settings.method}"
    show_chart(figure, "plan-curve")
