"""What stands under the curve: progress during a run, the outcome after it, and warnings before it."""

import html
from collections.abc import Mapping

import streamlit as st

from crpso import solvers
from crpso.dashboard import jobs
from crpso.dashboard.aims import set_aside_note
from crpso.dashboard.compiling import COMPILING
from crpso.dashboard.frame import go_to, link_to
from crpso.dashboard.jobs import Job
from crpso.dashboard.notices import caption, notice, show_violations
from crpso.dashboard.plan import fleet_sizes, lower_bound
from crpso.dashboard.plan.follow_ups import FOLLOW_UPS
from crpso.dashboard.plan.listings import list_obstacles, list_shortcomings
from crpso.dashboard.plan.search_bar import choose_method
from crpso.dashboard.solving import refusal
from crpso.dashboard.state import SOLVE, Workspace
from crpso.model import Problem
from crpso.model.objective import objective_of
from crpso.readers import best_known
from crpso.solvers import METHOD_NAMES, Result
from crpso.views.text import markdown_text


def remarks(space: Workspace, running: Mapping[str, Job]) -> None:
    for kind, job in running.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.progress(job.fraction, markdown_text(jobs.describe(job)))
            if kind != SOLVE:
                st.button("Stop", key=f"stop-{kind}", icon=":material/stop:", on_click=jobs.queue().stop, args=(job,))
    if running:
        return
    for kind in (SOLVE, *FOLLOW_UPS):
        jobs.show_outcome(jobs.current(kind))
    _what_the_method_lacks(space)
    if space.result:
        _after(space, space.result)
    else:
        _before(space)


def outcome(result: Result) -> tuple[str, str]:
    """How the run ended, and the particulars."""
    plan, verdict = result.plan, "Stopped with the best plan so far" if result.stopped else "Finished"
    settings = result.settings
    pulls = "" if settings.method == "milp" else f", Cp {settings.cp:g}, Cg {settings.cg:g}"
    particulars = [METHOD_NAMES[settings.method] + pulls, f"{result.seconds:,.1f} s"]
    if result.optimal:
        verdict = "Proved optimal"
    elif result.lower_bound is not None:
        verdict = lower_bound.standing(plan.cost, result.lower_bound)
        particulars.insert(0, f"lower bound {objective_of(plan.problem).text(result.lower_bound)}")
        particulars += ["stopped"] * result.stopped
    elif settings.method == "milp" and not result.changes:
        verdict = "Ended before it had a lower bound"
    if (record := best_known(plan.problem)) and not plan.unserved and not plan.violations:
        particulars.append(f"{plan.distance / record - 1:+z.2%} on the best known ({record:,.2f})")
    if result.changes:
        particulars.append(result.changes[-1])
    return verdict, " · ".join(particulars)


def _what_the_method_lacks(space: Workspace) -> None:
    method, problem = space.settings.method, space.problem
    if problem.missing:
        return
    if reason := refusal(method, problem):
        notice("warning", reason)
        if st.button(f"Use {METHOD_NAMES['hybrid']}"):
            choose_method(space, "hybrid")
            st.rerun()
    elif note := set_aside_note(method, problem):
        st.html(f'<p class="outcome-hint">{html.escape(note)}</p>')


def _after(space: Workspace, result: Result) -> None:
    verdict, particulars = map(html.escape, outcome(result))
    st.html(f'<p class="outcome" data-revision="{space.revision}"><b>{verdict}</b> · {particulars}</p>')
    show_violations(result.plan)
    list_shortcomings(result.plan)
    with st.container(key="plan-next-steps", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if st.button("Timetables and driver sheets", icon=":material/arrow_forward:", icon_position="right"):
            go_to("routes")
        fleet_sizes.button(space)
        lower_bound.button(space, result)


def _before(space: Workspace) -> None:
    problem = space.problem
    if problem.missing:
        notice("warning", "This problem cannot be solved yet.", problem.missing.values())
        link_to("data", "Supply what is missing")
        return
    listed = list_obstacles(problem)
    if not solvers.is_warm("hybrid", problem):
        _while_compiling(problem)
    with st.container(key="plan-next-steps", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if listed:
            link_to("data", "Check or correct the data")
        fleet_sizes.button(space)


@st.fragment(run_every=2.0)
def _while_compiling(problem: Problem) -> None:
    if solvers.is_warm("hybrid", problem):
        st.rerun()
    caption(f"{COMPILING} Solve will wait for it.")
