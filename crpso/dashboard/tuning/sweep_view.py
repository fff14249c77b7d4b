"""Set up a sweep, run it and watch it."""

from dataclasses import dataclass, field

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.frame import link_to
from crpso.dashboard.notices import caption, notice, showing_errors
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning import running
from crpso.dashboard.tuning.sweep_form import SweepForm, draw_controls, held_fixed
from crpso.dashboard.tuning.sweep_results import SweepRun, show_preview, show_results
from crpso.errors import InputError
from crpso.experiments.sweep import Sweep

KIND = "sweep"
RUNS_DRAWN_A_SECOND = 1_000  # a large sweep refreshes less often, which leaves the server time for other pages


@dataclass
class SweepState:
    form: SweepForm = field(default_factory=SweepForm)
    timing: running.Timing = field(default_factory=running.Timing)
    run: SweepRun | None = None


def show_sweep(space: Workspace) -> None:
    state = space.page_state(SweepState)
    sweep = None
    with st.container(gap="xsmall"):
        if space.problem.missing:
            notice("info", "A sweep needs a complete problem.", space.problem.missing.values())
            link_to("data", "Complete it on the Data page")
        else:
            sweep = _set_up(state, space)
    if run := state.run:
        if run.sweep.problem is not space.problem:
            caption(f"The problem has changed since this sweep of {run.sweep.problem.name}.")
        busy = jobs.watch(KIND, lambda _: show_results(run), every=1 + len(run.batch.trials) / RUNS_DRAWN_A_SECOND)
        if not busy:
            running.show_shortfalls(KIND, run.batch)
            show_results(run)
    elif sweep:
        show_preview(sweep)


def _set_up(state: SweepState, space: Workspace) -> Sweep | None:
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        draw_controls(state.form, space)
    try:
        sweep = state.form.sweep(space)
        running.require_allowed(sweep.trials)
    except InputError as error:
        notice("warning", str(error))
        sweep = None
    busy = running.is_running()
    pressed = row.button("Run sweep", type="primary", icon=":material/play_arrow:", disabled=busy or not sweep)
    if sweep and pressed and not busy:
        with showing_errors():
            run = SweepRun(sweep, running.Batch(sweep.trials))
            running.start(KIND, run.batch)
            state.run = run
            st.rerun()
    if sweep and not busy:
        caption(f"{running.estimate(sweep.trials, state.timing)} Held fixed: {held_fixed(sweep)}.")
    return sweep
