"""What stands under the curve: progress during a run, the outcome after it, and warnings before it."""

import html
from collections import defaultdict
from collections.abc import Mapping, Sequence

import streamlit as st

from crpso import solvers
from crpso.dashboard import jobs
from crpso.dashboard.compiling import COMPILING
from crpso.dashboard.frame import go_to, link_to
from crpso.dashboard.jobs import Job
from crpso.dashboard.notices import caption, notice, show_violations
from crpso.dashboard.plan.earlier import EarlierRuns
from crpso.dashboard.state import Workspace
from crpso.model import Problem
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.model.units import format_distance
from crpso.readers import best_known
from crpso.solvers import METHOD_NAMES, Result
from crpso.views.text import counted, markdown_text

MOST_LISTED = 200


def remarks(space: Workspace, job: Job | None, running: bool) -> None:
    if job and running:
        st.progress(job.fraction, markdown_text(jobs.describe(job)))
        return
    jobs.show_outcome(job)
    if space.result:
        _after(space, space.result)
    else:
        _before(space.problem)


def outcome(result: Result) -> tuple[str, str]:
    """How the run ended, and the particulars."""
    plan, verdict = result.plan, "Stopped with the best plan so far" if result.stopped else "Finished"
    settings = result.settings
    pulls = "" if settings.method == "milp" else f", Cp {settings.cp:g}, Cg {settings.cg:g}"
    particulars = [METHOD_NAMES[settings.method] + pulls, f"{result.seconds:,.1f} s"]
    if result.optimal:
        verdict = "Proved optimal"
    elif result.lower_bound is not None:
        gap = max(0.0, 1 - result.lower_bound / plan.cost) if plan.cost else 0.0
        verdict = f"Lower bound {format_distance(result.lower_bound, plan.problem.geographic)}, gap {gap:.2%}"
        particulars += ["stopped"] * result.stopped
    elif settings.method == "milp":
        verdict = "Ended before it had a lower bound"
    if (record := best_known(plan.problem)) and not plan.unserved and not plan.violations:
        particulars.append(f"{plan.distance / record - 1:+z.2%} on the best known ({record:,.2f})")
    if result.changes:
        particulars.append(result.changes[-1])
    return verdict, " · ".join(particulars)


def _after(space: Workspace, result: Result) -> None:
    plan = result.plan
    verdict, particulars = map(html.escape, outcome(result))
    st.html(f'<p class="outcome" data-revision="{space.revision}"><b>{verdict}</b> · {particulars}</p>')
    show_violations(plan)
    reasons = _by_reason(plan.problem, {stop.id: stop.reason for stop in plan.unserved})
    _listing(f"{counted(len(plan.unserved), 'stop')} unserved", reasons, "alert")
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        if st.button("Timetables and driver sheets", icon=":material/arrow_forward:", icon_position="right"):
            go_to("routes")
        earlier = space.page_state(EarlierRuns)
        if earlier.of(plan.problem) and result.settings.method != "milp":
            st.button("Clear earlier curves", type="tertiary", on_click=earlier.clear)


def _before(problem: Problem) -> None:
    if problem.missing:
        notice("warning", "This problem cannot be solved yet.", problem.missing.values())
        link_to("data", "Supply what is missing")
        return
    impossible = _by_reason(problem, impossible_stops(problem))
    obstacles = [*(("", sentence) for sentence in shortages(problem)), *impossible]
    _listing("Not every stop can be served", obstacles, "alert")
    _listing("How the file was read", [("", note) for note in problem.notes])
    if obstacles or problem.notes:
        link_to("data", "Check or correct the data")
    if not solvers.is_warm("hybrid"):
        _while_compiling()


@st.fragment(run_every=2.0)
def _while_compiling() -> None:
    if solvers.is_warm("hybrid"):
        st.rerun()
    caption(f"{COMPILING} Solve will wait for it.")


def _by_reason(problem: Problem, reasons: Mapping[str, str]) -> list[tuple[str, str]]:
    """The names of the stops that share each reason."""
    names = defaultdict(list)
    for stop, reason in reasons.items():
        names[reason].append(problem.customer_by_id[stop].label)
    return [(", ".join(labels), reason) for reason, labels in names.items()]


def _listing(title: str, items: Sequence[tuple[str, str]], style: str = "") -> None:
    if not items:
        return
    lines = [f"<li><b>{html.escape(names)}</b> {html.escape(text)}</li>" for names, text in items[:MOST_LISTED]]
    if len(items) > MOST_LISTED:
        lines.append(f"<li>and {len(items) - MOST_LISTED:,} more</li>")
    st.html(f'<div class="listing {style}"><h2>{title}</h2><ul tabindex="0">{"".join(lines)}</ul></div>')
