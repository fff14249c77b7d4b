"""One saved run: its figures, map, curve, downloads and the command that repeats it."""

import streamlit as st

from crpso.dashboard.charts import show_chart
from crpso.dashboard.downloads import download_buttons, file_stem
from crpso.dashboard.frame import heading
from crpso.dashboard.headline import headline
from crpso.dashboard.maps import show_map
from crpso.dashboard.notices import notice, show_violations
from crpso.dashboard.runs.actions import delete_button, open_buttons, rename_button
from crpso.dashboard.runs.repeat import caveats, command
from crpso.dashboard.runs.state import label
from crpso.dashboard.state import Workspace
from crpso.exports.summary import facts
from crpso.model.objective import objective_of
from crpso.solvers import Result
from crpso.store import SavedRun
from crpso.views.comparison import shared_axis
from crpso.views.curves import convergence
from crpso.views.descents import Descent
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
        show_map(route_map(problem, plan), "runs-map", height=383)
    with right:
        headline(problem, plan)
        if result.curve:
            objective, against = objective_of(problem), shared_axis([result.settings.method])
            figure = convergence(Descent.of(result), objective=objective, against=against, floor=result.lower_bound)
            figure.update_layout(uirevision=run.id, height=300)
            show_chart(figure, "runs-curve")
    if result.changes:
        notice("info", "Changes since the first search, the latest first:", reversed(result.changes))

    _show_command(result, f"{stem}.json")


def _show_command(result: Result, file_name: str) -> None:
    reasons = caveats(result)
    outcome = f"It may not give this very plan: {'; '.join(reasons)}." if reasons else "It gives this very plan."
    st.markdown(f"**To repeat this run**, choose Download, then Plan file, and run this in the same folder. {outcome}")
    st.code(command(result, file_name), language=None)
