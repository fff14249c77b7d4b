"""How many vehicles? The best plan for each size of fleet, drawn in the curve's place, where a click takes one."""

from dataclasses import dataclass, field
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from crpso.dashboard import plan_changes
from crpso.dashboard.jobs import Job
from crpso.dashboard.plan import follow_ups
from crpso.dashboard.solving import require_allowed, save, warm_up, with_shared_cores
from crpso.dashboard.state import Workspace
from crpso.model import Plan, Problem
from crpso.solvers import Result, Settings
from crpso.solvers.fleet_sizes import plans_by_fleet_size
from crpso.views.fleet_chart import fleet_chart
from crpso.views.text import markdown_text


@dataclass
class FleetSizes:
    problem: Problem | None = None
    results: list[Result] = field(default_factory=list)
    saved: list[Result] = field(default_factory=list)
    complete: bool = False
    open: bool = False


def button(space: Workspace) -> None:
    explanation = "Searches once for each size of fleet, from the fewest vehicles to the shortest routes."
    if st.button("How many vehicles?", key="plan-how-many", help=explanation):
        follow_ups.start_or_say_why_not(partial(_open, space))


def on_show(space: Workspace) -> FleetSizes | None:
    sizes = space.page_state(FleetSizes)
    return sizes if sizes.open and sizes.results and sizes.problem is space.problem else None


def close(space: Workspace) -> None:
    space.page_state(FleetSizes).open = False


def title_bar(sizes: FleetSizes) -> None:
    alone = sizes.complete and len(sizes.results) == 1
    hint = "More would not shorten the routes." if alone else "Click a point to take its plan."
    st.html(f'<p class="outcome-hint"><b>How many vehicles?</b> {hint}</p>')
    st.button("Back to the curve", type="tertiary", on_click=setattr, args=(sizes, "open", False))


def figure(sizes: FleetSizes, on_screen: Plan | None) -> go.Figure:
    plans = [result.plan for result in sizes.results]
    chosen = next((plan for plan in plans if on_screen and plan.routes == on_screen.routes), None)
    return fleet_chart(plans, chosen).update_layout(uirevision="fleet")


def take_clicked(space: Workspace, chart: str) -> bool:
    """Before anything is drawn. Says whether the plan has changed; Undo on the Routes page brings the last one back."""
    click, sizes = (st.session_state.get(chart) or {}).get("click"), on_show(space)
    if not click or not sizes:
        return False
    base, result = space.result, next((r for r in sizes.results if len(r.plan.routes) == click["x"]), None)
    if result is None or result is base:
        return False
    if base:
        plan_changes.change_plan(space, base, result, f"Took the best plan found for a fleet of {click['x']}.")
    else:
        space.set_result(result)
    if all(result is not other for other in sizes.saved):
        sizes.saved.append(result)
        if warning := save(space, result):
            st.toast(markdown_text(warning))
    return True


def _open(space: Workspace) -> None:
    sizes = space.page_state(FleetSizes)
    with space.lock:
        problem, known, settings = space.problem, [space.result] if space.result else [], space.settings
    sizes.open = True
    if sizes.problem is problem and sizes.complete:
        return
    settings = settings if settings.method == "hybrid" else Settings(seed=settings.seed)
    require_allowed(problem, settings)

    def work(job: Job) -> None:
        def show(results: list[Result], share: float) -> None:
            if sizes.problem is not problem or space.problem is not problem:
                job.stop.set()
                return
            sizes.results = results
            job.report(share, "Trying other sizes of fleet…")

        warm_up(job, "hybrid", problem)
        job.report(0, "Looking for the fewest vehicles…")
        plans_by_fleet_size(problem, with_shared_cores(settings), known=known, on_progress=show, stop=job.stop)
        sizes.complete = sizes.complete or not job.stop.is_set()

    sizes.problem, sizes.results, sizes.saved, sizes.complete = problem, [], list(known), False
    follow_ups.submit(space, follow_ups.FLEET_SIZES, "Sizing the fleet", work)
