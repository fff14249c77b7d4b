"""Set up a sweep, run it and watch it."""

import streamlit as st

from crpso.dashboard.aims import set_aside_note
from crpso.dashboard.frame import link_to
from crpso.dashboard.notices import caption, notice, showing_errors
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning import running
from crpso.dashboard.tuning.sweep_form import draw_controls, held_fixed
from crpso.dashboard.tuning.sweep_results import show_preview, show_results
from crpso.dashboard.tuning.sweep_run import KIND, SweepRun, SweepState
from crpso.errors import InputError
from crpso.experiments.sweep import Sweep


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
        running.watch(KIND, run.batch, lambda: show_results(space, run), resume=lambda: run.start(space))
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
            run = SweepRun.of(sweep)
            run.start(space)
            state.run = run
            st.rerun()
    if sweep and not busy:
        set_aside = set_aside_note(sweep.settings.method, space.problem)
        caption(f"{running.estimate(sweep.trials, state.timing)} Held fixed: {held_fixed(sweep)}. {set_aside}")
    return sweep
