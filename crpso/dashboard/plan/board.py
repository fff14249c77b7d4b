"""The map, the headline figures and the curve, which refresh together while a run goes on."""

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.charts import show_chart
from crpso.dashboard.headline import headline
from crpso.dashboard.maps import show_map
from crpso.dashboard.plan import fleet_sizes
from crpso.dashboard.plan.earlier import EarlierRuns
from crpso.dashboard.plan.follow_ups import FOLLOW_UPS
from crpso.dashboard.plan.remarks import remarks
from crpso.dashboard.plan.snapshot import Snapshot, snapshot
from crpso.dashboard.plan.watch_bar import watch_bar
from crpso.dashboard.state import SOLVE, Workspace
from crpso.model.objective import objective_of
from crpso.views.comparison import shared_axis
from crpso.views.curves import convergence
from crpso.views.route_map import route_map

CHART = "plan-curve"
JOBS = (SOLVE, *FOLLOW_UPS)
QUICKEST_REFRESH_SECONDS = 0.25
SLOWEST_REFRESH_SECONDS = 3.5
# Checking and drawing a plan takes time from the search, so a larger one is refreshed less often.
REFRESH_SECONDS_PER_STOP = 0.003
FOLLOW_UP_REFRESH_SECONDS = 1.0


def board(space: Workspace) -> None:
    running = {kind: job for kind in JOBS if (job := jobs.running(kind))}
    quickest = QUICKEST_REFRESH_SECONDS if SOLVE in running else FOLLOW_UP_REFRESH_SECONDS
    pause = min(quickest + REFRESH_SECONDS_PER_STOP * len(space.problem.customers), SLOWEST_REFRESH_SECONDS)

    # Idle or not, the elements keep their places, so that the map and the chart are never remounted.
    @st.fragment(run_every=pause if running else None)
    def refresh() -> None:
        if not all(job.active for job in running.values()) or fleet_sizes.take_clicked(space, CHART):
            st.rerun()
        now = snapshot(space, running.get(SOLVE))
        with st.container(key="plan-board", horizontal=True):
            show_map(
                route_map(now.problem, now.plan, reference_points=now.reference_points, cloud=now.cloud), "plan-map"
            )
            with st.container(key="plan-side", gap="xsmall"):
                headline(now.problem, now.plan)
                with st.container(key="plan-watch", horizontal=True, vertical_alignment="center", gap="xsmall"):
                    if sizes := fleet_sizes.on_show(space):
                        fleet_sizes.title_bar(sizes)
                    else:
                        watch_bar(space, now, busy=bool(running))
                if sizes:
                    show_chart(fleet_sizes.figure(sizes, now.plan), CHART, clicks=True)
                else:
                    _curve(space, now)
                with st.container(key="plan-remarks", gap="xsmall"):
                    remarks(space, running)

    refresh()


def _curve(space: Workspace, now: Snapshot) -> None:
    beside = space.page_state(EarlierRuns).beside(now)
    against = shared_axis([now.settings.method, *beside.methods])
    figure = convergence(
        now.descent,
        beside.series,
        objective=objective_of(now.problem),
        against=against,
        name=beside.own_label,
        seeds=beside.seeds,
        floor=now.lower_bound,
    )
    figure.layout.uirevision = f"{id(now.problem)} {now.settings.method} {against}"
    show_chart(figure, CHART)
