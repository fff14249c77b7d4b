"""One saved run: its figures, map, curve, downloads and the command that repeats it."""

import streamlit as st

from crpso.dashboard.charts import show_chart
from crpso.dashboard.downloads import download_buttons, file_stem
from crpso.dashboard.frame import figures, heading
from crpso.dashboard.maps import show_map
from crpso.dashboard.notices import notice, show_violations
from crpso.dashboard.runs.actions import delete_button, open_buttons, rename_button
from crpso.dashboard.runs.repeat import caveats, command
from crpso.dashboard.runs.shelf import label
from crpso.dashboard.state import Workspace
from crpso.exports.summary import distance_text, facts
from crpso.solvers import Result
from crpso.store import SavedRun
from crpso.views.curves import convergence
from crpso.views.route_map import route_map


def show_run(space: Workspace, run: SavedRun, result: Result) -> None:
    plan, problem = result.plan, result.plan.problem
    stem = f"{file_stem(run.name)}-run-{run.id}" + ("-breaks-rules" if plan.violations else "")
    with st.container(horizontal=True, vertical_alignment="center"):
        heading(label(run), f"{facts(result)['Search']} · {problem.travel.description}")
        with st.container(horizontal=True, width="content"):
            open_buttons(space, result)
            with st.popover("Download", icon=":material/download:"):
                download_buttons(result, stem, key="runs-download")
            rename_button(space, run)
            delete_button(space, [run])
    show_violations(plan)

    left, right = st.columns([6, 5])
    with left:
        show_map(route_map(problem, plan), "runs-map", height=345)
    with right:
        figures(
            ("Distance", distance_text(plan.distance, problem.geographic), ""),
            ("Vehicles", f"{len(plan.routes):,}", f"of {len(problem.vehicles):,}"),
            ("Served", f"{plan.served:,}", f"of {len(problem.customers):,}"),
            alert="Served" if plan.unserved else "",
        )
        if result.curve:
            y_title = "Distance" if plan.cost == plan.distance else "Distance + fixed costs"
            figure = convergence(result.curve, y_title=y_title, height=262).update_layout(uirevision=run.id)
            show_chart(figure, "runs-curve")
    if result.changes:
        notice("info", "Changes since the first search, the latest first:", reversed(result.changes))

    _show_command(result, f"{stem}.json")


def _show_command(result: Result, file_name: str) -> None:
    reasons = caveats(result)
    outcome = f"It may not give this very plan: {'; '.join(reasons)}." if reasons else "It gives this very plan."
    st.markdown(f"**To repeat this run**, choose Download, then Plan file, and run this in the same folder. {outcome}")
    st.code(command(result, file_name), language=None)
